//! Numbers and points from the types that users hold.

use geo_types::CoordNum;
use nalgebra::Scalar;
use num_bigint::BigInt;

use crate::input::limits::BITS;
use crate::number::Rational;
use crate::scene::spec::{BadNumber, Number, Point, Rotation};

impl Number {
    /// A number that a reader has already held to the limit on digits.
    pub(crate) fn checked(value: Rational) -> Self {
        Self(Ok(value))
    }
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        Self(if value.bits() <= BITS { Ok(value) } else { Err(BadNumber::TooLong) })
    }
}

macro_rules! from_integers {
    ($($integer:ty),+) => {$(
        impl From<$integer> for Number {
            fn from(value: $integer) -> Self {
                Rational::from(BigInt::from(value)).into()
            }
        }
    )+};
}

from_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, BigInt);

macro_rules! from_floats {
    ($($float:ty),+) => {$(
        impl From<$float> for Number {
            fn from(value: $float) -> Self {
                // A float displays as the shortest decimal that reads back to it, or as a word.
                Self(value.to_string().parse().map_err(|_| BadNumber::NotFinite))
            }
        }
    )+};
}

from_floats!(f32, f64);

impl<T: Clone + Into<Self>> From<&T> for Number {
    fn from(value: &T) -> Self {
        value.clone().into()
    }
}

impl Point {
    /// As [`Number::checked`].
    pub(crate) fn checked(coordinates: Vec<Rational>) -> Self {
        Self(Ok(coordinates))
    }

    fn of(coordinates: impl IntoIterator<Item: Into<Number>, IntoIter: ExactSizeIterator>) -> Self {
        let coordinates = coordinates.into_iter();
        let mut values = Vec::with_capacity(coordinates.len());
        for coordinate in coordinates {
            match coordinate.into().0 {
                Ok(value) => values.push(value),
                Err(reason) => return Self(Err((values.len(), reason))),
            }
        }
        Self(Ok(values))
    }
}

impl<T: Into<Number>, const N: usize> From<[T; N]> for Point {
    fn from(coordinates: [T; N]) -> Self {
        Self::of(coordinates)
    }
}

impl<T: Into<Number>> From<Vec<T>> for Point {
    fn from(coordinates: Vec<T>) -> Self {
        Self::of(coordinates)
    }
}

impl<T: Clone + Into<Number>> From<&[T]> for Point {
    fn from(coordinates: &[T]) -> Self {
        Self::of(coordinates.iter().cloned())
    }
}

impl<X: Into<Number>, Y: Into<Number>> From<(X, Y)> for Point {
    fn from((x, y): (X, Y)) -> Self {
        Self::of([x.into(), y.into()])
    }
}

impl<X: Into<Number>, Y: Into<Number>, Z: Into<Number>> From<(X, Y, Z)> for Point {
    fn from((x, y, z): (X, Y, Z)) -> Self {
        Self::of([x.into(), y.into(), z.into()])
    }
}

impl<T: Scalar + Into<Number>, const N: usize> From<nalgebra::Point<T, N>> for Point {
    fn from(point: nalgebra::Point<T, N>) -> Self {
        point.coords.into()
    }
}

impl<T: Scalar + Into<Number>, const N: usize> From<nalgebra::SVector<T, N>> for Point {
    fn from(vector: nalgebra::SVector<T, N>) -> Self {
        vector.as_slice().into()
    }
}

impl<T: CoordNum + Into<Number>> From<geo_types::Coord<T>> for Point {
    fn from(coordinate: geo_types::Coord<T>) -> Self {
        Self::of([coordinate.x, coordinate.y])
    }
}

impl<T: CoordNum + Into<Number>> From<geo_types::Point<T>> for Point {
    fn from(point: geo_types::Point<T>) -> Self {
        point.0.into()
    }
}

impl<T: Clone + Into<Self>> From<&T> for Point {
    fn from(point: &T) -> Self {
        point.clone().into()
    }
}

impl<T: Into<Point>> From<T> for Rotation {
    fn from(numbers: T) -> Self {
        Self(numbers.into())
    }
}

macro_rules! from_angles {
    ($($number:ty),+) => {$(
        impl From<$number> for Rotation {
            fn from(degrees: $number) -> Self {
                Self([degrees].into())
            }
        }
    )+};
}

from_angles!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize, f32, f64, Rational, Number);
