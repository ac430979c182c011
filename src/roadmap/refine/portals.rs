//! Portals: the free points of a shared face, and which cells of the two tiles they join.

use smallvec::SmallVec;

use crate::budget::{Budget, Limit};
use crate::contact::{ChartBox, Examine, Remainder, Verdict};
use crate::cspace::{ChartPoint, IntervalBox};
use crate::number::{Interval, Rational};
use crate::roadmap::solve::{
    BoxCells, BoxProblem, COEFFICIENTS_PER_UNIT, CostModel, OVERRUN, SolveError, choose_cut,
};
use crate::roadmap::tiles::{Cut, Face, Passage, TileTree};

/// The work allowed for the first attempt at a face.
pub(super) const FIRST_ALLOWANCE: u32 = 60;

/// Solved boxes that together cover the free part of a face.
struct FaceCover<'a> {
    /// Stop at the first free point.
    one_is_enough: bool,
    costs: &'a CostModel,
    boxes: Vec<BoxCells>,
    work: u64,
    max_work: u64,
    budget: &'a Budget,
}

impl<'a> FaceCover<'a> {
    /// Covers a face between resolved tiles, unless that takes more than `max_work`. Also gives the work.
    fn of(
        tree: &TileTree,
        face: &Face,
        max_work: u64,
        costs: &'a CostModel,
        budget: &'a Budget,
    ) -> Result<(Option<Vec<BoxCells>>, u64), Limit> {
        let Some((side, remainder)) = simpler_side(tree, face) else {
            return Ok((Some(vec![BoxCells::free(&tree.face_ranges(face, 0))]), 0));
        };
        let one_is_enough = joins_single_cells(tree, face);
        let mut cover = Self { one_is_enough, costs, boxes: Vec::new(), work: 0, max_work, budget };
        let place = ChartBox { ranges: &tree.face_ranges(face, side), ..tree.chart_box(face.tiles[side]) };
        let is_covered = cover.add(place, remainder, max_work)?;
        Ok((is_covered.then_some(cover.boxes), cover.work))
    }

