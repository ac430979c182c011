//! A* through everything not known to be blocked, and the choice of what to settle next.
//!
//! Costs only guide. That no path exists follows from the search running dry, whatever they are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::anchor::Anchor;
use super::refine::Doubts;
use super::tiling::{LinkId, Node, Passage, Tile, Tiling};
use crate::budget::{Budget, Limit};
use crate::tune;

/// How a node was reached.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// The search that this entry belongs to; older entries are void.
    search: u32,
    is_done: bool,
    is_listed: bool,
    cost: f64,
    from: Node,
    link: LinkId,
}

/// A step of a route: a cell, the link into it, and about where it is entered, in measure.
#[derive(Clone, Debug)]
pub(super) struct Hop {
    pub node: Node,
    pub link: Option<LinkId>,
    pub entry: Vec<f64>,
}

/// One end of a query.
struct End {
    node: Node,
    at: Vec<f64>,
}

/// The working memory of searches.
#[derive(Default)]
struct Search {
    number: u32,
    visits: Vec<Visit>,
    /// For each node, the point at which it is entered.
    entries: Vec<f64>,
    queue: BinaryHeap<Reverse<(u64, Node)>>,
    periods: Vec<f64>,
    /// The price of taking one more thing on trust, as a distance.
    toll: f64,
    expanded: u64,
}

/// Orders non-negative costs, with anything not a number last.
fn key(cost: f64) -> u64 {
    cost.abs().to_bits()
}

/// `to - from` the short way round.
#[inline]
fn toward(from: f64, to: f64, period: f64) -> f64 {
    let step = to - from;
    if step.abs() > 0.5 * period { step - period.copysign(step) } else { step }
}

impl Tiling {
    /// Calls `visit` with each link out of a node, the tile beyond, each node there that the link
    /// may lead to, and whether that is taken on trust.
    #[inline]
    pub(super) fn for_each_neighbour(&self, node: Node, mut visit: impl FnMut(LinkId, &Tile, Node, bool)) {
        let id = self.tile_of[node as usize];
        let tile = self.tile(id);
        for &number in &tile.links {
            let link = &self.links[number as usize];
            let side = usize::from(link.tiles[1] == id);
            let other = self.tile(link.tiles[1 - side]);
            match &link.passage {
                Passage::Closed => {}
                Passage::Unknown(_) => {
                    (0..other.cell_count())
                        .for_each(|cell| visit(number, other, other.first_node + cell, true));
                }
                Passage::Portals(portals) => {
                    for cells in portals.iter().filter(|cells| tile.first_node + cells[side] == node) {
                        visit(number, other, other.first_node + cells[1 - side], false);
                    }
                }
            }
        }
    }

    pub(super) fn node_at(&self, anchor: &Anchor, budget: &Budget) -> Result<Node, Limit> {
        let tile = self.tile(self.leaf_at(anchor.chart, &anchor.point));
        assert!(tile.cell_count() > 0, "a free point lies in no blocked tile");
        Ok(tile.first_node + tile.locate(&anchor.point, budget)?)
    }

