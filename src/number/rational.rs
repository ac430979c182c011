//! Rational numbers in lowest terms.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Float, One, Signed, ToPrimitive, Zero};

use super::gcd::gcd;
use super::sign::Sign;

/// An exact rational number.
///
/// It prints as a decimal when it has a finite one, and as a fraction otherwise.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    // Invariant: coprime, and the denominator is positive.
    numerator: BigInt,
    denominator: BigInt,
}

impl Rational {
    /// The fraction `numerator / denominator`.
    ///
    /// # Panics
    /// If the denominator is zero.
    pub fn new(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        let (mut numerator, mut denominator) = (numerator.into(), denominator.into());
        assert!(!denominator.is_zero(), "a fraction's denominator is not zero");
        if let (Some(above), Some(below)) = (numerator.magnitude().to_u64(), denominator.to_u64()) {
            let common = above.gcd(&below);
            return Self::from_coprime(numerator.is_negative(), above / common, below / common);
        }
        if denominator.is_negative() {
            (numerator, denominator) = (-numerator, -denominator);
        }
        let common = gcd(&numerator, &denominator);
        if !common.is_one() {
            numerator /= &common;
            denominator /= &common;
        }
        Self { numerator, denominator }
    }

    /// The fraction with these coprime terms. The denominator is not zero.
    #[inline]
    pub(super) fn from_coprime(is_negative: bool, magnitude: u64, denominator: u64) -> Self {
        debug_assert!(denominator > 0 && magnitude.gcd(&denominator) == 1);
        let numerator = BigInt::from(magnitude);
        Self { numerator: if is_negative { -numerator } else { numerator }, denominator: denominator.into() }
    }

    /// The exact value of a float, unless it is infinite or not a number.
    pub fn from_f64(value: f64) -> Option<Self> {
        value.is_finite().then(|| Self::from_finite(value))
    }

    /// The exact value of a float that is known to be finite.
    pub(crate) fn from_finite(value: f64) -> Self {
        debug_assert!(value.is_finite());
        let (mantissa, exponent, sign) = value.integer_decode();
        Self::dyadic(BigInt::from(mantissa as i64 * i64::from(sign)), exponent.into())
    }

    /// `mantissa * 2^exponent`.
    pub(crate) fn dyadic(mantissa: BigInt, exponent: i64) -> Self {
        let Some(zeros) = mantissa.trailing_zeros() else {
            return Self::zero();
        };
        if exponent >= 0 {
            return Self::from(mantissa << exponent);
        }
        let cancelled = zeros.min(exponent.unsigned_abs());
        let denominator = BigInt::one() << (exponent.unsigned_abs() - cancelled);
        Self { numerator: mantissa >> cancelled, denominator }
    }

    pub(crate) fn zero() -> Self {
        Self::from(0)
    }

    /// The numerator in lowest terms, which carries the sign.
    pub fn numerator(&self) -> &BigInt {
        &self.numerator
    }