    /// Slides, decomposes or splits a box. False if the work ran out first.
    fn add(&mut self, place: ChartBox, remainder: &Remainder, max_decomposition: u64) -> Result<bool, Limit> {
        let mut coefficients = 0;
        let remainder = match place.restrict_counting(remainder, Examine::All, &mut coefficients) {
            Verdict::Blocked(_) => return Ok(true),
            Verdict::Free => {
                self.boxes.push(BoxCells::free(place.ranges));
                return Ok(true);
            }
            Verdict::Mixed(remainder) => remainder,
        };
        let problem = BoxProblem { place, remainder: &remainder };
        let monotonicity = problem.monotonicity(&mut coefficients);
        let reduced = problem.slide(monotonicity.clone(), &mut coefficients);
        self.work += 1 + coefficients / COEFFICIENTS_PER_UNIT;
        if reduced.size(place.free).is_none_or(|size| self.costs.estimate(size) <= max_decomposition) {
            let max_work = max_decomposition.saturating_mul(OVERRUN);
            match BoxCells::new(reduced, &place, max_work, &mut self.work, self.budget) {
                Ok(cells) => {
                    if cells.count() > 0 {
                        self.boxes.push(cells);
                    }
                    return Ok(true);
                }
                Err(SolveError::Limit(limit)) => return Err(limit),
                Err(SolveError::OverWorkLimit(_)) => self.work += max_decomposition,
            }
        }
        self.budget.check()?;
        let cut = choose_cut(&problem, Some(&monotonicity), |_| 1.0);
        let Some((axis, at)) = cut.filter(|_| self.work < self.max_work) else {
            return Ok(false);
        };
        let max_decomposition = (max_decomposition / 2).max(FIRST_ALLOWANCE.into());
        for half in (Cut { axis, at }).halves(place.ranges) {
            if self.one_is_enough && !self.boxes.is_empty() {
                break;
            } else if !self.add(ChartBox { ranges: &half, ..place }, &remainder, max_decomposition)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The side with the simpler formula, and that formula; `None` if a side is wholly free.
fn simpler_side<'a>(tree: &'a TileTree, face: &Face) -> Option<(usize, &'a Remainder)> {
    let [lower, upper] = face.tiles.map(|tile| tree.tile(tile).remainder());
    [(0, lower?), (1, upper?)].into_iter().min_by_key(|(_, remainder)| remainder.weight())
}

fn joins_single_cells(tree: &TileTree, face: &Face) -> bool {
    face.tiles.iter().all(|&tile| tree.tile(tile).node_count() == 1)
}

/// The cell on each side that a free point of the face is in.
fn cells_at(tree: &TileTree, face: &Face, point: &ChartPoint, budget: &Budget) -> Result<[u32; 2], Limit> {
    let cell = |side: usize| match tree.tile(face.tiles[side]) {
        tile if tile.node_count() == 1 => Ok(0),
        tile => tile.locate(&tree.seen_from(face, side, point.clone()), budget),
    };
    Ok([cell(0)?, cell(1)?])
}

/// What about `allowance` work can show of a face between resolved tiles, and the work that it took.
pub(super) fn find_passage(
    tree: &TileTree,
    face: &Face,
    allowance: u32,
    costs: &CostModel,
    budget: &Budget,
) -> Result<(Passage, u64), Limit> {
    let is_simple = joins_single_cells(tree, face);
    if is_simple && simpler_side(tree, face).is_none() {
        return Ok((Passage::Portals(SmallVec::from_buf([[0, 0]])), 0));
    }
    let max_work = if allowance == u32::MAX { u64::MAX } else { allowance.into() };
    let (boxes, mut work) = FaceCover::of(tree, face, max_work, costs, budget)?;
    let Some(boxes) = boxes else {
        return Ok((Passage::Unknown(allowance.saturating_mul(4)), work));
    };
    let mut portals = SmallVec::new();
    if !is_simple {
        let middle: Vec<f64> = tree.face_ranges(face, 0).iter().map(Interval::center).collect();
        for solved in boxes {
            for point in solved.witnesses(&middle, budget)? {
                let cells = cells_at(tree, face, &point, budget)?;
                if !portals.contains(&cells) {
                    portals.push(cells);
                }
                work += 20;
            }
        }
    } else if !boxes.is_empty() {
        portals.push([0, 0]);
    }
    Ok((if portals.is_empty() { Passage::Closed } else { Passage::Portals(portals) }, work))
}

/// A point of the portal between two cells, if possible the nearest to `aim`, which is in the atlas's measure.
pub(crate) fn portal_point(
    tree: &TileTree,
    face: &Face,
    cells: [u32; 2],
    aim: &[f32],
    costs: &CostModel,
    budget: &Budget,
) -> Result<ChartPoint, Limit> {
    let (side, remainder) = simpler_side(tree, face).unzip();
    let (tile, ranges) = (face.tiles[side.unwrap_or(0)], tree.face_ranges(face, side.unwrap_or(0)));
    let nearest = |(axis, range): (usize, &Interval)| {
        let value = tree.atlas().unmeasure(tree.boxes().chart(tile), axis, aim[axis].into());
        if value.is_finite() { value.clamp(range.low, range.high) } else { range.center() }
    };
    let aimed: Vec<f64> = ranges.iter().enumerate().map(nearest).collect();
    for point in [aimed.clone(), ranges.iter().map(Interval::center).collect()] {
        let spot: IntervalBox = point.iter().map(|&x| Interval::point(x)).collect();
        let spot = ChartBox { ranges: &spot, ..tree.chart_box(tile) };
        if remainder.is_none_or(|remainder| matches!(spot.restrict(remainder, Examine::All), Verdict::Free)) {
            let point: ChartPoint = point.into_iter().map(Rational::from_finite).collect();
            if cells_at(tree, face, &point, budget)? == cells {
                return Ok(point);
            }
        }
    }
    let mut allowance = u64::from(FIRST_ALLOWANCE);
    let boxes = loop {
        match FaceCover::of(tree, face, allowance, costs, budget)?.0 {
            Some(boxes) => break boxes,
            None => allowance = allowance.saturating_mul(4),
        }
    };
    for solved in boxes {
        for point in solved.witnesses(&aimed, budget)? {
            if cells_at(tree, face, &point, budget)? == cells {
                return Ok(point);
            }
        }
    }
    unreachable!("a portal has a point")
}
