//! Ring operations and derivatives.

use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use num_bigint::BigInt;
use num_traits::Zero;

use super::polynomial::{Poly, Repr};

impl Poly {
    /// Lets `change` edit the coefficients in `variable`, padded to `length`.
    fn edit(&mut self, variable: usize, length: usize, change: impl FnOnce(&mut [Self])) {
        let mut coefficients = match std::mem::take(self) {
            Self(Repr::Dense(main, coefficients)) if main == variable => coefficients,
            lower => {
                let mut coefficients = Vec::with_capacity(length);
                coefficients.push(lower);
                coefficients
            }
        };
        if coefficients.len() < length {
            coefficients.resize(length, Self::ZERO);
        }
        change(&mut coefficients);
        *self = Self::from_coefficients(variable, coefficients);
    }

    fn accumulate(&mut self, other: &Self, subtract: bool) {
        let main = self.main_variable().max(other.main_variable());
        match (&mut self.0, &other.0, main) {
            (Repr::Constant(sum), Repr::Constant(value), _) if subtract => *sum -= value,
            (Repr::Constant(sum), Repr::Constant(value), _) => *sum += value,
            (_, _, Some(main)) if !other.is_zero() => {
                let terms = other.coefficients(main);
                self.edit(main, terms.len(), |sums| {
                    sums.iter_mut().zip(terms).for_each(|(sum, term)| sum.accumulate(term, subtract));
                });
            }
            _ => {}
        }
    }

    /// Adds `a * b`, without building the product.
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        self.accumulate_product(a, b, false);
    }

    /// Subtracts `a * b`, without building the product.
    pub(crate) fn sub_product(&mut self, a: &Self, b: &Self) {
        self.accumulate_product(a, b, true);
    }

    fn accumulate_product(&mut self, a: &Self, b: &Self, subtract: bool) {
        if a.is_zero() || b.is_zero() {
            return;
        }
        let main = self.main_variable().max(a.main_variable()).max(b.main_variable());
        match (&mut self.0, &a.0, &b.0, main) {
            (Repr::Constant(sum), Repr::Constant(a), Repr::Constant(b), _) if subtract => *sum -= a * b,
            (Repr::Constant(sum), Repr::Constant(a), Repr::Constant(b), _) if sum.is_zero() => *sum = a * b,
            (Repr::Constant(sum), Repr::Constant(a), Repr::Constant(b), _) => *sum += a * b,
            (_, _, _, Some(main)) => {
                let (a, b) = (a.coefficients(main), b.coefficients(main));
                self.edit(main, a.len() + b.len() - 1, |sums| {
                    for (power, a) in a.iter().enumerate() {
                        sums[power..]
                            .iter_mut()
                            .zip(b)
                            .for_each(|(sum, b)| sum.accumulate_product(a, b, subtract));
                    }
                });
            }
            _ => {}
        }
    }

    /// Multiplies by an integer.
    pub(crate) fn times(mut self, factor: &BigInt) -> Self {
        if factor.is_zero() {
            return Self::ZERO;
        }
        self.map_integers(&mut |value| *value *= factor);
        self
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        match exponent {
            0 => Self::constant(1),
            _ => (1..exponent).fold(self.clone(), |power, _| &power * self),
        }
    }

    pub(crate) fn derivative(&self, variable: usize) -> Self {
        match &self.0 {
            Repr::Dense(main, coefficients) if *main == variable => {
                let terms = coefficients.iter().enumerate().skip(1);
                Self::from_coefficients(*main, terms.map(|(n, c)| c.clone().times(&n.into())).collect())
            }
            Repr::Dense(main, coefficients) if *main > variable => {
                Self::from_coefficients(*main, coefficients.iter().map(|c| c.derivative(variable)).collect())
            }
            _ => Self::ZERO,
        }
    }

    /// Drops the powers of `variable` above `degree`. No higher variable may occur.
    pub(crate) fn truncated(&self, variable: usize, degree: usize) -> Self {
        let kept = self.coefficients(variable).iter().take(degree + 1);
        Self::from_coefficients(variable, kept.cloned().collect())
    }
}

impl AddAssign<&Poly> for Poly {
    fn add_assign(&mut self, other: &Poly) {
        self.accumulate(other, false);
    }
}

impl SubAssign<&Poly> for Poly {
    fn sub_assign(&mut self, other: &Poly) {
        self.accumulate(other, true);
    }
}

impl Neg for Poly {
    type Output = Poly;

    fn neg(mut self) -> Poly {
        self.map_integers(&mut |value| *value = -std::mem::take(value));
        self
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        let mut product = Poly::ZERO;
        product.add_product(self, other);
        product
    }
}

impl Mul for Poly {
    type Output = Poly;

    fn mul(self, other: Poly) -> Poly {
        &self * &other
    }
}

macro_rules! additive {
    ($trait:ident, $method:ident, $subtract:literal) => {
        impl $trait<&Poly> for Poly {
            type Output = Poly;

            fn $method(mut self, other: &Poly) -> Poly {
                self.accumulate(other, $subtract);
                self
            }
        }

        impl $trait for Poly {
            type Output = Poly;

            fn $method(self, other: Poly) -> Poly {
                self.$method(&other)
            }
        }

        impl $trait for &Poly {
            type Output = Poly;

            fn $method(self, other: &Poly) -> Poly {
                self.clone().$method(other)
            }
        }
    };
}

additive!(Add, add, false);
additive!(Sub, sub, true);
