//! The gauge for robots in the plane.

use super::gauge::{Gauge, Scale, decimal_near};
use crate::contact::plane::FloatScene;
use crate::contact::{FreeSpace, NearPlace, frame_of_chain};
use crate::cspace::solid::Frame;
use crate::cspace::{Axis, Configuration, Offsets};
use crate::kinematics::JointTree;
use crate::number::Rational;
use crate::path::motion::Path;
use crate::path::round::{places_for, within_limits};
use crate::scene::Scene;
use crate::verify::{Floats, keeps_distance};

/// Its points are offsets, without the whole turns of one configuration.
pub(crate) struct PlaneGauge {
    free: FreeSpace,
    /// With every pair of bodies that any clearance would concern.
    floats: FloatScene,
    origin: Configuration,
    scales: Vec<Scale>,
}

impl PlaneGauge {
    /// For configurations about `start`. `None` unless the scene is planar, and of a size that floats handle.
    pub fn new(scene: &Scene, start: &[Rational]) -> Option<Self> {
        let free = FreeSpace::new(scene);
        let (space, mut floats) = (free.space(), free.new_floats()?);
        floats.pairs = JointTree::new(scene).pairs_to_separate(&Rational::from_finite(floats.robot_size));
        let zero = space.configuration(&Offsets(vec![Rational::zero(); start.len()]));
        let origin = space.turns_in(&space.offsets(&Configuration(start.to_vec()))).added_to(&zero);
        let scale = |axis: &Axis| match axis.limits() {
            Some(limits) => Scale { weight: axis.weight, range: limits.inner() },
            None => Scale::unlimited(axis.weight),
        };
        let scales = space.axes().iter().map(scale).collect();
        Some(Self { free, floats, origin, scales })
    }

    pub fn free(&self) -> &FreeSpace {
        &self.free
    }

    /// The configuration whose point is zero.
    pub fn origin(&self) -> &Configuration {
        &self.origin
    }

    /// The greatest distance of the first body from its own origin.
    pub fn outer_radius(&self) -> f64 {
        self.floats.bodies[0].envelope.radius
    }
}

impl Gauge for PlaneGauge {
    fn scales(&self) -> &[Scale] {
        &self.scales
    }

    fn size(&self) -> f64 {
        self.floats.robot_size + self.floats.magnitude / 1024.0
    }

    fn point(&self, configuration: &[Rational]) -> Floats {
        configuration
            .iter()
            .zip(self.origin.iter())
            .map(|(value, origin)| (value - origin).to_f64())
            .collect()
    }

    fn configuration(&self, point: &[f64], error: f64) -> Configuration {
        let unit = |axis: usize| error / (self.scales[axis].weight * point.len() as f64);
        let rounded = (0..point.len()).map(|axis| decimal_near(&self.origin[axis], point[axis], unit(axis)));
        let places = (0..point.len()).map(|axis| places_for(unit(axis)));
        within_limits(self.free.space(), rounded.collect(), places)
    }

    fn frames(&self, point: &[f64]) -> Vec<Frame> {
        self.floats.bodies.iter().map(|body| frame_of_chain(&body.chain, point)).collect()
    }

    fn places_within(&self, point: &[f64], within: f64) -> Vec<NearPlace> {
        self.floats.near_places(&self.frames(point), within)
    }

    fn keeps(&self, from: &[f64], to: &[f64], room: f64) -> bool {
        keeps_distance(&self.floats, room, from, to, &mut 0)
    }

    fn path(&self, waypoints: Vec<Configuration>) -> Path {
        Path::new(self.free.space(), waypoints)
    }
}
