//! Moving points, and the atoms that say where they are.

use num_bigint::BigInt;
use num_traits::Zero;

use super::body::Step;
use crate::formula::Formula;
use crate::geometry::{Scale, Vector};
use crate::number::Relation;
use crate::poly::{Poly, Repr};

/// A point whose scaled coordinates are polynomials in the pose variables.
pub(super) struct Locus([Poly; 3]);

pub(super) fn positive(poly: Poly) -> Formula {
    Formula::atom(poly, Relation::Greater)
}

impl Locus {
    /// A point of the frame that the steps `from` lead to, as seen in the frame that `to` lead to.
    /// The chains share no turn, so the result is linear in each angle's cosine and sine.
    pub fn new(point: &Vector, from: &[Step], to: &[Step], scale: &Scale) -> Self {
        let mut locus = Self(point.0.clone().map(Poly::constant));
        from.iter().rev().for_each(|step| locus.take(step, 1, scale));
        to.iter().for_each(|step| locus.take(step, -1, scale));
        locus
    }

    /// Applies a step (`sense` 1) or its inverse (`sense` -1).
    fn take(&mut self, step: &Step, sense: i32, scale: &Scale) {
        let multiple = |variable, factor: BigInt| {
            Poly::from_coefficients(variable, vec![Poly::ZERO, Poly::constant(factor)])
        };
        match *step {
            Step::Shift(ref by) => {
                self.0
                    .iter_mut()
                    .zip(by)
                    .for_each(|(x, by)| *x += &Poly::constant(scale.integer(by) * sense));
            }
            Step::Slide { first, count } => {
                (0..count).for_each(|k| self.0[k] += &multiple(2 * (first + k), &scale.0 * sense));
            }
            Step::Turn(axis) => {
                let (cos, [x, y, _]) = (Poly::variable(2 * axis), &mut self.0);
                let (mut turned_x, mut turned_y) = (&cos * x, &cos * y);
                turned_x.add_product(&multiple(2 * axis + 1, (-sense).into()), y);
                turned_y.add_product(&multiple(2 * axis + 1, sense.into()), x);
                (*x, *y) = (turned_x, turned_y);
            }
        }
    }

    /// `direction · (self - base)`.
    pub fn height(&self, base: &Vector, direction: &Vector) -> Poly {
        let mut sum = Poly::constant(-direction.dot(base));
        for (x, factor) in self.0.iter().zip(&direction.0) {
            sum.add_product(x, &Poly::constant(factor.clone()));
        }
        sum
    }

    /// It is strictly on the side of the plane through `base` that `direction` points to.
    pub fn past(&self, base: &Vector, direction: &Vector) -> Formula {
        positive(self.height(base, direction))
    }

    /// It is past the plane through `base` by more than `radius`.
    pub fn beyond(&self, base: &Vector, normal: &Normal) -> Formula {
        let height = self.height(base, &normal.direction);
        match &normal.offset {
            Offset::Whole(offset) => positive(height - Poly::constant(offset.clone())),
            Offset::RootOf(square) => {
                let far = square_exceeds(&height, square);
                Formula::all([positive(height), far])
            }
        }
    }

    /// It is further than the radius from the plane through `base`, on either side.
    pub fn off(&self, base: &Vector, normal: &Normal) -> Formula {
        let height = self.height(base, &normal.direction);
        match &normal.offset {
            Offset::Whole(offset) if offset.is_zero() => Formula::atom(height, Relation::NotEqual),
            Offset::Whole(offset) => {
                let offset = Poly::constant(offset.clone());
                Formula::any([positive(&height - &offset), Formula::atom(height + offset, Relation::Less)])
            }
            Offset::RootOf(square) => square_exceeds(&height, square),
        }
    }

    /// It is not the point `other`.
    pub fn differs_from(&self, other: &Vector) -> Formula {
        Formula::any(
            (0..3).map(|axis| Formula::atom(self.height(other, &Vector::unit(axis)), Relation::NotEqual)),
        )
    }

    /// `|self - center|^2 - radius^2`.
    fn power(&self, center: &Vector, radius: &BigInt) -> Poly {
        let mut sum = Poly::constant(-radius * radius);
        for (x, center) in self.0.iter().zip(&center.0) {
            let offset = x - &Poly::constant(center.clone());
            sum.add_product(&offset, &offset);
        }
        sum
    }

    pub fn outside_ball(&self, center: &Vector, radius: &BigInt) -> Formula {
        positive(reduced(self.power(center, radius)))
    }

    /// It is further than `radius` from the line through `base` along `axis`.
    pub fn outside_cylinder(&self, base: &Vector, axis: &Vector, radius: &BigInt) -> Formula {
        let along = self.height(base, axis);
        positive(reduced(self.power(base, radius).times(&axis.dot(axis)) - &along * &along))
    }
}

/// The direction out of a plane, and the height along it that makes a given distance.
pub(super) struct Normal {
    direction: Vector,
    offset: Offset,
}

enum Offset {
    Whole(BigInt),
    RootOf(BigInt),
}

impl Normal {
    pub fn new(direction: Vector, radius: &BigInt) -> Self {
        if radius.is_zero() {
            return Self { direction, offset: Offset::Whole(BigInt::ZERO) };
        }
        let square = direction.dot(&direction);
        let offset = match square.sqrt() {
            root if &root * &root == square => Offset::Whole(root * radius),
            _ => Offset::RootOf(square * radius * radius),
        };
        Self { direction, offset }
    }
}

fn square_exceeds(poly: &Poly, bound: &BigInt) -> Formula {
    let mut excess = Poly::constant(-bound);
    excess.add_product(poly, poly);
    positive(reduced(excess))
}

/// Rewrites each sine squared as one less the cosine squared. The result is the same for any two
/// polynomials that agree on all poses, so it holds no variable that its value is independent of.
fn reduced(poly: Poly) -> Poly {
    let Poly(Repr::Dense(variable, mut coefficients)) = poly else { return poly };
    if variable % 2 == 1 && coefficients.len() > 2 {
        let sine_squared = Poly::from_coefficients(variable - 1, [1, 0, -1].map(Poly::constant).into());
        while let [.., lower, _, top] = &mut coefficients[..] {
            lower.add_product(top, &sine_squared);
            coefficients.pop();
        }
    }
    Poly::from_coefficients(variable, coefficients.into_iter().map(reduced).collect())
}
