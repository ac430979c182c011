//! The gauge for bodies that move freely in space.

use nalgebra::{Quaternion, UnitQuaternion};

use super::gauge::{Gauge, Scale};
use crate::budget::Budget;
use crate::contact::NearPlace;
use crate::contact::solid::{SolidWorld, TreePair};
use crate::cspace::Configuration;
use crate::cspace::solid::{BodySpace, Frame, Pose, Poses, Vec3};
use crate::number::Rational;
use crate::path::motion::Path;
use crate::path::solid::{LONGEST_TURN, measured_path, rounded_poses};
use crate::verify::Floats;
use crate::verify::solid::SolidVerifier;

/// Its points are configurations, with each body's pivot in place of its origin and quaternions of unit length.
pub(crate) struct SolidGauge {
    world: SolidWorld,
    scales: Vec<Scale>,
}

impl SolidGauge {
    /// `None` unless the scene is of a size that floats handle.
    pub fn new(world: SolidWorld) -> Option<Self> {
        let scales = |body: &BodySpace| {
            let turning = std::iter::repeat_n(2.0 * body.spread.norm(), if body.turns { 4 } else { 0 });
            [1.0; 3].into_iter().chain(turning).map(Scale::unlimited)
        };
        let scales = world.space.bodies.iter().flat_map(scales).collect();
        world.margin(0.0).is_finite().then_some(Self { world, scales })
    }

    fn poses(&self, point: &[f64]) -> Poses {
        let pose = |body: &BodySpace| {
            let own = &point[body.first..];
            let rotation = match body.turns {
                true => UnitQuaternion::new_normalize(Quaternion::new(own[6], own[3], own[4], own[5])),
                false => UnitQuaternion::identity(),
            };
            Pose { position: Vec3::from_column_slice(&own[..3]), rotation }
        };
        self.world.space.bodies.iter().map(pose).collect()
    }
}

/// About how far a body strays from a steady turn by an angle about its pivot, when a user plays the motion: its
/// origin then goes straight, and linear quaternions lead or lag by under `angle³ / 200`.
fn stray(body: &BodySpace, angle: f64) -> f64 {
    let lever = Vec3::from_fn(|k, _| body.pivot[k].to_f64()).norm();
    angle * angle * (lever / 8.0 + angle * (lever + body.reach) / 200.0)
}

impl Gauge for SolidGauge {
    fn scales(&self) -> &[Scale] {
        &self.scales
    }

    fn size(&self) -> f64 {
        self.world.space.size()
    }

    fn point(&self, configuration: &[Rational]) -> Floats {
        let (space, mut point) = (&self.world.space, Floats::new());
        for (body, pose) in space.bodies.iter().zip(space.poses(&Configuration(configuration.to_vec()))) {
            point.extend_from_slice(pose.position.as_slice());
            if body.turns {
                point.extend_from_slice(pose.rotation.coords.as_slice());
            }
        }
        point
    }

    fn configuration(&self, point: &[f64], error: f64) -> Configuration {
        rounded_poses(&self.world.space, &self.poses(point), error / 2.0)
    }

    fn normalize(&self, point: &mut [f64]) {
        for (body, pose) in self.world.space.bodies.iter().zip(self.poses(point)) {
            if body.turns {
                point[body.first + 3..][..4].copy_from_slice(pose.rotation.coords.as_slice());
            }
        }
    }

    fn frames(&self, point: &[f64]) -> Vec<Frame> {
        self.poses(point).iter().map(Pose::frame).collect()
    }

    fn places_within(&self, point: &[f64], within: f64) -> Vec<NearPlace> {
        let (poses, mut found) = (self.poses(point), Vec::new());
        for parties in self.world.parties() {
            let [moving, fixed] = self.world.sets(parties).map(|set| &set.tree);
            let outer = parties.other.map_or_else(Frame::identity, |other| poses[other].frame());
            let trees = TreePair { moving, frame: &parties.frame(&poses), fixed };
            NearPlace::add_between(trees, &outer, (parties.body, parties.other), within, &mut found);
        }
        found
    }

    fn keeps(&self, from: &[f64], to: &[f64], room: f64) -> bool {
        // As a clearance, the room takes nothing from the precision of the search for separating planes.
        let ([from, to], mut world) = ([from, to].map(|point| self.poses(point)), self.world.clone());
        world.clearance = room;
        for (body, (from, to)) in world.space.bodies.iter().zip(from.iter().zip(&to)) {
            let angle = from.twist_to(to).turn.norm();
            if angle >= LONGEST_TURN || from.rotation.coords.dot(&to.rotation.coords) <= 0.0 {
                return false;
            }
            world.clearance += stray(body, angle);
        }
        SolidVerifier::new(&world, &Budget::default()).is_clear(&from, &to, 0.0) == Ok(true)
    }

    fn path(&self, waypoints: Vec<Configuration>) -> Path {
        measured_path(&self.world.space, waypoints)
    }
}
