//! Planning for a robot from a URDF, alone or in a team.

mod check;
mod engine;
mod first_bodies;
mod loose;
mod route;
mod sampler;

pub(super) use check::LinkageChecker;
pub(super) use engine::LinkageEngine;
