//! Exact signs at rational degrees.

use fastrand::Rng;
use num_bigint::BigInt;

use super::{Axis, AxisKind, Offsets, sign_at};
use crate::budget::Budget;
use crate::number::{Rational, Sign};
use crate::poly::Poly;

fn cos(axis: usize) -> Poly {
    Poly::variable(2 * axis)
}

fn sin(axis: usize) -> Poly {
    Poly::variable(2 * axis + 1)
}

fn twice(poly: Poly) -> Poly {
    poly.times(&2.into())
}

fn sign(poly: &Poly, degrees: &[Rational]) -> Sign {
    let axes = vec![Axis { kind: AxisKind::Angle { limits: None }, weight: 1.0 }; degrees.len()];
    sign_at(&axes, poly, &Offsets(degrees.to_vec()), &Budget::default()).unwrap()
}

/// Checks that the polynomial passes through zero, in the given sense, as the first angle grows.
fn assert_crosses(poly: &Poly, degrees: &[Rational], after: Sign) {
    assert_eq!(sign(poly, degrees), Sign::Zero, "at {degrees:?}");
    for (step, digits) in [(1, 9), (-1, 9), (1, 40), (-1, 300)] {
        let mut moved = degrees.to_vec();
        moved[0] = &moved[0] + Rational::new(step, BigInt::from(10).pow(digits));
        assert_eq!(sign(poly, &moved), if step > 0 { after } else { -after }, "at {moved:?}");
    }
}

#[test]
fn classical_identities_vanish_and_their_neighbours_do_not() {
    let one = Poly::constant(1);
    assert_crosses(&(twice(sin(0)) - &one), &[30.into()], Sign::Positive);
    assert_crosses(&(twice(sin(0)) - &one), &[(150 - 360 * 1_000_000_007_i64).into()], Sign::Negative);
    assert_crosses(&(sin(0) - cos(0)), &[45.into()], Sign::Positive);
    assert_crosses(&cos(0), &[90.into()], Sign::Negative);
    assert_crosses(&(twice(cos(0) - cos(1)) - &one), &[36.into(), 72.into()], Sign::Negative);
    let heptagon = [1, 2, 3].map(|k| Rational::new(360 * k, 7));
    assert_crosses(&(twice(cos(0) + cos(1) + cos(2)) + &one), &heptagon, Sign::Negative);
    let morrie = twice(twice(twice(cos(0) * cos(1) * cos(2)))) - &one;
    assert_crosses(&morrie, &[20.into(), 40.into(), 80.into()], Sign::Negative);
}

#[test]
fn identities_hold_at_angles_of_any_order() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..20 {
        let a = Rational::new(rng.i64(1..1 << 50), rng.i64(1 << 45..1 << 46));
        let sine_of_sum = sin(0) * cos(1) + cos(0) * sin(1);
        let degrees = [a.clone(), Rational::from(30) - &a];
        assert_crosses(&(twice(sine_of_sum) - Poly::constant(1)), &degrees, Sign::Positive);
        let pentagon = [0, 72, 144, 216, 288].map(|turn| &a + Rational::from(turn));
        assert_crosses(&(0..5).fold(Poly::ZERO, |sum, axis| sum + sin(axis)), &pentagon, Sign::Positive);
    }
}
