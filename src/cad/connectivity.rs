//! Closures, clusters and connected components.

use petgraph::unionfind::UnionFind;

use super::Decomposition;
use super::decomposition::Level;
use super::stack::Stack;
use crate::budget::{Budget, Limit};
use crate::number::Sign;
use crate::parallel;

impl Level {
    /// Marks the closure of every marked cell.
    pub(super) fn close_downward(&self, marked: &mut [bool]) {
        for dimension in (1..=self.dimensions.iter().copied().max().unwrap_or(0)).rev() {
            for &(upper, lower) in &self.adjacent {
                marked[lower as usize] |=
                    marked[upper as usize] && self.dimensions[upper as usize] == dimension;
            }
        }
    }

    /// Marks every cell whose closure holds a marked one.
    pub(super) fn close_upward(&self, marked: &mut [bool]) {
        for dimension in 0..self.dimensions.iter().copied().max().unwrap_or(0) {
            for &(upper, lower) in &self.adjacent {
                marked[upper as usize] |=
                    marked[lower as usize] && self.dimensions[lower as usize] == dimension;
            }
        }
    }
}

/// A partition of some cells into classes, numbered in the order of their first cells.
#[derive(Clone, Debug)]
pub(crate) struct Partition {
    pub class_of: Vec<Option<u32>>,
    pub count: usize,
}

impl Decomposition {
    fn partition(
        &self,
        is_member: impl Fn(usize) -> bool,
        joins: impl Fn(usize, usize) -> bool + Sync,
    ) -> Partition {
        let mut sets = UnionFind::<u32>::new(self.cell_count());
        let joined = parallel::flat_map(self.adjacent(), self.adjacent().len() as u64 / 200, |pairs| {
            pairs.iter().copied().filter(|&(upper, lower)| joins(upper as usize, lower as usize)).collect()
        });
        for (upper, lower) in joined {
            sets.union(upper, lower);
        }
        let (mut numbers, mut count) = (vec![None; self.cell_count()], 0);
        let mut number = |cell: usize| {
            *numbers[sets.find_mut(cell as u32) as usize].get_or_insert_with(|| {
                count += 1;
                count - 1
            })
        };
        let class_of = (0..self.cell_count()).map(|cell| is_member(cell).then(|| number(cell))).collect();
        Partition { class_of, count: count as usize }
    }

    /// The connected components of the formula's set.
    pub fn components(&self) -> Partition {
        if self.problem.extent == super::Extent::Walls {
            let is_open = |cell: usize| self.dimension(self.top_cell(cell)) == self.problem.free_variables;
            return self.partition(|cell| is_open(cell) && self.holds(cell), |_, wall| self.holds(wall));
        }
        self.components_of(|cell| self.holds(cell))
    }

    /// The connected components of a union of cells.
    pub(super) fn components_of(&self, is_member: impl Fn(usize) -> bool) -> Partition {
        let links = self.links(&is_member);
        self.partition(is_member, |upper, lower| links[upper] && links[lower])
    }

    /// The cells that join the set: its own, and those on a chain from one of its cells down to
    /// another in that one's closure.
    pub(super) fn links(&self, is_member: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut below_set: Vec<bool> = (0..self.cell_count()).map(is_member).collect();
        let mut above_set = below_set.clone();
        self.top().close_downward(&mut below_set);
        self.top().close_upward(&mut above_set);
        below_set.into_iter().zip(above_set).map(|(below, above)| below && above).collect()
    }

    /// The maximal connected sets on which every polynomial has one sign.
    ///
    /// What vanishes on a cell vanishes on its boundary, and other signs persist up to it. So two
    /// adjacent cells have the same signs exactly when as many polynomials vanish on each.
    pub(super) fn clusters(&self, budget: &Budget) -> Result<Partition, Limit> {
        budget.check()?;
        let mut zeros = vec![0_u32; self.cell_count()];
        parallel::fill(
            &mut zeros,
            &self.top().stacks,
            self.cell_count() as u64 / 20,
            Stack::len,
            |stack, zeros| {
                for row in self.stack_signs(stack).chunks(stack.len()) {
                    zeros
                        .iter_mut()
                        .zip(row)
                        .for_each(|(count, sign)| *count += u32::from(*sign == Some(Sign::Zero)));
                }
            },
        );
        Ok(self.partition(|_| true, |upper, lower| zeros[upper] == zeros[lower]))
    }
}
