//! The look of sets that have no corners to list: sampled in floats, for pictures alone.

mod collider;
mod field;
mod formulas;
mod implicit;
mod outline;
mod sampling;
mod solids;
mod surface;

pub(super) use collider::Collider;
pub(super) use implicit::Implicit;
pub(super) use outline::{outline, simplified};
pub(super) use sampling::scattered;
pub(super) use solids::quaternion_coordinates;
pub(super) use surface::surface;
