//! Zassenhaus's algorithm: factor modulo a prime, lift, and recombine.

use num_bigint::BigInt;

use super::finite_field::DegreeSplit;
use super::{hensel, recombine};
use crate::budget::{Budget, Limit};
use crate::poly::modular::small_primes;
use crate::poly::polynomial::Poly;

/// The irreducible factors of a normalized square-free polynomial in `variable` alone, of degree
/// 2 or more.
pub(super) fn split(p: Poly, variable: usize, budget: &Budget) -> Result<Vec<Poly>, Limit> {
    let degree = p.degree(variable);
    // A factor's degree is a sum of degrees of modular factors, for every prime (Musser).
    let mut possible = vec![true; degree + 1];
    let mut splits = Vec::new();
    for field in small_primes() {
        budget.check()?;
        let image = field.image(&p, variable);
        if image.len() <= degree || field.gcd(image.clone(), field.derivative(&image)).len() > 1 {
            continue;
        }
        let split = DegreeSplit::new(field, &field.monic(image), budget)?;
        possible.iter_mut().zip(subset_sums(split.degrees(), degree)).for_each(|(kept, sum)| *kept &= sum);
        if !possible[1..degree].contains(&true) {
            return Ok(vec![p]);
        }
        splits.push(split);
        splits.sort_by_key(|split| split.degrees().count());
        if splits.len() >= primes_to_try(degree, splits[0].degrees().count()) {
            break;
        }
    }
    let best = splits.swap_remove(0);
    let integers: Vec<BigInt> =
        p.coefficients(variable).iter().map(|c| c.leading_integer().clone()).collect();
    let bits = recombine::precision(&integers);
    let lifted = hensel::lift(&integers, best.field, &best.into_factors(budget)?, bits, budget)?;
    recombine::true_factors(p, variable, lifted, &possible, budget)
}

/// One more prime pays while it costs little beside lifting, or while recombining would be costly.
fn primes_to_try(degree: usize, fewest_factors: usize) -> usize {
    match (degree, fewest_factors) {
        (_, 28..) => 12,
        (..=12, _) => 5,
        (..=40, _) | (_, 20..) => 3,
        _ => 1,
    }
}

/// Which numbers up to `total` are sums of some of the terms.
fn subset_sums(terms: impl Iterator<Item = usize>, total: usize) -> Vec<bool> {
    let mut sums = vec![false; total + 1];
    sums[0] = true;
    for term in terms {
        (term..=total).rev().for_each(|sum| sums[sum] |= sums[sum - term]);
    }
    sums
}
