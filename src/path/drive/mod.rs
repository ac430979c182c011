//! Paths for a body in the plane that can only turn on the spot and drive along its heading.
//!
//! A free path is the guide. Straight lanes are laid along it, and the cheapest way through their crossings is
//! taken. Where lanes do not serve, manoeuvres follow the guide itself, which is always possible. All of this
//! only proposes: the planner verifies the result.

mod convert;
mod course;

mod lane;
mod manoeuvre;
mod proposals;
mod route;
mod search;
mod waypoints;

pub(crate) use convert::{Driven, drive};
pub(crate) use waypoints::is_drivable;
