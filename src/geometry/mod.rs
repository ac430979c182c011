//! Exact geometry: convex pieces, hulls and polygons.

mod convex_faces;
mod hull;
mod piece;
mod plane;
mod triangulation;
mod vector;

pub(crate) use hull::Polytope;
pub(crate) use piece::Piece;
pub(crate) use vector::{Scale, Vector};

#[cfg(test)]
mod tests;
