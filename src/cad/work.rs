//! Counting work and memory, and stopping at a cap on either.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::budget::{Budget, Limit};
use crate::poly::Poly;

/// Why a decomposition was not finished.
#[derive(Debug)]
pub(crate) enum Stop {
    Limit(Limit),
    /// It would take more than the problem's `max_work`; at least this much.
    OverWorkLimit(u64),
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
pub(crate) struct Meter {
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
        if self.spent > self.max { Err(Stop::OverWorkLimit(self.spent)) } else { Ok(()) }
    }
}

/// Counts what parallel tasks keep, so that the cap on cells stops them as soon as it is passed.
pub(crate) struct Tally<'a> {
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
