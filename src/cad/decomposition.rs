//! The decomposition's data: levels of stacks of cells.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use smallvec::SmallVec;

use super::projection::Projection;
use super::stack::{Samples, Stack};
use super::{Adjacency, Lifting, ProjectionOperator};
use crate::algebraic::Point;
use crate::budget::{Budget, Limit};
use crate::formula::Token;
use crate::number::Interval;
use crate::poly::Poly;

/// Which cells are lifted, and whether their adjacencies are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// Every cell, with no adjacency.
    Cells,
    /// Every cell and every adjacency.
    Complex,
    /// Open cells, the walls between them, and the adjacencies of the two. That is enough to
    /// connect an open set (Schwartz and Sharir).
    Walls,
}

/// What to decompose.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    /// The open box to decompose, with one range for each variable, bound ones included.
    pub region: Vec<Interval>,
    /// The variables after these are bound by quantifiers.
    pub free_variables: usize,
    pub polys: Vec<Poly>,
    /// A formula in `polys`. With one, cells that its set and the closure do not need are left out.
    pub formula: Option<Vec<Token>>,
    pub operator: ProjectionOperator,
    pub extent: Extent,
    /// Give up after this much counted work, roughly in microseconds.
    pub max_work: u64,
}

/// How to decompose. Every method gives the same cells and the same adjacent pairs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Method {
    pub lifting: Lifting,
    /// Where the [`Extent`] needs adjacency: by boxes, or else by validated numerics.
    pub adjacency: Adjacency,
    /// Whether three free variables need not be well-based.
    pub may_cut_fibres: bool,
}

/// Why a decomposition was not finished.
#[derive(Debug)]
pub(crate) enum Stop {
    Limit(Limit),
    /// It would take more than [`Problem::max_work`]; at least this much.
    TooDear(u64),
    /// Adjacency was asked for, and a factor vanishes on a whole fibre.
    NotWellBased {
        nullified: Vec<Poly>,
        /// All factors with the same main variable or a lower one.
        factors: Vec<Poly>,
        /// The work counted so far.
        work: u64,
    },
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// Counts work from the sizes of things, never from a clock, so that results are reproducible.
#[derive(Debug)]
pub(super) struct Meter {
    pub spent: u64,
    pub max: u64,
}

impl Meter {
    /// Gives up now unless about this much more work is allowed, and never afterwards.
    pub fn commit_to(&mut self, work: u64) -> Result<(), Stop> {
        Self { ..*self }.spend(work)?;
        self.max = u64::MAX;
        Ok(())
    }

    pub fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.spent = self.spent.saturating_add(work);
        if self.spent > self.max { Err(Stop::TooDear(self.spent)) } else { Ok(()) }
    }
}

/// Counts what parallel tasks keep, so that the cap on cells stops them as soon as it is passed.
pub(super) struct Tally<'a> {
    held: AtomicU64,
    budget: &'a Budget,
}

impl<'a> Tally<'a> {
    /// Cells are numbered in 32 bits, whatever the cap.
    const MAX_CELLS: u64 = u32::MAX as u64 / 4;
    /// The room that a projection has even under the smallest cap.
    const FREE_ROOM: u64 = 1 << 16;

    pub fn new(held: usize, budget: &'a Budget) -> Self {
        Self { held: AtomicU64::new(held as u64), budget }
    }

    pub fn add_cells(&self, cells: usize) -> Result<(), Limit> {
        let held = self.held.fetch_add(cells as u64, Relaxed) + cells as u64;
        self.budget.grow(cells as u64, held)?;
        if held > Self::MAX_CELLS { Err(Limit::Cells(Self::MAX_CELLS)) } else { Ok(()) }
    }

    /// Counts something of a projection that takes the memory of this many cells.
    pub fn add_room(&self, room: u64) -> Result<(), Limit> {
        let held = self.held.fetch_add(room, Relaxed) + room;
        self.budget.grow(0, held.saturating_sub(Self::FREE_ROOM))
    }

