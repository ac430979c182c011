//! A* through everything not known to be blocked, and the choice of what to refine next.
//!
//! Costs only guide. That no path exists follows from the search being exhausted, whatever they are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::SearchGraph;
use crate::budget::{Budget, Limit};
use crate::cspace::{Atlas, ChartPoint};
use crate::roadmap::tiles::{Edge, FaceId, NodeId, TileId, TileTree, Unresolved};

/// Each round refines at least one tile or face for this many nodes that its search expanded. A search
/// runs on one thread, so it should be a small part of the work.
const EXPANSIONS_PER_REFINEMENT: u64 = 20;

/// A query that spans less than this share of its scene is searched at its own scale.
const TINY_QUERY: f32 = 0.01;

/// How a node was reached.
#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    /// The search that this entry belongs to; older entries are void.
    search: u32,
    is_done: bool,
    is_listed: bool,
    /// The cost so far, and with the estimate of what remains.
    cost: f32,
    total: f32,
    from: NodeId,
    face: FaceId,
}

/// A step of a route: a cell, the face into it, and about where it is entered, in the atlas's measure.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub node: NodeId,
    pub face: Option<FaceId>,
    pub entry: Vec<f32>,
}

/// One end of a query, and where it is in the atlas's measure.
pub(crate) struct End {
    pub node: NodeId,
    at: Vec<f32>,
}

impl End {
    /// Its node is still to be set.
    pub fn new(atlas: &Atlas, chart: usize, point: &ChartPoint) -> Self {
        let at = point.iter().enumerate().map(|(axis, x)| atlas.measure(chart, axis, x.to_f64()) as f32);
        Self { node: NodeId::default(), at: at.collect() }
    }
}

/// The working memory of searches.
#[derive(Debug, Default)]
pub(crate) struct Search {
    graph: SearchGraph,
    number: u32,
    visits: Vec<Visit>,
    /// For each node, the point at which it is entered.
    entries: Vec<f32>,
    /// A cost in the high half, and a node in the low.
    queue: BinaryHeap<Reverse<u64>>,
    periods: Vec<f32>,
    /// The last search's cost for each unresolved thing on a route, as a distance.
    penalty: f32,
    /// Under 1 for a query that is tiny beside its scene; see [`NodeCost::risk`](super::graph::NodeCost::risk).
    zoom: f32,
    expanded: u64,
}

/// Non-negative floats are ordered as their bits, with anything not a number last.
fn ranked(cost: f32, node: NodeId) -> Reverse<u64> {
    Reverse(u64::from(cost.abs().to_bits()) << 32 | u64::from(node.0))
}

/// `to - from` the short way round.
#[inline]
fn toward(from: f32, to: f32, period: f32) -> f32 {
    let step = to - from;
    if step.abs() > 0.5 * period { step - period.copysign(step) } else { step }
}

#[inline]
fn distance(from: &[f32], to: &[f32], periods: &[f32]) -> f32 {
    let steps = from.iter().zip(to).zip(periods).map(|((&a, &b), &period)| toward(a, b, period));
    steps.map(|step| step * step).sum::<f32>().sqrt()
}

impl Search {
    /// Catches up with the tree. `changed` lists the tiles whose faces have changed.
    pub fn update(&mut self, tree: &TileTree, changed: &[TileId]) {
        self.periods = tree.atlas().periods().into_iter().map(|period| period as f32).collect();
        self.graph.update(tree, changed);
        self.visits.resize(tree.node_count(), Visit::default());
        self.entries.resize(tree.node_count() * self.periods.len(), 0.0);
    }

