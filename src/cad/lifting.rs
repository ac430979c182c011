//! Building the decomposition, level by level.

use std::sync::Arc;

use super::decomposition::{Level, Meter, Method, NOT_LIFTED, Tally};
use super::projection::Projection;
use super::stack::{Stack, Vanishing, lazard_residue};
use super::{Adjacency, CellId, Decomposition, Extent, Lifting, Problem, ProjectionOperator, Stop, cut};
use crate::algebraic::{Fibre, FibrePoly, Point};
use crate::budget::{Budget, Limit};
use crate::formula::{Formula, Predicate, Token};
use crate::number::Interval;
use crate::parallel;
use crate::poly::Poly;

impl Decomposition {
    /// Decomposes the problem's region.
    ///
    /// With [`Extent::Complex`], a factor that vanishes on a whole fibre is dealt with in three
    /// free variables, and is [`Stop::NotWellBased`] in more.
    pub fn new(problem: Problem, budget: &Budget) -> Result<Self, Stop> {
        Self::by(
            Method { lifting: Lifting::Plain, adjacency: Adjacency::Validated, may_cut_fibres: true },
            problem,
            budget,
        )
    }

    /// Whether a formula holds anywhere in an open box of its free variables; `None` if telling
    /// takes more than `max_work`.
    pub fn is_satisfiable(
        formula: Formula,
        region: &[Interval],
        max_work: u64,
        budget: &Budget,
    ) -> Result<Option<bool>, Limit> {
        let bound = vec![Interval::ALL; formula.quantifier_depth()];
        let Predicate { tokens, polys } = Predicate::new(formula);
        let problem = Problem {
            region: [region, &bound].concat(),
            free_variables: region.len(),
            polys,
            formula: Some(tokens),
            operator: ProjectionOperator::Lazard,
            extent: Extent::Cells,
            max_work,
        };
        match Self::new(problem, budget) {
            Ok(cells) => Ok(Some((0..cells.cell_count()).any(|cell| cells.holds(cell)))),
            Err(Stop::Limit(limit)) => Err(limit),
            Err(_) => Ok(None),
        }
    }

    /// As [`Self::new`], by any method.
    pub(super) fn by(method: Method, problem: Problem, budget: &Budget) -> Result<Self, Stop> {
        let mut meter = Meter { spent: 0, max: problem.max_work };
        let (mut problem, mut cutting, mut extra) = (problem, Vec::new(), Vec::new());
        loop {
            let projection = Projection::new(&problem, &extra, &mut meter, budget)?;
            let mut decomposition = Self { problem, method, projection, levels: Vec::new(), work: 0 };
            match decomposition.lift_all(&cutting, &mut meter, budget) {
                Err(Stop::NotWellBased { nullified, .. })
                    if method.may_cut_fibres && decomposition.problem.free_variables == 3 =>
                {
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
        let Problem { free_variables, extent, .. } = self.problem;
        let (variables, is_clustered) =
            (self.problem.region.len(), self.method.lifting == Lifting::Clustered);
        self.levels.push(Level { dimensions: vec![0], ..Level::default() });
        self.judge_origin();
        for variable in 0..variables {
            let bases = self.cells_to_lift(variable);
            if is_clustered {
                self.levels[variable].representative = self.find_representatives(variable, &bases, budget)?;
            }
            self.lift(variable, &bases, meter, budget)?;
            if extent != Extent::Cells && variable < free_variables {
                self.require_well_based(variable, cutting, meter.spent)?;
                self.levels[variable + 1].adjacent = self.find_adjacent(variable, meter, budget)?;
            } else if extent == Extent::Cells && is_clustered && variable + 1 < variables {
                self.levels[variable + 1].adjacent = self.find_adjacent(variable, meter, budget)?;
            }
            self.judge(variable, budget)?;
        }
        if extent == Extent::Cells {
            // These pairs served the clusters alone, and may be incomplete.
            self.levels.iter_mut().for_each(|level| level.adjacent = Vec::new());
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
        // A quantifier ranges over thin cells too.
        let is_thinned = self.problem.extent == Extent::Walls && level <= self.problem.free_variables;
        let least_dimension = if is_thinned { level.saturating_sub(1) } else { 0 };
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
        let (bases, stacks) = if self.is_last_for_walls(variable) {
            self.stacks_meeting_set(variable, bases, meter, budget)?
        } else {
            let work_of_one = self.projection.stack_work(variable);
            meter.spend(work_of_one * bases.len() as u64)?;
            (bases.to_vec(), self.stacks_over(variable, bases, work_of_one, budget)?)
        };
        let mut level = Level { stacks, ..Level::default() };
        let below = &mut self.levels[variable];
        below.stack_above = vec![NOT_LIFTED; below.dimensions.len()];
        for ((stack, base), number) in level.stacks.iter_mut().zip(bases).zip(0..) {
            (stack.base, stack.first) = (base, level.dimensions.len() as u32);
            below.stack_above[base as usize] = number;
            let dimension = below.dimensions[base as usize];
            level.dimensions.extend((0..stack.len()).map(|position| dimension + u8::from(position % 2 == 0)));
            level.stack_of.resize(level.dimensions.len(), number);
        }
        self.levels.push(level);
        Ok(())
    }

    /// A count of cells that starts from those held so far.
    pub(super) fn tally<'a>(&self, budget: &'a Budget) -> Tally<'a> {
        Tally::new(self.levels.iter().map(|level| level.dimensions.len()).sum(), budget)
    }

    /// Lifts each of `bases` that stands for itself, and infers the stacks over the others.
    fn stacks_over(
        &self,
        variable: usize,
        bases: &[u32],
        work_of_one: u64,
        budget: &Budget,
    ) -> Result<Vec<Stack>, Limit> {
        let tally = self.tally(budget);
        let counted = |stack: Stack| tally.add_cells(stack.len()).map(|()| stack);
        let cell = |index: u32| CellId { level: variable as u32, index };
        let model_of = |index: u32| {
            self.levels[variable].representative.get(index as usize).map_or(index, |&model| model)
        };
        let (models, others): (Vec<u32>, Vec<u32>) =
            bases.iter().partition(|&&index| model_of(index) == index);
        let lifted = parallel::map(&models, work_of_one * models.len() as u64, |&index| {
            counted(self.stack_over(cell(index), budget)?)
        })?;
        if others.is_empty() {
            return Ok(lifted);
        }
        let inferred = parallel::map(&others, others.len() as u64 / 4, |&index| {
            let model = &lifted[models.partition_point(|&model| model < model_of(index))];
            // The roots of a residue depend on more than the cluster keeps invariant.
            if model.has_nullified() {
                return counted(self.stack_over(cell(index), budget)?);
            }
            let (stack, position) = self.place(cell(index));
            counted(model.inferred(stack.vanishing_at(position)))
        })?;
        let mut sources = [inferred.into_iter(), lifted.into_iter()];
        let mut stacks = Vec::with_capacity(bases.len());
        stacks
            .extend(bases.iter().filter_map(|&index| sources[usize::from(model_of(index) == index)].next()));
        Ok(stacks)
    }

    pub(super) fn stack_over(&self, cell: CellId, budget: &Budget) -> Result<Stack, Limit> {
        if cell.level == 0 {
            return self.stack_at(&Point::default(), Vanishing::new(), budget);
        }
        let (stack, position) = self.place(cell);
        self.stack_at(
            &self.samples(stack, budget)?.at(position, budget)?,
            stack.vanishing_at(position),
            budget,
        )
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
