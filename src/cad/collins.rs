//! The rest of Collins's projection: reducta and all principal subresultant coefficients
//! (Arnon, Collins and McCallum 1984, section 3).

use std::sync::Arc;

use crate::algebraic::FibrePoly;
use crate::budget::{Budget, Limit};
use crate::parallel;
use crate::poly::{Poly, subresultants};

/// The polynomial, then what is left of it as leading terms go. A constant coefficient cannot
/// vanish, so the list ends there.
fn reducta(poly: &FibrePoly) -> Vec<Poly> {
    let mut reducta = Vec::new();
    for (degree, coefficient) in poly.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
        reducta.push(poly.poly.truncated(poly.variable, degree));
        if coefficient.as_constant().is_some() {
            break;
        }
    }
    reducta
}

pub(super) fn further_polynomials(polys: &[Arc<FibrePoly>], budget: &Budget) -> Result<Vec<Poly>, Limit> {
    let Some(variable) = polys.first().map(|poly| poly.variable) else {
        return Ok(Vec::new());
    };
    let (mut found, mut pairs, mut earlier) = (Vec::new(), Vec::new(), Vec::<Poly>::new());
    for poly in polys {
        budget.grow(0, pairs.len() as u64)?;
        let mut own = reducta(poly);
        found.extend(own.iter().filter_map(|reductum| reductum.coefficients(variable).last().cloned()));
        own.retain(|reductum| reductum.degree(variable) > 0);
        for reductum in &own {
            let partners = earlier.iter().cloned().chain([reductum.derivative(variable)]);
            pairs.extend(
                partners.filter(|other| other.degree(variable) > 0).map(|other| (reductum.clone(), other)),
            );
        }
        earlier.extend(own);
    }
    for chain in
        parallel::map(&pairs, 50 * pairs.len() as u64, |(a, b)| subresultants(a, b, variable, budget))?
    {
        found.extend(chain.iter().enumerate().filter_map(|(j, s)| s.coefficients(variable).get(j).cloned()));
    }
    Ok(found)
}
