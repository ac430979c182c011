//! Poses and velocities in floats. Whatever decides by them must allow for their rounding.

use nalgebra::{Isometry3, Quaternion, UnitQuaternion, Vector3};

use super::joint::Translation;
use super::linkage::Linkage;
use super::pose::{JointValues, Pose, Scalar};
use super::tree::JointTree;
use crate::number::{Enclosure, Interval};
use crate::scene::Scene;

/// The same on every platform, unlike `f64::sin_cos`, within 1e-15, and exact at right angles.
fn cos_sin(degrees: f64) -> [f64; 2] {
    let (cos, sin) = Interval::point(if degrees.abs() < 1e6 { degrees } else { degrees % 360.0 }).cos_sin();
    [cos.center(), sin.center()]
}

impl Scalar for f64 {
    #[inline]
    fn zero() -> Self {
        0.0
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn product(&self, other: &Self) -> Self {
        self * other
    }

    #[inline]
    fn negated(&self) -> Self {
        -self
    }
}

/// A configuration, with angles in degrees.
impl JointValues for &[f64] {
    type Scalar = f64;

    #[inline]
    fn fixed(&self, by: &Translation, coordinate: usize) -> f64 {
        by.rounded()[coordinate]
    }

    #[inline]
    fn length(&self, axis: usize) -> f64 {
        self[axis]
    }

    #[inline]
    fn cos_sin(&self, axis: usize) -> [f64; 2] {
        cos_sin(self[axis])
    }
}

/// A dual number: a value and its derivative in time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dual {
    pub value: f64,
    pub rate: f64,
}

impl Dual {
    pub fn constant(value: f64) -> Self {
        Self { value, rate: 0.0 }
    }
}

impl Scalar for Dual {
    fn zero() -> Self {
        Self::constant(0.0)
    }

    fn plus(&self, other: &Self) -> Self {
        Self { value: self.value + other.value, rate: self.rate + other.rate }
    }

    fn product(&self, other: &Self) -> Self {
        Self { value: self.value * other.value, rate: self.value * other.rate + self.rate * other.value }
    }

    fn negated(&self) -> Self {
        Self { value: -self.value, rate: -self.rate }
    }
}

/// The joints at one time of a straight motion that lasts from 0 to 1.
pub(crate) struct Interpolated<'a> {
    pub from: &'a [f64],
    pub to: &'a [f64],
    pub time: f64,
}

impl JointValues for Interpolated<'_> {
    type Scalar = f64;

    #[inline]
    fn fixed(&self, by: &Translation, coordinate: usize) -> f64 {
        by.rounded()[coordinate]
    }

    #[inline]
    fn length(&self, axis: usize) -> f64 {
        self.from[axis] + self.time * (self.to[axis] - self.from[axis])
    }

    #[inline]
    fn cos_sin(&self, axis: usize) -> [f64; 2] {
        cos_sin(self.length(axis))
    }
}

/// The same joints, with their velocities.
pub(crate) struct MovingJoints<'a>(pub Interpolated<'a>);

impl JointValues for MovingJoints<'_> {
    type Scalar = Dual;

    fn fixed(&self, by: &Translation, coordinate: usize) -> Dual {
        Dual::constant(self.0.fixed(by, coordinate))
    }

    fn length(&self, axis: usize) -> Dual {
        Dual { value: self.0.length(axis), rate: self.0.to[axis] - self.0.from[axis] }
    }

    fn cos_sin(&self, axis: usize) -> [Dual; 2] {
        let degrees = self.length(axis);
        let ([cos, sin], spin) = (cos_sin(degrees.value), degrees.rate.to_radians());
        [Dual { value: cos, rate: -spin * sin }, Dual { value: sin, rate: spin * cos }]
    }
}

impl From<Pose<f64>> for Isometry3<f64> {
    fn from(pose: Pose<f64>) -> Self {
        // Both pairs are multiples of the half angle's cosine and sine. The longer is the more accurate.
        let (w, z) = match pose.rotation.unwrap_or([1.0, 0.0]) {
            [cos, sin] if cos >= 0.0 => (1.0 + cos, sin),
            [cos, sin] => (sin, 1.0 - cos),
        };
        let rotation = UnitQuaternion::new_normalize(Quaternion::new(w, 0.0, 0.0, z));
        Self::from_parts(Vector3::from(pose.translation).into(), rotation)
    }
}

impl Scene {
    /// Where each rigid body of the robot is in a configuration, whose angles are degrees.
    ///
    /// A team lists its members' bodies in turn. An arm has one body for each link, with its
    /// origin at the joint and the link along +x. Planar bodies lie in z = 0. A `Custom` robot is
    /// one point, placed by its first three variables.
    ///
    /// A URDF has one for each link, in the order of [`Mechanism::link_names`](crate::Mechanism::link_names),
    /// and its angles are radians.
    ///
    /// # Panics
    /// If the configuration has too few coordinates.
    pub fn poses(&self, configuration: &[f64]) -> Vec<Isometry3<f64>> {
        if self.has_urdf() {
            return Linkage::new(self).link_poses(configuration);
        }
        if self.turns_in_space() {
            return self.free_bodies().iter().map(|body| body.isometry(configuration)).collect();
        }
        JointTree::new(self).poses(&configuration).map(Isometry3::from).collect()
    }
}
