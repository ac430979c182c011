//! Each chart's k-d tree of tiles, and the links between tiles that share a face.

use std::sync::Arc;

use smallvec::SmallVec;

use super::atlas::Atlas;
use super::patch::Patch;
use super::price::Prices;
use super::search::Search;
use super::solve::Solution;
use crate::budget::{Budget, Limit};
use crate::number::Rational;
use crate::space::{FreeSpace, Outlook, Region, Remainder, Verdict};

pub(super) type TileId = u32;
pub(super) type LinkId = u32;

/// What a search visits: a free cell, or a mixed tile taken on trust.
pub(super) type Node = u32;

/// A closed box of a chart.
#[derive(Debug)]
pub(super) struct Tile {
    pub chart: u32,
    pub parent: Option<TileId>,
    pub region: Region,
    /// The region in the atlas's measure.
    pub extent: Region,
    pub state: State,
    /// May still list links that have been closed.
    pub links: SmallVec<[LinkId; 6]>,
    /// Its nodes are numbered from here.
    pub first_node: Node,
    /// The work spent on it and within it, and the work that solving it is thought to take.
    pub spent: u64,
    pub price: u64,
    /// How many splits made it, and roughly the share of it that is free.
    pub depth: u16,
    pub openness: f32,
}

#[derive(Debug)]
pub(super) enum State {
    /// No point of it is free, or it has been absorbed by an ancestor.
    Blocked,
    Free,
    Mixed(Remainder),
    Solved(Remainder, Box<Solution>),
    /// Its halves are the tile `lower` and the next.
    Split {
        axis: usize,
        lower: TileId,
        remainder: Remainder,
    },
}

/// Two tiles that share part of a face: the upper face of the first, along `axis`.
#[derive(Debug)]
pub(super) struct Link {
    pub tiles: [TileId; 2],
    pub axis: u32,
    pub passage: Passage,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Passage {
    /// Taken on trust to join every cell of one tile to every cell of the other. The next attempt
    /// to find out may take this much work.
    Unknown(u32),
    /// The pairs of cells that meet in the face.
    Portals(SmallVec<[[u32; 2]; 1]>),
    Closed,
}

impl Passage {
    pub const UNTRIED: Self = Self::Unknown(0);
}

/// Invariant: every two unblocked leaves whose common face may hold a free point have a link.
pub(crate) struct Tiling {
    pub(super) free: Arc<FreeSpace>,
    pub(super) atlas: Atlas,
    /// The first tiles are the charts.
    pub(super) tiles: Vec<Tile>,
    pub(super) links: Vec<Link>,
    pub(super) tile_of: Vec<TileId>,
    /// The tiles, and the cells of their decompositions.
    pub(super) size: u64,
    pub(super) has_end_stops: bool,
    /// What searches keep, and the tiles whose links have changed since the last one.
    pub(super) search: Search,
    pub(super) touched: Vec<TileId>,
    pub(super) prices: Prices,
    /// Counts the changes made.
    pub(super) revision: u64,
    /// Once everything is settled, each node's connected component.
    pub(super) labels: Option<Vec<Node>>,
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

impl Tile {
    /// How many nodes it has.
    pub fn cell_count(&self) -> u32 {
        match &self.state {
            State::Free | State::Mixed(_) => 1,
            State::Solved(_, solution) => solution.count() as u32,
            State::Blocked | State::Split { .. } => 0,
        }
    }

    pub fn is_mixed(&self) -> bool {
        matches!(self.state, State::Mixed(_))
    }

    pub fn remainder(&self) -> Option<&Remainder> {
        match &self.state {
            State::Mixed(remainder) | State::Solved(remainder, _) | State::Split { remainder, .. } => {
                Some(remainder)
            }
            State::Blocked | State::Free => None,
        }
    }

    /// The cell of a free point of the tile.
    pub fn locate(&self, point: &[Rational], budget: &Budget) -> Result<u32, Limit> {
        match &self.state {
            State::Solved(_, solution) => Ok(solution.locate(point, budget)? as u32),
            _ => Ok(0),
        }
    }
}

impl Tiling {
    /// One tile for each chart. Without `end_stops`, joints reach a hair past irrational limits.
    pub fn new(free: Arc<FreeSpace>, has_end_stops: bool, budget: &Budget) -> Result<Self, Limit> {
        let atlas = Atlas::new(&free, budget)?;
        Self::of_charts(free, atlas, |tiling, chart| Some(tiling.whole_formula(chart)), has_end_stops, budget)
    }

    /// A tiling of the larger space in which only some of the constraints must hold.
    pub fn of_subsystem(free: Arc<FreeSpace>, constraints: &[usize], budget: &Budget) -> Result<Self, Limit> {
        let atlas = Atlas::new(&free, budget)?;
        Self::of_charts(
            free,
            atlas,
            |_, _| Some(Remainder::of_clauses(constraints.iter().copied())),
            false,
            budget,
        )
    }

