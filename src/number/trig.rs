//! Enclosures of the cosine and sine of angles in degrees.
//!
//! No library's `sin` states a proved error bound, so none is used.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::enclosure::Enclosure;
use super::rational::Rational;

/// Turns the pair `(cos, sin)` by a number of right angles.
pub(super) fn turned<E: Enclosure>(cos: E, sin: E, right_angles: i64) -> (E, E) {
    match right_angles.rem_euclid(4) {
        0 => (cos, sin),
        1 => (sin.neg(), cos),
        2 => (cos.neg(), sin.neg()),
        _ => (sin, cos.neg()),
    }
}

/// The largest angle that [`estimate`] takes.
pub(super) const MAX_DEGREES: f64 = (1 << 30) as f64;

/// The cosine and sine, each to within `error`, of an angle less a number of right angles.
pub(super) struct Estimate {
    pub cos: f64,
    pub sin: f64,
    pub error: f64,
    pub right_angles: i64,
}

pub(super) fn estimate(degrees: f64) -> Estimate {
    let right_angles = (degrees / 90.0).round();
    // Exact: both terms are multiples of the last place of `degrees`, and the result is no larger.
    let x = (degrees - 90.0 * right_angles) * (std::f64::consts::PI / 180.0);
    let (mut cos, mut sin) = (1.0, 1.0);
    for k in (1..=9).rev().map(f64::from) {
        cos = 1.0 - cos * (x * x) * (1.0 / ((2.0 * k - 1.0) * (2.0 * k)));
        sin = 1.0 - sin * (x * x) * (1.0 / ((2.0 * k) * (2.0 * k + 1.0)));
    }
    // With |x| < 0.8 each step shrinks earlier errors by a third or more, so rounding, in `x` too,
    // costs under 3 epsilon and the dropped terms far less.
    let error = if x == 0.0 { 0.0 } else { 4.0 * f64::EPSILON };
    Estimate { cos, sin: sin * x, error, right_angles: right_angles as i64 }
}

/// `2^places * atan(1 / n)`, and a bound on its error.
fn fixed_arccot(n: u32, places: u32) -> (BigInt, u32) {
    let mut power = (BigInt::from(1) << places) / n;
    let (mut sum, mut terms) = (BigInt::zero(), 0_u32);
    while !power.is_zero() {
        let term = &power / (2 * terms + 1);
        sum = if terms % 2 == 0 { sum + term } else { sum - term };
        power /= n * n;
        terms += 1;
    }
    (sum, 2 * terms + 2)
}

/// `pi / 180`, by Machin's formula.
pub(super) fn degree<E: Enclosure>(bits: u32) -> E {
    let places = bits + 32;
    let ((fifth, fifth_error), (rest, rest_error)) = (fixed_arccot(5, places), fixed_arccot(239, places));
    let (pi, error) = (fifth * 16_u32 - rest * 4_u32, 16 * fifth_error + 4 * rest_error);
    let end = |units: BigInt| E::of_integer(&units, bits).scaled(-i64::from(places));
    end((&pi - error) / 180_u32).hull(&end((&pi + error) / 180_u32 + 1_u32))
}

/// Taylor's series at the interval's own precision. `center` is a number in the interval.
pub(super) fn cos_sin_series<E: Enclosure>(degrees: &E, center: &Rational) -> (E, E) {
    let bits = degrees.bits();
    let right_angles = ((center + Rational::from(45)) / Rational::from(90)).floor();
    let rest = degrees.sub(&E::of_integer(&(&right_angles * 90_u32), bits));
    let x = rest.mul(&degree(bits));
    let one = E::of_f64(1.0, bits);
    if x.log2_bound() > 2 {
        return (one.symmetric(), one.symmetric());
    }
    let zero = E::of_f64(0.0, bits);
    let (mut sums, mut term, mut k) = ([zero.clone(), zero], one, 0_u32);
    while term.log2_bound() > -i64::from(bits) - 2 {
        let sum = &mut sums[k as usize % 2];
        *sum = if k % 4 < 2 { sum.add(&term) } else { sum.sub(&term) };
        k += 1;
        term = term.mul(&x).mul(&E::of_rational(&Rational::new(1, k), bits));
    }
    // Lagrange: no derivative exceeds 1, so the first term left out bounds both remainders.
    let [cos, sin] = sums.map(|sum| sum.add(&term.symmetric()));
    turned(cos, sin, (right_angles % 4_u32).to_i64().unwrap_or(0))
}
