//! The signs of the problem's polynomials on cells, and the truth of its formula.

use super::projection::Product;
use super::stack::Stack;
use super::{CellId, Decomposition};
use crate::budget::{Budget, Limit};
use crate::formula::{Quantifier, Token, evaluate, operands};
use crate::number::Sign;
use crate::parallel;

/// The sign of a product on the cylinder over a cell with this lineage, if it is one.
fn sign_on_cylinder(product: &Product, lineage: &[(&Stack, usize)]) -> Option<Sign> {
    let (mut sign, mut is_whole) = (product.sign, true);
    for &(factor, power) in &product.factors {
        match lineage.get(factor.variable as usize) {
            Some((stack, position)) => {
                sign = sign * stack.sign(factor.member as usize, *position).pow(power as usize)
            }
            None => is_whole = false,
        }
    }
    (is_whole || sign.is_zero()).then_some(sign)
}

impl Decomposition {
    /// The sign of each of the problem's polynomials on the cylinder over a cell, where it is one.
    pub(super) fn signs(&self, cell: CellId) -> Vec<Option<Sign>> {
        let lineage = self.lineage(cell);
        self.projection.inputs.iter().map(|input| sign_on_cylinder(input, &lineage)).collect()
    }

    /// As [`Self::signs`] for a whole stack: a row of its cells for each polynomial.
    pub(super) fn stack_signs(&self, stack: &Stack) -> Vec<Option<Sign>> {
        let variable = stack.variable as u32;
        let lineage = self.lineage(CellId { level: variable, index: stack.base });
        let mut table = Vec::with_capacity(self.projection.inputs.len() * stack.len());
        for input in &self.projection.inputs {
            let (mut below, mut is_whole) = (input.sign, true);
            for &(factor, power) in input.factors.iter().filter(|(factor, _)| factor.variable != variable) {
                match lineage.get(factor.variable as usize) {
                    Some((stack, at)) => {
                        below = below * stack.sign(factor.member as usize, *at).pow(power as usize)
                    }
                    None => is_whole = false,
                }
            }
            let start = table.len();
            table.resize(start + stack.len(), Some(below));
            let row = &mut table[start..];
            let multiply = |cells: &mut [Option<Sign>], by: Sign| {
                if by != Sign::Positive {
                    cells.iter_mut().flatten().for_each(|sign| *sign = *sign * by);
                }
            };
            for &(factor, power) in input.factors.iter().filter(|(factor, _)| factor.variable == variable) {
                multiply(row, stack.profiles[factor.member as usize].top.pow(power as usize));
                for crossing in stack.crossings_of(factor.member as usize) {
                    let position = 2 * crossing.section as usize + 1;
                    multiply(
                        &mut row[..position],
                        Sign::Negative.pow((crossing.multiplicity * power) as usize),
                    );
                    row[position] = Some(Sign::Zero);
                }
            }
            if !is_whole {
                row.iter_mut().for_each(|sign| *sign = sign.filter(|sign| sign.is_zero()));
            }
        }
        table
    }

    pub(super) fn judge_origin(&mut self) {
        if let Some(formula) = &self.problem.formula {
            let signs = self.signs(CellId { level: 0, index: 0 });
            let truth =
                evaluate(formula, &mut |poly, relation| Some(relation.holds_for(signs[poly as usize]?)));
            self.levels[0].truth = vec![truth];
        }
    }

    /// For each cell of a stack, the formula's truth if it is one on the whole cylinder.
    pub(super) fn stack_truth(&self, stack: &Stack) -> Vec<Option<bool>> {
        let below = self.levels[stack.variable].truth.get(stack.base as usize).copied().flatten();
        let (Some(formula), None) = (&self.problem.formula, below) else {
            return vec![below; stack.len()];
        };
        let signs = self.stack_signs(stack);
        let truth_at = |position: usize| {
            evaluate(formula, &mut |poly, relation| {
                Some(relation.holds_for(signs[poly as usize * stack.len() + position]?))
            })
        };
        (0..stack.len()).map(truth_at).collect()
    }

    /// Finds where the formula is settled among the cells just lifted.
    pub(super) fn judge(&mut self, variable: usize, budget: &Budget) -> Result<(), Limit> {
        let Some(formula) = &self.problem.formula else {
            return Ok(());
        };
        let level = &self.levels[variable + 1];
        let work = (level.dimensions.len() * formula.len() / 100) as u64;
        let rows =
            parallel::map(&level.stacks, work, |stack| budget.check().map(|()| self.stack_truth(stack)))?;
        self.levels[variable + 1].truth = rows.concat();
        Ok(())
    }

    /// Carries truth values down from the bound variables to the cells of the free ones.
    pub(super) fn settle_quantifiers(&mut self, budget: &Budget) -> Result<(), Limit> {
        let Some(formula) = &self.problem.formula else {
            return Ok(());
        };
        let open: Vec<usize> =
            (0..self.cell_count()).filter(|&cell| self.top().truth[cell].is_none()).collect();
        let settled = parallel::map(&open, 10 * open.len() as u64, |&cell| {
            budget.check().map(|()| self.truth_on(formula, self.top_cell(cell)))
        })?;
        for (cell, truth) in open.into_iter().zip(settled) {
            self.levels[self.problem.free_variables].truth[cell] = truth;
        }
        Ok(())
    }

    /// The truth of a subformula on a cell of the variables in scope. Where a cell was not lifted,
    /// the signs known on it settle the whole formula, so its scope's value there is enough.
    fn truth_on(&self, tokens: &[Token], cell: CellId) -> Option<bool> {
        let combine = |parts: &mut dyn Iterator<Item = Option<bool>>, decisive: bool| {
            let mut answer = Some(!decisive);
            for part in parts {
                match part {
                    Some(truth) if truth == decisive => return part,
                    Some(_) => {}
                    None => answer = None,
                }
            }
            answer
        };
        match (tokens[0], self.stack_above(cell)) {
            (Token::Atom(poly, relation), _) => {
                let sign = sign_on_cylinder(&self.projection.inputs[poly as usize], &self.lineage(cell))?;
                Some(relation.holds_for(sign))
            }
            (Token::Quantified(quantifier, _), Some(stack)) => {
                let cells = (0..stack.len() as u32)
                    .map(|at| CellId { level: cell.level + 1, index: stack.first + at });
                combine(
                    &mut cells.map(|above| self.truth_on(&tokens[1..], above)),
                    quantifier == Quantifier::Exists,
                )
            }
            (connective, _) => {
                let mut parts = operands(&tokens[1..]).map(|part| self.truth_on(part, cell));
                combine(&mut parts, matches!(connective, Token::Or(_)))
            }
        }
    }
}
