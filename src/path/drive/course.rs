//! Which turns and drives are allowed: those that keep the room that is asked where they are.
//!
//! The room asked is lower in a *zone* round each place where the guide has too little, and rises from there
//! gently enough to be driven.

use std::cell::Cell;

use super::route::Pose;
use crate::budget::{Budget, Limit};
use crate::contact::plane::Vec2;
use crate::path::room::{Gauge, PlaneGauge};
use crate::verify::{Verifier, Waypoint};

/// How fast the room asked rises with the distance from a zone.
const SLOPE: f64 = 0.25;

/// Floats cannot show a gap that is less than this share of the body's size, so the exact verifier is asked.
const RESOLUTION: f64 = 1e-8;

/// The work of that verifier, as a number of tests in floats.
const EXACT_WORK: u64 = 64;

struct Zone {
    center: Vec2,
    /// The room asked within a unit of the centre.
    level: f64,
}

pub(super) struct Course<'a> {
    pub gauge: &'a PlaneGauge,
    pub budget: &'a Budget,
    /// About the body's reach. Positive.
    pub unit: f64,
    /// The scene's clearance, and the room asked outside the zones.
    floor: f64,
    wanted: f64,
    zones: Vec<Zone>,
    tests: Cell<u64>,
}

impl<'a> Course<'a> {
    pub fn new(gauge: &'a PlaneGauge, unit: f64, [floor, wanted]: [f64; 2], budget: &'a Budget) -> Self {
        Self { gauge, budget, unit, floor, wanted, zones: Vec::new(), tests: Cell::new(0) }
    }

    /// The number of motions tested so far.
    pub fn work(&self) -> u64 {
        self.tests.get()
    }

    /// The least room that is asked anywhere, beyond the scene's clearance.
    pub fn least_spare_room(&self) -> f64 {
        self.zones.iter().map(|zone| zone.level).fold(self.wanted, f64::min) - self.floor
    }

    /// Asks near a pose for no more than a share of the room that it has beyond the scene's clearance.
    pub fn ask_at_most(&mut self, pose: &Pose, share: f64) {
        let room = self.gauge.room(&pose.point(), self.floor + (self.wanted - self.floor) / share);
        let spare = share * (room - self.floor).max(0.0);
        if spare < 0.98 * (self.level_at(pose.position) - self.floor) {
            self.zones.push(Zone { center: pose.position, level: self.floor + spare });
        }
    }

    /// Whether a pose has all the room that is wanted, and some to spare.
    pub fn is_roomy(&self, room: f64) -> bool {
        room > 1.03 * self.wanted
    }

    fn level_at(&self, position: Vec2) -> f64 {
        let level = |zone: &Zone| zone.level + SLOPE * ((position - zone.center).norm() - self.unit).max(0.0);
        self.zones.iter().map(level).fold(self.wanted, f64::min)
    }

    fn keeps(&self, from: &Pose, to: &Pose, room: f64) -> bool {
        self.tests.set(self.tests.get() + 1);
        self.gauge.keeps(&from.point(), &to.point(), room)
    }

    /// Whether the straight motion from a free pose is allowed.
    pub fn allows(&self, from: &Pose, to: &Pose) -> bool {
        let (middle, length) = (from.toward(to, 0.5), (to.position - from.position).norm());
        let level = self.level_at(middle.position);
        if length <= self.unit / 4.0 {
            let is_hairline = level - self.floor < RESOLUTION * self.gauge.size();
            return self.keeps(from, to, level)
                || (is_hairline && self.is_free_exactly(from, to) == Ok(true));
        }
        let change = SLOPE * length / 2.0;
        let (least, most) = (self.floor + self.least_spare_room(), (level + change).min(self.wanted));
        let least = least.max(level - change);
        let may_be_hairline = least - self.floor < RESOLUTION * self.gauge.size();
        self.keeps(from, to, most)
            || ((may_be_hairline || (least < most && self.keeps(from, to, least)))
                && self.allows(from, &middle)
                && self.allows(&middle, to))
    }

    fn is_free_exactly(&self, from: &Pose, to: &Pose) -> Result<bool, Limit> {
        self.tests.set(self.tests.get() + EXACT_WORK);
        let [Some(from), Some(to)] = [from, to].map(|pose| Waypoint::of_floats(pose.point().into_iter()))
        else {
            return Ok(false);
        };
        Verifier::new(self.gauge.free(), self.budget).passes(&from, &to, f64::MANTISSA_DIGITS)
    }

    /// Positions that are nearer together than this may differ by rounding alone.
    pub fn blur(&self, position: Vec2) -> f64 {
        256.0 * f64::EPSILON * (position.amax() + self.unit)
    }

    /// A shorter drive has no direction that floats can be trusted with.
    pub fn shortest_drive(&self, position: Vec2) -> f64 {
        1e5 * self.blur(position)
    }
}
