//! The cell that holds a point, found from signs alone.

use super::member::members;
use super::signs::offset;
use crate::algebraic::tarski_query;
use crate::budget::Budget;
use crate::cad::api::Cad;
use crate::cad::cell::Cell;
use crate::cad::error::CadError;
use crate::cad::lifting::level::CellId;
use crate::number::Rational;
use crate::poly::Poly;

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
            let to_point = -offset(variable, value);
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
