use std::cmp::Ordering;

use fastrand::Rng;
use num_bigint::BigInt;

use super::*;
use crate::budget::Budget;
use crate::number::{Interval, Rational, Sign};
use crate::poly::Poly;

fn poly(text: &str) -> Poly {
    Poly::parse(text, &["x", "y", "z", "w"]).unwrap()
}

fn roots_in(poly: &Poly, base: &Point, range: Interval) -> RootList {
    let fibre = Fibre { base, range, budget: &Budget::default() };
    let (restriction, _) =
        fibre.restrict(&FibrePoly::new(poly.clone(), base.dimension()), None).unwrap().unwrap();
    fibre.roots(&restriction, Known::default()).unwrap()
}

/// The point whose every coordinate is the highest root of a polynomial.
fn tower(texts: &[&str]) -> Point {
    texts.iter().fold(Point::default(), |base, text| {
        let (root, _) = roots_in(&poly(text), &base, Interval::ALL).pop().unwrap();
        base.with_root(root, &Budget::default()).unwrap()
    })
}

fn sign(point: &Point, text: &str) -> Sign {
    point.sign(&poly(text), &Budget::default()).unwrap()
}

/// Asserts that `roots` are those of the linear polynomials in `planted`, with their multiplicities.
fn assert_roots(roots: RootList, base: &Point, planted: &[(Poly, u32)]) {
    assert_eq!(roots.len(), planted.len(), "{planted:?}");
    for ((root, multiplicity), (linear, expected)) in roots.into_iter().zip(planted) {
        let point = base.with_root(root, &Budget::default()).unwrap();
        assert_eq!(
            (point.sign(linear, &Budget::default()), multiplicity),
            (Ok(Sign::Zero), *expected),
            "{planted:?}"
        );
    }
}

fn product(planted: &[(Poly, u32)]) -> Poly {
    planted.iter().fold(Poly::constant(1), |product, (linear, power)| product * linear.pow(*power as usize))
}

fn with_root_at(value: &Rational) -> Poly {
    Poly::variable(0).times(value.denominator()) - Poly::constant(value.numerator().clone())
}

#[test]
fn planted_rational_roots_at_every_scale() {
    let (mut rng, origin) = (Rng::with_seed(1), Point::default());
    let ten_to = |power: u32| Rational::from(BigInt::from(10).pow(power));
    for round in 0..150 {
        let one = || Rational::from(1);
        let (centre, spacing) = match round % 5 {
            0 | 1 => (Rational::zero(), one()),
            2 => (Rational::new(1, 3), one() / ten_to(50)),
            3 => (Rational::zero(), ten_to(350)),
            _ => (Rational::zero(), one() / ten_to(350)),
        };
        let mut values: Vec<Rational> = (0..rng.usize(1..6))
            .map(|_| Rational::new(rng.i32(-8..=8), rng.i32(1..=4)) * &spacing + &centre)
            .collect();
        values.sort();
        values.dedup();
        let planted: Vec<_> =
            values.iter().map(|value| (with_root_at(value), [1, 1, 2, 3][rng.usize(..4)])).collect();
        let with_complex_roots = product(&planted) * poly(["1", "x^2 + 1", "-x^2 + x - 1"][rng.usize(..3)]);
        let mut roots = roots_in(&with_complex_roots, &origin, Interval::ALL);
        for ((root, _), value) in roots.iter_mut().zip(&values) {
            let (low, high) = root.ends();
            assert!(low <= *value && *value <= high);
            assert_eq!(origin.compare(root, value, &Budget::default()), Ok(Ordering::Equal));
        }
        assert_roots(roots, &origin, &planted);
    }
}

#[test]
fn a_range_is_open_at_both_ends() {
    let (mut rng, origin) = (Rng::with_seed(2), Point::default());
    for _ in 0..200 {
        let mut all: Vec<(i32, u32)> = (-4..=4).map(|half| (half, rng.u32(..6).saturating_sub(3))).collect();
        all.retain(|&(_, power)| power > 0);
        let low = rng.i32(-5..=3);
        let high = rng.i32(low + 1..=5);
        let end =
            |half: i32| if half.abs() == 5 { f64::from(half) * f64::INFINITY } else { f64::from(half) / 2.0 };
        let linear = |&(half, power): &(i32, u32)| (with_root_at(&Rational::new(half, 2)), power);
        let inside: Vec<_> = all.iter().filter(|(half, _)| low < *half && *half < high).map(linear).collect();
        let whole = product(&all.iter().map(linear).collect::<Vec<_>>());
        assert_roots(roots_in(&whole, &origin, Interval::new(end(low), end(high))), &origin, &inside);
    }
    // A root just inside an end is kept, and one just outside is not.
    let hairs = poly("(10^40*x - 10^40 + 1)*(10^40*x + 1)*(x - 1)");
    assert_roots(
        roots_in(&hairs, &origin, Interval::new(0.0, 1.0)),
        &origin,
        &[(poly("10^40*x - 10^40 + 1"), 1)],
    );
}

