//! Exact geometry: convex pieces, hulls and polygons.

mod hull;
mod inscribed;
mod piece;
mod plane;
mod polygon;
mod vector;

pub(crate) use hull::Polytope;
pub(crate) use inscribed::{inscribed_ball, long_chord};
pub(crate) use piece::Piece;
pub(crate) use polygon::{RingDefect, Vertex, check_rings};
pub(crate) use vector::{Scale, Vector};

#[cfg(test)]
mod tests;
