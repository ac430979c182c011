//! The curves that end at a point of a [`Cad`](crate::Cad).

use super::cell::Cell;
use super::error::CadError;
use super::problem::Extent;
use crate::budget::Budget;
use crate::cad::adjacency::curves::curves_into;

/// A place where curves may end, named from a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CurveEnd {
    /// The cell itself, which is a point.
    Here,
    /// Minus infinity on the vertical line that holds the cell.
    Below,
    /// Plus infinity on that line.
    Above,
}

impl Cell<'_> {
    /// The 1-cells that end at a point, in order, by the local box algorithms of McCallum and
    /// Collins. It works in any dimension, and needs no adjacency to have been found.
    ///
    /// In the first entry where a curve's [`Cell::index`] differs from this cell's, it is less for a
    /// curve on the left and greater for one on the right. A decomposition for a formula gives only
    /// the curves that it built.
    ///
    /// ```
    /// use pianomover::{Adjacency, Budget, Cad, CadOptions, CurveEnd, Poly};
    ///
    /// let (mut options, budget) = (CadOptions::default(), Budget::default());
    /// options.adjacency = Adjacency::None;
    /// let cad = Cad::of_polynomials(2, &[Poly::parse("x*y - 1", &["x", "y"])?], &options, &budget)?;
    /// let y_axis = cad.locate(&[0.into(), 0.into()], &budget)?.unwrap();
    /// let curves = y_axis.curves(CurveEnd::Above, &budget)?;
    /// assert_eq!(format!("{curves:?}"), "[Cell(2,1), Cell(3,2)]"); // the axis, and the right branch
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`CadError::NotAPoint`], [`CadError::Nullified`] or [`CadError::Limit`].
    pub fn curves(&self, end: CurveEnd, budget: &Budget) -> Result<Vec<Self>, CadError> {
        let inner = &self.cad.inner;
        let lineage = inner.tree().lineage(self.id());
        let Some((&(last, position), below)) = lineage.split_last() else {
            return if end == CurveEnd::Here { Ok(Vec::new()) } else { Err(CadError::NotAPoint) };
        };
        if below.iter().any(|(_, at)| at % 2 == 0) || (end == CurveEnd::Here && position % 2 == 0) {
            return Err(CadError::NotAPoint);
        }
        // In a complex, such a fibre has been cut at every limit.
        if inner.problem().extent != Extent::Complex && lineage.iter().any(|(stack, _)| stack.has_nullified())
        {
            return Err(CadError::Nullified);
        }
        let mut curves = Vec::new();
        for &(stack, position) in below {
            curves = curves_into(inner.tree(), stack, position.div_ceil(2), &curves, budget)?;
        }
        let limit = match end {
            CurveEnd::Here => position.div_ceil(2),
            CurveEnd::Below => 0,
            CurveEnd::Above => last.section_count + 1,
        };
        let curves = curves_into(inner.tree(), last, limit, &curves, budget)?;
        Ok(curves.into_iter().map(|index| Self { number: index as usize, ..*self }).collect())
    }
}
