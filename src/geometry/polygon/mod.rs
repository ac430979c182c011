//! Polygons with holes: whether their rings are valid, and how they divide into convex faces.

mod column;
mod convex_faces;
mod sites;
mod triangulation;
mod validity;
mod winding_sweep;

pub(super) use convex_faces::for_each_convex_face;
pub(crate) use sites::Vertex;
pub(super) use triangulation::Triangulation;
pub(crate) use validity::{RingDefect, check_rings};

#[cfg(test)]
mod tests;
