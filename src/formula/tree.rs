//! The formula type.

use super::logic::combine;
use crate::number::{Rational, Relation, Sign};
use crate::poly::Poly;

/// A statement about real variables, with negations pushed into the atoms.
///
/// An empty `And` is true and an empty `Or` is false.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    /// A polynomial compared with zero.
    Atom(Poly, Relation),
    /// All of these hold.
    And(Vec<Formula>),
    /// One of these holds.
    Or(Vec<Formula>),
    /// A quantifier, the variable that it binds, and its scope. With `n` free variables, a
    /// quantifier inside `k` others binds variable `n + k`.
    Quantified(Quantifier, usize, Box<Formula>),
}

/// How a variable is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    /// For some value.
    Exists,
    /// For every value.
    ForAll,
}

impl Formula {
    /// The formula that is always, or never, true.
    pub fn constant(truth: bool) -> Self {
        if truth { Self::And(Vec::new()) } else { Self::Or(Vec::new()) }
    }

    /// `poly relation 0`, with the polynomial made primitive and its leading integer positive.
    pub fn atom(poly: Poly, relation: Relation) -> Self {
        if let Some(value) = poly.as_constant() {
            return Self::constant(relation.holds_for(Sign::of(value)));
        }
        match poly.normalized() {
            (poly, Sign::Negative) => Self::Atom(poly, relation.mirrored()),
            (poly, _) => Self::Atom(poly, relation),
        }
    }

