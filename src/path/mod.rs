//! Paths: traced through a route's cells, shortened, rounded, and verified along their whole length.

mod atom_models;
mod contact;
mod model;
mod motion;
mod reroute;
mod round;
mod shorten;
mod thin;
mod trace;
mod verify;
mod waypoint;

pub(crate) use contact::first_contact;
pub use motion::Path;
pub(crate) use reroute::reroute;
pub(crate) use round::round;
pub(crate) use shorten::shorten;
pub(crate) use thin::{Inspector, follow};
pub(crate) use trace::{direct, trace, whole_turns};
pub(crate) use verify::{MAX_BITS, Verifier};
pub(crate) use waypoint::Waypoint;

#[cfg(test)]
mod tests;
