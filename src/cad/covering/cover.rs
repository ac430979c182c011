//! Covering the line over a sample by intervals, and projecting the cover.
//!
//! *Invariant* here means that Lazard's valuation is constant, which implies that the sign is. Let S
//! be a connected analytic submanifold through the sample. Three facts are used.
//!
//! 1. If the leading coefficient and the discriminant of p are invariant on S, and p vanishes on no
//!    whole fibre over S, then p is delineable over S and invariant on its sections and sectors (Brown
//!    and McCallum 2020). A coefficient that is not zero at the sample, and is invariant, ensures that
//!    last condition.
//! 2. If the trailing coefficient is invariant too, p may vanish on the fibres. It is then invariant on
//!    the sections and sectors of its Lazard residue (McCallum, Parusiński and Paunescu 2019).
//! 3. If p and q are as in 1, and their resultant is invariant, then 1 applies to their product. So
//!    the roots of p and q keep their order, and equal ones stay equal.

use std::cmp::{Ordering, Reverse};
use std::collections::hash_map::Entry;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::polys::{PolyId, Polys, Projected};
use super::sample::Sample;
use crate::algebraic::{Line, Mark, lazard_residue};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::regions::Ceiling;
use crate::cad::work::{Meter, Stop};
use crate::number::{Rational, Sign};

/// Irreducible polynomials that explain a truth value. The search says in what sense.
pub(super) type Reason = Vec<PolyId>;

/// A root of a polynomial, at which an interval ends.
#[derive(Clone, Copy)]
struct Bound {
    mark: Mark,
    poly: PolyId,
    /// Which of the polynomial's distinct roots, from 0.
    root: usize,
}

#[derive(Clone, Copy)]
enum Shape {
    /// An open interval. `None` is infinite.
    Sector(Option<Bound>, Option<Bound>),
    Section(Bound),
}

/// The section or sector of a reason's polynomials that holds the value at which it was found.
struct Piece<T> {
    shape: Shape,
    value: Mark,
    /// The polynomials that are solved along the line, with the residues of those that vanish on it.
    own: Vec<PolyId>,
    nullified: Vec<PolyId>,
    /// Those without the line's variable.
    lower: Vec<PolyId>,
    outcome: T,
}

/// Intervals of one line, each with some outcome of the search that holds throughout it.
///
/// Positions count from 0 at the bottom: mark `i` is at `2 i + 1`, with open stretches between.
pub(super) struct Cover<'a, T> {
    line: Line<'a>,
    /// `None` for a polynomial that vanishes on the whole line.
    roots: FxHashMap<PolyId, Option<Vec<Mark>>>,
    pieces: Vec<Piece<T>>,
    /// Whether single points may stay uncovered.
    may_skip_points: bool,
    budget: &'a Budget,
}

impl<'a, T> Cover<'a, T> {
    pub fn new(sample: &Sample, may_skip_points: bool, budget: &'a Budget) -> Self {
        let line = Line::new(sample.point(), budget);
        Self { line, roots: FxHashMap::default(), pieces: Vec::new(), may_skip_points, budget }
    }

    fn position(&self, mark: Mark) -> usize {
        2 * self.line.rank(mark) + 1
    }

    /// One more than the highest position.
    fn end(&self) -> usize {
        2 * self.line.marks().len() + 1
    }

    fn positions(&self, shape: Shape) -> Range<usize> {
        match shape {
            Shape::Section(bound) => self.position(bound.mark)..self.position(bound.mark) + 1,
            Shape::Sector(low, high) => {
                low.map_or(0, |low| self.position(low.mark) + 1)
                    ..high.map_or(self.end(), |high| self.position(high.mark))
            }
        }
    }

