//! From a route through cells to a path.
//!
//! Each leg is halved into *stations*, exact points of its cell, until every chord either is free or
//! has a tube. A station halfway between two others is the middle of their chord, moved into the cell.
//! The margin that it keeps from the sides halves each time, and sections are continuous up to the
//! cell's boundary, so chords shrink to nothing even towards a singular point.

use super::simplify::{Grid, TUBE_SHARE};
use super::tube::runs_beside;
use crate::algebraic::Point;
use crate::budget::Limit;
use crate::number::Rational;
use crate::path::verify::MAX_BITS;
use crate::path::{Path, Verifier, Waypoint, round, shorten};
use crate::roadmap::{Complex, Route, approximate, log2_distance};

/// The precision of the first attempt. A leg is halved at most half as many times.
const FIRST_BITS: u32 = 128;

/// A station keeps this many bits less than its chord's length from the cell's sides.
const MARGIN_BITS: i64 = 5;

/// If no chord that leaves a point on the boundary is free after this many halvings, it is taken to
/// be the tip of a cusp.
const CUSP_DEPTH: u32 = 48;

/// How many cells of the budget a station counts for.
const CELLS_PER_STATION: u64 = 16;

#[derive(Clone)]
struct Station {
    point: Point,
    /// Its offsets, if they are rational and it may end a free chord.
    exact: Option<Waypoint>,
    /// At a gate `exact` is only near `point`, so the chords on both sides must be free.
    is_gate: bool,
}

/// A station that has been reached.
struct Stop {
    station: Station,
    /// Whether the chord to it is free.
    is_free: bool,
    /// Whether it is an end, or a junction that is no gate.
    is_corner: bool,
}

struct Follower<'a> {
    verifier: &'a Verifier<'a>,
    complex: &'a Complex,
    route: &'a Route,
    /// Of a tube, in each of the decomposition's coordinates.
    radius: Rational,
    bits: u32,
}

/// A path along a route: an ordinary one if its chords can be free, and otherwise one that follows
/// a free curve within `tolerance`.
pub(crate) fn follow(
    verifier: &Verifier,
    complex: &Complex,
    route: &Route,
    tolerance: &Rational,
) -> Result<Path, Limit> {
    let radius = tolerance / Rational::from(TUBE_SHARE * complex.cad.magnification());
    let mut follower = Follower { verifier, complex, route, radius, bits: FIRST_BITS };
    let stops = loop {
        match follower.stops()? {
            Some(stops) => break stops,
            None if follower.bits >= MAX_BITS => return Err(Limit::Precision(MAX_BITS)),
            None => follower.bits *= 2,
        }
    };
    let (grid, free) = (Grid::new(tolerance, verifier.free.axes().len()), verifier.free);
    let is_ordinary = follower.is_fat() && stops.iter().all(|stop| stop.is_free);
    let (mut waypoints, mut piece) = (Vec::new(), vec![follower.configuration(&stops[0], &grid)?]);
    let (mut at, ends) = (0, [0, stops.len() - 1].map(|end| stops[end].station.point.rationals()));
    while at + 1 < stops.len() {
        // A run of free chords is itself the curve, and can be pulled taut.
        let is_inside =
            |index: &usize| stops[*index].is_free && (*index == at + 1 || !stops[index - 1].is_corner);
        let last = (at + 1..stops.len()).take_while(is_inside).last();
        if let Some(last) = last {
            let run = stops[at..=last].iter().filter_map(|stop| stop.station.exact.clone());
            let run = shorten(verifier, run.collect())?;
            match is_ordinary.then(|| round(verifier, run.clone())) {
                // An end that is no finite decimal may have none near it in the free space.
                None | Some(Err(Limit::Precision(_))) => {}
                Some(rounded) => return Ok(Path::new(&free.space, rounded?)),
            }
            piece.extend(run[1..].iter().map(|waypoint| free.configuration(&waypoint.exact())));
        } else {
            piece.push(follower.configuration(&stops[at + 1], &grid)?);
        }
        at = last.unwrap_or(at + 1);
        if stops[at].is_corner {
            let are_ends = [waypoints.pop().is_none(), at + 1 == stops.len()];
            waypoints.extend(grid.simplify(&piece, are_ends, verifier.budget)?);
            piece.drain(..piece.len() - 1);
        }
    }
    let ends = ends.map(|end| free.configuration(&complex.cad.users_point(&end)));
    Ok(Path::new(&free.space, grid.with_ends(waypoints, ends)).through(follower.cells(), tolerance.clone()))
}

