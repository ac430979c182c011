//! A route through cells of every dimension.
//!
//! Two free cells are joined when one lies in the other's closure. So a route alternates between
//! *legs*, cells that it runs through, and *junctions*, points of free cells in both legs' closures.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use nalgebra::DVector;
use rustc_hash::FxHashMap;

use super::complex::CellComplex;
use super::nearest::{Target, approximate, log2_distance};
use crate::algebraic::Point;
use crate::budget::{Budget, Limit};
use crate::cspace::Offsets;
use crate::number::Rational;

/// What a leg's length is marked up by, for each dimension that it lacks.
const THIN_LEG: f64 = 0.25;

/// What a junction costs for each dimension that it lacks, in units of the query's size.
const THIN_JUNCTION: f64 = 0.01;

/// A junction keeps this many bits less than the distance between its neighbours from its cell's sides.
const MARGIN_BITS: i64 = 6;

/// How often the junctions are each moved between their neighbours.
const SWEEPS: usize = 6;

/// A point, in the decomposition's coordinates, and the free cell that holds it.
#[derive(Clone, Debug)]
pub(crate) struct Junction {
    pub cell: usize,
    pub point: Point,
}

/// Leg `i` runs from junction `i` to junction `i + 1`. The start and the goal are junctions too.
#[derive(Debug)]
pub(crate) struct CellRoute {
    pub legs: Vec<usize>,
    pub junctions: Vec<Junction>,
}

/// How a cell was reached as a junction.
struct Visit {
    point: Point,
    /// Its place relative to the goal, in units.
    at: DVector<f64>,
    cost: f64,
    /// The junction before, or `None` for the start, and the leg from there.
    from: (Option<usize>, usize),
    is_done: bool,
}

struct Search<'a> {
    complex: &'a CellComplex,
    ends: [Junction; 2],
    /// For each end, the open cells that a polyline can leave it by.
    exits: [Vec<usize>; 2],
    /// Towards the goal.
    target: Target<'a>,
    budget: &'a Budget,
}

impl CellRoute {
    /// A route between two free configurations, or `None` if there is none. It
    /// keeps to cells of full dimension and the walls between them, if any route does.
    /// `is_free` tests a segment.
    pub fn find(
        complex: &CellComplex,
        ends: [&Offsets; 2],
        is_free: impl Fn([&Offsets; 2]) -> Result<bool, Limit>,
        budget: &Budget,
    ) -> Result<Option<Self>, Limit> {
        let junction = |offsets: &Offsets| -> Result<Junction, Limit> {
            let cell = complex.locate(offsets, budget)?.expect("a free point lies in a free cell");
            let own = complex.cad.own_point(offsets).into_iter();
            Ok(Junction { cell, point: own.fold(Point::default(), |point, x| point.with_rational(x)) })
        };
        let (start, goal) = (junction(ends[0])?, junction(ends[1])?);
        if complex.cell(start.cell).component() != complex.cell(goal.cell).component() {
            return Ok(None);
        }
        let unit = log2_distance(&start.point, &goal.point, budget)?;
        let aim = Target { complex, cell: start.cell, point: ends[1], unit, margin: unit - MARGIN_BITS };
        let exits = [
            Self::exits(complex, &start, unit, &is_free, budget)?,
            Self::exits(complex, &goal, unit, &is_free, budget)?,
        ];
        let search = Search { complex, ends: [start, goal], exits, target: aim, budget };
        let mut route = match search.run(true)? {
            Some(route) => route,
            None => search.run(false)?.expect("the cells of a component are joined"),
        };
        for _ in 0..SWEEPS {
            for index in 1..route.legs.len() {
                route.junctions[index].point =
                    Self::tighten(complex, &route.junctions[index - 1..=index + 1], budget)?;
            }
        }
        Ok(Some(route))
    }

    /// The open cells that a free segment enters from an end. One that narrows to a cusp there may have none.
    fn exits(
        complex: &CellComplex,
        end: &Junction,
        unit: i64,
        is_free: impl Fn([&Offsets; 2]) -> Result<bool, Limit>,
        budget: &Budget,
    ) -> Result<Vec<usize>, Limit> {
        let (own, mut exits) = (end.point.rationals(), Vec::new());
        let offsets = complex.offsets(&own);
        for cell in complex.star(end.cell).into_iter().filter(|&cell| complex.codimension(cell) == 0) {
            for bits in [8, 24, 48] {
                let inside = complex.cell(cell).place(&own, unit - bits, budget)?;
                if cell == end.cell || is_free([&offsets, &complex.offsets(&inside.rationals())])? {
                    exits.push(cell);
                    break;
                }
            }
        }
        Ok(exits)
    }

    /// Whether a route's junction is a wall between two legs of full dimension, and so lies in the
    /// interior of the free space.
    pub fn is_wall_crossing(&self, complex: &CellComplex, junction: usize) -> bool {
        let legs = junction.checked_sub(1).and_then(|before| self.legs.get(before..=junction));
        legs.is_some_and(|legs| legs[0] != legs[1] && legs.iter().all(|&leg| complex.codimension(leg) == 0))
            && complex.codimension(self.junctions[junction].cell) == 1
    }

