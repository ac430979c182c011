//! Exact signs at an algebraic point, decided without primitive elements.
//!
//! A zero test takes a greatest common divisor over the point without its last coordinate, and that
//! takes zero tests there.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use super::fibre_poly::{FibrePoly, Restriction};
use super::narrow::quotient;
use super::point::{Exact, Node, Point, Value};
use super::precision::{bits_at, with_rising_precision};
use super::root::Root;
use crate::budget::{Budget, Limit};
use crate::number::{Enclosure, Rational, Sign, horner};
use crate::poly::{Poly, factor, poly_gcd, pseudo_remainder, reduced, vanishes_in_field};

/// A polynomial with more terms than this is costly to divide.
const LONG_DIVISION: usize = 30;

/// Putting in the root of a linear polynomial is costly if its terms times the degree are more than this.
const LONG_SUBSTITUTION: usize = 100;

impl Point {
    /// The exact sign of a polynomial in the point's coordinates.
    pub fn sign(&self, poly: &Poly, budget: &Budget) -> Result<Sign, Limit> {
        if let Some(sign) = poly.enclose(self.approx(), 0).sign() {
            return Ok(sign);
        }
        let poly = self.substitute_rationals(poly, budget)?;
        let Some(main) = poly.main_variable() else {
            return Ok(Sign::of(poly.leading_integer()));
        };
        let point = self.prefix(main + 1);
        if point.vanishes(&poly, budget)? { Ok(Sign::Zero) } else { point.nonzero_sign(&poly, budget) }
    }

    /// The order of a root over this point and any number.
    pub fn compare(&self, root: &mut Root, value: &Rational, budget: &Budget) -> Result<Ordering, Limit> {
        if root.apparent_side(value).is_none()
            && self.with_rational(value.clone()).sign(&root.defining.source.poly, budget)?.is_zero()
        {
            return Ok(Ordering::Equal);
        }
        root.side_of(value, self, budget)
    }

    /// A polynomial in the next variable, at its true degree here, and its leading sign; `None` if it is nullified.
    pub fn restrict(
        &self,
        poly: &Arc<FibrePoly>,
        mut leading_vanishes: Option<bool>,
        budget: &Budget,
    ) -> Result<Option<(Restriction, Sign)>, Limit> {
        for (degree, coefficient) in poly.coefficients().iter().enumerate().rev() {
            let sign = match leading_vanishes.take() {
                Some(true) => Sign::Zero,
                Some(false) => self.nonzero_sign(coefficient, budget)?,
                None => self.sign(coefficient, budget)?,
            };
            if sign != Sign::Zero {
                return Ok(Some((Restriction { source: poly.clone(), degree }, sign)));
            }
        }
        Ok(None)
    }

    /// The greatest common divisor over this point, unless it is constant: the first subresultant
    /// whose principal coefficient does not vanish.
    pub(super) fn gcd(
        &self,
        a: &Restriction,
        b: &Restriction,
        resultant_vanishes: bool,
        budget: &Budget,
    ) -> Result<Option<Restriction>, Limit> {
        // With both leading coefficients gone the resultant vanishes, common root or not.
        let least = usize::from(resultant_vanishes && (a.is_whole() || b.is_whole()));
        let lesser = if a.degree <= b.degree { a } else { b };
        if least >= lesser.degree {
            return Ok((lesser.degree > 0).then(|| lesser.clone()));
        }
        let chain = if a.has_costly_chain(b) {
            let (a, b) = (self.specialised(a, budget)?, self.specialised(b, budget)?);
            if a.source.poly.is_univariate() && b.source.poly.is_univariate() {
                let divisor = Restriction::specialised(
                    poly_gcd(&a.source.poly, &b.source.poly, budget)?,
                    self.dimension(),
                );
                return Ok((divisor.degree > 0).then_some(divisor));
            }
            a.chain(&b, budget)?
        } else {
            a.chain(b, budget)?
        };
        for (degree, source) in chain.iter().enumerate().skip(least) {
            if let Some(principal) = source.coefficients().get(degree)
                && self.sign(principal, budget)? != Sign::Zero
            {
                return Ok((degree > 0).then(|| Restriction { source: source.clone(), degree }));
            }
        }
        Ok(Some(lesser.clone()))
    }

