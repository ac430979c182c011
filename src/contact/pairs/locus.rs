//! Moving points, and the atoms that say where they are.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::formula::Formula;
use crate::geometry::{Scale, Vector};
use crate::kinematics::{Joint, JointValues, Pose, Translation};
use crate::number::{Rational, Relation};
use crate::poly::{Poly, Repr};

/// A point whose scaled coordinates are polynomials in the pose variables.
pub(super) struct Locus([Poly; 3]);

pub(super) fn positive(poly: Poly) -> Formula {
    Formula::atom(poly, Relation::Greater)
}

/// `variable + number`, times the number's denominator.
pub(super) fn plus_constant(variable: usize, number: &Rational) -> Poly {
    let coefficients = [number.numerator(), number.denominator()].map(|n| Poly::constant(n.clone()));
    Poly::from_coefficients(variable, coefficients.into())
}

/// The joints as pose variables, with every length multiplied by a scale.
struct PoseVariables<'a>(&'a Scale);

impl JointValues for PoseVariables<'_> {
    type Scalar = Poly;

    fn fixed(&self, by: &Translation, coordinate: usize) -> Poly {
        Poly::constant(self.0.integer(&by.exact()[coordinate]))
    }

    fn length(&self, axis: usize) -> Poly {
        Poly::from_coefficients(2 * axis, vec![Poly::ZERO, Poly::constant(self.0.0.clone())])
    }

    fn cos_sin(&self, axis: usize) -> [Poly; 2] {
        [Poly::variable(2 * axis), Poly::variable(2 * axis + 1)]
    }
}

/// One frame as seen from another, in pose variables and scaled coordinates.
pub(super) struct ScaledPose(Pose<Poly>);

impl ScaledPose {
    /// See [`Pose::relative`]. The scale must clear the denominators of both chains.
    pub fn relative(chain: &[Joint], observer: &[Joint], scale: &Scale) -> Self {
        Self(Pose::relative(chain, observer, &PoseVariables(scale)))
    }

    /// Where a point of the frame is seen.
    pub fn locus(&self, point: &Vector) -> Locus {
        Locus(self.0.apply(&point.0.clone().map(Poly::constant)))
    }

    pub fn into_origin(self) -> Locus {
        Locus(self.0.translation)
    }
}

impl Locus {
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
