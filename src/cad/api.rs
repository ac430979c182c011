//! The decomposition as a library user sees it.

use petgraph::graph::{DiGraph, NodeIndex};

use super::change::Change;
use super::connectivity::Partition;
use super::coordinates;
use super::decomposition::Method;
use super::{Cell, Decomposition, Extent, Problem};
use crate::budget::{Budget, Limit};
use crate::formula::{Formula, Predicate, Token};
use crate::number::{Interval, Rational};
use crate::poly::Poly;

/// Which polynomials each variable's elimination keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProjectionOperator {
    /// Lazard's, with Brown and McCallum's savings. It is valid for all input.
    #[default]
    Lazard,
    /// Collins's original one, which is much larger except in the plane.
    Collins,
}

/// How adjacency is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Adjacency {
    /// By validated numerics, in any dimension (Strzeboński).
    #[default]
    Validated,
    /// By local boxes, in at most three variables (McCallum and Collins). It is the slower.
    Box,
    /// Not at all: only the cells are built.
    None,
}

/// Over which cells roots are isolated. Both ways give the same decomposition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lifting {
    /// Over every cell.
    Plain,
    /// Over one cell of each cluster (Arnon 1988). Other samples are found when they are asked for.
    #[default]
    Clustered,
}

/// How to build a [`Cad`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CadOptions {
    /// The projection operator.
    pub projection: ProjectionOperator,
    /// The adjacency algorithm.
    pub adjacency: Adjacency,
    /// The way of lifting.
    pub lifting: Lifting,
    /// Whether to choose the order of the variables by Brown's heuristic.
    pub auto_order: bool,
}

/// Why a decomposition, or a question about one, has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CadError {
    /// The budget ran out.
    #[error(transparent)]
    Limit(#[from] Limit),
    /// The input uses a variable that is neither free nor bound as [`Formula::Quantified`] says.
    #[error("the input uses a variable that is neither among the {0} free ones nor bound")]
    UnknownVariable(usize),
    /// A point has the wrong number of coordinates.
    #[error("the point has {found} coordinates, but there are {expected} variables")]
    PointLength {
        /// The number of free variables.
        expected: usize,
        /// The number of coordinates given.
        found: usize,
    },
    /// The question is about adjacency, and the decomposition was built without.
    #[error("this needs adjacency, which was switched off")]
    NoAdjacency,
    /// The question is about all of space, and the decomposition was built for a formula.
    #[error("this needs a decomposition for polynomials, not for a formula")]
    NotOfPolynomials,
    /// The set is not compact, because it lacks part of its boundary.
    #[error("the set is not closed: it lacks {0}, on its boundary")]
    NotClosed(String),
    /// The set is not compact, because a cell of it reaches to infinity.
    #[error("the set is not bounded: {0} reaches to infinity")]
    NotBounded(String),
    /// Only a decomposition of the plane can be drawn.
    #[error("a picture needs two variables, not {0}")]
    NotPlanar(usize),
    /// [`Adjacency::Box`] was asked for in more than three variables.
    #[error(
        "box adjacency applies to at most 3 variables, and there are {0}; validated adjacency has no such limit"
    )]
    BoxDimension(usize),
    /// [`Cell::curves`] was asked about something other than a point.
    #[error("curves end only at a 0-cell, or at an end of a vertical line")]
    NotAPoint,
    /// [`Cell::curves`] was asked about a point where boxes isolate nothing.
    #[error(
        "a polynomial vanishes on a whole fibre at or below this point; build with adjacency to ask about it"
    )]
    Nullified,
}

/// A cylindrical algebraic decomposition of R^n, with the adjacency of its cells.
///
/// Built for polynomials, it has every cell of R^n, and each polynomial has one sign on each cell.
/// Built for a formula, it has at least the cells of the set and of its closure. The first variable
/// is the base. Time and size can be doubly exponential in the number of variables.
///
/// ```
/// use pianomover::{Budget, Cad, CadOptions, Poly};
///
/// let circle = Poly::parse("x^2 + y^2 - 1", &["x", "y"])?;
/// let cad = Cad::of_polynomials(2, &[circle], &CadOptions::default(), &Budget::default())?;
/// assert_eq!(cad.cells_by_dimension(), [2, 6, 5]);
/// assert_eq!(cad.component_count(), Some(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Cad {
    pub(super) inner: Decomposition,
    pub(super) change: Change,
    /// The clusters, or a formula's components; absent without adjacency.
    pub(super) partition: Option<Partition>,
}

