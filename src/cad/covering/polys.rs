//! The irreducible polynomials of one search, with the projections made of them so far.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::algebraic::FibrePoly;
use crate::budget::{Budget, Limit};
use crate::cad::work::{Meter, Stop, Tally};
use crate::number::Sign;
use crate::poly::{Factorization, Poly, discriminant, factor, resultant, resultant_work};

/// The place of a polynomial in its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PolyId(pub usize);

/// A polynomial in fewer variables, made from one or two with the same main variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Projected {
    /// The coefficient of a power.
    Coefficient(PolyId, usize),
    Discriminant(PolyId),
    /// The lesser number comes first.
    Resultant(PolyId, PolyId),
}

pub(super) struct Polys<'a> {
    list: Vec<Arc<FibrePoly>>,
    ids: FxHashMap<Poly, PolyId>,
    projections: FxHashMap<Projected, Rc<[PolyId]>>,
    tally: Tally<'a>,
    budget: &'a Budget,
}

impl<'a> Polys<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let tally = Tally::new(0, budget);
        Self { list: Vec::new(), ids: FxHashMap::default(), projections: FxHashMap::default(), tally, budget }
    }

    pub fn get(&self, id: PolyId) -> &Arc<FibrePoly> {
        &self.list[id.0]
    }

    /// A polynomial as a sign and its irreducible factors, with their powers.
    pub fn add(&mut self, poly: &Poly) -> Result<(Sign, Vec<(PolyId, usize)>), Limit> {
        if let Some(&id) = self.ids.get(poly) {
            return Ok((Sign::Positive, vec![(id, 1)]));
        }
        self.tally.add_poly(poly)?;
        let Factorization { sign, factors } = factor(poly, self.budget)?;
        let mut id_of = |poly: Poly| {
            *self.ids.entry(poly).or_insert_with_key(|poly| {
                self.list.push(FibrePoly::new(poly.clone(), poly.main_variable().unwrap_or(0)));
                PolyId(self.list.len() - 1)
            })
        };
        Ok((sign, factors.into_iter().map(|(poly, power)| (id_of(poly), power)).collect()))
    }

    /// The irreducible factors of a projection. It is never the zero polynomial: a coefficient is
    /// asked for only if it is there, and the polynomials are irreducible and distinct.
    pub fn project(&mut self, which: Projected, meter: &mut Meter) -> Result<Rc<[PolyId]>, Stop> {
        if let Some(factors) = self.projections.get(&which) {
            return Ok(factors.clone());
        }
        let poly = match which {
            Projected::Coefficient(id, power) => self.get(id).coefficients()[power].clone(),
            Projected::Discriminant(id) => {
                let own = self.get(id);
                meter.spend(if own.degree() > 1 { elimination_work(own, own) / 2 } else { 0 })?;
                discriminant(&own.poly, own.variable, self.budget)?
            }
            Projected::Resultant(a, b) => {
                let (a, b) = (self.get(a), self.get(b));
                meter.spend(elimination_work(a, b))?;
                resultant(&a.poly, &b.poly, a.variable, self.budget)?
            }
        };
        let factors: Rc<[PolyId]> = self.add(&poly)?.1.into_iter().map(|(id, _)| id).collect();
        self.projections.insert(which, factors.clone());
        Ok(factors)
    }
}

/// As [`resultant_work`], but less for sparse polynomials and more for long coefficients.
fn elimination_work(a: &FibrePoly, b: &FibrePoly) -> u64 {
    // A term of the resultant takes one term from each row of Sylvester's matrix.
    let choices = |terms: usize, rows: usize| {
        (1..=rows as u64).fold(1_u64, |count, k| count.saturating_mul(terms as u64 + k - 1) / k)
    };
    let products =
        choices(a.poly.term_count(), b.degree()).saturating_mul(choices(b.poly.term_count(), a.degree()));
    let bits = a.poly.coefficient_bits() * b.degree() as u64 + b.poly.coefficient_bits() * a.degree() as u64;
    resultant_work(&a.poly, &b.poly).min(products.saturating_add(3)).saturating_mul(1 + bits / 64)
}
