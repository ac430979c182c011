//! One cell of a [`Cad`].

use std::fmt;

use petgraph::graph::{DiGraph, NodeIndex};

use super::api::Cad;
use super::error::CadError;
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::signs::cell_signs;
use crate::number::{Rational, Sign};
use crate::poly::Poly;

/// A cell: a connected set, homeomorphic to an open cube, on which each polynomial has one sign.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub(super) cad: &'a Cad,
    pub(super) number: usize,
}

/// One coordinate of a sample point, exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coordinate {
    /// A rational number.
    Rational(Rational),
    /// The only root from `low` to `high` of a polynomial, once the coordinates before this one
    /// are put in. It is a simple root, and may happen to be rational.
    Root {
        /// The polynomial, whose main variable is this coordinate.
        polynomial: Poly,
        /// A lower bound.
        low: Rational,
        /// An upper bound.
        high: Rational,
    },
}

impl Cell<'_> {
    pub(super) fn id(&self) -> CellId {
        self.cad.inner.top_cell(self.number)
    }

    /// Its place in [`Cad::cells`].
    pub fn number(&self) -> usize {
        self.number
    }

    /// Its position in the stack at each level, from 1 at the bottom: odd for a sector, even for
    /// a section.
    pub fn index(&self) -> Vec<usize> {
        self.cad.inner.tree().lineage(self.id()).iter().map(|(_, position)| position + 1).collect()
    }

    /// The number of odd entries in its index.
    pub fn dimension(&self) -> usize {
        self.cad.inner.dimension(self.id())
    }

    /// Whether the formula holds on it. True for every cell of a decomposition for polynomials.
    pub fn is_in_set(&self) -> bool {
        self.cad.inner.holds(self.number)
    }

    /// The number of its cluster, or of its component of a formula's set. `None` outside the set,
    /// and without adjacency.
    pub fn component(&self) -> Option<usize> {
        self.cad.partition.as_ref()?.class_of[self.number].map(|class| class as usize)
    }

    /// The sign of each of [`Cad::polynomials`].
    pub fn signs(&self) -> Vec<Sign> {
        let signs =
            cell_signs(self.cad.inner.tree(), self.id()).into_iter().zip(&self.cad.inner.problem().polys);
        signs
            .filter(|(_, poly)| self.cad.is_free(poly))
            .take(self.cad.listed)
            .filter_map(|(sign, _)| sign)
            .collect()
    }

    /// The exact sample point, in the decomposition's coordinates (see [`Cad::coordinate_change`]).
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn exact_sample(&self, budget: &Budget) -> Result<Vec<Coordinate>, Limit> {
        let point = self.cad.inner.sample(self.id(), budget)?;
        let bounds = point.bounds(0, budget)?.into_iter().enumerate();
        let describe = |(variable, (low, high))| {
            Ok(match point.prefix(variable + 1).last_exact(budget)? {
                Ok(value) => Coordinate::Rational(value),
                Err(polynomial) => Coordinate::Root { polynomial, low, high },
            })
        };
        bounds.map(describe).collect()
    }

    /// The sample point in the user's coordinates, each within `10^-places`.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn sample(&self, places: u32, budget: &Budget) -> Result<Vec<Rational>, Limit> {
        let bounds = self
            .cad
            .inner
            .sample(self.id(), budget)?
            .bounds(places.saturating_mul(4).saturating_add(70), budget)?;
        let users = self.cad.change.users_bounds(&bounds);
        Ok(users.iter().map(|(low, high)| low.midpoint(high).round_to_places(places)).collect())
    }
}

impl Cad {
    /// Every cell that was built, in the order of their indices.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell<'_>> {
        (0..self.inner.cell_count()).map(|number| Cell { cad: self, number })
    }

    /// The cell with this [`Cell::number`].
    pub fn cell(&self, number: usize) -> Option<Cell<'_>> {
        (number < self.inner.cell_count()).then_some(Cell { cad: self, number })
    }

    /// How many cells of the set there are in each dimension from 0 up.
    pub fn cells_by_dimension(&self) -> Vec<usize> {
        let mut counts = vec![0; self.variables() + 1];
        self.cells().filter(Cell::is_in_set).for_each(|cell| counts[cell.dimension()] += 1);
        counts
    }

    /// The cell complex (Kozen and Yap's first graph). Node `i` is cell `i`. An edge leads from a
    /// cell to each cell of one dimension less in its closure, and the whole closure of a cell is
    /// what can be reached from it.
    ///
    /// # Errors
    /// [`CadError::NoAdjacency`].
    pub fn cell_graph(&self) -> Result<DiGraph<Cell<'_>, ()>, CadError> {
        self.partition.as_ref().ok_or(CadError::NoAdjacency)?;
        let mut graph = DiGraph::with_capacity(self.inner.cell_count(), self.inner.adjacent().len());
        for cell in self.cells() {
            graph.add_node(cell);
        }
        for &(upper, lower) in self.inner.adjacent() {
            graph.add_edge(NodeIndex::from(upper), NodeIndex::from(lower), ());
        }
        Ok(graph)
    }

    /// The cell that holds a point, given in the user's coordinates. `None` means that the point is
    /// outside a formula's set, in a part of space that was not decomposed.
    ///
    /// # Errors
    /// [`CadError::Limit`] or [`CadError::PointLength`].
    pub fn locate(&self, point: &[Rational], budget: &Budget) -> Result<Option<Cell<'_>>, CadError> {
        if point.len() != self.variables() {
            return Err(CadError::PointLength { expected: self.variables(), found: point.len() });
        }
        let cell = self.inner.locate(&self.change.own_point(point), budget)?;
        Ok(cell.map(|cell| Cell { cad: self, number: cell.index as usize }))
    }
}

impl fmt::Display for Cell<'_> {
    /// The index, as in `(3,2)`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("({})", self.index().iter().map(usize::to_string).collect::<Vec<_>>().join(",")))
    }
}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cell{self}")
    }
}
