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
use crate::poly::{Poly, factor, poly_gcd, pseudo_remainder};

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
        let lesser = if a.degree <= b.degree { a } else { b };
        // With both leading coefficients gone the resultant vanishes, common root or not.
        let least = usize::from(resultant_vanishes && (a.is_whole() || b.is_whole()));
        if least < lesser.degree {
            for (degree, source) in a.chain(b, budget)?.iter().enumerate().skip(least) {
                if let Some(principal) = source.coefficients().get(degree)
                    && self.sign(principal, budget)? != Sign::Zero
                {
                    return Ok((degree > 0).then(|| Restriction { source: source.clone(), degree }));
                }
            }
        }
        Ok((lesser.degree > 0).then(|| lesser.clone()))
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
                if root.defining.degree > 1 && poly.is_univariate() && poly != root.defining.source.poly {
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
        let rest = pseudo_remainder(poly, &defining.source.poly, variable).primitive();
        if rest.is_zero() {
            return Ok(true);
        } else if poly.enclose(&self.enclosures(0, budget)?, bits_at(0)).strict_sign().is_some() {
            return Ok(false);
        }
        // The coordinate is a root of `poly` exactly when it is one of the greatest common divisor.
        let divisor =
            if rest.is_univariate() && defining.source.poly.is_univariate() && rest.degree(variable) > 0 {
                let source = FibrePoly::new(poly_gcd(&rest, &defining.source.poly, budget)?, variable);
                Some(Restriction { degree: source.degree(), source })
            } else {
                let Some((rest, _)) = node.base.restrict(&FibrePoly::new(rest, variable), None, budget)?
                else {
                    return Ok(true);
                };
                node.base.gcd(&rest, defining, false, budget)?
            };
        divisor.map_or(Ok(false), |divisor| self.is_root_of_divisor(&divisor, defining, budget))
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
