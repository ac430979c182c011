//! The joint values of a linkage, in floats and in the URDF's own units.

mod joint_box;
mod motion;
mod space;

pub(crate) use joint_box::JointBox;
pub(crate) use motion::{JointMotion, Joints};
pub(crate) use space::JointSpace;
