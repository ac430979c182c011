//! Refusing, without recursion, values that are nested too deeply to recurse over or even to drop.

use crate::formula::Formula;
use crate::input::limits::DEPTH;

/// Unions, or teams, inside one another. Each takes two brackets in a file, so no file has more.
pub(super) const GROUPS: usize = DEPTH / 2;

/// Levels of a formula's tree. Text within [`DEPTH`] gives an `or` and an `and` for each bracket,
/// and a level for each bound variable.
const FORMULA_LEVELS: usize = 3 * DEPTH;

/// Drops a tree one node at a time.
pub(super) fn dismantle<T>(mut nodes: Vec<T>, children: impl Fn(T) -> Vec<T>) {
    while let Some(node) = nodes.pop() {
        nodes.extend(children(node));
    }
}

/// The formula, unless it is nested too deeply.
pub(super) fn shallow(formula: Formula) -> Option<Formula> {
    let mut level = vec![&formula];
    for _ in 0..FORMULA_LEVELS {
        level = level.into_iter().flat_map(operands).collect();
        if level.is_empty() {
            return Some(formula);
        }
    }
    dismantle(vec![formula], |formula| match formula {
        Formula::Atom(..) => Vec::new(),
        Formula::And(parts) | Formula::Or(parts) => parts,
        Formula::Quantified(_, _, scope) => vec![*scope],
    });
    None
}

fn operands(formula: &Formula) -> &[Formula] {
    match formula {
        Formula::Atom(..) => &[],
        Formula::And(parts) | Formula::Or(parts) => parts,
        Formula::Quantified(_, _, scope) => std::slice::from_ref(scope),
    }
}
