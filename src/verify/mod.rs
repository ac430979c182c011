//! Whether a straight motion is free along its whole length. Every path that the planner gives has
//! passed here, and nothing here knows how a path was found.

mod atom_models;
mod clear;
mod earliest;
mod first_contact;
pub(crate) mod linkage;
mod separation;
pub(crate) mod solid;
mod taylor;
mod verifier;
mod waypoint;

pub(crate) use clear::keeps_distance;
pub(crate) use first_contact::first_contact;
pub(crate) use taylor::TaylorModel;
pub(crate) use verifier::{MAX_BITS, Verifier};
pub(crate) use waypoint::{Floats, Waypoint};

#[cfg(test)]
mod tests;
