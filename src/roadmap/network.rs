//! What searches read of the tiling, packed tightly: they spend their time waiting for memory.
//!
//! The floats here only guide. Which nodes are neighbours is exact.

use std::ops::Range;

use super::tiling::{LinkId, Node, Passage, Tile, TileId, Tiling};

/// A way out of a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub to: Node,
    pub link: LinkId,
    pub axis: u8,
    /// Whether it leaves by the upper face.
    pub is_rising: bool,
    /// Whether it is taken on trust although both tiles are settled.
    pub is_doubted: bool,
}

/// What it costs to pass through a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terrain {
    /// How many tolls entering it costs: zero exactly if it is settled.
    pub risk: f32,
    /// What distances within it are multiplied by.
    pub stretch: f32,
}

#[derive(Debug, Default)]
pub(super) struct Network {
    pub terrain: Vec<Terrain>,
    /// For each node and axis, the ends of its tile in the atlas's measure.
    extents: Vec<[f32; 2]>,
    /// Each node's place in `edges`, unless that must be worked out again.
    lists: Vec<Option<Range<u32>>>,
    edges: Vec<Edge>,
    dimension: usize,
}

impl Tiling {
    /// Calls `visit` with each way out of a node, trusted ones included.
    pub(super) fn for_each_edge(&self, node: Node, mut visit: impl FnMut(Edge)) {
        let id = self.tile_of[node as usize];
        let tile = self.tile(id);
        for &number in &tile.links {
            let link = &self.links[number as usize];
            let side = usize::from(link.tiles[1] == id);
            let other = || self.tile(link.tiles[1 - side]);
            let edge = |cell: u32, is_doubted: bool| Edge {
                to: other().first_node + cell,
                link: number,
                axis: link.axis as u8,
                is_rising: side == 0,
                is_doubted,
            };
            match &link.passage {
                Passage::Closed => {}
                Passage::Unknown(_) => {
                    let is_doubted = !tile.is_mixed() && !other().is_mixed();
                    (0..other().cell_count()).for_each(|cell| visit(edge(cell, is_doubted)));
                }
                Passage::Portals(portals) => {
                    let own = portals.iter().filter(|cells| tile.first_node + cells[side] == node);
                    own.for_each(|cells| visit(edge(cells[1 - side], false)));
                }
            }
        }
    }
}

impl Terrain {
    /// A tile that looks mostly blocked is avoided, and above two dimensions so is a small one:
    /// there, digging on at one spot costs more than trying elsewhere.
    fn of(tile: &Tile) -> Self {
        if !tile.is_mixed() {
            return Self { risk: 0.0, stretch: 1.0 };
        }
        let (dimension, closed) = (tile.region.len(), 1.0 - tile.openness.clamp(0.0, 1.0));
        let risk = 0.1 + closed / (1.1 - closed);
        if dimension <= 2 {
            return Self { risk, stretch: 1.0 };
        }
        let halvings = (f32::from(tile.depth) / dimension as f32).min(40.0);
        let smallness = (1_u64 << halvings as u32) as f32 * (1.0 + halvings.fract());
        Self { risk: risk * smallness, stretch: 1.0 + 2.0 * closed }
    }
}

impl Network {
    /// Catches up with the tiling. `touched` lists the tiles whose links have changed.
    pub fn update(&mut self, tiling: &Tiling, touched: &[TileId]) {
        self.dimension = tiling.atlas.dimension();
        for &tile in &tiling.tile_of[self.terrain.len()..] {
            let tile = tiling.tile(tile);
            self.terrain.push(Terrain::of(tile));
            self.extents.extend(tile.extent.iter().map(|range| [range.low as f32, range.high as f32]));
            self.lists.push(None);
        }
        for tile in touched.iter().map(|&tile| tiling.tile(tile)) {
            self.lists[tile.first_node as usize..][..tile.cell_count() as usize].fill(None);
        }
        // Outdated lists are left where they are until they outnumber the rest.
        if self.edges.len() > 6 * tiling.links.len() + 1024 {
            self.edges.clear();
            self.lists.fill(None);
        }
    }

    #[inline]
    pub fn extent(&self, node: Node) -> &[[f32; 2]] {
        &self.extents[node as usize * self.dimension..][..self.dimension]
    }

    /// Makes sure that [`Self::edges`] is up to date for a node.
    #[inline]
    pub fn prepare(&mut self, tiling: &Tiling, node: Node) {
        self.lists[node as usize].get_or_insert_with(|| {
            let first = self.edges.len() as u32;
            tiling.for_each_edge(node, |edge| self.edges.push(edge));
            first..self.edges.len() as u32
        });
    }

    #[inline]
    pub fn edges(&self, node: Node) -> &[Edge] {
        let list = self.lists[node as usize].clone().expect("the node was prepared");
        &self.edges[list.start as usize..list.end as usize]
    }
}
