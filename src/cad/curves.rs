//! Which curves end at a point, found without any global adjacency.

use super::box_adjacency::Sides;
use super::stack::Stack;
use super::{CadError, Cell, CellId, Decomposition, Extent};
use crate::budget::{Budget, Limit};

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
        let lineage = inner.lineage(self.id());
        let Some((&(last, position), below)) = lineage.split_last() else {
            return if end == CurveEnd::Here { Ok(Vec::new()) } else { Err(CadError::NotAPoint) };
        };
        if below.iter().any(|(_, at)| at % 2 == 0) || (end == CurveEnd::Here && position % 2 == 0) {
            return Err(CadError::NotAPoint);
        }
        // In a complex, such a fibre has been cut at every limit.
        if inner.problem.extent != Extent::Complex && lineage.iter().any(|(stack, _)| stack.has_nullified()) {
            return Err(CadError::Nullified);
        }
        let mut curves = Vec::new();
        for &(stack, position) in below {
            curves = inner.curves_into(stack, position.div_ceil(2), &curves, budget)?;
        }
        let limit = match end {
            CurveEnd::Here => position.div_ceil(2),
            CurveEnd::Below => 0,
            CurveEnd::Above => last.section_count + 1,
        };
        let curves = inner.curves_into(last, limit, &curves, budget)?;
        Ok(curves.into_iter().map(|index| Self { number: index as usize, ..*self }).collect())
    }
}

impl Decomposition {
    /// The curves that end at a `limit` of a stack over a point, given those that end at that point.
    fn curves_into(
        &self,
        lower: &Stack,
        limit: usize,
        below: &[u32],
        budget: &Budget,
    ) -> Result<Vec<u32>, Limit> {
        let sectors: Vec<usize> = (limit.saturating_sub(1)..=limit.min(lower.section_count)).collect();
        let mut curves: Vec<u32> = sectors.iter().map(|&sector| lower.first + 2 * sector as u32).collect();
        // A section can end at a point only if its factor vanishes there.
        let is_infinite = sectors.len() == 1;
        let may_end = |member: usize| is_infinite || lower.sign(member, 2 * limit - 1).is_zero();
        let level = lower.variable as u32;
        for upper in below.iter().filter_map(|&index| self.stack_above(CellId { level, index })) {
            let members =
                (0..upper.profiles.len()).filter(|&m| !upper.crossings_of(m).is_empty() && may_end(m));
            let all: Vec<Sides> = members.map(|member| Sides { member, sectors: sectors.clone() }).collect();
            for (sides, passed) in all.iter().zip(self.sides_passed(upper, lower, &all, budget)?) {
                let crossings = upper.crossings_of(sides.member).iter().zip(passed);
                let ending = crossings.filter(|&(_, passed)| passed == usize::from(limit > 0));
                curves.extend(ending.map(|(crossing, _)| upper.first + 2 * crossing.section + 1));
            }
        }
        curves.sort_unstable();
        curves.dedup();
        Ok(curves)
    }
}
