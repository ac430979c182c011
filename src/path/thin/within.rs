//! Whether every point of a segment is within a tolerance of the free space.
//!
//! A *witness* is an exact free point near a point of the segment. The distance to the free space
//! grows no faster than one moves, so witnesses cover short segments; a tube between two witnesses in
//! one cell covers longer ones. Where no witness is found, the ball about the point is decomposed.

use super::simplify::log2;
use super::tube::runs_beside;
use crate::algebraic::Point;
use crate::budget::Limit;
use crate::cad::Decomposition;
use crate::cspace::{Offsets, Parity};
use crate::formula::Formula;
use crate::number::{Enclosure, Interval, Rational, Relation};
use crate::poly::Poly;
use crate::roadmap::{CellComplex, Nearest, Target, approximate};
use crate::verify::{MAX_BITS, Verifier, Waypoint};

/// How many of the cells that look nearest are searched for a witness.
const CANDIDATES: usize = 12;

/// A witness that leaves less than this share of the tolerance is not worth having.
const LEAST_SLACK: f64 = 1.0 / 256.0;

/// With this much slack, no other cell is searched for a better witness.
const AMPLE_SLACK: f64 = 1.0 / 16.0;

/// The work, in about microseconds, that decomposing one ball may take.
const MAX_WORK: u64 = 5_000_000;

/// How many points may go without a witness before the answer is given up on.
const MAX_BALLS: usize = 2048;

/// A point of the segment that is within the tolerance.
#[derive(Clone)]
struct NearPoint {
    offsets: Offsets,
    /// A lower bound on the share of the tolerance that it leaves unused.
    slack: f64,
    /// A cell, and a point of it that shows this.
    witness: Option<(usize, Point)>,
}

pub(crate) struct ToleranceCheck<'a> {
    verifier: &'a Verifier<'a>,
    complex: &'a CellComplex,
    tolerance: &'a Rational,
    /// The last point cleared, whose cell is the first to try.
    last: Option<NearPoint>,
    /// How many points have gone without a witness.
    balls: usize,
}

impl<'a> ToleranceCheck<'a> {
    pub fn new(verifier: &'a Verifier<'a>, complex: &'a CellComplex, tolerance: &'a Rational) -> Self {
        Self { verifier, complex, tolerance, last: None, balls: 0 }
    }

    /// The share of the way to some point of a segment that is further than the
    /// tolerance from the free space; `None` if no point is.
    pub fn stray(&mut self, from: &Offsets, to: &Offsets) -> Result<Option<f64>, Limit> {
        let known = self.last.clone().filter(|near_point| near_point.offsets == *from);
        let Some(mut near_point) =
            known.map_or_else(|| self.near_point(from.clone()), |near_point| Ok(Some(near_point)))?
        else {
            return Ok(Some(0.0));
        };
        let Some(end) = self.near_point(to.clone())? else {
            return Ok(Some(1.0));
        };
        let (mut share, mut pending) = (0.0, vec![(end, 1.0, 0)]);
        while let Some((next, next_share, depth)) = pending.pop() {
            if self.is_covered(&near_point, &next, depth)? {
                (near_point, share) = (next, next_share);
                continue;
            }
            self.last = Some(near_point.clone());
            let middle =
                near_point.offsets.iter().zip(next.offsets.iter()).map(|(a, b)| a.midpoint(b)).collect();
            let Some(middle) = self.near_point(middle)? else {
                return Ok(Some(f64::midpoint(share, next_share)));
            };
            pending.extend([
                (next, next_share, depth + 1),
                (middle, f64::midpoint(share, next_share), depth + 1),
            ]);
        }
        self.last = Some(near_point);
        Ok(None)
    }

    fn is_covered(&self, from: &NearPoint, to: &NearPoint, depth: u32) -> Result<bool, Limit> {
        if self.distance(&from.offsets, &to.offsets)
            < Interval::point(from.slack).add(&Interval::point(to.slack)).low
        {
            return Ok(true);
        }
        if let (Some((cell, first)), Some((other, last))) = (&from.witness, &to.witness)
            && cell == other
        {
            let slack = Rational::from_finite(from.slack.min(to.slack));
            let radius = self.tolerance * slack / Rational::from(self.complex.cad.magnification());
            let rails = self.complex.cell(*cell).rails();
            if runs_beside(&rails, [first, last], &radius, depth, self.verifier.budget)? {
                return Ok(true);
            }
        }
        let [first, last] = [from, to].map(|near_point| Waypoint::new(near_point.offsets.clone()));
        Ok(from.slack == 1.0 && to.slack == 1.0 && self.verifier.passes(&first, &last, MAX_BITS)?)
    }

