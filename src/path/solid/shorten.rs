//! Shortening a path of poses, without giving up the room that it has.
//!
//! Waypoints are skipped where that is free. The rest are then spread evenly, made to turn or to slide steadily where they can, and drawn towards their neighbours,
//! sliding along whatever holds them back.

use std::ops::RangeInclusive;

use crate::budget::Limit;
use crate::contact::solid::Stance;
use crate::cspace::solid::{Pose, SolidSpace, Twists, between};
use crate::verify::solid::SolidVerifier;

/// Each round has waypoints this share of the robot's size apart, unless that would be too many.
const SPACINGS: [f64; 3] = [1.0, 0.5, 0.25];
const MOST_WAYPOINTS: f64 = 64.0;

const MOST_PASSES: u32 = 24;

/// Passes end when one gains less than this share of the length.
const LEAST_GAIN: f64 = 1.0 / 512.0;

/// No pass begins after `max_work`, in about microseconds. A path is an answer however long it is, so a limit only
/// ends the shortening.
pub(crate) fn shortened(verifier: &SolidVerifier, path: Vec<Stance>, max_work: u64) -> Vec<Stance> {
    let mut shortener = Shortener { verifier, space: &verifier.world.space, path };
    let _ = shortener.run(verifier.work() + max_work);
    shortener.path
}

fn length(space: &SolidSpace, path: &[Stance]) -> f64 {
    path.windows(2).map(|pair| space.travel(&pair[0].poses, &pair[1].poses)).sum()
}

/// Invariant: every motion of the path is verified.
struct Shortener<'a> {
    verifier: &'a SolidVerifier<'a>,
    space: &'a SolidSpace,
    path: Vec<Stance>,
}

impl Shortener<'_> {
    fn length(&self) -> f64 {
        length(self.space, &self.path)
    }

    fn run(&mut self, last_work: u64) -> Result<(), Limit> {
        self.skip()?;
        for spacing in SPACINGS {
            if self.path.len() == 2 || self.verifier.work() > last_work {
                break;
            }
            self.subdivide((spacing * self.space.size()).max(spacing * self.length() / MOST_WAYPOINTS));
            self.straighten_spans(last_work)?;
            for _ in 0..MOST_PASSES {
                let before = self.length();
                for index in (1..self.path.len() - 1).chain((1..self.path.len() - 2).rev()) {
                    self.relax(index)?;
                }
                if before - self.length() < LEAST_GAIN * before || self.verifier.work() > last_work {
                    break;
                }
            }
            self.skip()?;
        }
        Ok(())
    }

    /// From each waypoint kept, goes to about the furthest that can be reached straight.
    fn skip(&mut self) -> Result<(), Limit> {
        let mut index = 0;
        while index + 2 < self.path.len() {
            let mut stride = self.path.len() - 1 - index;
            while stride > 1 && !self.verifier.joins(&self.path[index], &self.path[index + stride])? {
                stride -= stride.div_ceil(4);
            }
            self.path.drain(index + 1..index + stride);
            index += 1;
        }
        Ok(())
    }

    fn measured(&self, poses: &[Pose]) -> Stance {
        self.verifier
            .counting(|ticks| self.verifier.world.stance(poses.into(), self.space.ample_room(), ticks))
    }

    /// Adds waypoints along the motions, which stay the same apart from rounding.
    fn subdivide(&mut self, spacing: f64) {
        let mut path = vec![self.path[0].clone()];
        for pair in self.path.windows(2) {
            let (from, to) = (&pair[0].poses, &pair[1].poses);
            let parts = (self.space.travel(from, to) / spacing).ceil().min(4.0 * MOST_WAYPOINTS) as u32;
            path.extend(
                (1..parts).map(|part| self.measured(&between(from, to, f64::from(part) / f64::from(parts)))),
            );
            path.push(pair[1].clone());
        }
        self.path = path;
    }

    /// Over spans of waypoints, long ones first, makes one body's turning or sliding steady while the rest stays.
    fn straighten_spans(&mut self, last_work: u64) -> Result<(), Limit> {
        let last = self.path.len() - 1;
        for width in
            std::iter::successors(Some(last), |width| Some(width / 2)).take_while(|&width| width >= 3)
        {
            for first in (0..last - 2).step_by(width.div_ceil(2)) {
                for (body, space) in self.space.bodies.iter().enumerate() {
                    let span = first..=last.min(first + width);
                    if self.verifier.work() > last_work {
                        return Ok(());
                    } else if space.turns {
                        self.straighten(span.clone(), body, |pose, steady| pose.rotation = steady.rotation)?;
                    }
                    self.straighten(span, body, |pose, steady| pose.position = steady.position)?;
                }
            }
        }
        Ok(())
    }

    /// Gives one body part of the steady motion across a span, if that is shorter and free.
    fn straighten(
        &mut self,
        span: RangeInclusive<usize>,
        body: usize,
        take: fn(&mut Pose, &Pose),
    ) -> Result<(), Limit> {
        let (old, ample) = (&self.path[span.clone()], self.space.ample_room());
        let (mut new, last) = (old.to_vec(), old.len() - 1);
        for (index, stance) in new.iter_mut().enumerate().take(last).skip(1) {
            take(
                &mut stance.poses[body],
                &between(&old[0].poses, &old[last].poses, index as f64 / last as f64)[body],
            );
        }
        if length(self.space, &new) > (1.0 - LEAST_GAIN) * length(self.space, old) {
            return Ok(());
        }
        for index in 1..=last {
            if index < last {
                new[index] = self.measured(&new[index].poses);
            }
            if new[index].room < old[index].room.min(ample / 2.0)
                || !self.verifier.joins(&new[index - 1], &new[index])?
            {
                return Ok(());
            }
        }
        self.path[span].clone_from_slice(&new);
        Ok(())
    }

    /// Moves a waypoint towards the motion between its neighbours.
    fn relax(&mut self, index: usize) -> Result<(), Limit> {
        let [before, at, after] = [index - 1, index, index + 1].map(|index| &self.path[index]);
        let legs = |poses: &[Pose]| {
            [self.space.travel(&before.poses, poses), self.space.travel(poses, &after.poses)]
        };
        let [first, second] = legs(&at.poses);
        let target = between(&before.poses, &after.poses, first / (first + second).max(f64::MIN_POSITIVE));
        let ample = self.space.ample_room();
        for share in [1.0, 0.25] {
            let twists: Twists =
                at.poses.iter().zip(&target).map(|(at, target)| at.twist_to(target).scaled(share)).collect();
            let length = self.space.norm(&at.poses, &twists);
            if length < (first + second) / 256.0 {
                break;
            }
            // A motion cuts the corner that its ends go round, so they aim further out.
            let aim = ample.max(length / 8.0);
            let slid = self
                .verifier
                .counting(|ticks| self.verifier.world.slid(&at.poses, &twists, length, aim, ticks));
            if let Some(slid) = slid.filter(|slid| slid.room >= at.room.min(ample / 2.0))
                && legs(&slid.poses).iter().sum::<f64>() < first + second
                && self.verifier.joins(before, &slid)?
                && self.verifier.joins(&slid, after)?
            {
                self.path[index] = slid;
                break;
            }
        }
        Ok(())
    }
}
