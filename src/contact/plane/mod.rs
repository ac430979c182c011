//! A planar scene as flat arrays of floats, for the quick tests that come before any polynomial.

mod edge_tree;
mod float_scene;
mod nearest;
mod outline;

pub(crate) use edge_tree::{Slab, Window};
pub(crate) use float_scene::{Edge, FloatBody, FloatPiece, FloatScene, Vec2};
pub(crate) use outline::{ExactEdge, outlines};
