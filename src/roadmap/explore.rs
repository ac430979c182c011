//! Settling the roadmap with no goal in mind: all of it, or all that one point can reach.

use petgraph::unionfind::UnionFind;

use super::anchor::Anchor;
use super::refine::Doubts;
use super::search::Search;
use super::tiling::{LinkId, Node, Passage, TileId, Tiling};
use crate::budget::{Budget, Limit};
use crate::number::Rational;

impl Tiling {
    /// Whether a link is unknown although the tiles on both sides are settled.
    pub(super) fn is_doubted(&self, link: LinkId) -> bool {
        let link = &self.links[link as usize];
        matches!(link.passage, Passage::Unknown(_))
            && !link.tiles.iter().any(|&tile| self.tile(tile).is_mixed())
    }

    /// Refines with no search under way, which would keep the list of changes short.
    fn refine_unguided(&mut self, doubts: Doubts, budget: &Budget) -> Result<(), Limit> {
        if self.touched.len() > self.tiles.len() {
            // The next search may as well start afresh.
            (self.search, self.touched) = (Search::default(), Vec::new());
        }
        self.refine(doubts, budget).map(drop)
    }

    /// Settles every tile and every link, and labels the connected components.
    pub fn complete(&mut self, budget: &Budget) -> Result<(), Limit> {
        while self.labels.is_none() {
            let tiles = (0..self.tiles.len() as TileId).filter(|&tile| self.tile(tile).is_mixed()).collect();
            let links = (0..self.links.len() as LinkId).filter(|&link| self.is_doubted(link)).collect();
            match (Doubts { tiles, links }) {
                doubts if doubts.is_empty() => self.labels = Some(self.components()),
                doubts => self.refine_unguided(doubts, budget)?,
            }
        }
        Ok(())
    }

    pub fn is_complete(&self) -> bool {
        self.labels.is_some()
    }

    /// For each node, a label that it shares with those that portals join it to.
    pub(super) fn components(&self) -> Vec<Node> {
        let mut sets = UnionFind::new(self.tile_of.len());
        for ([lower, upper], _) in self.portals() {
            sets.union(lower, upper);
        }
        sets.into_labeling()
    }

    /// Each pair of nodes that is known to be joined, with its link.
    pub(super) fn portals(&self) -> impl Iterator<Item = ([Node; 2], LinkId)> {
        self.links.iter().zip(0..).flat_map(move |(link, number)| {
            let portals = if let Passage::Portals(portals) = &link.passage { &portals[..] } else { &[] };
            portals.iter().map(move |cells| {
                ([0, 1].map(|side| self.tile(link.tiles[side]).first_node + cells[side]), number)
            })
        })
    }

    /// Settles what can be reached from a free configuration, given as offsets, until about
    /// `max_tiles` tiles have been added. True if its whole component is settled.
    pub fn flood(&mut self, offsets: &[Rational], max_tiles: usize, budget: &Budget) -> Result<bool, Limit> {
        let (anchor, last) = (self.anchor(offsets, budget)?, self.tiles.len().saturating_add(max_tiles));
        loop {
            let doubts = self.frontier(&anchor, budget)?;
            if doubts.is_empty() || self.tiles.len() >= last {
                return Ok(doubts.is_empty());
            }
            self.refine_unguided(doubts, budget)?;
        }
    }

    /// What borders on the cells that an anchor is known to reach.
    fn frontier(&self, anchor: &Anchor, budget: &Budget) -> Result<Doubts, Limit> {
        let (mut doubts, mut is_seen) = (Doubts::default(), vec![false; self.tile_of.len()]);
        let mut pending = vec![self.node_at(anchor, budget)?];
        is_seen[pending[0] as usize] = true;
        while let Some(node) = pending.pop() {
            let tile = self.tile_of[node as usize];
            if self.tile(tile).is_mixed() {
                doubts.tiles.push(tile);
                continue;
            }
            self.for_each_edge(node, |edge| {
                if edge.is_doubted {
                    doubts.links.push(edge.link);
                } else if !std::mem::replace(&mut is_seen[edge.to as usize], true) {
                    pending.push(edge.to);
                }
            });
        }
        Ok(doubts)
    }

    /// The node of a free configuration, given as offsets, once its tile has been settled.
    pub fn settled_node(&mut self, offsets: &[Rational], budget: &Budget) -> Result<Node, Limit> {
        let anchor = self.anchor(offsets, budget)?;
        loop {
            let tile = self.leaf_at(anchor.chart, &anchor.point);
            if !self.tile(tile).is_mixed() {
                return self.node_at(&anchor, budget);
            }
            self.refine_unguided(Doubts { tiles: vec![tile], links: Vec::new() }, budget)?;
        }
    }

    /// Whether two free configurations are connected, if the roadmap is complete.
    pub fn are_connected(&self, ends: [&[Rational]; 2], budget: &Budget) -> Result<Option<bool>, Limit> {
        let Some(labels) = &self.labels else {
            return Ok(None);
        };
        let label =
            |offsets| Ok::<_, Limit>(labels[self.node_at(&self.anchor(offsets, budget)?, budget)? as usize]);
        Ok(Some(label(ends[0])? == label(ends[1])?))
    }
}
