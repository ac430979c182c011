//! Every robot as one tree of joints and bodies, and where a configuration puts the bodies.
//!
//! Later layers see the tree alone, and never ask what kind of robot it came from.

mod floats;
mod joint;
mod linkage;
mod pose;
mod robot;
mod spatial;
mod tree;

pub(crate) use floats::{Dual, Interpolated, MovingJoints};
pub(crate) use joint::{Joint, Translation};
pub(crate) use linkage::{BodyJoint, LaneFrame, LaneVector, Linkage, Movement, Travel};
pub(crate) use pose::{JointValues, Pose};
pub(crate) use spatial::FreeBody;
pub(crate) use tree::{Body, Freedom, JointTree};

#[cfg(test)]
mod tests;
