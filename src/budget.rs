//! Limits on time and size, cancellation and progress. Every long loop consults a [`Budget`].

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Why work stopped short of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The time limit passed.
    #[error("the time limit was reached")]
    Time,
    /// [`Budget::cancel`] was called.
    #[error("the work was cancelled")]
    Cancelled,
    /// More cells were needed than this cap allows.
    #[error("the limit of {0} cells was reached")]
    Cells(u64),
    /// A question about angles was still open at this many bits.
    #[error("the precision limit of {0} bits was reached")]
    Precision(u32),
    /// A path is too nearly its tolerance away from the free space to tell on which side it is.
    #[error("the path's distance from the free space is too near the tolerance to tell")]
    Tolerance,
    /// The question is about the roadmap or the free space's formula, and this scene has neither.
    #[error(
        "there is no roadmap for a URDF, for a body that turns in space, for a cylinder, or for meshes this large"
    )]
    NoRoadmap,
}

/// What a computation may spend, and how far it has come.
///
/// Clones share cancellation and progress, so a clone serves as a handle on another thread.
///
/// ```
/// use pianomover::{Budget, Limit};
///
/// let budget = Budget::default().with_time_limit(std::time::Duration::from_secs(10));
/// budget.clone().cancel();
/// assert_eq!(budget.check(), Err(Limit::Cancelled));
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    max_cells: u64,
    max_work: Option<u64>,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    cells: AtomicU64,
}

impl Default for Budget {
    /// No time limit, and [`Budget::DEFAULT_MAX_CELLS`].
    fn default() -> Self {
        Self { deadline: None, max_cells: Self::DEFAULT_MAX_CELLS, max_work: None, shared: Arc::default() }
    }
}

impl Budget {
    /// The default cap on the cells that one decomposition or one roadmap holds.
    pub const DEFAULT_MAX_CELLS: u64 = 20_000_000;

    /// Ends the work once `limit` has passed, counted from this call.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), ..self }
    }

    /// Ends the work when a decomposition or a roadmap would hold more than `max_cells` cells.
    #[must_use]
    pub fn with_max_cells(self, max_cells: u64) -> Self {
        Self { max_cells, ..self }
    }

    /// Ends all work that runs on this budget or on a clone of it.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// How many cells have been built so far, for a progress display.
    pub fn progress(&self) -> u64 {
        self.shared.cells.load(Relaxed)
    }

    /// Whether work may go on.
    ///
    /// # Errors
    /// [`Limit::Cancelled`] or [`Limit::Time`].
    pub fn check(&self) -> Result<(), Limit> {
        if self.shared.cancelled.load(Relaxed) {
            Err(Limit::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Limit::Time)
        } else {
            Ok(())
        }
    }

    /// Reports `added` new cells in a structure that now holds `total`.
    pub(crate) fn grow(&self, added: u64, total: u64) -> Result<(), Limit> {
        self.shared.cells.fetch_add(added, Relaxed);
        if total > self.max_cells { Err(Limit::Cells(self.max_cells)) } else { self.check() }
    }

    pub(crate) fn max_cells(&self) -> u64 {
        self.max_cells
    }

    /// For one plan that may take about so many microseconds of counted work, and as many cells as that makes.
    /// `None` if the cap on cells is already that low.
    pub(crate) fn for_work(&self, work: u64) -> Option<Self> {
        const WORK_PER_CELL: u64 = 8;
        let max_cells = work / WORK_PER_CELL;
        (max_cells < self.max_cells).then(|| Self { max_cells, max_work: Some(work), ..self.clone() })
    }

    /// A cap on work, for searches whose cells differ too much in cost to serve as one.
    pub(crate) fn max_work(&self) -> Option<u64> {
        self.max_work
    }
}
