//! The configurations of bodies that move freely in space, in floats.
//!
//! Each body is placed by its *pivot*, a point near its middle, and positions are measured from a
//! point near the middle of the scene. So floats keep their detail wherever the user drew either.

mod body;
mod motion;
mod pose;
mod pose_box;
mod space;
mod variation;

pub(crate) use body::{BodySpace, Symmetry};
pub(crate) use motion::{BodyMotion, Interpolation, Motion};
pub(crate) use pose::{Frame, Pose, Poses, Twist, Twists, Vec3, between, moved, rounded};
pub(crate) use pose_box::{PoseBox, PoseDomain, Wall};
pub(crate) use space::SolidSpace;
pub(crate) use variation::{Affine, Difference, Variation};
