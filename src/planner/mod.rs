//! The planner: a scene in, an outcome out.

mod api;
mod check;
mod engine;
mod outcome;
mod saved;
mod thin;
mod tiles;

pub use api::{Chart, Planner};
pub use outcome::{Collision, Contact, Outcome, PlanError};