    /// One tile for each chart, with the clauses that `formula` gives; with none it is blocked.
    pub(super) fn of_charts(
        free: Arc<FreeSpace>,
        atlas: Atlas,
        formula: impl Fn(&Self, usize) -> Option<Remainder>,
        has_end_stops: bool,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (tiles, links, tile_of) = (Vec::new(), Vec::new(), Vec::new());
        let mut tiling = Self {
            free,
            atlas,
            tiles,
            links,
            tile_of,
            size: 0,
            has_end_stops,
            search: Search::default(),
            touched: Vec::new(),
            prices: Prices::default(),
            revision: 0,
            labels: None,
        };
        for number in 0..tiling.atlas.charts.len() {
            budget.check()?;
            let chart = &tiling.atlas.charts[number];
            let test = |all| tiling.free.restrict(&all, chart.parity, &chart.region, false, &mut 0).into();
            let state = formula(&tiling, number).map_or(State::Blocked, test);
            let measured = chart.region.iter().enumerate().map(|(axis, range)| {
                let [low, high] = [range.low, range.high].map(|end| tiling.atlas.measure(number, axis, end));
                crate::number::Interval::new(low, high)
            });
            tiling.add_tile(number as u32, None, chart.region.clone(), measured.collect(), state);
        }
        for chart in 0..tiling.atlas.charts.len() {
            for axis in 0..tiling.atlas.dimension() {
                if let Some(next) = tiling.atlas.next(chart, axis) {
                    tiling.add_link([chart as TileId, next as TileId], axis as u32);
                }
            }
        }
        Ok(tiling)
    }

    pub fn has_end_stops(&self) -> bool {
        self.has_end_stops
    }

    /// All of a chart's clauses.
    pub(super) fn whole_formula(&self, chart: usize) -> Remainder {
        let (count, windows) = (self.free.space.constraint_count(), &self.atlas.charts[chart].windows);
        let stops = self.free.end_stops.iter().zip(count..);
        let stops = stops.filter(|(stop, _)| self.has_end_stops && windows[stop.axis] == stop.window);
        Remainder::of_clauses((0..count).chain(stops.map(|(_, clause)| clause)))
    }

    pub(super) fn tile(&self, tile: TileId) -> &Tile {
        &self.tiles[tile as usize]
    }

    pub(super) fn patch<'a>(&'a self, tile: &'a Tile, remainder: &'a Remainder) -> Patch<'a> {
        Patch {
            free: &self.free,
            parity: self.atlas.charts[tile.chart as usize].parity,
            region: &tile.region,
            remainder,
        }
    }

    fn add_tile(&mut self, chart: u32, parent: Option<TileId>, region: Region, extent: Region, state: State) {
        let first_node = self.tile_of.len() as Node;
        let depth = parent.map_or(0, |parent| self.tile(parent).depth.saturating_add(1));
        let tile = Tile {
            chart,
            parent,
            region,
            extent,
            state,
            links: SmallVec::new(),
            first_node,
            spent: 0,
            price: 0,
            depth,
            openness: 0.5,
        };
        self.tile_of.extend((tile.cell_count() > 0).then_some(self.tiles.len() as TileId));
        self.tiles.push(tile);
        self.size += 1;
    }

    fn add_link(&mut self, tiles: [TileId; 2], axis: u32) {
        if tiles.iter().all(|&tile| self.tile(tile).cell_count() > 0) {
            tiles.iter().for_each(|&tile| self.tiles[tile as usize].links.push(self.links.len() as LinkId));
            self.links.push(Link { tiles, axis, passage: Passage::UNTRIED });
        }
    }

    /// The leaf that holds a point of a chart.
    pub(super) fn leaf_at(&self, chart: usize, point: &[Rational]) -> TileId {
        let mut tile = chart as TileId;
        let near: Region = point.iter().map(|x| crate::number::Enclosure::of_rational(x, 0)).collect();
        while let State::Split { axis, lower, .. } = self.tile(tile).state {
            let cut = self.tile(lower).region[axis].high;
            let is_above =
                near[axis].low > cut || (near[axis].high > cut && point[axis] > Rational::from_finite(cut));
            tile = lower + TileId::from(is_above);
        }
        tile
    }

