//! A robot from a URDF, or a team that has one, as one tree of joints in space.

mod forward;
mod frames;
mod tree;

pub(crate) use frames::{LaneFrame, LaneVector};
pub(crate) use tree::{BodyJoint, Linkage, Movement, Travel};
