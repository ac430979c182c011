//! Values and substitutions.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::polynomial::{Poly, Repr};
use crate::number::{Enclosure, Rational, Sign, lcm, times_power_of_two};

impl Poly {
    /// Encloses the values on a box, by Horner's rule.
    pub(crate) fn enclose<E: Enclosure>(&self, point: &[E], bits: u32) -> E {
        match &self.0 {
            Repr::Constant(value) => E::of_integer(value, bits),
            Repr::Dense(variable, coefficients) => {
                let mut sum = self.leading_coefficient().enclose(point, bits);
                for coefficient in coefficients.iter().rev().skip(1) {
                    sum = sum.mul(&point[*variable]);
                    if !coefficient.is_zero() {
                        sum = sum.add(&coefficient.enclose(point, bits));
                    }
                }
                sum
            }
        }
    }

    /// Visits the terms of a positive multiple of the polynomial, with coefficients rounded to
    /// floats of size at most 1. One too small for that is lifted to the least normal float.
    pub(crate) fn for_each_float_term(&self, mut visit: impl FnMut(&[usize], f64)) {
        let bits = self.coefficient_bits();
        self.for_each_term(|exponents, coefficient| {
            let dropped = coefficient.bits().saturating_sub(63);
            let leading = if dropped == 0 { coefficient.to_i64() } else { (coefficient >> dropped).to_i64() };
            let value = times_power_of_two(leading.unwrap_or(0) as f64, dropped as i64 - bits as i64);
            visit(exponents, if value.is_normal() { value } else { f64::MIN_POSITIVE });
        });
    }

    /// The exact sign at a rational point.
    ///
    /// # Panics
    /// If the point has no coordinate for some variable that occurs.
    pub fn sign_at(&self, point: &[Rational]) -> Sign {
        let mut rest = std::borrow::Cow::Borrowed(self);
        while let Some(main) = rest.main_variable() {
            rest = std::borrow::Cow::Owned(rest.substitute(main, &point[main]));
        }
        Sign::of(rest.leading_integer())
    }

    /// Sets one variable to a number, and multiplies by the power of its denominator that keeps
    /// the coefficients integers. Signs are kept.
    pub(crate) fn substitute(&self, variable: usize, value: &Rational) -> Self {
        // weights[k] = numerator^k * denominator^(degree - k)
        let degree = self.degree(variable);
        let mut weights = vec![BigInt::one(); degree + 1];
        for k in 1..=degree {
            weights[k] = &weights[k - 1] * value.numerator();
        }
        if !value.denominator().is_one() {
            let mut power = BigInt::one();
            for weight in weights.iter_mut().rev().skip(1) {
                power *= value.denominator();
                *weight *= &power;
            }
        }
        self.replace_powers(variable, &weights.into_iter().map(Self::constant).collect::<Vec<_>>())
    }

    /// Replaces each `variable^k` by `powers[k]`, the zeroth power included. The replacements hold
    /// no variable above `variable`.
    pub(crate) fn replace_powers(&self, variable: usize, powers: &[Self]) -> Self {
        match &self.0 {
            Repr::Dense(main, coefficients) if *main > variable => {
                let replaced = coefficients.iter().map(|c| c.replace_powers(variable, powers));
                Self::from_coefficients(*main, replaced.collect())
            }
            _ => {
                let mut sum = Self::ZERO;
                for (coefficient, power) in self.coefficients(variable).iter().zip(powers) {
                    sum.add_product(coefficient, power);
                }
                sum
            }
        }
    }

    /// Replaces every variable at once: variable `i` by `values[i]`.
    pub(crate) fn compose(&self, values: &[Self]) -> Self {
        match &self.0 {
            Repr::Constant(_) => self.clone(),
            Repr::Dense(variable, coefficients) => coefficients.iter().rev().fold(Self::ZERO, |higher, c| {
                let mut sum = c.compose(values);
                sum.add_product(&higher, &values[*variable]);
                sum
            }),
        }
    }

    /// A polynomial in variable 0 with the sign of this one at `from + x0 * (to - from)`.
    /// Variables beyond those coordinates are kept, and numbered from 1.
    pub(crate) fn along(&self, from: &[Rational], to: &[Rational]) -> Self {
        let scale = from.iter().chain(to).fold(BigInt::one(), |scale, x| lcm(&scale, x.denominator()));
        let scaled = |x: &Rational| Self::constant(x.numerator() * (&scale / x.denominator()));
        let line = |(a, b): (&Rational, &Rational)| {
            Self::from_coefficients(0, vec![scaled(a), scaled(b) - scaled(a)])
        };
        let kept = (1..).map(|variable| Self::variable(variable).times(&scale));
        let count = self.main_variable().map_or(0, |main| main + 1);
        let line: Vec<Self> = from.iter().zip(to).map(line).chain(kept).take(count).collect();
        let degree = self.total_degree();
        let mut sum = Self::ZERO;
        self.for_each_term(|exponents, coefficient| {
            let filler =
                Self::constant(coefficient * scale.pow((degree - exponents.iter().sum::<usize>()) as u32));
            sum += &exponents.iter().zip(&line).fold(filler, |term, (&power, x)| term * x.pow(power));
        });
        sum
    }

    /// Renumbers the variables: variable `i` becomes `numbers[i]`.
    pub(crate) fn renumbered(&self, numbers: &[usize]) -> Self {
        let Repr::Dense(variable, coefficients) = &self.0 else {
            return self.clone();
        };
        let main = numbers[*variable];
        let coefficients: Vec<Self> = coefficients.iter().map(|c| c.renumbered(numbers)).collect();
        if coefficients.iter().all(|c| c.main_variable() < Some(main)) {
            return Self(Repr::Dense(main, coefficients));
        }
        let variable = Self::variable(main);
        coefficients.into_iter().rev().fold(Self::ZERO, |higher, mut sum| {
            sum.add_product(&higher, &variable);
            sum
        })
    }
}