    /// An upper bound on the distance between two points, in tolerances.
    fn distance(&self, a: &[Rational], b: &[Rational]) -> f64 {
        let steps = a.iter().zip(b).map(|(a, b)| Interval::of_rational(&((a - b) / self.tolerance), 0));
        let square = steps.fold(Interval::ZERO, |sum, step| sum.add(&step.mul(&step)));
        square.high().sqrt().map_or(0.0, |root| root.high)
    }

    /// `None` if the point is further than the tolerance from the free space.
    fn near_point(&mut self, offsets: Offsets) -> Result<Option<NearPoint>, Limit> {
        let (complex, budget, unit) = (self.complex, self.verifier.budget, log2(self.tolerance));
        let own = complex.cad.own_point(&offsets);
        if let Some(cell) = complex.locate(&offsets, budget)? {
            let point = own.into_iter().fold(Point::default(), |point, x| point.with_rational(x));
            return Ok(Some(NearPoint { offsets, slack: 1.0, witness: Some((cell, point)) }));
        }
        let aim = |cell: usize| Target { complex, cell, point: &offsets, unit, margin: unit - 160 };
        let mut best = NearPoint { offsets: offsets.clone(), slack: 0.0, witness: None };
        let mut consider = |cell: usize, first: Nearest| -> Result<bool, Limit> {
            let point = aim(cell).improve(first, budget)?.point;
            // The approximation is off by at most 2^-15 of the tolerance.
            let accuracy = unit - 17 - i64::from(complex.cad.magnification().ilog2());
            let near = complex.cad.users_point(&approximate(&point, accuracy, budget)?);
            let slack = 1.0 - self.distance(&near, &offsets) - 1.0 / 16384.0;
            if slack > best.slack {
                (best.slack, best.witness) = (slack, Some((cell, point)));
            }
            Ok(best.slack >= AMPLE_SLACK)
        };
        let hint = self.last.as_ref().and_then(|near_point| Some(near_point.witness.as_ref()?.0));
        if !hint.map_or(Ok(false), |cell| consider(cell, aim(cell).nearest_to(&own, budget)?))? {
            let first = |&cell: &usize| aim(cell).nearest_to(&own, budget).map(|trial| (cell, trial));
            let mut trials = complex.free_cells.iter().map(first).collect::<Result<Vec<_>, Limit>>()?;
            trials.sort_by(|a, b| a.1.miss.norm().total_cmp(&b.1.miss.norm()));
            for (cell, trial) in trials.into_iter().take(CANDIDATES) {
                if consider(cell, trial)? {
                    break;
                }
            }
        }
        if best.slack >= LEAST_SLACK {
            return Ok(Some(best));
        } else if best.witness.is_none() && !self.is_within(&offsets, 1.0)? {
            return Ok(None);
        }
        self.balls += 1;
        for slack in [0.5, AMPLE_SLACK, LEAST_SLACK] {
            if self.balls <= MAX_BALLS && self.is_within(&offsets, 1.0 - slack)? {
                return Ok(Some(NearPoint { offsets, slack, witness: None }));
            }
        }
        Err(Limit::Tolerance)
    }

    /// Whether a free point is within a share of the tolerance, exactly.
    fn is_within(&self, center: &[Rational], share: f64) -> Result<bool, Limit> {
        let radius = self.tolerance * Rational::from_finite(share);
        let numbers = center.iter().chain([&radius]);
        let scale = numbers.fold(1.into(), |scale, x| crate::number::lcm(&scale, x.denominator()));
        let scaled = |x: &Rational| Poly::constant(x.numerator() * (&scale / x.denominator()));
        let square = |(axis, x): (usize, &Rational)| (Poly::variable(axis).times(&scale) - scaled(x)).pow(2);
        let ball =
            center.iter().enumerate().map(square).fold(-scaled(&radius).pow(2), |sum, term| sum + term);
        let formula = Formula::all([
            self.verifier.free.formula_in(Parity::default()),
            Formula::atom(ball, Relation::LessOrEqual),
        ]);
        let reach = Interval::of_rational(&(&radius * Rational::new(9, 8)), 0).symmetric();
        let region: Vec<Interval> = center.iter().map(|x| Interval::of_rational(x, 0).add(&reach)).collect();
        Decomposition::is_satisfiable(formula, &region, MAX_WORK, self.verifier.budget)?
            .ok_or(Limit::Tolerance)
    }
}
