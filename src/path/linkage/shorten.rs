//! Shortening a path in joint space. Every change is verified, so a limit leaves the path that is in hand.

use fastrand::Rng;

use crate::budget::Limit;
use crate::cspace::linkage::{JointSpace, Joints};
use crate::verify::linkage::LinkageVerifier;

/// The shortcuts that a round tries.
const CUTS: u32 = 6;

/// The first few rounds try only changes that gain this share of the length, and end once a whole round gains less.
const COARSE_ROUNDS: u32 = 3;
const COARSE_GAIN: f64 = 0.01;
const FINE_GAIN: f64 = 0.001;

/// The path with less length and few waypoints. It keeps `room` to spare, as it did. Fine changes are sought until the
/// verifier's work comes to `max_work`.
pub(crate) fn shortened(
    verifier: &LinkageVerifier,
    path: Vec<Joints>,
    room: f64,
    max_work: u64,
) -> Vec<Joints> {
    let mut shortener =
        Shortener { verifier, space: &verifier.world.space, path, room, rng: Rng::with_seed(0) };
    let _stopped_by_a_limit = shortener.run(max_work);
    shortener.path
}

struct Shortener<'a> {
    verifier: &'a LinkageVerifier<'a>,
    space: &'a JointSpace,
    path: Vec<Joints>,
    room: f64,
    rng: Rng,
}

impl Shortener<'_> {
    fn run(&mut self, max_work: u64) -> Result<(), Limit> {
        self.skip_waypoints()?;
        for _ in 0..COARSE_ROUNDS {
            if !self.gains(COARSE_GAIN)? {
                break;
            }
        }
        while self.verifier.work() < max_work && self.gains(FINE_GAIN)? {}
        self.skip_waypoints()
    }

    /// Does one round, and tells whether it gained this share of the length.
    fn gains(&mut self, share: f64) -> Result<bool, Limit> {
        let before = self.length();
        for _ in 0..CUTS {
            self.cut_across(share * before / 2.0)?;
        }
        self.skip_waypoints()?;
        for waypoint in 1..self.path.len() - 1 {
            self.pull(waypoint, share * before)?;
        }
        Ok(self.length() < (1.0 - share) * before)
    }

    fn length(&self) -> f64 {
        self.path.windows(2).map(|pair| self.space.distance(&pair[0], &pair[1])).sum()
    }

    fn is_clear(&self, from: &[f64], to: &[f64]) -> Result<bool, Limit> {
        self.verifier.is_clear(from, to, self.room)
    }

    /// Goes from each waypoint to the furthest of the next few that it can.
    fn skip_waypoints(&mut self) -> Result<(), Limit> {
        let mut from = 0;
        while from + 2 < self.path.len() {
            for to in (from + 2..self.path.len().min(from + 17)).rev() {
                if self.is_clear(&self.path[from], &self.path[to])? {
                    self.path.drain(from + 1..to);
                    break;
                }
            }
            from += 1;
        }
        Ok(())
    }

    /// Joins a point before a random waypoint to one after it.
    fn cut_across(&mut self, least_gain: f64) -> Result<(), Limit> {
        if self.path.len() < 3 {
            return Ok(());
        }
        let first = self.rng.usize(..self.path.len() - 2);
        let last = self.rng.usize(first + 1..(first + 4).min(self.path.len() - 1));
        let [from, to] =
            [first, last].map(|k| self.space.between(&self.path[k], &self.path[k + 1], self.rng.f64()));
        let old = || [&from].into_iter().chain(&self.path[first + 1..=last]).chain([&to]);
        let old: f64 = old().zip(old().skip(1)).map(|(a, b)| self.space.distance(a, b)).sum();
        if self.space.distance(&from, &to) < old - least_gain && self.is_clear(&from, &to)? {
            self.path.splice(first + 1..=last, [from, to]);
        }
        Ok(())
    }

    /// Moves a waypoint towards the line between its neighbours, one coordinate at a time. Most joints can go
    /// straight although the others cannot.
    fn pull(&mut self, waypoint: usize, least_gain: f64) -> Result<(), Limit> {
        for coordinate in (0..self.space.travels.len()).rev() {
            for share in [1.0, 0.4] {
                let [before, at, after] = [waypoint - 1, waypoint, waypoint + 1].map(|k| &self.path[k]);
                let (back, on) = (self.space.distance(before, at), self.space.distance(at, after));
                let [to_before, to_after] =
                    [before, after].map(|other| self.space.step(at, other)[coordinate]);
                let mut moved = at.clone();
                moved[coordinate] +=
                    share * (to_before * on + to_after * back) / (back + on).max(f64::MIN_POSITIVE);
                let moved = self.space.allowed(moved);
                if self.space.distance(before, &moved) + self.space.distance(&moved, after)
                    >= back + on - least_gain
                {
                    break;
                } else if self.is_clear(before, &moved)? && self.is_clear(&moved, after)? {
                    self.path[waypoint] = moved;
                    break;
                }
            }
        }
        Ok(())
    }
}
