//! The cells that have been built, as a tree: each lifted cell has a stack of cells over it.

use std::sync::Arc;

use smallvec::SmallVec;

use super::level::{CellId, Level, NOT_LIFTED};
use super::regions::Regions;
use super::stack::{Samples, Stack, Vanishing};
use crate::algebraic::{Fibre, FibrePoly, Point, lazard_residue};
use crate::budget::{Budget, Limit};
use crate::cad::options::ProjectionOperator;
use crate::cad::problem::{Extent, Problem};
use crate::cad::projection::factor::Factor;
use crate::cad::projection::nullified::Shadows;
use crate::cad::projection::projector::Projection;
use crate::poly::Poly;

/// A problem, its projection, and the levels of cells lifted so far.
///
/// Invariant: level 0 is one point, and every stack of a later level stands on a cell of the level
/// before, in the order of those cells.
#[derive(Debug)]
pub(crate) struct CellTree {
    problem: Problem,
    /// The set, if it is given so and not by a formula.
    regions: Option<Regions>,
    projection: Projection,
    levels: Vec<Level>,
    shadows: Shadows,
}

impl CellTree {
    /// The tree with level 0 alone.
    pub fn new(problem: Problem, regions: Option<Regions>, projection: Projection) -> Self {
        Self {
            problem,
            regions,
            projection,
            shadows: Shadows::default(),
            levels: vec![Level { dimensions: vec![0], ..Level::default() }],
        }
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn regions(&self) -> Option<&Regions> {
        self.regions.as_ref()
    }

    /// Whether it is built for a set, and not for the signs of polynomials everywhere.
    pub fn has_set(&self) -> bool {
        self.problem.formula.is_some() || self.regions.is_some()
    }

    pub fn into_input(self) -> (Problem, Option<Regions>) {
        (self.problem, self.regions)
    }

    pub fn projection(&self) -> &Projection {
        &self.projection
    }

    /// The projection factors with this main variable.
    pub fn factors(&self, variable: usize) -> &[Factor] {
        &self.projection.factors[variable]
    }

    /// The shadow of a factor of the third variable over one of the second.
    pub fn shadow(&self, nullified: &Poly, curve: usize, budget: &Budget) -> Result<Vec<Poly>, Limit> {
        self.shadows.get(nullified, &self.factors(1)[curve].poly.poly, budget)
    }

    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    pub fn level(&self, level: usize) -> &Level {
        &self.levels[level]
    }

    /// Adds the next level, given its stacks in the order of their bases.
    pub fn push_level(&mut self, stacks: Vec<Stack>) {
        let mut level = Level { stacks, ..Level::default() };
        let below = self.levels.last_mut().expect("level 0 is always there");
        below.stack_above = vec![NOT_LIFTED; below.dimensions.len()];
        for (stack, number) in level.stacks.iter_mut().zip(0..) {
            stack.first = level.dimensions.len() as u32;
            below.stack_above[stack.base as usize] = number;
            let dimension = below.dimensions[stack.base as usize];
            level.dimensions.extend((0..stack.len()).map(|position| dimension + u8::from(position % 2 == 0)));
            level.stack_of.resize(level.dimensions.len(), number);
        }
        self.levels.push(level);
    }

    pub fn set_truth(&mut self, level: usize, truth: Vec<Option<bool>>) {
        self.levels[level].truth = truth;
    }

    pub fn set_adjacent(&mut self, level: usize, pairs: Vec<(u32, u32)>) {
        self.levels[level].adjacent = pairs;
    }

    pub fn set_representatives(&mut self, level: usize, representative: Vec<u32>) {
        self.levels[level].representative = representative;
    }

    /// The level of the free variables.
    pub fn top(&self) -> &Level {
        &self.levels[self.problem.free_variables]
    }

    pub fn top_cell(&self, index: usize) -> CellId {
        CellId { level: self.problem.free_variables as u32, index: index as u32 }
    }

    /// How many cells the space of the free variables has.
    pub fn cell_count(&self) -> usize {
        self.top().dimensions.len()
    }

    pub fn dimension(&self, cell: CellId) -> usize {
        self.levels[cell.level as usize].dimensions[cell.index as usize].into()
    }

    /// Whether the formula holds on one of the free variables' cells; true if there is none.
    pub fn holds(&self, index: usize) -> bool {
        self.top().truth.get(index).is_none_or(|&truth| truth == Some(true))
    }

    /// The stack that a cell above level 0 is in, and its position there: even for a sector.
    pub fn place(&self, cell: CellId) -> (&Stack, usize) {
        let level = &self.levels[cell.level as usize];
        let stack = &level.stacks[level.stack_of[cell.index as usize] as usize];
        (stack, (cell.index - stack.first) as usize)
    }

    /// The place of the cell's projection for each variable in turn.
    pub fn lineage(&self, mut cell: CellId) -> SmallVec<[(&Stack, usize); 6]> {
        let mut places = SmallVec::new();
        while cell.level > 0 {
            let place = self.place(cell);
            places.push(place);
            cell = CellId { level: cell.level - 1, index: place.0.base };
        }
        places.reverse();
        places
    }

    /// The stack over a cell, if it was lifted.
    pub fn stack_above(&self, cell: CellId) -> Option<&Stack> {
        let stack = *self.levels[cell.level as usize].stack_above.get(cell.index as usize)?;
        self.levels.get(cell.level as usize + 1)?.stacks.get(stack as usize)
    }

    pub fn sample(&self, cell: CellId, budget: &Budget) -> Result<Point, Limit> {
        if cell.level == 0 {
            return Ok(Point::default());
        } else if let Some(above) = self.stack_above(cell).and_then(|stack| stack.samples.get()) {
            return Ok(above.point.clone());
        }
        let (stack, position) = self.place(cell);
        self.samples(stack, budget)?.at(position, budget)
    }

    /// A stack's samples. Those of an inferred stack are found on first use, by lifting its base.
    pub fn samples<'a>(&self, stack: &'a Stack, budget: &Budget) -> Result<&'a Samples, Limit> {
        if let Some(samples) = stack.samples.get() {
            return Ok(samples);
        }
        let lifted = self.stack_over(CellId { level: stack.variable as u32, index: stack.base }, budget)?;
        debug_assert_eq!(lifted.crossings, stack.crossings);
        Ok(stack.samples.get_or_init(|| lifted.into_samples()))
    }

    /// The stack over a cell, built anew.
    pub fn stack_over(&self, cell: CellId, budget: &Budget) -> Result<Stack, Limit> {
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
    pub fn stack_at(&self, point: &Point, vanishing: Vanishing, budget: &Budget) -> Result<Stack, Limit> {
        let variable = point.dimension();
        let extra = |nullified: &Arc<FibrePoly>| self.stand_ins(&nullified.poly, point, &vanishing, budget);
        let fibre = Fibre { base: point, range: self.problem.region[variable], budget };
        Stack::new(fibre, vanishing.clone(), &self.projection.factors[variable], extra)
    }

    /// The polynomials that cut the fibre over a point in place of a factor that is nullified there.
    pub fn stand_ins(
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
                extra.extend(self.shadow(nullified, curve.member as usize, budget)?);
            }
        }
        Ok(extra)
    }
}
