//! What a term stands for: a formula, or a rational function in each of some cases.

use crate::formula::{Expansion, Formula};
use crate::input::limits::{DEPTH, VARIABLES, too_deep};
use crate::input::{Allowance, Parsed, Span};
use crate::number::{Rational, Relation};
use crate::poly::Poly;

/// Atoms in this variable stand for truth values that are not known. It is above every variable of
/// the script's own.
pub(super) const UNKNOWN: usize = VARIABLES;

#[derive(Clone)]
pub(super) enum Value {
    Bool(Formula),
    Real(Real),
}

/// A quotient of polynomials, which is used only where its denominator is not zero.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Fraction {
    pub above: Expansion,
    pub below: Expansion,
}

/// Cases of which exactly one holds at each point, each with the value there. `None` is a value that
/// is not known.
#[derive(Clone)]
pub(super) struct Real(pub Vec<(Formula, Option<Fraction>)>);

impl From<Expansion> for Fraction {
    fn from(above: Expansion) -> Self {
        Self { above, below: Expansion::constant(Rational::from(1)) }
    }
}

impl From<Expansion> for Real {
    fn from(poly: Expansion) -> Self {
        Self(vec![(Formula::constant(true), Some(poly.into()))])
    }
}

impl Real {
    pub fn as_constant(&self) -> Option<Rational> {
        let [(_, Some(Fraction { above, below }))] = &self.0[..] else {
            return None;
        };
        Some(above.as_constant()? / below.as_constant().filter(|below| !below.is_zero())?)
    }

    pub fn negated(mut self) -> Self {
        for fraction in self.0.iter_mut().filter_map(|(_, fraction)| fraction.as_mut()) {
            fraction.above = std::mem::take(&mut fraction.above).negated();
        }
        self
    }
}

/// Operations on values, all paid for by one place in the text.
pub(super) struct Arithmetic<'a> {
    pub allowance: &'a mut Allowance,
    pub at: Span,
}

