//! Real algebraic numbers on their own, each given by its minimal polynomial.

use std::fmt;

use super::fibre::{Fibre, Known};
use super::fibre_poly::{FibrePoly, Restriction};
use super::point::Point;
use super::precision::bits_at;
use super::residue::lazard_residue;
use super::root::Root;
use crate::budget::{Budget, Limit};
use crate::number::{Enclosure, Interval, Rational, Sign};
use crate::poly::{Poly, distinct_factors, resultant};

/// A real number that is a root of a polynomial with integer coefficients, known exactly.
///
/// It displays as a formula would have it: `3/7`, or `root(2, t: t^2 - 2)` for the square root of 2.
#[derive(Clone, Debug)]
pub struct AlgebraicNumber {
    /// Over the empty point. Its polynomial is the minimal one, and its bracket is narrow beside its size.
    root: Root,
    root_number: usize,
}

impl AlgebraicNumber {
    /// The minimal polynomial, in variable 0: irreducible, with coprime coefficients of which the
    /// leading one is positive.
    pub fn polynomial(&self) -> &Poly {
        &self.root.defining.source.poly
    }

    /// Which of that polynomial's real roots it is, from 1 for the least.
    pub fn root_number(&self) -> usize {
        self.root_number
    }

    /// Its value, if that is rational.
    pub fn as_rational(&self) -> Option<Rational> {
        let [constant, slope] = self.polynomial().coefficients(0) else {
            return None;
        };
        Some(Rational::new(-constant.leading_integer(), slope.leading_integer().clone()))
    }

    /// A lower and an upper bound, of the same sign, between which the polynomial has no other root.
    pub fn bounds(&self) -> (Rational, Rational) {
        self.as_rational().map_or_else(|| self.root.ends(), |value| (value.clone(), value))
    }

    /// Its exact sign.
    pub fn sign(&self) -> Sign {
        self.bounds().0.sign()
    }

    /// Its value, to about the precision of `f64`.
    pub fn to_f64(&self) -> f64 {
        let (low, high) = self.bounds();
        low.midpoint(&high).to_f64()
    }

    /// The last coordinate of a point that has one.
    pub(crate) fn last_of(point: &Point, budget: &Budget) -> Result<Self, Limit> {
        let variable = point.dimension() - 1;
        let minimal = minimal_polynomial(point, &mut vec![None; variable + 1], budget)?;
        let source = FibrePoly::new(minimal.renumbered(&vec![0; variable + 1]), 0);
        let origin = Point::default();
        let known = Known { discriminant_vanishes: Some(false), ..Known::default() };
        let line = Fibre { base: &origin, range: Interval::ALL, budget };
        let roots = line.roots(&Restriction { degree: source.degree(), source }, known)?;
        let mut roots: Vec<(Root, usize)> = roots.into_iter().map(|(root, _)| root).zip(1..).collect();
        // The coordinate is one of the roots, and its enclosures part from those of all the others.
        for step in 0.. {
            let enclosures = point.enclosures(step, budget)?;
            roots.iter_mut().try_for_each(|(root, _)| root.refine(&origin, budget))?;
            roots.retain(|(root, _)| root.bracket().overlaps(&enclosures[variable]));
            if roots.len() <= 1 {
                break;
            }
        }
        let (mut root, root_number) = roots.pop().expect("a number is a root of its minimal polynomial");
        // An irrational number is not zero.
        while root.defining.degree > 1 && root.bracket().log2_width() > root.bracket().log2_bound() - 60 {
            root.refine(&origin, budget)?;
        }
        Ok(Self { root, root_number })
    }

    pub(crate) fn zero(budget: &Budget) -> Result<Self, Limit> {
        Self::last_of(&Point::default().with_rational(Rational::zero()), budget)
    }

    /// A point with this number as one more coordinate.
    pub(crate) fn appended_to(&self, base: &Point, budget: &Budget) -> Result<Point, Limit> {
        if let Some(value) = self.as_rational() {
            return Ok(base.with_rational(value));
        }
        let (mut root, variable) = (self.root.clone(), base.dimension());
        root.defining.source = FibrePoly::new(self.polynomial().renumbered(&[variable]), variable);
        base.with_root(root, budget)
    }
}

impl PartialEq for AlgebraicNumber {
    fn eq(&self, other: &Self) -> bool {
        self.polynomial() == other.polynomial() && self.root_number == other.root_number
    }
}

impl Eq for AlgebraicNumber {}

impl fmt::Display for AlgebraicNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_rational() {
            Some(value) => value.fmt(f),
            None => write!(f, "root({}, t: {})", self.root_number, self.polynomial().to_text(&["t"])),
        }
    }
}

/// The minimal polynomial of a point's last coordinate, in the variable of that coordinate. `known`
/// remembers those of the earlier ones.
///
/// Resultants with those remove the earlier coordinates from the defining polynomial, one at a time.
/// Throughout, the polynomial vanishes at the point but not on the whole line over its base. A
/// resultant is a product over conjugates, of which some other one may vanish on that line; Lazard's
/// residue is multiplicative, so it mends that and keeps the root.
fn minimal_polynomial(point: &Point, known: &mut [Option<Poly>], budget: &Budget) -> Result<Poly, Limit> {
    let last = point.dimension() - 1;
    if let Some(poly) = &known[last] {
        return Ok(poly.clone());
    }
    let mut poly = match point.last_exact(budget)? {
        Ok(value) => Poly::offset(last, &value),
        Err(defining) => vanishing_factor(&defining, point, budget)?,
    };
    for earlier in (0..last).rev() {
        if poly.degree(earlier) > 0 {
            let mut swap: Vec<usize> = (0..=last).collect();
            swap.swap(earlier, last);
            let other = minimal_polynomial(point.prefix(earlier + 1), known, budget)?;
            let product = resultant(&poly.renumbered(&swap), &other.renumbered(&swap), last, budget)?;
            let residue = lazard_residue(&product.renumbered(&swap), point.prefix(last), budget)?;
            poly = vanishing_factor(&residue, point, budget)?;
        }
    }
    Ok(known[last].insert(poly).clone())
}

/// An irreducible factor that vanishes at a point, of a polynomial that does.
fn vanishing_factor(poly: &Poly, point: &Point, budget: &Budget) -> Result<Poly, Limit> {
    let (mut factors, here) = (distinct_factors(poly, budget)?, point.enclosures(1, budget)?);
    factors.retain(|factor| factor.enclose(&here, bits_at(1)).strict_sign().is_none());
    loop {
        let factor = factors.remove(0);
        if factors.is_empty() || point.sign(&factor, budget)?.is_zero() {
            return Ok(factor);
        }
    }
}
