//! The `f64` interval, the interval of any precision, and what they have in common.

use std::fmt::Debug;

use num_bigint::BigInt;

use super::rational::Rational;
use super::sign::Sign;

/// The reals from `low` to `high`.
///
/// Invariant: `low <= high`, `low` is not `+inf`, `high` is not `-inf`, and neither is NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

/// The reals from `low * 2^exponent` to `high * 2^exponent`, with `low <= high`.
///
/// Arithmetic keeps about `bits` bits of its result; selections such as `hull` are exact.
#[derive(Clone, Debug)]
pub(crate) struct BigInterval {
    pub(super) low: BigInt,
    pub(super) high: BigInt,
    pub(super) exponent: i64,
    pub(super) bits: u32,
}

/// A closed interval that contains a real number. Every operation rounds outward.
///
/// An algorithm written against this trait runs first on [`Interval`], as a filter, and then on
/// [`BigInterval`] with more and more `bits` until it succeeds.
pub(crate) trait Enclosure: Clone + Debug + Send + Sync {
    fn of_integer(value: &BigInt, bits: u32) -> Self;
    fn of_rational(value: &Rational, bits: u32) -> Self;
    /// Exactly this finite float.
    fn of_f64(value: f64, bits: u32) -> Self;
    /// The cosine and sine of every angle in the interval, in degrees.
    fn cos_sin(&self) -> (Self, Self);
    /// Radians in one degree.
    fn degree(bits: u32) -> Self;

    fn add(&self, other: &Self) -> Self;
    fn neg(&self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    /// `None` if the divisor may be zero.
    fn div(&self, other: &Self) -> Option<Self>;
    /// `None` unless the interval is positive.
    fn sqrt(&self) -> Option<Self>;
    /// Multiplies by `2^exponent`.
    fn scaled(&self, exponent: i64) -> Self;

    /// The sign, if all members share it.
    fn sign(&self) -> Option<Sign>;
    /// Whether every member is less than every member of `other`.
    fn precedes(&self, other: &Self) -> bool;
    /// The lower end, as an interval of one point.
    fn low(&self) -> Self;
    /// The upper end, as an interval of one point.
    fn high(&self) -> Self;
    /// One point of the interval, near its middle.
    fn middle(&self) -> Self;
    /// The exact midpoint of two intervals of one point, if it can be represented.
    fn halfway(&self, other: &Self) -> Option<Self>;
    fn hull(&self, other: &Self) -> Self;
    /// The common part of two intervals that enclose the same number.
    fn intersect(&self, other: &Self) -> Self;
    /// An `e` with every member at most `2^e` in size, and not far above the least such.
    fn log2_bound(&self) -> i64;
    /// The working precision.
    fn bits(&self) -> u32;
    /// An `f64` interval that contains this one.
    fn to_interval(&self) -> Interval;
    /// The interval itself, if it is more precise than `f64`.
    fn into_big(self) -> Option<BigInterval>;
    /// The exact ends, if both are finite.
    fn ends(&self) -> Option<(Rational, Rational)>;

    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    /// The sign, if all members share it and it is not zero.
    fn strict_sign(&self) -> Option<Sign> {
        self.sign().filter(|&sign| sign != Sign::Zero)
    }

    fn overlaps(&self, other: &Self) -> bool {
        !self.precedes(other) && !other.precedes(self)
    }

    /// The smallest interval about zero that contains this one.
    fn symmetric(&self) -> Self {
        self.hull(&self.neg())
    }

    /// An `e` with the interval's length at most `2^e`.
    fn log2_width(&self) -> i64 {
        self.high().sub(&self.low()).log2_bound()
    }
}

/// Encloses the values on `x` of the polynomial with these coefficients, lowest first.
#[inline]
pub(crate) fn horner<E: Enclosure>(coefficients: &[E], x: &E) -> E {
    let (leading, rest) = (&coefficients[coefficients.len() - 1], &coefficients[..coefficients.len() - 1]);
    rest.iter().rev().fold(leading.clone(), |sum, coefficient| sum.mul(x).add(coefficient))
}
