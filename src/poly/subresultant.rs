//! The subresultant chain, by Ducos's algorithm.

use super::division::full_pseudo_remainder;
use super::polynomial::Poly;
use crate::budget::{Budget, Limit};

/// The subresultants `S_j` in `variable`, for `j` in `0..min(deg a, deg b)`.
///
/// `S_j` is the determinant polynomial of the rows `x^(deg b - j - 1) a, ..., a` and then
/// `x^(deg a - j - 1) b, ..., b`, so it commutes with every substitution that keeps both degrees.
pub(crate) fn subresultants(
    a: &Poly,
    b: &Poly,
    variable: usize,
    budget: &Budget,
) -> Result<Vec<Poly>, Limit> {
    let (m, n) = (a.degree(variable), b.degree(variable));
    if m < n {
        let swapped = subresultants(b, a, variable, budget)?.into_iter().enumerate();
        return Ok(swapped.map(|(j, s)| if (m - j) * (n - j) % 2 == 1 { -s } else { s }).collect());
    }
    let mut chain = vec![Poly::ZERO; n];
    if n == 0 {
        return Ok(chain);
    }
    // Invariant: `S_d` has degree `d` and leading coefficient `principal`, and `next` is `S_(d-1)`.
    // At first `b` stands in for `S_n`, of which it is a multiple.
    let mut d = n;
    let mut principal = b.leading_coefficient().pow(m - n);
    let mut next = full_pseudo_remainder(a, b, variable, budget)?;
    if (m - n).is_multiple_of(2) {
        next = -next;
    }
    while !next.is_zero() {
        let e = next.degree(variable);
        chain[d - 1] = next;
        if e < d - 1 {
            chain[e] = close_gap(&chain[d - 1], d - 1 - e, &principal, variable, budget)?;
        }
        if e == 0 {
            break;
        }
        let [upper, defective, regular] =
            [chain.get(d).unwrap_or(b), &chain[d - 1], &chain[e]].map(|s| s.coefficients(variable));
        next = Poly::from_coefficients(variable, reduce(upper, defective, regular, &principal, budget)?);
        (d, principal) = (e, regular[e].clone());
    }
    Ok(chain)
}

/// Lazard's `(lc(defective) / principal)^gap * defective`, in which every partial quotient is exact.
fn close_gap(
    defective: &Poly,
    gap: usize,
    principal: &Poly,
    variable: usize,
    budget: &Budget,
) -> Result<Poly, Limit> {
    let lead = &defective.coefficients(variable)[defective.degree(variable)];
    let mut scale = lead.clone();
    for _ in 1..gap {
        budget.check()?;
        scale = (&scale * lead).over(principal);
    }
    Ok((&scale * defective).over(principal))
}

/// The coefficients of `S_(e-1)`, from those of a multiple of `S_d`, of `S_(d-1)` and of `S_e`.
fn reduce(
    upper: &[Poly],
    defective: &[Poly],
    regular: &[Poly],
    principal: &Poly,
    budget: &Budget,
) -> Result<Vec<Poly>, Limit> {
    let (d, e) = (upper.len() - 1, regular.len() - 1);
    let times_x = |power: &mut Vec<Poly>| {
        power.insert(0, Poly::ZERO);
        power.pop().unwrap_or_default()
    };
    // `power` is `lc(S_e) * x^j mod S_e`, and `sum` gathers `lc(S_e) * upper mod S_e` up to `x^j`.
    let mut power: Vec<Poly> = regular[..e].iter().map(|c| -c.clone()).collect();
    let mut sum = vec![Poly::ZERO; e];
    for (j, coefficient) in upper[..d].iter().enumerate().skip(e) {
        let top = if j > e { times_x(&mut power) } else { Poly::ZERO };
        for i in 0..e {
            budget.check()?;
            power[i] -= &(&top * &defective[i]).over(&defective[e]);
            sum[i].add_product(coefficient, &power[i]);
        }
    }
    let top = times_x(&mut power);
    let finish = |(i, mut sum): (usize, Poly)| {
        budget.check()?;
        sum.add_product(&upper[i], &regular[e]);
        let mut term = &(sum.over(&upper[d]) + &power[i]) * &defective[e];
        budget.check()?;
        term.sub_product(&top, &defective[i]);
        let term = term.over(principal);
        Ok(if (d - e).is_multiple_of(2) { -term } else { term })
    };
    sum.into_iter().enumerate().map(finish).collect()
}