    /// A point for the middle one of three junctions that shortens the chords to the other two: a
    /// step of Weiszfeld's method.
    fn tighten(complex: &CellComplex, three: &[Junction], budget: &Budget) -> Result<Point, Limit> {
        let Junction { cell, point } = &three[1];
        if complex.cell(*cell).dimension() == 0 {
            return Ok(point.clone());
        }
        let unit = log2_distance(&three[0].point, point, budget)?.max(log2_distance(
            point,
            &three[2].point,
            budget,
        )?);
        let own = |index: usize| approximate(&three[index].point, unit - 30, budget);
        let (before, here, after) =
            (complex.cad.users_point(&own(0)?), own(1)?, complex.cad.users_point(&own(2)?));
        let aim = Target { complex, cell: *cell, point: &before, unit, margin: unit - MARGIN_BITS };
        let first = aim.nearest_to(&here, budget)?.miss.norm();
        let second = Target { point: &after, ..aim }.nearest_to(&here, budget)?.miss.norm();
        let share = Rational::from_f64(first / (first + second)).unwrap_or_else(Rational::zero);
        let point: Vec<Rational> = before.iter().zip(&after).map(|(a, b)| a + (b - a) * &share).collect();
        let aim = Target { point: &point, ..aim };
        Ok(aim.improve(aim.nearest_to(&here, budget)?, budget)?.point)
    }
}

impl Search<'_> {
    /// Stands for the goal among the cells.
    const GOAL: usize = usize::MAX;

    /// A* over junctions, with chords for lengths. If `is_interior`, it keeps to open cells and walls.
    fn run(&self, is_interior: bool) -> Result<Option<CellRoute>, Limit> {
        let (complex, [start, goal]) = (self.complex, &self.ends);
        let (mut visits, mut queue) = (FxHashMap::<usize, Visit>::default(), BinaryHeap::new());
        let at = self.target.nearest_to(&start.point.rationals(), self.budget)?.miss;
        let (mut current, mut point, mut at, mut cost) = (None, start.point.clone(), at, 0.0);
        loop {
            let own = approximate(&point, self.target.unit - 30, self.budget)?;
            for leg in complex.star(current.unwrap_or(start.cell)) {
                if is_interior
                    && (complex.codimension(leg) > 0 || (current.is_none() && !self.exits[0].contains(&leg)))
                {
                    continue;
                }
                let mut onward = complex.closure(leg);
                let is_last =
                    if is_interior { self.exits[1].contains(&leg) } else { onward.contains(&goal.cell) };
                if is_last {
                    onward.push(Self::GOAL);
                }
                onward.retain(|&cell| cell == Self::GOAL || !is_interior || complex.codimension(cell) == 1);
                for cell in onward {
                    let visit = match visits.entry(cell) {
                        Entry::Occupied(known) => known.into_mut(),
                        vacant => vacant.or_insert(self.first_visit(cell, &own)?),
                    };
                    let dimensions_crossed =
                        if cell == Self::GOAL { 0 } else { 1 + complex.codimension(cell) };
                    let length =
                        (&visit.at - &at).norm() * (1.0 + THIN_LEG * complex.codimension(leg) as f64);
                    // `min` also replaces what is not a number.
                    let cost = (cost + length + THIN_JUNCTION * dimensions_crossed as f64).min(f64::MAX);
                    if !visit.is_done && cost < visit.cost {
                        (visit.cost, visit.from) = (cost, (current, leg));
                        queue.push(Reverse(((cost + visit.at.norm()).abs().to_bits(), cell)));
                    }
                }
            }
            let mut waiting = std::iter::from_fn(|| queue.pop()).map(|Reverse((_, cell))| cell);
            let next = waiting.find(|cell| !visits[cell].is_done);
            let Some((cell, visit)) = next.and_then(|cell| Some((cell, visits.get_mut(&cell)?))) else {
                return Ok(None);
            };
            if cell == Self::GOAL {
                return Ok(Some(self.route(&visits)));
            }
            visit.is_done = true;
            (current, point, at, cost) = (Some(cell), visit.point.clone(), visit.at.clone(), visit.cost);
        }
    }

    /// A cell's junction is first put as near as is easy to where it was seen from.
    fn first_visit(&self, cell: usize, seen_from: &[Rational]) -> Result<Visit, Limit> {
        let (point, at) = match cell {
            Self::GOAL => (self.ends[1].point.clone(), DVector::zeros(seen_from.len())),
            _ => Target { cell, ..self.target }
                .nearest_to(seen_from, self.budget)
                .map(|trial| (trial.point, trial.miss))?,
        };
        Ok(Visit { point, at, cost: f64::INFINITY, from: (None, 0), is_done: false })
    }

    fn route(&self, visits: &FxHashMap<usize, Visit>) -> CellRoute {
        let (mut legs, mut junctions, mut visit) =
            (Vec::new(), vec![self.ends[1].clone()], &visits[&Self::GOAL]);
        while let (Some(cell), leg) = visit.from {
            visit = &visits[&cell];
            legs.push(leg);
            junctions.push(Junction { cell, point: visit.point.clone() });
        }
        legs.push(visit.from.1);
        junctions.push(self.ends[0].clone());
        legs.reverse();
        junctions.reverse();
        CellRoute { legs, junctions }
    }
}
