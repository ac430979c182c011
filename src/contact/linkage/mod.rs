//! Contact for a linkage. Its links are convex pieces, as [free bodies](super::solid) are, with balls and hulls
//! round them that show most pairs to be apart without looking at a piece.

mod box_test;
mod chain;
mod envelope;
mod outline;
mod touch;
mod world;

pub(crate) use box_test::{JointBoxTester, JointBoxVerdict};
pub(crate) use envelope::{Envelope, WrappedSet};
pub(crate) use touch::{PairPieces, Touch};
pub(crate) use world::LinkageWorld;

#[cfg(test)]
pub(crate) mod tests;
