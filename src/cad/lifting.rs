//! Building the decomposition, level by level.

use std::sync::Arc;

use super::decomposition::{Level, Meter, NOT_LIFTED};
use super::projection::Projection;
use super::stack::{Stack, Vanishing, lazard_residue};
use super::{CellId, Decomposition, Extent, Problem, ProjectionOperator, Stop, cut};
use crate::algebraic::{Fibre, FibrePoly, Point};
use crate::budget::{Budget, Limit};
use crate::formula::Token;
use crate::parallel;
use crate::poly::Poly;

/// How many stacks are built between checks on the number of cells.
const BATCH: usize = 1 << 13;

impl Decomposition {
    /// Decomposes the problem's region.
    ///
    /// With [`Extent::Complex`], a factor that vanishes on a whole fibre is dealt with in three
    /// free variables, and is [`Stop::NotWellBased`] in more.
    pub fn new(problem: Problem, budget: &Budget) -> Result<Self, Stop> {
        let mut meter = Meter { spent: 0, max: problem.max_work };
        let (mut problem, mut cutting, mut extra) = (problem, Vec::new(), Vec::new());
        loop {
            let projection = Projection::new(&problem, &extra, &mut meter, budget)?;
            let mut decomposition = Self { problem, projection, levels: Vec::new(), work: 0 };
            match decomposition.lift_all(&cutting, &mut meter, budget) {
                Err(Stop::NotWellBased { nullified, .. }) if decomposition.problem.free_variables == 3 => {
                    for poly in nullified {
                        extra.push(cut::monotone_cut(&poly, budget)?);
                        cutting.push(poly);
                    }
                    problem = decomposition.problem;
                }
                result => return result.map(|()| Self { work: meter.spent, ..decomposition }),
            }
        }
    }

    /// `cutting` lists the factors that may be nullified in a complex.
    fn lift_all(&mut self, cutting: &[Poly], meter: &mut Meter, budget: &Budget) -> Result<(), Stop> {
        self.levels.push(Level { dimensions: vec![0], ..Level::default() });
        self.judge_origin();
        for variable in 0..self.problem.region.len() {
            let bases = self.cells_to_lift(variable);
            self.lift(variable, &bases, meter, budget)?;
            if variable < self.problem.free_variables && self.problem.extent != Extent::Cells {
                self.require_well_based(variable, cutting, meter.spent)?;
                self.levels[variable + 1].adjacent = self.find_adjacent(variable, meter, budget)?;
            }
            self.judge(variable, budget)?;
        }
        self.settle_quantifiers(budget)?;
        Ok(())
    }

    fn cells_to_lift(&self, level: usize) -> Vec<u32> {
        let Level { dimensions, truth, .. } = &self.levels[level];
        // Quantifiers side by side share a variable, so one's scope says nothing of the other's.
        let quantifiers =
            self.problem.formula.iter().flatten().filter(|t| matches!(t, Token::Quantified(..)));
        let are_side_by_side = self.problem.free_variables + quantifiers.count() > self.problem.region.len();
        let is_needed = |cell: usize| match truth.get(cell) {
            _ if are_side_by_side && level > self.problem.free_variables => true,
            Some(Some(truth)) => *truth && level < self.problem.free_variables,
            _ => true,
        };
        let least_dimension = if self.problem.extent == Extent::Walls { level.saturating_sub(1) } else { 0 };
        let mut wanted: Vec<bool> = (0..dimensions.len())
            .map(|cell| is_needed(cell) && usize::from(dimensions[cell]) >= least_dimension)
            .collect();
        if self.problem.extent == Extent::Complex && level < self.problem.free_variables && !truth.is_empty()
        {
            self.levels[level].close_downward(&mut wanted);
        }
        (0..).zip(wanted).filter_map(|(cell, wanted)| wanted.then_some(cell)).collect()
    }

