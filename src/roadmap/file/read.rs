//! From a file to a [`Saved`] roadmap whose structure is sound.

use std::sync::Arc;

use num_traits::ToPrimitive;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::bytes::{Flaw, Reader, require};
use super::{Cell, Kind, Saved, Tile, tag};
use crate::budget::Budget;
use crate::input::InputError;
use crate::number::{Interval, Rational};
use crate::roadmap::atlas::{Atlas, Windows};
use crate::roadmap::tiling::{Node, TileId};
use crate::scene::Scene;
use crate::space::{FreeSpace, Space};

/// The most sides that all tiles' boxes may have together: 2 GiB of them.
const MAX_RANGES: usize = 1 << 27;

/// The scene and the roadmap in a file, which errors call `name`.
pub(crate) fn open(name: &str, file: Vec<u8>) -> Result<(Scene, Saved), InputError> {
    let refusal = |flaw: Flaw| {
        let help = match flaw {
            Flaw::Newer(_) => "use a newer release, or build it again from its scene",
            _ => "build it again from its scene",
        };
        InputError::new(name, flaw.to_string()).with_help(help)
    };
    let mut reader = Reader::open(&file).map_err(refusal)?;
    let scene = Scene::from_bytes(&format!("the scene in {name}"), reader.bytes().map_err(refusal)?)?;
    let saved = Saved::read(&scene, &mut reader).map_err(refusal)?;
    Ok((scene, Saved { file, ..saved }))
}

impl Saved {
    fn read(scene: &Scene, reader: &mut Reader) -> Result<Self, Flaw> {
        let origins = (0..scene.robot().coordinate_count(scene.dimension())).map(|_| reader.rational());
        let origins: Vec<Rational> = origins.collect::<Result<_, _>>()?;
        let free = Arc::new(FreeSpace::new(Space::about(scene, Some(&origins))));
        let is_shifted = free.axes().iter().zip(&origins).all(|(axis, origin)| axis.origin() == *origin);
        require(is_shifted, "its origins do not suit the robot")?;
        require(free.is_open(), "its free space is not open")?;
        let atlas = Atlas::new(&free, &Budget::default());
        let mut saved = Self {
            atlas: atlas.map_err(|_| Flaw::Invalid("its robot has too many charts"))?,
            free,
            file: Vec::new(),
            roots: Vec::new(),
            tiles: Vec::new(),
            regions: Vec::new(),
            graph: UnGraph::default(),
            labels: Vec::new(),
            solved: FxHashMap::default(),
        };
        saved.read_charts(reader)?;
        saved.read_tiles(reader)?;
        saved.read_portals(reader)?;
        require(reader.left() == 0, "something follows its last portal")?;
        Ok(saved)
    }

    fn read_charts(&mut self, reader: &mut Reader) -> Result<(), Flaw> {
        const MISFIT: &str = "its charts do not suit the robot";
        let (count, mut ranges) = (self.atlas.charts.len(), FxHashMap::default());
        require(reader.count()? == count as u64, MISFIT)?;
        self.roots = vec![TileId::MAX; count];
        for root in 0..count as TileId {
            let mut windows = Windows::new();
            for _ in 0..self.atlas.dimension() {
                windows.push(reader.integer()?.to_i32().ok_or(Flaw::Invalid(MISFIT))?.into());
                self.regions.push(Interval { low: reader.float()?, high: reader.float()? });
            }
            let chart = self.atlas.chart_with(&windows);
            require(self.atlas.charts[chart].windows == windows && self.roots[chart] == TileId::MAX, MISFIT)?;
            for (axis, &range) in self.region(root).iter().enumerate() {
                // An angle's range is fixed but for the hair past a joint limit, which lies inside it.
                let own = self.atlas.charts[chart].region[axis];
                let end_fits =
                    |end: f64, own: f64| if own.abs() == 1.0 { end == own } else { end.abs() <= 1.0 };
                let fits = !self.atlas.is_angle(axis)
                    || end_fits(range.low, own.low) && end_fits(range.high, own.high);
                let is_shared = *ranges.entry((axis, windows[axis])).or_insert(range) == range;
                require(range.low < range.high && fits && is_shared, MISFIT)?;
            }
            self.atlas.charts[chart].region = self.region(root).into();
            self.roots[chart] = root;
            self.tiles.push(Tile {
                chart: chart as u32,
                parent: None,
                kind: Kind::Leaf { first: 0, count: 0 },
            });
        }
        Ok(())
    }

    fn read_tiles(&mut self, reader: &mut Reader) -> Result<(), Flaw> {
        let mut tile = 0;
        while (tile as usize) < self.tiles.len() {
            let first = self.graph.node_count() as Node;
            self.tiles[tile as usize].kind = match reader.count()? {
                tag::SPLIT => self.read_split(tile, reader)?,
                tag => {
                    self.read_cells(tile, tag, reader)?;
                    Kind::Leaf { first, count: self.graph.node_count() as Node - first }
                }
            };
            tile += 1;
        }
        Ok(())
    }

    fn read_split(&mut self, tile: TileId, reader: &mut Reader) -> Result<Kind, Flaw> {
        let dimension = self.atlas.dimension();
        let (axis, cut) = (reader.below(dimension, "a cut is along no axis")?, reader.float()?);
        let range = self.region(tile)[axis];
        require(range.low < cut && cut < range.high, "a cut misses its tile")?;
        require(self.regions.len() < MAX_RANGES, "it has too many tiles")?;
        let (lower, start) = (self.tiles.len() as TileId, tile as usize * dimension);
        for half in [Interval::new(range.low, cut), Interval::new(cut, range.high)] {
            self.regions.extend_from_within(start..start + dimension);
            self.regions[self.tiles.len() * dimension + axis] = half;
            self.tiles.push(Tile { parent: Some(tile), ..self.tile(tile) });
        }
        Ok(Kind::Split { axis: axis as u8, lower })
    }

    fn read_cells(&mut self, tile: TileId, tag: u64, reader: &mut Reader) -> Result<(), Flaw> {
        match tag {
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
            sets.union(lower.index() as Node, upper.index() as Node);
        }
        self.labels = sets.into_labeling();
        Ok(())
    }

    /// Whether the upper face of the first tile meets the lower face of the second.
    fn share_a_face(&self, tiles: [TileId; 2], axis: usize) -> bool {
        let [lower, upper] = tiles.map(|tile| self.region(tile));
        let [from, to] = tiles.map(|tile| self.tile(tile).chart as usize);
        let abut = if from == to {
            lower[axis].high == upper[axis].low
        } else {
            self.atlas.next(from, axis) == Some(to) && [lower[axis].high, upper[axis].low] == [1.0, -1.0]
        };
        let overlap = |k: usize| k == axis || lower[k].low <= upper[k].high && upper[k].low <= lower[k].high;
        abut && (0..lower.len()).all(overlap)
    }
}
