use std::time::Duration;

use fastrand::Rng;
use num_bigint::BigInt;

use super::modular::large_primes;
use super::resultant::{interpolated, resultant_grid};
use super::*;
use crate::budget::{Budget, Limit};
use crate::number::{Rational, Sign};

fn int(value: i64) -> Poly {
    Poly::constant(value)
}

/// A polynomial with at most these degrees, in which about `density` of the terms occur.
fn random(rng: &mut Rng, degrees: &[usize], bits: u32, density: f64) -> Poly {
    let Some((&degree, lower)) = degrees.split_last() else {
        let words = bits.div_ceil(64);
        let size = (0..words).fold(BigInt::ZERO, |sum, _| (sum << 64) + rng.u64(..)) >> (64 * words - bits);
        return Poly::constant(size * i32::from(rng.f64() < density) * if rng.bool() { 1 } else { -1 });
    };
    Poly::from_coefficients(lower.len(), (0..=degree).map(|_| random(rng, lower, bits, density)).collect())
}

/// A non-zero polynomial of random shape, size and density.
fn varied(rng: &mut Rng, max_degrees: &[usize]) -> Poly {
    let degrees: Vec<usize> = max_degrees.iter().map(|&max| rng.usize(max.min(1)..=max)).collect();
    let (bits, density) = ([1, 2, 5, 70][rng.usize(..4)], [0.4, 1.0][rng.usize(..2)]);
    Some(random(rng, &degrees, bits, density)).filter(|p| !p.is_zero()).unwrap_or(int(3))
}

/// Bareiss's fraction-free elimination.
fn determinant(mut rows: Vec<Vec<Poly>>) -> Poly {
    let (mut previous, mut sign) = (int(1), int(1));
    for k in 0..rows.len() {
        let Some(pivot) = (k..rows.len()).find(|&i| !rows[i][k].is_zero()) else { return Poly::ZERO };
        if pivot != k {
            rows.swap(pivot, k);
            sign = -sign;
        }
        for i in k + 1..rows.len() {
            for j in k + 1..rows.len() {
                let minor = &rows[i][j] * &rows[k][k] - &rows[i][k] * &rows[k][j];
                rows[i][j] = minor.div_exact(&previous).unwrap();
            }
        }
        previous = rows[k][k].clone();
    }
    previous * sign
}

fn subresultant_by_definition(a: &Poly, b: &Poly, variable: usize, j: usize) -> Poly {
    let (m, n) = (a.degree(variable), b.degree(variable));
    let shifts = || (0..n - j).rev().map(|shift| (a, shift)).chain((0..m - j).rev().map(|shift| (b, shift)));
    let coefficient = |last: usize| {
        let row = |(p, shift): (&Poly, usize)| {
            let entry = |power: usize| power.checked_sub(shift).and_then(|i| p.coefficients(variable).get(i));
            (j + 1..m + n - j)
                .rev()
                .chain([last])
                .map(|power| entry(power).cloned().unwrap_or_default())
                .collect()
        };
        determinant(shifts().map(row).collect())
    };
    Poly::from_coefficients(variable, (0..=j).map(coefficient).collect())
}

fn factors_of(p: &Poly) -> Vec<(Poly, usize)> {
    factor(p, &Budget::default()).unwrap().factors
}

#[test]
fn the_first_large_primes_are_the_known_ones() {
    let gaps: Vec<u64> = large_primes().take(5).map(|field| (1 << 62) - field.modulus).collect();
    assert_eq!(gaps, [57, 87, 117, 143, 153]);
}

#[test]
fn division_undoes_multiplication() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let (a, b) = (varied(&mut rng, &[2, 2, 3]), varied(&mut rng, &[2, 1, 2]));
        let product = &a * &b;
        assert_eq!(product.div_exact(&b), Some(a.clone()));
        assert_eq!(product.div_exact(&Poly::ZERO), None);
        assert!(pseudo_remainder(&product, &b, 2).is_zero());
        assert!((&a * &a).square_root().is_some_and(|root| root == a || -root == a));
        if b.degree(2) > 0 {
            let near = product + Poly::variable(0);
            assert_eq!(near.div_exact(&b), None);
            assert!(!pseudo_remainder(&near, &b, 2).is_zero());
        }
    }
}

