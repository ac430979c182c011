//! Integer vectors, and the scale that turns rational points into them.

use std::array;
use std::ops::{Add, Neg, Sub};

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::number::{Rational, lcm};

/// A vector in space, ordered lexicographically. In the plane its last coordinate is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Vector(pub [BigInt; 3]);

impl Vector {
    pub fn unit(axis: usize) -> Self {
        Self(array::from_fn(|k| u8::from(k == axis).into()))
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Zero::is_zero)
    }

    pub fn dot(&self, other: &Self) -> BigInt {
        self.0.iter().zip(&other.0).map(|(a, b)| a * b).sum()
    }

    pub fn cross(&self, other: &Self) -> Self {
        let (a, b) = (&self.0, &other.0);
        Self([(1, 2), (2, 0), (0, 1)].map(|(i, j)| &a[i] * &b[j] - &a[j] * &b[i]))
    }

    /// The axis of the coordinate that is largest in size.
    pub fn main_axis(&self) -> usize {
        (0..3).max_by_key(|&axis| self.0[axis].magnitude()).unwrap_or(0)
    }
}

impl Add for &Vector {
    type Output = Vector;

    fn add(self, other: &Vector) -> Vector {
        Vector(array::from_fn(|k| &self.0[k] + &other.0[k]))
    }
}

impl Sub for &Vector {
    type Output = Vector;

    fn sub(self, other: &Vector) -> Vector {
        Vector(array::from_fn(|k| &self.0[k] - &other.0[k]))
    }
}

impl Neg for &Vector {
    type Output = Vector;

    fn neg(self) -> Vector {
        Vector(array::from_fn(|k| -&self.0[k]))
    }
}

/// A positive factor that makes certain rationals whole.
pub(crate) struct Scale(pub BigInt);

impl Scale {
    /// The least common denominator.
    pub fn clearing<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Self {
        Self(numbers.into_iter().map(Rational::denominator).fold(BigInt::one(), |common, next| {
            if next.is_one() || (&common % next).is_zero() { common } else { lcm(&common, next) }
        }))
    }

    /// The scaled value of one of the numbers cleared.
    pub fn integer(&self, number: &Rational) -> BigInt {
        debug_assert!((&self.0 % number.denominator()).is_zero());
        &self.0 / number.denominator() * number.numerator()
    }

    pub fn vector(&self, point: &[Rational]) -> Vector {
        Vector(array::from_fn(|k| point.get(k).map_or(BigInt::ZERO, |number| self.integer(number))))
    }

    pub fn vectors(&self, points: &[Vec<Rational>]) -> Vec<Vector> {
        points.iter().map(|point| self.vector(point)).collect()
    }
}

/// The point at a signed distance along an axis that is not zero. It is exact if the axis has a
/// rational length, and otherwise errs by less than 2^-64 of the distance.
pub(crate) fn along_axis(axis: &[Rational; 3], distance: &Rational) -> [Rational; 3] {
    let whole = Scale::clearing(axis).vector(axis);
    let length = Rational::new((whole.dot(&whole) << 128_u32).sqrt(), BigInt::one() << 64_u32);
    whole.0.map(|part| Rational::from(part) * distance / &length)
}
