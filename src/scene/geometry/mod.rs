//! Shapes as unions of convex pieces, exactly.

mod hull;
mod mesh;
mod piece;
mod plane;
mod sweep;
mod vector;

pub(crate) use hull::Polytope;
pub(crate) use piece::Piece;
pub(crate) use vector::{Scale, Vector};

#[cfg(test)]
mod tests;
