//! Saved roadmaps. `docs/saved-roadmaps.md` gives the format.
//!
//! A file holds only geometric facts: boxes, a free point in each cell, and which cells meet. Nothing
//! in it depends on how tiles are solved, so that may change from one release to the next.

mod bytes;
mod query;
mod read;
mod write;

pub(crate) use bytes::is_roadmap;
pub(crate) use read::open;

use std::sync::Arc;

use petgraph::graph::UnGraph;
use rustc_hash::FxHashMap;

use super::atlas::Atlas;
use super::solve::Solution;
use super::tiling::{Node, TileId};
use crate::budget::Limit;
use crate::number::Interval;
use crate::space::FreeSpace;

/// A complete roadmap as a file tells it. Its structure has been checked; its facts have not.
pub(crate) struct Saved {
    pub free: Arc<FreeSpace>,
    pub file: Vec<u8>,
    /// With the file's boxes.
    atlas: Atlas,
    /// The tile of each of the atlas's charts.
    roots: Vec<TileId>,
    tiles: Vec<Tile>,
    /// The box of each tile in turn.
    regions: Vec<Interval>,
    /// Cells, and portals with the axis that they cross.
    graph: UnGraph<Cell, u8>,
    /// Each cell's connected component.
    labels: Vec<Node>,
    /// The leaves that points have been located in, with the file's cell for each of the solution's.
    solved: FxHashMap<TileId, (Solution, Vec<Node>)>,
}

#[derive(Clone, Copy)]
struct Tile {
    chart: u32,
    parent: Option<TileId>,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    /// With no cell, it is blocked.
    Leaf { first: Node, count: u32 },
    /// Its halves are the tile `lower` and the next.
    Split { axis: u8, lower: TileId },
}

struct Cell {
    tile: TileId,
    /// Where in the file a point of it is written; `None` if it is the whole tile.
    witness: Option<u32>,
}

/// What each tile's record begins with.
mod tag {
    pub const BLOCKED: u64 = 0;
    pub const FREE: u64 = 1;
    pub const MIXED: u64 = 2;
    pub const SPLIT: u64 = 3;
}

/// Why a saved roadmap gave no answer.
#[derive(Debug)]
pub(crate) enum Setback {
    Limit(Limit),
    /// One of its facts is false.
    Contradiction(&'static str),
}

impl From<Limit> for Setback {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Saved {
    fn region(&self, tile: TileId) -> &[Interval] {
        &self.regions[tile as usize * self.atlas.dimension()..][..self.atlas.dimension()]
    }

    fn tile(&self, tile: TileId) -> Tile {
        self.tiles[tile as usize]
    }
}

#[cfg(test)]
mod tests;
