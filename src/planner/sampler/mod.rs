//! Proposing paths by sampling: two trees that grow towards each other (RRT-Connect, by Kuffner and
//! LaValle), led along the inner disc's route where there is one.
//!
//! The sequence of samples is fixed, the verifier accepts every motion, and nothing here can say that
//! there is no path.

mod attempts;
mod guide;
mod nearest;
mod search;
mod targets;
mod tree;

pub(super) use attempts::shortest_attempt;
pub(super) use nearest::NearestIndex;
pub(super) use search::{Frontier, Sampler};
pub(super) use targets::{fraction, signed};
