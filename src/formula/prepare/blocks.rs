//! Blocks of like quantifiers, and moving quantifiers inward.

use std::collections::BTreeSet;

use crate::formula::tree::{Formula, Quantifier};

/// The variables that occur in a formula's atoms, whether it binds them or not.
pub(crate) fn variables_of(formula: &Formula) -> BTreeSet<usize> {
    let mut variables = BTreeSet::new();
    formula
        .for_each_atom(&mut |poly, _| poly.for_each_variable(&mut |variable| variables.extend([variable])));
    variables
}

/// Those of them that it does not bind.
pub(crate) fn free_variables_of(formula: &Formula) -> BTreeSet<usize> {
    match formula {
        Formula::Atom(..) => variables_of(formula),
        Formula::And(parts) | Formula::Or(parts) => parts.iter().flat_map(free_variables_of).collect(),
        Formula::Quantified(_, bound, scope) => {
            free_variables_of(scope).into_iter().filter(|own| own != bound).collect()
        }
    }
}

/// The negation of a formula if `is_dual`, and else the formula. It turns a rule for `exists` and
/// `and` into one for `forall` and `or`.
pub(crate) fn dual_if(is_dual: bool, formula: Formula) -> Formula {
    if is_dual { formula.negated() } else { formula }
}

/// The variables of the quantifiers of one kind with which a formula begins, and their scope.
pub(crate) fn leading_block(mut formula: &Formula, kind: Quantifier) -> (Vec<usize>, &Formula) {
    let mut variables = Vec::new();
    while let Formula::Quantified(quantifier, variable, scope) = formula
        && *quantifier == kind
    {
        variables.push(*variable);
        formula = scope;
    }
    (variables, formula)
}

/// The parts of a conjunction, or else the formula alone.
pub(crate) fn conjuncts(formula: &Formula) -> &[Formula] {
    match formula {
        Formula::And(parts) => parts,
        _ => std::slice::from_ref(formula),
    }
}

/// `quantifier variable: scope`, with the quantifier as far in as it can go. `exists` passes into
/// each part of a disjunction, and past the parts of a conjunction that lack its variable; `forall`
/// is the dual.
pub(crate) fn bind_inward(quantifier: Quantifier, variable: usize, scope: Formula) -> Formula {
    let has_variable = |part: &Formula| variables_of(part).contains(&variable);
    let bound = |scope: Formula| Formula::Quantified(quantifier, variable, Box::new(scope));
    let (parts, is_disjunction) = match scope {
        _ if !has_variable(&scope) => return scope,
        Formula::And(parts) => (parts, false),
        Formula::Or(parts) => (parts, true),
        _ => return bound(scope),
    };
    let join = |parts: Vec<Formula>| if is_disjunction { Formula::any(parts) } else { Formula::all(parts) };
    let (with, mut without): (Vec<Formula>, Vec<Formula>) = parts.into_iter().partition(has_variable);
    if with.len() == 1 || is_disjunction == (quantifier == Quantifier::Exists) {
        without.extend(with.into_iter().map(|part| bind_inward(quantifier, variable, part)));
    } else {
        without.push(bound(join(with)));
    }
    join(without)
}

/// Groups the parts of a conjunction so that no two groups share one of `variables`. Each part
/// that has none of them is a group of its own.
pub(super) fn independent_parts(variables: &[usize], parts: &[Formula]) -> Vec<Formula> {
    let mut sets = petgraph::unionfind::UnionFind::<usize>::new(parts.len());
    let mut first_with = vec![None; variables.len()];
    for (place, part) in parts.iter().enumerate() {
        let own = variables_of(part);
        for (first, _) in first_with.iter_mut().zip(variables).filter(|(_, variable)| own.contains(variable))
        {
            sets.union(*first.get_or_insert(place), place);
        }
    }
    let mut groups = vec![Vec::new(); parts.len()];
    sets.into_labeling().into_iter().zip(parts).for_each(|(label, part)| groups[label].push(part.clone()));
    groups.into_iter().filter(|group| !group.is_empty()).map(Formula::all).collect()
}
