//! The formula of a cell and of a set, and the cell of a point, as a library user asks for them.

use std::cmp::min_by_key;

use super::api::Cad;
use super::cell::Cell;
use super::error::CadError;
use crate::algebraic::tarski_query;
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::naming::cell_formula::cell_formula;
use crate::cad::naming::elimination::{formula_by_signs, formula_naming_cells};
use crate::cad::naming::indexed::formula_by_roots;
use crate::cad::naming::member::members;
use crate::cad::topology::set::CellSet;
use crate::formula::Formula;
use crate::number::Rational;
use crate::poly::Poly;

/// Above this degree a count of roots is so long that other ways are tried first.
const SHORT_COUNT_DEGREE: u32 = 5;
/// A formula with more terms than this may give way to one with indexed roots.
const SHORT_FORMULA: usize = 2_000;

impl Cell<'_> {
    /// A formula without quantifiers, in the user's coordinates, that holds exactly on this cell.
    ///
    /// ```
    /// use pianomover::{Budget, Cad, CadOptions, Poly};
    ///
    /// let (names, budget) = (["x", "y"], Budget::default());
    /// let parabola = Poly::parse("y^2 - x", &names)?;
    /// let cad = Cad::of_polynomials(2, &[parabola], &CadOptions::default(), &budget)?;
    /// let branch = cad.locate(&[4.into(), 2.into()], &budget)?.unwrap();
    /// assert_eq!(branch.formula(&budget)?.to_text(&names), "x > 0 and y^2 - x = 0 and y > 0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the budget runs out. Each term of the formula counts as a cell.
    pub fn formula(&self, budget: &Budget) -> Result<Formula, Limit> {
        let decomposition = &self.cad.inner;
        let mut formula = cell_formula(decomposition.tree(), self.id(), SHORT_COUNT_DEGREE, budget)?;
        if formula.is_none() {
            let only_this: Vec<bool> = self.cad.cells().map(|cell| cell.number == self.number).collect();
            formula = formula_by_signs(decomposition, &only_this, budget)?;
        }
        if formula.is_none() {
            formula = cell_formula(decomposition.tree(), self.id(), u32::MAX, budget)?;
        }
        Ok(self.cad.in_users_coordinates(formula.expect("roots of any degree can be counted")))
    }
}

impl CellSet<'_> {
    /// A formula without quantifiers, in the user's coordinates, that holds exactly on this set.
    /// It is shortened greedily, and need not be the shortest.
    ///
    /// ```
    /// use pianomover::{Budget, Cad, CadOptions, Formula};
    ///
    /// let (names, budget) = (["b", "c"], Budget::default());
    /// let positive = Formula::parse("forall x: x^2 + b*x + c > 0", &names)?;
    /// let cad = Cad::of_formula(2, &positive, &CadOptions::default(), &budget)?;
    /// assert_eq!(cad.set().formula(&budget)?.to_text(&names), "4*c - b^2 > 0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn formula(&self, budget: &Budget) -> Result<Formula, Limit> {
        match formula_by_signs(&self.cad.inner, &self.members, budget)? {
            Some(formula) => Ok(self.cad.in_users_coordinates(formula)),
            None => self.formula_naming_cells(budget),
        }
    }

    /// As [`CellSet::formula`] where that is short. Otherwise the formula compares coordinates with
    /// indexed roots, which it holds as quantifiers. [`Formula::to_text_with_roots`] shows them.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn formula_with_roots(&self, budget: &Budget) -> Result<Formula, Limit> {
        let tree = self.cad.inner.tree();
        let mut found = formula_by_signs(&self.cad.inner, &self.members, budget);
        if let Ok(None) = found {
            let short = budget.clone().with_max_cells(budget.max_cells().min(SHORT_FORMULA as u64));
            found = formula_naming_cells(tree, &self.members, SHORT_COUNT_DEGREE, &short);
        }
        let formula = match found {
            Ok(Some(formula)) if formula.size() <= SHORT_FORMULA => formula,
            Ok(Some(long)) => min_by_key(long, formula_by_roots(tree, &self.members, budget)?, Formula::size),
            Ok(None) | Err(Limit::Cells(_)) => formula_by_roots(tree, &self.members, budget)?,
            Err(limit) => return Err(limit),
        };
        Ok(self.cad.in_users_coordinates(formula))
    }

    pub(super) fn formula_naming_cells(&self, budget: &Budget) -> Result<Formula, Limit> {
        let formula = formula_naming_cells(self.cad.inner.tree(), &self.members, u32::MAX, budget)?;
        Ok(self.cad.in_users_coordinates(formula.expect("roots of any degree can be counted")))
    }
}

impl Cad {
    /// As [`Cad::locate`], but from signs alone (Kozen and Yap's naming function).
    ///
    /// No root is isolated. In each stack, the signs of subresultant coefficients at the point say
    /// how many roots of each polynomial lie below it, and that fixes its position.
    ///
    /// # Errors
    /// [`CadError::Limit`] or [`CadError::PointLength`].
    pub fn locate_by_signs(&self, point: &[Rational], budget: &Budget) -> Result<Option<Cell<'_>>, CadError> {
        if point.len() != self.variables() {
            return Err(CadError::PointLength { expected: self.variables(), found: point.len() });
        }
        let point = self.change.own_point(point);
        let mut cell = CellId { level: 0, index: 0 };
        for (variable, value) in point.iter().enumerate() {
            let Some(stack) = self.inner.tree().stack_above(cell) else {
                return Ok(None);
            };
            let to_point = -Poly::offset(variable, value);
            let mut position = 0;
            for member in
                members(self.inner.tree(), stack, budget)?.iter().filter(|m| !m.shape.crossings.is_empty())
            {
                let poly: Poly = (0..variable).fold(member.poly.clone(), |p, v| p.substitute(v, &point[v]));
                let (crossings, is_root) = (member.shape.crossings, poly.sign_at(&point).is_zero());
                // The query is the number of roots below, less the number above.
                let query = tarski_query(&poly, &to_point, variable, budget)?;
                let up_to_here = (crossings.len() as i64 + query + i64::from(is_root)) as usize / 2;
                if let Some(last) = crossings[..up_to_here].last() {
                    position = position.max(2 * last.section + 1 + u32::from(!is_root));
                }
            }
            cell = CellId { level: cell.level + 1, index: stack.first + position };
        }
        Ok(self.cell(cell.index as usize))
    }
}
