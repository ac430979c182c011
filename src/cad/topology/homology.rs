//! Compactness, and Betti numbers over Z/2.
//!
//! The cells of a compact set form a regular cell complex (Schwartz and Sharir), so modulo 2 the
//! boundary of a cell is the sum of its facets.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::facets::Facets;
use super::set::CellSet;
use crate::budget::{Budget, Limit};
use crate::cad::cell::Cell;
use crate::cad::error::CadError;

/// Decimal places of a point named in an error.
const PLACES: u32 = 6;

impl CellSet<'_> {
    /// The Betti numbers b0 to bn of a compact set, with coefficients in Z/2.
    ///
    /// They are those over the rationals unless the set's homology has 2-torsion, which takes four
    /// or more variables.
    ///
    /// # Errors
    /// [`CadError::NotClosed`] or [`CadError::NotBounded`], naming a cell that shows it;
    /// [`CadError::NoAdjacency`] or [`CadError::Limit`].
    pub fn betti_numbers(&self, budget: &Budget) -> Result<Vec<usize>, CadError> {
        if let Some(missing) = self.closure()?.without(&self.members).cells().min_by_key(Cell::dimension) {
            return Err(CadError::NotClosed(describe(missing, budget)?));
        }
        let facets = Facets::new(&self.cad.inner);
        let escaping = self.cells().filter(|&cell| facets.show_unbounded(cell));
        if let Some(unbounded) = escaping.min_by_key(Cell::dimension) {
            return Err(CadError::NotBounded(describe(unbounded, budget)?));
        }
        let mut betti = self.cells_by_dimension();
        let mut reduction = Reduction { with_pivot: vec![None; self.members.len()] };
        for dimension in (1..betti.len()).rev() {
            for cell in self.cells().filter(|cell| cell.dimension() == dimension) {
                // A pivot is the last cell of a cycle, so its own boundary depends on earlier ones.
                if reduction.with_pivot[cell.number()].is_none() && reduction.add(facets.of(cell), budget)? {
                    betti[dimension] -= 1;
                    betti[dimension - 1] -= 1;
                }
            }
        }
        Ok(betti)
    }
}

fn describe(cell: Cell<'_>, budget: &Budget) -> Result<String, Limit> {
    let point: Vec<String> = cell.sample(PLACES, budget)?.iter().map(ToString::to_string).collect();
    let word = if cell.dimension() == 0 { "at" } else { "through" };
    Ok(format!("the {}-cell {cell} {word} ({})", cell.dimension(), point.join(", ")))
}

/// Sparse Gaussian elimination modulo 2. A column lists its rows in rising order, and the last is
/// its pivot. In the order of the cells' indices, most columns need no work and are only borrowed.
struct Reduction<'a> {
    with_pivot: Vec<Option<Cow<'a, [u32]>>>,
}

impl<'a> Reduction<'a> {
    /// Adds a column, and tells whether it raised the rank.
    fn add(&mut self, column: &'a [u32], budget: &Budget) -> Result<bool, Limit> {
        let mut column = Cow::Borrowed(column);
        while let Some(&pivot) = column.last() {
            budget.check()?;
            match &mut self.with_pivot[pivot as usize] {
                Some(earlier) => column = Cow::Owned(sum(&column, earlier)),
                vacant => {
                    *vacant = Some(column);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

fn sum(mut a: &[u32], mut b: &[u32]) -> Vec<u32> {
    let mut rows = Vec::with_capacity(a.len() + b.len());
    while let ([x, after_x @ ..], [y, after_y @ ..]) = (a, b) {
        (a, b) = match x.cmp(y) {
            Ordering::Less => (after_x, b),
            Ordering::Equal => (after_x, after_y),
            Ordering::Greater => (a, after_y),
        };
        rows.extend((x != y).then_some(x.min(y)));
    }
    rows.extend(a.iter().chain(b));
    rows
}
