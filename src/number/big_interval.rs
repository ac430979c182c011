//! The arithmetic of intervals with dyadic ends, at any precision.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Float, Signed, ToPrimitive, Zero};

use super::enclosure::{BigInterval, Enclosure, Interval};
use super::rational::{Rational, times_power_of_two};
use super::sign::Sign;
use super::trig;

/// Compares `a * 2^a_exponent` with `b * 2^b_exponent`.
fn compare(a: &BigInt, a_exponent: i64, b: &BigInt, b_exponent: i64) -> Ordering {
    if a.sign() != b.sign() || a.is_zero() {
        return a.sign().cmp(&b.sign());
    }
    match (a.bits() as i64 + a_exponent).cmp(&(b.bits() as i64 + b_exponent)) {
        Ordering::Equal if a_exponent == b_exponent => a.cmp(b),
        Ordering::Equal if a_exponent > b_exponent => (a << (a_exponent - b_exponent)).cmp(b),
        Ordering::Equal => a.cmp(&(b << (b_exponent - a_exponent))),
        by_size if a.is_positive() => by_size,
        by_size => by_size.reverse(),
    }
}

impl BigInterval {
    /// The same interval, with later arithmetic at another precision.
    pub fn with_bits(&self, bits: u32) -> Self {
        Self { bits, ..self.clone() }
    }

    /// Exactly the given bounded interval.
    pub fn of_interval(interval: &Interval, bits: u32) -> Self {
        Self::of_f64(interval.low, bits).hull(&Self::of_f64(interval.high, bits))
    }

    pub fn exact_ends(&self) -> (Rational, Rational) {
        let exact = |end: &BigInt| Rational::dyadic(end.clone(), self.exponent);
        (exact(&self.low), exact(&self.high))
    }

    fn rounded(mut low: BigInt, mut high: BigInt, mut exponent: i64, bits: u32) -> Self {
        let excess = low.bits().max(high.bits()).saturating_sub(bits.into());
        if excess > 0 {
            low >>= excess;
            high = -(-high >> excess);
            exponent += excess as i64;
        }
        Self { low, high, exponent, bits }
    }

    /// The ends in units of `2^exponent`, rounded outward.
    fn ends_at(&self, exponent: i64) -> (BigInt, BigInt) {
        match self.exponent - exponent {
            0 => (self.low.clone(), self.high.clone()),
            shift @ 1.. => (&self.low << shift, &self.high << shift),
            shift => (&self.low >> -shift, -(-&self.high >> -shift)),
        }
    }

    fn is_zero(&self) -> bool {
        self.low.is_zero() && self.high.is_zero()
    }

    fn point(&self, mantissa: BigInt, exponent: i64) -> Self {
        Self { low: mantissa.clone(), high: mantissa, exponent, bits: self.bits }
    }

    fn select(&self, other: &Self, widen: bool) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let ((a, b), (c, d)) = (self.ends_at(exponent), other.ends_at(exponent));
        let (low, high) = if widen { (a.min(c), b.max(d)) } else { (a.max(c), b.min(d)) };
        Self { low, high, exponent, bits: self.bits.max(other.bits) }
    }
}

impl Enclosure for BigInterval {
    fn of_integer(value: &BigInt, bits: u32) -> Self {
        Self::rounded(value.clone(), value.clone(), 0, bits)
    }

    fn of_rational(value: &Rational, bits: u32) -> Self {
        let (numerator, denominator) = (value.numerator(), value.denominator());
        let twos = denominator.bits() - 1;
        if denominator.trailing_zeros() == Some(twos) {
            return Self::rounded(numerator.clone(), numerator.clone(), -(twos as i64), bits);
        }
        let shift = (u64::from(bits) + denominator.bits()).saturating_sub(numerator.bits());
        let low = (numerator << shift).div_floor(denominator);
        Self::rounded(low.clone(), low + 1_u32, -(shift as i64), bits)
    }

    fn of_f64(value: f64, bits: u32) -> Self {
        debug_assert!(value.is_finite());
        let (mantissa, exponent, sign) = value.integer_decode();
        let zeros = if mantissa == 0 { 0 } else { mantissa.trailing_zeros() };
        let low = BigInt::from((mantissa >> zeros) as i64 * i64::from(sign));
        let exponent = if mantissa == 0 { 0 } else { i64::from(exponent) + i64::from(zeros) };
        Self { high: low.clone(), low, exponent, bits }
    }

    fn cos_sin(&self) -> (Self, Self) {
        trig::cos_sin_series(self, &self.middle().exact_ends().0)
    }

    fn degree(bits: u32) -> Self {
        trig::degree(bits)
    }

