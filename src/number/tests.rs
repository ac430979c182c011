use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;

use super::*;

fn integer(rng: &mut Rng, max_bits: u32) -> BigInt {
    let bits = rng.u32(1..=max_bits);
    let words = bits.div_ceil(64);
    let full = (0..words).fold(BigInt::from(0), |sum, _| (sum << 64) + rng.u64(..));
    (full >> (64 * words - bits)) * if rng.bool() { 1 } else { -1 }
}

fn rational(rng: &mut Rng, max_bits: u32) -> Rational {
    Rational::new(integer(rng, max_bits), integer(rng, max_bits) * 2 + 1)
}

fn encloses<E: Enclosure>(interval: &E, value: &Rational) -> bool {
    match interval.ends() {
        Some((low, high)) => low <= *value && *value <= high,
        None => {
            let Interval { low, high } = interval.to_interval();
            (low == f64::NEG_INFINITY || Rational::from_finite(low) <= *value)
                && (high == f64::INFINITY || *value <= Rational::from_finite(high))
        }
    }
}

#[test]
fn gcd_agrees_with_the_binary_algorithm() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let common = integer(&mut rng, 200);
        let (a, b) = (integer(&mut rng, 600) * &common, integer(&mut rng, 600) * &common);
        assert_eq!(gcd(&a, &b), a.gcd(&b));
    }
}

fn arithmetic_encloses<E: Enclosure>(bits: u32, size: u32) {
    let mut rng = Rng::with_seed(2);
    for _ in 0..1500 {
        let [a, b, c] = [(); 3].map(|()| rational(&mut rng, size));
        let x = E::of_rational(&a, bits);
        let y = E::of_rational(&b, bits).hull(&E::of_rational(&c, bits));
        assert!(encloses(&E::of_integer(a.numerator(), bits), &a.numerator().clone().into()));
        assert!(encloses(&x.to_interval(), &a));
        assert!(encloses(&y.mul(&y), &(&b * &c)));
        assert!(encloses(&x.scaled(-900), &(&a * Rational::dyadic(1.into(), -900))));
        for value in [&b, &c] {
            assert!(encloses(&x.add(&y), &(&a + value)));
            assert!(encloses(&x.sub(&y), &(&a - value)));
            assert!(encloses(&x.mul(&y), &(&a * value)));
            assert!(x.div(&y).is_none_or(|quotient| encloses(&quotient, &(&a / value))));
            assert!(!x.precedes(&y) || a < *value);
            assert!(y.sign().is_none_or(|sign| sign == value.sign()));
        }
        assert!(x.mul(&x).sqrt().is_none_or(|root| encloses(&root, &a.abs())));
    }
}

#[test]
fn intervals_enclose_exact_results_through_overflow_and_underflow() {
    for size in [8, 70, 1500] {
        arithmetic_encloses::<Interval>(53, size);
        arithmetic_encloses::<BigInterval>(100, size);
    }
}

#[test]
fn sines_have_their_closed_forms() {
    let half = Rational::new(1, 2);
    for degrees in [30.0, 150.0, -210.0, 390.0] {
        let (_, sin) = Interval::point(degrees).cos_sin();
        assert!(encloses(&sin, &half) && sin.log2_width() < -46);
        let (cos, sin) = BigInterval::of_f64(degrees, 500).cos_sin();
        assert!(encloses(&sin, &half) && sin.log2_width() < -480);
        assert!(encloses(&cos.mul(&cos), &Rational::new(3, 4)));
    }
}

#[test]
fn float_sines_enclose_the_precise_ones() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..2000 {
        let degrees = (rng.f64() - 0.5) * 1500.0;
        let (cos, sin) = Interval::point(degrees).cos_sin();
        let (fine_cos, fine_sin) = BigInterval::of_f64(degrees, 128).cos_sin();
        assert!(cos.contains(&fine_cos.to_interval()) && sin.contains(&fine_sin.to_interval()));
    }
}

#[test]
fn simple_numbers_lie_in_their_intervals() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..2000 {
        let low = rational(&mut rng, 90);
        let high = &low + rational(&mut rng, 90).abs() + Rational::dyadic(1.into(), -200);
        let simple = Rational::simple_within(&low, &high);
        assert!(low <= simple && simple <= high);
        let range = Interval::new(low.to_f64(), high.to_f64().max(low.to_f64()));
        assert!(range.contains(&Interval::point(range.simplest())));
    }
    assert_eq!(Interval::new(0.3, 0.9).simplest(), 0.5);
    assert_eq!(Rational::simple_within(&Rational::new(3, 10), &Rational::new(9, 10)), Rational::new(1, 2));
}

#[test]
fn rationals_print_as_decimals_where_they_can() {
    assert_eq!(Rational::new(-1, 80).to_string(), "-0.0125");
    assert_eq!(Rational::new(12, 4).to_string(), "3");
    assert_eq!(Rational::new(2, -6).to_string(), "-1/3");
    assert_eq!(Rational::new(2, 3).round_to_places(3).to_string(), "0.667");
}

#[test]
fn the_simplest_fraction_is_the_first_that_a_search_finds() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..500 {
        let low = Rational::new(rng.i32(0..90), rng.i32(1..40));
        let high = &low + Rational::new(rng.i32(0..3), rng.i32(1..500));
        let least_over =
            |denominator: i32| Rational::new(-(-&low * Rational::from(denominator)).floor(), denominator);
        assert_eq!(Some(Rational::simplest_between(&low, &high)), (1..).map(least_over).find(|x| *x <= high));
    }
}

#[test]
fn integers_of_any_length_are_enclosed_tightly() {
    let mut rng = Rng::with_seed(6);
    let near_powers = (0..1100).flat_map(|bits| [-1, 0, 1].map(|step| (BigInt::from(1) << bits) + step));
    for value in near_powers.chain((0..2000).map(|_| integer(&mut rng, 300))) {
        let interval = Interval::of_integer(&value, 0);
        assert!(encloses(&interval, &value.clone().into()), "{value}");
        assert!(value.bits() > 1000 || interval.width() <= 1e-14 * interval.magnitude(), "{value}");
    }
}
