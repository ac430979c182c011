//! The choice between splitting a tile and solving it.
//!
//! Splitting is cheap and may never end; solving is dear and final. Each tile keeps an account of
//! the splits within it that simplified nothing, and is solved, whole, once those would have paid
//! for its decomposition. So neither way costs much more than the better.

use smallvec::SmallVec;

use super::cut::halves;
use super::patch::COEFFICIENTS_PER_UNIT;
use super::price::{Bulk, OVERRUN};
use super::solve::Solution;
use super::tiling::{State, TileId, Tiling};
use crate::budget::{Budget, Limit};
use crate::cad::Stop;
use crate::space::{Outlook, Remainder, Verdict};

/// What solving any tile may cost.
const FIRST_CREDIT: u64 = 25;

/// What each unit of fruitless splitting adds to that. Its links and searches cost far more than
/// the split itself.
const CREDIT_PER_WORK: u64 = 16;

/// A remainder with more tokens than this is priced by its length.
const LONG_FORMULA: usize = 40;

/// The work that studying a tile took, and what its decomposition showed about prices.
#[derive(Default)]
pub(super) struct Bill {
    pub work: u64,
    pub lesson: Option<(Bulk, u64)>,
}

pub(super) enum Finding {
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

impl Tiling {
    /// What an attempt to solve a tile may cost.
    fn credit(&self, tile: TileId) -> u64 {
        FIRST_CREDIT.saturating_add(self.tile(tile).spent.saturating_mul(CREDIT_PER_WORK))
    }

    /// The ancestor that can best afford to be solved, if one can.
    pub(super) fn ripe_ancestor(&self, leaf: TileId) -> Option<TileId> {
        let ancestors = std::iter::successors(self.tile(leaf).parent, |&tile| self.tile(tile).parent);
        let ripe = ancestors.filter(|&tile| self.credit(tile) >= self.tile(tile).price);
        let ease = |tile: TileId| self.credit(tile) as f64 / self.tile(tile).price as f64;
        ripe.max_by(|&a, &b| ease(a).total_cmp(&ease(b)))
    }

    /// Solves a tile if it can afford that, and otherwise splits it, if it is a leaf.
    pub(super) fn study(&self, id: TileId, bill: &mut Bill, budget: &Budget) -> Result<Finding, Limit> {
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
        if !remainder.is_examined() || remainder.weight() > LONG_FORMULA {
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
                    Err(Stop::OverWorkLimit(needed)) => {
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
