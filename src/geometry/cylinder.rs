//! A prism inside a cylinder.

use num_bigint::BigInt;

use super::piece::Piece;
use super::vector::{Scale, Vector};
use crate::number::{Rational, gcd};

/// A quarter of a regular 16-gon in the unit circle, in thousandths, rounded inward.
const QUARTER: [(i32, i32); 4] = [(1000, 0), (923, 382), (707, 707), (382, 923)];

impl Piece {
    /// A prism of 16 sides inside the cylinder, with the same axis and ends. `from` is not `to`.
    pub fn inside_cylinder(from: &[Rational], to: &[Rational], radius: &Rational) -> Self {
        let scale = Scale::clearing(from.iter().chain(to));
        let axis = primitive(&scale.vector(to) - &scale.vector(from));
        let first = primitive(axis.cross(&Vector::unit((axis.main_axis() + 1) % 3)));
        let second = primitive(axis.cross(&first));
        // The three are exactly perpendicular, and these two are no longer than the radius.
        let [u, v] = [first, second].map(|direction| at_most_unit(direction).map(|part| part * radius));
        let ring = QUARTER.into_iter().flat_map(|(c, s)| [(c, s), (-s, c), (-c, -s), (s, -c)]);
        let corners = ring.flat_map(|(c, s)| {
            let (c, s) = (Rational::new(c, 1000), Rational::new(s, 1000));
            [from, to].map(|end| (0..3).map(|k| &end[k] + &c * &u[k] + &s * &v[k]).collect())
        });
        Self::hull(&corners.collect::<Vec<_>>(), Rational::zero())
    }
}

fn primitive(vector: Vector) -> Vector {
    let common = vector.0.iter().fold(BigInt::ZERO, |common, next| gcd(&common, next));
    Vector(vector.0.map(|part| part / &common))
}

/// A decimal multiple of the vector, with a length from 0.999 to 1.
fn at_most_unit(vector: Vector) -> [Rational; 3] {
    let square = vector.dot(&vector);
    let unit = BigInt::from(10).pow((square.bits() / 6) as u32 + 4);
    let factor = (&unit * &unit / square).sqrt();
    vector.0.map(|part| Rational::new(part * &factor, unit.clone()))
}
