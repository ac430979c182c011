//! Constraints whose sets may not be open. No interval can show that a segment lies on a surface, so
//! these are decided by decomposing the segment.

use crate::budget::{Budget, Limit};
use crate::cad::Decomposition;
use crate::cspace::Offsets;
use crate::formula::Formula;
use crate::number::{Enclosure, Interval, Relation};
use crate::poly::Poly;

/// Whether a formula, with quantifiers or without, holds on the whole of a closed segment.
pub(crate) fn holds_along(formula: &Formula, ends: [&Offsets; 2], budget: &Budget) -> Result<bool, Limit> {
    let ([from, to], depth) = (ends, formula.quantifier_depth());
    let hull = |(a, b)| Interval::of_rational(a, 0).hull(&Interval::of_rational(b, 0));
    let hull: Vec<Interval> =
        from.iter().zip(to.iter()).map(hull).chain(vec![Interval::ALL; depth]).collect();
    if let Some(truth) = formula.truth(&mut |poly| poly.enclose(&hull, 0).sign()) {
        return Ok(truth);
    }
    let share = Poly::variable(0);
    let failure = Formula::all([
        Formula::atom(share.clone(), Relation::GreaterOrEqual),
        Formula::atom(share - Poly::constant(1), Relation::LessOrEqual),
        along(formula, ends).negated(),
    ]);
    Ok(Decomposition::is_satisfiable(failure, &[Interval::ALL], u64::MAX, budget)? == Some(false))
}

/// The formula in the share of the way, with bound variables numbered from 1.
fn along(formula: &Formula, ends: [&Offsets; 2]) -> Formula {
    match formula {
        Formula::Atom(poly, relation) => Formula::atom(poly.along(ends[0], ends[1]), *relation),
        Formula::And(parts) => Formula::all(parts.iter().map(|part| along(part, ends))),
        Formula::Or(parts) => Formula::any(parts.iter().map(|part| along(part, ends))),
        Formula::Quantified(quantifier, variable, scope) => {
            Formula::Quantified(*quantifier, variable + 1 - ends[0].len(), Box::new(along(scope, ends)))
        }
    }
}
