//! Settling what a search took on trust.
//!
//! A mixed tile can be split, which is cheap and may never end, or solved, which is dear and final.
//! Each tile keeps an account of the work spent within it, and is solved, whole, once that would
//! have paid for its decomposition. So neither way costs much more than the better one.

use smallvec::SmallVec;

use super::portal::FIRST_ALLOWANCE;
use super::solve::{COEFFICIENTS_PER_UNIT, Leans, Patch, Solution};
use super::tiling::{LinkId, Passage, State, TileId, Tiling};
use crate::budget::{Budget, Limit};
use crate::cad::Stop;
use crate::number::Interval;
use crate::parallel;
use crate::space::{AxisKind, Region, Remainder, Verdict};
use crate::tune;

/// What a search took on trust.
#[derive(Debug, Default)]
pub(super) struct Doubts {
    pub tiles: Vec<TileId>,
    pub links: Vec<LinkId>,
}

impl Doubts {
    pub fn is_empty(&self) -> bool {
        self.tiles.is_empty() && self.links.is_empty()
    }
}

enum Finding {
    Split {
        axis: usize,
        cut: f64,
        halves: [State; 2],
        price: u64,
    },
    Solved(Remainder, Solution),
    /// Solving would take at least this much.
    TooDear(u64),
}

pub(super) fn halves(region: &[Interval], axis: usize, cut: f64) -> [Region; 2] {
    let mut halves = [Region::from_slice(region), Region::from_slice(region)];
    (halves[0][axis].high, halves[1][axis].low) = (cut, cut);
    halves
}

impl Patch<'_> {
    /// Where to split: along the axis that the atoms vary most with, or the longest if there are
    /// too many to tell. `None` if floats cannot make a finer box.
    pub(super) fn choose_cut(&self, leans: &Leans, length: impl Fn(usize) -> f64) -> Option<(usize, f64)> {
        let is_examined = self.remainder.is_examined();
        let mut best: Option<(f64, usize, f64)> = None;
        for (axis, range) in self.region.iter().enumerate() {
            let mut length = length(axis);
            let cut = match self.free.axes()[axis].kind {
                AxisKind::Length { core, .. } if !range.is_bounded() => {
                    length = 4.0 * core.width();
                    cut_unbounded(range, &core)
                }
                _ => Interval::new(range.low + 0.45 * range.width(), range.high - 0.45 * range.width())
                    .simplest(),
            };
            let score = if is_examined { leans[axis].share * length.powf(tune("LP", 0.5)) } else { length };
            let is_useful = !is_examined || leans[axis].share > 0.0;
            if is_useful && range.low < cut && cut < range.high && best.is_none_or(|(most, ..)| score > most)
            {
                best = Some((score, axis, cut));
            }
        }
        best.map(|(_, axis, cut)| (axis, cut))
    }
}

