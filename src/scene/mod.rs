//! Scenes: shapes, robots and queries, and the files that hold them.

mod geometry;
mod model;

pub(crate) use geometry::{Piece, Polytope, Scale, Vector};
pub use model::{Bounds, Link, Query, Robot, Scene, Shape};
