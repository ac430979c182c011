//! The boundary of each cell.

use crate::cad::cell::Cell;
use crate::cad::decomposition::Decomposition;

/// For each cell, the cells of one dimension less in its closure, in rising order.
pub(super) struct Facets {
    starts: Vec<usize>,
    cells: Vec<u32>,
}

impl Facets {
    pub fn new(decomposition: &Decomposition) -> Self {
        let mut pairs = decomposition.adjacent().to_vec();
        pairs.sort_unstable();
        pairs.dedup();
        let mut starts = vec![0; decomposition.cell_count() + 1];
        pairs.iter().for_each(|&(upper, _)| starts[upper as usize + 1] += 1);
        (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        Self { starts, cells: pairs.into_iter().map(|(_, lower)| lower).collect() }
    }

    pub fn of(&self, cell: Cell<'_>) -> &[u32] {
        &self.cells[self.starts[cell.number()]..self.starts[cell.number() + 1]]
    }

    /// Whether a cell reaches to infinity even if all its facets are bounded.
    ///
    /// A 1-cell has two ends, and each must be a point. A larger cell has one end, so its frontier
    /// in the one-point compactification is connected: it cannot be infinity beside a compact rest.
    pub fn show_unbounded(&self, cell: Cell<'_>) -> bool {
        match cell.dimension() {
            0 => false,
            1 => self.of(cell).len() < 2,
            _ => self.of(cell).is_empty(),
        }
    }
}
