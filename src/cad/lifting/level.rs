//! The cells of one R^k.

use super::stack::Stack;

/// A cell of R^`level`. Level 0 has one cell, the point over which the first stack stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CellId {
    pub level: u32,
    pub index: u32,
}

/// In [`Level::stack_above`], a cell that was not lifted.
pub(crate) const NOT_LIFTED: u32 = u32::MAX;

/// The cells of one R^k, numbered stack by stack from the bottom up.
#[derive(Debug, Default)]
pub(crate) struct Level {
    pub stacks: Vec<Stack>,
    pub stack_of: Vec<u32>,
    pub dimensions: Vec<u8>,
    /// For each cell, its stack in the next level. Empty in the last level.
    pub stack_above: Vec<u32>,
    /// For each cell, the formula's truth if it is one on the whole cylinder. Empty without a formula.
    pub truth: Vec<Option<bool>>,
    /// Each cell paired with each cell of one dimension less in its closure.
    pub adjacent: Vec<(u32, u32)>,
    /// For each cell, the cell of its cluster that was lifted for all. Empty after plain lifting.
    pub representative: Vec<u32>,
}

impl Level {
    /// Marks the closure of every marked cell.
    pub fn close_downward(&self, marked: &mut [bool]) {
        for dimension in (1..=self.dimensions.iter().copied().max().unwrap_or(0)).rev() {
            for &(upper, lower) in &self.adjacent {
                marked[lower as usize] |=
                    marked[upper as usize] && self.dimensions[upper as usize] == dimension;
            }
        }
    }

    /// Marks every cell whose closure holds a marked one.
    pub fn close_upward(&self, marked: &mut [bool]) {
        for dimension in 0..self.dimensions.iter().copied().max().unwrap_or(0) {
            for &(upper, lower) in &self.adjacent {
                marked[upper as usize] |=
                    marked[lower as usize] && self.dimensions[lower as usize] == dimension;
            }
        }
    }
}
