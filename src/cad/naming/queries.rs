//! The formula of a cell and of a set, as a library user asks for them.

use super::cell_formula::{cell_formula, formula_up_to};
use super::elimination::{formula_by_signs, formula_naming_cells};
use crate::budget::{Budget, Limit};
use crate::cad::cell::Cell;
use crate::cad::topology::set::CellSet;
use crate::formula::Formula;

/// Above this degree a count of roots is so long that a finer decomposition is tried first.
const SHORT_COUNT_DEGREE: u32 = 5;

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
        let mut formula = formula_up_to(decomposition.tree(), SHORT_COUNT_DEGREE, self.id(), budget)?;
        if formula.is_none() {
            let only_this: Vec<bool> = self.cad.cells().map(|cell| cell.number == self.number).collect();
            formula = formula_by_signs(decomposition, &only_this, budget)?;
        }
        let formula = formula.map_or_else(|| cell_formula(decomposition.tree(), self.id(), budget), Ok)?;
        Ok(self.cad.in_users_coordinates(formula))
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

    pub(super) fn formula_naming_cells(&self, budget: &Budget) -> Result<Formula, Limit> {
        let formula = formula_naming_cells(self.cad.inner.tree(), &self.members, budget)?;
        Ok(self.cad.in_users_coordinates(formula))
    }
}
