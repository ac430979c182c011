//! Exact geometry: convex pieces, hulls, polygons, meshes and rigid motions.

mod cylinder;
mod hull;
mod inscribed;
mod mesh;
mod piece;
mod placement;
mod plane;
mod polygon;
mod rotation;
mod vector;

pub(crate) use hull::Polytope;
pub(crate) use inscribed::{Ball, ball_at, inscribed_ball, long_chord};
pub use mesh::Mesh;
pub(crate) use mesh::{Coordinate, TooTangled, triangulate};
pub(crate) use piece::Piece;
pub(crate) use placement::Placement;
pub(crate) use polygon::{RingDefect, Vertex, check_rings};
pub(crate) use rotation::{about_axis, about_axis_in_radians, roll_pitch_yaw, roll_pitch_yaw_in_radians};
pub(crate) use vector::{Scale, Vector, along_axis};

#[cfg(test)]
mod tests;
