//! Polynomials that take the place of a factor where it vanishes on a whole fibre.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::poly::{Poly, distinct_factors, resultant};

/// A polynomial in x and y off whose zeros each section of `nullified` is monotone in y.
pub(crate) fn monotone_cut(nullified: &Poly, budget: &Budget) -> Result<Poly, Limit> {
    resultant(nullified, &nullified.derivative(1), 2, budget)
}

/// Remembers each [`shadow`]. It is costly to factor, and is needed for every cell along its curve.
#[derive(Debug, Default)]
pub(crate) struct Shadows(Mutex<FxHashMap<[Poly; 2], Vec<Poly>>>);

impl Shadows {
    pub fn get(&self, nullified: &Poly, curve: &Poly, budget: &Budget) -> Result<Vec<Poly>, Limit> {
        let (key, known) =
            ([nullified.clone(), curve.clone()], || self.0.lock().unwrap_or_else(PoisonError::into_inner));
        if let Some(factors) = known().get(&key) {
            return Ok(factors.clone());
        }
        let factors = shadow(nullified, curve, budget)?;
        Ok(known().entry(key).or_insert(factors).clone())
    }
}

/// Irreducible polynomials in x and z whose zeros hold the shadow of every section of `nullified`
/// over `curve`, and so its limits too.
fn shadow(nullified: &Poly, curve: &Poly, budget: &Budget) -> Result<Vec<Poly>, Limit> {
    const SWAP: [usize; 3] = [0, 2, 1];
    let shadow =
        resultant(&nullified.renumbered(&SWAP), &curve.renumbered(&SWAP), 2, budget)?.renumbered(&SWAP);
    let factors = distinct_factors(&shadow, budget)?.into_iter();
    Ok(factors.filter(|factor| factor.degree(2) > 0).collect())
}
