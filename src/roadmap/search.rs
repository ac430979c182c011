//! A* through everything not known to be blocked, and the choice of what to settle next.
//!
//! Costs only guide. That no path exists follows from the search running dry, whatever they are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{Edge, Network};
use super::refine::Doubts;
use super::tiling::{LinkId, Node, TileId, Tiling};
use crate::budget::{Budget, Limit};

/// Settling one doubt takes about as long as expanding this many nodes.
const EXPANSIONS_PER_DOUBT: u64 = 50;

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
    from: Node,
    link: LinkId,
}

/// A step of a route: a cell, the link into it, and about where it is entered, in measure.
#[derive(Clone, Debug)]
pub(super) struct Hop {
    pub node: Node,
    pub link: Option<LinkId>,
    pub entry: Vec<f32>,
}

/// One end of a query, and where it is in measure.
pub(super) struct End {
    pub node: Node,
    pub at: Vec<f32>,
}

/// The working memory of searches.
#[derive(Debug, Default)]
pub(super) struct Search {
    network: Network,
    number: u32,
    visits: Vec<Visit>,
    /// For each node, the point at which it is entered.
    entries: Vec<f32>,
    /// A cost in the high half, and a node in the low.
    queue: BinaryHeap<Reverse<u64>>,
    periods: Vec<f32>,
    /// The price of taking one more thing on trust, as a distance.
    pub toll: f32,
    /// How many nodes the last search expanded.
    pub expanded: u64,
}

