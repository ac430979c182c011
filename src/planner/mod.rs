//! The planner: a scene in, an outcome out.

mod api;
mod check;
mod decide;
mod engine;
mod gaps;
mod inner;
mod limits;
mod linkage;
mod open;
mod outcome;
mod room;
mod sampler;
mod saved;
mod solid;
mod thin;
mod tiles;
mod turns;
mod windings;

pub use api::{Chart, Planner};
pub use outcome::{Collision, Contact, Outcome, PlanError};
pub use room::Clearance;
