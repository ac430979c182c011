//! Whether a polynomial in cosines and sines of rational degrees is zero.
//!
//! Its value is a short sum of roots of unity. The test's cost depends on the number of terms and
//! hardly on the order of the roots, which is never factored.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use crate::budget::{Budget, Limit};
use crate::geometry::Scale;
use crate::number::Rational;
use crate::poly::Poly;

/// An exponent of a primitive root of unity, and its coefficient.
type Term = (BigInt, BigInt);

/// Whether `poly` is zero when variables `2i` and `2i + 1` are the cosine and sine of `degrees[i]`.
pub(super) fn vanishes(poly: &Poly, degrees: &[Rational], budget: &Budget) -> Result<bool, Limit> {
    let occurs = |axis: usize| poly.degree(2 * axis) + poly.degree(2 * axis + 1) > 0;
    let scale = Scale::clearing((0..degrees.len()).filter(|&axis| occurs(axis)).map(|axis| &degrees[axis]));
    let order: BigInt = &scale.0 * 360;

    // Twice a cosine is z^a + z^-a, and a sine is the cosine of a right angle less.
    let mut sum: BTreeMap<BigInt, BigInt> = BTreeMap::new();
    let total_degree = poly.total_degree();
    poly.for_each_term(|powers, coefficient| {
        let mut exponents = vec![BigInt::ZERO];
        for (variable, &power) in powers.iter().enumerate() {
            for _ in 0..power {
                let angle = scale.integer(&degrees[variable / 2]) - &scale.0 * (90 * (variable % 2));
                exponents = exponents.iter().flat_map(|e| [e + &angle, e - &angle]).collect();
            }
        }
        let coefficient = coefficient << (total_degree - powers.iter().sum::<usize>());
        exponents.iter().for_each(|e| *sum.entry(e.mod_floor(&order)).or_default() += &coefficient);
    });
    sum.retain(|_, coefficient| !coefficient.is_zero());

    // Mann: in a vanishing sum of k terms with no vanishing part, the ratio of any two roots has
    // an order that divides the product of the primes up to k. So each class must vanish alone.
    let (mut primes, mut stride) = (Vec::new(), order.clone());
    for candidate in 2..=sum.len() {
        if (&order % candidate).is_zero() && primes.iter().all(|prime| candidate % prime != 0) {
            primes.push(candidate);
            stride /= candidate;
        }
    }
    let mut classes: BTreeMap<BigInt, Vec<Term>> = BTreeMap::new();
    for (exponent, coefficient) in sum {
        let (exponent, class) = exponent.div_rem(&stride);
        classes.entry(class).or_default().push((exponent, coefficient));
    }
    all_vanish(classes.into_values(), &primes, budget)
}

/// Whether every sum is zero, for a root whose order is the product of distinct primes.
fn all_vanish(
    sums: impl Iterator<Item = Vec<Term>>,
    primes: &[usize],
    budget: &Budget,
) -> Result<bool, Limit> {
    for terms in sums {
        budget.check()?;
        let is_zero = match primes.split_last() {
            None => terms.iter().map(|(_, coefficient)| coefficient).sum::<BigInt>().is_zero(),
            // Over the field of the other primes, the only relation among the p-th roots of unity
            // is that they add up to zero. So the sums that multiply them must all be equal.
            Some((&prime, others)) => {
                let mut parts: BTreeMap<BigInt, Vec<Term>> = BTreeMap::new();
                terms.into_iter().for_each(|term| parts.entry(&term.0 % prime).or_default().push(term));
                let mut parts: Vec<Vec<Term>> = parts.into_values().collect();
                if parts.len() == prime {
                    parts.sort_by_key(Vec::len);
                    let shortest = parts.remove(0);
                    for part in &mut parts {
                        part.extend(shortest.iter().map(|(exponent, c)| (exponent.clone(), -c)));
                    }
                }
                all_vanish(parts.into_iter(), others, budget)?
            }
        };
        if !is_zero {
            return Ok(false);
        }
    }
    Ok(true)
}
