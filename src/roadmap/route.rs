//! From a chain of cells to a free curve through them.

use super::anchor::Anchor;
use super::atlas::Windows;
use super::portal::FIRST_ALLOWANCE;
use super::search::Hop;
use super::tiling::{Link, State, TileId, Tiling};
use crate::budget::{Budget, Limit};
use crate::cad::CellId;
use crate::number::{Interval, Rational};
use crate::space::{Region, Verdict};

/// The part of a route in one tile, between two free points of one of its cells.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    tile: TileId,
    /// The chart's windows, with endless ones counted on from the start's.
    pub windows: Windows,
    pub from: Vec<Rational>,
    pub to: Vec<Rational>,
}

/// A free curve in a stage's chart that can be halved again and again.
#[derive(Clone, Debug)]
pub(crate) struct Leg {
    tile: TileId,
    cell: Option<CellId>,
    pub from: Vec<Rational>,
    pub to: Vec<Rational>,
}

impl Tiling {
    pub(super) fn anchor(&self, offsets: &[Rational], budget: &Budget) -> Result<Anchor, Limit> {
        let is_narrowed = self.has_end_stops && !self.free.end_stops.iter().all(|stop| stop.is_exact());
        Anchor::new(&self.free, &self.atlas, offsets, is_narrowed, budget)
    }

    /// Whether a route joins two free configurations, given as offsets.
    pub fn has_route(&mut self, ends: [&[Rational]; 2], budget: &Budget) -> Result<bool, Limit> {
        Ok(self.search([&self.anchor(ends[0], budget)?, &self.anchor(ends[1], budget)?], budget)?.is_some())
    }

    /// A route between two free configurations, given as offsets, or `None` if there is none.
    pub fn route(&mut self, ends: [&[Rational]; 2], budget: &Budget) -> Result<Option<Vec<Stage>>, Limit> {
        let (start, goal) = (self.anchor(ends[0], budget)?, self.anchor(ends[1], budget)?);
        let Some(hops) = self.search([&start, &goal], budget)? else {
            return Ok(None);
        };
        let (mut stages, mut from) = (Vec::new(), start.point);
        let mut windows = self.atlas.charts[start.chart].windows.clone();
        for pair in hops.windows(2) {
            let (tile, Some(link)) = (self.tile_of[pair[0].node as usize], pair[1].link) else {
                continue;
            };
            let link = &self.links[link as usize];
            let side = usize::from(link.tiles[1] == tile);
            let point = self.portal_point(link, side, [&pair[0], &pair[1]], budget)?;
            let entered = std::mem::replace(&mut from, self.seen_from(link, 1 - side, point.clone()));
            stages.push(Stage {
                tile,
                windows: windows.clone(),
                from: entered,
                to: self.seen_from(link, side, point),
            });
            if self.tile(link.tiles[0]).chart != self.tile(link.tiles[1]).chart {
                windows[link.axis as usize] += if side == 0 { 1 } else { -1 };
            }
        }
        let tile = self.leaf_at(goal.chart, &goal.point);
        stages.push(Stage { tile, windows, from, to: goal.point });
        Ok(Some(stages))
    }

    /// A point where two cells meet, if possible the one that the search aimed at.
    fn portal_point(
        &self,
        link: &Link,
        side: usize,
        hops: [&Hop; 2],
        budget: &Budget,
    ) -> Result<Vec<Rational>, Limit> {
        let cell = |side_of_link: usize| {
            hops[side_of_link ^ side].node - self.tile(link.tiles[side_of_link]).first_node
        };
        let cells = [cell(0), cell(1)];
        let (own_side, remainder) = self.simpler_side(link).unzip();
        let tile = self.tile(link.tiles[own_side.unwrap_or(0)]);
        let face = self.face(link, own_side.unwrap_or(0));
        let aim = |(axis, range): (usize, &Interval)| {
            let value = self.atlas.unmeasure(tile.chart as usize, axis, hops[1].entry[axis].into());
            if value.is_finite() { value.clamp(range.low, range.high) } else { range.center() }
        };
        let aimed: Vec<f64> = face.iter().enumerate().map(aim).collect();
        for point in [aimed.clone(), face.iter().map(Interval::center).collect()] {
            let spot: Region = point.iter().map(|&x| Interval::point(x)).collect();
            let is_free = |remainder| {
                matches!(
                    self.free.restrict(remainder, self.patch(tile, remainder).parity, &spot, true, &mut 0),
                    Verdict::Free
                )
            };
            if remainder.is_none_or(is_free) {
                let point: Vec<Rational> = point.into_iter().map(Rational::from_finite).collect();
                if self.cells_at(link, &point, budget)? == cells {
                    return Ok(point);
                }
            }
        }
        let mut allowance = u64::from(FIRST_ALLOWANCE);
        let solutions = loop {
            match self.survey(link, allowance, &mut 0, budget)? {
                Some(solutions) => break solutions,
                None => allowance = allowance.saturating_mul(4),
            }
        };
        for solution in solutions {
            for point in solution.witnesses(&aimed, budget)? {
                if self.cells_at(link, &point, budget)? == cells {
                    return Ok(point);
                }
            }
        }
        unreachable!("a portal has a point")
    }

    /// A free curve along a stage.
    pub fn legs(&self, stage: &Stage, budget: &Budget) -> Result<Vec<Leg>, Limit> {
        let (tile, mut from) = (stage.tile, stage.from.clone());
        let State::Solved(_, solution) = &self.tile(tile).state else {
            return Ok(vec![Leg { tile, cell: None, from, to: stage.to.clone() }]);
        };
        let stretches = solution.curve(&stage.from, &stage.to, budget)?.into_iter();
        let legs = stretches.map(|next| Leg {
            tile,
            cell: next.cell,
            from: std::mem::replace(&mut from, next.to.clone()),
            to: next.to,
        });
        Ok(legs.filter(|leg| leg.from != leg.to).collect())
    }

    /// The two halves of a leg. `bits` must grow as they get shorter.
    pub fn halve(&self, leg: Leg, bits: u32, budget: &Budget) -> Result<[Leg; 2], Limit> {
        let middle = match (&self.tile(leg.tile).state, leg.cell) {
            (State::Solved(_, solution), Some(cell)) => {
                solution.halfway(cell, [&leg.from, &leg.to], bits, budget)?
            }
            _ => leg.from.iter().zip(&leg.to).map(|(a, b)| a.midpoint(b)).collect(),
        };
        Ok([Leg { to: middle.clone(), ..leg.clone() }, Leg { from: middle, ..leg }])
    }
}
