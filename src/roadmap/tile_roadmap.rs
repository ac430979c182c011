//! A roadmap that is built as it is asked: search, refine what the best route assumed, and search again.

use std::sync::Arc;

use petgraph::graph::NodeIndex;

use super::anchor::Anchor;
use super::refine::Refiner;
use super::route::Route;
use super::search::{End, Search, Step};
use super::snapshot::Snapshot;
use super::tiles::{Clauses, NodeId, TileTree, Unresolved, check_invariants};
use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::cspace::{Atlas, Axis, Offsets};

/// The roadmap of an open free space. Every configuration that it is given must be free.
pub(crate) struct TileRoadmap {
    tree: TileTree,
    refiner: Refiner,
    search: Search,
    /// Once everything is resolved, each node's connected component.
    components: Option<Vec<u32>>,
    /// Kept until the tree changes.
    snapshot: Option<Snapshot>,
}

/// One query on one [`TileRoadmap`], which can be put aside and taken up again.
pub(crate) struct RouteSearch {
    anchors: [Anchor; 2],
    ends: [End; 2],
    /// The first node of each end's leaf, when the end was last located.
    first_nodes: [Option<NodeId>; 2],
    /// The nodes that searches from each end have expanded.
    expansions: [u64; 2],
    refining: u64,
}

impl RouteSearch {
    /// The work so far, in about microseconds.
    pub fn work(&self) -> u64 {
        2 * self.refining
            + (self.expansions[0] + self.expansions[1]) * self.anchors[0].point.len() as u64 / 16
    }
}

/// How far a [`RouteSearch`] has come.
pub(crate) enum Connection {
    Unknown,
    /// These resolved cells lead from one end to the other.
    Found(Vec<Step>),
    /// There is no path.
    None,
}

impl TileRoadmap {
    /// One tile for each chart. `axes` are those of the free space, but may have other joint limits.
    pub fn new(
        free: Arc<FreeSpace>,
        axes: &[Axis],
        clauses: Clauses,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let atlas = Atlas::new(axes, budget)?;
        Ok(Self::of_tree(TileTree::new(free, atlas, clauses, |_| true, budget)?))
    }

    /// Goes on from a tree whose splits are to be kept.
    pub(super) fn of_tree(tree: TileTree) -> Self {
        let refiner = Refiner::keeping_splits(&tree);
        Self { tree, refiner, search: Search::default(), components: None, snapshot: None }
    }

    pub(super) fn tree(&self) -> &TileTree {
        &self.tree
    }

    /// For tests: what is wrong with the tiles, if anything is.
    pub fn check_invariants(&self) -> Result<(), String> {
        check_invariants(&self.tree)
    }

