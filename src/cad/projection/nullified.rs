//! Polynomials that take the place of a factor where it vanishes on a whole fibre.

use crate::algebraic::Point;
use crate::budget::{Budget, Limit};
use crate::poly::{Poly, distinct_factors, resultant};

/// Lazard's residue of a polynomial that is nullified over `point`: for each coordinate in turn,
/// the first derivative that does not vanish identically once that coordinate is set.
pub(crate) fn lazard_residue(poly: &Poly, point: &Point, budget: &Budget) -> Result<Poly, Limit> {
    fn vanishes_identically(poly: &Poly, point: &Point, budget: &Budget) -> Result<bool, Limit> {
        let Some(main) = poly.main_variable().filter(|&main| main >= point.dimension()) else {
            return Ok(point.sign(poly, budget)?.is_zero());
        };
        for coefficient in poly.coefficients(main) {
            if !vanishes_identically(coefficient, point, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
    let mut residue = poly.clone();
    for variable in 0..point.dimension() {
        while vanishes_identically(&residue, point.prefix(variable + 1), budget)? {
            residue = residue.derivative(variable);
        }
    }
    Ok(residue)
}

/// A polynomial in x and y off whose zeros each section of `nullified` is monotone in y.
pub(crate) fn monotone_cut(nullified: &Poly, budget: &Budget) -> Result<Poly, Limit> {
    resultant(nullified, &nullified.derivative(1), 2, budget)
}

/// Irreducible polynomials in x and z whose zeros hold the shadow of every section of `nullified`
/// over `curve`, and so its limits too.
pub(crate) fn shadow(nullified: &Poly, curve: &Poly, budget: &Budget) -> Result<Vec<Poly>, Limit> {
    const SWAP: [usize; 3] = [0, 2, 1];
    let shadow =
        resultant(&nullified.renumbered(&SWAP), &curve.renumbered(&SWAP), 2, budget)?.renumbered(&SWAP);
    let factors = distinct_factors(&shadow, budget)?.into_iter();
    Ok(factors.filter(|factor| factor.degree(2) > 0).collect())
}
