//! A sequence of turns and drives, and what it costs.

use crate::contact::plane::Vec2;

/// Costs are lengths, in units of about the body's reach. They only guide.
const STOP_COST: f64 = 1.0;
const HALF_TURN_COST: f64 = 1.5;

/// Reversing at all costs more than stopping and turning round at both ends, and each unit costs this many.
const REVERSING_COST: f64 = 2.0 * (STOP_COST + HALF_TURN_COST) + 1.0;
const REVERSE_FACTOR: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pose {
    pub position: Vec2,
    /// In degrees, unwrapped.
    pub heading: f64,
}

impl Pose {
    pub fn of_point(point: &[f64]) -> Self {
        Self { position: Vec2::new(point[0], point[1]), heading: point[2] }
    }

    pub fn point(&self) -> [f64; 3] {
        [self.position.x, self.position.y, self.heading]
    }

    pub fn ahead(&self) -> Vec2 {
        let (sin, cos) = libm::sincos((self.heading % 360.0).to_radians());
        Vec2::new(cos, sin)
    }

    pub fn at(&self, position: Vec2) -> Self {
        Self { position, ..*self }
    }

    pub fn facing(&self, heading: f64) -> Self {
        Self { heading, ..*self }
    }

    pub fn toward(&self, other: &Self, share: f64) -> Self {
        Self {
            position: self.position + (other.position - self.position) * share,
            heading: self.heading + (other.heading - self.heading) * share,
        }
    }
}

/// The direction of a vector, in degrees.
pub(super) fn bearing(vector: Vec2) -> f64 {
    libm::atan2(vector.y, vector.x).to_degrees()
}

/// The angle that is nearest to `near`, among those that differ from `angle` by whole periods.
pub(super) fn nearest(angle: f64, period: f64, near: f64) -> f64 {
    angle + period * ((near - angle) / period).round()
}

pub(super) fn turn_cost(degrees: f64, unit: f64) -> f64 {
    if degrees == 0.0 { 0.0 } else { unit * (STOP_COST + HALF_TURN_COST * degrees.abs() / 180.0) }
}

/// A negative distance is in reverse.
pub(super) fn drive_cost(distance: f64, unit: f64) -> f64 {
    if distance < 0.0 { unit * REVERSING_COST - REVERSE_FACTOR * distance } else { distance }
}

/// The start, and then the end of each *leg*: a turn to the new heading, then a drive to the new position.
/// Only the last leg may stay where it is.
#[derive(Clone)]
pub(super) struct Route(Vec<Pose>);

impl Route {
    pub fn new(start: Pose) -> Self {
        Self(vec![start])
    }

    pub fn poses(&self) -> &[Pose] {
        &self.0
    }

    pub fn end(&self) -> Pose {
        self.0[self.0.len() - 1]
    }

    /// Adds a leg. Two turns or two drives in a row become one, which passes only through poses that they did.
    pub fn push(&mut self, to: Pose) {
        if let [.., before, last] = self.0[..]
            && (last.position == before.position || last.heading == to.heading)
        {
            self.0.pop();
        }
        self.0.push(to);
    }

    /// Adds the legs of a route that starts where this ends, but for whole turns.
    pub fn append(&mut self, poses: &[Pose]) {
        let turns = nearest(0.0, 360.0, self.end().heading - poses[0].heading);
        poses[1..].iter().for_each(|pose| self.push(pose.facing(pose.heading + turns)));
    }
}

/// How far the leg between two poses drives; negative in reverse.
pub(super) fn driven(leg: &[Pose]) -> f64 {
    (leg[1].position - leg[0].position).dot(&leg[1].ahead())
}

pub(super) fn cost(poses: &[Pose], unit: f64) -> f64 {
    let of_leg =
        |leg: &[Pose]| turn_cost(leg[1].heading - leg[0].heading, unit) + drive_cost(driven(leg), unit);
    poses.windows(2).map(of_leg).sum()
}