impl Arithmetic<'_> {
    /// A copy is paid for, since a few names or `ite`s can stand for a huge formula.
    pub fn copy_formula(&mut self, formula: &Formula) -> Parsed<Formula> {
        if formula.depth() > DEPTH {
            return Err(too_deep(self.at));
        }
        self.allowance.spend(formula.size().saturating_sub(2) as u64, self.at)?;
        Ok(formula.clone())
    }

    fn copy_fraction(&mut self, fraction: &Option<Fraction>) -> Parsed<Option<Fraction>> {
        let size = fraction.as_ref().map_or(0, |fraction| fraction.above.size() + fraction.below.size());
        self.allowance.spend(size.saturating_sub(2), self.at)?;
        Ok(fraction.clone())
    }

    pub fn copy(&mut self, value: &Value) -> Parsed<Value> {
        Ok(match value {
            Value::Bool(formula) => Value::Bool(self.copy_formula(formula)?),
            Value::Real(real) => Value::Real(self.copy_real(real)?),
        })
    }

    pub fn copy_real(&mut self, Real(cases): &Real) -> Parsed<Real> {
        self.allowance.spend(cases.len() as u64 - 1, self.at)?;
        let copies =
            cases.iter().map(|(guard, value)| Ok((self.copy_formula(guard)?, self.copy_fraction(value)?)));
        copies.collect::<Parsed<_>>().map(Real)
    }

    pub fn times(&mut self, a: &Expansion, b: &Expansion) -> Parsed<Expansion> {
        a.times(b, self.allowance, self.at)
    }

    pub fn atom(&mut self, poly: Expansion, relation: Relation) -> Parsed<Formula> {
        Ok(Formula::atom(poly.into_poly(self.allowance, self.at)?, relation))
    }

    /// Each case of one number with each of another, unless they plainly exclude each other. `join`
    /// gets the two values if both are known.
    pub fn pairs<T>(
        &mut self,
        Real(mut a): Real,
        Real(mut b): Real,
        mut join: impl FnMut(&mut Self, Fraction, Fraction) -> Parsed<T>,
    ) -> Parsed<Vec<(Formula, Option<T>)>> {
        let mut joined = |this: &mut Self, guard, a: Option<Fraction>, b: Option<Fraction>| {
            Ok((guard, a.zip(b).map(|(a, b)| join(this, a, b)).transpose()?))
        };
        if let ([(_, a)], [(_, b)]) = (&mut a[..], &mut b[..]) {
            return Ok(vec![joined(self, Formula::constant(true), a.take(), b.take())?]);
        }
        self.allowance.spend(4 * (a.len() * b.len()) as u64, self.at)?;
        let mut cases = Vec::new();
        for (first, a) in &a {
            for (second, b) in &b {
                let guard = Formula::all([self.copy_formula(first)?, self.copy_formula(second)?]);
                let (a, b) = (self.copy_fraction(a)?, self.copy_fraction(b)?);
                cases.push(joined(self, guard, a, b)?);
            }
        }
        Ok(cases)
    }

    pub fn add_fractions(&mut self, a: Fraction, b: Fraction) -> Parsed<Fraction> {
        let (first, second, below) = match a.below == b.below {
            true => (a.above, b.above, a.below),
            false => (
                self.times(&a.above, &b.below)?,
                self.times(&b.above, &a.below)?,
                self.times(&a.below, &b.below)?,
            ),
        };
        Ok(Fraction { above: first.plus(second, self.allowance, self.at)?, below })
    }

    pub fn sum(&mut self, a: Real, b: Real) -> Parsed<Real> {
        self.pairs(a, b, Self::add_fractions).map(Real)
    }

    pub fn product(&mut self, a: Real, b: Real) -> Parsed<Real> {
        let times = |this: &mut Self, a: Fraction, b: Fraction| {
            Ok(Fraction { above: this.times(&a.above, &b.above)?, below: this.times(&a.below, &b.below)? })
        };
        self.pairs(a, b, times).map(Real)
    }

    pub fn power(&mut self, mut base: Real, exponent: u32) -> Parsed<Real> {
        for fraction in base.0.iter_mut().filter_map(|(_, fraction)| fraction.as_mut()) {
            fraction.above = fraction.above.power(exponent, self.allowance, self.at)?;
            fraction.below = fraction.below.power(exponent, self.allowance, self.at)?;
        }
        Ok(base)
    }

    /// A quotient has the sign of the product of its two parts.
    pub fn compare(&mut self, a: Real, relation: Relation, b: Real) -> Parsed<Formula> {
        let cases = self.pairs(a, b.negated(), |this, a, b| {
            let Fraction { above, below } = this.add_fractions(a, b)?;
            let is_signed = !matches!(relation, Relation::Equal | Relation::NotEqual);
            let poly = if is_signed { this.times(&above, &below)? } else { above };
            this.atom(poly, relation)
        })?;
        let unknown = || Formula::atom(Poly::variable(UNKNOWN), Relation::Greater);
        Ok(Formula::any(
            cases.into_iter().map(|(guard, atom)| Formula::all([guard, atom.unwrap_or_else(unknown)])),
        ))
    }

    pub fn choose(&mut self, condition: &Formula, then: Real, otherwise: Real) -> Parsed<Real> {
        let mut cases = Vec::new();
        for (condition, Real(own)) in [(condition, then), (&condition.negated(), otherwise)] {
            for (guard, value) in own {
                cases.push((Formula::all([self.copy_formula(condition)?, guard]), value));
            }
        }
        cases.retain(|(guard, _)| guard.as_constant() != Some(false));
        Ok(Real(cases))
    }

    pub fn choose_formula(
        &mut self,
        condition: Formula,
        then: Formula,
        otherwise: Formula,
    ) -> Parsed<Formula> {
        let fails = self.copy_formula(&condition)?.negated();
        Ok(Formula::any([Formula::all([condition, then]), Formula::all([fails, otherwise])]))
    }

    pub fn equivalent(&mut self, a: Formula, b: Formula) -> Parsed<Formula> {
        let not_b = self.copy_formula(&b)?.negated();
        self.choose_formula(a, b, not_b)
    }
}
