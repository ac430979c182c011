//! Where one body is, and changes to that.

use fastrand::Rng;
use nalgebra::{Matrix3, Quaternion, UnitQuaternion, Vector3};
use smallvec::SmallVec;

use crate::kinematics::LaneFrame;
use crate::number::Rational;

pub(crate) type Vec3 = Vector3<f64>;

/// One pose for each body of a robot.
pub(crate) type Poses = SmallVec<[Pose; 1]>;

/// One twist for each body of a robot.
pub(crate) type Twists = SmallVec<[Twist; 1]>;

/// The poses after a share of some twists.
pub(crate) fn moved(poses: &[Pose], twists: &[Twist], share: f64) -> Poses {
    poses.iter().zip(twists).map(|(pose, twist)| pose.moved(&twist.scaled(share))).collect()
}

/// The poses at a share of the steady motion between two sets of them.
pub(crate) fn between(from: &[Pose], to: &[Pose], share: f64) -> Poses {
    from.iter().zip(to).map(|(from, to)| from.moved(&from.twist_to(to).scaled(share))).collect()
}

/// A point, measured exactly from `origin` and then rounded.
pub(crate) fn rounded(point: &[Rational], origin: &[Rational]) -> Vec3 {
    Vec3::from_fn(
        |k, _| if origin[k].is_zero() { point[k].to_f64() } else { (&point[k] - &origin[k]).to_f64() },
    )
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    /// Of the pivot.
    pub position: Vec3,
    pub rotation: UnitQuaternion<f64>,
}

/// A change of pose: a shift, and a turn about the pivot as its axis times its angle in radians.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Twist {
    pub shift: Vec3,
    pub turn: Vec3,
}

/// A pose with its rotation as a matrix, for placing many points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub rotation: Matrix3<f64>,
    pub origin: Vec3,
}

impl Pose {
    pub fn frame(&self) -> Frame {
        Frame { rotation: self.rotation.to_rotation_matrix().into_inner(), origin: self.position }
    }

    /// The twist that leads to another pose, turning the short way.
    pub fn twist_to(&self, other: &Self) -> Twist {
        let relative = (other.rotation * self.rotation.inverse()).into_inner();
        let turn = turn_of(&if relative.w < 0.0 { -relative } else { relative });
        Twist { shift: other.position - self.position, turn }
    }

    pub fn moved(&self, twist: &Twist) -> Self {
        let angle = twist.turn.norm();
        let rotation = if angle == 0.0 {
            self.rotation
        } else {
            let (sin, cos) = libm::sincos(0.5 * angle);
            let turn = Quaternion::from_parts(cos, twist.turn * (sin / angle));
            UnitQuaternion::new_normalize(turn * self.rotation.into_inner())
        };
        Self { position: self.position + twist.shift, rotation }
    }

    /// The pose at this position, with a rotation drawn evenly from all.
    pub fn with_random_rotation(position: Vec3, rng: &mut Rng) -> Self {
        loop {
            let [w, x, y, z] = [(); 4].map(|()| 2.0 * rng.f64() - 1.0);
            let quaternion = Quaternion::new(w, x, y, z);
            if (0.01..1.0).contains(&quaternion.norm_squared()) {
                return Self { position, rotation: UnitQuaternion::new_normalize(quaternion) };
            }
        }
    }
}

/// The axis times the angle of a quaternion's rotation.
pub(super) fn turn_of(quaternion: &Quaternion<f64>) -> Vec3 {
    let sine = quaternion.imag().norm();
    if sine == 0.0 {
        Vec3::zeros()
    } else {
        quaternion.imag() * (2.0 * libm::atan2(sine, quaternion.w) / sine)
    }
}

/// The least turn that takes one unit vector to another.
pub(super) fn turn_between(from: &Vec3, to: &Vec3) -> Vec3 {
    let normal = from.cross(to);
    // Made perpendicular again, since rounding is all that is left of it for opposite vectors.
    let axis = (normal - from * from.dot(&normal)).try_normalize(0.5 * normal.norm());
    let axis = axis.unwrap_or_else(|| from.cross(&Vec3::ith(from.iamin(), 1.0)).normalize());
    axis * libm::atan2(normal.norm(), from.dot(to))
}

impl Twist {
    pub fn scaled(&self, factor: f64) -> Self {
        Self { shift: self.shift * factor, turn: self.turn * factor }
    }
}

impl Frame {
    pub fn identity() -> Self {
        Self { rotation: Matrix3::identity(), origin: Vec3::zeros() }
    }

    /// Where a moving frame is in one lane.
    #[inline]
    pub fn of_lane(frame: &LaneFrame, lane: usize) -> Self {
        Self { rotation: frame.rotation(lane), origin: frame.origin.lane(lane) }
    }

    #[inline]
    pub fn place(&self, point: &Vec3) -> Vec3 {
        self.rotation * point + self.origin
    }

    /// A direction of the outer frame, in this one.
    #[inline]
    pub fn unturned(&self, direction: &Vec3) -> Vec3 {
        self.rotation.tr_mul(direction)
    }

    /// This frame, as seen from another.
    pub fn seen_from(&self, other: &Self) -> Self {
        Self {
            rotation: other.rotation.tr_mul(&self.rotation),
            origin: other.unturned(&(self.origin - other.origin)),
        }
    }
}
