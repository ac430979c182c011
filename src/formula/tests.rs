//! Float enclosures on boxes, against exact values at rational points.

use fastrand::Rng;
use num_bigint::BigInt;

use super::{Affine, Tensor};
use crate::number::{Interval, Rational, Sign};
use crate::poly::Poly;

/// A box that may be flat, tiny, or far from zero, so that rounding matters.
fn random_box(dimension: usize, rng: &mut Rng) -> Vec<Interval> {
    let (far, size) = ([1.0, 1e6][rng.usize(..2)], [2.0, 1e-3, 1e-9, 1e-14][rng.usize(..4)]);
    let range = |_| {
        let low = far * (rng.f64() - 0.5);
        Interval::new(low, low + far * size * f64::from(rng.u8(..8)))
    };
    (0..dimension).map(range).collect()
}

/// A point of the box, often on a face, and its coordinates scaled to run from -1 to 1.
fn point_in(region: &[Interval], rng: &mut Rng) -> (Vec<Rational>, Vec<Rational>) {
    let coordinate = |range: &Interval| {
        let [low, high] = [range.low, range.high].map(Rational::from_finite);
        let scaled = Rational::new(rng.i32(-5..=5).clamp(-3, 3), 3);
        (low.midpoint(&high) + (high - low) * &scaled / Rational::from(2), scaled)
    };
    region.iter().map(coordinate).unzip()
}

/// A polynomial that vanishes at a point, with coefficients that floats cannot hold.
fn random_through(point: &[Rational], rng: &mut Rng) -> Poly {
    let (mut sum, max_degree) = (Poly::ZERO, rng.usize(1..=4));
    for _ in 0..4 {
        let coefficient = Poly::constant(rng.i64(..));
        let term = (0..point.len()).fold(coefficient, |term, variable| {
            term * Poly::variable(variable).pow(rng.usize(..=max_degree))
        });
        sum += &term;
    }
    let value = value_at(&sum, point);
    sum.times(value.denominator()) - Poly::constant(value.numerator().clone())
}

fn value_at(poly: &Poly, point: &[Rational]) -> Rational {
    let Some(main) = poly.main_variable() else {
        return poly.leading_integer().clone().into();
    };
    let coefficients = poly.coefficients(main).iter().rev();
    coefficients.fold(Rational::zero(), |sum, next| sum * &point[main] + value_at(next, point))
}

#[test]
fn linear_enclosures_and_signs_of_faces_hold_at_exact_points() {
    let (rng, mut on_signed_faces) = (&mut Rng::with_seed(1), 0);
    for _ in 0..400 {
        let region = random_box(rng.usize(1..=3), rng);
        let poly = random_through(&point_in(&region, rng).0, rng);
        let tensor = Tensor::new(&poly).unwrap();
        let (affine, spread) = (tensor.affine_on(&region).unwrap(), tensor.spread_on(&region).unwrap());
        assert_eq!(tensor.sign_on(&region), None);
        // A tensor's coefficients are scaled to be less than 1.
        let mut bits = 0;
        poly.for_each_term(|_, coefficient| bits = coefficient.bits().max(bits));
        for _ in 0..6 {
            let (point, scaled) = point_in(&region, rng);
            let value = value_at(&poly, &point) / Rational::from(BigInt::from(1) << bits);
            let rises = affine.slopes.iter().zip(&scaled).map(|(&slope, u)| Rational::from_finite(slope) * u);
            let linear = rises.fold(Rational::from_finite(affine.constant), |sum, rise| sum + rise);
            assert!((&value - linear).abs() <= Rational::from_finite(affine.error), "{poly:?} on {region:?}");
            for face in (0..2 * region.len()).filter(|face| scaled[face / 2] == [-1, 1][face % 2].into()) {
                let claims =
                    [(spread.positive_faces, Sign::Positive), (spread.negative_faces, Sign::Negative)];
                for (_, sign) in claims.into_iter().filter(|(faces, _)| faces >> face & 1 == 1) {
                    assert_eq!(value.sign(), sign, "{poly:?} on {region:?}");
                    on_signed_faces += 1;
                }
            }
        }
    }
    assert!(on_signed_faces > 200);
}

#[test]
fn polynomials_with_a_common_zero_exclude_nothing() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..600 {
        let region = random_box(rng.usize(1..=3), rng);
        let point = point_in(&region, rng).0;
        let first = random_through(&point, rng);
        let second =
            if rng.bool() { first.clone().times(&rng.i64(..).into()) } else { random_through(&point, rng) };
        let [a, b] = [&first, &second].map(|poly| Tensor::new(poly).unwrap().affine_on(&region).unwrap());
        for (own, its) in [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)] {
            assert!(!a.excludes(own, &b, its), "{first:?} and {second:?} on {region:?}");
        }
    }
}

#[test]
fn the_sides_of_a_slab_exclude_each_other_if_it_is_thicker_than_their_errors() {
    let plane = |constant, error| Affine { constant, slopes: [3.0, -5.0][..].into(), error };
    for (gap, error, is_excluded) in
        [(1e-9, 0.0, true), (0.0, 0.0, false), (1.0, 0.49, true), (1.0, 0.5, false)]
    {
        let (lower, upper) = (plane(1.0, error), plane(1.0 + gap, error));
        assert_eq!(lower.excludes(1.0, &upper, -1.0), is_excluded);
        assert!(!lower.excludes(-1.0, &upper, 1.0) && !lower.excludes(1.0, &upper, 1.0));
    }
}
