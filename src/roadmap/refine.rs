//! Settling what a search took on trust: in parallel, with the findings applied in a fixed order.

use super::portal::FIRST_ALLOWANCE;
use super::study::{Bill, Finding};
use super::tiling::{LinkId, Passage, State, Tile, TileId, Tiling};
use crate::budget::{Budget, Limit};
use crate::parallel;
use crate::space::Remainder;

/// What a search took on trust.
#[derive(Debug, Default)]
pub(super) struct Doubts {
    pub tiles: Vec<TileId>,
    pub links: Vec<LinkId>,
}

impl Doubts {
    pub fn len(&self) -> usize {
        self.tiles.len() + self.links.len()
    }

    pub fn is_empty(&self) -> bool {
        self.tiles.is_empty() && self.links.is_empty()
    }
}

impl Tiling {
    /// Splits or solves each doubted tile and examines each doubted link. Returns the work done.
    pub(super) fn refine(&mut self, doubts: Doubts, budget: &Budget) -> Result<u64, Limit> {
        self.revision += 1;
        let mut tiles: Vec<TileId> =
            doubts.tiles.iter().map(|&leaf| self.ripe_ancestor(leaf).unwrap_or(leaf)).collect();
        tiles.sort_unstable();
        tiles.dedup();
        let guess = tiles.iter().map(|&tile| 10 + self.tile(tile).price).sum();
        let findings = parallel::map(&tiles, guess, |&tile| {
            let mut bill = Bill::default();
            self.study(tile, &mut bill, budget).map(|finding| (finding, bill))
        })?;

        let (mut links, mut total, size) = (doubts.links, 0, self.size);
        let mut settled = Vec::new();
        for (tile, (finding, Bill { work, lesson })) in tiles.into_iter().zip(findings) {
            total += work;
            if let Some((bulk, work)) = lesson {
                self.prices.learn(bulk, work);
            }
            // An ancestor comes first, and may have absorbed this tile.
            if matches!(self.tile(tile).state, State::Blocked) {
                continue;
            }
            match finding {
                Finding::Split { axis, cut, halves, outlooks, price } => {
                    let weight = self.tile(tile).remainder().map(Remainder::weight);
                    if halves
                        .iter()
                        .any(|half| matches!(half, State::Mixed(rest) if Some(rest.weight()) >= weight))
                    {
                        self.charge(tile, work);
                    }
                    self.tiles[tile as usize].price = price;
                    let lower = self.tiles.len() as TileId;
                    self.split(tile, axis, cut, halves);
                    for (half, outlook) in (lower..).zip(outlooks) {
                        match outlook {
                            Some(outlook) => self.heed(half, outlook),
                            None => settled.push(half),
                        }
                    }
                }
                Finding::Solved(remainder, solution, outlook) => {
                    self.settle(tile, remainder, solution);
                    self.heed(tile, outlook);
                    settled.push(tile);
                }
                Finding::TooDear(price) => self.for_lineage(tile, |tile| tile.price = tile.price.max(price)),
            }
        }
        links.extend(settled.iter().flat_map(|&tile| &self.tile(tile).links));
        total += self.examine_all(links, budget)?;
        // On average each of these takes the memory of two cells of a lone decomposition.
        budget.grow(self.size.saturating_sub(size), 2 * (self.size + self.links.len() as u64))?;
        Ok(total)
    }

    fn examine_all(&mut self, mut links: Vec<LinkId>, budget: &Budget) -> Result<u64, Limit> {
        links.sort_unstable();
        links.dedup();
        let allowance = |link: LinkId| match self.links[link as usize].passage {
            Passage::Unknown(allowance) if self.is_doubted(link) => {
                Some((link, allowance.max(FIRST_ALLOWANCE)))
            }
            _ => None,
        };
        let jobs: Vec<(LinkId, u32)> = links.into_iter().filter_map(allowance).collect();
        let guess = jobs.iter().map(|&(_, allowance)| u64::from(allowance) / 16).sum();
        let results = parallel::map(&jobs, guess, |&(link, allowance)| {
            let mut work = 0;
            self.examine(&self.links[link as usize], allowance, &mut work, budget)
                .map(|passage| (passage, work))
        })?;
        let mut total = 0;
        for ((link, _), (passage, work)) in jobs.into_iter().zip(results) {
            if matches!(passage, Passage::Unknown(_)) {
                self.charge(self.links[link as usize].tiles[0], work);
            }
            self.set_passage(link, passage);
            total += work;
        }
        Ok(total)
    }

    fn for_lineage(&mut self, tile: TileId, mut change: impl FnMut(&mut Tile)) {
        let mut next = Some(tile);
        while let Some(tile) = next.map(|tile| &mut self.tiles[tile as usize]) {
            change(tile);
            next = tile.parent;
        }
    }

    fn charge(&mut self, tile: TileId, work: u64) {
        self.for_lineage(tile, |tile| tile.spent += work);
    }
}