/// Over `x = sqrt(2)`, `y = sqrt(3)`, the sum `a x + b y` is zero only if `a` and `b` are.
#[test]
fn planted_roots_over_an_algebraic_point() {
    let (mut rng, base) = (Rng::with_seed(3), tower(&["x^2 - 2", "y^2 - 3"]));
    for _ in 0..30 {
        let mut pairs: Vec<(i32, i32)> =
            (0..rng.usize(1..4)).map(|_| (rng.i32(-2..=2), rng.i32(-2..=2))).collect();
        let value = |&(a, b): &(i32, i32)| f64::from(a) * 2_f64.sqrt() + f64::from(b) * 3_f64.sqrt();
        pairs.sort_by(|p, q| value(p).total_cmp(&value(q)));
        pairs.dedup();
        let planted: Vec<_> =
            pairs.iter().map(|(a, b)| (poly(&format!("z - ({a})*x - ({b})*y")), rng.u32(1..=2))).collect();
        // Terms that vanish at the point hide both the factors and the degree.
        let disguised = product(&planted) + poly("(x^2 - 2)*z^7 + (y^2 - 3)*z");
        assert_roots(roots_in(&disguised, &base, Interval::ALL), &base, &planted);
    }
}

/// Mignotte's polynomial has two roots within `10^-60` of `10^-12`, one on each side.
#[test]
fn clustered_irrational_roots() {
    let (origin, budget) = (Point::default(), Budget::default());
    let mut roots = roots_in(&poly("x^9 - 2*(10^12*x - 1)^2"), &origin, Interval::ALL);
    let centre: Rational = "1e-12".parse().unwrap();
    let sides: Vec<_> =
        roots.iter_mut().map(|(root, _)| origin.compare(root, &centre, &budget).unwrap()).collect();
    assert_eq!(sides, [Ordering::Less, Ordering::Greater, Ordering::Greater]);
    // A complex pair as near to the line is no root.
    assert_eq!(roots_in(&poly("x^8 + 2*(10^12*x - 1)^2"), &origin, Interval::ALL).len(), 0);
}

#[test]
fn zero_tests_in_towers() {
    // sqrt(5 + 2 sqrt(6)) = sqrt(2) + sqrt(3).
    let nested = tower(&["x^2 - 2", "y^2 - 3", "z^2 - 5 - 2*x*y"]);
    assert_eq!(sign(&nested, "z - x - y"), Sign::Zero);
    assert_eq!(sign(&nested, "z + x + y"), Sign::Positive);
    assert_eq!(sign(&nested, "10^200*(z - x - y) - 1"), Sign::Negative);
    // The second polynomial is reducible over the first coordinate, and the third has a rational root.
    let reducible = tower(&["x^2 - 2", "y^2 - 8", "z^2 - x*y", "w^3 - z"]);
    assert_eq!(
        ["y - 2*x", "z - 2", "w^6 - x*y", "y + 2*x"].map(|text| sign(&reducible, text).is_zero()),
        [true, true, true, false]
    );
    // Ramanujan: with x = cbrt(2), 9 (x - 1) = (1 - x + x^2)^3.
    assert_eq!(sign(&tower(&["x^3 - 2", "y^3 - 9*(x - 1)"]), "y - 1 + x - x^2"), Sign::Zero);
}

#[test]
fn a_rational_root_is_recognised() {
    let base = Point::default().with_rational(Rational::new(3, 5));
    let (root, _) = roots_in(&poly("x^2 + y^2 - 1"), &base, Interval::ALL).remove(1);
    let point = base.with_root(root, &Budget::default()).unwrap();
    assert_eq!(point.last_exact(&Budget::default()), Ok(Ok(Rational::new(4, 5))));
}

#[test]
fn bounds_shrink_round_the_point() {
    let bounds = tower(&["x^2 - 2", "y^2 - x"]).bounds(1000, &Budget::default()).unwrap();
    for ((low, high), defining) in bounds.into_iter().zip([poly("x^2 - 2"), poly("x^4 - 2")]) {
        assert!(&high - &low <= Rational::dyadic(1.into(), -1000));
        assert_eq!([low, high].map(|end| defining.sign_at(&[end])), [Sign::Negative, Sign::Positive]);
    }
}

#[test]
fn a_nullified_polynomial_has_no_restriction() {
    let fibre =
        Fibre { base: &tower(&["x^2 - 2", "y - x"]), range: Interval::ALL, budget: &Budget::default() };
    assert!(fibre.restrict(&FibrePoly::new(poly("(x*y - 2)*z + y^2 - 2"), 2), None).unwrap().is_none());
}

#[test]
fn merging_finds_shared_roots_and_parts_near_ones() {
    let (base, budget) = (tower(&["x^2 - 2"]), Budget::default());
    let fibre = Fibre { base: &base, range: Interval::ALL, budget: &budget };
    let mut merger = Merger::new(fibre, 4);
    for (number, text) in ["y^2 - 2", "(y - x)^2*y", "10^80*(y - x) - 1", "x*y + 2"].into_iter().enumerate() {
        let (restriction, _) = fibre.restrict(&FibrePoly::new(poly(text), 1), None).unwrap().unwrap();
        let roots = fibre.roots(&restriction, Known::default()).unwrap();
        merger.add(number, restriction, roots);
    }
    let Sections { mut roots, crossings } = merger.merge(|_, _| None).unwrap();
    // The sections are -sqrt(2), 0, sqrt(2) and sqrt(2) + 10^-80.
    let found: Vec<_> = crossings.iter().map(|c| (c.member, c.section, c.multiplicity)).collect();
    assert_eq!(found, [(0, 0, 1), (0, 2, 1), (1, 1, 1), (1, 2, 2), (2, 3, 1), (3, 0, 1)]);
    let between = sector_sample(&roots, 3, Interval::ALL);
    assert_eq!(
        [2, 3].map(|i| base.compare(&mut roots[i], &between, &budget).unwrap()),
        [Ordering::Less, Ordering::Greater]
    );
}