    fn lift(
        &mut self,
        variable: usize,
        bases: &[u32],
        meter: &mut Meter,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let factors = &self.projection.factors[variable];
        let work_of_one =
            1 + factors.iter().map(|factor| factor.poly.degree().pow(2) as u64).sum::<u64>() / 2;
        meter.spend(work_of_one * bases.len() as u64)?;
        let held: usize = self.levels.iter().map(|level| level.dimensions.len()).sum();
        let (mut level, mut stack_above) =
            (Level::default(), vec![NOT_LIFTED; self.levels[variable].dimensions.len()]);
        level.stacks.reserve_exact(bases.len().min(16 * BATCH));
        for batch in bases.chunks(BATCH) {
            let before = level.dimensions.len();
            let stacks = parallel::map(batch, work_of_one * batch.len() as u64, |&index| {
                budget.check()?;
                self.stack_over(CellId { level: variable as u32, index }, budget)
            })?;
            for (&base, stack) in batch.iter().zip(stacks) {
                let (number, first) = (level.stacks.len() as u32, level.dimensions.len());
                let below = self.levels[variable].dimensions[base as usize];
                stack_above[base as usize] = number;
                level.stack_of.resize(first + stack.len(), number);
                level.dimensions.extend((0..stack.len()).map(|position| below + u8::from(position % 2 == 0)));
                level.stacks.push(Stack { base, first: first as u32, ..stack });
            }
            let count = level.dimensions.len();
            budget.grow((count - before) as u64, (held + count) as u64)?;
            if count > u32::MAX as usize / 4 {
                return Err(Limit::Cells(u64::from(u32::MAX / 4)).into());
            }
        }
        self.levels[variable].stack_above = stack_above;
        self.levels.push(level);
        Ok(())
    }

    fn stack_over(&self, cell: CellId, budget: &Budget) -> Result<Stack, Limit> {
        if cell.level == 0 {
            return self.stack_at(&Point::default(), Vanishing::new(), budget);
        }
        let (stack, position) = self.place(cell);
        self.stack_at(&stack.sample(position, budget)?, stack.vanishing_at(position), budget)
    }

    /// The stack over a point, given the factors that vanish there.
    pub(super) fn stack_at(
        &self,
        point: &Point,
        vanishing: Vanishing,
        budget: &Budget,
    ) -> Result<Stack, Limit> {
        let variable = point.dimension();
        let extra = |nullified: &Arc<FibrePoly>| self.stand_ins(&nullified.poly, point, &vanishing, budget);
        let fibre = Fibre { base: point, range: self.problem.region[variable], budget };
        Stack::new(fibre, vanishing.clone(), &self.projection.factors[variable], extra)
    }

    /// The polynomials that cut the fibre over a point in place of a factor that is nullified there.
    pub(super) fn stand_ins(
        &self,
        nullified: &Poly,
        point: &Point,
        vanishing: &Vanishing,
        budget: &Budget,
    ) -> Result<Vec<Poly>, Limit> {
        let Problem { region, free_variables, operator, extent, .. } = &self.problem;
        let variable = point.dimension();
        let cuts_fibres = *extent == Extent::Complex && (variable, *free_variables) == (2, 3);
        let has_level_above = variable + 1 < region.len() && *operator == ProjectionOperator::Lazard;
        let mut extra = Vec::new();
        if cuts_fibres || has_level_above {
            extra.push(lazard_residue(nullified, point, budget)?);
        }
        if cuts_fibres {
            for curve in vanishing.iter().filter(|factor| factor.variable == 1) {
                let curve = &self.projection.factors[1][curve.member as usize].poly.poly;
                extra.extend(cut::shadow(nullified, curve, budget)?);
            }
        }
        Ok(extra)
    }

    fn require_well_based(&self, variable: usize, cutting: &[Poly], work: u64) -> Result<(), Stop> {
        let mut members: Vec<usize> =
            self.levels[variable + 1].stacks.iter().flat_map(Stack::nullified).collect();
        members.sort_unstable();
        members.dedup();
        let polys = members.into_iter().map(|member| &self.projection.factors[variable][member].poly.poly);
        let nullified: Vec<Poly> = polys.filter(|poly| !cutting.contains(poly)).cloned().collect();
        if nullified.is_empty() {
            return Ok(());
        }
        let factors =
            self.projection.factors[..=variable].iter().flatten().map(|f| f.poly.poly.clone()).collect();
        Err(Stop::NotWellBased { nullified, factors, work })
    }
}
