//! What other strategies learn of the narrow places, on their way to the sampler.
//!
//! Strategies may run side by side, so a hint is read only in a later round than it was given in. What the
//! sampler reads then does not depend on the threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::found::stances;
use crate::budget::Budget;
use crate::contact::solid::{SolidWorld, Stance};
use crate::cspace::solid::{Pose, Vec3, between};
use crate::path::solid::shortened;
use crate::verify::solid::SolidVerifier;

/// About how many places are taken along a ball's route.
const STATIONS: f64 = 96.0;

/// The work for shortening that route, in about microseconds.
const ROUTE_WORK: u64 = 20_000;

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

impl Hint {
    /// From a path in the world of the inner ball.
    pub fn route(ball: &SolidWorld, path: Vec<Pose>, budget: &Budget) -> Self {
        Self::Route(stations(
            ball,
            &shortened(&SolidVerifier::new(ball, budget), stances(ball, path), ROUTE_WORK),
        ))
    }
}

/// Evenly spaced places along a ball's path, each moved towards the middle of its passage.
fn stations(world: &SolidWorld, path: &[Stance]) -> Vec<Station> {
    let length = |pair: &[Stance]| (pair[1].poses[0].position - pair[0].poses[0].position).norm();
    let total: f64 = path.windows(2).map(length).sum();
    let (spacing, mut stations) = (total / STATIONS, Vec::new());
    for pair in path.windows(2) {
        let (from, to, count) = (&pair[0].poses, &pair[1].poses, (length(pair) / spacing).ceil());
        for number in 0..count as u32 {
            // It may move only across the path, or else it would leave by the mouth of a short passage.
            let at = between(from, to, f64::from(number) / count);
            let along = (to[0].position - from[0].position).normalize();
            let mut poses = at.clone();
            for _ in 0..2 {
                poses = world.fitted(&poses, 2.0 * world.space.size(), false, &mut 0).poses;
                let drift = along * along.dot(&(poses[0].position - at[0].position));
                poses[0].position -= drift;
            }
            let room = world.stance(poses.clone(), total, &mut 0).room;
            stations.push(Station { position: poses[0].position, room });
        }
    }
    stations
}

/// One strategy's way to give hints.
pub(super) struct Sender<'a> {
    hints: &'a Hints,
    number: usize,
    round: u64,
}

impl Sender<'_> {
    /// To be called once in every round.
    pub fn end_round(&mut self, hints: Vec<Hint>) {
        self.round += 1;
        self.hints.batches().push(Batch { round: self.round, sender: self.number, hints });
    }
}

/// The hints from one strategy in one round.
struct Batch {
    round: u64,
    sender: usize,
    hints: Vec<Hint>,
}

#[derive(Default)]
pub(crate) struct Hints(Mutex<Vec<Batch>>);

impl Hints {
    fn batches(&self) -> MutexGuard<'_, Vec<Batch>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For the strategy with this number.
    pub(super) fn sender(&self, number: usize) -> Sender<'_> {
        Sender { hints: self, number, round: 0 }
    }

    /// All that were given before this round, the latest last.
    pub(super) fn take(&self, round: u64) -> Vec<Hint> {
        let mut due: Vec<Batch> = self.batches().extract_if(.., |batch| batch.round < round).collect();
        due.sort_by_key(|batch| (batch.round, batch.sender));
        due.into_iter().flat_map(|batch| batch.hints).collect()
    }
}
