//! Paths through thin cells, on which no polyline lies: a polyline is proved to follow a curve that does.

mod follow;
mod simplify;
mod tube;
mod within;

pub(crate) use follow::follow;
pub(crate) use within::ToleranceCheck;