    /// The positive denominator in lowest terms.
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// The sign.
    pub fn sign(&self) -> Sign {
        Sign::of(&self.numerator)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub(crate) fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    pub(crate) fn floor(&self) -> BigInt {
        self.numerator.div_floor(&self.denominator)
    }

    pub(crate) fn midpoint(&self, other: &Self) -> Self {
        (self + other) / Self::from(2)
    }

    /// The nearest multiple of `1 / scale`.
    pub(crate) fn round_to(&self, scale: &BigInt) -> Self {
        let doubled: BigInt = &self.numerator * scale * 2 + &self.denominator;
        Self::new(doubled.div_floor(&(&self.denominator * 2)), scale.clone())
    }

    /// The nearest decimal with at most `places` digits after the point.
    pub(crate) fn round_to_places(&self, places: u32) -> Self {
        self.round_to(&BigInt::from(10).pow(places))
    }

    /// How many digits follow the point, if the decimal is finite.
    pub(crate) fn decimal_places(&self) -> Option<u32> {
        let twos = self.denominator.trailing_zeros().unwrap_or(0);
        let (mut rest, mut fives) = (&self.denominator >> twos, 0);
        while (&rest % 5_u32).is_zero() {
            rest /= 5_u32;
            fives += 1;
        }
        rest.is_one().then_some(fives.max(twos as u32))
    }

    /// A float within two units in the last place; infinite or zero beyond the range of `f64`.
    pub fn to_f64(&self) -> f64 {
        if let (Some(above), Some(below)) = (self.numerator.to_i64(), self.denominator.to_i64())
            && above.unsigned_abs().max(below.unsigned_abs()) < 1 << f64::MANTISSA_DIGITS
        {
            return above as f64 / below as f64;
        }
        let shift = 64 + self.denominator.bits() as i64 - self.numerator.bits() as i64;
        let quotient = if shift >= 0 {
            (&self.numerator << shift) / &self.denominator
        } else {
            &self.numerator / (&self.denominator << -shift)
        };
        times_power_of_two(quotient.to_f64().unwrap_or(f64::NAN), -shift)
    }

    /// The fraction with the least denominator in a closed interval of non-negative numbers.
    pub(crate) fn simplest_between(low: &Self, high: &Self) -> Self {
        let (mut low, mut high, mut wholes) = (low.clone(), high.clone(), Vec::new());
        // The continued fractions of the two ends agree up to the last term of the answer's.
        while Self::from(high.floor()) < low {
            let whole = Self::from(high.floor());
            (low, high) = (Self::from(1) / (high - &whole), Self::from(1) / (low - &whole));
            wholes.push(whole);
        }
        let last = -Self::from((-low).floor());
        wholes.into_iter().rev().fold(last, |tail, whole| whole + Self::from(1) / tail)
    }

    /// A dyadic number with few bits in the closed interval, which has positive length.
    pub(crate) fn simple_within(low: &Self, high: &Self) -> Self {
        debug_assert!(low < high);
        if low.sign() != high.sign() {
            return Self::zero();
        }
        if high.sign() == Sign::Negative {
            return -Self::simple_within(&-high, &-low);
        }
        let width = high - low;
        let places = (width.denominator.bits() + 2).saturating_sub(width.numerator.bits());
        let below = ((&low.numerator << places) - 1_u32).div_floor(&low.denominator);
        let top = (&high.numerator << places).div_floor(&high.denominator);
        // `top` has a one in the highest bit where the two differ; the bits after it are free.
        let free = (&below ^ &top).bits() - 1;
        Self::dyadic(top >> free, free as i64 - places as i64)
    }
}

/// `value * 2^exponent`, exact unless the result leaves the normal range.
pub(crate) fn times_power_of_two(mut value: f64, exponent: i64) -> f64 {
    let mut left = exponent.clamp(-3000, 3000);
    while left != 0 {
        let step = left.clamp(-1000, 1000);
        value *= f64::from_bits(((1023 + step) as u64) << 52);
        left -= step;
    }
    value
}

impl From<BigInt> for Rational {
    fn from(numerator: BigInt) -> Self {
        Self { numerator, denominator: BigInt::one() }
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self::from(BigInt::from(value))
    }
}

impl From<i32> for Rational {
    fn from(value: i32) -> Self {
        Self::from(BigInt::from(value))
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for Rational {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, denominator: self.denominator }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        -self.clone()
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl $trait for &Rational {
            type Output = Rational;

            fn $method(self, $b: &Rational) -> Rational {
                let $a = self;
                $body
            }
        }

        impl $trait for Rational {
            type Output = Rational;

            fn $method(self, other: Rational) -> Rational {
                (&self).$method(&other)
            }
        }

        impl $trait<&Rational> for Rational {
            type Output = Rational;

            fn $method(self, other: &Rational) -> Rational {
                (&self).$method(other)
            }
        }

        impl $trait<Rational> for &Rational {
            type Output = Rational;

            fn $method(self, other: Rational) -> Rational {
                self.$method(&other)
            }
        }
    };
}

/// A sum or a difference, as `combine` says.
fn on_common_denominator(a: &Rational, b: &Rational, combine: fn(&BigInt, &BigInt) -> BigInt) -> Rational {
    if a.denominator == b.denominator {
        return Rational::new(combine(&a.numerator, &b.numerator), a.denominator.clone());
    }
    let numerator = combine(&(&a.numerator * &b.denominator), &(&b.numerator * &a.denominator));
    Rational::new(numerator, &a.denominator * &b.denominator)
}

operator!(Add, add, |a, b| on_common_denominator(a, b, |x, y| x + y));
operator!(Sub, sub, |a, b| on_common_denominator(a, b, |x, y| x - y));
operator!(Mul, mul, |a, b| Rational::new(&a.numerator * &b.numerator, &a.denominator * &b.denominator));
operator!(Div, div, |a, b| Rational::new(&a.numerator * &b.denominator, &a.denominator * &b.numerator));

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self.decimal_places() {
            None => format!("{}/{}", self.numerator, self.denominator),
            Some(0) => self.numerator.to_string(),
            Some(places) => {
                let scaled = self.numerator.abs() * BigInt::from(10).pow(places) / &self.denominator;
                let digits = scaled.to_string();
                let padding = (places as usize + 1).saturating_sub(digits.len());
                let digits = "0".repeat(padding) + &digits;
                let (whole, fraction) = digits.split_at(digits.len() - places as usize);
                let minus = if self.numerator.is_negative() { "-" } else { "" };
                format!("{minus}{whole}.{fraction}")
            }
        };
        f.pad(&text)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
