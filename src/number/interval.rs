//! The arithmetic of intervals of `f64` with outward rounding: the filter in front of exact arithmetic.

use num_bigint::BigInt;
use num_traits::Signed;

use super::enclosure::{BigInterval, Enclosure, Interval};
use super::rational::{Rational, times_power_of_two};
use super::sign::Sign;
use super::trig;

/// 2^64.
const WORD: f64 = u64::MAX as f64;

/// A float below every real whose nearest float is `rounded`.
#[inline]
fn down(rounded: f64) -> f64 {
    let finite = if rounded > f64::MAX { f64::MAX } else { rounded };
    finite - (finite.abs() * f64::EPSILON + Interval::UNDERFLOW)
}

#[inline]
fn up(rounded: f64) -> f64 {
    -down(-rounded)
}

impl Interval {
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub const ZERO: Self = Self::point(0.0);
    /// Covers the error of an underflow. Its square is still normal, which keeps arithmetic fast.
    pub const UNDERFLOW: f64 = f64::from_bits((1023 - 500) << 52);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub const fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// Everything within `radius` of `center`.
    pub fn around(center: f64, radius: f64) -> Self {
        if center.is_finite() && radius.is_finite() {
            Self::widened(center - radius, center + radius)
        } else {
            Self::ALL
        }
    }

    /// Encloses an interval whose ends were each rounded to the nearest float.
    #[inline]
    pub(super) fn widened(low: f64, high: f64) -> Self {
        Self { low: down(low), high: up(high) }
    }

