//! A box about a point, made so thin that no curve leaves it by a side (McCallum and Collins 2002).
//!
//! The curves run along one variable, from the point's coordinate to the box's *face*; coordinates
//! before that variable are fixed, and may be algebraic. A *side* is a value of a later variable.
//! Resultants give a polynomial in the running variable that vanishes wherever a curve meets the
//! side, and the face is moved in until none of its roots is left. The curves that cross the face
//! are then exactly those that end at the point. Intervals are used only to isolate roots.

use std::cmp::Ordering;

use crate::algebraic::{Fibre, FibrePoly, Known, Point, Root};
use crate::budget::{Budget, Limit};
use crate::number::{Enclosure, Interval, Rational};
use crate::poly::{Poly, resultant, subresultants};

/// How the curves go on in a variable after the running one.
pub(crate) enum Link {
    /// It keeps this value.
    Fixed(Rational),
    /// It is a root of this irreducible polynomial, which has this degree all along the curves and
    /// is delineable over them.
    Root(Poly, usize),
}

pub(crate) struct LocalBox<'a> {
    /// The point, up to the running variable, and its last coordinate.
    point: Point,
    start: Root,
    /// Where the face lies from there.
    direction: Ordering,
    pub face: Rational,
    /// One for each later variable so far.
    pub links: Vec<Link>,
    budget: &'a Budget,
}

impl<'a> LocalBox<'a> {
    /// The box from `start`, a root over `base`, to a face outside the root's bracket.
    pub fn new(base: &Point, mut start: Root, face: Rational, budget: &'a Budget) -> Result<Self, Limit> {
        let direction = start.side_of(&face, base, budget)?.reverse();
        let point = base.with_root(start.clone(), budget)?;
        Ok(Self { point, start, direction, face, links: Vec::new(), budget })
    }

    /// The variable after the last link.
    fn next_variable(&self) -> usize {
        self.point.dimension() + self.links.len()
    }

    /// Moves the face until `poly` has no zero over the curves where the next variable is `side`. It
    /// has none there over the point, unless it is nullified on a cut fibre.
    ///
    /// False is the paper's failure: a resultant vanished, because of some other branch of the links.
    /// That cannot happen in up to four dimensions when the first variable runs.
    pub fn try_to_clear(&mut self, poly: &Poly, side: &Rational) -> Result<bool, Limit> {
        let mut rest = poly.substitute(self.next_variable(), side);
        for (number, link) in self.links.iter().enumerate().rev() {
            let variable = self.point.dimension() + number;
            rest = match link {
                Link::Fixed(value) => rest.substitute(variable, value),
                Link::Root(..) if rest.degree(variable) == 0 => rest,
                Link::Root(curve, _) => {
                    // In 4-space, powers of the plane curve go: they are order-invariant on it, so the
                    // sign is invariant on the curves above (theorem 4.2).
                    if variable == 1 && matches!(self.links[..], [_, Link::Root(..)]) {
                        while let Some(quotient) = rest.div_exact(curve) {
                            rest = quotient;
                        }
                    }
                    resultant(curve, &rest, variable, self.budget)?.primitive()
                }
            };
        }
        self.exclude_roots(rest)
    }

    /// As [`Self::try_to_clear`], but never fails. The degree of the greatest common divisor with a
    /// link stays the same while all principal subresultant coefficients keep their signs.
    pub fn clear(&mut self, poly: &Poly, side: &Rational) -> Result<(), Limit> {
        let mut polys = vec![poly.substitute(self.next_variable(), side)];
        for (number, link) in self.links.iter().enumerate().rev() {
            let variable = self.point.dimension() + number;
            for poly in std::mem::take(&mut polys) {
                match link {
                    Link::Fixed(value) => polys.push(poly.substitute(variable, value)),
                    Link::Root(..) if poly.degree(variable) == 0 => polys.push(poly),
                    Link::Root(curve, degree) => {
                        let chain =
                            subresultants(&curve.truncated(variable, *degree), &poly, variable, self.budget)?;
                        let principal =
                            chain.iter().enumerate().filter_map(|(j, s)| s.coefficients(variable).get(j));
                        polys.extend(
                            principal.chain([poly.leading_coefficient()]).map(|p| p.clone().primitive()),
                        );
                    }
                }
            }
        }
        polys.into_iter().try_for_each(|poly| self.exclude_roots(poly).map(drop))
    }

    /// Halves the box until a polynomial in the running variable has no root after the start, up to
    /// and with the face. False if it vanishes everywhere.
    fn exclude_roots(&mut self, poly: Poly) -> Result<bool, Limit> {
        let (budget, variable) = (self.budget, self.point.dimension() - 1);
        let span = self.start.approx.hull(&Interval::of_rational(&self.face, 0));
        let range =
            Interval::new((span.low - span.width()).next_down(), (span.high + span.width()).next_up());
        let base = self.point.prefix(variable);
        let fibre = Fibre { base, range: if range.is_bounded() { range } else { Interval::ALL }, budget };
        let poly = FibrePoly::new(poly, variable);
        let Some((restriction, _)) = fibre.restrict(&poly, None)? else {
            return Ok(false);
        };
        let roots = fibre.roots(&restriction, Known::default())?.into_iter().map(|(root, _)| root).collect();
        let has_start = self.point.sign(&poly.poly, budget)?.is_zero();
        let Some(nearest) = self.start.nearest(roots, has_start, self.direction, base, budget)? else {
            return Ok(true);
        };
        let (near, bound) = match self.direction {
            Ordering::Greater => (self.start.ends().1, nearest.ends().0),
            _ => (self.start.ends().0, nearest.ends().1),
        };
        while bound.cmp(&self.face) != self.direction {
            budget.check()?;
            let half = near.midpoint(&self.face);
            let quarter = near.midpoint(&half);
            self.face = Rational::simple_within((&quarter).min(&half), (&quarter).max(&half));
        }
        Ok(true)
    }
}
