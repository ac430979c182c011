//! The polynomial type and its structure.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::number::{Rational, Sign, gcd};

/// A polynomial with integer coefficients in the variables numbered 0, 1, 2, ...
///
/// Its *main variable* is the highest that occurs. Equal polynomials compare and hash equal.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Poly(pub(crate) Repr);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Repr {
    Constant(BigInt),
    /// A variable and the coefficients of its powers, lowest first. Invariant: there are at least
    /// two, the last is not zero, and all are in lower variables.
    Dense(usize, Vec<Poly>),
}

impl Default for Poly {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Poly {
    pub(crate) const ZERO: Self = Self(Repr::Constant(BigInt::ZERO));

    /// A constant.
    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self(Repr::Constant(value.into()))
    }

    /// The variable with this number.
    pub fn variable(variable: usize) -> Self {
        Self(Repr::Dense(variable, vec![Self::ZERO, Self::constant(1)]))
    }

    /// A polynomial with the sign of `variable - value`.
    pub(crate) fn offset(variable: usize, value: &Rational) -> Self {
        Self(Repr::Dense(
            variable,
            vec![Self::constant(-value.numerator()), Self::constant(value.denominator().clone())],
        ))
    }

    /// The sum of `coefficients[i] * variable^i`, for coefficients in lower variables.
    pub(crate) fn from_coefficients(variable: usize, mut coefficients: Vec<Self>) -> Self {
        debug_assert!(coefficients.iter().all(|c| c.main_variable() < Some(variable)));
        while coefficients.last().is_some_and(Self::is_zero) {
            coefficients.pop();
        }
        if coefficients.len() > 1 {
            Self(Repr::Dense(variable, coefficients))
        } else {
            coefficients.pop().unwrap_or_default()
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.as_constant().is_some_and(Zero::is_zero)
    }

    pub(crate) fn as_constant(&self) -> Option<&BigInt> {
        match &self.0 {
            Repr::Constant(value) => Some(value),
            Repr::Dense(..) => None,
        }
    }

    /// The highest variable that occurs.
    pub(crate) fn main_variable(&self) -> Option<usize> {
        match self.0 {
            Repr::Constant(_) => None,
            Repr::Dense(variable, _) => Some(variable),
        }
    }

    /// The coefficients of the powers of `variable`, lowest first. No higher variable may occur.
    pub(crate) fn coefficients(&self, variable: usize) -> &[Self] {
        debug_assert!(self.main_variable() <= Some(variable));
        match &self.0 {
            Repr::Dense(main, coefficients) if *main == variable => coefficients,
            _ => std::slice::from_ref(self),
        }
    }

    /// As [`Self::coefficients`], for any variable.
    pub(crate) fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let Some(main) = self.main_variable().filter(|&main| main > variable) else {
            return self.coefficients(variable).to_vec();
        };
        let mut rows: Vec<Vec<Self>> = Vec::new();
        for (main_power, coefficient) in self.coefficients(main).iter().enumerate() {
            for (power, part) in coefficient.coefficients_in(variable).into_iter().enumerate() {
                rows.resize_with(rows.len().max(power + 1), Vec::new);
                rows[power].resize(main_power, Self::ZERO);
                rows[power].push(part);
            }
        }
        rows.into_iter().map(|row| Self::from_coefficients(main, row)).collect()
    }

    /// The coefficient of the highest power of the main variable.
    pub(crate) fn leading_coefficient(&self) -> &Self {
        match &self.0 {
            Repr::Constant(_) => self,
            Repr::Dense(_, coefficients) => &coefficients[coefficients.len() - 1],
        }
    }

    /// The integer in the lexicographically leading term.
    pub(crate) fn leading_integer(&self) -> &BigInt {
        self.as_constant().unwrap_or_else(|| self.leading_coefficient().leading_integer())
    }

    /// The degree in one variable; 0 for the zero polynomial.
    pub fn degree(&self, variable: usize) -> usize {
        match &self.0 {
            Repr::Dense(main, coefficients) if *main == variable => coefficients.len() - 1,
            Repr::Dense(main, coefficients) if *main > variable => {
                coefficients.iter().map(|c| c.degree(variable)).max().unwrap_or(0)
            }
            _ => 0,
        }
    }

