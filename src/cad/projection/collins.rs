//! The rest of Collins's projection: reducta and all principal subresultant coefficients
//! (Arnon, Collins and McCallum 1984, section 3).

use std::sync::Arc;

use crate::algebraic::FibrePoly;
use crate::budget::{Budget, Limit};
use crate::cad::work::{Meter, Stop, Tally};
use crate::parallel;
use crate::poly::{Poly, resultant_work, subresultants};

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

pub(super) fn further_polynomials(
    polys: &[Arc<FibrePoly>],
    meter: &mut Meter,
    tally: &Tally,
    budget: &Budget,
) -> Result<Vec<Poly>, Stop> {
    let Some(variable) = polys.first().map(|poly| poly.variable) else {
        return Ok(Vec::new());
    };
    // A reductum is paired with its derivative, and with the reducta of earlier polynomials.
    let (mut found, mut pairs, mut all) = (Vec::new(), Vec::new(), Vec::<Poly>::new());
    for poly in polys {
        let earlier = all.len();
        for reductum in reducta(poly) {
            found.extend(reductum.coefficients(variable).last().cloned());
            if reductum.degree(variable) > 0 {
                tally.add_room(earlier as u64)?;
                pairs.extend((0..earlier).chain([all.len()]).map(|other| (all.len(), other)));
                all.push(reductum);
            }
        }
    }
    let work = pairs.iter().fold(0, |sum: u64, &(a, b)| sum.saturating_add(resultant_work(&all[a], &all[b])));
    meter.spend(work)?;
    let coefficients = parallel::map(&pairs, work, |&(a, b)| -> Result<Vec<Poly>, Limit> {
        let other = if a == b { &all[a].derivative(variable) } else { &all[b] };
        let chain = subresultants(&all[a], other, variable, budget)?;
        let principal = chain.iter().enumerate().filter_map(|(j, s)| s.coefficients(variable).get(j));
        principal.map(|poly| tally.add_poly(poly).map(|()| poly.clone())).collect()
    })?;
    found.extend(coefficients.into_iter().flatten());
    Ok(found)
}
