//! What may touch what: the free space as a conjunction of constraints, and what is left of it in a box.

mod axes;
mod body;
mod box_test;
mod broad_phase;
mod clause;
mod constraint;
mod extent;
mod face_bounds;
mod free_space;
pub(crate) mod linkage;
mod meeting;
mod near_place;
mod pairs;
pub(crate) mod plane;
mod prune;
mod remainder;
mod segment;
pub(crate) mod solid;
mod subsystem;
mod world;

pub(crate) use box_test::ChartBox;
pub(crate) use clause::{Atom, Clause, Term};
pub(crate) use constraint::Touched;
pub(crate) use face_bounds::FaceBounds;
pub(crate) use free_space::{Examine, FreeSpace};
pub(crate) use meeting::frame_of_chain;
pub(crate) use near_place::NearPlace;
pub(crate) use remainder::{Remainder, Verdict};
pub(crate) use segment::holds_along;
pub(crate) use subsystem::subsystems;

#[cfg(test)]
mod tests;
