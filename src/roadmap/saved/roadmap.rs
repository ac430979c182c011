//! Answering from a saved roadmap. Formulas are worked out again only in the leaves that a query needs.

use std::sync::Arc;

use petgraph::algo::astar;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::bytes::{self, Flaw, Reader};
use super::read::Contents;
use crate::budget::{Budget, Limit};
use crate::contact::{ChartBox, Examine, FreeSpace};
use crate::cspace::{Atlas, ChartPoint, Offsets};
use crate::input::InputError;
use crate::kinematics::JointTree;
use crate::number::{Interval, Rational};
use crate::roadmap::anchor::Anchor;
use crate::roadmap::snapshot::{Snapshot, SnapshotBuilder};
use crate::roadmap::solve::{BoxCells, BoxProblem};
use crate::roadmap::tile_roadmap::TileRoadmap;
use crate::roadmap::tiles::{Clauses, NodeId, State, TileId, TileTree};
use crate::scene::Scene;

/// How much longer a route counts where it enters a mixed leaf, which must be worked out again.
const MIXED_STRETCH: f64 = 3.0;

/// A complete roadmap as a file tells it. Every configuration that it is given must be free.
pub(crate) struct SavedRoadmap {
    free: Arc<FreeSpace>,
    file: Vec<u8>,
    contents: Contents,
    /// The leaves that points have been located in, with the file's cell for each of their own.
    solved: FxHashMap<TileId, (BoxCells, Vec<NodeId>)>,
    snapshot: Option<Snapshot>,
}

/// Why a saved roadmap gave no answer.
#[derive(Debug)]
pub(crate) enum SavedError {
    Limit(Limit),
    /// One of its facts is false.
    Contradiction(&'static str),
}

impl From<Limit> for SavedError {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

fn require(holds: bool, otherwise: &'static str) -> Result<(), SavedError> {
    if holds { Ok(()) } else { Err(SavedError::Contradiction(otherwise)) }
}

fn is_inside(point: &ChartPoint, ranges: &[Interval]) -> bool {
    point.iter().zip(ranges).all(|(x, range)| {
        let [low, high] = [range.low, range.high].map(Rational::from_f64);
        low.is_none_or(|low| low <= *x) && high.is_none_or(|high| *x <= high)
    })
}

/// The scene and the roadmap in a file, which errors call `name`.
pub(crate) fn open(name: &str, file: Vec<u8>) -> Result<(Scene, SavedRoadmap), InputError> {
    let refusal = |flaw: Flaw| {
        let help = match flaw {
            Flaw::Newer(_) => "use a newer release, or build it again from its scene",
            _ => "build it again from its scene",
        };
        InputError::new(name, flaw.to_string()).with_help(help)
    };
    let mut reader = Reader::open(&file).map_err(refusal)?;
    let scene = Scene::from_embedded(&format!("the scene in {name}"), reader.bytes().map_err(refusal)?)?;
    let (free, contents) = read(&scene, &mut reader).map_err(refusal)?;
    Ok((
        scene,
        SavedRoadmap { free: Arc::new(free), file, contents, solved: FxHashMap::default(), snapshot: None },
    ))
}

fn read(scene: &Scene, reader: &mut Reader) -> Result<(FreeSpace, Contents), Flaw> {
    bytes::require(!scene.has_urdf(), "its robot has no roadmap")?;
    let origins = (0..JointTree::new(scene).freedoms().len()).map(|_| reader.rational());
    let origins: Vec<Rational> = origins.collect::<Result<_, _>>()?;
    let free =
        FreeSpace::about(scene, Some(&origins)).map_err(|_| Flaw::Invalid("its shapes are not supported"))?;
    let is_shifted = free.space().axes().iter().zip(&origins).all(|(axis, origin)| axis.origin() == *origin);
    bytes::require(is_shifted, "its origins do not suit the robot")?;
    bytes::require(free.is_open(), "its free space is not open")?;
    let atlas = Atlas::new(free.space().axes(), &Budget::default());
    let contents =
        Contents::read(atlas.map_err(|_| Flaw::Invalid("its robot has too many charts"))?, reader)?;
    Ok((free, contents))
}

impl SavedRoadmap {
    pub fn free(&self) -> &Arc<FreeSpace> {
        &self.free
    }