#[test]
fn resultants_and_subresultants_are_sylvester_determinants() {
    let (mut rng, budget) = (Rng::with_seed(2), Budget::default());
    let mut defective = 0;
    for round in 0..600 {
        let shape: &[usize] = [&[8][..], &[7], &[2, 4], &[0, 6], &[1, 1, 3]][round % 5];
        let variable = shape.len() - 1;
        let (mut a, mut b) = (varied(&mut rng, shape), varied(&mut rng, shape));
        if variable == 0 && round % 3 == 0 {
            // Gaps in the powers make gaps in the chain.
            let power = Poly::variable(0).pow(rng.usize(2..=3));
            [a, b] = [a, b].map(|p| p.truncated(0, 4).compose(std::slice::from_ref(&power)) + int(9));
        }
        if round % 7 == 0 {
            let common = Poly::variable(variable) + int(2);
            (a, b) = (&a * &common, &b * &common);
        }
        let chain = subresultants(&a, &b, variable, &budget).unwrap();
        assert_eq!(chain.len(), a.degree(variable).min(b.degree(variable)));
        for (j, s) in chain.iter().enumerate() {
            assert_eq!(*s, subresultant_by_definition(&a, &b, variable, j), "S_{j} of {a:?}, {b:?}");
            defective += usize::from(!s.is_zero() && s.degree(variable) < j);
        }
        let expected = subresultant_by_definition(&a, &b, variable, 0);
        assert_eq!(resultant(&a, &b, variable, &budget).unwrap(), expected);
        let grid = resultant_grid(&a, &b, variable).unwrap();
        assert_eq!(interpolated(&a, &b, &grid, &budget).unwrap(), expected);
    }
    assert!(defective > 20);
}

#[test]
fn discriminants_are_resultants_with_the_derivative() {
    let (mut rng, budget) = (Rng::with_seed(3), Budget::default());
    for round in 0..300 {
        let step = [1, 1, 2, 3, 4][round % 5];
        let a = varied(&mut rng, &[1, 6_usize.div_ceil(step)])
            .compose(&[Poly::variable(0), Poly::variable(1).pow(step)]);
        let n = a.degree(1);
        if n > 0 {
            let sign = int(if n % 4 < 2 { 1 } else { -1 });
            let scaled = &discriminant(&a, 1, &budget).unwrap() * a.leading_coefficient() * sign;
            assert_eq!(scaled, subresultant_by_definition(&a, &a.derivative(1), 1, 0));
        }
    }
}

#[test]
fn planted_common_divisors_are_found() {
    let (mut rng, budget) = (Rng::with_seed(4), Budget::default());
    for round in 0..400 {
        let shape: &[usize] = [&[9][..], &[3, 3], &[2, 0, 2], &[1, 2, 2]][round % 4];
        let [a, b, common] = [(); 3].map(|()| varied(&mut rng, shape));
        // `a` and `a b + 1` are coprime.
        let found = poly_gcd(&(&a * &common), &((&a * &b + int(1)) * common.clone()), &budget).unwrap();
        assert_eq!(found, common.normalized().0);
    }
}

#[test]
fn unlucky_primes_and_sparse_input_do_not_mislead_the_gcd() {
    let budget = Budget::default();
    let x = Poly::variable(0);
    let unlucky =
        Poly::constant(large_primes().take(2).map(|field| BigInt::from(field.modulus)).product::<BigInt>());
    for common in [int(1), &x + &int(5), &x * &unlucky + int(1)] {
        assert_eq!(poly_gcd(&(&x * &common), &(&(&x + &unlucky) * &common), &budget).unwrap(), common);
    }
    let sphere = (0..14).fold(int(-1), |sum, v| sum + Poly::variable(v).pow(2));
    let [a, b] = [1, 2].map(|c| &sphere * &(Poly::variable(13) * x.clone() + int(c)));
    assert_eq!(poly_gcd(&a, &b, &budget).unwrap(), sphere);
}

/// Irreducible by Eisenstein's criterion at 2, and primitive since its leading coefficient is
/// coprime to its trailing one.
fn eisenstein(rng: &mut Rng, shape: &[usize]) -> Poly {
    let (main, lower) = (shape.len() - 1, &shape[..shape.len() - 1]);
    let trailing = varied(rng, lower) * int(4) + int(2);
    let mut terms = vec![trailing.clone()];
    terms.extend((1..rng.usize(1..=shape[main])).map(|_| varied(rng, lower) * int(2 * rng.i64(0..2))));
    terms.push(trailing * int(rng.i64(0..2)) + int(1));
    Poly::from_coefficients(main, terms).normalized().0
}

#[test]
fn planted_factors_are_found() {
    let mut rng = Rng::with_seed(5);
    for round in 0..300 {
        let shape: &[usize] = [&[3][..], &[12], &[2, 3], &[3, 2], &[1, 1, 2]][round % 5];
        let mut planted = std::collections::BTreeMap::new();
        for _ in 0..rng.usize(1..=if shape.len() == 1 { 5 } else { 3 }) {
            let variables = if rng.u8(..4) == 0 { 1 } else { shape.len() };
            *planted.entry(eisenstein(&mut rng, &shape[..variables])).or_insert(0) += 1 + rng.usize(..5) / 4;
        }
        let product = planted.iter().fold(int(-6), |product, (f, &power)| product * f.pow(power));
        let expected = Factorization { sign: Sign::Negative, factors: planted.into_iter().collect() };
        assert_eq!(factor(&product, &Budget::default()).unwrap(), expected);
    }
}