    /// Moves the sample to a value that is not covered, if there is one. Rational values in open
    /// stretches come first, and then single points of the lowest degree. A `preferred` value is taken
    /// if it lies in the first open stretch.
    pub fn advance(
        &mut self,
        sample: &mut Sample,
        preferred: Option<Rational>,
    ) -> Result<Option<Mark>, Limit> {
        let mut covered: Vec<Range<usize>> =
            self.pieces.iter().map(|piece| self.positions(piece.shape)).collect();
        covered.sort_unstable_by_key(|range| range.start);
        let (mut gaps, mut reached) = (Vec::new(), 0);
        for range in covered.into_iter().chain(std::iter::once(self.end()..self.end())) {
            if reached < range.start {
                gaps.push(reached..range.start);
            }
            reached = reached.max(range.end);
        }
        let marks = self.line.marks();
        let mark = match gaps.iter().find(|gap| gap.len() > 1 || gap.start % 2 == 0) {
            Some(gap) => {
                let low = gap.start.checked_sub(1).map(|below| marks[below / 2]);
                let high = marks.get((gap.end - 1) / 2).copied();
                self.line.add_between(low, high, preferred)?
            }
            None => {
                let points = gaps.iter().map(|gap| marks[gap.start / 2]).filter(|_| !self.may_skip_points);
                let Some(mark) = points.min_by_key(|&mark| self.line.degree(mark)) else {
                    return Ok(None);
                };
                mark
            }
        };
        let vanishing =
            self.roots.iter().filter(|(_, roots)| roots.as_ref().is_none_or(|roots| roots.contains(&mark)));
        sample.push(self.line.point(mark)?, self.line.degree(mark), vanishing.map(|(&id, _)| id));
        Ok(Some(mark))
    }

