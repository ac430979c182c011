//! From poses to waypoints of short decimals. What is verified is exactly what will be printed.
//!
//! A search moves each pivot straight and turns steadily. A user moves each body's origin straight, and turns by
//! linear quaternions or by slerp. The three agree on short motions, so a motion is halved until both of the
//! user's kinds are verified.

use crate::budget::Limit;
use crate::contact::solid::{MARGIN_BITS, Stance};
use crate::cspace::Configuration;
use crate::cspace::solid::{BodySpace, Interpolation, Pose, SolidSpace, between};
use crate::number::{Rational, Sign};
use crate::path::finish::with_grace;
use crate::path::motion::Path;
use crate::path::round::{END_PLACES, QUATERNION_PLACES, places_for};
use crate::verify::solid::SolidVerifier;

/// In radians. Near half a turn, a player in floats could take the other way for the short one.
pub(in crate::path) const LONGEST_TURN: f64 = 2.5;

const MAX_HALVINGS: u32 = 24;

/// The path along some poses, which start and end at the poses of two free configurations.
pub(crate) fn finish(
    verifier: &SolidVerifier,
    stances: &[Stance],
    ends: [&Configuration; 2],
) -> Result<Path, Limit> {
    let space = &verifier.world.space;
    let waypoints = with_grace(verifier.budget, |budget| {
        Rounding { verifier: SolidVerifier::new(verifier.world, budget), waypoints: Vec::new() }
            .run(stances, ends)
    })?;
    Ok(measured_path(space, waypoints))
}

pub(in crate::path) fn measured_path(space: &SolidSpace, waypoints: Vec<Configuration>) -> Path {
    Path::measured(waypoints, |from, to| space.travel(&space.poses(from), &space.poses(to)))
}

/// A configuration of short decimals, at which bodies are within about `error` of some poses.
pub(in crate::path) fn rounded_poses(space: &SolidSpace, poses: &[Pose], error: f64) -> Configuration {
    let turn_places = places_for(error / space.size() / 4.0).max(QUATERNION_PLACES);
    space.configuration(poses, [places_for(error), turn_places])
}

struct Rounding<'a> {
    verifier: SolidVerifier<'a>,
    /// Joined by verified motions.
    waypoints: Vec<Configuration>,
}

impl Rounding<'_> {
    fn run(
        mut self,
        stances: &[Stance],
        [start, goal]: [&Configuration; 2],
    ) -> Result<Vec<Configuration>, Limit> {
        let (start, goal) = (self.end(start)?, self.end(goal)?);
        self.waypoints.push(start);
        for (index, pair) in stances.windows(2).enumerate() {
            let is_last = index + 2 == stances.len();
            let last = if is_last { goal.clone() } else { self.rounded(&pair[1]) };
            self.extend([&pair[0], &pair[1]], last, 0)?;
        }
        Ok(self.waypoints)
    }

    fn bodies(&self) -> impl Iterator<Item = &BodySpace> {
        self.verifier.world.space.bodies.iter().filter(|body| body.turns)
    }

    /// The same pose with quaternions of about unit length, or one that is joined to it and has finite decimals.
    fn end(&self, end: &Configuration) -> Result<Configuration, Limit> {
        let mut scaled = end.clone();
        for body in self.bodies() {
            let quaternion = &mut scaled[body.first + 3..][..4];
            let length = |values: &[Rational]| {
                values.iter().map(|value| value.to_f64() * value.to_f64()).sum::<f64>().sqrt()
            };
            if (length(quaternion) - 1.0).abs() > f64::from(f32::EPSILON) / 256.0 {
                let largest = quaternion.iter().map(Rational::abs).max().unwrap_or_else(|| 1.into());
                quaternion.iter_mut().for_each(|value| *value = &*value / &largest);
                let factor = Rational::from_finite(length(quaternion).recip()).round_to_places(END_PLACES);
                quaternion.iter_mut().for_each(|value| *value = &*value * &factor);
            }
        }
        let places = END_PLACES + 1 + places_for(self.verifier.world.space.size());
        let decimal = |value: &Rational| {
            value.decimal_places().map_or_else(|| value.round_to_places(places), |_| value.clone())
        };
        let rounded: Configuration = scaled.iter().map(decimal).collect();
        let is_joined = rounded == scaled || self.passes([&scaled, &rounded], 0.0)?;
        is_joined.then_some(rounded).ok_or(Limit::Precision(MARGIN_BITS))
    }

    fn rounded(&self, stance: &Stance) -> Configuration {
        let space = &self.verifier.world.space;
        rounded_poses(space, &stance.poses, stance.room.min(space.ample_room()) / 32.0)
    }

    fn passes(&self, ends: [&Configuration; 2], room: f64) -> Result<bool, Limit> {
        let space = &self.verifier.world.space;
        let passes = |interpolation| self.verifier.passes(&space.motion(ends, interpolation), room);
        Ok(passes(Interpolation::Linear)?
            && (self.bodies().next().is_none() || passes(Interpolation::Slerp)?))
    }

    /// Adds waypoints from the last one, which is near the first stance, up to `last`, which is near the second.
    fn extend(
        &mut self,
        [from, to]: [&Stance; 2],
        mut last: Configuration,
        halvings: u32,
    ) -> Result<(), Limit> {
        let (world, first) = (self.verifier.world, &self.waypoints[self.waypoints.len() - 1]);
        for body in self.bodies() {
            if body.alignment([first, &last]).0 == Sign::Negative {
                last[body.first + 3..][..4].iter_mut().for_each(|value| *value = -&*value);
            }
        }
        let is_short =
            from.poses.iter().zip(&to.poses).all(|(from, to)| from.twist_to(to).turn.norm() < LONGEST_TURN);
        let room = from.room.min(to.room).min(world.space.ample_room()) / f64::from(16 << halvings);
        if is_short && self.passes([first, &last], room.max(0.0))? {
            self.waypoints.push(last);
            return Ok(());
        } else if halvings == MAX_HALVINGS {
            return Err(Limit::Precision(MARGIN_BITS));
        }
        let middle = world.stance(between(&from.poses, &to.poses, 0.5), world.space.ample_room(), &mut 0);
        self.extend([from, &middle], self.rounded(&middle), halvings + 1)?;
        self.extend([&middle, to], last, halvings + 1)
    }
}