    /// A route between two configurations, or `None` if there is no path.
    pub fn route(&mut self, ends: [&Offsets; 2], budget: &Budget) -> Result<Option<Route<'_>>, Limit> {
        let mut search = self.start_search(ends, budget)?;
        match self.advance(&mut search, u64::MAX, budget)? {
            Connection::Found(steps) => self.route_along(&search, &steps, budget).map(Some),
            Connection::None => Ok(None),
            Connection::Unknown => unreachable!("the work has no limit"),
        }
    }

    pub fn start_search(&self, ends: [&Offsets; 2], budget: &Budget) -> Result<RouteSearch, Limit> {
        let anchors = [self.anchor(ends[0], budget)?, self.anchor(ends[1], budget)?];
        let ends = [0, 1].map(|end| End::new(self.tree.atlas(), anchors[end].chart, &anchors[end].point));
        Ok(RouteSearch { anchors, ends, first_nodes: [None; 2], expansions: [0; 2], refining: 0 })
    }

    /// The route through the cells that a search has just found.
    pub fn route_along(
        &self,
        search: &RouteSearch,
        steps: &[Step],
        budget: &Budget,
    ) -> Result<Route<'_>, Limit> {
        Route::new(&self.tree, search.anchors.clone(), steps, self.refiner.costs(), budget)
    }

    /// Searches and refines in turn, until the answer is known or the search's work reaches `max_work`.
    pub fn advance(
        &mut self,
        query: &mut RouteSearch,
        max_work: u64,
        budget: &Budget,
    ) -> Result<Connection, Limit> {
        while query.work() < max_work {
            self.locate_ends(query, budget)?;
            let ends = &query.ends;
            if self.share_a_component([ends[0].node, ends[1].node]) == Some(false) {
                return Ok(Connection::None);
            }
            let changed = self.tree.take_changed();
            self.search.update(&self.tree, &changed);
            // Each end gets equal effort, so a small enclosed side is soon exhausted.
            let side = usize::from(query.expansions[1] < query.expansions[0]);
            let (from, to) = (&ends[side], &ends[1 - side]);
            if !self.search.run(&self.tree, from, to, query.refining, budget)? {
                return Ok(Connection::None);
            }
            let unresolved = self.search.unresolved(&self.tree, from, to);
            if unresolved.is_empty() {
                let steps =
                    if side == 0 { self.search.steps(from, to) } else { self.search.steps_back(from, to) };
                return Ok(Connection::Found(steps));
            }
            query.refining += self.refine(unresolved, budget)?;
            query.expansions[side] += self.search.expanded() + 1;
        }
        Ok(Connection::Unknown)
    }

    /// Locating a point in a solved tile is costly, so it is done only when its leaf has changed.
    fn locate_ends(&self, query: &mut RouteSearch, budget: &Budget) -> Result<(), Limit> {
        for ((end, anchor), known) in query.ends.iter_mut().zip(&query.anchors).zip(&mut query.first_nodes) {
            let leaf = self.tree.boxes().leaf_at(anchor.chart, &anchor.point);
            let first_node = Some(self.tree.tile(leaf).first_node());
            if *known != first_node {
                end.node = self.node_at(anchor, budget)?;
                *known = first_node;
            }
        }
        Ok(())
    }

    /// Whether two configurations are connected, if the roadmap is complete.
    pub fn are_connected(&self, ends: [&Offsets; 2], budget: &Budget) -> Result<Option<bool>, Limit> {
        if !self.is_complete() {
            return Ok(None);
        }
        let node = |offsets| self.node_at(&self.anchor(offsets, budget)?, budget);
        Ok(self.share_a_component([node(ends[0])?, node(ends[1])?]))
    }

    fn share_a_component(&self, [a, b]: [NodeId; 2]) -> Option<bool> {
        self.components.as_ref().map(|labels| labels[a.index()] == labels[b.index()])
    }

    pub fn is_complete(&self) -> bool {
        self.components.is_some()
    }

    /// Resolves every tile and every face, and labels the connected components.
    pub fn complete(&mut self, budget: &Budget) -> Result<(), Limit> {
        while !self.is_complete() {
            let tree = &self.tree;
            let unresolved = Unresolved {
                tiles: tree.tile_ids().filter(|&tile| tree.tile(tile).is_mixed()).collect(),
                faces: tree.face_ids().filter(|&face| tree.is_unresolved(face)).collect(),
            };
            if unresolved.is_empty() {
                self.components = Some(tree.components());
            } else {
                self.refine_without_search(unresolved, budget)?;
            }
        }
        Ok(())
    }

    /// Resolves what can be reached from a configuration, until about `max_tiles` tiles have been
    /// added. True if its whole component is resolved.
    pub fn explore(&mut self, from: &Offsets, max_tiles: usize, budget: &Budget) -> Result<bool, Limit> {
        let (anchor, last) = (self.anchor(from, budget)?, self.tree.boxes().len().saturating_add(max_tiles));
        loop {
            let unresolved = self.frontier(self.node_at(&anchor, budget)?);
            if unresolved.is_empty() || self.tree.boxes().len() >= last {
                return Ok(unresolved.is_empty());
            }
            self.refine_without_search(unresolved, budget)?;
        }
    }

    /// What borders on the cells that a node is known to reach.
    fn frontier(&self, from: NodeId) -> Unresolved {
        let (mut unresolved, mut is_seen) = (Unresolved::default(), vec![false; self.tree.node_count()]);
        let mut pending = vec![from];
        is_seen[from.index()] = true;
        while let Some(node) = pending.pop() {
            let tile = self.tree.tile_of(node);
            if self.tree.tile(tile).is_mixed() {
                unresolved.tiles.push(tile);
                continue;
            }
            self.tree.for_each_edge(node, |edge| {
                if edge.is_unresolved {
                    unresolved.faces.push(edge.face);
                } else if !std::mem::replace(&mut is_seen[edge.to.index()], true) {
                    pending.push(edge.to);
                }
            });
        }
        unresolved
    }

    /// The cells found so far.
    pub fn snapshot(&mut self, budget: &Budget) -> Result<&Snapshot, Limit> {
        let snapshot = self.snapshot.take().map_or_else(|| Snapshot::of_tree(&self.tree, budget), Ok)?;
        Ok(self.snapshot.insert(snapshot))
    }

    /// The vertex of [`Self::snapshot`] that holds a configuration, whose tile is resolved first.
    pub fn locate(&mut self, offsets: &Offsets, budget: &Budget) -> Result<Option<NodeIndex>, Limit> {
        let anchor = self.anchor(offsets, budget)?;
        loop {
            let leaf = self.tree.boxes().leaf_at(anchor.chart, &anchor.point);
            if !self.tree.tile(leaf).is_mixed() {
                let node = self.node_at(&anchor, budget)?;
                return Ok(self.snapshot(budget)?.vertex(node));
            }
            self.refine_without_search(Unresolved { tiles: vec![leaf], faces: Vec::new() }, budget)?;
        }
    }

    fn refine(&mut self, unresolved: Unresolved, budget: &Budget) -> Result<u64, Limit> {
        self.snapshot = None;
        self.refiner.refine(&mut self.tree, unresolved, budget)
    }

    /// With no search to take them, the tree's changes pile up. Past a point, the next search starts afresh.
    fn refine_without_search(&mut self, unresolved: Unresolved, budget: &Budget) -> Result<(), Limit> {
        if self.tree.changed_count() > self.tree.boxes().len() {
            self.search = Search::default();
            self.tree.take_changed();
        }
        self.refine(unresolved, budget).map(drop)
    }

    fn anchor(&self, offsets: &Offsets, budget: &Budget) -> Result<Anchor, Limit> {
        let anchor = if self.tree.has_end_stops() { Anchor::clear_of_end_stops } else { Anchor::new };
        anchor(self.tree.free(), self.tree.atlas(), offsets, budget)
    }

    fn node_at(&self, anchor: &Anchor, budget: &Budget) -> Result<NodeId, Limit> {
        let tile = self.tree.tile(self.tree.boxes().leaf_at(anchor.chart, &anchor.point));
        assert!(tile.node_count() > 0, "a free point lies in no blocked tile");
        Ok(tile.first_node().of_cell(tile.locate(&anchor.point, budget)?))
    }
}