    /// The conjunction, flattened, with constants folded.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, true)
    }

    /// The disjunction, flattened, with constants folded.
    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, false)
    }

    /// A scope under one quantifier for each of some variables, the outermost first.
    pub(crate) fn bound(quantifier: Quantifier, variables: &[usize], scope: Self) -> Self {
        variables
            .iter()
            .rev()
            .fold(scope, |scope, &variable| Self::Quantified(quantifier, variable, Box::new(scope)))
    }

    fn join(parts: impl IntoIterator<Item = Self>, conjunction: bool) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Self::And(inner) if conjunction => kept.extend(inner),
                Self::Or(inner) if !conjunction => kept.extend(inner),
                _ if part.as_constant().is_some() => return part,
                _ => kept.push(part),
            }
        }
        match kept.len() {
            1 => kept.swap_remove(0),
            _ if conjunction => Self::And(kept),
            _ => Self::Or(kept),
        }
    }

    pub(crate) fn as_constant(&self) -> Option<bool> {
        match self {
            Self::And(parts) if parts.is_empty() => Some(true),
            Self::Or(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    /// The formula that holds exactly where this one fails.
    #[must_use]
    pub fn negated(&self) -> Self {
        match self {
            Self::Atom(poly, relation) => Self::Atom(poly.clone(), relation.negated()),
            Self::And(parts) => Self::Or(parts.iter().map(Self::negated).collect()),
            Self::Or(parts) => Self::And(parts.iter().map(Self::negated).collect()),
            Self::Quantified(quantifier, variable, scope) => {
                let dual = match quantifier {
                    Quantifier::Exists => Quantifier::ForAll,
                    Quantifier::ForAll => Quantifier::Exists,
                };
                Self::Quantified(dual, *variable, Box::new(scope.negated()))
            }
        }
    }

    /// Replaces each atom by a formula.
    pub(crate) fn map_atoms(&self, change: &mut impl FnMut(&Poly, Relation) -> Self) -> Self {
        match self {
            Self::Atom(poly, relation) => change(poly, *relation),
            Self::And(parts) => Self::all(parts.iter().map(|part| part.map_atoms(change))),
            Self::Or(parts) => Self::any(parts.iter().map(|part| part.map_atoms(change))),
            Self::Quantified(quantifier, variable, scope) => {
                Self::Quantified(*quantifier, *variable, Box::new(scope.map_atoms(change)))
            }
        }
    }

    /// Renumbers the variables, bound ones too: variable `i` becomes `numbers[i]`.
    pub(crate) fn renumbered(&self, numbers: &[usize]) -> Self {
        match self {
            Self::Atom(poly, relation) => Self::atom(poly.renumbered(numbers), *relation),
            Self::And(parts) => Self::And(parts.iter().map(|part| part.renumbered(numbers)).collect()),
            Self::Or(parts) => Self::Or(parts.iter().map(|part| part.renumbered(numbers)).collect()),
            Self::Quantified(quantifier, variable, scope) => {
                Self::Quantified(*quantifier, numbers[*variable], Box::new(scope.renumbered(numbers)))
            }
        }
    }

    pub(crate) fn for_each_atom<'a>(&'a self, visit: &mut impl FnMut(&'a Poly, Relation)) {
        match self {
            Self::Atom(poly, relation) => visit(poly, *relation),
            Self::And(parts) | Self::Or(parts) => parts.iter().for_each(|part| part.for_each_atom(visit)),
            Self::Quantified(_, _, scope) => scope.for_each_atom(visit),
        }
    }

    /// The number of its connectives, quantifiers and atoms, and of the terms in those.
    pub(crate) fn size(&self) -> usize {
        1 + match self {
            Self::Atom(poly, _) => poly.term_count(),
            Self::And(parts) | Self::Or(parts) => parts.iter().map(Self::size).sum(),
            Self::Quantified(_, _, scope) => scope.size(),
        }
    }

    /// How deeply connectives and quantifiers nest.
    pub(crate) fn depth(&self) -> usize {
        match self {
            Self::Atom(..) => 0,
            Self::And(parts) | Self::Or(parts) => 1 + parts.iter().map(Self::depth).max().unwrap_or(0),
            Self::Quantified(_, _, scope) => 1 + scope.depth(),
        }
    }

    /// How deeply quantifiers nest.
    pub(crate) fn quantifier_depth(&self) -> usize {
        match self {
            Self::Atom(..) => 0,
            Self::And(parts) | Self::Or(parts) => parts.iter().map(Self::quantifier_depth).max().unwrap_or(0),
            Self::Quantified(_, _, scope) => 1 + scope.quantifier_depth(),
        }
    }

    /// Whether every variable is one of the first `variables`, or is bound as the numbering requires.
    pub(crate) fn is_well_scoped(&self, variables: usize) -> bool {
        match self {
            Self::Atom(poly, _) => poly.main_variable() < Some(variables),
            Self::And(parts) | Self::Or(parts) => parts.iter().all(|part| part.is_well_scoped(variables)),
            Self::Quantified(_, bound, scope) => *bound == variables && scope.is_well_scoped(variables + 1),
        }
    }

    /// Whether the form alone shows the set to be open: strict atoms and no quantifier.
    pub(crate) fn is_plainly_open(&self) -> bool {
        let mut strict = self.quantifier_depth() == 0;
        self.for_each_atom(&mut |_, relation| strict &= relation.is_strict());
        strict
    }

    /// The truth value that follows from the atoms whose signs are known. A quantifier's scope
    /// counts when it is settled whatever its variable is.
    pub(crate) fn truth(&self, sign: &mut impl FnMut(&Poly) -> Option<Sign>) -> Option<bool> {
        match self {
            Self::Atom(poly, relation) => sign(poly).map(|sign| relation.holds_for(sign)),
            Self::And(parts) => combine(parts.iter().map(|part| part.truth(sign)), false),
            Self::Or(parts) => combine(parts.iter().map(|part| part.truth(sign)), true),
            Self::Quantified(_, _, scope) => scope.truth(sign),
        }
    }

    /// Whether the formula holds at a point, or `None` if that depends on a bound variable or on
    /// one that the point lacks.
    pub fn holds_at(&self, point: &[Rational]) -> Option<bool> {
        self.truth(&mut |poly| (poly.main_variable() < Some(point.len())).then(|| poly.sign_at(point)))
    }
}
