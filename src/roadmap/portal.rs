//! Portals: the free points of a shared face, and which cells of the two tiles they join.

use smallvec::SmallVec;

use super::cut::halves;
use super::patch::{COEFFICIENTS_PER_UNIT, Patch};
use super::price::{OVERRUN, Prices};
use super::solve::Solution;
use super::tiling::{Link, Passage, Tiling};
use crate::budget::{Budget, Limit};
use crate::cad::Stop;
use crate::number::{Enclosure, Interval, Rational};
use crate::space::{Region, Remainder, Verdict};

/// The work allowed for the first attempt at a face.
pub(super) const FIRST_ALLOWANCE: u32 = 60;

/// Solutions of boxes that together cover a face's free part.
struct Survey<'a> {
    /// Stop at the first free point.
    one_is_enough: bool,
    prices: &'a Prices,
    solutions: Vec<Solution>,
    work: u64,
    max_work: u64,
    budget: &'a Budget,
}

impl Survey<'_> {
    /// Slides, decomposes or splits the patch. False if the work ran out first.
    fn cover(&mut self, patch: Patch, max_decomposition: u64) -> Result<bool, Limit> {
        let mut cost = 0;
        let remainder =
            match patch.free.restrict(patch.remainder, patch.parity, patch.region, true, &mut cost) {
                Verdict::Blocked(_) => return Ok(true),
                Verdict::Free => {
                    self.solutions.push(Solution::free(patch.region));
                    return Ok(true);
                }
                Verdict::Mixed(remainder) => remainder,
            };
        let patch = Patch { remainder: &remainder, ..patch };
        let leans = patch.leans(&mut cost);
        let slid = patch.slide(&leans, &mut cost);
        self.work += 1 + cost / COEFFICIENTS_PER_UNIT;
        if slid.bulk(patch.free).is_none_or(|bulk| self.prices.of(bulk) <= max_decomposition) {
            match slid.solve(
                patch.free,
                patch.parity,
                max_decomposition.saturating_mul(OVERRUN),
                &mut self.work,
                self.budget,
            ) {
                Ok(solution) => {
                    self.solutions.extend((solution.count() > 0).then_some(solution));
                    return Ok(true);
                }
                Err(Stop::Limit(limit)) => return Err(limit),
                Err(_) => self.work += max_decomposition,
            }
        }
        self.budget.check()?;
        let Some((axis, cut)) = patch.choose_cut(&leans, |_| 1.0).filter(|_| self.work < self.max_work)
        else {
            return Ok(false);
        };
        for half in halves(patch.region, axis, cut) {
            if self.one_is_enough && !self.solutions.is_empty() {
                break;
            } else if !self.cover(
                Patch { region: &half, ..patch },
                (max_decomposition / 2).max(FIRST_ALLOWANCE.into()),
            )? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Tiling {
    /// The shared face of a link, in the chart of the tile on one side.
    pub(super) fn face(&self, link: &Link, side: usize) -> Region {
        let [own, other] = [side, 1 - side].map(|side| &self.tile(link.tiles[side]).region);
        let mut face: Region = own.iter().zip(other).map(|(a, b)| a.intersect(b)).collect();
        let across = own[link.axis as usize];
        face[link.axis as usize] = Interval::point(if side == 0 { across.high } else { across.low });
        face
    }

    /// A point of a link's face, in the chart of the tile on one side. The two differ on a seam.
    pub(super) fn seen_from(&self, link: &Link, side: usize, mut point: Vec<Rational>) -> Vec<Rational> {
        let across = self.tile(link.tiles[side]).region[link.axis as usize];
        point[link.axis as usize] = Rational::from_finite(if side == 0 { across.high } else { across.low });
        point
    }

    /// The side with the simpler formula, and that formula; `None` if a side is wholly free.
    pub(super) fn simpler_side(&self, link: &Link) -> Option<(usize, &Remainder)> {
        let [lower, upper] = link.tiles.map(|tile| self.tile(tile).remainder());
        [(0, lower?), (1, upper?)].into_iter().min_by_key(|(_, remainder)| remainder.weight())
    }

    /// Covers the face of a link between settled tiles, unless that takes more than `max_work`.
    pub(super) fn survey(
        &self,
        link: &Link,
        max_work: u64,
        work: &mut u64,
        budget: &Budget,
    ) -> Result<Option<Vec<Solution>>, Limit> {
        let Some((side, remainder)) = self.simpler_side(link) else {
            return Ok(Some(vec![Solution::free(&self.face(link, 0))]));
        };
        let one_is_enough = link.tiles.iter().all(|&tile| self.tile(tile).cell_count() == 1);
        let mut survey =
            Survey { one_is_enough, prices: &self.prices, solutions: Vec::new(), work: 0, max_work, budget };
        let patch =
            Patch { region: &self.face(link, side), ..self.patch(self.tile(link.tiles[side]), remainder) };
        let is_covered = survey.cover(patch, max_work)?;
        *work += survey.work;
        Ok(is_covered.then_some(survey.solutions))
    }

    /// The cell on each side that a free point of the face is in.
    pub(super) fn cells_at(
        &self,
        link: &Link,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<[u32; 2], Limit> {
        let cell = |side: usize| match self.tile(link.tiles[side]) {
            tile if tile.cell_count() == 1 => Ok(0),
            tile => tile.locate(&self.seen_from(link, side, point.to_vec()), budget),
        };
        Ok([cell(0)?, cell(1)?])
    }

    /// What can be learnt of a link between settled tiles with about `allowance` work, which is added to `work`.
    pub(super) fn examine(
        &self,
        link: &Link,
        allowance: u32,
        work: &mut u64,
        budget: &Budget,
    ) -> Result<Passage, Limit> {
        let tiles = link.tiles.map(|tile| self.tile(tile));
        let is_simple = tiles.iter().all(|tile| tile.cell_count() == 1);
        if is_simple && self.simpler_side(link).is_none() {
            return Ok(Passage::Portals(SmallVec::from_buf([[0, 0]])));
        }
        let max_work = if allowance == u32::MAX { u64::MAX } else { allowance.into() };
        let Some(solutions) = self.survey(link, max_work, work, budget)? else {
            return Ok(Passage::Unknown(allowance.saturating_mul(4)));
        };
        let mut portals = SmallVec::new();
        if is_simple {
            portals.extend(solutions.first().map(|_| [0, 0]));
        } else {
            let middle: Vec<f64> = self.face(link, 0).iter().map(Interval::center).collect();
            for solution in solutions {
                for point in solution.witnesses(&middle, budget)? {
                    let cells = self.cells_at(link, &point, budget)?;
                    portals.extend((!portals.contains(&cells)).then_some(cells));
                    *work += 20;
                }
            }
        }
        Ok(if portals.is_empty() { Passage::Closed } else { Passage::Portals(portals) })
    }
}
