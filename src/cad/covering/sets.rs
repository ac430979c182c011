//! The set of a formula with free variables, as indexed roots.

use super::sentence::Decision;
use super::strategy::{Turns, cap};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::regions::Regions;
use crate::formula::{Effort, Formula, Preparer, canonically_numbered, free_variables_of, numbered_by_depth};
use crate::poly::Poly;

/// Finds the set of a formula, one round of turns at a time.
pub(crate) struct Eliminator<'a> {
    formula: Formula,
    free: usize,
    /// How many variables there are, free and bound.
    variables: usize,
    efforts: &'a [Effort],
    /// One for each effort so far; `None` where it gave the same formula as an earlier one.
    prepared: Vec<Option<Turns<'a>>>,
    round: u32,
    budget: &'a Budget,
}

impl<'a> Eliminator<'a> {
    pub fn new(formula: &Formula, free: usize, efforts: &'a [Effort], budget: &'a Budget) -> Self {
        let (formula, numbers) = canonically_numbered(formula, free);
        Self {
            formula,
            free,
            variables: free + numbers.len(),
            efforts,
            prepared: Vec::new(),
            round: 0,
            budget,
        }
    }

    /// The counted work that each turn of the next round may take.
    pub fn max_work(&self) -> u64 {
        cap(self.round)
    }

    /// The set, if the next round finds it. Its polynomials are numbered as in `table`, which gains
    /// those that it lacks.
    pub fn next_round(&mut self, table: &mut Vec<Poly>) -> Result<Option<Regions>, Limit> {
        let free = self.free;
        for (place, &effort) in self.efforts.iter().enumerate() {
            if place == self.prepared.len() {
                let formula = Preparer::new(self.variables, effort, self.budget).formula(&self.formula)?;
                let formula = with_sentences_decided(&formula, self.budget)?;
                let is_new = self.prepared.iter().flatten().all(|turns| *turns.formula() != formula);
                self.prepared.push(is_new.then(|| Turns::new(formula, (0..free).collect(), self.budget)));
            }
            if let Some(turns) = &mut self.prepared[place]
                && let Some(regions) =
                    turns.take(self.round, |search, turn| search.regions(free, table, turn))?
            {
                // The regions do not need these, but the shortest formula for them often does.
                turns.formula().for_each_atom(&mut |poly, _| {
                    if poly.main_variable() < Some(free) && !table.contains(poly) {
                        table.push(poly.clone());
                    }
                });
                return Ok(Some(regions));
            }
        }
        self.round += 1;
        Ok(None)
    }
}

/// Replaces each outermost quantifier that has no free variable by its truth. A search would decide it
/// anew at every sample.
fn with_sentences_decided(formula: &Formula, budget: &Budget) -> Result<Formula, Limit> {
    let each = |parts: &[Formula]| {
        parts.iter().map(|part| with_sentences_decided(part, budget)).collect::<Result<Vec<_>, _>>()
    };
    Ok(match formula {
        Formula::And(parts) => Formula::all(each(parts)?),
        Formula::Or(parts) => Formula::any(each(parts)?),
        Formula::Quantified(..) if free_variables_of(formula).is_empty() => {
            Formula::constant(Decision::of_sentence(&numbered_by_depth(formula), budget)?.truth())
        }
        _ => formula.clone(),
    })
}
