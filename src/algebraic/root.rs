//! One real root of a polynomial over a point.

use std::cmp::Ordering;

use super::fibre_poly::Restriction;
use super::isolate::Bracket;
use super::narrow::narrow;
use super::precision::{Base, bits_at};
use crate::budget::{Budget, Limit};
use crate::number::{BigInterval, Enclosure, Interval, Rational, Sign};

/// A real root of a polynomial over a base point, which the caller keeps.
///
/// Invariant: it is a simple root of `defining`, and the only root in the bracket, which is `fine`
/// if present and otherwise the bounded interval `approx`. `approx` always encloses the root.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub(super) defining: Restriction,
    pub approx: Interval,
    fine: Option<Box<BigInterval>>,
    /// The sign of `defining` just above the root.
    sign_above: Sign,
}

impl Root {
    pub(super) fn new<E: Enclosure>(defining: Restriction, bracket: Bracket<E>) -> Self {
        let approx = bracket.interval.to_interval();
        Self {
            defining,
            approx,
            fine: bracket.interval.into_big().map(Box::new),
            sign_above: bracket.sign_above,
        }
    }

    pub(super) fn bracket(&self) -> BigInterval {
        self.fine.as_deref().cloned().unwrap_or_else(|| BigInterval::of_interval(&self.approx, bits_at(0)))
    }

    /// The sign just above it of the polynomial that it was found as a simple root of.
    pub fn sign_above(&self) -> Sign {
        self.sign_above
    }

    /// The bracket's exact ends.
    pub fn ends(&self) -> (Rational, Rational) {
        self.bracket().exact_ends()
    }

    /// How many times the precision has been raised.
    pub(super) fn steps(&self) -> usize {
        self.fine.as_ref().map_or(0, |fine| (fine.bits() / bits_at(0)).ilog2() as usize + 1)
    }

    /// Narrows `bracket`, which holds the root, given enclosures of the base point.
    pub(super) fn narrowed(&self, bracket: &BigInterval, base: &[BigInterval], bits: u32) -> BigInterval {
        if bracket.bits() > bits {
            return bracket.clone();
        }
        narrow(&self.defining.enclose(base, bits), bracket.with_bits(bits), self.sign_above)
    }

    /// Doubles the precision. Repeated, this shrinks the bracket to the root.
    pub fn refine(&mut self, base: &impl Base, budget: &Budget) -> Result<(), Limit> {
        let step = self.steps();
        let fine = self.narrowed(&self.bracket(), &base.enclosed(step, budget)?, bits_at(step));
        self.approx = self.approx.intersect(&fine.to_interval());
        self.fine = Some(Box::new(fine));
        Ok(())
    }

    /// The order of two roots, if their brackets show it.
    #[inline]
    pub(super) fn apparent_order(&self, other: &Self) -> Option<Ordering> {
        fn order<E: Enclosure>(a: &E, b: &E) -> Option<Ordering> {
            a.precedes(b).then_some(Ordering::Less).or_else(|| b.precedes(a).then_some(Ordering::Greater))
        }
        order(&self.approx, &other.approx).or_else(|| {
            (self.fine.is_some() || other.fine.is_some()).then(|| order(&self.bracket(), &other.bracket()))?
        })
    }

    /// The order of the root and a number, if the bracket shows it.
    pub(super) fn apparent_side(&self, value: &Rational) -> Option<Ordering> {
        let near = Interval::of_rational(value, 0);
        if self.approx.precedes(&near) {
            return Some(Ordering::Less);
        } else if near.precedes(&self.approx) {
            return Some(Ordering::Greater);
        }
        let (low, high) = self.ends();
        (high < *value).then_some(Ordering::Less).or((low > *value).then_some(Ordering::Greater))
    }

    /// The order of the root and a number known to differ from it.
    pub fn side_of(
        &mut self,
        value: &Rational,
        base: &impl Base,
        budget: &Budget,
    ) -> Result<Ordering, Limit> {
        loop {
            match self.apparent_side(value) {
                Some(side) => return Ok(side),
                None => self.refine(base, budget)?,
            }
        }
    }

    /// The nearest of `others` on one `side` of this root, with its bracket clear of this one's.
    /// `is_among` says whether one of them equals this root.
    pub fn nearest(
        &mut self,
        mut others: Vec<Self>,
        is_among: bool,
        side: Ordering,
        base: &impl Base,
        budget: &Budget,
    ) -> Result<Option<Self>, Limit> {
        while others.iter().filter(|other| other.apparent_order(self).is_none()).count()
            > usize::from(is_among)
        {
            for other in others.iter_mut().filter(|other| other.apparent_order(self).is_none()) {
                other.refine(base, budget)?;
            }
            self.refine(base, budget)?;
        }
        others.retain(|other| other.apparent_order(self) == Some(side));
        Ok(if side == Ordering::Greater { others.into_iter().next() } else { others.pop() })
    }

    /// The order of two roots known to differ. Their brackets are disjoint afterwards.
    pub(super) fn separate(
        &mut self,
        other: &mut Self,
        base: &impl Base,
        budget: &Budget,
    ) -> Result<Ordering, Limit> {
        loop {
            match self.apparent_order(other) {
                Some(order) => return Ok(order),
                None if self.steps() <= other.steps() => self.refine(base, budget)?,
                None => other.refine(base, budget)?,
            }
        }
    }
}
