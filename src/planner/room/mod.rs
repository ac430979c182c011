//! Room to spare, and a way to drive.
//!
//! Every fact here comes from the ordinary planner and verifier, asked about the scene with another clearance.
//! Floats only propose wider paths, which saves most of those questions.

mod clearance;
mod differential;
mod margin;
mod site;
mod style;

pub use clearance::Clearance;
pub(super) use clearance::largest_clearance;
pub(super) use site::Site;
pub(super) use style::Style;
