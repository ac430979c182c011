//! From joint values to waypoints of short decimals. What is verified is exactly what will be printed.

use crate::budget::Limit;
use crate::contact::solid::MARGIN_BITS;
use crate::cspace::Configuration;
use crate::cspace::linkage::{JointSpace, Joints};
use crate::cspace::solid::Interpolation;
use crate::kinematics::Travel;
use crate::number::{Rational, turn_in_radians};
use crate::path::finish::with_grace;
use crate::path::motion::Path;
use crate::path::round::{END_PLACES, QUATERNION_PLACES, places_for};
use crate::verify::linkage::LinkageVerifier;

const MAX_HALVINGS: u32 = 16;

/// The path along some joint values, which keeps `room` to spare and joins two free configurations.
pub(crate) fn finish(
    verifier: &LinkageVerifier,
    path: &[Joints],
    room: f64,
    ends: [&Configuration; 2],
) -> Result<Path, Limit> {
    let (world, space) = (verifier.world, &verifier.world.space);
    let lever = world.reach.max(1.0) * space.travels.len() as f64;
    let waypoints = with_grace(verifier.budget, |budget| {
        let (verifier, places) = (LinkageVerifier::new(world, budget), places_for(room / lever / 2.0));
        Rounding { verifier, places, room: room / 4.0, waypoints: Vec::new() }.run(path, ends)
    })?;
    Ok(measured_path(space, waypoints))
}

pub(in crate::path) fn measured_path(space: &JointSpace, waypoints: Vec<Configuration>) -> Path {
    let length = |from: &Configuration, to: &Configuration| {
        space.played([from, to], Interpolation::Slerp).step.iter().map(|step| step * step).sum::<f64>().sqrt()
    };
    Path::measured(waypoints, length)
}

/// Decimals with so many places, or more for a quaternion or a limit.
pub(in crate::path) fn rounded_joints(space: &JointSpace, joints: &[f64], places: u32) -> Configuration {
    let value = |(k, &value): (usize, &f64)| {
        let is_quaternion = matches!(space.travels[k], Travel::Quaternion(_));
        let places = if is_quaternion { places.max(QUATERNION_PLACES) } else { places };
        within_limits(space, k, Rational::from_finite(value).round_to_places(places))
    };
    joints.iter().enumerate().map(value).collect()
}

fn within_limits(space: &JointSpace, coordinate: usize, value: Rational) -> Rational {
    space.exceeded_limit(coordinate, &value).map_or(value, |(limit, _)| limit.clone())
}

struct Rounding<'a> {
    verifier: LinkageVerifier<'a>,
    places: u32,
    room: f64,
    /// Joined by verified motions.
    waypoints: Vec<Configuration>,
}

impl Rounding<'_> {
    fn run(
        mut self,
        path: &[Joints],
        [start, goal]: [&Configuration; 2],
    ) -> Result<Vec<Configuration>, Limit> {
        let mut from = path[0].clone();
        self.waypoints.push(self.end(start, &from)?);
        for (index, next) in path.iter().enumerate().skip(1) {
            let step = self.verifier.world.space.step(&from, next);
            let to: Joints = from.iter().zip(step).map(|(from, step)| from + step).collect();
            let last = if index + 1 == path.len() { self.end(goal, &to)? } else { self.rounded(&to) };
            self.extend([&from, &to], last, 0)?;
            from = to;
        }
        Ok(self.waypoints)
    }

    /// An end in finite decimals, with the whole turns and the quaternions of some joint values that stand for it.
    /// Where that is not the end itself, it is far nearer to it than the room that it is shown to have.
    fn end(&self, end: &Configuration, joints: &[f64]) -> Result<Configuration, Limit> {
        let space = &self.verifier.world.space;
        let value = |(k, given): (usize, &Rational)| {
            let turns = (joints[k] - given.to_f64()) / std::f64::consts::TAU;
            let value = match space.travels[k] {
                Travel::Endless if turns.abs() > 0.5 => {
                    let turns = Rational::from_finite(turns.round());
                    given + turn_in_radians(&turns) * turns
                }
                Travel::Quaternion(_) if (joints[k] - given.to_f64()).abs() > f64::EPSILON => {
                    Rational::from_finite(joints[k])
                }
                _ if given.decimal_places().is_some() => return given.clone(),
                _ => given.clone(),
            };
            within_limits(space, k, value.round_to_places(END_PLACES.max(self.places + 2)))
        };
        let rounded: Configuration = end.iter().enumerate().map(value).collect();
        let is_joined =
            rounded == *end || self.verifier.is_clear(&space.floats(end), &space.floats(&rounded), 0.0)?;
        is_joined.then_some(rounded).ok_or(Limit::Precision(MARGIN_BITS))
    }

    fn rounded(&self, joints: &[f64]) -> Configuration {
        rounded_joints(&self.verifier.world.space, joints, self.places)
    }

    /// Adds waypoints from the last one, which is near `from`, up to `last`, which is near `to`. A search turns each
    /// quaternion by slerp, and a user may interpolate it linearly. The two agree on short motions.
    fn extend(&mut self, [from, to]: [&Joints; 2], last: Configuration, halvings: u32) -> Result<(), Limit> {
        let (space, ends) = (&self.verifier.world.space, [&self.waypoints[self.waypoints.len() - 1], &last]);
        let room = self.room / f64::from(1 << halvings);
        let passes = |interpolation| self.verifier.passes(&space.played(ends, interpolation), room);
        if passes(Interpolation::Linear)? && (space.quaternions.is_empty() || passes(Interpolation::Slerp)?) {
            self.waypoints.push(last);
            return Ok(());
        } else if halvings == MAX_HALVINGS {
            return Err(Limit::Precision(MARGIN_BITS));
        }
        let middle = space.between(from, to, 0.5);
        self.extend([from, &middle], self.rounded(&middle), halvings + 1)?;
        self.extend([&middle, to], last, halvings + 1)
    }
}
