//! A decomposition of the plane as a drawing needs it: exact ends, and heights to any precision.

use std::ops::Range;

use super::api::Cad;
use super::decomposition::Decomposition;
use super::error::CadError;
use crate::algebraic::{Point, Root};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::stack::Stack;
use crate::number::{Enclosure, Rational};

/// The cells over one cell of the first axis: an interval, or a point.
pub(crate) struct Column<'a> {
    decomposition: &'a Decomposition,
    stack: &'a Stack,
}

/// Where a curve goes as it nears a neighbouring column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Down,
    /// To that column's section with this number.
    Section(usize),
    Up,
}

impl Cad {
    /// The columns from left to right, with intervals at the even places. A formula leaves out
    /// those that miss its set's closure; an interval that is there has both its ends.
    pub(crate) fn columns(&self) -> Result<Vec<Option<Column<'_>>>, CadError> {
        if self.variables() != 2 {
            return Err(CadError::NotPlanar(self.variables()));
        }
        self.require_adjacency()?;
        let column = |index: usize| {
            let stack = self.inner.tree().stack_above(CellId { level: 1, index: index as u32 })?;
            Some(Column { decomposition: &self.inner, stack })
        };
        Ok((0..self.inner.tree().level(1).dimensions.len()).map(column).collect())
    }
}

impl Column<'_> {
    /// The numbers of its cells, from the bottom up.
    pub fn cells(&self) -> Range<usize> {
        self.stack.first as usize..self.stack.first as usize + self.stack.len()
    }

    /// Bounds at most `2^-bits` apart on the first coordinate of its sample.
    pub fn abscissa(&self, bits: u32, budget: &Budget) -> Result<(Rational, Rational), Limit> {
        Ok(self.decomposition.tree().samples(self.stack, budget)?.point.bounds(bits, budget)?.swap_remove(0))
    }

    /// The heights of its sections, within `2^-bits`: over a point of its interval, or over its sample.
    pub fn heights(
        &self,
        over: Option<&Rational>,
        bits: u32,
        budget: &Budget,
    ) -> Result<Vec<Rational>, Limit> {
        let elsewhere = over.map(|x| {
            let point = Point::default().with_rational(x.clone());
            self.decomposition.tree().stack_at(&point, self.stack.vanishing.clone(), budget)
        });
        let elsewhere = elsewhere.transpose()?.map(Stack::into_samples);
        let samples =
            elsewhere.as_ref().map_or_else(|| self.decomposition.tree().samples(self.stack, budget), Ok)?;
        let height = |(section, root): (usize, &Root)| {
            if root.approx.is_bounded() && root.approx.log2_width() <= -i64::from(bits) {
                return Ok(Rational::from_finite(root.approx.low));
            }
            Ok(samples.at(2 * section + 1, budget)?.bounds(bits, budget)?.swap_remove(1).0)
        };
        samples.roots.iter().enumerate().map(height).collect()
    }

    /// Where each curve over this interval ends, on the column at one of the interval's ends.
    pub fn ends_on(&self, neighbour: &Self, budget: &Budget) -> Result<Vec<End>, Limit> {
        let end = |limit: u32| match limit as usize {
            0 => End::Down,
            limit if limit > neighbour.stack.section_count => End::Up,
            limit => End::Section(limit - 1),
        };
        Ok(self
            .decomposition
            .limit_finder()
            .limits(self.stack, neighbour.stack, budget)?
            .into_iter()
            .map(end)
            .collect())
    }
}
