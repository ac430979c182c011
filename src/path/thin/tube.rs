//! Proof that a curve of a cell runs beside the chord between two points of the cell's closure.
//!
//! The curve is built one coordinate at a time. Suppose that the earlier ones stay in a tube about
//! the chord. A *fence* is the chord's next coordinate plus a constant. If a polynomial that vanishes
//! on the cell's floor has no zero on a fence above the chord, anywhere over the tube, then the floor,
//! which starts below the fence and is continuous, stays below it. The same holds for the ceiling.
//! So the cell meets the space between two such fences all the way. No derivative of the curve is
//! needed, and so this holds into cusps and crossings too.

use crate::algebraic::{Point, bits_at};
use crate::budget::{Budget, Limit};
use crate::cad::Rails;
use crate::number::{Enclosure, Interval, Rational};
use crate::poly::Poly;
use crate::verify::TaylorModel;

/// How many fences are tried, each half as far out, since another root may run along any one.
const FENCES: i64 = 3;

/// After this many halvings, floats are no longer trusted to succeed in the end.
const FLOAT_DEPTH: u32 = 18;

/// Why no tube was found.
#[derive(PartialEq)]
enum Failure {
    /// The chord is too long.
    Bent,
    /// Rounding alone hides the signs.
    Noisy,
}

/// Whether a curve of the cell joins the ends, with each coordinate always within `radius` of the
/// chord's. False is no disproof. `depth` counts the halvings that led here, and sets the precision.
pub(super) fn runs_beside(
    rails: &[Rails],
    [from, to]: [&Point; 2],
    radius: &Rational,
    depth: u32,
    budget: &Budget,
) -> Result<bool, Limit> {
    budget.check()?;
    let mut outcome = tube(rails, [from.approx(), to.approx()], &Interval::of_rational(radius, 0).low());
    let wanted = if depth > FLOAT_DEPTH { (depth / FLOAT_DEPTH).ilog2() as usize + 1 } else { 0 };
    for step in wanted.saturating_sub(1)..wanted + 6 {
        if outcome.is_ok() || (outcome == Err(Failure::Bent) && step >= wanted) {
            break;
        }
        let radius = crate::number::BigInterval::of_rational(radius, bits_at(step)).low();
        outcome = tube(rails, [&from.enclosures(step, budget)?, &to.enclosures(step, budget)?], &radius);
    }
    Ok(outcome.is_ok())
}

fn tube<E: Enclosure>(rails: &[Rails], [from, to]: [&[E]; 2], radius: &E) -> Result<(), Failure> {
    let mut tube: Vec<TaylorModel<E>> = Vec::with_capacity(rails.len());
    for (axis, rail) in rails.iter().enumerate() {
        let mut chord =
            TaylorModel::linear(from[axis].add(&to[axis]).scaled(-1), to[axis].sub(&from[axis]).scaled(-1));
        let mut stray = E::of_f64(0.0, radius.bits());
        for (polys, limit) in [(&rail.floor, radius.clone()), (&rail.ceiling, radius.neg())] {
            let is_last = axis + 1 == rails.len();
            match polys.iter().find_map(|poly| nearest_fence(poly, &tube, &chord, &limit, is_last)) {
                Some(fence) => stray = stray.hull(&fence),
                None if polys.is_empty() => {}
                None if polys.iter().all(|poly| is_noisy(poly, &from[..=axis], &limit)) => {
                    return Err(Failure::Noisy);
                }
                None => return Err(Failure::Bent),
            }
        }
        chord.value = chord.value.add(&stray);
        tube.push(chord);
    }
    Ok(())
}

/// The offset, at most `limit`, of a fence on which a polynomial has no zero. A near one leaves the
/// later coordinates a thin tube, which the last has no use for.
fn nearest_fence<E: Enclosure>(
    poly: &Poly,
    tube: &[TaylorModel<E>],
    chord: &TaylorModel<E>,
    limit: &E,
    is_last: bool,
) -> Option<E> {
    let (bits, zero) = (limit.bits(), E::of_f64(0.0, limit.bits()));
    let coefficients = || poly.coefficients(tube.len()).iter().map(|part| model_of(part, tube, bits));
    let coefficients: Vec<TaylorModel<E>> = coefficients().collect();
    let holds = |offset: &E| {
        let fence = TaylorModel::linear(chord.value.add(offset), chord.slope.clone());
        horner(coefficients.iter().cloned(), &fence).sign().is_some()
    };
    if holds(&zero) {
        return Some(zero);
    } else if limit.log2_bound() < -400 && bits <= f64::MANTISSA_DIGITS {
        return None;
    }
    let mut halvings = (0..FENCES).find(|&halvings| holds(&limit.scaled(-halvings)))?;
    for stride in (0..=bits.ilog2()).rev().map(|power| 1 << power).filter(|_| !is_last) {
        if holds(&limit.scaled(-halvings - stride)) {
            halvings += stride;
        }
    }
    Some(limit.scaled(-halvings))
}

/// Whether the sign on the furthest fences is unclear even at one point.
fn is_noisy<E: Enclosure>(poly: &Poly, point: &[E], limit: &E) -> bool {
    let (mut beside, last) = (point.to_vec(), point.len() - 1);
    limit.strict_sign().is_none()
        || (0..FENCES).all(|halvings| {
            beside[last] = point[last].add(&limit.scaled(-halvings - 4));
            poly.enclose(&beside, limit.bits()).strict_sign().is_none()
        })
}

fn model_of<E: Enclosure>(poly: &Poly, variables: &[TaylorModel<E>], bits: u32) -> TaylorModel<E> {
    match poly.main_variable() {
        Some(main) => horner(
            poly.coefficients(main).iter().map(|part| model_of(part, variables, bits)),
            &variables[main],
        ),
        None => TaylorModel::linear(E::of_integer(poly.leading_integer(), bits), E::of_f64(0.0, bits)),
    }
}

/// The coefficients come lowest first.
fn horner<E: Enclosure>(
    coefficients: impl DoubleEndedIterator<Item = TaylorModel<E>>,
    x: &TaylorModel<E>,
) -> TaylorModel<E> {
    let step = |higher: TaylorModel<E>, lower: TaylorModel<E>| {
        let TaylorModel { value, slope, bend } = higher.mul(x);
        TaylorModel {
            value: value.add(&lower.value),
            slope: slope.add(&lower.slope),
            bend: bend.add(&lower.bend),
        }
    };
    coefficients.rev().reduce(step).unwrap_or_else(|| TaylorModel::constant(0.0, x.value.bits()))
}
