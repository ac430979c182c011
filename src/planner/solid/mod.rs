//! Planning for bodies that turn in space, and among cylinders and meshes.

mod check;
mod cuts;
mod engine;
mod forest;
mod found;
mod hints;
mod jam;
mod sampler;
mod sliding;
mod targets;

pub(super) use check::SolidChecker;
pub(super) use engine::SolidEngine;
pub(super) use found::Found;
pub(super) use hints::Hints;
pub(super) use jam::jam;
