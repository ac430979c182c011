//! Exact rigid motions.

use std::array;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::vector::{Scale, Vector};
use crate::number::{Rational, gcd};

/// A rotation about the origin, then a translation. Equal motions compare equal.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placement {
    /// `x, y, z, w`: coprime, and the last that is not zero is positive.
    quaternion: [BigInt; 4],
    at: [Rational; 3],
    /// The rows of the rotation's matrix, times `norm`.
    rows: [Vector; 3],
    /// The quaternion's squared length.
    norm: BigInt,
}

impl Default for Placement {
    fn default() -> Self {
        Self::translation(&[0; 3].map(Rational::from))
    }
}

impl Placement {
    /// The quaternion is `qx, qy, qz, qw`, of any length but zero. Coordinates that `at` lacks are zero.
    pub fn new(at: &[Rational], quaternion: &[Rational]) -> Self {
        let scale = Scale::clearing(quaternion);
        Self::of_integers(array::from_fn(|k| scale.integer(&quaternion[k])), at)
    }

    pub fn translation(at: &[Rational; 3]) -> Self {
        let row = |row: usize| Vector(array::from_fn(|column| u8::from(row == column).into()));
        let quaternion = [0_u8, 0, 0, 1].map(BigInt::from);
        Self { quaternion, at: at.clone(), rows: array::from_fn(row), norm: 1.into() }
    }

    fn of_integers(quaternion: [BigInt; 4], at: &[Rational]) -> Self {
        let last = quaternion.iter().rfind(|part| !part.is_zero()).expect("the quaternion is not zero");
        let common = quaternion.iter().fold(BigInt::ZERO, |common, next| gcd(&common, next)) * last.signum();
        let quaternion = quaternion.map(|part| part / &common);
        let [x, y, z, w] = &quaternion;
        let (xx, yy, zz, ww) = (x * x, y * y, z * z, w * w);
        let rows = [
            [&ww + &xx - &yy - &zz, (x * y - z * w) * 2, (x * z + y * w) * 2],
            [(x * y + z * w) * 2, &ww - &xx + &yy - &zz, (y * z - x * w) * 2],
            [(x * z - y * w) * 2, (y * z + x * w) * 2, &ww - &xx - &yy + &zz],
        ];
        let at = array::from_fn(|k| at.get(k).cloned().unwrap_or_else(Rational::zero));
        Self { quaternion, at, rows: rows.map(Vector), norm: xx + yy + zz + ww }
    }

    /// Where the origin goes.
    pub fn at(&self) -> &[Rational; 3] {
        &self.at
    }

    /// The rotation as `qx, qy, qz, qw`, in coprime integers.
    pub fn quaternion(&self) -> [Rational; 4] {
        self.quaternion.clone().map(Rational::from)
    }

    /// The rows of the rotation's matrix.
    pub fn matrix(&self) -> [[Rational; 3]; 3] {
        self.rows.clone().map(|row| row.0.map(|entry| Rational::new(entry, self.norm.clone())))
    }

    /// The same rows in floats, each entry to within 2⁻⁵⁰.
    pub fn rounded_matrix(&self) -> [[f64; 3]; 3] {
        let spare = self.norm.bits().saturating_sub(64);
        let rounded = |whole: &BigInt| (whole >> spare).to_f64().unwrap_or(f64::NAN);
        let norm = rounded(&self.norm);
        self.rows.each_ref().map(|row| row.0.each_ref().map(|entry| rounded(entry) / norm))
    }

    pub fn turns(&self) -> bool {
        !self.quaternion[..3].iter().all(Zero::is_zero)
    }

    pub fn is_identity(&self) -> bool {
        !self.turns() && self.at.iter().all(Rational::is_zero)
    }

    /// The size of the longest number that it computes with.
    pub fn bits(&self) -> u64 {
        self.at.iter().map(Rational::bits).fold(self.norm.bits(), u64::max)
    }

    /// The image of a point. One of the plane stays in the plane, so the motion must keep that.
    pub fn apply(&self, point: &[Rational]) -> Vec<Rational> {
        if !self.turns() {
            return point.iter().zip(&self.at).map(|(coordinate, shift)| coordinate + shift).collect();
        }
        let scale = Scale::clearing(point);
        let (whole, below) = (scale.vector(point), &scale.0 * &self.norm);
        let image = |(row, shift): (&Vector, &Rational)| {
            let above = row.dot(&whole) * shift.denominator() + shift.numerator() * &below;
            Rational::new(above, &below * shift.denominator())
        };
        self.rows.iter().zip(&self.at).take(point.len()).map(image).collect()
    }

    pub fn inverse(&self) -> Self {
        let [x, y, z, w] = &self.quaternion;
        let back = Self::of_integers([-x, -y, -z, w.clone()], &[]);
        back.moved_to(&back.apply(&self.at.each_ref().map(|shift| -shift)))
    }

    /// The motion that is `first`, and then this one.
    pub fn after(&self, first: &Self) -> Self {
        let ([a, b, c, d], [x, y, z, w]) = (&self.quaternion, &first.quaternion);
        let product = [
            d * x + a * w + b * z - c * y,
            d * y - a * z + b * w + c * x,
            d * z + a * y - b * x + c * w,
            d * w - a * x - b * y - c * z,
        ];
        Self::of_integers(product, &self.apply(&first.at))
    }

    /// The same rotation, with the origin carried to another point of space.
    pub fn moved_to(&self, at: &[Rational]) -> Self {
        Self { at: array::from_fn(|k| at[k].clone()), ..self.clone() }
    }
}