    pub fn file(&self) -> &[u8] {
        &self.file
    }

    pub fn are_connected(&mut self, ends: [&Offsets; 2], budget: &Budget) -> Result<bool, SavedError> {
        Ok(self.connected_cells(ends, budget)?.is_some())
    }

    /// A roadmap of the tiles along a short route between two configurations, with all others walled
    /// off; `None` if there is no route. It takes nothing else from the file, so that no false fact
    /// can put a route through an obstacle.
    pub fn corridor(
        &mut self,
        ends: [&Offsets; 2],
        budget: &Budget,
    ) -> Result<Option<TileRoadmap>, SavedError> {
        let Some(cells) = self.connected_cells(ends, budget)? else {
            return Ok(None);
        };
        Ok(Some(TileRoadmap::of_tree(self.tiles_around(&self.chain(cells, budget)?, budget)?)))
    }

    /// The vertex of [`Self::snapshot`] that holds a configuration.
    pub fn locate(&mut self, offsets: &Offsets, budget: &Budget) -> Result<Option<NodeIndex>, SavedError> {
        let cell = self.cell_at(offsets, budget)?;
        Ok(self.snapshot(budget)?.vertex(cell))
    }

    pub fn snapshot(&mut self, budget: &Budget) -> Result<&Snapshot, Limit> {
        let snapshot = self.snapshot.take().map_or_else(|| self.take_snapshot(budget), Ok)?;
        Ok(self.snapshot.insert(snapshot))
    }

    fn take_snapshot(&self, budget: &Budget) -> Result<Snapshot, Limit> {
        let Contents { atlas, boxes, graph, components, .. } = &self.contents;
        let mut builder = SnapshotBuilder::new(self.free.space(), atlas, boxes, components);
        for (cell, node) in graph.node_weights().zip((0..).map(NodeId)) {
            budget.check()?;
            builder.add_cell(node, cell.tile, self.witness(node).as_ref());
        }
        for portal in graph.raw_edges() {
            let cells = [portal.source(), portal.target()].map(|cell| NodeId::new(cell.index()));
            builder.add_portal(cells, portal.weight.into());
        }
        Ok(builder.finish())
    }

    /// The cells of two configurations, if they are in one component.
    fn connected_cells(
        &mut self,
        ends: [&Offsets; 2],
        budget: &Budget,
    ) -> Result<Option<[NodeId; 2]>, SavedError> {
        let cells = [self.cell_at(ends[0], budget)?, self.cell_at(ends[1], budget)?];
        let [first, second] = cells.map(|cell| self.contents.components[cell.index()]);
        Ok((first == second).then_some(cells))
    }

    fn cell_at(&mut self, offsets: &Offsets, budget: &Budget) -> Result<NodeId, SavedError> {
        let Contents { atlas, boxes, cells_of, .. } = &self.contents;
        let Anchor { chart, point } = Anchor::new(&self.free, atlas, offsets, budget)?;
        require(
            is_inside(&point, &atlas.charts[chart].ranges),
            "a free configuration lies outside its charts",
        )?;
        let leaf = boxes.leaf_at(chart, &point);
        let cells = &cells_of[leaf.index()];
        require(!cells.is_empty(), "a free configuration lies in a blocked tile")?;
        if cells.len() == 1 {
            return Ok(NodeId(cells.start));
        } else if !self.solved.contains_key(&leaf) {
            let solved = self.solve(leaf, budget)?;
            self.solved.insert(leaf, solved);
        }
        let (own, named) = &self.solved[&leaf];
        Ok(named[own.locate(&point, budget)?])
    }