    /// Replaces a mixed leaf by its two halves, which meet where `axis` is `cut`.
    pub(super) fn split(&mut self, id: TileId, axis: usize, cut: f64, halves: [State; 2]) {
        let (lower, chart) = (self.tiles.len() as TileId, self.tile(id).chart);
        let measured = self.atlas.measure(chart as usize, axis, cut);
        for (side, state) in halves.into_iter().enumerate() {
            let (mut region, mut extent) = (self.tile(id).region.clone(), self.tile(id).extent.clone());
            let measured = measured.max(extent[axis].low).min(extent[axis].high);
            if side == 0 {
                (region[axis].high, extent[axis].high) = (cut, measured);
            } else {
                (region[axis].low, extent[axis].low) = (cut, measured);
            }
            self.add_tile(chart, Some(id), region, extent, state);
        }
        let tile = &mut self.tiles[id as usize];
        let remainder = match std::mem::replace(&mut tile.state, State::Blocked) {
            State::Mixed(remainder) => remainder,
            _ => Remainder::default(),
        };
        tile.state = State::Split { axis, lower, remainder };
        for link in std::mem::take(&mut tile.links) {
            self.hand_down(link, id, axis, lower);
        }
        self.add_link([lower, lower + 1], axis as u32);
    }

    /// Passes a link of a tile that has just been split to the halves that it touches.
    fn hand_down(&mut self, id: LinkId, parent: TileId, axis: usize, lower: TileId) {
        let link = &self.links[id as usize];
        if link.passage == Passage::Closed {
            return;
        }
        let side = usize::from(link.tiles[1] == parent);
        self.touched.push(link.tiles[1 - side]);
        let (across, cut) =
            (self.tile(link.tiles[1 - side]).region[axis], self.tile(lower).region[axis].high);
        let touches = if link.axis as usize == axis {
            [side == 1, side == 0]
        } else {
            [across.low < cut, across.high > cut]
        };
        let is_heir = [0, 1].map(|half| touches[half] && self.tile(lower + half as TileId).cell_count() > 0);
        let (mut tiles, link_axis) = (link.tiles, link.axis);
        let Some(first) = is_heir.iter().position(|&is_heir| is_heir) else {
            self.links[id as usize].passage = Passage::Closed;
            return;
        };
        tiles[side] = lower + first as TileId;
        self.links[id as usize].tiles = tiles;
        self.tiles[tiles[side] as usize].links.push(id);
        if is_heir == [true, true] {
            tiles[side] += 1;
            self.add_link(tiles, link_axis);
        }
    }

    pub(super) fn set_passage(&mut self, link: LinkId, passage: Passage) {
        let link = &mut self.links[link as usize];
        link.passage = passage;
        self.touched.extend(link.tiles);
    }

    /// Takes note of a leaf's outlook, and closes the links on its blocked faces.
    pub(super) fn heed(&mut self, id: TileId, outlook: Outlook) {
        let tile = &mut self.tiles[id as usize];
        tile.openness = outlook.openness;
        tile.links.retain(|link| {
            let link = &mut self.links[*link as usize];
            if link.passage != Passage::Closed
                && outlook.is_blocked(link.axis as usize, usize::from(link.tiles[0] == id))
            {
                link.passage = Passage::Closed;
                self.touched.extend(link.tiles);
            }
            link.passage != Passage::Closed
        });
    }

    /// Makes a tile a solved leaf, in place of whatever it had been split into.
    pub(super) fn settle(&mut self, id: TileId, remainder: Remainder, solution: Solution) {
        let (mut pending, mut links) = (vec![id], Vec::new());
        while let Some(next) = pending.pop() {
            let tile = &mut self.tiles[next as usize];
            match std::mem::replace(&mut tile.state, State::Blocked) {
                State::Split { lower, .. } => pending.extend([lower, lower + 1]),
                State::Solved(_, solution) => self.size -= solution.size() as u64,
                _ => {}
            }
            for link in std::mem::take(&mut tile.links) {
                let Link { tiles, passage, .. } = &mut self.links[link as usize];
                if *passage != Passage::Closed {
                    tiles[usize::from(tiles[1] == next)] = id;
                    self.touched.extend(*tiles);
                    links.push(link);
                }
            }
        }
        // One link is kept for each neighbour; those inside the tile now join it to itself.
        let key = |link: &Link| (link.tiles, link.axis);
        links.sort_unstable_by_key(|&link| (key(&self.links[link as usize]), link));
        let (mut kept, mut previous) = (SmallVec::new(), None);
        for number in links {
            let link = &mut self.links[number as usize];
            let is_kept =
                solution.count() > 0 && link.tiles[0] != link.tiles[1] && previous != Some(key(link));
            (previous, link.passage) =
                (Some(key(link)), if is_kept { Passage::UNTRIED } else { Passage::Closed });
            kept.extend(is_kept.then_some(number));
        }
        let tile = &mut self.tiles[id as usize];
        (tile.links, tile.first_node) = (kept, self.tile_of.len() as Node);
        self.tile_of.extend(std::iter::repeat_n(id, solution.count()));
        if solution.count() > 0 {
            self.size += solution.size() as u64;
            tile.state = State::Solved(remainder, Box::new(solution));
        }
    }
}
