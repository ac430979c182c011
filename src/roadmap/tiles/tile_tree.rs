//! What is known of each tile, and of each face that two tiles share.
//!
//! ```text
//!   ┌───────┬───┬───┐    Tile A shares one face with B and another with C.
//!   │       │ B │   │    C and the tile to the right of B meet only at a corner, and share none:
//!   │   A   ├───┼───┤    the free space is open, so a path through a corner can be moved
//!   │       │ C │   │    to cross faces instead.
//!   └───────┴───┴───┘
//! ```

use std::sync::Arc;

use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

use super::ids::{FaceId, NodeId, TileId};
use super::kd_tree::{Cut, KdTree};
use crate::budget::{Budget, Limit};
use crate::contact::{ChartBox, Examine, FaceBounds, FreeSpace, Remainder, Verdict};
use crate::cspace::{Atlas, ChartPoint, IntervalBox, Rounding};
use crate::number::{Interval, Rational};
use crate::roadmap::solve::BoxCells;

/// The clauses whose conjunction a tree covers.
#[derive(Clone, Debug)]
pub(crate) enum Clauses {
    /// Every constraint. Joints overshoot their irrational limits.
    Constraints,
    /// Every constraint, and the end stops that cut that overshoot off.
    WithEndStops(Rounding),
    /// These constraints alone.
    Subset(Vec<usize>),
}

#[derive(Debug)]
pub(crate) enum State {
    /// No point of it is free, or it has been absorbed by an ancestor.
    Blocked,
    Free,
    /// Not yet resolved.
    Mixed(Remainder),
    /// Its cells are known, and there is at least one.
    Solved(Remainder, Box<BoxCells>),
    Split(Remainder),
}

impl From<Verdict> for State {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Free => Self::Free,
            Verdict::Blocked(_) => Self::Blocked,
            Verdict::Mixed(remainder) => Self::Mixed(remainder),
        }
    }
}

/// A closed box of a chart.
#[derive(Debug)]
pub(crate) struct Tile {
    state: State,
    /// May still list faces that have been closed.
    faces: SmallVec<[FaceId; 6]>,
    first_node: NodeId,
    /// The box in the atlas's measure.
    extent: IntervalBox,
    /// How many splits made it, and roughly the share of it that is free. Both only guide.
    depth: u16,
    free_share: f32,
}

/// Where the upper face of the first tile, along `axis`, meets the lower face of the second.
#[derive(Debug)]
pub(crate) struct Face {
    pub tiles: [TileId; 2],
    pub axis: u32,
    pub passage: Passage,
}

/// Which cells meet in a face.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Passage {
    /// Assumed to join every cell of one tile to every cell of the other. The next attempt to find
    /// out may take this much work.
    Unknown(u32),
    /// The pairs of cells that meet in the face.
    Portals(SmallVec<[[u32; 2]; 1]>),
    /// No point of the face is free.
    Closed,
}

impl Passage {
    const UNTRIED: Self = Self::Unknown(0);
}

/// A way out of a node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub to: NodeId,
    pub face: FaceId,
    pub axis: u8,
    /// Whether it leaves by the upper face.
    pub is_rising: bool,
    /// Whether its face is unknown although both tiles are resolved.
    pub is_unresolved: bool,
}

/// Mixed tiles, and unknown faces between resolved tiles.
#[derive(Debug, Default)]
pub(crate) struct Unresolved {
    pub tiles: Vec<TileId>,
    pub faces: Vec<FaceId>,
}