    /// A chain of settled cells from one anchor to the other, or `None` if there is no path.
    pub(super) fn search(
        &mut self,
        anchors: [&Anchor; 2],
        budget: &Budget,
    ) -> Result<Option<Vec<Hop>>, Limit> {
        let mut search = Search { periods: self.atlas.periods(), ..Search::default() };
        let mut ends = anchors.map(|anchor| {
            let measure = |(axis, x): (usize, &crate::number::Rational)| {
                self.atlas.measure(anchor.chart, axis, x.to_f64().clamp(f64::MIN / 4.0, f64::MAX / 4.0))
            };
            End { node: 0, at: anchor.point.iter().enumerate().map(measure).collect() }
        });
        let scale = search.distance(&ends[0].at, &ends[1].at);
        let (mut effort, mut work, mut leaves) = ([0; 2], 0, [None; 2]);
        let mut rounds = 0;
        loop {
            rounds += 1;
            for ((end, anchor), known) in ends.iter_mut().zip(anchors).zip(&mut leaves) {
                let first_node = Some(self.tile(self.leaf_at(anchor.chart, &anchor.point)).first_node);
                if std::mem::replace(known, first_node) != first_node {
                    end.node = self.node_at(anchor, budget)?;
                }
            }
            if self
                .labels
                .as_ref()
                .is_some_and(|labels| labels[ends[0].node as usize] != labels[ends[1].node as usize])
            {
                return Ok(None);
            }
            // The longer the work goes on, the more a sure route is worth against a short one.
            search.toll = scale * tune("T0", 0.002) * (1.0 + work as f64 / tune("T1", 2000.0));
            // Each end gets equal effort, so a small enclosed side soon runs dry.
            let side = usize::from(effort[1] < effort[0]);
            let (from, to) = (&ends[side], &ends[1 - side]);
            let found = search.run(self, from, to, budget)?;
            let doubts = found.then(|| search.doubts(self, from, to));
            if doubts.as_ref().is_none_or(|d| d.tiles.is_empty() && d.links.is_empty())
                && std::env::var("STATS").is_ok()
            {
                let solved = self
                    .tiles
                    .iter()
                    .filter(|t| matches!(&t.state, super::tiling::State::Solved(..)))
                    .count();
                let cads = self
                    .tiles
                    .iter()
                    .filter(|t| matches!(&t.state, super::tiling::State::Solved(_, s) if s.size() > 0))
                    .count();
                eprintln!(
                    "rounds {rounds} tiles {} solved {solved} cads {cads} size {} links {} work {work} expanded {:?}",
                    self.tiles.len(),
                    self.size,
                    self.links.len(),
                    effort
                );
            }
            let Some(doubts) = doubts else {
                return Ok(None);
            };
            if doubts.is_empty() {
                return Ok(Some(search.route(from, to, side == 1)));
            }
            effort[side] += search.expanded + 1;
            work += self.refine(doubts, budget)?;
        }
    }
}

