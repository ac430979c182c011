//! The gauge for robots from a URDF.

use std::cell::RefCell;

use super::gauge::{Gauge, Scale};
use crate::budget::Budget;
use crate::contact::NearPlace;
use crate::contact::linkage::LinkageWorld;
use crate::contact::solid::TreePair;
use crate::cspace::Configuration;
use crate::cspace::linkage::{JointMotion, JointSpace};
use crate::cspace::solid::{Frame, Interpolation};
use crate::kinematics::{Movement, Travel};
use crate::number::Rational;
use crate::path::linkage::{measured_path, rounded_joints};
use crate::path::motion::Path;
use crate::path::round::places_for;
use crate::verify::Floats;
use crate::verify::linkage::LinkageVerifier;

/// Its points are joint values, with quaternions of unit length.
pub(crate) struct LinkageGauge {
    /// Its clearance is the room last asked about, which so takes nothing from the precision of a search for planes.
    world: RefCell<LinkageWorld>,
    space: JointSpace,
    scales: Vec<Scale>,
    size: f64,
}

impl LinkageGauge {
    /// `None` unless the scene is of a size that floats handle.
    pub fn new(world: LinkageWorld) -> Option<Self> {
        let (space, size) = (world.space.clone(), if world.reach > 0.0 { world.reach / 4.0 } else { 1.0 });
        let scale = |(coordinate, travel): (usize, &Travel)| {
            let mut joints = world.linkage.joints.iter();
            let slides =
                joints.any(|joint| joint.coordinate == coordinate && joint.movement == Movement::Slide);
            let unlimited = Scale::unlimited(if slides { 1.0 } else { size });
            match travel {
                Travel::Limited(_) => Scale { range: space.ranges[coordinate], ..unlimited },
                _ => unlimited,
            }
        };
        let scales = space.travels.iter().enumerate().map(scale).collect();
        let is_moderate = world.margin(&space.widest_motion()).is_finite();
        is_moderate.then(|| Self { world: world.into(), space, scales, size })
    }

    fn still(&self, point: &[f64]) -> JointMotion {
        let point = self.normalized(point);
        self.space.motion(&point, &point)
    }

    fn normalized(&self, point: &[f64]) -> Floats {
        let mut point = Floats::from_slice(point);
        self.normalize(&mut point);
        point
    }
}

impl Gauge for LinkageGauge {
    fn scales(&self) -> &[Scale] {
        &self.scales
    }

    fn size(&self) -> f64 {
        self.size
    }

    fn point(&self, configuration: &[Rational]) -> Floats {
        self.space.floats(&Configuration(configuration.to_vec()))
    }

    fn configuration(&self, point: &[f64], error: f64) -> Configuration {
        let lever = (4.0 * self.size).max(1.0) * point.len() as f64;
        rounded_joints(&self.space, point, places_for(error / lever))
    }

    fn normalize(&self, point: &mut [f64]) {
        for &first in &self.space.quaternions {
            let unit = nalgebra::Vector4::from_column_slice(&point[first..][..4]).normalize();
            point[first..][..4].copy_from_slice(unit.as_slice());
        }
    }

    fn frames(&self, point: &[f64]) -> Vec<Frame> {
        let frames = self.world.borrow().frames(&self.still(point), 0.0);
        frames.iter().map(|frame| Frame::of_lane(frame, 0)).collect()
    }

    fn places_within(&self, point: &[f64], within: f64) -> Vec<NearPlace> {
        let (world, frames, mut found) = (self.world.borrow(), self.frames(point), Vec::new());
        for pair in &world.pairs {
            let [body, other] = pair.groups.map(|group| world.groups[group].body);
            let [moving, fixed] = world.sets(pair).map(|wrapped| &wrapped.set.tree);
            let trees = TreePair { moving, frame: &frames[body].seen_from(&frames[other]), fixed };
            NearPlace::add_between(trees, &frames[other], (body, Some(other)), within, &mut found);
        }
        found
    }

    fn keeps(&self, from: &[f64], to: &[f64], room: f64) -> bool {
        self.world.borrow_mut().clearance = room;
        let (world, budget) = (self.world.borrow(), Budget::default());
        let (verifier, slerp) = (LinkageVerifier::new(&world, &budget), self.space.motion(from, to));
        // That motion goes the short way, so it must be the straight one. Its quaternions must pass as linear ones too.
        let is_straight = (0..from.len()).all(|k| slerp.step[k] == to[k] - from[k]);
        let linear = || self.space.played([from, to].map(exactly).each_ref(), Interpolation::Linear);
        is_straight
            && verifier.is_clear(from, to, 0.0) == Ok(true)
            && (self.space.quaternions.is_empty() || verifier.passes(&linear(), 0.0) == Ok(true))
    }

    fn path(&self, waypoints: Vec<Configuration>) -> Path {
        measured_path(&self.space, waypoints)
    }
}

fn exactly(point: &[f64]) -> Configuration {
    point.iter().map(|&value| Rational::from_finite(value)).collect()
}
