//! Building the stacks of one level.

use super::level::{CellId, Level};
use super::stack::Stack;
use super::tree::CellTree;
use super::truth::{level_truth, stack_truth};
use crate::budget::{Budget, Limit};
use crate::cad::problem::Extent;
use crate::cad::work::{Meter, Stop, Tally};
use crate::formula::Token;
use crate::parallel;

/// The stacks of a new level in the order of their bases, and the formula's truth on their cells.
pub(crate) struct Lifted {
    pub stacks: Vec<Stack>,
    pub truth: Vec<Option<bool>>,
}

/// Lifts the cells of a tree's last level.
pub(crate) struct Lifter<'a> {
    tree: &'a CellTree,
    /// The variable along which the new stacks stand.
    variable: usize,
    tally: Tally<'a>,
    budget: &'a Budget,
}

impl<'a> Lifter<'a> {
    pub fn new(tree: &'a CellTree, budget: &'a Budget) -> Self {
        let tally = Tally::new(tree.levels().iter().map(|level| level.dimensions.len()).sum(), budget);
        Self { tree, variable: tree.levels().len() - 1, tally, budget }
    }

    /// The stacks over `bases`. For an open set, those that cannot meet it may be left out.
    pub fn lift(&self, bases: &[u32], meter: &mut Meter) -> Result<Lifted, Stop> {
        if self.is_last_for_walls() {
            return self.stacks_meeting_set(bases, meter);
        }
        meter.spend(self.work(bases))?;
        let stacks = self.stacks_over(bases)?;
        Ok(Lifted { truth: level_truth(self.tree, &stacks, self.budget)?, stacks })
    }

    /// The factors that vanish on the whole fibre over the representative of one of `bases`. No
    /// root is isolated along the new variable.
    pub fn nullified(&self, bases: &[u32]) -> Result<Vec<usize>, Limit> {
        let factors = self.tree.factors(self.variable).iter().enumerate();
        let suspects: Vec<_> = factors.filter(|(_, factor)| factor.trailing.is_some()).collect();
        let (representative, mut found) = (&self.tree.level(self.variable).representative, Vec::new());
        let is_model = |base: &&u32| representative.get(**base as usize).is_none_or(|model| model == *base);
        for &base in bases.iter().filter(is_model).take_while(|_| !suspects.is_empty()) {
            let (stack, position) = self.tree.place(self.cell(base));
            let vanishing = stack.vanishing_at(position);
            for &(member, factor) in &suspects {
                if !found.contains(&member) && factor.may_vanish_wholly(&vanishing) {
                    let point = self.tree.sample(self.cell(base), self.budget)?;
                    if point.restrict(&factor.poly, Some(true), self.budget)?.is_none() {
                        found.push(member);
                    }
                }
            }
        }
        Ok(found)
    }

    /// The work counted for lifting some cells.
    pub fn work(&self, bases: &[u32]) -> u64 {
        self.tree.projection().stack_work(self.variable) * bases.len() as u64
    }

    fn cell(&self, index: u32) -> CellId {
        CellId { level: self.variable as u32, index }
    }

    fn stack_over(&self, base: u32) -> Result<Stack, Limit> {
        Ok(Stack { base, ..self.tree.stack_over(self.cell(base), self.budget)? })
    }

    fn counted(&self, stack: Stack) -> Result<Stack, Limit> {
        self.tally.add_cells(stack.len()).map(|()| stack)
    }

    /// Lifts each of `bases` that represents its cluster, and infers the stacks over the others.
    fn stacks_over(&self, bases: &[u32]) -> Result<Vec<Stack>, Limit> {
        let representative = &self.tree.level(self.variable).representative;
        let model_of = |index: u32| representative.get(index as usize).map_or(index, |&model| model);
        let (models, others): (Vec<u32>, Vec<u32>) =
            bases.iter().partition(|&&index| model_of(index) == index);
        let lifted =
            parallel::map(&models, self.work(&models), |&base| self.counted(self.stack_over(base)?))?;
        if others.is_empty() {
            return Ok(lifted);
        }
        let inferred = parallel::map(&others, others.len() as u64 / 4, |&base| {
            let model = &lifted[models.partition_point(|&model| model < model_of(base))];
            // The roots of a residue depend on more than the cluster keeps invariant.
            if model.has_nullified() {
                return self.counted(self.stack_over(base)?);
            }
            let (stack, position) = self.tree.place(self.cell(base));
            self.counted(Stack { base, ..model.inferred(stack.vanishing_at(position)) })
        })?;
        let mut sources = [inferred.into_iter(), lifted.into_iter()];
        let mut stacks = Vec::with_capacity(bases.len());
        stacks
            .extend(bases.iter().filter_map(|&index| sources[usize::from(model_of(index) == index)].next()));
        Ok(stacks)
    }

