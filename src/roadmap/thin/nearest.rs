//! Points of a cell near to a given point. Sizes are exponents of 2, so that any scale will do.

use nalgebra::{DMatrix, DVector};

use super::complex::CellComplex;
use crate::algebraic::{Point, bits_at};
use crate::budget::{Budget, Limit};
use crate::number::{Enclosure, Interval, Rational};

/// Two points that agree to this many bits are taken to be that far apart.
const MAX_BITS: u32 = 4096;

/// The step, in units, by which slopes are measured.
const NUDGE: f64 = 1.0 / 65536.0;

const MAX_STEPS: usize = 24;
const MAX_RETREATS: usize = 8;

/// Each coordinate, to within `2^accuracy`.
pub(crate) fn approximate(point: &Point, accuracy: i64, budget: &Budget) -> Result<Vec<Rational>, Limit> {
    if point.approx().iter().all(|x| x.is_bounded() && x.log2_width() <= accuracy) {
        return Ok(point.approx().iter().map(|x| Rational::from_finite(Interval::center(x))).collect());
    }
    let bits = u32::try_from(-accuracy).unwrap_or(0);
    Ok(point.bounds(bits, budget)?.into_iter().map(|(low, _)| low).collect())
}

/// About the logarithm of the largest difference between two points' coordinates.
pub(crate) fn log2_distance(a: &Point, b: &Point, budget: &Budget) -> Result<i64, Limit> {
    fn measure<E: Enclosure>(a: &[E], b: &[E], bits: u32) -> Option<i64> {
        let differences = || a.iter().zip(b).map(|(a, b)| a.sub(b));
        let size = differences().map(|x| x.log2_bound()).max()?;
        let is_clear = size.abs() < 1 << 30 && differences().all(|x| x.log2_width() < size - 4);
        (is_clear || bits >= MAX_BITS).then_some(size.max(-i64::from(MAX_BITS)))
    }
    let (mut found, mut step) = (measure(a.approx(), b.approx(), 0), 0);
    loop {
        if let Some(size) = found {
            return Ok(size);
        }
        found = measure(&a.enclosures(step, budget)?, &b.enclosures(step, budget)?, bits_at(step));
        step += 1;
    }
}

/// A point of a cell, and how it misses its target.
pub(crate) struct Nearest {
    pub point: Point,
    own: Vec<Rational>,
    /// In the aim's units and the user's coordinates.
    pub miss: DVector<f64>,
}

/// A target, as offsets, for points of one cell.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub complex: &'a CellComplex,
    pub cell: usize,
    pub point: &'a [Rational],
    /// The logarithm of the distances that matter.
    pub unit: i64,
    /// The logarithm of the distance to keep from the cell's sides.
    pub margin: i64,
}

impl Target<'_> {
    /// The point of the cell whose free coordinates are nearest to those of `own`.
    pub fn nearest_to(&self, own: &[Rational], budget: &Budget) -> Result<Nearest, Limit> {
        budget.check()?;
        let cell = self.complex.cell(self.cell);
        let point = cell.place(own, self.margin, budget)?;
        let mut own = approximate(&point, self.unit - 26, budget)?;
        cell.free_axes().into_iter().zip(point.rationals()).for_each(|(axis, exact)| own[axis] = exact);
        let per_unit = Rational::dyadic(1.into(), -self.unit);
        let users = self.complex.cad.users_point(&own);
        let miss = users.iter().zip(self.point).map(|(x, target)| ((x - target) * &per_unit).to_f64());
        Ok(Nearest { miss: DVector::from_iterator(own.len(), miss), point, own })
    }

    /// Moves within the cell towards the target, by the Gauss-Newton method. Every point tried is
    /// exactly in the cell; that the last is the nearest is only likely.
    pub fn improve(&self, mut best: Nearest, budget: &Budget) -> Result<Nearest, Limit> {
        let axes = self.complex.cell(self.cell).free_axes();
        'steps: for _ in 0..if axes.is_empty() { 0 } else { MAX_STEPS } {
            // Each column is a unit vector, or zero, and `rates` has the step along its axis that gives it.
            let (mut ways, mut rates) = (DMatrix::zeros(best.miss.len(), axes.len()), vec![0.0; axes.len()]);
            for (column, &axis) in axes.iter().enumerate() {
                if let Some((nudge, change)) = self.probe(&best, axis, budget)? {
                    rates[column] = nudge / change.norm();
                    ways.set_column(column, &change.normalize());
                }
            }
            let normal = ways.tr_mul(&ways) + DMatrix::identity(axes.len(), axes.len()) * 1e-9;
            let Some(mut step) = normal.cholesky().map(|normal| -normal.solve(&ways.tr_mul(&best.miss)))
            else {
                break;
            };
            for _ in 0..MAX_RETREATS {
                if (&ways * &step).norm() < 1.0 / 256.0 {
                    break;
                }
                let steps = step.iter().zip(&rates).map(|(step, rate)| step * rate);
                let trial = self.moved(&best, axes.iter().copied().zip(steps), budget)?;
                if trial.miss.norm() < best.miss.norm() {
                    best = trial;
                    continue 'steps;
                }
                step /= 4.0;
            }
            break;
        }
        Ok(best)
    }

    /// Takes steps, in units, along some axes.
    fn moved(
        &self,
        from: &Nearest,
        steps: impl IntoIterator<Item = (usize, f64)>,
        budget: &Budget,
    ) -> Result<Nearest, Limit> {
        let (mut own, unit) = (from.own.clone(), Rational::dyadic(1.into(), self.unit));
        for (axis, step) in steps {
            own[axis] = &own[axis] + Rational::from_f64(step).unwrap_or_else(Rational::zero) * &unit;
        }
        self.nearest_to(&own, budget)
    }

    /// A small step along an axis that stays in the cell, and what it changes. Beside a vertical
    /// tangent the step must be very small for the change to be small too.
    fn probe(
        &self,
        from: &Nearest,
        axis: usize,
        budget: &Budget,
    ) -> Result<Option<(f64, DVector<f64>)>, Limit> {
        let (mut size, mut found) = (NUDGE, None);
        let per_unit = Rational::dyadic(1.into(), -self.unit);
        for _ in 0..MAX_STEPS {
            // At a side of the cell, only one way is open.
            let mut change = None;
            for nudge in [size, -size] {
                let trial = self.moved(from, [(axis, nudge)], budget)?;
                if (((&trial.own[axis] - &from.own[axis]) * &per_unit).to_f64() / nudge - 1.0).abs() < 0.1 {
                    change = Some((nudge, trial.miss - &from.miss));
                    break;
                }
            }
            match change {
                Some((_, ref by)) if by.norm() > 0.25 => (size, found) = (size / 256.0, change),
                _ => return Ok(change.or(found)),
            }
        }
        Ok(found)
    }
}
