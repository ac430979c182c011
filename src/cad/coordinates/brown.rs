//! Brown's heuristic for the order of variables: the one that occurs to the lowest degree, in the lowest
//! terms and in the fewest, is projected first, and so comes last.

use std::cmp::Reverse;

use crate::poly::Poly;

/// A variable's highest degree, the highest total degree of a term that holds it, and how many do.
pub(crate) fn brown_weight<'a>(
    polys: impl IntoIterator<Item = &'a Poly>,
    variable: usize,
) -> (usize, usize, usize) {
    let mut weight = (0, 0, 0);
    for poly in polys {
        poly.for_each_term(|exponents, _| {
            if let Some(&power @ 1..) = exponents.get(variable) {
                weight = (power.max(weight.0), exponents.iter().sum::<usize>().max(weight.1), weight.2 + 1);
            }
        });
    }
    weight
}

/// The first `variables` in that order.
pub(crate) fn cheap_order(polys: &[Poly], variables: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..variables).collect();
    order.sort_by_cached_key(|&variable| Reverse(brown_weight(polys, variable)));
    order
}
