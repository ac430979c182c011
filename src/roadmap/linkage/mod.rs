//! Cuts in the joint values of a linkage, or of its first few bodies.

mod search;
mod tile;

pub(crate) use search::{JointCutOutcome, JointCutSearch};
