//! What is left of a polynomial that vanishes on the whole line over a point.

use super::point::Point;
use crate::budget::{Budget, Limit};
use crate::poly::Poly;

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
