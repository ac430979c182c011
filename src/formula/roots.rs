//! Indexed roots, such as the second real root of `t^5 - x*t + 1` in `t`.
//!
//! They are no new kind of atom. "The k-th root is less than y" is short for "there are k roots, each
//! above the one before, and the last is less than y". So a root that is missing counts as plus
//! infinity, and the roots of a polynomial that vanishes everywhere count as minus infinity.

use super::tree::{Formula, Quantifier};
use crate::number::Relation;
use crate::poly::Poly;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct IndexedRoot {
    /// The variable that is solved for. It is the first that is not in scope.
    pub variable: usize,
    pub poly: Poly,
    /// Which of the distinct real roots, from 1 for the least.
    pub number: usize,
}

impl IndexedRoot {
    /// The statement that `gap relation 0` at the root. The gap is a positive multiple of the
    /// variable, less a polynomial in those before it.
    pub fn compared(&self, gap: &Poly, relation: Relation) -> Formula {
        match relation {
            Relation::Less | Relation::LessOrEqual => self.below(gap, relation),
            Relation::Equal => Formula::all(
                [Relation::LessOrEqual, Relation::GreaterOrEqual].map(|half| self.compared(gap, half)),
            ),
            _ => self.compared(gap, relation.negated()).negated(),
        }
    }

    fn below(&self, gap: &Poly, relation: Relation) -> Formula {
        let at =
            |poly: &Poly, root: usize| poly.renumbered(&(0..self.variable).chain([root]).collect::<Vec<_>>());
        let roots = self.variable..self.variable + self.number;
        let last = Formula::atom(at(gap, roots.end - 1), relation);
        roots.rev().fold(last, |rest, root| {
            let mut parts = vec![Formula::atom(at(&self.poly, root), Relation::Equal)];
            if root > self.variable {
                parts.push(Formula::atom(Poly::variable(root) - Poly::variable(root - 1), Relation::Greater));
            }
            Formula::bound(Quantifier::Exists, &[root], Formula::all(parts.into_iter().chain([rest])))
        })
    }

    /// The root, the gap and the inequality from which [`Self::compared`] makes exactly this formula.
    pub(super) fn recognized(formula: &Formula) -> Option<(Self, Poly, Relation)> {
        let Formula::Quantified(_, variable, _) = *formula else {
            return None;
        };
        let (mut first, mut last) = (None, None);
        formula.for_each_atom(&mut |poly, relation| {
            first.get_or_insert(poly);
            last = Some((poly, relation));
        });
        let (poly, (gap, relation), number) = (first?, last?, formula.quantifier_depth());
        if poly.main_variable() != Some(variable) || gap.main_variable() != Some(variable + number - 1) {
            return None;
        }
        let gap = gap.renumbered(&(0..variable + number).map(|own| own.min(variable)).collect::<Vec<_>>());
        let root = Self { variable, poly: poly.clone(), number };
        let is_gap = matches!(gap.coefficients(variable), [_, slope] if slope.as_constant().is_some_and(|c| *c > 0.into()));
        (is_gap && root.compared(&gap, relation) == *formula).then_some((root, gap, relation))
    }
}
