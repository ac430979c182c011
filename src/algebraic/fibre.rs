//! The real roots of a polynomial on the line over a point, with their multiplicities.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use super::fibre_poly::{FibrePoly, Restriction};
use super::isolate::{Bracket, isolate};
use super::narrow::quotient;
use super::point::Point;
use super::precision::{bits_at, with_rising_precision};
use super::root::Root;
use crate::budget::{Budget, Limit};
use crate::number::{Enclosure, Interval, Rational, Sign, horner};

/// Distinct roots in order, each with its multiplicity.
pub(crate) type RootList = SmallVec<[(Root, u32); 4]>;

/// The part of the line over `base` that lies in the open interval `range`.
#[derive(Clone, Copy)]
pub(crate) struct Fibre<'a> {
    pub base: &'a Point,
    pub range: Interval,
    pub budget: &'a Budget,
}

/// What is known beforehand of a polynomial over a point. Each fact spares an exact zero test.
#[derive(Clone, Copy, Default)]
pub(crate) struct Known {
    /// True: its discriminant vanishes. False: it has no multiple root in the closed range.
    pub discriminant_vanishes: Option<bool>,
    /// Whether it vanishes at the lower and at the upper end of the range.
    pub vanishes_at_end: [Option<bool>; 2],
}

impl Fibre<'_> {
    /// [`Point::restrict`] at the base.
    pub fn restrict(
        &self,
        poly: &Arc<FibrePoly>,
        leading_vanishes: Option<bool>,
    ) -> Result<Option<(Restriction, Sign)>, Limit> {
        self.base.restrict(poly, leading_vanishes, self.budget)
    }

    /// The roots strictly inside the range.
    pub fn roots(&self, poly: &Restriction, known: Known) -> Result<RootList, Limit> {
        let mut roots = self.roots_near_range(poly, known.discriminant_vanishes)?;
        let ends = [(self.range.low, Ordering::Greater), (self.range.high, Ordering::Less)];
        for ((end, inside), vanishes) in ends.into_iter().zip(known.vanishes_at_end) {
            if end.is_finite() {
                self.keep_side(&mut roots, poly, end, inside, vanishes)?;
            }
        }
        Ok(roots)
    }

    fn roots_near_range(
        &self,
        poly: &Restriction,
        discriminant_vanishes: Option<bool>,
    ) -> Result<RootList, Limit> {
        if poly.degree == 0 {
            return Ok(RootList::new());
        }
        // Success in isolating shows the roots to be simple.
        if discriminant_vanishes.is_none() {
            if let Some(roots) = self.simple_roots(poly, self.base.approx(), 0)? {
                return Ok(roots);
            }
            // More bits are much cheaper than a costly chain, so they are tried once first.
            if poly.has_costly_chain(poly)
                && let Some(roots) =
                    self.simple_roots(poly, &self.base.enclosures(0, self.budget)?, bits_at(0))?
            {
                return Ok(roots);
            }
        }
        if poly.degree > 1
            && discriminant_vanishes != Some(false)
            && let Some(divisor) =
                self.base.gcd(poly, &poly.derivative(), discriminant_vanishes == Some(true), self.budget)?
        {
            let line = Self { range: Interval::ALL, ..*self };
            let mut multiple = line.roots_near_range(&divisor, None)?;
            multiple.iter_mut().for_each(|(_, multiplicity)| *multiplicity += 1);
            if divisor.degree + 1 == poly.degree {
                return Ok(multiple);
            }
            return Ok(with_rising_precision!(self.base, self.budget, |at, bits| {
                line.all_roots(poly, &divisor, &multiple, at, bits)?
            }));
        }
        Ok(with_rising_precision!(self.base, self.budget, |at, bits| self.simple_roots(poly, at, bits)?))
    }

    fn simple_roots<E: Enclosure>(
        &self,
        poly: &Restriction,
        at: &[E],
        bits: u32,
    ) -> Result<Option<RootList>, Limit> {
        let brackets = isolate(&poly.enclose(at, bits), self.range, self.budget)?;
        Ok(brackets.map(|all| all.into_iter().map(|bracket| (Root::new(poly.clone(), bracket), 1)).collect()))
    }

    /// Isolates the square-free part `poly / divisor`, and fits the `multiple` roots in among the
    /// simple ones.
    fn all_roots<E: Enclosure>(
        &self,
        poly: &Restriction,
        divisor: &Restriction,
        multiple: &RootList,
        at: &[E],
        bits: u32,
    ) -> Result<Option<RootList>, Limit> {
        let divisor = divisor.enclose(at, bits);
        let Some(square_free) = quotient(&poly.enclose(at, bits), &divisor) else {
            return Ok(None);
        };
        let Some(brackets) = isolate(&square_free, self.range, self.budget)? else {
            return Ok(None);
        };
        // The divisor's sign is unclear at every multiple root. If nowhere else, they are placed.
        let mut multiple = multiple.iter();
        let roots =
            brackets.into_iter().map(|bracket| match horner(&divisor, &bracket.interval).strict_sign() {
                Some(sign) => Some((
                    Root::new(poly.clone(), Bracket { sign_above: bracket.sign_above * sign, ..bracket }),
                    1,
                )),
                None => multiple.next().cloned(),
            });
        Ok(roots.collect())
    }

    /// Keeps the roots on one side of an end of the range.
    fn keep_side(
        &self,
        roots: &mut RootList,
        poly: &Restriction,
        end: f64,
        inside: Ordering,
        vanishes: Option<bool>,
    ) -> Result<(), Limit> {
        if roots.iter().all(|(root, _)| !root.approx.contains(&Interval::point(end))) {
            roots.retain(|(root, _)| root.approx.low.partial_cmp(&end) == Some(inside));
            return Ok(());
        }
        let end = Rational::from_finite(end);
        let vanishes = match vanishes {
            Some(vanishes) => vanishes,
            None => self.base.with_rational(end.clone()).sign(&poly.source.poly, self.budget)?.is_zero(),
        };
        let is_unclear = |root: &Root| root.apparent_side(&end).is_none();
        while roots.iter().filter(|(root, _)| is_unclear(root)).count() > usize::from(vanishes) {
            for (root, _) in roots.iter_mut().filter(|(root, _)| is_unclear(root)) {
                root.refine(self.base, self.budget)?;
            }
        }
        roots.retain(|(root, _)| root.apparent_side(&end) == Some(inside));
        Ok(())
    }
}
