//! A stretch of a line along which the body may drive with one heading.

use super::course::Course;
use super::route::Pose;
use crate::contact::plane::Vec2;

/// A place on a lane is its distance ahead of the origin.
pub(super) struct Lane {
    pub origin: Pose,
    ahead: Vec2,
    span: [f64; 2],
}

/// A pose to lay a lane through, and how far it is expected to reach each way.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub pose: Pose,
    pub reach: f64,
}

impl Lane {
    /// It reaches about as far as is allowed, up to `longest` each way. It may lie inside an obstacle, but then
    /// no allowed turn leads to it.
    pub fn new(course: &Course, Seed { pose: origin, reach }: Seed, longest: f64) -> Option<Self> {
        if !course.allows(&origin, &origin) {
            return None;
        }
        let (ahead, shortest) = (origin.ahead(), course.shortest_drive(origin.position));
        let extent = |sign: f64| {
            let at = |place: f64| origin.at(origin.position + ahead * (sign * place));
            let (mut reached, mut step, mut has_failed) = (0.0, reach.max(shortest), false);
            while reached < longest && step >= (reached / 16.0).min(course.unit / 16.0).max(shortest) {
                if course.allows(&at(reached), &at(reached + step)) {
                    reached += step;
                } else {
                    has_failed = true;
                }
                step *= if has_failed { 0.5 } else { 2.0 };
            }
            sign * (reached + course.blur(at(reached).position))
        };
        Some(Self { origin, ahead, span: [-1.0, 1.0].map(extent) })
    }

    pub fn span(&self) -> [f64; 2] {
        self.span
    }

    pub fn position(&self, place: f64) -> Vec2 {
        self.origin.position + self.ahead * place
    }

    fn holds(&self, place: f64) -> bool {
        self.span[0] <= place && place <= self.span[1]
    }

    /// The place of a position that is within `blur` of the lane.
    pub fn place_of(&self, position: Vec2, blur: f64) -> Option<f64> {
        let offset = position - self.origin.position;
        Some(offset.dot(&self.ahead))
            .filter(|&place| self.holds(place) && offset.perp(&self.ahead).abs() <= blur)
    }

    /// Whether it has a pose's heading, and passes within `blur` of its position.
    pub fn passes(&self, pose: &Pose, blur: f64) -> bool {
        (self.origin.heading - pose.heading).abs() < 1e-12 && self.place_of(pose.position, blur).is_some()
    }

    /// The place on each of two lanes where they cross. Rounding would misplace it if they were nearly parallel.
    #[inline]
    pub fn crossing(&self, other: &Self) -> Option<[f64; 2]> {
        let (offset, sine) = (other.origin.position - self.origin.position, self.ahead.perp(&other.ahead));
        let own = offset.perp(&other.ahead) / sine;
        if sine.abs() < 1e-9 || !self.holds(own) {
            return None;
        }
        let theirs = (self.ahead * own - offset).dot(&other.ahead);
        other.holds(theirs).then_some([own, theirs])
    }
}
