//! Hensel lifting of a factorization modulo a small prime, in word arithmetic.
//!
//! Newton's iteration reaches the *base*, the highest power of the prime below `2^50`. From there
//! the factors grow by one digit in that base at a time.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::budget::{Budget, Limit};
use crate::poly::modular::Ring;

/// A polynomial as the sum of `digits[k] * base^k`, each digit a list of plain coefficients.
type Digits = Vec<Vec<u64>>;

/// Monic polynomials whose product is a given one over its leading coefficient, modulo `modulus`.
pub(super) struct Lifted {
    pub modulus: BigInt,
    pub factors: Vec<Vec<BigInt>>,
}

/// Lifts the coprime monic factors of `f` over `field` to a modulus above `2^bits`.
pub(super) fn lift(
    f: &[BigInt],
    field: Ring,
    factors: &[Vec<u64>],
    bits: u64,
    budget: &Budget,
) -> Result<Lifted, Limit> {
    let base = field.modulus.pow((1_u64 << 50).ilog(field.modulus));
    let places = bits / u64::from(base.ilog2()) + 1;
    let modulus = BigInt::from(base).pow(places as u32);
    let inverse = inverse_modulo(&f[f.len() - 1], field, &modulus);
    let mut digits = vec![vec![0; f.len()]; places as usize];
    let big_base = BigInt::from(base);
    for (power, coefficient) in f.iter().enumerate() {
        budget.check()?;
        let mut rest = (coefficient * &inverse).mod_floor(&modulus);
        for digit in &mut digits {
            let (higher, low) = rest.div_rem(&big_base);
            (rest, digit[power]) = (higher, low.iter_u64_digits().next().unwrap_or(0));
        }
    }
    let mut lifted = Vec::new();
    Lifter { field, ring: Ring::new(base), budget }.split(digits, factors, &mut lifted)?;
    Ok(Lifted { modulus, factors: lifted })
}

/// The inverse modulo a power of the field's prime, by Newton's iteration.
fn inverse_modulo(value: &BigInt, field: Ring, modulus: &BigInt) -> BigInt {
    let mut inverse = BigInt::from(field.to_word(field.inverse(field.of_integer(value))));
    let mut reached = BigInt::from(field.modulus);
    while reached < *modulus {
        reached = (&reached * &reached).min(modulus.clone());
        inverse = ((2_u32 - value * &inverse) * &inverse).mod_floor(&reached);
    }
    inverse
}

struct Lifter<'a> {
    /// The integers modulo the prime.
    field: Ring,
    /// The integers modulo the base.
    ring: Ring,
    budget: &'a Budget,
}

impl Lifter<'_> {
    /// Appends the lifts of `factors`, whose product is `f` modulo the prime.
    fn split(&self, f: Digits, factors: &[Vec<u64>], lifted: &mut Vec<Vec<BigInt>>) -> Result<(), Limit> {
        if let [factor] = factors {
            let coefficient = |power: usize| {
                let digits = f.iter().rev().map(|digit| digit.get(power).copied().unwrap_or(0));
                digits.fold(BigInt::ZERO, |higher, digit| higher * self.ring.modulus + digit)
            };
            lifted.push((0..factor.len()).map(coefficient).collect());
            return Ok(());
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let product =
            |half: &[Vec<u64>]| half.iter().fold(vec![self.field.one], |p, f| self.field.product(&p, f));
        let (g, h) = self.lift_pair(&f, &product(left), &product(right))?;
        self.split(g, left, lifted)?;
        self.split(h, right, lifted)
    }

    /// From `f = g h` modulo the prime, the same modulo the base, and the inverse of `h` modulo `g`.
    fn reach_base(&self, f: &[u64], g: &[u64], h: &[u64]) -> Result<[Vec<u64>; 3], Limit> {
        let Self { field, ring, .. } = *self;
        let embed = |p: &[u64]| ring.polynomial(p.iter().map(|&c| ring.of_word(field.to_word(c))));
        let f = ring.polynomial(f.iter().map(|&c| ring.of_word(c)));
        let (mut inverse, mut g, mut h) = (embed(&field.inverse_mod(h, g)), embed(g), embed(h));
        let mut reached = field.modulus;
        while reached < ring.modulus {
            self.budget.check()?;
            let excess = ring.difference(&ring.product(&g, &h), &f);
            g = ring.difference(&g, &ring.product_mod(&ring.remainder(excess, &g), &inverse, &g));
            h = ring.quotient(&f, &g);
            let correction = ring.difference(&[ring.of_word(2)], &ring.product_mod(&inverse, &h, &g));
            inverse = ring.product_mod(&inverse, &correction, &g);
            reached = reached.saturating_mul(reached);
        }
        Ok([g, h, inverse])
    }

    /// The digits of the two monic factors of `f` that are `g` and `h` modulo the prime.
    fn lift_pair(&self, f: &Digits, g: &[u64], h: &[u64]) -> Result<(Digits, Digits), Limit> {
        let ring = self.ring;
        let base = i128::from(ring.modulus);
        let plain = |p: &[u64]| p.iter().map(|&c| ring.to_word(c)).collect::<Vec<_>>();
        let [g, h, inverse] = self.reach_base(&f[0], g, h)?;
        let (mut left, mut right) = (vec![plain(&g)], vec![plain(&h)]);
        // What `f` exceeds the product by, in units of the current place.
        let mut carry: Vec<i128> = f[0].iter().map(|&c| c.into()).collect();
        subtract_product(&mut carry, &left[0], &right[0]);
        for (place, digit) in f.iter().enumerate().skip(1) {
            self.budget.check()?;
            carry.iter_mut().for_each(|c| *c /= base);
            carry.iter_mut().zip(digit).for_each(|(c, &digit)| *c += i128::from(digit));
            (1..place).for_each(|i| subtract_product(&mut carry, &left[i], &right[place - i]));
            let error = ring.polynomial(carry.iter().map(|c| ring.of_word(c.rem_euclid(base) as u64)));
            let g_digit = ring.product_mod(&ring.remainder(error.clone(), &g), &inverse, &g);
            let h_digit = ring.quotient(&ring.difference(&error, &ring.product(&g_digit, &h)), &g);
            left.push(plain(&g_digit));
            right.push(plain(&h_digit));
            subtract_product(&mut carry, &left[place], &right[0]);
            subtract_product(&mut carry, &left[0], &right[place]);
        }
        Ok((left, right))
    }
}

/// Products of digits are below `2^100`, which leaves room for `2^27` of them in each sum.
fn subtract_product(sums: &mut [i128], a: &[u64], b: &[u64]) {
    for (power, &a) in a.iter().enumerate() {
        sums[power..].iter_mut().zip(b).for_each(|(sum, &b)| *sum -= i128::from(a) * i128::from(b));
    }
}
