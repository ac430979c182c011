//! Contact in space between convex pieces, for what has no formula of a useful size: bodies that turn,
//! cylinders and meshes.
//!
//! Floats propose planes that separate pieces and polytopes that show them to overlap. Each is then tested
//! with a margin for all rounding. What that leaves open at a single configuration is decided exactly.

mod blend;
mod body;
mod box_test;
mod convex;
mod distance;
mod domain;
mod exact;
mod overlap;
mod polytope;
mod proximity;
mod retract;
mod rigid_set;
mod seams;
mod touch;
mod tree;
mod world;

pub(super) use body::inner_ball;
pub(crate) use box_test::{BoxTester, BoxVerdict};
pub(crate) use convex::{Convex, Core};
pub(crate) use distance::PiecePair;
pub(super) use domain::own_axes;
pub(super) use exact::touch;
pub(super) use overlap::MovingPair;
pub(crate) use rigid_set::RigidSet;
pub(crate) use touch::{BodyTouch, PieceNumbers};
pub(crate) use tree::{NodePair, Tree, TreePair};
pub(crate) use world::{MARGIN_BITS, Parties, SolidWorld};
pub(super) use world::{obstacle_set, rounding_margin};

/// Work is counted in ticks, and this many take about a microsecond.
pub(crate) const TICKS_PER_UNIT: u64 = 30;
pub(crate) use retract::Stance;

#[cfg(test)]
pub(crate) mod tests;
