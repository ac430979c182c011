//! Poses that one strategy finds in a narrow place, on their way to the sampler.
//!
//! Strategies may run side by side, so a hint is read only in a later round than it was given in. What the
//! sampler reads then does not depend on the threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::cspace::solid::Pose;

/// The poses from one strategy in one round.
struct Batch {
    round: u64,
    sender: usize,
    poses: Vec<Pose>,
}

#[derive(Default)]
pub(super) struct Hints(Mutex<Vec<Batch>>);

impl Hints {
    fn batches(&self) -> MutexGuard<'_, Vec<Batch>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn give(&self, round: u64, sender: usize, poses: Vec<Pose>) {
        self.batches().push(Batch { round, sender, poses });
    }

    /// All that were given before this round, the latest last.
    pub fn take(&self, round: u64) -> Vec<Pose> {
        let mut due: Vec<Batch> = self.batches().extract_if(.., |batch| batch.round < round).collect();
        due.sort_by_key(|batch| (batch.round, batch.sender));
        due.into_iter().flat_map(|batch| batch.poses).collect()
    }
}