    /// Whether this is the last variable of an open set, where most of the stacks are.
    fn is_last_for_walls(&self) -> bool {
        let problem = self.tree.problem();
        problem.extent == Extent::Walls
            && problem.formula.is_some()
            && self.variable > 0
            && self.variable + 1 == problem.region.len()
            && problem.free_variables == problem.region.len()
    }

    /// The stacks over `bases` that may meet an open set. A wall in such a set has the set on both
    /// sides, so the open cells are lifted first and rule out most of the walls.
    fn stacks_meeting_set(&self, bases: &[u32], meter: &mut Meter) -> Result<Lifted, Stop> {
        // Giving up any later would waste most of the work, so this is the last chance.
        meter.commit_to(self.work(bases))?;
        let below = self.tree.level(self.variable);
        let mut lift = |bases: &[u32]| -> Result<Vec<_>, Stop> {
            meter.spend(self.work(bases))?;
            let stacks = parallel::map(bases, self.work(bases), |&base| -> Result<_, Limit> {
                self.budget.check()?;
                let stack = self.stack_over(base)?;
                let truth = stack_truth(self.tree, &stack);
                if truth.iter().step_by(2).all(|&truth| truth == Some(false)) {
                    return Ok(None);
                }
                Ok(Some((self.counted(stack)?, truth)))
            })?;
            Ok(stacks.into_iter().flatten().collect())
        };
        let is_open = |cell: u32| usize::from(below.dimensions[cell as usize]) == self.variable;
        let (open, mut walls): (Vec<u32>, Vec<u32>) = bases.iter().partition(|&&cell| is_open(cell));
        let mut stacks = lift(&open)?;
        let mut sides = vec![0_u8; below.dimensions.len()];
        for &(cell, wall) in &below.adjacent {
            sides[wall as usize] +=
                u8::from(stacks.binary_search_by_key(&cell, |(stack, _)| stack.base).is_ok());
        }
        walls.retain(|&wall| sides[wall as usize] >= 2);
        stacks.extend(lift(&walls)?);
        stacks.sort_by_key(|(stack, _)| stack.base);
        let (stacks, truth): (Vec<_>, Vec<_>) = stacks.into_iter().unzip();
        Ok(Lifted { stacks, truth: truth.concat() })
    }
}

/// The cells of a level whose cylinders the problem needs.
pub(crate) fn cells_to_lift(tree: &CellTree, level: usize) -> Vec<u32> {
    let Level { dimensions, truth, .. } = tree.level(level);
    // Quantifiers side by side share a variable, so one's scope says nothing of the other's.
    let quantifiers = tree.problem().formula.iter().flatten().filter(|t| matches!(t, Token::Quantified(..)));
    let are_side_by_side = tree.problem().free_variables + quantifiers.count() > tree.problem().region.len();
    let is_needed = |cell: usize| match truth.get(cell) {
        _ if are_side_by_side && level > tree.problem().free_variables => true,
        Some(Some(truth)) => *truth && level < tree.problem().free_variables,
        _ => true,
    };
    // A quantifier ranges over thin cells too.
    let is_thinned = tree.problem().extent == Extent::Walls && level <= tree.problem().free_variables;
    let least_dimension = if is_thinned { level.saturating_sub(1) } else { 0 };
    let mut wanted: Vec<bool> = (0..dimensions.len())
        .map(|cell| is_needed(cell) && usize::from(dimensions[cell]) >= least_dimension)
        .collect();
    if tree.problem().extent == Extent::Complex && level < tree.problem().free_variables && !truth.is_empty()
    {
        tree.level(level).close_downward(&mut wanted);
    }
    (0..).zip(wanted).filter_map(|(cell, wanted)| wanted.then_some(cell)).collect()
}
