//! Settling what a search took on trust.
//!
//! A mixed tile can be split, which is cheap and may never end, or solved, which is dear and final.
//! Each tile keeps an account of the splits within it that simplified nothing, and is solved, whole,
//! once those would have paid for its decomposition. So neither way costs much more than the better.

use smallvec::SmallVec;

use super::portal::FIRST_ALLOWANCE;
use super::price::{Bulk, OVERRUN};
use super::solve::{COEFFICIENTS_PER_UNIT, Leans, Patch, Solution};
use super::tiling::{LinkId, Passage, State, TileId, Tiling};
use crate::budget::{Budget, Limit};
use crate::cad::Stop;
use crate::number::Interval;
use crate::parallel;
use crate::space::{AxisKind, Outlook, Region, Remainder, Verdict};
use crate::tune;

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

/// The work that studying a tile took, and what its decomposition showed about prices.
#[derive(Default)]
struct Bill {
    work: u64,
    lesson: Option<(Bulk, u64)>,
}

enum Finding {
    Split {
        axis: usize,
        cut: f64,
        halves: [State; 2],
        outlooks: [Option<Outlook>; 2],
        price: u64,
    },
    Solved(Remainder, Solution, Outlook),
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
        if self.touched.len() > self.tiles.len() {
            // Searches have fallen so far behind that starting afresh is cheaper.
            self.search.forget();
            self.touched.clear();
        }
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
        tune("C0", 25.0) as u64 + (self.tile(tile).spent as f64 * tune("C1", 8.0)) as u64
    }

    /// The ancestor that can best afford to be solved, if one can.
    fn ripe_ancestor(&self, leaf: TileId) -> Option<TileId> {
        let ancestors = std::iter::successors(self.tile(leaf).parent, |&tile| self.tile(tile).parent);
        let ripe = ancestors.filter(|&tile| self.credit(tile) >= self.tile(tile).price);
        let ease = |tile: TileId| self.credit(tile) as f64 / self.tile(tile).price as f64;
        ripe.max_by(|&a, &b| ease(a).total_cmp(&ease(b)))
    }

    fn study(&self, id: TileId, bill: &mut Bill, budget: &Budget) -> Result<Finding, Limit> {
        budget.check()?;
        let (tile, mut cost, work) = (self.tile(id), 0, &mut bill.work);
        let remainder = tile.remainder().expect("only mixed and split tiles are studied");
        let patch = self.patch(tile, remainder);
        let leans = if remainder.is_examined() { patch.leans(&mut cost) } else { SmallVec::new() };
        let cut =
            tile.is_mixed().then(|| patch.choose_cut(&leans, |axis| tile.extent[axis].width())).flatten();
        let credit = if cut.is_none() && tile.is_mixed() { u64::MAX } else { self.credit(id) };
        // A long formula is taken to be too dear without a closer look.
        let mut price = tile.price;
        if !remainder.is_examined() || remainder.weight() > tune("MW", 40.0) as usize {
            price = price
                .max(self.prices.of(Bulk { dimension: tile.region.len(), thirds: remainder.weight() / 2 }));
        }
        if price <= credit {
            let (remainder, slid) = patch.examine_and_slide(leans, &mut cost);
            let bulk = slid.bulk(&self.free);
            price = bulk.map_or(0, |bulk| self.prices.of(bulk));
            if price <= credit {
                match slid.solve(&self.free, patch.parity, credit.saturating_mul(OVERRUN), work, budget) {
                    Ok(solution) => {
                        *work += 1 + cost / COEFFICIENTS_PER_UNIT;
                        bill.lesson = bulk.map(|bulk| (bulk, solution.work()));
                        let outlook = self.free.outlook(&remainder, patch.parity, patch.region);
                        return Ok(Finding::Solved(remainder, solution, outlook));
                    }
                    Err(Stop::Limit(limit)) => return Err(limit),
                    Err(Stop::TooDear(needed)) => {
                        (*work, price) = (*work + credit, needed);
                        bill.lesson = bulk.map(|bulk| (bulk, needed.min(credit.saturating_mul(2 * OVERRUN))));
                    }
                    Err(Stop::NotWellBased { .. }) => {
                        unreachable!("a primitive factor is not nullified over a wall")
                    }
                }
            }
        }
        let Some((axis, cut)) = cut else {
            return Ok(Finding::TooDear(price));
        };
        let [(lower, lower_outlook), (upper, upper_outlook)] = halves(&tile.region, axis, cut).map(|half| {
            match self.free.restrict(remainder, patch.parity, &half, false, &mut cost) {
                Verdict::Mixed(rest) => {
                    let outlook = self.free.outlook(&rest, patch.parity, &half);
                    (State::Mixed(rest), Some(outlook))
                }
                settled => (settled.into(), None),
            }
        });
        *work += 3 + cost / COEFFICIENTS_PER_UNIT;
        Ok(Finding::Split {
            axis,
            cut,
            halves: [lower, upper],
            outlooks: [lower_outlook, upper_outlook],
            price,
        })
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
