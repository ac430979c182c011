//! A formula as the search reads it.

use super::polys::{PolyId, Polys};
use crate::budget::Limit;
use crate::formula::{Formula, Quantifier, variables_of};
use crate::number::{Relation, Sign};

pub(super) enum Node {
    /// A sign times powers of irreducible factors, the lowest main variable first, compared with zero.
    Atom {
        sign: Sign,
        factors: Vec<(PolyId, usize)>,
        relation: Relation,
    },
    /// A disjunction if `decisive` is true, and else a conjunction. The cheaper parts come first.
    Join {
        decisive: bool,
        parts: Vec<Node>,
    },
    Quantified(Box<Binder>),
}

/// A quantifier. Inside `k` others and with `n` free variables, it binds variable `n + k`.
pub(super) struct Binder {
    /// The truth of the scope, at one value, that decides it: true for `exists`.
    pub decisive: bool,
    /// The variable's number in the formula that this was made from.
    pub label: usize,
    /// Whether the values at which the scope is decisive are an open set, whatever the other variables
    /// are. Finitely many values can then be left untried: if one of them were decisive, so would be
    /// all those near it.
    pub is_open: bool,
    pub scope: Node,
}

impl Node {
    /// The node for a formula that is numbered as a prepared one is, with `free[i]` as variable `i`.
    pub fn new(formula: &Formula, free: &[usize], polys: &mut Polys) -> Result<Self, Limit> {
        let count =
            variables_of(formula).into_iter().chain(free.iter().copied()).max().map_or(0, |last| last + 1);
        let mut numbers = vec![usize::MAX; count];
        free.iter().enumerate().for_each(|(number, &variable)| numbers[variable] = number);
        Self::within(formula, free.len(), &mut numbers, polys)
    }

    fn within(
        formula: &Formula,
        depth: usize,
        numbers: &mut Vec<usize>,
        polys: &mut Polys,
    ) -> Result<Self, Limit> {
        Ok(match formula {
            Formula::Atom(poly, relation) => {
                let (sign, mut factors) = polys.add(&poly.renumbered(numbers))?;
                factors.sort_by_key(|&(id, _)| polys.get(id).variable);
                Self::Atom { sign, factors, relation: *relation }
            }
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| Self::within(part, depth, numbers, polys));
                let mut parts = parts.collect::<Result<Vec<_>, _>>()?;
                parts.sort_by_cached_key(|part| part.cost(polys));
                Self::Join { decisive: matches!(formula, Formula::Or(_)), parts }
            }
            Formula::Quantified(quantifier, variable, scope) => {
                numbers.resize(numbers.len().max(variable + 1), usize::MAX);
                numbers[*variable] = depth;
                Self::Quantified(Box::new(Binder {
                    decisive: *quantifier == Quantifier::Exists,
                    label: *variable,
                    is_open: is_open_in(scope, *variable, *quantifier),
                    scope: Self::within(scope, depth + 1, numbers, polys)?,
                }))
            }
        })
    }

    /// The highest main variable of its factors, and their size.
    fn cost(&self, polys: &Polys) -> (usize, usize) {
        let both = |a: (usize, usize), b: (usize, usize)| (a.0.max(b.0), a.1 + b.1);
        match self {
            Self::Atom { factors, .. } => {
                let factors = factors.iter().map(|&(id, _)| polys.get(id));
                factors
                    .map(|own| (own.variable, own.poly.total_degree() * own.poly.term_count()))
                    .fold((0, 0), both)
            }
            Self::Join { parts, .. } => parts.iter().map(|part| part.cost(polys)).fold((0, 0), both),
            Self::Quantified(binder) => binder.scope.cost(polys),
        }
    }
}

/// For `exists`, whether the form of a formula shows that it holds on an open set of one variable's
/// values; for `forall`, that it fails on one.
///
/// A strict atom does, and so does anything without the variable. Finite intersections and all unions
/// of open sets are open, and an inner quantifier of the same kind is such a union.
fn is_open_in(formula: &Formula, variable: usize, kind: Quantifier) -> bool {
    match formula {
        Formula::Atom(poly, relation) => {
            poly.degree(variable) == 0 || relation.is_strict() == (kind == Quantifier::Exists)
        }
        Formula::And(parts) | Formula::Or(parts) => parts.iter().all(|part| is_open_in(part, variable, kind)),
        Formula::Quantified(quantifier, _, scope) if *quantifier == kind => is_open_in(scope, variable, kind),
        Formula::Quantified(..) => !variables_of(formula).contains(&variable),
    }
}
