//! Counting real roots from the signs of subresultant coefficients alone (Sturm, Tarski, Habicht).
//!
//! The *Tarski query* of `q` for `p` is the sum of the signs of `q` at the distinct real roots of
//! `p`. With `q = 1` it is the number of those roots.

use crate::budget::{Budget, Limit};
use crate::number::Sign;
use crate::poly::{Poly, full_pseudo_remainder, subresultants};

/// Polynomials in the variables below `variable` from whose signs [`tarski_query_from_signs`] finds
/// the Tarski query, at every point where the leading coefficient of `p` in `variable` is not zero.
///
/// They are the signed principal subresultant coefficients of `p` and `p' q mod p`. Up to one common
/// sign they have the signs of the leading minors of Hermite's quadratic form, so they stay valid
/// where `q` or the remainder loses degree.
pub(crate) fn tarski_polynomials(
    p: &Poly,
    q: &Poly,
    variable: usize,
    budget: &Budget,
) -> Result<Vec<Poly>, Limit> {
    let m = p.degree(variable);
    if m == 0 {
        return Ok(Vec::new());
    }
    let lead = p.leading_coefficient();
    let product = &p.derivative(variable) * q;
    let mut rest = full_pseudo_remainder(&product, p, variable, budget)?;
    // The remainder was scaled by this power of `lead`, and only an even power is surely positive.
    if (product.degree(variable) + 1).saturating_sub(m) % 2 == 1 {
        rest = &rest * lead;
    }
    let rest = rest.primitive();
    let n = rest.degree(variable);
    let coefficient = |s: &Poly, j: usize| s.coefficients(variable).get(j).cloned().unwrap_or_default();
    let chain = subresultants(p, &rest, variable, budget)?;
    let mut principal: Vec<Poly> = chain.iter().enumerate().map(|(j, s)| coefficient(s, j)).collect();
    principal.push(coefficient(&rest, n).pow(m - n));
    principal.resize(m, Poly::ZERO);
    principal.push(lead.pow((m - n) % 2));
    let signed = principal.into_iter().rev().enumerate();
    Ok(signed.map(|(rows, c)| if reversal_is_odd(rows) { -c } else { c }).collect())
}

/// Permanences minus variations in the signs of the [`tarski_polynomials`], with Frobenius's rule
/// for runs of zeros.
pub(crate) fn tarski_query_from_signs(signs: &[Sign]) -> i64 {
    let non_zero = || signs.iter().enumerate().filter(|(_, sign)| **sign != Sign::Zero);
    let steps = non_zero().zip(non_zero().skip(1)).map(|((i, a), (j, b))| match j - i {
        gap if gap.is_multiple_of(2) => 0,
        gap if (a == b) != reversal_is_odd(gap) => 1,
        _ => -1,
    });
    steps.sum()
}

/// The Tarski query for polynomials in `variable` alone, of which `p` is not zero.
pub(crate) fn tarski_query(p: &Poly, q: &Poly, variable: usize, budget: &Budget) -> Result<i64, Limit> {
    let constants = tarski_polynomials(p, q, variable, budget)?;
    Ok(tarski_query_from_signs(&constants.iter().map(|c| Sign::of(c.leading_integer())).collect::<Vec<_>>()))
}

/// Whether reversing the order of this many rows changes the sign of a determinant.
fn reversal_is_odd(rows: usize) -> bool {
    rows % 4 >= 2
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::number::Rational;

    #[test]
    fn parametric_queries_sum_the_signs_at_known_roots() {
        let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
        let (t, x) = (Poly::variable(0), Poly::variable(1));
        for _ in 0..300 {
            // Roots `a t + b` that meet for some `t`, a leading coefficient that changes sign, and
            // factors with no real root.
            let roots: Vec<(i64, i64)> =
                (0..rng.usize(0..=4)).map(|_| (rng.i64(-1..=1), rng.i64(-2..=2))).collect();
            let line = |(a, b): (i64, i64)| &t * &Poly::constant(a) + Poly::constant(b);
            let rootless = x.pow(2 * rng.usize(0..=2)) + Poly::constant(1);
            let p = roots.iter().fold(line((2, 1)) * rootless, |p, &root| p * (&x - &line(root)));
            let terms = (0..rng.usize(1..=5)).map(|_| line((rng.i64(-1..=1), rng.i64(-1..=1))));
            let q = Poly::from_coefficients(1, terms.collect());
            for q in [q, Poly::constant(1)] {
                let needed = tarski_polynomials(&p, &q, 1, &budget).unwrap();
                for t in -2..=2_i64 {
                    let distinct: std::collections::BTreeSet<i64> =
                        roots.iter().map(|(a, b)| a * t + b).collect();
                    let value = |&x: &i64| q.sign_at(&[t.into(), x.into()]) as i64 - Sign::Zero as i64;
                    let signs: Vec<Sign> = needed.iter().map(|c| c.sign_at(&[Rational::from(t)])).collect();
                    assert_eq!(
                        tarski_query_from_signs(&signs),
                        distinct.iter().map(value).sum::<i64>(),
                        "{p:?}, {q:?}, {t}"
                    );
                }
            }
        }
    }
}
