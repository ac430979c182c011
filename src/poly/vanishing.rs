//! Whether a polynomial in two variables vanishes at a point of a number field, by modular arithmetic.

use num_bigint::BigUint;

use super::modular::medium_primes;
use super::polynomial::Poly;
use crate::budget::{Budget, Limit};

/// Whether `poly(x, y)` vanishes where `x` is a root of `minimal` and `y` the root of `linear(x, y)`.
/// `minimal` is irreducible, and the slope of `linear` does not vanish at its roots.
///
/// Let R(x) be the value at that `y`, times the slope to the degree of `poly` in `y`. It is far too
/// large to write out, but is cheap modulo a prime and `minimal`, whose degree is d. If it is not zero
/// there, `minimal` does not divide it. If it is, the prime's dth power divides their resultant, which
/// is a unit times the determinant of multiplying by R. By Hadamard's inequality that resultant is at
/// most |minimal|^(deg R) |R|^d in size. So enough such primes show it to be zero.
pub(crate) fn vanishes_in_field(
    poly: &Poly,
    linear: &Poly,
    minimal: &Poly,
    budget: &Budget,
) -> Result<bool, Limit> {
    let [x, y] = [minimal, linear].map(|own| own.main_variable().unwrap_or(0));
    let (terms, line, power) = (poly.coefficients(y), linear.coefficients(y), poly.degree(y));
    let degree = (poly.degree(x) + power * linear.degree(x)) as u64;
    let share_of_minimal = (degree * norm_bits(minimal)).div_ceil(minimal.degree(x) as u64);
    let needed_bits = norm_bits(poly) + power as u64 * norm_bits(linear) + share_of_minimal;
    let (mut bits, mut fields) = (0, medium_primes());
    while bits <= needed_bits
        && let Some(field) = fields.next()
    {
        budget.check()?;
        if field.of_integer(minimal.leading_integer()) == 0 {
            continue;
        }
        let modulus = field.monic(field.image(minimal, x));
        let image = |own: &Poly| field.remainder(field.image(own, x), &modulus);
        // Horner's rule at -offset/slope, with the denominators cleared.
        let (offset, slope) = (image(&line[0]), image(&line[1]));
        let (mut value, mut scale) = (Vec::new(), vec![field.one]);
        for term in terms.iter().rev() {
            let own = field.product_mod(&image(term), &scale, &modulus);
            value = field.difference(&own, &field.product_mod(&value, &offset, &modulus));
            scale = field.product_mod(&scale, &slope, &modulus);
        }
        if !value.is_empty() {
            return Ok(false);
        }
        bits += u64::from(field.modulus.ilog2());
    }
    Ok(true)
}

/// The sum of the sizes of the coefficients is less than 2 to this power.
fn norm_bits(poly: &Poly) -> u64 {
    let mut sum = BigUint::ZERO;
    poly.for_each_term(|_, coefficient| sum += coefficient.magnitude());
    sum.bits()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    #[test]
    fn members_of_the_ideal_vanish_and_their_neighbours_do_not() {
        let (rng, budget) = (&mut Rng::with_seed(1), Budget::default());
        let (x, y) = (Poly::variable(0), Poly::variable(2));
        let mut random = |y_degree: usize| {
            let term =
                |_| Poly::constant(rng.i64(1..)) * x.pow(rng.usize(..9)) * y.pow(rng.usize(..=y_degree));
            (0..6).map(term).fold(Poly::ZERO, |sum, term| term - sum)
        };
        // A multiple of the first primes, which only the bound can tell from zero.
        let deceptive =
            medium_primes().take(9).fold(Poly::constant(1), |all, field| all * Poly::constant(field.modulus));
        for degree in 2..12 {
            // Irreducible by Eisenstein's criterion, with a first prime that cannot be used.
            let leading = Poly::constant(medium_primes().next().unwrap().modulus);
            let minimal = leading * x.pow(degree) + x.clone().times(&6.into()) + Poly::constant(2);
            let linear = (x.pow(degree - 1) + Poly::constant(3)) * y.clone() + random(0);
            let member = random(4) * linear.clone() + random(3) * minimal.clone();
            assert_eq!(vanishes_in_field(&member, &linear, &minimal, &budget), Ok(true));
            assert_eq!(
                vanishes_in_field(&(member + deceptive.clone()), &linear, &minimal, &budget),
                Ok(false)
            );
        }
    }
}
