//! The tiles of each chart, and the faces that they share.

mod ids;
mod invariants;
mod kd_tree;
mod tile_tree;

pub(super) use ids::{FaceId, NodeId, TileId};
pub(super) use invariants::check_invariants;
pub(super) use kd_tree::{Cut, KdTree};
pub(crate) use tile_tree::Clauses;
pub(super) use tile_tree::{Edge, Face, Passage, State, Tile, TileTree, Unresolved};

#[cfg(test)]
mod tests;