    /// The highest sum of exponents in a term.
    pub(crate) fn total_degree(&self) -> usize {
        match &self.0 {
            Repr::Constant(_) => 0,
            Repr::Dense(_, coefficients) => {
                let terms = coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero());
                terms.map(|(power, c)| power + c.total_degree()).max().unwrap_or(0)
            }
        }
    }

    /// Whether no variable occurs but the main one.
    pub(crate) fn is_univariate(&self) -> bool {
        match &self.0 {
            Repr::Constant(_) => true,
            Repr::Dense(_, coefficients) => coefficients.iter().all(|c| c.as_constant().is_some()),
        }
    }

    /// Visits the non-zero terms in falling order, as exponents (one for each variable up to the
    /// main one) and a coefficient.
    pub fn for_each_term(&self, mut visit: impl FnMut(&[usize], &BigInt)) {
        fn walk(poly: &Poly, exponents: &mut [usize], visit: &mut impl FnMut(&[usize], &BigInt)) {
            match &poly.0 {
                Repr::Constant(value) if value.is_zero() => {}
                Repr::Constant(value) => visit(exponents, value),
                Repr::Dense(variable, coefficients) => {
                    for (power, coefficient) in coefficients.iter().enumerate().rev() {
                        exponents[*variable] = power;
                        walk(coefficient, exponents, visit);
                    }
                }
            }
        }
        let count = self.main_variable().map_or(0, |main| main + 1);
        walk(self, &mut smallvec::SmallVec::<[usize; 8]>::from_elem(0, count), &mut visit);
    }

    /// Visits each variable that occurs, perhaps many times.
    pub(crate) fn for_each_variable(&self, visit: &mut impl FnMut(usize)) {
        if let Repr::Dense(variable, coefficients) = &self.0 {
            visit(*variable);
            coefficients.iter().for_each(|c| c.for_each_variable(visit));
        }
    }

    /// The length of its longest integer.
    pub(crate) fn coefficient_bits(&self) -> u64 {
        match &self.0 {
            Repr::Constant(value) => value.bits(),
            Repr::Dense(_, coefficients) => {
                coefficients.iter().map(Self::coefficient_bits).max().unwrap_or(0)
            }
        }
    }

    pub(crate) fn term_count(&self) -> usize {
        let mut count = 0;
        self.for_each_term(|_, _| count += 1);
        count
    }

    /// Changes every integer in place. `change` keeps zero and non-zero apart.
    pub(crate) fn map_integers(&mut self, change: &mut impl FnMut(&mut BigInt)) {
        match &mut self.0 {
            Repr::Constant(value) if value.is_zero() => {}
            Repr::Constant(value) => change(value),
            Repr::Dense(_, coefficients) => {
                coefficients.iter_mut().for_each(|c| c.map_integers(change));
            }
        }
    }

    /// The non-negative greatest common divisor of the integers.
    pub(crate) fn integer_content(&self) -> BigInt {
        fn fold(poly: &Poly, so_far: BigInt) -> BigInt {
            match &poly.0 {
                _ if so_far.is_one() => so_far,
                Repr::Constant(value) => gcd(&so_far, value),
                Repr::Dense(_, coefficients) => {
                    coefficients.iter().rev().fold(so_far, |so_far, c| fold(c, so_far))
                }
            }
        }
        fold(self, BigInt::ZERO)
    }

    /// Divides out the integer content, which keeps the sign at every point.
    pub(crate) fn primitive(mut self) -> Self {
        let content = self.integer_content();
        if !content.is_one() {
            self.map_integers(&mut |value| *value /= &content);
        }
        self
    }

    /// The multiple with coprime integers and a positive leading one, and the multiplier's sign.
    pub(crate) fn normalized(self) -> (Self, Sign) {
        if self.leading_integer().is_negative() {
            (-self.primitive(), Sign::Negative)
        } else {
            (self.primitive(), Sign::Positive)
        }
    }
}
