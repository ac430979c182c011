//! Paths of a linkage: shortened in floats, and then rounded and verified as they will be printed.

mod round;
mod shorten;

pub(crate) use round::finish;
pub(super) use round::{measured_path, rounded_joints};
pub(crate) use shorten::shortened;
