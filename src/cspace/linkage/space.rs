//! Which joint values are allowed, which are the same, and how far apart they are.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use super::motion::{JointMotion, Joints};
use crate::cspace::coordinates::Configuration;
use crate::cspace::solid::{Interpolation, Pose, Vec3};
use crate::kinematics::Travel;
use crate::number::{Rational, Sign};

/// Two sets of joint values are joined the short way: round an endless joint, and by slerp for a quaternion.
#[derive(Clone, Debug)]
pub(crate) struct JointSpace {
    pub travels: Vec<Travel>,
    /// For each coordinate, all its values; for a position, a range round the scene.
    pub ranges: Vec<[f64; 2]>,
    endless: Vec<usize>,
    /// The first coordinate of each.
    pub quaternions: Vec<usize>,
}

impl JointSpace {
    /// `positions` are the corners of the box in which a member with no URDF moves.
    pub fn new(travels: &[Travel], positions: [Vec3; 2]) -> Self {
        let range = |travel: &Travel| match travel {
            Travel::Limited(limits) => limits.each_ref().map(Rational::to_f64),
            Travel::Endless => [-PI, PI],
            Travel::Position(axis) => positions.map(|corner| corner[*axis]),
            Travel::Quaternion(_) => [-1.0, 1.0],
        };
        let those = |kind: Travel| (0..travels.len()).filter(|&k| travels[k] == kind).collect();
        Self {
            travels: travels.to_vec(),
            ranges: travels.iter().map(range).collect(),
            endless: those(Travel::Endless),
            quaternions: those(Travel::Quaternion(0)),
        }
    }

    /// With quaternions of unit length. None may be zero.
    pub fn floats(&self, at: &Configuration) -> Joints {
        let [floats] = self.scaled([at]);
        floats
    }

    /// Floats in which the longest of each body's quaternions has unit length.
    fn scaled<const N: usize>(&self, all: [&Configuration; N]) -> [Joints; N] {
        let mut floats = all.map(|at| at.iter().map(Rational::to_f64).collect::<Joints>());
        for &first in &self.quaternions {
            let parts = all.iter().flat_map(|at| &at[first..][..4]);
            let largest = parts.map(Rational::abs).fold(Rational::zero(), Ord::max);
            let quaternions =
                all.map(|at| nalgebra::Vector4::from_fn(|k, _| (&at[first + k] / &largest).to_f64()));
            let longest = quaternions.iter().map(|quaternion| quaternion.norm()).fold(0.0, f64::max);
            for (floats, quaternion) in floats.iter_mut().zip(quaternions) {
                floats[first..][..4].copy_from_slice((quaternion / longest).as_slice());
            }
        }
        floats
    }

    /// The motion between two waypoints, as the user plays it.
    pub fn played(&self, ends: [&Configuration; 2], interpolation: Interpolation) -> JointMotion {
        let steps = |from: &Joints, to: &Joints| to.iter().zip(from).map(|(to, from)| to - from).collect();
        if interpolation == Interpolation::Linear {
            let [from, to] = self.scaled(ends);
            return JointMotion::linear(from.clone(), steps(&from, &to));
        }
        let [from, mut to] = ends.map(|end| self.floats(end));
        for &first in &self.quaternions {
            let dot = (first..first + 4).fold(Rational::zero(), |sum, k| sum + &ends[0][k] * &ends[1][k]);
            if dot.sign() == Sign::Negative {
                to[first..][..4].iter_mut().for_each(|part| *part = -*part);
            }
        }
        JointMotion::linear(from.clone(), steps(&from, &to)).with_slerp(&self.quaternions)
    }

    /// The change that leads from one set of values to another, the short way.
    #[inline]
    pub fn step(&self, from: &[f64], to: &[f64]) -> Joints {
        let mut step = Joints::from_slice(to);
        step.iter_mut().zip(from).for_each(|(step, from)| *step -= from);
        for &k in &self.endless {
            step[k] -= TAU * (step[k] / TAU).round();
        }
        for &first in &self.quaternions {
            if (first..first + 4).map(|k| from[k] * to[k]).sum::<f64>() < 0.0 {
                (first..first + 4).for_each(|k| step[k] = -to[k] - from[k]);
            }
        }
        step
    }

    #[inline]
    pub fn motion(&self, from: &[f64], to: &[f64]) -> JointMotion {
        JointMotion::linear(Joints::from_slice(from), self.step(from, to)).with_slerp(&self.quaternions)
    }

    /// A motion that takes each joint over all of its range, and turns no quaternion.
    pub fn widest_motion(&self) -> JointMotion {
        let [from, to] = [0, 1].map(|end| self.ranges.iter().map(|range| range[end]).collect::<Joints>());
        let is_quaternion = |k: usize| matches!(self.travels[k], Travel::Quaternion(_));
        let step = (0..from.len()).map(|k| if is_quaternion(k) { 0.0 } else { to[k] - from[k] }).collect();
        JointMotion::linear(self.allowed(from), step)
    }

    pub fn between(&self, from: &[f64], to: &[f64], share: f64) -> Joints {
        self.motion(from, to).at(share)
    }

    #[inline]
    pub fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        self.step(from, to).iter().map(|step| step * step).sum::<f64>().sqrt()
    }

    /// The nearest values that are within the joints' limits, and have quaternions of unit length.
    pub fn allowed(&self, mut joints: Joints) -> Joints {
        for ((value, travel), [low, high]) in joints.iter_mut().zip(&self.travels).zip(&self.ranges) {
            if matches!(travel, Travel::Limited(_)) {
                *value = value.clamp(*low, *high);
            }
        }
        for &first in &self.quaternions {
            let unit = nalgebra::Vector4::from_column_slice(&joints[first..][..4]).try_normalize(0.0);
            joints[first..][..4].copy_from_slice(unit.unwrap_or_else(nalgebra::Vector4::w).as_slice());
        }
        joints
    }

    /// Drawn evenly from some ranges, and from all rotations.
    pub fn random(&self, ranges: &[[f64; 2]], rng: &mut Rng) -> Joints {
        let mut joints: Joints = ranges.iter().map(|[low, high]| low + (high - low) * rng.f64()).collect();
        for &first in &self.quaternions {
            let rotation = Pose::with_random_rotation(Vec3::zeros(), rng).rotation;
            joints[first..][..4].copy_from_slice(rotation.coords.as_slice());
        }
        joints
    }

    /// For each coordinate, the change after which it repeats, or infinity.
    pub fn periods(&self) -> Vec<f64> {
        self.travels
            .iter()
            .map(|travel| if *travel == Travel::Endless { TAU } else { f64::INFINITY })
            .collect()
    }

    /// The limit that a coordinate's value is beyond, and both limits.
    pub fn exceeded_limit(&self, coordinate: usize, value: &Rational) -> Option<(&Rational, &[Rational; 2])> {
        let Travel::Limited(limits @ [low, high]) = &self.travels[coordinate] else { return None };
        (value < low).then_some((low, limits)).or((value > high).then_some((high, limits)))
    }
}