    /// Marks the roots of a polynomial. False if it vanishes on the whole line.
    fn solve(
        &mut self,
        id: PolyId,
        sample: &mut Sample,
        polys: &Polys,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        if !self.roots.contains_key(&id) {
            let (own, field_degree) = (polys.get(id), sample.field_degree());
            let roots = match sample.known_roots(own).entry(id) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => {
                    let size = (own.degree().pow(2) + own.poly.term_count()) as u64
                        * (1 + own.poly.coefficient_bits() / 64);
                    meter.spend(field_degree.saturating_mul(2 + size / 2))?;
                    // An irreducible polynomial in one variable has no multiple root.
                    place.insert(self.line.roots(own, own.poly.is_univariate())?)
                }
            };
            self.roots.insert(id, roots.as_mut().map(|roots| self.line.add_roots(own, roots)).transpose()?);
        }
        Ok(self.roots[&id].is_some())
    }

    fn bounds_of(&self, poly: PolyId) -> impl Iterator<Item = Bound> {
        self.roots[&poly].iter().flatten().enumerate().map(move |(root, &mark)| Bound { mark, poly, root })
    }

    /// Covers the largest interval round `value` that no root of the reason's polynomials cuts. The
    /// sample is back at the base of the line.
    pub fn add(
        &mut self,
        value: Mark,
        mut reason: Reason,
        outcome: T,
        sample: &mut Sample,
        polys: &mut Polys,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let variable = self.line.base().dimension();
        let (mut own, mut nullified, mut lower) = (Vec::new(), Vec::new(), Vec::new());
        reason.sort_unstable();
        reason.dedup();
        while let Some(id) = reason.pop() {
            if polys.get(id).variable < variable {
                lower.push(id);
            } else if self.solve(id, sample, polys, meter)? {
                own.push(id);
            } else {
                let residue = lazard_residue(&polys.get(id).poly, self.line.base(), self.budget)?;
                reason.extend(polys.add(&residue)?.1.into_iter().map(|(id, _)| id));
                nullified.push(id);
            }
        }
        // Of several polynomials with the same root, the first is its bound.
        own.sort_by_cached_key(|&id| (polys.get(id).degree(), polys.get(id).poly.term_count(), id));
        own.dedup();
        let rank = |bound: &Bound| self.line.rank(bound.mark);
        let bounds = || own.iter().flat_map(|&id| self.bounds_of(id));
        let shape = match bounds().find(|bound| bound.mark == value) {
            Some(bound) => Shape::Section(bound),
            None => Shape::Sector(
                bounds()
                    .filter(|bound| rank(bound) < self.line.rank(value))
                    .min_by_key(|bound| Reverse(rank(bound))),
                bounds().filter(|bound| rank(bound) > self.line.rank(value)).min_by_key(rank),
            ),
        };
        self.pieces.push(Piece { shape, value, own, nullified, lower, outcome });
        Ok(())
    }

    /// Forgets every interval but the last one added.
    pub fn keep_last(&mut self) {
        self.pieces.drain(..self.pieces.len() - 1);
    }

    /// Keeps as few intervals as still cover the line, from the bottom up. One that is needed only
    /// for the value at which it was found shrinks to that value, as a section of its neighbour's bound.
    pub fn keep_chain(&mut self) {
        let (mut rest, mut reached) = (std::mem::take(&mut self.pieces), 0);
        while reached < self.end() {
            let next = reached + usize::from(self.may_skip_points && reached % 2 == 1);
            let starting = (0..rest.len()).filter(|&place| self.positions(rest[place].shape).start <= next);
            let best = starting
                .min_by_key(|&place| (Reverse(self.positions(rest[place].shape).end), rest[place].own.len()));
            let piece = rest.remove(best.expect("the line is covered"));
            reached = self.positions(piece.shape).end;
            self.pieces.push(piece);
        }
        for place in 2..self.pieces.len() {
            if let [before, piece, after] = &mut self.pieces[place - 2..=place]
                && let (Shape::Sector(_, Some(below)), Shape::Sector(Some(above), _)) =
                    (before.shape, after.shape)
                && matches!(piece.shape, Shape::Sector(..))
                && below.mark == piece.value
                && above.mark == piece.value
            {
                piece.shape = Shape::Section(below);
            }
        }
    }

    /// Polynomials without the line's variable. Over any S on which they are invariant, each interval
    /// extends to a section or sector on which its own reason is invariant, and each overlaps or
    /// touches the next just as it does here. So a chain of them covers the whole cylinder, but for
    /// the sections through the points that were skipped.
    pub fn project(&self, sample: &mut Sample, polys: &mut Polys, meter: &mut Meter) -> Result<Reason, Stop> {
        let mut projection = Projector { sample, polys, meter, reason: Reason::new() };
        for piece in &self.pieces {
            projection.reason.extend(&piece.lower);
            // The factors of a residue are among `own`, so its sections are kept out of the way too.
            piece.nullified.iter().try_for_each(|&id| projection.delineate(id))?;
            match piece.shape {
                Shape::Section(bound) => self.project_section(piece, bound, &mut projection)?,
                Shape::Sector(low, high) => self.project_sector(piece, low, high, &mut projection)?,
            }
        }
        for pair in self.pieces.windows(2) {
            if let (
                Shape::Sector(_, Some(high)) | Shape::Section(high),
                Shape::Sector(Some(low), _) | Shape::Section(low),
            ) = (pair[0].shape, pair[1].shape)
            {
                projection.keep_order(high.poly, low.poly)?;
            }
        }
        let mut reason = projection.reason;
        reason.sort_unstable();
        reason.dedup();
        Ok(reason)
    }

    /// The equational constraint. If the resultant of the bound and another polynomial is not zero at
    /// the sample, it is not zero on S. The other then has no zero on the section, and so is invariant
    /// there, with no need of its discriminant or its coefficients. Otherwise facts 1 and 3 apply.
    fn project_section(
        &self,
        piece: &Piece<T>,
        bound: Bound,
        projection: &mut Projector,
    ) -> Result<(), Stop> {
        projection.delineate(bound.poly)?;
        for &id in piece.own.iter().filter(|&&id| id != bound.poly) {
            let factors = projection.keep_order(bound.poly, id)?;
            if self.bounds_of(id).any(|own| own.mark == bound.mark) || projection.any_vanishes(&factors)? {
                projection.delineate(id)?;
            }
        }
        Ok(())
    }

    /// A root at or below the lower bound stays there, and likewise above. So none enters the sector,
    /// and it does not matter whether such roots meet one another.
    fn project_sector(
        &self,
        piece: &Piece<T>,
        low: Option<Bound>,
        high: Option<Bound>,
        projection: &mut Projector,
    ) -> Result<(), Stop> {
        for &id in &piece.own {
            projection.delineate(id)?;
            for (bound, side) in [(low, Ordering::Less), (high, Ordering::Greater)] {
                let is_beyond =
                    |root: Bound| self.line.rank(root.mark).cmp(&self.line.rank(piece.value)) == side;
                if let Some(bound) = bound.filter(|_| self.bounds_of(id).any(is_beyond)) {
                    projection.keep_order(bound.poly, id)?;
                }
            }
        }
        // The sector must not close up.
        if let (Some(low), Some(high)) = (low, high) {
            projection.keep_order(low.poly, high.poly)?;
        }
        Ok(())
    }

    /// The outcome of each interval of a chain, with its upper end. A value lies in the first interval
    /// whose end it is under, since it is past the end of the one before, which that one reaches.
    pub fn into_outcomes(self) -> impl Iterator<Item = (Option<Ceiling>, T)> {
        let ceiling =
            |bound: Bound, is_included| Ceiling { poly: bound.poly.0, root: bound.root, is_included };
        self.pieces.into_iter().map(move |piece| match piece.shape {
            Shape::Section(bound) => (Some(ceiling(bound, true)), piece.outcome),
            Shape::Sector(_, high) => (high.map(|bound| ceiling(bound, false)), piece.outcome),
        })
    }
}