/// Cuts at the edge of the core, and beyond it at ever greater distances.
fn cut_unbounded(range: &Interval, core: &Interval) -> f64 {
    if range.low == f64::NEG_INFINITY {
        let beyond = core.low - range.high;
        let (near, step) =
            if beyond < 0.0 { (core.low, core.width() / 8.0) } else { (range.high, core.width() + beyond) };
        Interval::new(near - 2.0 * step, near - step).simplest()
    } else {
        -cut_unbounded(&Interval::new(-range.high, -range.low), &Interval::new(-core.high, -core.low))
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
            let mut work = 0;
            self.study(tile, &mut work, budget).map(|finding| (finding, work))
        })?;

        let (mut links, mut total, size) = (doubts.links, 0, self.size);
        let mut changed = Vec::new();
        for (tile, (finding, work)) in tiles.into_iter().zip(findings) {
            total += work;
            // An ancestor comes first, and may have absorbed this tile.
            if matches!(self.tile(tile).state, State::Blocked) {
                continue;
            }
            match finding {
                Finding::Split { axis, cut, halves, price } => {
                    self.charge(tile, work);
                    self.tiles[tile as usize].price = price;
                    changed.extend([0, 1].map(|half| self.tiles.len() as TileId + half));
                    self.split(tile, axis, cut, halves);
                }
                Finding::Solved(remainder, solution) => {
                    self.charge(tile, work);
                    self.settle(tile, remainder, solution);
                    changed.push(tile);
                }
                Finding::TooDear(price) => self.for_lineage(tile, |tile| tile.price = tile.price.max(price)),
            }
        }
        let is_worth_a_look = |link: &&LinkId| {
            let link = &self.links[**link as usize];
            let [lower, upper] = link.tiles.map(|tile| &self.tile(tile).state);
            link.passage == Passage::UNTRIED
                && matches!(
                    (lower, upper),
                    (State::Solved(..), _) | (_, State::Solved(..)) | (State::Free, State::Free)
                )
        };
        links.extend(changed.iter().flat_map(|&tile| self.tile(tile).links.iter().filter(is_worth_a_look)));
        total += self.examine_all(links, budget)?;
        // On average each of these takes the memory of two cells of a lone decomposition.
        budget.grow(self.size.saturating_sub(size), 2 * (self.size + self.links.len() as u64))?;
        Ok(total)
    }

    fn examine_all(&mut self, mut links: Vec<LinkId>, budget: &Budget) -> Result<u64, Limit> {
        links.sort_unstable();
        links.dedup();
        let allowance = |link: LinkId| match self.links[link as usize].passage {
            Passage::Unknown(allowance) => Some((link, allowance.max(FIRST_ALLOWANCE))),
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
            self.links[link as usize].passage = passage;
            if work > 0 {
                self.charge(self.links[link as usize].tiles[0], work);
                total += work;
            }
        }
        Ok(total)
    }

    fn for_lineage(&mut self, tile: TileId, mut change: impl FnMut(&mut super::tiling::Tile)) {
        let mut next = Some(tile);
        while let Some(tile) = next.map(|tile| &mut self.tiles[tile as usize]) {
            change(tile);
            next = tile.parent;
        }
    }

    fn charge(&mut self, tile: TileId, work: u64) {
        self.for_lineage(tile, |tile| tile.spent += work);
    }

    /// What an attempt to solve a tile may cost.
    fn credit(&self, tile: TileId) -> u64 {
        tune("C0", 40.0) as u64 + (self.tile(tile).spent as f64 * tune("C1", 2.0)) as u64
    }

    /// The ancestor that can best afford to be solved, if one can.
    fn ripe_ancestor(&self, leaf: TileId) -> Option<TileId> {
        let ancestors = std::iter::successors(self.tile(leaf).parent, |&tile| self.tile(tile).parent);
        let ripe = ancestors
            .take_while(|&tile| self.tile(tile).price < u64::MAX)
            .filter(|&tile| self.credit(tile) >= self.tile(tile).price);
        let ease = |tile: TileId| self.credit(tile) as f64 / self.tile(tile).price as f64;
        ripe.max_by(|&a, &b| ease(a).total_cmp(&ease(b)))
    }

    fn study(&self, id: TileId, work: &mut u64, budget: &Budget) -> Result<Finding, Limit> {
        budget.check()?;
        let (tile, mut cost) = (self.tile(id), 0);
        let remainder = tile.remainder().expect("only mixed and split tiles are studied");
        let patch = self.patch(tile, remainder);
        let is_simple = remainder.is_examined() && remainder.weight() <= tune("MW", 120.0) as usize;
        let leans = if remainder.is_examined() { patch.leans(&mut cost) } else { SmallVec::new() };
        let cut =
            tile.is_mixed().then(|| patch.choose_cut(&leans, |axis| tile.extent[axis].width())).flatten();
        let (mut price, mut credit) = (u64::MAX, self.credit(id));
        if cut.is_none() && tile.is_mixed() {
            credit = u64::MAX;
        }
        if is_simple || credit == u64::MAX {
            let (remainder, slid) = patch.examine_and_slide(leans, &mut cost);
            price = slid.price(&self.free).max(tile.price);
            if price <= credit {
                match slid.solve(&self.free, patch.parity, credit.saturating_mul(2), work, budget) {
                    Ok(solution) => {
                        *work += 1 + cost / COEFFICIENTS_PER_UNIT;
                        return Ok(Finding::Solved(remainder, solution));
                    }
                    Err(Stop::Limit(limit)) => return Err(limit),
                    Err(Stop::TooDear(needed)) => price = needed.max(credit.saturating_mul(3)),
                    Err(Stop::NotWellBased { .. }) => {
                        unreachable!("a primitive factor is not nullified over a wall")
                    }
                }
            }
        }
        let Some((axis, cut)) = cut else {
            return Ok(Finding::TooDear(price));
        };
        let halves = halves(&tile.region, axis, cut);
        let halves =
            halves.map(|half| self.free.restrict(remainder, patch.parity, &half, false, &mut cost).into());
        *work += 3 + cost / COEFFICIENTS_PER_UNIT;
        Ok(Finding::Split { axis, cut, halves, price })
    }
}

impl Patch<'_> {
    /// Examines every clause, if that has not been done, and slides.
    pub(super) fn examine_and_slide(&self, leans: Leans, cost: &mut u64) -> (Remainder, super::solve::Slid) {
        if !leans.is_empty() {
            return (self.remainder.clone(), self.slide(&leans, cost));
        }
        match self.free.restrict(self.remainder, self.parity, self.region, true, cost) {
            Verdict::Mixed(remainder) => {
                let patch = Patch { remainder: &remainder, ..*self };
                let slid = patch.slide(&patch.leans(cost), cost);
                (remainder, slid)
            }
            settled => (Remainder::default(), super::solve::Slid::settled(self.region, settled)),
        }
    }
}
