//! Reading what a file says of its tiles, cells and portals. Their structure is checked, and their
//! facts are not.

use std::ops::Range;

use num_traits::ToPrimitive;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::bytes::{Flaw, Reader, require, tag};
use crate::cspace::{Atlas, IntervalBox, Windows};
use crate::number::Interval;
use crate::roadmap::tiles::{Cut, KdTree, TileId};

/// The most sides that all tiles' boxes may have together: 2 GiB of them.
const MAX_RANGES: usize = 1 << 27;

pub(super) struct Contents {
    /// With the file's boxes.
    pub atlas: Atlas,
    pub boxes: KdTree,
    /// The cells of each tile. A leaf with none is blocked.
    pub cells_of: Vec<Range<u32>>,
    /// Cells, and portals with the axis that they cross.
    pub graph: UnGraph<Cell, u8>,
    /// Each cell's connected component.
    pub components: Vec<u32>,
}

pub(super) struct Cell {
    pub tile: TileId,
    /// Where in the file a point of it is written; `None` if it is the whole tile.
    pub witness: Option<u32>,
}

impl Contents {
    /// Reads from the charts to the end of the file. `atlas` is that of the file's scene.
    pub fn read(atlas: Atlas, reader: &mut Reader) -> Result<Self, Flaw> {
        let boxes = KdTree::new(atlas.dimension(), atlas.charts.len());
        let mut contents =
            Self { atlas, boxes, cells_of: Vec::new(), graph: UnGraph::default(), components: Vec::new() };
        contents.read_charts(reader)?;
        contents.read_tiles(reader)?;
        contents.read_portals(reader)?;
        require(reader.left() == 0, "something follows its last portal")?;
        Ok(contents)
    }

    fn read_charts(&mut self, reader: &mut Reader) -> Result<(), Flaw> {
        const MISFIT: &str = "its charts do not suit the robot";
        let (count, mut range_of_window) = (self.atlas.charts.len(), FxHashMap::default());
        require(reader.count()? == count as u64, MISFIT)?;
        for _ in 0..count {
            let (mut windows, mut ranges) = (Windows::new(), IntervalBox::new());
            for _ in 0..self.atlas.dimension() {
                windows.push(reader.integer()?.to_i32().ok_or(Flaw::Invalid(MISFIT))?.into());
                ranges.push(Interval { low: reader.float()?, high: reader.float()? });
            }
            let chart = self.atlas.chart_with(&windows);
            require(self.atlas.charts[chart].windows == windows, MISFIT)?;
            for (axis, &range) in ranges.iter().enumerate() {
                // An angle's range is fixed, but for how far it overshoots a joint limit.
                let own = self.atlas.charts[chart].ranges[axis];
                let end_fits =
                    |end: f64, own: f64| if own.abs() == 1.0 { end == own } else { end.abs() <= 1.0 };
                let fits = !self.atlas.is_angle(axis)
                    || end_fits(range.low, own.low) && end_fits(range.high, own.high);
                let is_shared = *range_of_window.entry((axis, windows[axis])).or_insert(range) == range;
                require(range.low < range.high && fits && is_shared, MISFIT)?;
            }
            require(self.boxes.add_root(chart, &ranges).is_some(), MISFIT)?;
            self.atlas.charts[chart].ranges = ranges;
        }
        Ok(())
    }

    fn read_tiles(&mut self, reader: &mut Reader) -> Result<(), Flaw> {
        while self.cells_of.len() < self.boxes.len() {
            let (tile, first) = (TileId::new(self.cells_of.len()), self.graph.node_count() as u32);
            match reader.count()? {
                tag::SPLIT => self.read_split(tile, reader)?,
                tag::BLOCKED => {}
                tag::FREE => drop(self.graph.add_node(Cell { tile, witness: None })),
                tag::MIXED => {
                    for _ in 0..reader.length()? {
                        self.graph.add_node(Cell { tile, witness: Some(reader.position as u32) });
                        (0..self.atlas.dimension()).try_for_each(|_| reader.fraction().map(drop))?;
                    }
                }
                _ => return Err(Flaw::Invalid("a tile is of no known kind")),
            }
            self.cells_of.push(first..self.graph.node_count() as u32);
        }
        Ok(())
    }

    fn read_split(&mut self, tile: TileId, reader: &mut Reader) -> Result<(), Flaw> {
        let dimension = self.atlas.dimension();
        let cut = Cut { axis: reader.below(dimension, "a cut is along no axis")?, at: reader.float()? };
        let range = self.boxes.ranges(tile)[cut.axis];
        require(range.low < cut.at && cut.at < range.high, "a cut misses its tile")?;
        require(self.boxes.len() * dimension < MAX_RANGES, "it has too many tiles")?;
        self.boxes.split(tile, cut);
        Ok(())
    }

    fn read_portals(&mut self, reader: &mut Reader) -> Result<(), Flaw> {
        let (cells, portals) = (self.graph.node_count(), reader.length()?);
        let mut sets = UnionFind::new(cells);
        self.graph.reserve_edges(portals);
        for _ in 0..portals {
            let axis = reader.below(self.atlas.dimension(), "a portal is along no axis")?;
            let mut cell = || reader.below(cells, "a portal leads to no cell").map(NodeIndex::new);
            let (lower, upper) = (cell()?, cell()?);
            let tiles = [lower, upper].map(|cell| self.graph[cell].tile);
            require(self.share_a_face(tiles, axis), "a portal joins tiles that share no face")?;
            self.graph.add_edge(lower, upper, axis as u8);
            sets.union(lower.index() as u32, upper.index() as u32);
        }
        self.components = sets.into_labeling();
        Ok(())
    }

    /// Whether the upper face of the first tile meets the lower face of the second.
    fn share_a_face(&self, tiles: [TileId; 2], axis: usize) -> bool {
        let [lower, upper] = tiles.map(|tile| self.boxes.ranges(tile));
        let overlap = |k: usize| k == axis || lower[k].low <= upper[k].high && upper[k].low <= lower[k].high;
        self.atlas.abuts(tiles.map(|tile| self.boxes.chart(tile)), axis, [lower[axis].high, upper[axis].low])
            && (0..lower.len()).all(overlap)
    }
}