    fn add(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.with_bits(bits);
        }
        let finest_kept = self.log2_bound().max(other.log2_bound()) - i64::from(bits) - 2;
        let exponent = self.exponent.min(other.exponent).max(finest_kept);
        let (coarse, fine) = if other.exponent == exponent { (self, other) } else { (other, self) };
        let (low, high) = coarse.ends_at(exponent);
        if fine.exponent == exponent {
            return Self { low: low + &fine.low, high: high + &fine.high, exponent, bits };
        }
        let (fine_low, fine_high) = fine.ends_at(exponent);
        Self { low: low + fine_low, high: high + fine_high, exponent, bits }
    }

    fn neg(&self) -> Self {
        Self { low: -&self.high, high: -&self.low, ..*self }
    }

    fn mul(&self, other: &Self) -> Self {
        let (a, b, c, d) = (&self.low, &self.high, &other.low, &other.high);
        let side = |low: &BigInt, high: &BigInt| match (low.is_negative(), high.is_positive()) {
            (false, _) => Ordering::Greater,
            (true, false) => Ordering::Less,
            (true, true) => Ordering::Equal,
        };
        let (low, high) = match (side(a, b), side(c, d)) {
            (Ordering::Greater, Ordering::Greater) => (a * c, b * d),
            (Ordering::Greater, Ordering::Equal) => (b * c, b * d),
            (Ordering::Greater, Ordering::Less) => (b * c, a * d),
            (Ordering::Equal, Ordering::Greater) => (a * d, b * d),
            (Ordering::Equal, Ordering::Equal) => ((a * d).min(b * c), (a * c).max(b * d)),
            (Ordering::Equal, Ordering::Less) => (b * c, a * c),
            (Ordering::Less, Ordering::Greater) => (a * d, b * c),
            (Ordering::Less, Ordering::Equal) => (a * d, a * c),
            (Ordering::Less, Ordering::Less) => (b * d, a * c),
        };
        let is_zero = low.is_zero() && high.is_zero();
        let exponent = if is_zero { 0 } else { self.exponent + other.exponent };
        Self::rounded(low, high, exponent, self.bits.max(other.bits))
    }

    fn div(&self, other: &Self) -> Option<Self> {
        other.strict_sign()?;
        let bits = self.bits.max(other.bits);
        let shift = u64::from(bits) + other.low.bits().max(other.high.bits());
        let unit = BigInt::from(1) << shift;
        let (low, high) = (unit.div_floor(&other.high), unit.div_ceil(&other.low));
        Some(self.mul(&Self { low, high, exponent: -other.exponent - shift as i64, bits }))
    }

    fn sqrt(&self) -> Option<Self> {
        self.low.is_positive().then(|| {
            let half = (self.log2_bound() / 2 - i64::from(self.bits)).min(self.exponent >> 1);
            let (low, high) = self.ends_at(2 * half);
            Self::rounded(low.sqrt(), high.sqrt() + 1_u32, half, self.bits)
        })
    }

    fn scaled(&self, exponent: i64) -> Self {
        Self { exponent: self.exponent + exponent, ..self.clone() }
    }

    fn sign(&self) -> Option<Sign> {
        (self.low.sign() == self.high.sign()).then(|| Sign::of(&self.low))
    }

    fn precedes(&self, other: &Self) -> bool {
        compare(&self.high, self.exponent, &other.low, other.exponent).is_lt()
    }

    fn low(&self) -> Self {
        self.point(self.low.clone(), self.exponent)
    }

    fn high(&self) -> Self {
        self.point(self.high.clone(), self.exponent)
    }

    fn middle(&self) -> Self {
        self.point(&self.low + &self.high, self.exponent - 1)
    }

    fn halfway(&self, other: &Self) -> Option<Self> {
        Some(self.hull(other).middle())
    }

    fn hull(&self, other: &Self) -> Self {
        self.select(other, true)
    }

    fn intersect(&self, other: &Self) -> Self {
        self.select(other, false)
    }

    fn log2_bound(&self) -> i64 {
        if self.is_zero() {
            return -(1 << 40);
        }
        self.low.bits().max(self.high.bits()) as i64 + self.exponent
    }

    fn bits(&self) -> u32 {
        self.bits
    }

    fn to_interval(&self) -> Interval {
        if self.is_zero() {
            return Interval::ZERO;
        }
        let short = Self::rounded(self.low.clone(), self.high.clone(), self.exponent, 53);
        let float = |end: &BigInt| times_power_of_two(end.to_f64().unwrap_or(0.0), short.exponent);
        let (low, high) = (float(&short.low), float(&short.high));
        if low.is_normal() && high.is_normal() {
            Interval::new(low, high)
        } else {
            Interval::widened(low, high)
        }
    }

    fn into_big(self) -> Option<Self> {
        Some(self)
    }

    fn ends(&self) -> Option<(Rational, Rational)> {
        Some(self.exact_ends())
    }
}
