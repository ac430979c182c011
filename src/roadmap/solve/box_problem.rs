//! A box with what is left of the formula in it, and sliding its free part onto faces.
//!
//! If every atom that is left holds at least as well further along an axis, every free point moves
//! freely to the face at that end. The face's free part then has the same components, in one
//! dimension fewer.

use smallvec::SmallVec;

use super::cost_model::ProblemSize;
use crate::contact::{Atom, ChartBox, Examine, FreeSpace, Remainder, Verdict};
use crate::cspace::IntervalBox;
use crate::number::{Interval, Relation, Sign};

/// Box tests count coefficients. This many make one unit of work, which is about a microsecond.
pub(crate) const COEFFICIENTS_PER_UNIT: u64 = 150;

/// A closed box of a chart, with what is left of the formula in it.
#[derive(Clone, Copy)]
pub(crate) struct BoxProblem<'a> {
    pub place: ChartBox<'a>,
    pub remainder: &'a Remainder,
}

/// How the atoms of a box depend on one axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Monotonicity {
    /// Whether every atom allows sliding to the lower face, and to the upper.
    may_slide: [bool; 2],
    is_used: bool,
    /// How much splitting the axis would help to settle the atoms. A guide only.
    pub influence: f64,
}

/// One for each axis.
pub(crate) type Monotonicities = SmallVec<[Monotonicity; 4]>;

/// The face of a box that its free part slides onto.
#[derive(Debug)]
pub(crate) struct ReducedBox {
    /// The axes slid along, in order; each is one point in `ranges`.
    pub(super) slides: SmallVec<[u8; 8]>,
    pub(super) ranges: IntervalBox,
    pub(super) verdict: Verdict,
    /// The axes that what is left depends on.
    pub(super) axes: SmallVec<[usize; 4]>,
}

impl BoxProblem<'_> {
    /// Of the examined clauses. Like the other methods, it adds the coefficients handled to `cost`.
    pub fn monotonicity(&self, cost: &mut u64) -> Monotonicities {
        let ChartBox { free, parity, ranges } = self.place;
        let unused = Monotonicity { may_slide: [true; 2], is_used: false, influence: 0.0 };
        let mut axes = Monotonicities::from_elem(unused, ranges.len());
        for (clause, tokens) in self.remainder.parts() {
            let literals = free.literals(clause, tokens).count() as f64;
            for (atom, relation) in free.literals(clause, tokens) {
                *cost += 60;
                atom.trends_on(parity, ranges, |axis, trend| {
                    let better = match relation {
                        Relation::Greater => trend.slope,
                        Relation::Less => trend.slope.map(|slope| -slope),
                        _ => None,
                    };
                    let along = &mut axes[axis];
                    along.may_slide[0] &= better == Some(Sign::Negative);
                    along.may_slide[1] &= better == Some(Sign::Positive);
                    along.is_used = !ranges[axis].is_point();
                    along.influence += trend.share / literals.sqrt();
                });
            }
        }
        axes
    }

    /// Slides as far as possible. The remainder must be examined, and have this `monotonicity`.
    pub fn slide(&self, mut monotonicity: Monotonicities, cost: &mut u64) -> ReducedBox {
        let (mut slides, mut ranges) = (SmallVec::new(), IntervalBox::from_slice(self.place.ranges));
        let mut verdict = Verdict::Mixed(self.remainder.clone());
        while let Verdict::Mixed(remainder) = &verdict {
            let before = slides.len();
            for (axis, along) in monotonicity.iter().enumerate().filter(|(_, along)| along.is_used) {
                let faces = [ranges[axis].low, ranges[axis].high];
                if let Some(end) = (0..2).find(|&end| along.may_slide[end] && faces[end].is_finite()) {
                    ranges[axis] = Interval::point(faces[end]);
                    slides.push(axis as u8);
                }
            }
            if slides.len() == before {
                break;
            }
            let place = ChartBox { ranges: &ranges, ..self.place };
            verdict = place.restrict_counting(remainder, Examine::All, cost);
            if let Verdict::Mixed(remainder) = &verdict {
                monotonicity = BoxProblem { place, remainder }.monotonicity(cost);
            }
        }
        let axes = (0..monotonicity.len()).filter(|&axis| monotonicity[axis].is_used).collect();
        ReducedBox { slides, ranges, verdict, axes }
    }

    /// Examines every clause, and slides. Also gives the examined remainder of the whole box.
    pub fn examine_and_slide(&self, cost: &mut u64) -> (Remainder, ReducedBox) {
        match self.place.restrict_counting(self.remainder, Examine::All, cost) {
            Verdict::Mixed(remainder) => {
                let examined = BoxProblem { remainder: &remainder, ..*self };
                let reduced = examined.slide(examined.monotonicity(cost), cost);
                (remainder, reduced)
            }
            settled => (Remainder::default(), ReducedBox::settled(self.place.ranges, settled)),
        }
    }
}

impl ReducedBox {
    /// A box that is wholly free or wholly blocked.
    pub(super) fn settled(ranges: &[Interval], verdict: Verdict) -> Self {
        Self { slides: SmallVec::new(), ranges: ranges.into(), verdict, axes: SmallVec::new() }
    }

    /// How much is left to decompose, if anything is.
    pub fn size(&self, free: &FreeSpace) -> Option<ProblemSize> {
        let Verdict::Mixed(remainder) = &self.verdict else {
            return None;
        };
        let mut polys = SmallVec::<[&Atom; 16]>::new();
        for (atom, _) in
            remainder.parts().flat_map(|(clause, tokens)| free.literals(clause, tokens)).take(200)
        {
            if !polys.iter().any(|known| known.is_same_as(atom)) {
                polys.push(atom);
            }
        }
        let multivariate = polys.iter().filter(|atom| atom.axes().count() > 1).count();
        Some(ProblemSize::new(self.axes.len(), multivariate, polys.len() - multivariate))
    }
}
