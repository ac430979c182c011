//! The decomposition as a library user sees it.

use super::decomposition::Decomposition;
use super::error::CadError;
use super::options::{Adjacency, CadOptions, Lifting, ProjectionOperator};
use super::problem::{Extent, Method, Problem};
use super::quantified::decompose_quantified;
use crate::budget::{Budget, Limit};
use crate::cad::adjacency::connectivity::{Partition, clusters};
use crate::cad::coordinates::brown::cheap_order;
use crate::cad::coordinates::change::Change;
use crate::cad::coordinates::search::decompose_well_based;
use crate::formula::{Formula, Predicate, Token};
use crate::number::{Interval, Rational};
use crate::poly::Poly;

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
    /// How many of the polynomials without bound variables are the input's. They come first.
    pub(super) listed: usize,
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
        Self::new(variables, polynomials.to_vec(), None, options, budget)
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
        Self::new(variables, polys, Some((formula, tokens)), options, budget)
    }

    fn new(
        free_variables: usize,
        polys: Vec<Poly>,
        formula: Option<(&Formula, Vec<Token>)>,
        options: &CadOptions,
        budget: &Budget,
    ) -> Result<Self, CadError> {
        if options.adjacency == Adjacency::Box && free_variables > 3 {
            return Err(CadError::BoxDimension(free_variables));
        }
        let order = match options.auto_order {
            true => cheap_order(&polys, free_variables),
            false => (0..free_variables).collect(),
        };
        let (formula, tokens) = formula.unzip();
        let bound_variables = formula.map_or(0, Formula::quantifier_depth);
        let listed = polys.iter().filter(|poly| poly.main_variable() < Some(free_variables)).count();
        let problem = Problem {
            region: vec![Interval::ALL; free_variables + bound_variables],
            free_variables,
            polys,
            formula: tokens,
            operator: options.projection,
            extent: if options.adjacency == Adjacency::None { Extent::Cells } else { Extent::Complex },
            max_work: u64::MAX,
        };
        let method = Method { lifting: options.lifting, adjacency: options.adjacency, may_cut_fibres: true };
        let (inner, change) = match formula {
            // Coverings rest on Lazard's projection.
            Some(formula) if bound_variables > 0 && options.projection == ProjectionOperator::Lazard => {
                decompose_quantified(formula, &problem, method, &order, budget)?
            }
            _ => decompose_well_based(&problem, method, &order, budget)?,
        };
        let partition = match (problem.extent, &problem.formula) {
            (Extent::Cells, _) => None,
            (_, Some(_)) => Some(inner.components()),
            (_, None) => Some(clusters(inner.tree(), budget)?),
        };
        Ok(Self { inner, change, partition, listed })
    }

    /// As [`Self::of_formula`], with a change of coordinates even where cutting a fibre would do.
    pub(crate) fn well_based(variables: usize, formula: Formula, budget: &Budget) -> Result<Self, Limit> {
        let region = vec![Interval::ALL; variables + formula.quantifier_depth()];
        let Predicate { tokens, polys } = Predicate::new(formula);
        let listed = polys.iter().filter(|poly| poly.main_variable() < Some(variables)).count();
        let problem = Problem {
            region,
            free_variables: variables,
            polys,
            formula: Some(tokens),
            operator: ProjectionOperator::Lazard,
            extent: Extent::Complex,
            max_work: u64::MAX,
        };
        let method =
            Method { lifting: Lifting::default(), adjacency: Adjacency::Validated, may_cut_fibres: false };
        let (inner, change) = decompose_well_based(&problem, method, &Vec::from_iter(0..variables), budget)?;
        Ok(Self { partition: Some(inner.components()), inner, change, listed })
    }

    /// The number of free variables.
    pub fn variables(&self) -> usize {
        self.inner.problem().free_variables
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

    /// The matrix M with `user's point = M * decomposition's point`, unless it is the identity.
    /// It is a permutation where another order was chosen, or was enough to be well-based.
    pub fn coordinate_change(&self) -> Option<&[Vec<i64>]> {
        (self.change != Change::identity(self.variables())).then_some(&self.change.matrix)
    }

    /// The user's variables in the order used, from the base up; `None` after a shear.
    pub fn variable_order(&self) -> Option<Vec<usize>> {
        self.change.order()
    }

    pub(crate) fn is_of_formula(&self) -> bool {
        self.inner.tree().has_set()
    }

    pub(super) fn require_adjacency(&self) -> Result<(), CadError> {
        self.partition.as_ref().map(drop).ok_or(CadError::NoAdjacency)
    }

    /// Each cell's number, paired with that of each cell of one dimension less in its closure.
    pub(crate) fn adjacent_pairs(&self) -> &[(u32, u32)] {
        self.inner.adjacent()
    }

    /// The decomposition's coordinates of one of the user's points.
    pub(crate) fn own_point(&self, point: &[Rational]) -> Vec<Rational> {
        self.change.own_point(point)
    }

    /// The user's coordinates of a point.
    pub(crate) fn users_point(&self, own: &[Rational]) -> Vec<Rational> {
        let combine = |row: &Vec<i64>| {
            let terms = row.iter().zip(own).filter(|(entry, _)| **entry != 0);
            let terms =
                terms.map(|(&entry, x)| if entry == 1 { x.clone() } else { Rational::from(entry) * x });
            terms.reduce(|sum, term| sum + term).unwrap_or_else(Rational::zero)
        };
        self.change.matrix.iter().map(combine).collect()
    }

    /// A bound on how far the user's point moves when no own coordinate moves by more than 1.
    pub(crate) fn magnification(&self) -> i64 {
        let reach = |row: &Vec<i64>| row.iter().map(|entry| entry.abs()).sum::<i64>().pow(2);
        (self.change.matrix.iter().map(reach).sum::<i64>() - 1).max(0).isqrt() + 1
    }

    /// Whether a polynomial holds no bound variable.
    pub(super) fn is_free(&self, poly: &Poly) -> bool {
        poly.main_variable() < Some(self.variables())
    }

    /// The polynomials given, or a formula's distinct ones that hold no bound variable.
    pub fn polynomials(&self) -> Vec<Poly> {
        let free = self.inner.problem().polys.iter().filter(|poly| self.is_free(poly));
        free.take(self.listed).map(|poly| self.change.to_users(poly)).collect()
    }

    /// A formula in the decomposition's variables, rewritten in the user's.
    pub(super) fn in_users_coordinates(&self, formula: Formula) -> Formula {
        match self.coordinate_change() {
            None => formula,
            Some(_) => {
                formula.map_atoms(&mut |poly, relation| Formula::atom(self.change.to_users(poly), relation))
            }
        }
    }
}
