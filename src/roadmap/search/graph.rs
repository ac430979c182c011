//! What searches read of the tile tree, packed tightly: they spend their time waiting for memory.
//!
//! The floats here only guide. Which nodes are neighbours is exact.

use std::ops::Range;

use crate::roadmap::tiles::{Edge, NodeId, Tile, TileId, TileTree};

/// What it costs to pass through a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct NodeCost {
    /// Zero exactly if it is resolved.
    risk: f32,
    /// About how many times smaller than its chart the tile is, along each axis.
    smallness: f32,
    /// What distances within it are multiplied by.
    pub stretch: f32,
}

#[derive(Debug, Default)]
pub(super) struct SearchGraph {
    costs: Vec<NodeCost>,
    /// For each node and axis, the ends of its tile in the atlas's measure.
    extents: Vec<[f32; 2]>,
    /// Each node's place in `edges`, unless that must be worked out again.
    lists: Vec<Option<Range<u32>>>,
    edges: Vec<Edge>,
    dimension: usize,
}

impl NodeCost {
    /// How many penalties entering it costs, if only tiles under `zoom` of their chart count as small.
    #[inline]
    pub fn risk(&self, zoom: f32) -> f32 {
        self.risk * (self.smallness * zoom).max(1.0)
    }

    /// A tile that looks mostly blocked is avoided, and above two dimensions so is a small one:
    /// there, refining further at one spot costs more than trying elsewhere.
    fn of(tile: &Tile) -> Self {
        if !tile.is_mixed() {
            return Self { risk: 0.0, smallness: 1.0, stretch: 1.0 };
        }
        let (dimension, closed) = (tile.extent().len(), 1.0 - tile.free_share().clamp(0.0, 1.0));
        let risk = 0.1 + closed / (1.1 - closed);
        if dimension <= 2 {
            return Self { risk, smallness: 1.0, stretch: 1.0 };
        }
        let halvings = (f32::from(tile.depth()) / dimension as f32).min(40.0);
        let smallness = (1_u64 << halvings as u32) as f32 * (1.0 + halvings.fract());
        Self { risk, smallness, stretch: 1.0 + 2.0 * closed }
    }
}

impl SearchGraph {
    /// Catches up with the tree. `changed` lists the tiles whose faces have changed.
    pub fn update(&mut self, tree: &TileTree, changed: &[TileId]) {
        self.dimension = tree.atlas().dimension();
        for node in (self.costs.len()..tree.node_count()).map(NodeId::new) {
            let tile = tree.tile(tree.tile_of(node));
            self.costs.push(NodeCost::of(tile));
            self.extents.extend(tile.extent().iter().map(|range| [range.low as f32, range.high as f32]));
            self.lists.push(None);
        }
        for tile in changed.iter().map(|&tile| tree.tile(tile)) {
            self.lists[tile.first_node().index()..][..tile.node_count() as usize].fill(None);
        }
        // Outdated lists are left where they are until they outnumber the rest.
        if self.edges.len() > 6 * tree.face_ids().len() + 1024 {
            self.edges.clear();
            self.lists.fill(None);
        }
    }

    #[inline]
    pub fn cost(&self, node: NodeId) -> NodeCost {
        self.costs[node.index()]
    }

    #[inline]
    pub fn extent(&self, node: NodeId) -> &[[f32; 2]] {
        &self.extents[node.index() * self.dimension..][..self.dimension]
    }

    /// Makes sure that [`Self::edges`] is up to date for a node.
    #[inline]
    pub fn prepare(&mut self, tree: &TileTree, node: NodeId) {
        self.lists[node.index()].get_or_insert_with(|| {
            let first = self.edges.len() as u32;
            tree.for_each_edge(node, |edge| self.edges.push(edge));
            first..self.edges.len() as u32
        });
    }

    #[inline]
    pub fn edges(&self, node: NodeId) -> &[Edge] {
        let list = self.lists[node.index()].clone().expect("the node was prepared");
        &self.edges[list.start as usize..list.end as usize]
    }
}