impl Follower<'_> {
    /// The indices of the cells passed.
    fn cells(&self) -> Vec<String> {
        let Route { legs, junctions } = self.route;
        let pairs = junctions.iter().zip(legs).flat_map(|(junction, &leg)| [junction.cell, leg]);
        let mut cells: Vec<usize> = pairs.chain([junctions[legs.len()].cell]).collect();
        cells.dedup();
        cells.into_iter().map(|cell| self.complex.cell(cell).to_string()).collect()
    }

    /// Whether the route lies in the interior of the free space, but for its ends.
    fn is_fat(&self) -> bool {
        let legs = &self.route.legs;
        self.complex.thinness(legs[0]) == 0
            && (1..legs.len()).all(|index| self.complex.is_gate(self.route, index))
    }

    fn waypoint(&self, own: &[Rational]) -> Waypoint {
        Waypoint::new(self.complex.cad.users_point(own))
    }

    /// A stop's configuration, as accurately as the grid needs it.
    fn configuration(&self, stop: &Stop, grid: &Grid) -> Result<Vec<Rational>, Limit> {
        let accuracy = grid.accuracy() - i64::from(self.complex.cad.magnification().ilog2());
        let own = approximate(&stop.station.point, accuracy, self.verifier.budget)?;
        Ok(self.verifier.free.configuration(&self.complex.cad.users_point(&own)))
    }

    fn junction(&self, index: usize) -> Result<Station, Limit> {
        let (point, budget) = (self.route.junctions[index].point.clone(), self.verifier.budget);
        let is_gate = self.complex.is_gate(self.route, index);
        let legs = &self.route.legs[index.saturating_sub(1)..self.route.legs.len().min(index + 1)];
        let mut own = None;
        if is_gate {
            own = Some(approximate(&point, 32 - i64::from(self.bits), budget)?);
        } else if legs.iter().any(|&leg| self.complex.thinness(leg) == 0) {
            let exact =
                (1..=point.dimension()).map(|length| Ok(point.prefix(length).last_exact(budget)?.ok()));
            own = exact.collect::<Result<Option<Vec<Rational>>, Limit>>()?;
        }
        Ok(Station { exact: own.map(|own| self.waypoint(&own)), point, is_gate })
    }

    /// The stops from start to goal; `None` asks for more precision.
    fn stops(&self) -> Result<Option<Vec<Stop>>, Limit> {
        let junctions = (0..=self.route.legs.len()).map(|index| self.junction(index));
        let junctions = junctions.collect::<Result<Vec<Station>, Limit>>()?;
        let (budget, last) = (self.verifier.budget, self.route.legs.len());
        let must_be_free = self.is_fat()
            && self.can_leave(self.route.legs[0], &junctions[0], &junctions[1])?
            && self.can_leave(self.route.legs[last - 1], &junctions[last], &junctions[last - 1])?;
        let mut stops = vec![Stop { station: junctions[0].clone(), is_free: true, is_corner: true }];
        for (&cell, ends) in self.route.legs.iter().zip(junctions.windows(2)) {
            let (rails, is_open) = (self.complex.cell(cell).rails(), self.complex.thinness(cell) == 0);
            let size = log2_distance(&ends[0].point, &ends[1].point, budget)?;
            let mut pending = vec![(ends[1].clone(), 0)];
            while let Some((to, depth)) = pending.pop() {
                let from = &stops[stops.len() - 1].station;
                let is_free = is_open && self.is_free(from, &to)?;
                let may_stray = !(must_be_free || from.is_gate || to.is_gate);
                let chord = [&from.point, &to.point];
                if is_free || (may_stray && runs_beside(&rails, chord, &self.radius, depth, budget)?) {
                    stops.push(Stop { is_corner: pending.is_empty() && !to.is_gate, station: to, is_free });
                    budget.grow(1, stops.len() as u64 * CELLS_PER_STATION)?;
                } else if 2 * depth >= self.bits {
                    return Ok(None);
                } else {
                    let middle = self.halfway(cell, from, &to, size - i64::from(depth))?;
                    pending.extend([(to, depth + 1), (middle, depth + 1)]);
                }
            }
        }
        Ok(Some(stops))
    }

    fn is_free(&self, from: &Station, to: &Station) -> Result<bool, Limit> {
        let ends = from.exact.as_ref().zip(to.exact.as_ref());
        ends.map_or(Ok(false), |(from, to)| self.verifier.passes(from, to, MAX_BITS))
    }

    /// Whether halving an open cell's leg gives a free chord at one `end`.
    fn can_leave(&self, cell: usize, end: &Station, other: &Station) -> Result<bool, Limit> {
        let (size, mut other) =
            (log2_distance(&end.point, &other.point, self.verifier.budget)?, other.clone());
        for depth in 0..CUSP_DEPTH {
            if self.is_free(end, &other)? {
                return Ok(true);
            }
            other = self.halfway(cell, end, &other, size - i64::from(depth))?;
        }
        // A point of the open cell itself is left in the end, however near to a side it is.
        let located =
            end.exact.as_ref().map(|exact| self.complex.locate(&exact.exact(), self.verifier.budget));
        Ok(located.transpose()?.flatten() == Some(cell))
    }

    /// A station of a cell between two others, which are about `2^size` apart.
    fn halfway(&self, cell: usize, from: &Station, to: &Station, size: i64) -> Result<Station, Limit> {
        let (budget, margin) = (self.verifier.budget, size - MARGIN_BITS);
        let accuracy = margin.min(super::simplify::log2(&self.radius)) - 8;
        let (from, to) =
            (approximate(&from.point, accuracy, budget)?, approximate(&to.point, accuracy, budget)?);
        let middle: Vec<Rational> = from.iter().zip(&to).map(|(a, b)| a.midpoint(b)).collect();
        let point = self.complex.cell(cell).place(&middle, margin, budget)?;
        let exact = (self.complex.thinness(cell) == 0).then(|| self.waypoint(&point.rationals()));
        Ok(Station { point, exact, is_gate: false })
    }
}
