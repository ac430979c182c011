//! What other strategies learn of the narrow places, on their way to the sampler.
//!
//! Strategies may run side by side, so a hint is read only in a later round than it was given in. What the
//! sampler reads then does not depend on the threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::cspace::solid::{Pose, Vec3};

pub(super) enum Hint {
    /// In or near a narrow place.
    Pose(Pose),
    /// A way for the ball inside the body, from the start to the goal.
    Route(Vec<Station>),
}

/// A place on a route, and the room that the ball has there.
pub(super) struct Station {
    pub position: Vec3,
    pub room: f64,
}

/// The hints from one strategy in one round.
struct Batch {
    round: u64,
    sender: usize,
    hints: Vec<Hint>,
}

#[derive(Default)]
pub(super) struct Hints(Mutex<Vec<Batch>>);

impl Hints {
    fn batches(&self) -> MutexGuard<'_, Vec<Batch>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn give(&self, round: u64, sender: usize, hints: Vec<Hint>) {
        self.batches().push(Batch { round, sender, hints });
    }

    /// All that were given before this round, the latest last.
    pub fn take(&self, round: u64) -> Vec<Hint> {
        let mut due: Vec<Batch> = self.batches().extract_if(.., |batch| batch.round < round).collect();
        due.sort_by_key(|batch| (batch.round, batch.sender));
        due.into_iter().flat_map(|batch| batch.hints).collect()
    }
}
