//! A finished decomposition, and the questions that the rest of the crate asks of it.

use super::build::build_tree;
use super::locate::{halfway, locate};
use super::options::{Adjacency, Lifting, ProjectionOperator};
use super::problem::{Extent, Method, Problem};
use super::work::{Meter, Stop};
use crate::algebraic::Point;
use crate::budget::{Budget, Limit};
use crate::cad::adjacency::approach::adjacency_point;
use crate::cad::adjacency::connectivity::{Partition, components};
use crate::cad::adjacency::limits::LimitFinder;
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::regions::Regions;
use crate::cad::lifting::tree::CellTree;
use crate::formula::{Formula, Predicate};
use crate::number::{Interval, Rational};
use crate::poly::Poly;

/// A cylindrical algebraic decomposition of a box, or the part of one that its [`Problem`] needs.
#[derive(Debug)]
pub(crate) struct Decomposition {
    tree: CellTree,
    adjacency: Adjacency,
    work: u64,
}

impl Decomposition {
    /// Decomposes the problem's region.
    ///
    /// With [`Extent::Complex`], a factor that vanishes on a whole fibre is dealt with in three
    /// free variables, and is [`Stop::NotWellBased`] in more.
    pub fn new(problem: Problem, budget: &Budget) -> Result<Self, Stop> {
        Self::by(
            Method { lifting: Lifting::Plain, adjacency: Adjacency::Validated, may_cut_fibres: true },
            problem,
            budget,
        )
    }

    /// Whether a formula holds anywhere in an open box of its free variables; `None` if telling
    /// takes more than `max_work`.
    pub fn is_satisfiable(
        formula: Formula,
        region: &[Interval],
        max_work: u64,
        budget: &Budget,
    ) -> Result<Option<bool>, Limit> {
        let bound = vec![Interval::ALL; formula.quantifier_depth()];
        let Predicate { tokens, polys } = Predicate::new(formula);
        let problem = Problem {
            region: [region, &bound].concat(),
            free_variables: region.len(),
            polys,
            formula: Some(tokens),
            operator: ProjectionOperator::Lazard,
            extent: Extent::Cells,
            max_work,
        };
        match Self::new(problem, budget) {
            Ok(cells) => Ok(Some((0..cells.cell_count()).any(|cell| cells.holds(cell)))),
            Err(Stop::Limit(limit)) => Err(limit),
            Err(_) => Ok(None),
        }
    }

    /// As [`Self::new`], by any method.
    pub(super) fn by(method: Method, problem: Problem, budget: &Budget) -> Result<Self, Stop> {
        Self::of_regions(method, problem, None, budget)
    }

    /// As [`Self::by`]. A problem without a formula may have a set of regions in its polynomials.
    pub(super) fn of_regions(
        method: Method,
        problem: Problem,
        regions: Option<Regions>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut meter = Meter { spent: 0, max: problem.max_work };
        let tree = build_tree(problem, regions, method, &mut meter, budget)?;
        Ok(Self { tree, adjacency: method.adjacency, work: meter.spent })
    }

    pub(super) fn tree(&self) -> &CellTree {
        &self.tree
    }

    pub(super) fn limit_finder(&self) -> LimitFinder<'_> {
        LimitFinder::new(&self.tree, self.adjacency)
    }

    pub fn problem(&self) -> &Problem {
        self.tree.problem()
    }

    /// The work counted in building it.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// How many cells the space of the free variables has.
    pub fn cell_count(&self) -> usize {
        self.tree.cell_count()
    }

    /// The one of those cells that has this index.
    pub fn top_cell(&self, index: usize) -> CellId {
        self.tree.top_cell(index)
    }

    /// Pairs of those cells: the second has one dimension less and lies in the first's closure.
    pub fn adjacent(&self) -> &[(u32, u32)] {
        &self.tree.top().adjacent
    }

    /// Whether the formula holds on one of those cells; true if there is none.
    pub fn holds(&self, index: usize) -> bool {
        self.tree.holds(index)
    }

    pub fn dimension(&self, cell: CellId) -> usize {
        self.tree.dimension(cell)
    }

    pub fn sample(&self, cell: CellId, budget: &Budget) -> Result<Point, Limit> {
        self.tree.sample(cell, budget)
    }

    /// The connected components of the formula's set.
    pub fn components(&self) -> Partition {
        components(&self.tree)
    }

    /// See [`locate`].
    pub fn locate(&self, coordinates: &[Rational], budget: &Budget) -> Result<Option<CellId>, Limit> {
        locate(&self.tree, coordinates, budget)
    }

    /// See [`halfway`].
    pub fn halfway(
        &self,
        cell: CellId,
        ends: [&[Rational]; 2],
        bits: u32,
        budget: &Budget,
    ) -> Result<Vec<Rational>, Limit> {
        halfway(&self.tree, cell, ends, bits, budget)
    }

    /// See [`adjacency_point`].
    pub fn adjacency_point(
        &self,
        upper: CellId,
        lower: CellId,
        guard: Option<(&Poly, &[Rational])>,
        budget: &Budget,
    ) -> Result<Point, Limit> {
        adjacency_point(&self.tree, upper, lower, guard, budget)
    }
}