impl Unresolved {
    pub fn len(&self) -> usize {
        self.tiles.len() + self.faces.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl Tile {
    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn faces(&self) -> &[FaceId] {
        &self.faces
    }

    pub fn first_node(&self) -> NodeId {
        self.first_node
    }

    pub fn extent(&self) -> &[Interval] {
        &self.extent
    }

    pub fn depth(&self) -> u16 {
        self.depth
    }

    pub fn free_share(&self) -> f32 {
        self.free_share
    }

    pub fn node_count(&self) -> u32 {
        match &self.state {
            State::Free | State::Mixed(_) => 1,
            State::Solved(_, cells) => cells.count() as u32,
            State::Blocked | State::Split(_) => 0,
        }
    }

    pub fn is_mixed(&self) -> bool {
        matches!(self.state, State::Mixed(_))
    }

    pub fn remainder(&self) -> Option<&Remainder> {
        match &self.state {
            State::Mixed(remainder) | State::Solved(remainder, _) | State::Split(remainder) => {
                Some(remainder)
            }
            State::Blocked | State::Free => None,
        }
    }

    /// The cell of a free point of the tile.
    pub fn locate(&self, point: &ChartPoint, budget: &Budget) -> Result<u32, Limit> {
        match &self.state {
            State::Solved(_, cells) => Ok(cells.locate(point, budget)? as u32),
            _ => Ok(0),
        }
    }
}

/// The tiles of every chart.
///
/// Invariant: a leaf with a free point has a node for it, and any two leaves whose common face has
/// a free point both list a [`Face`] that joins that point's nodes. So where no chain of edges
/// joins two nodes, no path joins their points. `invariants.rs` checks this.
pub(crate) struct TileTree {
    free: Arc<FreeSpace>,
    atlas: Atlas,
    clauses: Clauses,
    boxes: KdTree,
    tiles: Vec<Tile>,
    faces: Vec<Face>,
    /// The tile of each node. A node goes out of use when its tile is split or solved.
    tile_of: Vec<TileId>,
    /// The number of tiles, and of the cells of their decompositions.
    size: u64,
    /// The tiles whose faces have changed since [`Self::take_changed`].
    changed: Vec<TileId>,
}

impl TileTree {
    /// One tile for each chart. A chart that is not `wanted` is walled off as if it were blocked,
    /// and the invariant then speaks of the other charts alone.
    pub fn new(
        free: Arc<FreeSpace>,
        atlas: Atlas,
        clauses: Clauses,
        wanted: impl Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (dimension, charts) = (atlas.dimension(), atlas.charts.len());
        let mut tree = Self {
            free,
            atlas,
            clauses,
            boxes: KdTree::new(dimension, charts),
            tiles: Vec::new(),
            faces: Vec::new(),
            tile_of: Vec::new(),
            size: 0,
            changed: Vec::new(),
        };
        for chart in 0..charts {
            budget.check()?;
            let ranges = &tree.atlas.charts[chart].ranges;
            let root = tree.boxes.add_root(chart, ranges).expect("each chart is added once");
            let measured = ranges.iter().enumerate().map(|(axis, range)| {
                let [low, high] = [range.low, range.high].map(|end| tree.atlas.measure(chart, axis, end));
                Interval::new(low, high)
            });
            let state = if wanted(chart) {
                tree.chart_box(root).restrict(&tree.formula(chart), Examine::UntilPlainlyMixed).into()
            } else {
                State::Blocked
            };
            tree.push_tile(state, measured.collect(), 0);
        }
        for (chart, axis) in (0..charts).flat_map(|chart| (0..dimension).map(move |axis| (chart, axis))) {
            if let Some(next) = tree.atlas.next(chart, axis) {
                tree.add_face([chart, next].map(|chart| tree.boxes.root(chart)), axis as u32);
            }
        }
        Ok(tree)
    }

    pub fn free(&self) -> &FreeSpace {
        &self.free
    }

    pub fn atlas(&self) -> &Atlas {
        &self.atlas
    }

    pub fn boxes(&self) -> &KdTree {
        &self.boxes
    }

    pub fn has_end_stops(&self) -> bool {
        matches!(self.clauses, Clauses::WithEndStops(_))
    }

    #[inline]
    pub fn tile(&self, tile: TileId) -> &Tile {
        &self.tiles[tile.index()]
    }

    #[inline]
    pub fn face(&self, face: FaceId) -> &Face {
        &self.faces[face.index()]
    }

    #[inline]
    pub fn tile_of(&self, node: NodeId) -> TileId {
        self.tile_of[node.index()]
    }

    pub fn tile_ids(&self) -> impl ExactSizeIterator<Item = TileId> + use<> {
        (0..self.tiles.len()).map(TileId::new)
    }

    pub fn face_ids(&self) -> impl ExactSizeIterator<Item = FaceId> + use<> {
        (0..self.faces.len()).map(FaceId::new)
    }

    pub fn node_count(&self) -> usize {
        self.tile_of.len()
    }

    /// The number of tiles, and of the cells of their decompositions.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// All of a chart's clauses, unexamined.
    pub fn formula(&self, chart: usize) -> Remainder {
        let count = self.free.constraint_count();
        match &self.clauses {
            Clauses::Constraints => Remainder::of_clauses(0..count),
            Clauses::Subset(constraints) => Remainder::of_clauses(constraints.iter().copied()),
            Clauses::WithEndStops(rounding) => {
                let stops = self
                    .free
                    .space()
                    .end_stops()
                    .iter()
                    .zip(count..)
                    .filter(|(stop, _)| stop.rounding == *rounding);
                let stops =
                    stops.filter(|(stop, _)| self.atlas.charts[chart].windows[stop.axis] == stop.window);
                Remainder::of_clauses((0..count).chain(stops.map(|(_, clause)| clause)))
            }
        }
    }

    pub fn chart_box(&self, tile: TileId) -> ChartBox<'_> {
        let parity = self.atlas.charts[self.boxes.chart(tile)].parity;
        ChartBox { free: &self.free, parity, ranges: self.boxes.ranges(tile) }
    }

    /// The box of a face, in the chart of the tile on one side. The two differ on a seam between charts.
    pub fn face_ranges(&self, face: &Face, side: usize) -> IntervalBox {
        let [lower, upper] = face.tiles.map(|tile| self.boxes.ranges(tile));
        let meet = |(a, b): (&Interval, &Interval)| Interval::new(a.low.max(b.low), a.high.min(b.high));
        let mut ranges: IntervalBox = lower.iter().zip(upper).map(meet).collect();
        ranges[face.axis as usize] = Interval::point(self.face_level(face, side));
        ranges
    }

    /// A point of a face, in the chart of the tile on one side.
    pub fn seen_from(&self, face: &Face, side: usize, mut point: ChartPoint) -> ChartPoint {
        point[face.axis as usize] = Rational::from_finite(self.face_level(face, side));
        point
    }

    fn face_level(&self, face: &Face, side: usize) -> f64 {
        let across = self.boxes.ranges(face.tiles[side])[face.axis as usize];
        if side == 0 { across.high } else { across.low }
    }

    /// Whether a face is unknown although the tiles on both sides are resolved.
    pub fn is_unresolved(&self, face: FaceId) -> bool {
        let face = self.face(face);
        matches!(face.passage, Passage::Unknown(_))
            && !face.tiles.iter().any(|&tile| self.tile(tile).is_mixed())
    }

    /// Calls `visit` with each way out of a node that is not known to be closed.
    pub fn for_each_edge(&self, node: NodeId, mut visit: impl FnMut(Edge)) {
        let id = self.tile_of(node);
        let tile = self.tile(id);
        for &number in &tile.faces {
            let face = self.face(number);
            let side = usize::from(face.tiles[1] == id);
            let other = || self.tile(face.tiles[1 - side]);
            let edge = |cell: u32, is_unresolved: bool| Edge {
                to: other().first_node.of_cell(cell),
                face: number,
                axis: face.axis as u8,
                is_rising: side == 0,
                is_unresolved,
            };
            match &face.passage {
                Passage::Closed => {}
                Passage::Unknown(_) => {
                    let is_unresolved = !tile.is_mixed() && !other().is_mixed();
                    (0..other().node_count()).for_each(|cell| visit(edge(cell, is_unresolved)));
                }
                Passage::Portals(portals) => {
                    let own = portals.iter().filter(|cells| tile.first_node.of_cell(cells[side]) == node);
                    own.for_each(|cells| visit(edge(cells[1 - side], false)));
                }
            }
        }
    }

    /// Each pair of nodes that is known to be joined, with the face in which they meet.
    pub fn portals(&self) -> impl Iterator<Item = ([NodeId; 2], &Face)> {
        self.faces.iter().flat_map(move |face| {
            let portals = if let Passage::Portals(portals) = &face.passage { &portals[..] } else { &[] };
            let node =
                |cells: &[u32; 2], side: usize| self.tile(face.tiles[side]).first_node.of_cell(cells[side]);
            portals.iter().map(move |cells| ([node(cells, 0), node(cells, 1)], face))
        })
    }

    /// A free point in each cell of a solved tile; none for any other tile.
    pub fn witnesses(&self, tile: TileId, budget: &Budget) -> Result<Vec<ChartPoint>, Limit> {
        let State::Solved(_, cells) = &self.tile(tile).state else {
            return Ok(Vec::new());
        };
        budget.check()?;
        cells.witnesses(&self.boxes.ranges(tile).iter().map(Interval::center).collect::<Vec<_>>(), budget)
    }

    /// For each node, a label that it shares with those that portals join it to.
    pub fn components(&self) -> Vec<u32> {
        let mut sets = UnionFind::new(self.node_count());
        for ([lower, upper], _) in self.portals() {
            sets.union(lower.0, upper.0);
        }
        sets.into_labeling()
    }

    /// The tiles whose faces have changed since the last call, perhaps with repeats.
    pub fn take_changed(&mut self) -> Vec<TileId> {
        std::mem::take(&mut self.changed)
    }

    pub fn changed_count(&self) -> usize {
        self.changed.len()
    }

    /// Describes the box that was last added to `boxes` without a tile.
    fn push_tile(&mut self, state: State, extent: IntervalBox, depth: u16) {
        let first_node = NodeId::new(self.tile_of.len());
        let tile = Tile { state, faces: SmallVec::new(), first_node, extent, depth, free_share: 0.5 };
        if tile.node_count() > 0 {
            self.tile_of.push(TileId::new(self.tiles.len()));
        }
        self.tiles.push(tile);
        self.size += 1;
    }

    fn add_face(&mut self, tiles: [TileId; 2], axis: u32) {
        if tiles.iter().all(|&tile| self.tile(tile).node_count() > 0) {
            let id = FaceId::new(self.faces.len());
            tiles.iter().for_each(|tile| self.tiles[tile.index()].faces.push(id));
            self.faces.push(Face { tiles, axis, passage: Passage::UNTRIED });
        }
    }

    /// Replaces a mixed leaf by its lower and upper half, which are in these states.
    pub fn split(&mut self, id: TileId, cut: Cut, states: [State; 2]) -> [TileId; 2] {
        let tile = &mut self.tiles[id.index()];
        let State::Mixed(remainder) = std::mem::replace(&mut tile.state, State::Blocked) else {
            unreachable!("only a mixed leaf is split");
        };
        tile.state = State::Split(remainder);
        let (faces, depth) = (std::mem::take(&mut tile.faces), tile.depth.saturating_add(1));
        let along = tile.extent[cut.axis];
        let measured =
            self.atlas.measure(self.boxes.chart(id), cut.axis, cut.at).max(along.low).min(along.high);
        let extents = Cut { at: measured, ..cut }.halves(&tile.extent);
        let halves = self.boxes.split(id, cut);
        for (state, extent) in states.into_iter().zip(extents) {
            self.push_tile(state, extent, depth);
        }
        for face in faces {
            self.pass_to_halves(face, id, cut, halves);
        }
        self.add_face(halves, cut.axis as u32);
        halves
    }

    /// Passes a face of a tile that has just been split to the halves that it lies in.
    fn pass_to_halves(&mut self, id: FaceId, parent: TileId, cut: Cut, halves: [TileId; 2]) {
        let face = &self.faces[id.index()];
        if face.passage == Passage::Closed {
            return;
        }
        let (mut tiles, axis) = (face.tiles, face.axis);
        let side = usize::from(tiles[1] == parent);
        self.changed.push(tiles[1 - side]);
        let neighbour = self.boxes.ranges(tiles[1 - side])[cut.axis];
        let touches = if axis as usize == cut.axis {
            [side == 1, side == 0]
        } else {
            [neighbour.low < cut.at, neighbour.high > cut.at]
        };
        let inherits = [0, 1].map(|half| touches[half] && self.tile(halves[half]).node_count() > 0);
        let Some(first) = inherits.iter().position(|&inherits| inherits) else {
            self.faces[id.index()].passage = Passage::Closed;
            return;
        };
        tiles[side] = halves[first];
        self.faces[id.index()].tiles = tiles;
        self.tiles[halves[first].index()].faces.push(id);
        if inherits == [true, true] {
            tiles[side] = halves[1];
            self.add_face(tiles, axis);
        }
    }

    pub fn set_passage(&mut self, face: FaceId, passage: Passage) {
        let face = &mut self.faces[face.index()];
        face.passage = passage;
        self.changed.extend(face.tiles);
    }

    /// Closes what a leaf shares of the faces that are shown to be blocked, and notes its free share.
    pub fn close_blocked_faces(&mut self, id: TileId, bounds: FaceBounds) {
        let tile = &mut self.tiles[id.index()];
        tile.free_share = bounds.free_share;
        tile.faces.retain(|face| {
            let face = &mut self.faces[face.index()];
            if face.passage != Passage::Closed
                && bounds.is_blocked(face.axis as usize, usize::from(face.tiles[0] == id))
            {
                face.passage = Passage::Closed;
                self.changed.extend(face.tiles);
            }
            face.passage != Passage::Closed
        });
    }

    /// Makes a tile a solved leaf, in place of whatever it had been split into.
    pub fn set_solved(&mut self, id: TileId, remainder: Remainder, cells: BoxCells) {
        let mut faces = self.absorb_descendants(id);
        // One face is kept for each neighbour. Those inside the tile now join it to itself.
        let key = |face: &Face| (face.tiles, face.axis);
        faces.sort_unstable_by_key(|&face| (key(self.face(face)), face));
        let (mut kept, mut previous) = (SmallVec::new(), None);
        for number in faces {
            let face = &mut self.faces[number.index()];
            if cells.count() > 0 && face.tiles[0] != face.tiles[1] && previous != Some(key(face)) {
                face.passage = Passage::UNTRIED;
                kept.push(number);
            } else {
                face.passage = Passage::Closed;
            }
            previous = Some(key(face));
        }
        let tile = &mut self.tiles[id.index()];
        tile.faces = kept;
        tile.first_node = NodeId::new(self.tile_of.len());
        self.tile_of.extend(std::iter::repeat_n(id, cells.count()));
        if cells.count() > 0 {
            self.size += cells.size() as u64;
            tile.state = State::Solved(remainder, Box::new(cells));
        }
    }

    /// Leaves a tile and all within it blocked. Their faces that are not closed become the tile's
    /// own, and are returned.
    fn absorb_descendants(&mut self, id: TileId) -> Vec<FaceId> {
        let (mut pending, mut faces) = (vec![id], Vec::new());
        while let Some(next) = pending.pop() {
            pending.extend(self.boxes.unsplit(next).into_iter().flatten());
            let tile = &mut self.tiles[next.index()];
            if let State::Solved(_, cells) = std::mem::replace(&mut tile.state, State::Blocked) {
                self.size -= cells.size() as u64;
            }
            for face in std::mem::take(&mut tile.faces) {
                let Face { tiles, passage, .. } = &mut self.faces[face.index()];
                if *passage != Passage::Closed {
                    tiles[usize::from(tiles[1] == next)] = id;
                    self.changed.extend(*tiles);
                    faces.push(face);
                }
            }
        }
        faces
    }
}
