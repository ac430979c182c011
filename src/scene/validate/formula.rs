//! Checking a formula's variables, and bringing it to the form that the parser gives.
//!
//! Bound variables are numbered after the free ones. A formula may have been made for fewer free
//! variables than its scene has, or for a `z` that it does not use, and is then renumbered.

use super::checker::{Checked, Checker};
use crate::formula::Formula;
use crate::input::counted;

/// The number of free variables that the formula's quantifiers assume, if it has any.
fn first_bound(formula: &Formula) -> Option<usize> {
    match formula {
        Formula::Atom(..) => None,
        Formula::And(parts) | Formula::Or(parts) => parts.iter().find_map(first_bound),
        Formula::Quantified(_, variable, _) => Some(*variable),
    }
}

/// Checks that the formula has no more than `most` free variables.
pub(super) fn check_scope(checker: &Checker, formula: &Formula, most: usize) -> Checked<()> {
    if formula.is_well_scoped(first_bound(formula).map_or(most, |first| first.min(most))) {
        return Ok(());
    }
    Err(checker
        .error(format!("this formula is not one in {} or fewer", counted(most, "variable")))
        .with_help(
            "number the free variables from 0, and the bound ones after them, as `Formula::parse` does",
        ))
}

/// Whether a variable occurs.
pub(super) fn uses(formula: &Formula, variable: usize) -> bool {
    let mut occurs = false;
    formula.for_each_atom(&mut |poly, _| occurs |= poly.degree(variable) > 0);
    occurs
}

/// The same set, with exactly `free` free variables, primitive atoms, and constants folded. The
/// formula is well scoped and uses no free variable beyond those.
pub(super) fn normalized(formula: &Formula, free: usize) -> Formula {
    let first = first_bound(formula).unwrap_or(free);
    let numbers: Vec<usize> = (0..first).chain(free..free + formula.quantifier_depth()).collect();
    if first == free { simplified(formula) } else { simplified(&formula.renumbered(&numbers)) }
}

fn simplified(formula: &Formula) -> Formula {
    match formula {
        Formula::Atom(poly, relation) => Formula::atom(poly.clone(), *relation),
        Formula::And(parts) => Formula::all(parts.iter().map(simplified)),
        Formula::Or(parts) => Formula::any(parts.iter().map(simplified)),
        Formula::Quantified(quantifier, variable, scope) => match simplified(scope) {
            constant if constant.as_constant().is_some() => constant,
            scope => Formula::Quantified(*quantifier, *variable, Box::new(scope)),
        },
    }
}
