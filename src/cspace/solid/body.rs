//! The poses of one body: which of them differ, and how far apart they are.

use nalgebra::Matrix3;

use super::pose::{Pose, Twist, Vec3, turn_between};
use crate::number::Rational;

/// The turns about the pivot that leave a body as it is. They are found exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Symmetry {
    /// All of them, or else the body cannot turn. Three coordinates matter.
    Full,
    /// Those about this unit vector of its own frame. Five coordinates matter.
    Axial(Vec3),
    None,
}

#[derive(Clone, Debug)]
pub(crate) struct BodySpace {
    /// The number of its first coordinate in a configuration.
    pub first: usize,
    /// Whether its coordinates include a quaternion.
    pub turns: bool,
    /// In the frame in which the user drew it.
    pub pivot: Vec<Rational>,
    pub symmetry: Symmetry,
    /// At least the distance from the pivot to any of its points.
    pub reach: f64,
    /// The root mean square distance of its points from the pivot along each of its axes. Positive.
    pub spread: Vec3,
}

impl BodySpace {
    /// A typical length of the body. Positive.
    pub fn size(&self) -> f64 {
        self.reach.max(self.spread.norm())
    }

    /// The twist from a pose to one at which the body fills the same space as at `to`.
    pub fn least_twist(&self, from: &Pose, to: &Pose) -> Twist {
        let shift = to.position - from.position;
        match &self.symmetry {
            Symmetry::Full => Twist { shift, turn: Vec3::zeros() },
            Symmetry::Axial(axis) => {
                Twist { shift, turn: turn_between(&(from.rotation * axis), &(to.rotation * axis)) }
            }
            Symmetry::None => from.twist_to(to),
        }
    }

    /// How far its points travel under a twist from a pose, in root mean square.
    pub fn travel(&self, from: &Pose, twist: &Twist) -> f64 {
        let turn = from.rotation.inverse_transform_vector(&twist.turn);
        (twist.shift.norm_squared() + turn.component_mul(&turn).dot(&self.moments())).sqrt()
    }

    /// The moments of inertia about its own axes, for unit mass.
    fn moments(&self) -> Vec3 {
        self.spread.map(|along| self.spread.norm_squared() - along * along)
    }

    /// Its inertia for unit mass, in the workspace's frame.
    pub fn inertia(&self, pose: &Pose) -> Matrix3<f64> {
        let rotation = pose.frame().rotation;
        rotation * Matrix3::from_diagonal(&self.moments()) * rotation.transpose()
    }

    /// Adds coordinates whose Euclidean distance is about the travel of [`Self::least_twist`].
    pub fn embed(&self, pose: &Pose, coordinates: &mut impl Extend<f64>) {
        coordinates.extend(pose.position.iter().copied());
        match &self.symmetry {
            Symmetry::Full => {}
            Symmetry::Axial(axis) => {
                coordinates.extend((pose.rotation * axis * self.spread.norm()).iter().copied())
            }
            Symmetry::None => {
                let axes = pose.frame().rotation * Matrix3::from_diagonal(&self.spread);
                coordinates.extend(axes.iter().copied());
            }
        }
    }
}