impl Search {
    fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        let steps = from.iter().zip(to).zip(&self.periods).map(|((&a, &b), &period)| toward(a, b, period));
        steps.map(|step| step * step).sum::<f64>().sqrt()
    }

    fn entry(&self, node: Node) -> &[f64] {
        &self.entries[node as usize * self.periods.len()..][..self.periods.len()]
    }

    /// Whether `to` can be reached. Each cell is entered where a line to `to` would enter it.
    fn run(&mut self, tiling: &Tiling, from: &End, to: &End, budget: &Budget) -> Result<bool, Limit> {
        let dimension = self.periods.len();
        (self.number, self.expanded) = (self.number + 1, 0);
        self.visits.resize(tiling.tile_of.len(), Visit::default());
        self.entries.resize(tiling.tile_of.len() * dimension, 0.0);
        self.queue.clear();
        self.queue.push(Reverse((0, from.node)));
        self.visits[from.node as usize] = Visit { search: self.number, ..Visit::default() };
        self.entries[from.node as usize * dimension..][..dimension].copy_from_slice(&from.at);
        let (mut here, mut ahead, mut next) = (from.at.clone(), from.at.clone(), from.at.clone());
        let (stretch_mixed, greed) = (tune("SM", 1.0), tune("GR", 1.0));
        while let Some(Reverse((_, node))) = self.queue.pop() {
            if std::mem::replace(&mut self.visits[node as usize].is_done, true) {
                continue;
            } else if node == to.node {
                return Ok(true);
            }
            self.expanded += 1;
            if self.expanded.is_multiple_of(1 << 12) {
                budget.check()?;
            }
            here.copy_from_slice(self.entry(node));
            (0..dimension).for_each(|axis| ahead[axis] = toward(here[axis], to.at[axis], self.periods[axis]));
            let (id, cost) = (tiling.tile_of[node as usize], self.visits[node as usize].cost);
            let tile = tiling.tile(id);
            let stretch = if tile.is_mixed() { stretch_mixed } else { 1.0 };
            tiling.for_each_neighbour(node, |link, other, neighbour, is_trusted| {
                let visit = self.visits[neighbour as usize];
                let is_known = visit.search == self.number;
                if is_known && visit.is_done {
                    return;
                }
                let (across, is_rising) =
                    (tiling.links[link as usize].axis as usize, tiling.links[link as usize].tiles[0] == id);
                let (own, far) = (tile.extent[across], other.extent[across]);
                let rise = if is_rising { own.high } else { own.low } - here[across];
                let share = rise.abs() / (rise.abs() + (ahead[across] - rise).abs() + f64::MIN_POSITIVE);
                let mut squared = rise * rise;
                for (axis, (own, far)) in tile.extent.iter().zip(&other.extent).enumerate() {
                    if axis != across {
                        next[axis] = (here[axis] + share * ahead[axis])
                            .max(own.low.max(far.low))
                            .min(own.high.min(far.high));
                        squared += (next[axis] - here[axis]) * (next[axis] - here[axis]);
                    }
                }
                next[across] = if is_rising { far.low } else { far.high };
                let is_doubted = other.is_mixed() || (is_trusted && !tile.is_mixed());
                let cost = cost + stretch * squared.sqrt() + if is_doubted { self.toll } else { 0.0 };
                let total = cost + greed * self.distance(&next, &to.at);
                if !is_known || total < visit.cost + greed * self.distance(self.entry(neighbour), &to.at) {
                    self.visits[neighbour as usize] =
                        Visit { search: self.number, cost, from: node, link, ..Visit::default() };
                    self.entries[neighbour as usize * dimension..][..dimension].copy_from_slice(&next);
                    self.queue.push(Reverse((key(total), neighbour)));
                }
            });
        }
        Ok(false)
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
    fn doubts(&mut self, tiling: &Tiling, from: &End, to: &End) -> Doubts {
        let mut doubts = Doubts::default();
        let note = |node: Node, link: Option<LinkId>, doubts: &mut Doubts| {
            let tile = tiling.tile_of[node as usize];
            doubts.tiles.extend(tiling.tile(tile).is_mixed().then_some(tile));
            doubts.links.extend(link.filter(|&link| tiling.is_doubted(link)));
        };
        let route: Vec<Node> = self.backward(from, to).collect();
        for &node in &route {
            note(node, (node != from.node).then_some(self.visits[node as usize].link), &mut doubts);
        }
        let wanted = (self.expanded as f64 * tune("Q", 0.05)) as usize;
        if doubts.tiles.is_empty() || doubts.tiles.len() >= wanted {
            return doubts;
        }
        // Spreading from the route, a node's key is how much longer the best route through it is.
        self.queue.clear();
        for node in route {
            self.visits[node as usize].is_listed = true;
            self.queue.push(Reverse((0, node)));
        }
        while let Some(Reverse((detour, node))) = self.queue.pop().filter(|_| doubts.tiles.len() < wanted) {
            if detour > 0 {
                note(node, None, &mut doubts);
            }
            let cost = self.visits[node as usize].cost;
            let toll = if tiling.tile(tiling.tile_of[node as usize]).is_mixed() { self.toll } else { 0.0 };
            tiling.for_each_neighbour(node, |_, _, neighbour, _| {
                let visit = self.visits[neighbour as usize];
                if visit.search == self.number && !visit.is_listed {
                    let extra =
                        visit.cost + toll + self.distance(self.entry(neighbour), self.entry(node)) - cost;
                    self.visits[neighbour as usize].is_listed = true;
                    self.queue
                        .push(Reverse((key(f64::from_bits(detour) + extra.max(0.0)).max(1), neighbour)));
                }
            });
        }
        doubts
    }

    /// The route found, from the query's start, which is `to` if the search ran backward.
    fn route(&self, from: &End, to: &End, ran_backward: bool) -> Vec<Hop> {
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
