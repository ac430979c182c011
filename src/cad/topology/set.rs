//! A union of cells, with its closure, interior and boundary.

use crate::cad::adjacency::connectivity::components_of;
use crate::cad::api::Cad;
use crate::cad::cell::Cell;
use crate::cad::error::CadError;
use crate::cad::lifting::level::NOT_LIFTED;
use crate::cad::lifting::tree::CellTree;

/// A union of cells of one [`Cad`]: a formula's set, or its closure, interior or boundary.
///
/// ```
/// use pianomover::{Budget, Cad, CadOptions, Formula};
///
/// let budget = Budget::default();
/// let disc = Formula::parse("x^2 + y^2 < 1", &["x", "y"])?;
/// let cad = Cad::of_formula(2, &disc, &CadOptions::default(), &budget)?;
/// let circle = cad.set().boundary()?;
/// assert_eq!(circle.betti_numbers(&budget)?, [1, 1, 0]);
/// assert_eq!(circle.formula(&budget)?.to_text(&["x", "y"]), "y^2 + x^2 - 1 = 0");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct CellSet<'a> {
    pub(in crate::cad) cad: &'a Cad,
    /// For each cell that was built. No member lies in a part of space that was not.
    pub(in crate::cad) members: Vec<bool>,
}

impl Cad {
    /// The set that the formula defines; all of R^n in a decomposition for polynomials.
    pub fn set(&self) -> CellSet<'_> {
        CellSet { cad: self, members: self.cells().map(|cell| cell.is_in_set()).collect() }
    }
}

impl<'a> CellSet<'a> {
    pub(crate) fn cad(&self) -> &'a Cad {
        self.cad
    }

    /// Its cells, in the order of their indices.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'a>> {
        self.cad.cells().filter(|cell| self.members[cell.number()])
    }

    /// Whether a cell is one of its own.
    pub fn contains(&self, cell: Cell<'_>) -> bool {
        std::ptr::eq(cell.cad, self.cad) && self.members[cell.number()]
    }

    /// How many cells it has in each dimension from 0 up.
    pub fn cells_by_dimension(&self) -> Vec<usize> {
        let mut counts = vec![0; self.cad.variables() + 1];
        self.cells().for_each(|cell| counts[cell.dimension()] += 1);
        counts
    }

    /// Its dimension; `None` if it is empty.
    pub fn dimension(&self) -> Option<usize> {
        self.cells().map(|cell| cell.dimension()).max()
    }

    /// The combinatorial Euler characteristic: cells of even dimension less those of odd.
    ///
    /// It does not depend on the decomposition. For a compact set it is the usual one, and in
    /// general that of cohomology with compact support: an open interval has -1.
    pub fn euler_characteristic(&self) -> i64 {
        self.cells().map(|cell| if cell.dimension().is_multiple_of(2) { 1 } else { -1 }).sum()
    }

    /// How many pairs of its cells are adjacent and one dimension apart.
    ///
    /// # Errors
    /// [`CadError::NoAdjacency`].
    pub fn adjacency_count(&self) -> Result<usize, CadError> {
        self.cad.require_adjacency()?;
        if !self.members.contains(&false) {
            return Ok(self.cad.inner.adjacent().len());
        }
        let is_member = |cell: u32| self.members[cell as usize];
        Ok(self.cad.inner.adjacent().iter().filter(|&&(a, b)| is_member(a) && is_member(b)).count())
    }

    /// The cells of each connected component, in the order of their indices.
    ///
    /// # Errors
    /// [`CadError::NoAdjacency`].
    pub fn components(&self) -> Result<Vec<Vec<Cell<'a>>>, CadError> {
        self.cad.require_adjacency()?;
        let partition = components_of(self.cad.inner.tree(), |cell| self.members[cell]);
        let mut components = vec![Vec::new(); partition.count];
        for (cell, class) in self.cad.cells().zip(partition.class_of) {
            if let Some(class) = class {
                components[class as usize].push(cell);
            }
        }
        Ok(components)
    }

    /// Its closure in R^n.
    ///
    /// # Errors
    /// [`CadError::NoAdjacency`].
    pub fn closure(&self) -> Result<Self, CadError> {
        self.cad.require_adjacency()?;
        let mut closure = self.clone();
        self.cad.inner.tree().top().close_downward(&mut closure.members);
        Ok(closure)
    }

    /// Its interior in R^n: what is left once the closure of its complement is taken away.
    ///
    /// # Errors
    /// [`CadError::NoAdjacency`].
    pub fn interior(&self) -> Result<Self, CadError> {
        self.cad.require_adjacency()?;
        let mut near_outside = beside_unbuilt(self.cad.inner.tree());
        near_outside.iter_mut().zip(&self.members).for_each(|(near, member)| *near |= !member);
        self.cad.inner.tree().top().close_downward(&mut near_outside);
        Ok(self.without(&near_outside))
    }

    /// Its boundary in R^n: the closure without the interior.
    ///
    /// # Errors
    /// [`CadError::NoAdjacency`].
    pub fn boundary(&self) -> Result<Self, CadError> {
        Ok(self.closure()?.without(&self.interior()?.members))
    }

    pub(super) fn without(&self, removed: &[bool]) -> Self {
        let members = self.members.iter().zip(removed).map(|(member, removed)| member & !removed).collect();
        Self { cad: self.cad, members }
    }
}

/// Marks the cells in the closure of the part of space that was not decomposed. That part is
/// the cylinders over cells not lifted, and a cylinder's closure stands on its base's closure.
fn beside_unbuilt(tree: &CellTree) -> Vec<bool> {
    let mut marked = vec![false];
    for (below, above) in tree.levels().iter().zip(&tree.levels()[1..=tree.problem().free_variables]) {
        marked.iter_mut().zip(&below.stack_above).for_each(|(mark, &stack)| *mark |= stack == NOT_LIFTED);
        below.close_downward(&mut marked);
        let bases = above.stack_of.iter().map(|&stack| above.stacks[stack as usize].base);
        marked = bases.map(|base| marked[base as usize]).collect();
    }
    marked
}