/// Gathers the reason of a cover.
struct Projector<'s, 'a, 'b> {
    sample: &'s mut Sample<'a>,
    polys: &'s mut Polys<'b>,
    meter: &'s mut Meter,
    reason: Reason,
}

impl Projector<'_, '_, '_> {
    fn keep(&mut self, which: Projected) -> Result<Rc<[PolyId]>, Stop> {
        let factors = self.polys.project(which, self.meter)?;
        self.reason.extend(factors.iter());
        Ok(factors)
    }

    fn any_vanishes(&mut self, factors: &[PolyId]) -> Result<bool, Stop> {
        for &id in factors {
            if self.sample.sign(id, self.polys, self.meter)? == Some(Sign::Zero) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps what fact 1 needs, or fact 2 if every coefficient vanishes at the sample.
    fn delineate(&mut self, id: PolyId) -> Result<(), Stop> {
        let own = self.polys.get(id).clone();
        self.keep(Projected::Discriminant(id))?;
        let leading = self.keep(Projected::Coefficient(id, own.degree()))?;
        if !self.any_vanishes(&leading)? {
            return Ok(());
        }
        let mut powers: Vec<usize> =
            (0..=own.degree()).filter(|&power| !own.coefficients()[power].is_zero()).collect();
        let trailing = powers[0];
        powers.sort_by_cached_key(|&power| own.coefficients()[power].total_degree());
        for power in powers {
            let factors = self.polys.project(Projected::Coefficient(id, power), self.meter)?;
            if !self.any_vanishes(&factors)? {
                self.reason.extend(factors.iter());
                return Ok(());
            }
        }
        self.keep(Projected::Coefficient(id, trailing)).map(drop)
    }

    /// Keeps what fact 3 needs, and gives it.
    fn keep_order(&mut self, a: PolyId, b: PolyId) -> Result<Rc<[PolyId]>, Stop> {
        if a == b { Ok(Rc::default()) } else { self.keep(Projected::Resultant(a.min(b), a.max(b))) }
    }
}
