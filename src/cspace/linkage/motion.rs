//! A motion between two sets of joint values. Time runs from 0 to 1.

use smallvec::SmallVec;

use crate::kinematics::{BodyJoint, Movement};
use crate::number::{Lanes, cos_sin};

/// One value for each coordinate.
pub(crate) type Joints = SmallVec<[f64; 8]>;

#[derive(Clone, Debug)]
pub(crate) struct JointMotion {
    pub from: Joints,
    pub step: Joints,
    /// Each quaternion that turns steadily: its first coordinate, and the angle between its ends, which have unit
    /// length. All other coordinates change linearly.
    arcs: SmallVec<[(usize, f64); 1]>,
}

impl JointMotion {
    pub(super) fn linear(from: Joints, step: Joints) -> Self {
        Self { from, step, arcs: SmallVec::new() }
    }

    /// The same ends, with the quaternions that start at these coordinates turning steadily.
    pub(super) fn with_slerp(mut self, quaternions: &[usize]) -> Self {
        for &first in quaternions {
            let (from, step) = self.quaternion(first);
            let angle = 2.0 * libm::atan2(step.norm(), (2.0 * from + step).norm());
            // Below this the two ways of turning differ by less than rounding.
            if angle > f64::EPSILON.sqrt() {
                self.arcs.push((first, angle));
            }
        }
        self
    }

    fn quaternion(&self, first: usize) -> (nalgebra::Vector4<f64>, nalgebra::Vector4<f64>) {
        [&self.from, &self.step].map(|all| nalgebra::Vector4::from_column_slice(&all[first..][..4])).into()
    }

    fn arc(&self, coordinate: usize) -> Option<f64> {
        self.arcs.iter().find(|(first, _)| (*first..first + 4).contains(&coordinate)).map(|arc| arc.1)
    }

    /// A coordinate's value and rate at some times.
    #[inline(always)]
    pub fn coordinate(&self, coordinate: usize, times: Lanes) -> [Lanes; 2] {
        let (from, step) = (self.from[coordinate], self.step[coordinate]);
        match self.arc(coordinate) {
            None => [times * step + from, Lanes::splat(step)],
            Some(angle) => on_arc([from, from + step], angle, times),
        }
    }

    pub fn at(&self, time: f64) -> Joints {
        let mut joints = self.from.clone();
        for (coordinate, value) in joints.iter_mut().enumerate() {
            *value = self.coordinate(coordinate, Lanes::splat(time))[0].as_array()[0];
        }
        joints
    }

    /// How fast a joint moves. For a quaternion it is the *spin* of [`BodyMotion`](crate::cspace::solid::BodyMotion).
    #[inline]
    pub fn rate(&self, joint: &BodyJoint) -> f64 {
        match (joint.movement, joint.coordinate) {
            (Movement::Quaternion, first) => self.arc(first).map_or_else(
                || 2.0 * self.quaternion(first).1.norm() / self.shortest_quaternion(first),
                |angle| 2.0 * angle,
            ),
            (_, coordinate) => (joint.multiplier * self.step[coordinate]).abs(),
        }
    }

    /// Bounds each term of a joint's value, and so its rounding too. For a quaternion it is an angle that rounds as
    /// badly.
    #[inline]
    pub fn magnitude(&self, joint: &BodyJoint) -> f64 {
        if joint.movement == Movement::Quaternion {
            return (4.0 / self.shortest_quaternion(joint.coordinate)).powi(2);
        }
        let (from, step) = (self.from[joint.coordinate], self.step[joint.coordinate]);
        joint.multiplier.abs() * from.abs().max((from + step).abs()) + joint.offset.abs()
    }

    /// At most a quaternion's length on its chord. The longer end has a length of about 1.
    fn shortest_quaternion(&self, first: usize) -> f64 {
        let (from, step) = self.quaternion(first);
        let nearest = -from.dot(&step) / step.norm_squared().max(f64::MIN_POSITIVE);
        ((from + step * nearest.clamp(0.0, 1.0)).norm() - 64.0 * f64::EPSILON).max(0.0)
    }
}

#[cold]
fn on_arc([from, to]: [f64; 2], angle: f64, times: Lanes) -> [Lanes; 2] {
    let [[cos_left, sin_left], [cos_done, sin_done]] =
        [Lanes::ONE - times, times].map(|part| cos_sin(part * angle));
    let scale = libm::sin(angle).recip();
    [(sin_left * from + sin_done * to) * scale, (cos_done * to - cos_left * from) * (angle * scale)]
}
