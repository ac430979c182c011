//! Exact geometry: convex pieces, hulls and polygons.

mod hull;
mod piece;
mod plane;
mod polygon;
mod vector;

pub(crate) use hull::Polytope;
pub(crate) use piece::Piece;
pub(crate) use polygon::{RingDefect, Vertex, check_rings};
pub(crate) use vector::{Scale, Vector};

#[cfg(test)]
mod tests;
