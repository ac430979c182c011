//! The box test: whether a box of a chart is free, blocked or mixed.

use super::clause::Clause;
use super::face_bounds::FaceBounds;
use super::free_space::{Examine, FreeSpace};
use super::prune::prune;
use super::remainder::{Remainder, Verdict};
use crate::cspace::{ChartPoint, Parity};
use crate::number::Interval;

/// A closed box of one chart of a free space.
#[derive(Clone, Copy)]
pub(crate) struct ChartBox<'a> {
    pub free: &'a FreeSpace,
    pub parity: Parity,
    pub ranges: &'a [Interval],
}

impl ChartBox<'_> {
    /// What is left here of the remainder of a box around this one.
    pub fn restrict(&self, remainder: &Remainder, examine: Examine) -> Verdict {
        let mut uncounted = 0;
        self.restrict_counting(remainder, examine, &mut uncounted)
    }

    /// As [`Self::restrict`], and adds to `cost` about the number of coefficients that it handled.
    pub fn restrict_counting(&self, remainder: &Remainder, examine: Examine, cost: &mut u64) -> Verdict {
        *cost += 16 + remainder.parts().len() as u64;
        let sign =
            |_, clause: &Clause, atom: usize| clause.atoms[atom].sign_on(self.parity, self.ranges, cost);
        match self.free.restrict_by(remainder, self.ranges, examine, sign) {
            Verdict::Mixed(rest) => {
                prune(self.free, &rest, self.parity, self.ranges, cost).unwrap_or(Verdict::Mixed(rest))
            }
            settled => settled,
        }
    }

    /// Whether a remainder holds at a point of the box, exactly.
    pub fn holds_at(&self, remainder: &Remainder, point: &ChartPoint) -> bool {
        let sign =
            |_, clause: &Clause, atom: usize| Some(clause.atoms[atom].in_chart(self.parity).sign_at(point));
        matches!(self.free.restrict_by(remainder, self.ranges, Examine::All, sign), Verdict::Free)
    }

    /// What the examined parts of its remainder show of its faces.
    pub fn face_bounds(&self, remainder: &Remainder) -> FaceBounds {
        FaceBounds::new(self.free, remainder, self.parity, self.ranges)
    }
}
