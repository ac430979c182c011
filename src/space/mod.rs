//! A scene's configuration space, and the formulas that describe its free part.

mod body;
mod build;
mod chart;
mod clause;
mod constraint;
mod extent;
mod free;
mod limits;
mod locus;
mod model;
mod mover;
mod outlook;
mod planar;
mod prune;
mod segment;
mod sign;
mod spatial;
mod subsystem;
mod travel;
mod unity;

pub(crate) use body::Body;
pub(crate) use chart::{Parity, half_tangent, precise_degrees, rough_degrees, window_of};
pub(crate) use clause::{Atom, Clause, Term};
pub(crate) use free::{FreeSpace, Region, Remainder, Verdict};
pub(crate) use limits::{END_STOP_BITS, windows};
pub(crate) use model::{Axis, AxisKind, Space};
pub(crate) use segment::holds_along;

#[cfg(test)]
mod tests;
pub(crate) use outlook::Outlook;