/// Non-negative floats are ordered as their bits, with anything not a number last.
fn ranked(cost: f32, node: Node) -> Reverse<u64> {
    Reverse(u64::from(cost.abs().to_bits()) << 32 | u64::from(node))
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
    /// Catches up with the tiling. `touched` lists the tiles whose links have changed.
    pub fn update(&mut self, tiling: &Tiling, touched: &[TileId]) {
        self.periods = tiling.atlas.periods().into_iter().map(|period| period as f32).collect();
        self.network.update(tiling, touched);
        self.visits.resize(tiling.tile_of.len(), Visit::default());
        self.entries.resize(tiling.tile_of.len() * self.periods.len(), 0.0);
    }

    pub fn distance(&self, from: &End, to: &End) -> f32 {
        distance(&from.at, &to.at, &self.periods)
    }

    fn entry(&self, node: Node) -> &[f32] {
        &self.entries[node as usize * self.periods.len()..][..self.periods.len()]
    }

    /// Whether `to` can be reached.
    pub fn run(&mut self, tiling: &Tiling, from: &End, to: &End, budget: &Budget) -> Result<bool, Limit> {
        let dimension = self.periods.len();
        (self.number, self.expanded) = (self.number + 1, 0);
        self.queue.clear();
        self.queue.push(ranked(0.0, from.node));
        self.visits[from.node as usize] = Visit { search: self.number, ..Visit::default() };
        self.entries[from.node as usize * dimension..][..dimension].copy_from_slice(&from.at);
        let mut scratch = vec![0.0; 3 * dimension];
        while let Some(Reverse(rank)) = self.queue.pop() {
            let node = rank as Node;
            if std::mem::replace(&mut self.visits[node as usize].is_done, true) {
                continue;
            } else if node == to.node {
                return Ok(true);
            }
            self.expanded += 1;
            if self.expanded.is_multiple_of(1 << 12) {
                budget.check()?;
            }
            self.network.prepare(tiling, node);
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
    fn expand(&mut self, node: Node, goal: &[f32], scratch: &mut [f32]) {
        let dimension = goal.len();
        let (here, rest) = scratch.split_at_mut(dimension);
        let (ahead, next) = rest.split_at_mut(dimension);
        let (periods, own) = (&self.periods[..dimension], &self.network.extent(node)[..dimension]);
        for axis in 0..dimension {
            here[axis] = self.entries[node as usize * dimension + axis];
            ahead[axis] = toward(here[axis], goal[axis], periods[axis]);
        }
        let (cost, stretch) = (self.visits[node as usize].cost, self.network.terrain[node as usize].stretch);
        for &Edge { to, link, axis, is_rising, is_doubted } in self.network.edges(node) {
            let visit = &mut self.visits[to as usize];
            let is_known = visit.search == self.number;
            if is_known && visit.is_done {
                continue;
            }
            let (across, far) = (usize::from(axis), &self.network.extent(to)[..dimension]);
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
            let risk = self.network.terrain[to as usize].risk + f32::from(u8::from(is_doubted));
            let cost = cost + stretch * squared.sqrt() + risk * self.toll;
            let total = cost + distance(&next[..dimension], goal, periods);
            if !is_known || total < visit.total {
                *visit = Visit { search: self.number, cost, total, from: node, link, ..Visit::default() };
                self.entries[to as usize * dimension..][..dimension].copy_from_slice(&next[..dimension]);
                self.queue.push(ranked(total, to));
            }
        }
    }

    /// The nodes of the route found, from its far end back.
    fn backward(&self, from: &End, to: &End) -> impl Iterator<Item = Node> {
        let first = from.node;
        std::iter::successors(Some(to.node), move |&node| {
            (node != first).then(|| self.visits[node as usize].from)
        })
    }

    /// What the best route takes on trust. If that is little beside the search's cost, also what
    /// the next best do, so that searching never outweighs settling.
    pub fn doubts(&mut self, tiling: &Tiling, from: &End, to: &End) -> Doubts {
        let route: Vec<Node> = self.backward(from, to).collect();
        let links = route[..route.len() - 1].iter().map(|&node| self.visits[node as usize].link);
        let tiles = route.iter().map(|&node| tiling.tile_of[node as usize]);
        let mut doubts = Doubts {
            tiles: tiles.filter(|&tile| tiling.tile(tile).is_mixed()).collect(),
            links: links.filter(|&link| tiling.is_doubted(link)).collect(),
        };
        let wanted = (self.expanded / EXPANSIONS_PER_DOUBT) as usize;
        if doubts.is_empty() || doubts.len() >= wanted {
            return doubts;
        }
        // Spreading from the route, a node's rank is how much longer the best route through it is.
        self.queue.clear();
        for node in route {
            self.visits[node as usize].is_listed = true;
            self.queue.push(ranked(0.0, node));
        }
        while let Some(Reverse(rank)) = self.queue.pop().filter(|_| doubts.len() < wanted) {
            let (node, detour) = (rank as Node, f32::from_bits((rank >> 32) as u32));
            let (cost, risk) = (self.visits[node as usize].cost, self.network.terrain[node as usize].risk);
            doubts.tiles.extend((detour > 0.0 && risk > 0.0).then(|| tiling.tile_of[node as usize]));
            self.network.prepare(tiling, node);
            for edge in self.network.edges(node) {
                let visit = self.visits[edge.to as usize];
                doubts.links.extend(edge.is_doubted.then_some(edge.link));
                if visit.search == self.number && !visit.is_listed {
                    let step = distance(self.entry(edge.to), self.entry(node), &self.periods);
                    let extra =
                        visit.cost + risk * self.toll + step * self.network.terrain[edge.to as usize].stretch
                            - cost;
                    self.visits[edge.to as usize].is_listed = true;
                    self.queue.push(ranked(detour + extra.max(f32::MIN_POSITIVE), edge.to));
                }
            }
        }
        doubts
    }

    /// The route found, from the query's start, which is `to` if the search ran backward.
    pub fn route(&self, from: &End, to: &End, ran_backward: bool) -> Vec<Hop> {
        let hop = |node: Node| Hop {
            node,
            link: (node != from.node).then_some(self.visits[node as usize].link),
            entry: self.entry(node).to_vec(),
        };
        let mut hops: Vec<Hop> = self.backward(from, to).map(hop).collect();
        if ran_backward {
            // Each link and entry belongs to the cell after it.
            let (mut link, mut entry) = (None, to.at.clone());
            for hop in &mut hops {
                std::mem::swap(&mut hop.link, &mut link);
                std::mem::swap(&mut hop.entry, &mut entry);
            }
        } else {
            hops.reverse();
        }
        hops
    }
}
