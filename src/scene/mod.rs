//! Scenes: shapes, robots and queries, and the files that hold them.

mod coordinates;
mod geometry;
mod model;
mod read;
mod ron;
mod row;
mod write;

pub(crate) use geometry::{Piece, Polytope, Scale, Vector};
pub use model::{Bounds, Link, Query, Robot, Scene, Shape};
