//! From a route through cells to a path.
//!
//! Each leg is halved into *samples*, exact points of its cell, until every chord either is free or
//! has a tube. A sample halfway between two others is the middle of their chord, moved into the cell.
//! The margin that it keeps from the sides halves each time, and sections are continuous up to the
//! cell's boundary, so chords shrink to nothing even towards a singular point.

use super::simplify::{Grid, TUBE_SHARE};
use super::tube::runs_beside;
use crate::algebraic::Point;
use crate::budget::Limit;
use crate::cspace::Configuration;
use crate::number::Rational;
use crate::path::motion::Path;
use crate::path::round::round;
use crate::path::shorten::shorten;
use crate::roadmap::{CellComplex, CellRoute, approximate, log2_distance};
use crate::verify::{MAX_BITS, Verifier, Waypoint};

/// The precision of the first attempt. A leg is halved at most half as many times.
const FIRST_BITS: u32 = 128;

/// A sample keeps this many bits less than its chord's length from the cell's sides.
const MARGIN_BITS: i64 = 5;

/// If no chord that leaves a point on the boundary is free after this many halvings, it is taken to
/// be the tip of a cusp.
const CUSP_DEPTH: u32 = 48;

/// How many cells of the budget a sample counts for.
const CELLS_PER_SAMPLE: u64 = 16;

#[derive(Clone)]
struct Sample {
    point: Point,
    /// Its offsets, if they are rational and it may end a free chord.
    exact: Option<Waypoint>,
    /// At a wall crossing `exact` is only near `point`, so the chords on both sides must be free.
    is_wall_crossing: bool,
}

/// A sample that has been reached.
struct Vertex {
    sample: Sample,
    /// Whether the chord to it is free.
    is_free: bool,
    /// Whether it is an end, or a junction that is no wall crossing.
    is_corner: bool,
}

struct Follower<'a> {
    verifier: &'a Verifier<'a>,
    complex: &'a CellComplex,
    route: &'a CellRoute,
    /// Of a tube, in each of the decomposition's coordinates.
    radius: Rational,
    bits: u32,
}

/// A path along a route: an ordinary one if its chords can be free, and otherwise one that follows
/// a free curve within `tolerance`.
pub(crate) fn follow(
    verifier: &Verifier,
    complex: &CellComplex,
    route: &CellRoute,
    tolerance: &Rational,
) -> Result<Path, Limit> {
    let radius = tolerance / Rational::from(TUBE_SHARE * complex.cad.magnification());
    let mut follower = Follower { verifier, complex, route, radius, bits: FIRST_BITS };
    let vertices = loop {
        match follower.vertices()? {
            Some(vertices) => break vertices,
            None if follower.bits >= MAX_BITS => return Err(Limit::Precision(MAX_BITS)),
            None => follower.bits *= 2,
        }
    };
    let space = verifier.space();
    let grid = Grid::new(tolerance, space.dimension());
    let is_ordinary = follower.is_interior() && vertices.iter().all(|vertex| vertex.is_free);
    let (mut waypoints, mut piece) = (Vec::new(), vec![follower.configuration(&vertices[0], &grid)?]);
    let (mut at, ends) = (0, [0, vertices.len() - 1].map(|end| vertices[end].sample.point.rationals()));
    while at + 1 < vertices.len() {
        // A run of free chords is itself the curve, and can be pulled taut.
        let is_inside =
            |index: &usize| vertices[*index].is_free && (*index == at + 1 || !vertices[index - 1].is_corner);
        let last = (at + 1..vertices.len()).take_while(is_inside).last();
        if let Some(last) = last {
            let run = vertices[at..=last].iter().filter_map(|vertex| vertex.sample.exact.clone());
            let run = shorten(verifier, run.collect())?;
            match is_ordinary.then(|| round(verifier, run.clone())) {
                // An end that is no finite decimal may have none near it in the free space.
                None | Some(Err(Limit::Precision(_))) => {}
                Some(rounded) => return Ok(Path::new(space, rounded?)),
            }
            piece.extend(run[1..].iter().map(|waypoint| space.configuration(&waypoint.exact()).0));
        } else {
            piece.push(follower.configuration(&vertices[at + 1], &grid)?);
        }
        at = last.unwrap_or(at + 1);
        if vertices[at].is_corner {
            let are_ends = [waypoints.pop().is_none(), at + 1 == vertices.len()];
            waypoints.extend(grid.simplify(&piece, are_ends, verifier.budget)?);
            piece.drain(..piece.len() - 1);
        }
    }
    let ends = ends.map(|end| space.configuration(&complex.offsets(&end)).0);
    Ok(Path::new(space, grid.with_ends(waypoints, ends).into_iter().map(Configuration).collect())
        .through(follower.cells(), tolerance.clone()))
}

