//! Enclosures of the cosine and sine of angles in degrees.
//!
//! The platform's `sin` states no error bound and differs between systems, so it is not used.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::{BigInterval, Enclosure, Interval, Rational};

/// Turns the pair `(cos, sin)` by a number of right angles.
fn turned<E: Enclosure>(cos: E, sin: E, right_angles: i64) -> (E, E) {
    match right_angles.rem_euclid(4) {
        0 => (cos, sin),
        1 => (sin.neg(), cos),
        2 => (cos.neg(), sin.neg()),
        _ => (sin, cos.neg()),
    }
}

pub(super) fn cos_sin_f64(degrees: &Interval) -> (Interval, Interval) {
    let unit = Interval::new(-1.0, 1.0);
    let center = degrees.center();
    if !degrees.is_bounded() || center.abs() > f64::from(1 << 30) {
        return (unit, unit);
    }
    let right_angles = (center / 90.0).round();
    // Exact: both terms are multiples of the last place of `center`, and the result is no larger.
    let x = (center - 90.0 * right_angles) * (std::f64::consts::PI / 180.0);
    let (mut cos, mut sin) = (1.0, 1.0);
    for k in (1..=9).rev().map(f64::from) {
        cos = 1.0 - cos * (x * x) * (1.0 / ((2.0 * k - 1.0) * (2.0 * k)));
        sin = 1.0 - sin * (x * x) * (1.0 / ((2.0 * k) * (2.0 * k + 1.0)));
    }
    // With |x| < 0.8 each step shrinks earlier errors by a third or more, so rounding, in `x` too,
    // costs under 3 epsilon and the dropped terms far less. A degree is less than 1/57 radian.
    let error = if x == 0.0 { 0.0 } else { 4.0 * f64::EPSILON } + degrees.radius() / 57.0;
    let enclose = |value: f64| {
        if error == 0.0 { Interval::point(value) } else { Interval::around(value, error).intersect(&unit) }
    };
    turned(enclose(cos), enclose(sin * x), right_angles as i64)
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
pub(super) fn degree(bits: u32) -> BigInterval {
    let places = bits + 32;
    let ((fifth, fifth_error), (rest, rest_error)) = (fixed_arccot(5, places), fixed_arccot(239, places));
    let (pi, error) = (fifth * 16_u32 - rest * 4_u32, 16 * fifth_error + 4 * rest_error);
    let end = |units: BigInt| BigInterval::of_integer(&units, bits).scaled(-i64::from(places));
    end((&pi - error) / 180_u32).hull(&end((&pi + error) / 180_u32 + 1_u32))
}

pub(super) fn cos_sin_big(degrees: &BigInterval) -> (BigInterval, BigInterval) {
    let bits = degrees.bits();
    let center = degrees.middle().exact_ends().0;
    let right_angles = ((center + Rational::from(45)) / Rational::from(90)).floor();
    let rest = degrees.sub(&BigInterval::of_integer(&(&right_angles * 90_u32), bits));
    let x = rest.mul(&degree(bits));
    let one = BigInterval::of_f64(1.0, bits);
    if x.log2_bound() > 2 {
        return (one.symmetric(), one.symmetric());
    }
    let zero = BigInterval::of_f64(0.0, bits);
    let (mut sums, mut term, mut k) = ([zero.clone(), zero], one, 0_u32);
    while term.log2_bound() > -i64::from(bits) - 2 {
        let sum = &mut sums[k as usize % 2];
        *sum = if k % 4 < 2 { sum.add(&term) } else { sum.sub(&term) };
        k += 1;
        term = term.mul(&x).mul(&BigInterval::of_rational(&Rational::new(1, k), bits));
    }
    // Lagrange: no derivative exceeds 1, so the first term left out bounds both remainders.
    let [cos, sin] = sums.map(|sum| sum.add(&term.symmetric()));
    turned(cos, sin, (right_angles % 4_u32).to_i64().unwrap_or(0))
}