#[test]
fn factors_multiply_back_and_a_product_has_those_of_both_sides() {
    let mut rng = Rng::with_seed(6);
    for round in 0..300 {
        let shape: &[usize] = [&[10][..], &[3, 3], &[2, 1, 2]][round % 3];
        let (a, b) = (varied(&mut rng, shape), varied(&mut rng, shape));
        let mut expected = std::collections::BTreeMap::new();
        for (f, power) in factors_of(&a).into_iter().chain(factors_of(&b)) {
            *expected.entry(f).or_insert(0) += power;
        }
        let found = factors_of(&(&a * &b));
        assert_eq!(found.iter().fold(int(1), |p, (f, power)| p * f.pow(*power)), (a * b).normalized().0);
        assert_eq!(found, Vec::from_iter(expected));
    }
}

#[test]
fn constants_have_a_sign_and_no_factors() {
    for (value, sign) in [(0, Sign::Zero), (-4, Sign::Negative), (7, Sign::Positive)] {
        assert_eq!(factor(&int(value), &Budget::default()), Ok(Factorization { sign, factors: Vec::new() }));
    }
}

#[test]
fn differences_of_powers_split_into_one_cyclotomic_factor_for_each_divisor() {
    for (n, other) in [(105, int(1)), (120, int(1)), (64, int(3)), (12, Poly::variable(0))] {
        let found = factors_of(&(Poly::variable(1).pow(n) - other.pow(n)));
        let totient = |d: usize| (1..=d).filter(|&k| num_integer::gcd(k, d) == 1).count();
        let mut expected: Vec<usize> = (1..=n).filter(|d| n % d == 0).map(totient).collect();
        let mut degrees: Vec<usize> = found.iter().map(|(f, _)| f.degree(1)).collect();
        expected.sort_unstable();
        degrees.sort_unstable();
        assert_eq!(degrees, expected);
    }
}

#[test]
fn a_degree_above_a_thousand_is_factored() {
    // The 11^3-th cyclotomic polynomial, of degree 1210, and another irreducible one.
    let x = Poly::variable(0);
    let cyclotomic = (0..11).fold(Poly::ZERO, |sum, k| sum + x.pow(121 * k));
    let small = x.pow(3) - int(2);
    let found = factors_of(&(&cyclotomic * &small));
    assert!(found.len() == 2 && found.contains(&(cyclotomic, 1)) && found.contains(&(small, 1)));
}

/// The minimal polynomial of a sum of square roots of primes. Modulo every prime its factors have
/// degree at most 2.
fn swinnerton_dyer(primes: &[i64]) -> Poly {
    let (x, y) = (Poly::variable(0), Poly::variable(1));
    primes.iter().fold(x.clone(), |p, &prime| {
        resultant(&p.compose(&[&x + &y]), &(&y * &y - int(prime)), 1, &Budget::default()).unwrap()
    })
}

#[test]
fn swinnerton_dyer_polynomials_are_irreducible() {
    let large = swinnerton_dyer(&[2, 3, 5, 7, 11, 13]);
    assert_eq!(factors_of(&large), [(large, 1)]);
    let mut pair = [swinnerton_dyer(&[2, 3, 5, 7]), swinnerton_dyer(&[2, 3, 5, 11, 13])];
    pair.sort();
    assert_eq!(factors_of(&(&pair[0] * &pair[1])), pair.map(|f| (f, 1)));
}

#[test]
fn long_computations_heed_the_budget() {
    let mut rng = Rng::with_seed(7);
    let [a, b] = [(); 2].map(|()| random(&mut rng, &[20, 20, 20], 200, 1.0));
    let budget = || Budget::default().with_time_limit(Duration::from_millis(20));
    assert_eq!(resultant(&a, &b, 2, &budget()), Err(Limit::Time));
    let cancelled = Budget::default();
    cancelled.cancel();
    assert_eq!(subresultants(&a, &b, 2, &cancelled), Err(Limit::Cancelled));
    assert_eq!(poly_gcd(&a, &b, &cancelled), Err(Limit::Cancelled));
    assert_eq!(factor(&a, &cancelled), Err(Limit::Cancelled));
}

#[test]
fn a_polynomial_along_a_line_keeps_its_signs_and_its_zeros() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..300 {
        let mut numbers =
            |count| Vec::from_iter((0..count).map(|_| Rational::new(rng.i32(-9..9), rng.i32(1..6))));
        let (from, to, rest) = (numbers(2), numbers(2), numbers(2));
        let on_line = from.iter().zip(&to).map(|(a, b)| a + (b - a) * &rest[0]);
        let point: Vec<Rational> = on_line.chain([rest[1].clone()]).collect();
        let zero_at = |v: usize| {
            Poly::variable(v).times(point[v].denominator()) - Poly::constant(point[v].numerator().clone())
        };
        let any = varied(&mut rng, &[3, 2, 2]);
        assert_eq!(any.along(&from, &to).sign_at(&rest), any.sign_at(&point));
        let vanishing = any * zero_at(0) + zero_at(1) * zero_at(1) + zero_at(2);
        assert_eq!(vanishing.along(&from, &to).sign_at(&rest), Sign::Zero);
    }
}