    /// Sets what unresolved things cost. The penalty is low in the plane, where tiles are cheap to
    /// resolve; and the more `work` has been done, the more a sure route is worth against a short one.
    fn set_penalty(&mut self, from: &End, to: &End, work: u64) {
        const WORK_TO_DOUBLE: f32 = 50_000.0;
        let (dimension, distance) = (self.periods.len(), distance(&from.at, &to.at, &self.periods));
        let turns = self.periods.iter().copied().filter(|period| period.is_finite());
        // The scene has a size of about 1. In a far larger one than the query, only the part near it counts.
        let span = turns.clone().fold(distance, f32::max);
        let scale = if span < TINY_QUERY { (span / TINY_QUERY).max(1e-14) } else { 1.0 };
        let share = if dimension > 2 { 0.01 } else { 0.0005 };
        self.penalty = share * distance.clamp(0.1 * scale, 4.0) * (1.0 + work as f32 / WORK_TO_DOUBLE);
        // Reaching that part takes splits along the lengths alone.
        self.zoom = libm::powf(scale, 1.0 - turns.count() as f32 / dimension as f32);
    }

    fn entry(&self, node: NodeId) -> &[f32] {
        &self.entries[node.index() * self.periods.len()..][..self.periods.len()]
    }

    /// How many nodes the last search expanded.
    pub fn expanded(&self) -> u64 {
        self.expanded
    }

    /// Whether `to` can be reached. `work` is what refining has taken so far.
    pub fn run(
        &mut self,
        tree: &TileTree,
        from: &End,
        to: &End,
        work: u64,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        let dimension = self.periods.len();
        self.number += 1;
        self.expanded = 0;
        self.set_penalty(from, to, work);
        self.queue.clear();
        self.queue.push(ranked(0.0, from.node));
        self.visits[from.node.index()] = Visit { search: self.number, ..Visit::default() };
        self.entries[from.node.index() * dimension..][..dimension].copy_from_slice(&from.at);
        let mut scratch = vec![0.0; 3 * dimension];
        while let Some(Reverse(rank)) = self.queue.pop() {
            let node = NodeId(rank as u32);
            if std::mem::replace(&mut self.visits[node.index()].is_done, true) {
                continue;
            } else if node == to.node {
                return Ok(true);
            }
            self.expanded += 1;
            if self.expanded.is_multiple_of(1 << 12) {
                budget.check()?;
            }
            self.graph.prepare(tree, node);
            // With the dimension a constant, the loops over axes unroll.
            match dimension {
                2 => self.expand(node, &to.at[..2], &mut [0.0; 6]),
                3 => self.expand(node, &to.at[..3], &mut [0.0; 9]),
                _ => self.expand(node, &to.at, &mut scratch),
            }
        }
        Ok(false)
    }

    /// Reaches a node's neighbours. Each is entered where the shortest way to `goal` that touches
    /// the common face's plane would enter it, held to the face.
    #[inline(always)]
    fn expand(&mut self, node: NodeId, goal: &[f32], scratch: &mut [f32]) {
        let dimension = goal.len();
        let (here, rest) = scratch.split_at_mut(dimension);
        let (ahead, next) = rest.split_at_mut(dimension);
        let (periods, own) = (&self.periods[..dimension], &self.graph.extent(node)[..dimension]);
        for axis in 0..dimension {
            here[axis] = self.entries[node.index() * dimension + axis];
            ahead[axis] = toward(here[axis], goal[axis], periods[axis]);
        }
        let (cost, stretch) = (self.visits[node.index()].cost, self.graph.cost(node).stretch);
        for &Edge { to, face, axis, is_rising, is_unresolved } in self.graph.edges(node) {
            let visit = &mut self.visits[to.index()];
            let is_known = visit.search == self.number;
            if is_known && visit.is_done {
                continue;
            }
            let (across, far) = (usize::from(axis), &self.graph.extent(to)[..dimension]);
            let rise = own[across][usize::from(is_rising)] - here[across];
            let share = rise.abs() / (rise.abs() + (ahead[across] - rise).abs() + f32::MIN_POSITIVE);
            let mut squared = 0.0;
            for axis in 0..dimension {
                next[axis] = (here[axis] + share * ahead[axis]).max(far[axis][0]).min(far[axis][1]);
                next[axis] = next[axis].max(own[axis][0]).min(own[axis][1]);
                let step = if axis == across { rise } else { next[axis] - here[axis] };
                squared += step * step;
            }
            next[across] = far[across][usize::from(!is_rising)];
            let risk = self.graph.cost(to).risk(self.zoom) + f32::from(u8::from(is_unresolved));
            let cost = cost + stretch * squared.sqrt() + risk * self.penalty;
            let total = cost + distance(&next[..dimension], goal, periods);
            if !is_known || total < visit.total {
                *visit = Visit { search: self.number, cost, total, from: node, face, ..Visit::default() };
                self.entries[to.index() * dimension..][..dimension].copy_from_slice(&next[..dimension]);
                self.queue.push(ranked(total, to));
            }
        }
    }

