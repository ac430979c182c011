//! Paths of bodies in space: shortened as poses, and then written as waypoints.

mod round;
mod shorten;

pub(crate) use round::finish;
pub(super) use round::{LONGEST_TURN, measured_path, rounded_poses};
pub(crate) use shorten::shortened;
