//! A path, in the form in which a strategy finds it.

use crate::cspace::linkage::Joints;

/// From the start to the goal, joined by verified motions that keep `room` to spare.
pub(super) struct Route {
    pub joints: Vec<Joints>,
    pub room: f64,
    /// What it took to find, in about microseconds. Shortening may take as long.
    pub work: u64,
}