    /// The nodes of the route found, from its far end back.
    fn backward(&self, from: &End, to: &End) -> impl Iterator<Item = NodeId> {
        let first = from.node;
        std::iter::successors(Some(to.node), move |&node| {
            (node != first).then(|| self.visits[node.index()].from)
        })
    }

    /// What is unresolved on the best route. If that is little beside the search's cost, also what
    /// is on the next best, so that searching never outweighs refining.
    pub fn unresolved(&mut self, tree: &TileTree, from: &End, to: &End) -> Unresolved {
        let route: Vec<NodeId> = self.backward(from, to).collect();
        let faces = route[..route.len() - 1].iter().map(|&node| self.visits[node.index()].face);
        let tiles = route.iter().map(|&node| tree.tile_of(node));
        let mut unresolved = Unresolved {
            tiles: tiles.filter(|&tile| tree.tile(tile).is_mixed()).collect(),
            faces: faces.filter(|&face| tree.is_unresolved(face)).collect(),
        };
        let wanted = (self.expanded / EXPANSIONS_PER_REFINEMENT) as usize;
        if unresolved.is_empty() || unresolved.len() >= wanted {
            return unresolved;
        }
        // Spreading from the route, a node's rank is how much longer the best route through it is.
        self.queue.clear();
        for node in route {
            self.visits[node.index()].is_listed = true;
            self.queue.push(ranked(0.0, node));
        }
        while let Some(Reverse(rank)) = self.queue.pop().filter(|_| unresolved.len() < wanted) {
            let (node, detour) = (NodeId(rank as u32), f32::from_bits((rank >> 32) as u32));
            let (cost, risk) = (self.visits[node.index()].cost, self.graph.cost(node).risk(self.zoom));
            if detour > 0.0 && risk > 0.0 {
                unresolved.tiles.push(tree.tile_of(node));
            }
            self.graph.prepare(tree, node);
            for edge in self.graph.edges(node) {
                let visit = self.visits[edge.to.index()];
                if edge.is_unresolved {
                    unresolved.faces.push(edge.face);
                }
                if visit.search == self.number && !visit.is_listed {
                    let step = distance(self.entry(edge.to), self.entry(node), &self.periods);
                    let extra =
                        visit.cost + risk * self.penalty + step * self.graph.cost(edge.to).stretch - cost;
                    self.visits[edge.to.index()].is_listed = true;
                    self.queue.push(ranked(detour + extra.max(f32::MIN_POSITIVE), edge.to));
                }
            }
        }
        unresolved
    }

    /// The route found, from `from` to `to`.
    pub fn steps(&self, from: &End, to: &End) -> Vec<Step> {
        let mut steps: Vec<Step> = self.backward(from, to).map(|node| self.step(node, from)).collect();
        steps.reverse();
        steps
    }

    /// The route found, from `to` back to `from`.
    pub fn steps_back(&self, from: &End, to: &End) -> Vec<Step> {
        // In this direction, a cell is entered where the search left it.
        let mut onward = Step { node: to.node, face: None, entry: to.at.clone() };
        let reversed = |node| Step { node, ..std::mem::replace(&mut onward, self.step(node, from)) };
        self.backward(from, to).map(reversed).collect()
    }

    fn step(&self, node: NodeId, from: &End) -> Step {
        let face = (node != from.node).then_some(self.visits[node.index()].face);
        Step { node, face, entry: self.entry(node).to_vec() }
    }
}
