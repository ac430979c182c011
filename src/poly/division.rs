//! Exact division, exact square roots and pseudo-remainders.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::polynomial::{Poly, Repr};
use crate::budget::{Budget, Limit};

impl Poly {
    /// The quotient, if `divisor` is not zero and divides this polynomial over the integers.
    pub(crate) fn div_exact(&self, divisor: &Self) -> Option<Self> {
        // Long division tests the leading terms first; this tests the other end.
        let may_divide =
            !divisor.is_zero() && self.trailing_integer().is_multiple_of(divisor.trailing_integer());
        may_divide.then(|| self.clone().quotient(divisor))?
    }

    /// The quotient of a division that a theorem says is exact.
    pub(super) fn over(self, divisor: &Self) -> Self {
        self.quotient(divisor).expect("the division is exact")
    }

    /// The integer in the lexicographically last term.
    fn trailing_integer(&self) -> &BigInt {
        match &self.0 {
            Repr::Constant(value) => value,
            Repr::Dense(_, terms) => {
                terms.iter().find(|c| !c.is_zero()).unwrap_or(&terms[0]).trailing_integer()
            }
        }
    }

    /// As [`Poly::div_exact`], for a divisor that is not zero.
    pub(super) fn quotient(self, divisor: &Self) -> Option<Self> {
        if self.is_zero() || divisor.as_constant().is_some_and(One::is_one) {
            return Some(self);
        }
        match (self.0, &divisor.0) {
            (Repr::Constant(value), Repr::Constant(divisor)) => {
                let (quotient, rest) = value.div_rem(divisor);
                rest.is_zero().then(|| Self::constant(quotient))
            }
            (Repr::Dense(main, mut terms), _) if Some(main) > divisor.main_variable() => {
                for term in terms.iter_mut().rev() {
                    *term = std::mem::take(term).quotient(divisor)?;
                }
                Some(Self(Repr::Dense(main, terms)))
            }
            (Repr::Dense(main, mut terms), Repr::Dense(other, divisor)) if main == *other => {
                let (lead, tail) = divisor.split_last()?;
                for shift in (0..=terms.len().checked_sub(divisor.len())?).rev() {
                    let digit = std::mem::take(&mut terms[shift + tail.len()]).quotient(lead)?;
                    terms[shift..].iter_mut().zip(tail).for_each(|(term, c)| term.sub_product(&digit, c));
                    terms[shift + tail.len()] = digit;
                }
                let divides = terms.drain(..tail.len()).all(|rest| rest.is_zero());
                divides.then(|| Self::from_coefficients(main, terms))
            }
            _ => None,
        }
    }

    /// A polynomial whose square is this one, if there is any.
    pub(super) fn square_root(&self) -> Option<Self> {
        match &self.0 {
            Repr::Constant(value) if value.is_negative() => None,
            Repr::Constant(value) => {
                Some(value.sqrt()).filter(|root| root * root == *value).map(Self::constant)
            }
            Repr::Dense(_, terms) if terms.len().is_multiple_of(2) => None,
            Repr::Dense(main, terms) => {
                let half = terms.len() / 2;
                let lead = self.leading_coefficient().square_root()?;
                let twice_lead = &lead + &lead;
                let mut root = vec![Self::ZERO; half];
                root.push(lead);
                for power in (0..half).rev() {
                    let mut rest = terms[half + power].clone();
                    (power + 1..half).for_each(|i| rest.sub_product(&root[i], &root[half + power - i]));
                    root[power] = rest.quotient(&twice_lead)?;
                }
                Some(Self(Repr::Dense(*main, root))).filter(|root| root * root == *self)
            }
        }
    }
}

/// Cancels the last of `rest` against `divisor`: `rest` becomes `lead * rest - top * x^k * divisor`.
fn cancel_top(rest: &mut Vec<Poly>, divisor: &[Poly]) {
    let (Some(top), Some((lead, tail))) = (rest.pop(), divisor.split_last()) else { return };
    if !lead.as_constant().is_some_and(One::is_one) {
        rest.iter_mut().for_each(|term| *term = &*term * lead);
    }
    rest.iter_mut().rev().zip(tail.iter().rev()).for_each(|(term, c)| term.sub_product(&top, c));
}

/// `lc(b)^k * a mod b` in `variable`, for some `k >= 0`. `b` is not zero.
pub(crate) fn pseudo_remainder(a: &Poly, b: &Poly, variable: usize) -> Poly {
    let (mut rest, divisor) = (a.coefficients(variable).to_vec(), b.coefficients(variable));
    while rest.len() >= divisor.len() {
        if rest.pop_if(|top| top.is_zero()).is_none() {
            cancel_top(&mut rest, divisor);
        }
    }
    Poly::from_coefficients(variable, rest)
}

/// `lc(b)^k * a mod b` in `variable`, for exactly `k = max(0, deg a - deg b + 1)`.
pub(crate) fn full_pseudo_remainder(
    a: &Poly,
    b: &Poly,
    variable: usize,
    budget: &Budget,
) -> Result<Poly, Limit> {
    let (mut rest, divisor) = (a.coefficients(variable).to_vec(), b.coefficients(variable));
    while rest.len() >= divisor.len() {
        budget.check()?;
        cancel_top(&mut rest, divisor);
    }
    Ok(Poly::from_coefficients(variable, rest))
}

/// As [`full_pseudo_remainder`] by `b` in its main variable, where `a` may hold higher variables too.
pub(crate) fn reduced(a: &Poly, b: &Poly, budget: &Budget) -> Result<Poly, Limit> {
    /// The remainder of `a` times this power of the leading coefficient of `b`.
    fn scaled(a: &Poly, b: &Poly, variable: usize, power: usize, budget: &Budget) -> Result<Poly, Limit> {
        if let Some(main) = a.main_variable().filter(|&main| main > variable) {
            let parts = a.coefficients(main).iter().map(|c| scaled(c, b, variable, power, budget));
            return Ok(Poly::from_coefficients(main, parts.collect::<Result<_, _>>()?));
        }
        let own_power = (a.degree(variable) + 1).saturating_sub(b.degree(variable));
        Ok(full_pseudo_remainder(a, b, variable, budget)? * b.leading_coefficient().pow(power - own_power))
    }
    let variable = b.main_variable().unwrap_or(0);
    scaled(a, b, variable, (a.degree(variable) + 1).saturating_sub(b.degree(variable)), budget)
}
