//! Motions between two configurations, with bounds on speed and acceleration. Time runs from 0 to 1.
//!
//! In each, one point of a body, its *anchor*, goes straight at a steady speed, while the body turns
//! about a fixed axis. If the angular speed is at most the motion's *spin* `s`, a point at distance `l`
//! from the anchor has a speed of at most `s l` about the anchor, and an acceleration of at most `s² l`.
//!
//! That is plain for a steady turn. For a quaternion `q + t d`, write `n` for its length and `ψ` for its
//! angle to `d`. The angular speed is `2 |d| sin ψ / n` and its derivative `4 |d|² sin ψ cos ψ / n²`,
//! which together accelerate the point by at most `(2 |d| / n)² l`.

use nalgebra::{Quaternion, UnitQuaternion};
use smallvec::SmallVec;

use super::pose::{Frame, Pose, Twist, Vec3};

/// How a body turns between two waypoints, while its position changes linearly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interpolation {
    /// The quaternion's coordinates change linearly too.
    Linear,
    /// At a steady rate, the short way.
    Slerp,
}

#[derive(Clone, Debug)]
pub(super) enum Turning {
    Steady { from: UnitQuaternion<f64>, turn: Vec3 },
    Linear { from: Quaternion<f64>, step: Quaternion<f64> },
}

#[derive(Clone, Debug)]
pub(crate) struct BodyMotion {
    /// From the pivot, in the body's frame.
    pub anchor: Vec3,
    /// Where the anchor starts, and how far it goes.
    pub(super) from: Vec3,
    pub(super) shift: Vec3,
    pub(super) turning: Turning,
}

/// One for each body.
pub(crate) type Motion = SmallVec<[BodyMotion; 1]>;

impl BodyMotion {
    /// The pivot goes straight, and the body turns steadily the short way.
    pub fn between(from: &Pose, to: &Pose) -> Self {
        let Twist { shift, turn } = from.twist_to(to);
        let turning = Turning::Steady { from: from.rotation, turn };
        Self { anchor: Vec3::zeros(), from: from.position, shift, turning }
    }

    pub fn pose_at(&self, time: f64) -> Pose {
        let rotation = match &self.turning {
            Turning::Steady { from, turn } => {
                let twist = Twist { shift: Vec3::zeros(), turn: turn * time };
                Pose { position: Vec3::zeros(), rotation: *from }.moved(&twist).rotation
            }
            Turning::Linear { from, step } => UnitQuaternion::new_normalize(from + step * time),
        };
        Pose { position: self.from + self.shift * time - rotation * self.anchor, rotation }
    }

    pub fn at(&self, time: f64) -> Frame {
        self.pose_at(time).frame()
    }

    /// The speed of the anchor.
    pub fn speed(&self) -> f64 {
        self.shift.norm()
    }

    /// The spin during a span of time.
    pub fn spin(&self, span: [f64; 2]) -> f64 {
        match &self.turning {
            Turning::Steady { turn, .. } => turn.norm(),
            Turning::Linear { step, .. } => 2.0 * step.norm() / self.shortest_quaternion(span),
        }
    }

    /// A length whose last few bits bound the rounding of a point within `reach` of the pivot.
    pub fn magnitude(&self, reach: f64) -> f64 {
        let lever = (reach + self.anchor.norm()) / self.shortest_quaternion([0.0, 1.0]);
        self.from.amax() + self.shift.amax() + lever
    }

    /// At most the quaternion's length during a span of time. The longer end has a length of about 1.
    fn shortest_quaternion(&self, [early, late]: [f64; 2]) -> f64 {
        let Turning::Linear { from, step } = &self.turning else { return 1.0 };
        let nearest = -from.dot(step) / step.norm_squared().max(f64::MIN_POSITIVE);
        ((from + step * nearest.clamp(early, late)).norm() - 64.0 * f64::EPSILON).max(0.0)
    }
}
