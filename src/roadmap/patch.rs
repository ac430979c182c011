//! A box with what is left of the formula in it, and sliding its free part onto faces.
//!
//! If every atom that is left holds at least as well further along an axis, every free point moves
//! freely to the face at that end. The face's free part then has the same components, in one
//! dimension fewer.

use smallvec::SmallVec;

use super::price::Bulk;
use crate::number::{Interval, Relation, Sign};
use crate::space::{Atom, FreeSpace, Parity, Region, Remainder, Verdict};

/// Box tests count coefficients; this many of them take about a microsecond.
pub(super) const COEFFICIENTS_PER_UNIT: u64 = 150;

/// A closed box of a chart, with what is left of the formula in it.
#[derive(Clone, Copy)]
pub(super) struct Patch<'a> {
    pub free: &'a FreeSpace,
    pub parity: Parity,
    pub region: &'a [Interval],
    pub remainder: &'a Remainder,
}

/// How the atoms of a patch depend on one axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lean {
    /// Whether every atom allows sliding to the lower face, and to the upper.
    may_slide: [bool; 2],
    is_used: bool,
    /// How much splitting the axis would help to settle the atoms. A guide only.
    pub share: f64,
}

pub(super) type Leans = SmallVec<[Lean; 4]>;

/// A patch that has slid as far as it can.
#[derive(Debug)]
pub(super) struct Slid {
    /// The axes slid along, in order; each is one point in `region`.
    pub slides: SmallVec<[u8; 8]>,
    pub region: Region,
    pub verdict: Verdict,
    /// The axes that what is left depends on.
    pub axes: SmallVec<[usize; 4]>,
}

impl Patch<'_> {
    pub fn leans(&self, cost: &mut u64) -> Leans {
        let mut leans =
            Leans::from_elem(Lean { may_slide: [true; 2], is_used: false, share: 0.0 }, self.region.len());
        for (clause, tokens) in self.remainder.parts() {
            let literals = self.free.literals(clause, tokens).count() as f64;
            for (atom, relation) in self.free.literals(clause, tokens) {
                *cost += 60;
                atom.trends_on(self.parity, self.region, |axis, trend| {
                    let better = match relation {
                        Relation::Greater => trend.slope,
                        Relation::Less => trend.slope.map(|slope| -slope),
                        _ => None,
                    };
                    let lean = &mut leans[axis];
                    lean.may_slide[0] &= better == Some(Sign::Negative);
                    lean.may_slide[1] &= better == Some(Sign::Positive);
                    lean.is_used = !self.region[axis].is_point();
                    lean.share += trend.share / literals.sqrt();
                });
            }
        }
        leans
    }

    /// Slides as far as possible. The remainder must be examined, and `leans` must be its leans.
    pub fn slide(&self, leans: &Leans, cost: &mut u64) -> Slid {
        let (mut slides, mut region, mut leans) =
            (SmallVec::new(), Region::from_slice(self.region), leans.clone());
        let mut verdict = Verdict::Mixed(self.remainder.clone());
        while let Verdict::Mixed(remainder) = &verdict {
            let before = slides.len();
            for (axis, lean) in leans.iter().enumerate().filter(|(_, lean)| lean.is_used) {
                let faces = [region[axis].low, region[axis].high];
                if let Some(end) = (0..2).find(|&end| lean.may_slide[end] && faces[end].is_finite()) {
                    region[axis] = Interval::point(faces[end]);
                    slides.push(axis as u8);
                }
            }
            if slides.len() == before {
                break;
            }
            verdict = self.free.restrict(remainder, self.parity, &region, true, cost);
            if let Verdict::Mixed(remainder) = &verdict {
                leans = Patch { region: &region, remainder, ..*self }.leans(cost);
            }
        }
        let axes = (0..leans.len()).filter(|&axis| leans[axis].is_used).collect();
        Slid { slides, region, verdict, axes }
    }

    /// Examines every clause, if that has not been done, and slides.
    pub fn examine_and_slide(&self, leans: Leans, cost: &mut u64) -> (Remainder, Slid) {
        if !leans.is_empty() {
            return (self.remainder.clone(), self.slide(&leans, cost));
        }
        match self.free.restrict(self.remainder, self.parity, self.region, true, cost) {
            Verdict::Mixed(remainder) => {
                let patch = Patch { remainder: &remainder, ..*self };
                let slid = patch.slide(&patch.leans(cost), cost);
                (remainder, slid)
            }
            settled => (Remainder::default(), Slid::settled(self.region, settled)),
        }
    }
}

impl Slid {
    /// A box that is wholly free or wholly blocked.
    pub fn settled(region: &[Interval], verdict: Verdict) -> Self {
        Self { slides: SmallVec::new(), region: region.into(), verdict, axes: SmallVec::new() }
    }

    /// How much is left to decompose, if anything is.
    pub fn bulk(&self, free: &FreeSpace) -> Option<Bulk> {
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
        // A polynomial in one variable meets the others simply.
        let thirds = polys.iter().map(|atom| if atom.axes().count() > 1 { 3 } else { 1 }).sum();
        Some(Bulk { dimension: self.axes.len(), thirds })
    }
}