impl Follower<'_> {
    /// The indices of the cells passed.
    fn cells(&self) -> Vec<String> {
        let CellRoute { legs, junctions } = self.route;
        let pairs = junctions.iter().zip(legs).flat_map(|(junction, &leg)| [junction.cell, leg]);
        let mut cells: Vec<usize> = pairs.chain([junctions[legs.len()].cell]).collect();
        cells.dedup();
        cells.into_iter().map(|cell| self.complex.cell(cell).to_string()).collect()
    }

    /// Whether the route lies in the interior of the free space, but for its ends.
    fn is_interior(&self) -> bool {
        let legs = &self.route.legs;
        self.complex.codimension(legs[0]) == 0
            && (1..legs.len()).all(|index| self.route.is_wall_crossing(self.complex, index))
    }

    fn waypoint(&self, own: &[Rational]) -> Waypoint {
        Waypoint::new(self.complex.offsets(own))
    }

    /// A vertex's configuration, as accurately as the grid needs it.
    fn configuration(&self, vertex: &Vertex, grid: &Grid) -> Result<Vec<Rational>, Limit> {
        let accuracy = grid.accuracy() - i64::from(self.complex.cad.magnification().ilog2());
        let own = approximate(&vertex.sample.point, accuracy, self.verifier.budget)?;
        Ok(self.verifier.space().configuration(&self.complex.offsets(&own)).0)
    }

    fn junction(&self, index: usize) -> Result<Sample, Limit> {
        let (point, budget) = (self.route.junctions[index].point.clone(), self.verifier.budget);
        let is_wall_crossing = self.route.is_wall_crossing(self.complex, index);
        let legs = &self.route.legs[index.saturating_sub(1)..self.route.legs.len().min(index + 1)];
        let mut own = None;
        if is_wall_crossing {
            own = Some(approximate(&point, 32 - i64::from(self.bits), budget)?);
        } else if legs.iter().any(|&leg| self.complex.codimension(leg) == 0) {
            let exact =
                (1..=point.dimension()).map(|length| Ok(point.prefix(length).last_exact(budget)?.ok()));
            own = exact.collect::<Result<Option<Vec<Rational>>, Limit>>()?;
        }
        Ok(Sample { exact: own.map(|own| self.waypoint(&own)), point, is_wall_crossing })
    }

    /// The vertices from start to goal; `None` asks for more precision.
    fn vertices(&self) -> Result<Option<Vec<Vertex>>, Limit> {
        let junctions = (0..=self.route.legs.len()).map(|index| self.junction(index));
        let junctions = junctions.collect::<Result<Vec<Sample>, Limit>>()?;
        let (budget, last) = (self.verifier.budget, self.route.legs.len());
        let must_be_free = self.is_interior()
            && self.can_leave(self.route.legs[0], &junctions[0], &junctions[1])?
            && self.can_leave(self.route.legs[last - 1], &junctions[last], &junctions[last - 1])?;
        let mut vertices = vec![Vertex { sample: junctions[0].clone(), is_free: true, is_corner: true }];
        for (&cell, ends) in self.route.legs.iter().zip(junctions.windows(2)) {
            let (rails, is_open) = (self.complex.cell(cell).rails(), self.complex.codimension(cell) == 0);
            let size = log2_distance(&ends[0].point, &ends[1].point, budget)?;
            let mut pending = vec![(ends[1].clone(), 0)];
            while let Some((to, depth)) = pending.pop() {
                let from = &vertices[vertices.len() - 1].sample;
                let is_free = is_open && self.is_free(from, &to)?;
                let may_stray = !(must_be_free || from.is_wall_crossing || to.is_wall_crossing);
                let chord = [&from.point, &to.point];
                if is_free || (may_stray && runs_beside(&rails, chord, &self.radius, depth, budget)?) {
                    vertices.push(Vertex {
                        is_corner: pending.is_empty() && !to.is_wall_crossing,
                        sample: to,
                        is_free,
                    });
                    budget.grow(1, vertices.len() as u64 * CELLS_PER_SAMPLE)?;
                } else if 2 * depth >= self.bits {
                    return Ok(None);
                } else {
                    let middle = self.halfway(cell, from, &to, size - i64::from(depth))?;
                    pending.extend([(to, depth + 1), (middle, depth + 1)]);
                }
            }
        }
        Ok(Some(vertices))
    }

    fn is_free(&self, from: &Sample, to: &Sample) -> Result<bool, Limit> {
        let ends = from.exact.as_ref().zip(to.exact.as_ref());
        ends.map_or(Ok(false), |(from, to)| self.verifier.passes(from, to, MAX_BITS))
    }

    /// Whether halving an open cell's leg gives a free chord at one `end`.
    fn can_leave(&self, cell: usize, end: &Sample, other: &Sample) -> Result<bool, Limit> {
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

    /// A sample of a cell between two others, which are about `2^size` apart.
    fn halfway(&self, cell: usize, from: &Sample, to: &Sample, size: i64) -> Result<Sample, Limit> {
        let (budget, margin) = (self.verifier.budget, size - MARGIN_BITS);
        let accuracy = margin.min(super::simplify::log2(&self.radius)) - 8;
        let (from, to) =
            (approximate(&from.point, accuracy, budget)?, approximate(&to.point, accuracy, budget)?);
        let middle: Vec<Rational> = from.iter().zip(&to).map(|(a, b)| a.midpoint(b)).collect();
        let point = self.complex.cell(cell).place(&middle, margin, budget)?;
        let exact = (self.complex.codimension(cell) == 0).then(|| self.waypoint(&point.rationals()));
        Ok(Sample { point, exact, is_wall_crossing: false })
    }
}
