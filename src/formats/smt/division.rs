//! Division, which SMT-LIB makes total: `(/ a 0)` is some function of `a` that the solver may choose.
//!
//! Each division whose operands hold no bound variable gets a variable for its value at zero, and two
//! such values are equal where the dividends are (Ackermann's reduction). Any other division by zero
//! has a value that is not known.

use std::ops::Range;

use super::value::{Arithmetic, Fraction, Real, UNKNOWN};
use crate::formula::{Expansion, Formula};
use crate::input::Parsed;
use crate::input::limits::VARIABLES;
use crate::number::{Rational, Relation};

struct Division {
    dividend: Fraction,
    /// Holds where the divisor is zero and the dividend is defined.
    is_by_zero: Formula,
    /// Ties its value to those of the earlier divisions.
    consistency: Formula,
}

/// The divisions that have a variable. Those of the `i`th is `UNKNOWN + 1 + i`.
#[derive(Default)]
pub(super) struct Divisions(Vec<Division>);

impl Divisions {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    pub fn variables(&self) -> Range<usize> {
        UNKNOWN + 1..UNKNOWN + 1 + self.0.len()
    }

    /// Holds exactly if some function has the variables as its values.
    pub fn consistency(&self) -> impl Iterator<Item = &Formula> {
        self.0.iter().map(|division| &division.consistency)
    }

    /// `a / b`, where the variables from `constants` up to [`UNKNOWN`] are bound.
    pub fn divide(
        &mut self,
        a: Real,
        b: Real,
        constants: usize,
        arithmetic: &mut Arithmetic,
    ) -> Parsed<Real> {
        if let Some(divisor) = b.as_constant().filter(|divisor| !divisor.is_zero()) {
            return arithmetic.product(a, Expansion::constant(Rational::from(1) / divisor).into());
        }
        let mut cases = Vec::new();
        for (guard, operands) in arithmetic.pairs(a, b, |_, a, b| Ok((a, b)))? {
            let Some((a, b)) = operands else {
                cases.push((guard, None));
                continue;
            };
            let is_zero = arithmetic.atom(b.above.clone(), Relation::Equal)?;
            if is_zero.as_constant() != Some(true) {
                let quotient = Fraction {
                    above: arithmetic.times(&a.above, &b.below)?,
                    below: arithmetic.times(&a.below, &b.above)?,
                };
                cases.push((
                    Formula::all([arithmetic.copy_formula(&guard)?, is_zero.negated()]),
                    Some(quotient),
                ));
            }
            if is_zero.as_constant() != Some(false) {
                let is_bound =
                    [&a.above, &a.below, &b.above].iter().any(|part| part.has_any(constants..UNKNOWN));
                let variable =
                    if is_bound { None } else { self.variable_for(a, is_zero.clone(), arithmetic)? };
                cases.push((
                    Formula::all([guard, is_zero]),
                    variable.map(|own| Expansion::variable(own).into()),
                ));
            }
        }
        Ok(Real(cases))
    }

    /// The variable for a dividend over zero, unless there are too many.
    fn variable_for(
        &mut self,
        dividend: Fraction,
        is_zero: Formula,
        arithmetic: &mut Arithmetic,
    ) -> Parsed<Option<usize>> {
        let is_by_zero =
            Formula::all([is_zero, arithmetic.atom(dividend.below.clone(), Relation::NotEqual)?]);
        let same =
            self.0.iter().position(|other| other.dividend == dividend && other.is_by_zero == is_by_zero);
        if same.is_some() || self.0.len() == VARIABLES {
            return Ok(same.and_then(|place| self.variables().nth(place)));
        }
        let (own, mut ties) = (self.variables().end, Vec::new());
        let real = |fraction: &Fraction| Real(vec![(Formula::constant(true), Some(fraction.clone()))]);
        for (other, variable) in self.0.iter().zip(self.variables()) {
            ties.push(Formula::any([
                arithmetic.copy_formula(&is_by_zero)?.negated(),
                arithmetic.copy_formula(&other.is_by_zero)?.negated(),
                arithmetic.compare(real(&dividend), Relation::NotEqual, real(&other.dividend))?,
                arithmetic.compare(
                    Expansion::variable(own).into(),
                    Relation::Equal,
                    Expansion::variable(variable).into(),
                )?,
            ]));
        }
        self.0.push(Division { dividend, is_by_zero, consistency: Formula::all(ties) });
        Ok(Some(own))
    }
}