    /// A term takes about as much memory as a cell, and so do 512 bits of a coefficient.
    pub fn add_poly(&self, poly: &Poly) -> Result<(), Limit> {
        let mut room = 0;
        poly.for_each_term(|_, coefficient| room += 1 + coefficient.bits() / 512);
        self.add_room(room)
    }
}

/// A cell of R^`level`. Level 0 has one cell, the point over which the first stack stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CellId {
    pub level: u32,
    pub index: u32,
}

/// In [`Level::stack_above`], a cell that was not lifted.
pub(super) const NOT_LIFTED: u32 = u32::MAX;

/// The cells of one R^k, numbered stack by stack from the bottom up.
#[derive(Debug, Default)]
pub(super) struct Level {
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

/// A cylindrical algebraic decomposition of a box, or the part of one that its [`Problem`] needs.
#[derive(Debug)]
pub(crate) struct Decomposition {
    pub(super) problem: Problem,
    pub(super) method: Method,
    pub(super) projection: Projection,
    pub(super) levels: Vec<Level>,
    pub(super) work: u64,
}

impl Decomposition {
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The work counted in building it.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The level of the free variables.
    pub(super) fn top(&self) -> &Level {
        &self.levels[self.problem.free_variables]
    }

    pub fn top_cell(&self, index: usize) -> CellId {
        CellId { level: self.problem.free_variables as u32, index: index as u32 }
    }

    /// How many cells the space of the free variables has.
    pub fn cell_count(&self) -> usize {
        self.top().dimensions.len()
    }

    /// Pairs of those cells: the second has one dimension less and lies in the first's closure.
    pub fn adjacent(&self) -> &[(u32, u32)] {
        &self.top().adjacent
    }

    pub fn dimension(&self, cell: CellId) -> usize {
        self.levels[cell.level as usize].dimensions[cell.index as usize].into()
    }

    /// Whether the formula holds on one of the free variables' cells; true if there is none.
    pub fn holds(&self, index: usize) -> bool {
        self.top().truth.get(index).is_none_or(|&truth| truth == Some(true))
    }

    /// The stack that a cell above level 0 is in, and its position there: even for a sector.
    pub(super) fn place(&self, cell: CellId) -> (&Stack, usize) {
        let level = &self.levels[cell.level as usize];
        let stack = &level.stacks[level.stack_of[cell.index as usize] as usize];
        (stack, (cell.index - stack.first) as usize)
    }

    /// The place of the cell's projection for each variable in turn.
    pub(super) fn lineage(&self, mut cell: CellId) -> SmallVec<[(&Stack, usize); 6]> {
        let mut places = SmallVec::new();
        while cell.level > 0 {
            let place = self.place(cell);
            places.push(place);
            cell = CellId { level: cell.level - 1, index: place.0.base };
        }
        places.reverse();
        places
    }

    /// The stack over a cell, if it was lifted.
    pub(super) fn stack_above(&self, cell: CellId) -> Option<&Stack> {
        let stack = *self.levels[cell.level as usize].stack_above.get(cell.index as usize)?;
        self.levels.get(cell.level as usize + 1)?.stacks.get(stack as usize)
    }

    pub fn sample(&self, cell: CellId, budget: &Budget) -> Result<Point, Limit> {
        if cell.level == 0 {
            return Ok(Point::default());
        } else if let Some(above) = self.stack_above(cell).and_then(|stack| stack.samples.get()) {
            return Ok(above.point.clone());
        }
        let (stack, position) = self.place(cell);
        self.samples(stack, budget)?.at(position, budget)
    }

    /// A stack's samples. Those of an inferred stack are found on first use, by lifting its base.
    pub(super) fn samples<'a>(&self, stack: &'a Stack, budget: &Budget) -> Result<&'a Samples, Limit> {
        if let Some(samples) = stack.samples.get() {
            return Ok(samples);
        }
        let lifted = self.stack_over(CellId { level: stack.variable as u32, index: stack.base }, budget)?;
        debug_assert_eq!(lifted.crossings, stack.crossings);
        Ok(stack.samples.get_or_init(|| lifted.into_samples()))
    }
}