    /// A smaller polynomial that is a non-zero multiple of this one over the point. Rational
    /// coordinates are put in, and high powers of the others are reduced by their defining polynomials,
    /// whose leading coefficients do not vanish.
    fn specialised(&self, restriction: &Restriction, budget: &Budget) -> Result<Restriction, Limit> {
        let mut poly = self.substitute_rationals(&restriction.truncated(), budget)?.into_owned();
        let mut point = self;
        while let Some(node) = &point.0 {
            if let degree @ 1.. = poly.degree(node.base.dimension())
                && let Exact::Root(defining) = point.exact(node, budget)?
                && degree >= defining.degree
                && defining.source.poly.is_univariate()
            {
                poly = reduced(&poly, &defining.source.poly, budget)?.primitive();
            }
            point = &node.base;
        }
        // One that is unchanged keeps the chains that it remembers.
        Ok(if poly == restriction.source.poly {
            restriction.clone()
        } else {
            Restriction::specialised(poly, self.dimension())
        })
    }

    fn exact<'a>(&self, node: &'a Node, budget: &Budget) -> Result<&'a Exact, Limit> {
        if let Some(exact) = node.exact.get() {
            return Ok(exact);
        }
        let exact = match &node.value {
            Value::Rational(value) => Exact::Rational(value.clone()),
            Value::Root(root) => {
                let mut poly =
                    node.base.substitute_rationals(&root.defining.truncated(), budget)?.into_owned();
                let variable = node.base.dimension();
                let may_factor = root.defining.source.is_specialised || poly != root.defining.source.poly;
                if root.defining.degree > 1 && poly.is_univariate() && may_factor {
                    poly = self.vanishing_factor(&poly, budget)?;
                }
                match poly.coefficients(variable) {
                    [constant, slope] if poly.is_univariate() => Exact::Rational(Rational::new(
                        -constant.leading_integer(),
                        slope.leading_integer().clone(),
                    )),
                    all => Exact::Root(Restriction {
                        degree: all.len() - 1,
                        source: FibrePoly::new(poly, variable),
                    }),
                }
            }
        };
        Ok(node.exact.get_or_init(|| exact))
    }

    /// The one irreducible factor of a univariate polynomial that vanishes here.
    fn vanishing_factor(&self, poly: &Poly, budget: &Budget) -> Result<Poly, Limit> {
        let mut factors = factor(poly, budget)?.factors;
        factors.retain(|(factor, _)| factor.enclose(self.approx(), 0).strict_sign().is_none());
        let mut step = 0;
        while factors.len() > 1 {
            let here = self.enclosures(step, budget)?;
            factors.retain(|(factor, _)| factor.enclose(&here, bits_at(step)).strict_sign().is_none());
            step += 1;
        }
        Ok(factors.pop().map_or_else(|| poly.clone(), |(factor, _)| factor))
    }

    /// The last coordinate, if it is rational on its face; otherwise a polynomial in the
    /// coordinates of which it is a simple root.
    pub fn last_exact(&self, budget: &Budget) -> Result<Result<Rational, Poly>, Limit> {
        let Some(node) = &self.0 else {
            return Ok(Err(Poly::ZERO));
        };
        Ok(match self.exact(node, budget)? {
            Exact::Rational(value) => Ok(value.clone()),
            Exact::Root(defining) => Err(defining.source.poly.clone()),
        })
    }

    /// A polynomial with the same sign here, in the irrational coordinates alone.
    pub(super) fn substitute_rationals<'a>(
        &self,
        poly: &'a Poly,
        budget: &Budget,
    ) -> Result<Cow<'a, Poly>, Limit> {
        let (mut poly, mut point) = (Cow::Borrowed(poly), self);
        while let Some(node) = &point.0 {
            let variable = node.base.dimension();
            if poly.degree(variable) > 0
                && let Exact::Rational(value) = point.exact(node, budget)?
            {
                poly = Cow::Owned(poly.substitute(variable, value));
            }
            point = &node.base;
        }
        Ok(match poly {
            Cow::Owned(poly) if poly.main_variable().is_some() => Cow::Owned(poly.primitive()),
            unchanged => unchanged,
        })
    }

    /// Whether `poly` vanishes. It holds no rational coordinate, and does hold the last one.
    fn vanishes(&self, poly: &Poly, budget: &Budget) -> Result<bool, Limit> {
        let Some(node) = &self.0 else {
            return Ok(poly.is_zero());
        };
        let Exact::Root(defining) = self.exact(node, budget)? else {
            return Ok(self.sign(poly, budget)?.is_zero());
        };
        let variable = node.base.dimension();
        let is_plainly_nonzero = |step| -> Result<bool, Limit> {
            Ok(poly.enclose(&self.enclosures(step, budget)?, bits_at(step)).strict_sign().is_some())
        };
        // More bits are much cheaper than a long division.
        if poly.term_count() > LONG_DIVISION {
            if is_plainly_nonzero(0)? || is_plainly_nonzero(1)? {
                return Ok(false);
            } else if poly.div_exact(&defining.source.poly).is_some() {
                // Exact division makes no coefficient grow, as pseudo-division does.
                return Ok(true);
            }
        }
        if defining.degree == 1
            && poly.degree(variable) * defining.source.poly.term_count() > LONG_SUBSTITUTION
            && let Some(minimal) = node.base.only_minimal_polynomial([poly, &defining.source.poly], budget)?
        {
            return vanishes_in_field(poly, &defining.source.poly, &minimal, budget);
        }
        let rest = pseudo_remainder(poly, &defining.source.poly, variable).primitive();
        if rest.is_zero() {
            return Ok(true);
        } else if is_plainly_nonzero(0)? {
            return Ok(false);
        }
        // The coordinate is a root of `poly` exactly when it is one of the greatest common divisor.
        let divisor =
            if rest.is_univariate() && defining.source.poly.is_univariate() && rest.degree(variable) > 0 {
                Some(Restriction::specialised(poly_gcd(&rest, &defining.source.poly, budget)?, variable))
            } else {
                let Some((rest, _)) = node.base.restrict(&FibrePoly::new(rest, variable), None, budget)?
                else {
                    return Ok(true);
                };
                node.base.gcd(&rest, defining, false, budget)?
            };
        divisor.map_or(Ok(false), |divisor| self.is_root_of_divisor(&divisor, defining, budget))
    }

    /// The minimal polynomial of the one coordinate that some polynomials hold, if they hold just one
    /// and its definition needs no other.
    fn only_minimal_polynomial(&self, polys: [&Poly; 2], budget: &Budget) -> Result<Option<Poly>, Limit> {
        let held: Vec<usize> =
            (0..self.dimension()).filter(|&v| polys.iter().any(|poly| poly.degree(v) > 0)).collect();
        let [variable] = held[..] else {
            return Ok(None);
        };
        let point = self.prefix(variable + 1);
        match point.last_exact(budget)? {
            Err(defining) if defining.is_univariate() => point.vanishing_factor(&defining, budget).map(Some),
            _ => Ok(None),
        }
    }

    /// A simple root of `defining` is a root of the divisor or of the quotient, never of both, so
    /// intervals come to rule out one of the two.
    fn is_root_of_divisor(
        &self,
        divisor: &Restriction,
        defining: &Restriction,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        fn attempt<E: Enclosure>(
            divisor: &Restriction,
            defining: &Restriction,
            at: &[E],
            bits: u32,
        ) -> Option<bool> {
            let (divisor, last) = (divisor.enclose(at, bits), at.last()?);
            if horner(&divisor, last).strict_sign().is_some() {
                return Some(false);
            }
            horner(&quotient(&defining.enclose(at, bits), &divisor)?, last).strict_sign().map(|_| true)
        }
        Ok(with_rising_precision!(self, budget, |at, bits| attempt(divisor, defining, at, bits)))
    }
}