impl Cad {
    /// The sign-invariant decomposition of R^`variables` (Arnon, Collins and McCallum 1984).
    ///
    /// # Errors
    /// [`CadError::Limit`], [`CadError::UnknownVariable`] or [`CadError::BoxDimension`].
    pub fn of_polynomials(
        variables: usize,
        polynomials: &[Poly],
        options: &CadOptions,
        budget: &Budget,
    ) -> Result<Self, CadError> {
        if polynomials.iter().any(|poly| poly.main_variable() >= Some(variables)) {
            return Err(CadError::UnknownVariable(variables));
        }
        Self::new(variables, 0, polynomials.to_vec(), None, options, budget)
    }

    /// The decomposition of a formula's set in R^`variables`. With no variables it decides a
    /// sentence: the one cell of R^0 is in the set if the sentence is true.
    ///
    /// # Errors
    /// [`CadError::Limit`], [`CadError::UnknownVariable`] or [`CadError::BoxDimension`].
    pub fn of_formula(
        variables: usize,
        formula: &Formula,
        options: &CadOptions,
        budget: &Budget,
    ) -> Result<Self, CadError> {
        if !formula.is_well_scoped(variables) {
            return Err(CadError::UnknownVariable(variables));
        }
        let Predicate { tokens, polys } = Predicate::new(formula.clone());
        Self::new(variables, formula.quantifier_depth(), polys, Some(tokens), options, budget)
    }

    fn new(
        free_variables: usize,
        bound_variables: usize,
        polys: Vec<Poly>,
        formula: Option<Vec<Token>>,
        options: &CadOptions,
        budget: &Budget,
    ) -> Result<Self, CadError> {
        if options.adjacency == Adjacency::Box && free_variables > 3 {
            return Err(CadError::BoxDimension(free_variables));
        }
        let order = match options.auto_order {
            true => coordinates::cheap_order(&polys, free_variables),
            false => (0..free_variables).collect(),
        };
        let problem = Problem {
            region: vec![Interval::ALL; free_variables + bound_variables],
            free_variables,
            polys,
            formula,
            operator: options.projection,
            extent: if options.adjacency == Adjacency::None { Extent::Cells } else { Extent::Complex },
            max_work: u64::MAX,
        };
        let method = Method { lifting: options.lifting, adjacency: options.adjacency, may_cut_fibres: true };
        let (inner, change) = coordinates::decompose(&problem, method, &order, budget)?;
        let partition = match (problem.extent, &problem.formula) {
            (Extent::Cells, _) => None,
            (_, Some(_)) => Some(inner.components()),
            (_, None) => Some(inner.clusters(budget)?),
        };
        Ok(Self { inner, change, partition })
    }

    /// The number of free variables.
    pub fn variables(&self) -> usize {
        self.inner.problem.free_variables
    }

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

    /// How many pairs of the set's cells are adjacent and one dimension apart, if adjacency was found.
    pub fn adjacency_count(&self) -> Option<usize> {
        let in_set = |cell: u32| self.inner.holds(cell as usize);
        let pairs = self.inner.adjacent().iter().filter(|&&(upper, lower)| in_set(upper) && in_set(lower));
        self.partition.is_some().then(|| pairs.count())
    }

    /// The number of a formula's connected components, or of the polynomials' clusters (maximal
    /// connected sign-invariant sets), if adjacency was found.
    pub fn component_count(&self) -> Option<usize> {
        self.partition.as_ref().map(|partition| partition.count)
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

    /// The matrix M with `user's point = M * decomposition's point`, unless it is the identity.
    /// It is a permutation where another order was chosen, or was enough to be well-based.
    pub fn coordinate_change(&self) -> Option<&[Vec<i64>]> {
        (self.change != Change::identity(self.variables())).then_some(&self.change.matrix)
    }

    /// The user's variables in the order used, from the base up; `None` after a shear.
    pub fn variable_order(&self) -> Option<Vec<usize>> {
        self.change.order()
    }
}
