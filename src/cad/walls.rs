//! Lifting no more than an open set needs in the last variable, where most of the stacks are.

use super::decomposition::Meter;
use super::stack::Stack;
use super::{CellId, Decomposition, Extent, Stop};
use crate::budget::{Budget, Limit};
use crate::parallel;

impl Decomposition {
    /// Whether [`Self::stacks_meeting_set`] applies along a variable.
    pub(super) fn is_last_for_walls(&self, variable: usize) -> bool {
        let problem = &self.problem;
        problem.extent == Extent::Walls
            && problem.formula.is_some()
            && variable > 0
            && variable + 1 == problem.region.len()
            && problem.free_variables == problem.region.len()
    }

    /// Those of `bases` whose stacks may meet the set, and the stacks. A wall in an open set has the
    /// set on both sides, so the open cells are lifted first and rule out most of the walls.
    pub(super) fn stacks_meeting_set(
        &self,
        variable: usize,
        bases: &[u32],
        meter: &mut Meter,
        budget: &Budget,
    ) -> Result<(Vec<u32>, Vec<Stack>), Stop> {
        // Giving up any later would waste most of the work, so this is the last chance.
        meter.commit_to(self.projection.stack_work(variable) * bases.len() as u64)?;
        let below = &self.levels[variable];
        let tally = self.tally(budget);
        let mut lift = |bases: &[u32]| -> Result<Vec<Stack>, Stop> {
            let work = self.projection.stack_work(variable) * bases.len() as u64;
            meter.spend(work)?;
            let stacks = parallel::map(bases, work, |&base| -> Result<_, Limit> {
                budget.check()?;
                let stack = Stack {
                    base,
                    ..self.stack_over(CellId { level: variable as u32, index: base }, budget)?
                };
                let meets_set =
                    self.stack_truth(&stack).into_iter().step_by(2).any(|truth| truth != Some(false));
                meets_set.then(|| tally.add_cells(stack.len()).map(|()| stack)).transpose()
            })?;
            Ok(stacks.into_iter().flatten().collect())
        };
        let is_open = |cell: u32| usize::from(below.dimensions[cell as usize]) == variable;
        let (open, mut walls): (Vec<u32>, Vec<u32>) = bases.iter().partition(|&&cell| is_open(cell));
        let mut stacks = lift(&open)?;
        let mut sides = vec![0_u8; below.dimensions.len()];
        for &(cell, wall) in &below.adjacent {
            sides[wall as usize] += u8::from(stacks.binary_search_by_key(&cell, |stack| stack.base).is_ok());
        }
        walls.retain(|&wall| sides[wall as usize] >= 2);
        stacks.extend(lift(&walls)?);
        stacks.sort_by_key(|stack| stack.base);
        Ok((stacks.iter().map(|stack| stack.base).collect(), stacks))
    }
}