    pub fn is_bounded(&self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn is_point(&self) -> bool {
        self.low == self.high
    }

    /// The length, rounded: a guide and not a bound.
    pub fn width(&self) -> f64 {
        self.high - self.low
    }

    /// A finite member: the middle, if the interval is bounded.
    pub fn center(&self) -> f64 {
        if self.is_bounded() {
            (0.5 * self.low + 0.5 * self.high).clamp(self.low, self.high)
        } else {
            0.0_f64.clamp(self.low, self.high)
        }
    }

    /// The largest absolute value.
    #[inline]
    pub fn magnitude(&self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// A bound on the distance from [`Self::center`] to any member.
    pub fn radius(&self) -> f64 {
        let center = self.center();
        if self.is_point() { 0.0 } else { up((self.high - center).max(center - self.low)) }
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.low == 0.0 && self.high == 0.0
    }

    /// A float with few bits in the bounded interval.
    pub fn simplest(&self) -> f64 {
        if self.low <= 0.0 && self.high >= 0.0 {
            0.0
        } else if self.high < 0.0 {
            -self.neg().simplest()
        } else {
            // Positive floats are ordered as their bits: keep the common prefix and the next one.
            let (below, top) = (self.low.to_bits() - 1, self.high.to_bits());
            let free = (below ^ top).ilog2();
            f64::from_bits(top >> free << free)
        }
    }
}

impl Enclosure for Interval {
    #[inline]
    fn of_integer(value: &BigInt, _: u32) -> Self {
        let mut words = value.iter_u64_digits().rev();
        let (first, second) = (words.next().unwrap_or(0), words.next());
        let size = match second {
            None if first <= 1 << 53 => Self::point(first as f64),
            None => Self::widened(first as f64, first as f64),
            Some(second) => {
                // Three roundings, and the words left out count for far less than a fourth.
                let near = times_power_of_two(first as f64 * WORD + second as f64, 64 * words.len() as i64);
                Self::widened(down(near), up(near))
            }
        };
        if value.is_negative() { size.neg() } else { size }
    }

    fn of_rational(value: &Rational, _: u32) -> Self {
        let near = value.to_f64();
        let (numerator, denominator) = (value.numerator(), value.denominator());
        let is_dyadic = denominator.trailing_zeros() == Some(denominator.bits() - 1);
        if is_dyadic && numerator.bits() <= 53 && denominator.bits() <= 500 {
            Self::point(near)
        } else {
            Self::widened(down(near), up(near))
        }
    }

    #[inline]
    fn of_f64(value: f64, _: u32) -> Self {
        Self::point(value)
    }

    fn cos_sin(&self) -> (Self, Self) {
        let unit = Self::new(-1.0, 1.0);
        let center = self.center();
        if !self.is_bounded() || center.abs() > trig::MAX_DEGREES {
            return (unit, unit);
        }
        let trig::Estimate { cos, sin, error, right_angles } = trig::estimate(center);
        // A degree is less than 1/57 radian.
        let error = error + self.radius() / 57.0;
        let enclose = |value: f64| {
            if error == 0.0 { Self::point(value) } else { Self::around(value, error).intersect(&unit) }
        };
        trig::turned(enclose(cos), enclose(sin), right_angles)
    }

    fn degree(_: u32) -> Self {
        let near = std::f64::consts::PI / 180.0;
        Self::widened(down(near), up(near))
    }

    #[inline]
    fn add(&self, other: &Self) -> Self {
        if self.is_zero() {
            *other
        } else if other.is_zero() {
            *self
        } else {
            Self::widened(self.low + other.low, self.high + other.high)
        }
    }

    #[inline]
    fn neg(&self) -> Self {
        Self { low: -self.high, high: -self.low }
    }

    #[inline]
    fn mul(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        // Zero times an infinite end is NaN, which `min` and `max` rightly pass over.
        let (a, b) = (self.low * other.low, self.low * other.high);
        let (c, d) = (self.high * other.low, self.high * other.high);
        Self::widened(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }

    fn div(&self, other: &Self) -> Option<Self> {
        other.strict_sign()?;
        Some(self.mul(&Self::widened(1.0 / other.high, 1.0 / other.low)))
    }

    fn sqrt(&self) -> Option<Self> {
        (self.low > 0.0).then(|| Self::widened(self.low.sqrt(), self.high.sqrt()))
    }

    #[inline]
    fn scaled(&self, exponent: i64) -> Self {
        let low = times_power_of_two(self.low, exponent);
        let high = times_power_of_two(self.high, exponent);
        let exact = |before: f64, after: f64| before == 0.0 || after.is_normal();
        if exact(self.low, low) && exact(self.high, high) {
            Self { low, high }
        } else {
            Self::widened(low, high)
        }
    }

    #[inline]
    fn sign(&self) -> Option<Sign> {
        if self.low > 0.0 {
            Some(Sign::Positive)
        } else if self.high < 0.0 {
            Some(Sign::Negative)
        } else {
            self.is_zero().then_some(Sign::Zero)
        }
    }

    #[inline]
    fn precedes(&self, other: &Self) -> bool {
        self.high < other.low
    }

    fn low(&self) -> Self {
        Self { low: self.low, high: self.low.max(f64::MIN) }
    }

    fn high(&self) -> Self {
        Self { low: self.high.min(f64::MAX), high: self.high }
    }

    fn middle(&self) -> Self {
        Self::point(self.center())
    }

    fn halfway(&self, other: &Self) -> Option<Self> {
        let (a, b) = (self.low, other.low);
        let (sum, half) = (a + b, 0.5 * (a + b));
        // Taking away the larger term is exact, so it shows any rounding in the sum.
        (sum - a == b && sum - b == a && half + half == sum).then_some(Self::point(half))
    }

    #[inline]
    fn hull(&self, other: &Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn intersect(&self, other: &Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    fn log2_bound(&self) -> i64 {
        if self.is_bounded() { (self.magnitude().to_bits() >> 52) as i64 - 1022 } else { 1 << 40 }
    }

    fn bits(&self) -> u32 {
        f64::MANTISSA_DIGITS
    }

    fn to_interval(&self) -> Self {
        *self
    }

    fn into_big(self) -> Option<BigInterval> {
        None
    }

    fn ends(&self) -> Option<(Rational, Rational)> {
        Rational::from_f64(self.low).zip(Rational::from_f64(self.high))
    }
}