    /// Solves a leaf, and tells by their witnesses which of the file's cells is which.
    fn solve(&self, leaf: TileId, budget: &Budget) -> Result<(BoxCells, Vec<NodeId>), SavedError> {
        let Contents { atlas, boxes, cells_of, .. } = &self.contents;
        let (cells, ranges) = (cells_of[leaf.index()].clone(), boxes.ranges(leaf));
        let place = ChartBox { free: &self.free, parity: atlas.charts[boxes.chart(leaf)].parity, ranges };
        let nearby = self.free.near(ranges);
        let own = BoxCells::solve(BoxProblem { place, remainder: &nearby }, budget)?;
        require(own.count() == cells.len(), "a tile has another number of cells")?;
        let mut named = vec![None; cells.len()];
        for cell in cells.map(NodeId) {
            let point =
                self.witness(cell).filter(|point| is_inside(point, ranges) && place.holds_at(&nearby, point));
            let point =
                point.ok_or(SavedError::Contradiction("a witness is not a free point of its tile"))?;
            require(
                named[own.locate(&point, budget)?].replace(cell).is_none(),
                "two witnesses lie in one cell",
            )?;
        }
        Ok((own, named.into_iter().flatten().collect()))
    }

    /// The file's point of a cell, unless the cell is a whole tile.
    fn witness(&self, cell: NodeId) -> Option<ChartPoint> {
        let mut reader =
            Reader::at(&self.file, self.contents.graph[NodeIndex::new(cell.index())].witness? as usize);
        (0..self.contents.atlas.dimension()).map(|_| reader.rational().ok()).collect()
    }

    /// A short chain of cells between two of one component.
    fn chain(&self, ends: [NodeId; 2], budget: &Budget) -> Result<Vec<NodeIndex>, Limit> {
        let Contents { atlas, boxes, graph, .. } = &self.contents;
        let periods = atlas.periods();
        let middle = |cell: NodeIndex| -> SmallVec<[f64; 4]> {
            let tile = graph[cell].tile;
            let ranges = boxes.ranges(tile).iter().enumerate();
            ranges.map(|(axis, range)| atlas.measure(boxes.chart(tile), axis, range.center())).collect()
        };
        let distance = |from: &[f64], to: &[f64]| {
            let steps = from.iter().zip(to).map(|(a, b)| (a - b).abs());
            let steps = steps.zip(&periods).map(|(step, period)| step.min((period - step).abs()));
            // `min` also turns what is not a number into one.
            steps.map(|step| step * step).sum::<f64>().sqrt().min(f64::MAX.sqrt())
        };
        let [start, goal] = ends.map(|cell| NodeIndex::new(cell.index()));
        let aim = middle(goal);
        let found = astar(
            graph,
            start,
            |cell| cell == goal || budget.check().is_err(),
            |portal| {
                let stretch = if graph[portal.target()].witness.is_some() { MIXED_STRETCH } else { 1.0 };
                stretch * distance(&middle(portal.source()), &middle(portal.target()))
            },
            |cell| distance(&middle(cell), &aim),
        );
        budget.check()?;
        Ok(found.expect("cells with one label are joined").1)
    }

    /// A tree that is split as the file's is, in which all but the tiles of these cells are blocked.
    fn tiles_around(&self, cells: &[NodeIndex], budget: &Budget) -> Result<TileTree, Limit> {
        let Contents { atlas, boxes, graph, .. } = &self.contents;
        let mut wanted = FxHashSet::default();
        for &cell in cells {
            boxes.lineage(graph[cell].tile).take_while(|&tile| wanted.insert(tile)).for_each(drop);
        }
        let is_wanted = |chart: usize| wanted.contains(&boxes.root(chart));
        let mut tree =
            TileTree::new(self.free.clone(), atlas.clone(), Clauses::Constraints, is_wanted, budget)?;
        // Each entry is a tile of the file, and the same box in the new tree.
        let mut pending = Vec::from_iter(
            (0..atlas.charts.len()).map(|chart| (boxes.root(chart), tree.boxes().root(chart))),
        );
        while let Some((saved, tile)) = pending.pop() {
            budget.check()?;
            let (Some((cut, saved_halves)), State::Mixed(remainder)) =
                (boxes.children(saved), tree.tile(tile).state())
            else {
                continue;
            };
            let states = saved_halves.map(|half| {
                let place = ChartBox { ranges: boxes.ranges(half), ..tree.chart_box(tile) };
                if wanted.contains(&half) {
                    place.restrict(remainder, Examine::UntilPlainlyMixed).into()
                } else {
                    State::Blocked
                }
            });
            pending.extend(saved_halves.into_iter().zip(tree.split(tile, cut, states)));
        }
        Ok(tree)
    }
}
