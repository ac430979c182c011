//! Simplifying each part of a formula by what the atoms beside it say (after Dolzmann and Sturm).
//!
//! A part of a conjunction matters only where the other parts hold, and a part of a disjunction only
//! where they fail. So it may be replaced by anything that is equivalent there. Parts are replaced
//! one after another, each in the light of atoms that stay, so two never justify each other's removal.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::{dual_if, variables_of};
use super::facts::Facts;
use crate::budget::{Budget, Limit};
use crate::formula::signs::Signs;
use crate::formula::tree::Formula;
use crate::number::Sign;
use crate::poly::{Factorization, Poly, factor};

/// A pass can bring new atoms to light. This many passes are made over one connective at most.
const MAX_PASSES: usize = 3;
/// Facts are copied for each connective, so atoms beyond this many are not assumed.
const MAX_FACTS: usize = 200;

pub(super) struct Simplifier<'a> {
    factorizations: FxHashMap<Poly, Rc<Factorization>>,
    /// The terms of all atoms simplified so far, as a measure of work.
    terms_seen: u64,
    budget: &'a Budget,
}

impl<'a> Simplifier<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { factorizations: FxHashMap::default(), terms_seen: 0, budget }
    }

    pub fn terms_seen(&self) -> u64 {
        self.terms_seen
    }

    /// An equivalent formula, with its atoms first in each connective and the simplest of them first.
    pub fn simplify(&mut self, formula: &Formula) -> Result<Formula, Limit> {
        self.given(formula, &Facts::default(), MAX_PASSES)
    }

    /// A formula that is equivalent wherever the facts hold. They are about no variable that it binds.
    fn given(&mut self, formula: &Formula, facts: &Facts, passes: usize) -> Result<Formula, Limit> {
        match formula {
            Formula::Atom(poly, relation) => self.atom(poly, Signs::of(*relation), facts),
            Formula::And(_) | Formula::Or(_) => self.connective(formula, facts, passes),
            Formula::Quantified(quantifier, variable, scope) => {
                let scope = self.given(scope, facts, passes)?;
                if !variables_of(&scope).contains(variable) {
                    return Ok(scope);
                }
                Ok(Formula::Quantified(*quantifier, *variable, Box::new(scope)))
            }
        }
    }

    /// Inner connectives get one pass for each pass here, so the work does not multiply with depth.
    fn connective(&mut self, formula: &Formula, facts: &Facts, passes: usize) -> Result<Formula, Limit> {
        let next = match formula {
            Formula::And(parts) => self.pass(parts, false, facts)?,
            Formula::Or(parts) => self.pass(parts, true, facts)?,
            _ => return self.given(formula, facts, 1),
        };
        if passes == 1 || next == *formula { Ok(next) } else { self.connective(&next, facts, passes - 1) }
    }

    /// One pass over the parts of a conjunction, or of a disjunction if `is_disjunction`.
    fn pass(&mut self, parts: &[Formula], is_disjunction: bool, outer: &Facts) -> Result<Formula, Limit> {
        // The signs with which the other parts matter.
        let assumed = |relation| if is_disjunction { !Signs::of(relation) } else { Signs::of(relation) };
        let (mut merged, mut compound) = (FxHashMap::<&Poly, Signs>::default(), Vec::new());
        for part in parts {
            match part {
                Formula::Atom(poly, relation) => {
                    let signs = merged.entry(poly).or_insert(Signs::ANY);
                    *signs = *signs & assumed(*relation);
                }
                _ => compound.push(part),
            }
        }
        let mut atoms: Vec<(&Poly, Signs)> = merged.into_iter().collect();
        atoms.sort_by_cached_key(|&(poly, _)| {
            (!poly.is_univariate(), poly.total_degree(), poly.term_count(), poly)
        });
        let (mut facts, mut kept) = (outer.clone(), Vec::new());
        let decided = Ok(Formula::constant(is_disjunction));
        for (poly, signs) in atoms {
            let atom = self.atom(poly, signs, &facts)?;
            if !assume_atoms(&mut facts, &atom) {
                return decided;
            }
            kept.push(atom);
        }
        // Bounds from the later atoms may contradict the earlier ones.
        if kept.len() > 1 && !kept.iter().all(|atom| assume_atoms(&mut facts, atom)) {
            return decided;
        }
        let mut kept: Vec<Formula> = kept.into_iter().map(|atom| dual_if(is_disjunction, atom)).collect();
        let mut seen = FxHashSet::default();
        for part in compound {
            let part = self.given(part, &facts, 1)?;
            if part.as_constant() == Some(is_disjunction) {
                return decided;
            } else if seen.insert(part.clone()) {
                kept.push(part);
            }
        }
        Ok(if is_disjunction { Formula::any(kept) } else { Formula::all(kept) })
    }

    /// The statement that a polynomial has one of the `allowed` signs, in terms of those of its
    /// irreducible factors whose signs the facts leave open.
    fn atom(&mut self, poly: &Poly, allowed: Signs, facts: &Facts) -> Result<Formula, Limit> {
        self.budget.check()?;
        self.terms_seen += poly.term_count() as u64;
        let values = facts.values().into_iter().filter(|&(variable, _)| poly.degree(variable) > 0);
        let poly = values.fold(poly.clone(), |poly, (variable, value)| poly.substitute(variable, value));
        let factorization = self.factored(poly)?;
        // The polynomial has the sign of `sign` times the product of `odd`, unless one of `even` vanishes.
        let (mut sign, mut odd, mut even) = (factorization.sign, Vec::new(), Vec::new());
        for (factor, power) in &factorization.factors {
            let possible = facts.signs(factor);
            match [Sign::Negative, Sign::Positive].map(|sign| possible.contains(sign)) {
                [false, false] => sign = Sign::Zero,
                [true, true] if power % 2 == 1 => odd.push((factor, possible)),
                [is_negative, _] => {
                    sign = if is_negative { sign * Sign::Negative.pow(*power) } else { sign };
                    even.push((factor, possible));
                }
            }
        }
        if sign.is_zero() {
            return Ok(Formula::constant(allowed.contains(Sign::Zero)));
        }
        // With zero allowed, this is the negation of a statement in which it is not.
        let is_negated = allowed.contains(Sign::Zero);
        let strict = (if is_negated { !allowed } else { allowed }).times(sign);
        let nonzero = !Signs::from(Sign::Zero);
        let mut parts = Vec::new();
        match odd[..] {
            _ if strict == nonzero => even.extend(odd),
            [(only, possible)] => parts.push(restricted(only, strict, possible)),
            _ => {
                let product = odd.iter().fold(Poly::constant(1), |product, (factor, _)| &product * factor);
                parts.push(restricted(&product, strict, facts.signs(&product)));
            }
        }
        parts.extend(even.into_iter().map(|(factor, possible)| restricted(factor, nonzero, possible)));
        Ok(dual_if(is_negated, Formula::all(parts)))
    }

    fn factored(&mut self, poly: Poly) -> Result<Rc<Factorization>, Limit> {
        if let Some(known) = self.factorizations.get(&poly) {
            return Ok(known.clone());
        }
        let factorization = Rc::new(factor(&poly, self.budget)?);
        self.factorizations.insert(poly, factorization.clone());
        Ok(factorization)
    }
}

/// The statement that a polynomial has an `allowed` sign, given that it has a `possible` one.
fn restricted(poly: &Poly, allowed: Signs, possible: Signs) -> Formula {
    match allowed & possible {
        Signs::NONE => Formula::constant(false),
        both if both == possible => Formula::constant(true),
        _ => allowed.atom(poly),
    }
}

/// Assumes an atom, or the atoms of a conjunction. False if they cannot hold.
fn assume_atoms(facts: &mut Facts, formula: &Formula) -> bool {
    match formula {
        Formula::Atom(poly, relation) => facts.len() >= MAX_FACTS || facts.assume(poly, Signs::of(*relation)),
        Formula::And(parts) => parts.iter().all(|part| assume_atoms(facts, part)),
        _ => formula.as_constant() != Some(false),
    }
}
