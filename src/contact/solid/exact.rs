//! Whether two convex pieces touch, in rational arithmetic. It settles what rounding hides.

use num_bigint::BigInt;

use crate::geometry::Placement;
use crate::number::{Rational, Sign};

pub(super) type Point = Vec<Rational>;

/// A cylinder is approached from inside by adding points of its rims, at most this many times.
const MAX_ROUNDS: u32 = 32;

/// The precision of a square root that is not rational.
pub(crate) const ROOT_BITS: u32 = 128;

#[derive(Clone, Debug)]
pub(crate) enum ExactPiece {
    /// All points within the radius of the hull.
    Hull {
        points: Vec<Point>,
        radius: Rational,
    },
    Cylinder {
        ends: [Point; 2],
        radius: Rational,
    },
}

pub(super) fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).fold(Rational::zero(), |sum, (a, b)| sum + a * b)
}

pub(super) fn plus_multiple(a: &[Rational], b: &[Rational], factor: &Rational) -> Point {
    a.iter().zip(b).map(|(a, b)| a + b * factor).collect()
}

pub(super) fn difference(a: &[Rational], b: &[Rational]) -> Point {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// Bounds on a square root, which are equal if it is rational.
pub(super) fn root(square: &Rational) -> [Rational; 2] {
    let scale = BigInt::from(1) << ROOT_BITS;
    let whole = square.numerator() * square.denominator() * &scale * &scale;
    let low = whole.sqrt();
    let high = if &low * &low == whole { low.clone() } else { &low + 1 };
    [low, high].map(|bound| Rational::new(bound, square.denominator() * &scale))
}

impl ExactPiece {
    pub fn placed(&self, placement: &Placement) -> Self {
        match self {
            Self::Hull { points, radius } => Self::Hull {
                points: points.iter().map(|point| placement.apply(point)).collect(),
                radius: radius.clone(),
            },
            Self::Cylinder { ends, radius } => Self::Cylinder {
                ends: ends.each_ref().map(|end| placement.apply(end)),
                radius: radius.clone(),
            },
        }
    }

    /// The corners of a hull, or the middles of a cylinder's ends.
    pub fn points(&self) -> &[Point] {
        match self {
            Self::Hull { points, .. } => points,
            Self::Cylinder { ends, .. } => ends,
        }
    }

    pub fn thickening(&self) -> Rational {
        if let Self::Hull { radius, .. } = self { radius.clone() } else { Rational::zero() }
    }

    /// For a cylinder: at least how far its rims extend beyond its axis along a vector, times the vector's
    /// length, and points of it near there.
    fn rims_toward(&self, direction: &[Rational]) -> (Rational, Vec<Point>) {
        let Self::Cylinder { ends, radius } = self else { return (Rational::zero(), Vec::new()) };
        let axis = difference(&ends[1], &ends[0]);
        let across =
            |vector: &[Rational]| plus_multiple(vector, &axis, &-(dot(vector, &axis) / dot(&axis, &axis)));
        let exact = across(direction);
        let Some(largest) = exact.iter().map(Rational::abs).max().filter(|largest| !largest.is_zero()) else {
            return (Rational::zero(), Vec::new());
        };
        // Long numbers are shortened, or else they would grow with each round.
        let shortened = |value: &Rational| match value / &largest {
            share if share.denominator().bits() > 256 => Rational::from_finite(share.to_f64()),
            share => share,
        };
        let way = across(&exact.iter().map(shortened).collect::<Point>());
        let factor = radius / &root(&dot(&way, &way))[1];
        let points = ends.iter().map(|end| plus_multiple(end, &way, &factor)).collect();
        (radius * &root(&dot(&exact, &exact))[1], points)
    }
}

/// Whether a piece comes within `clearance` of another as it is shifted steadily by `sweep`. `None` if a
/// cylinder comes too near that to tell.
pub(crate) fn touch(
    moving: &ExactPiece,
    sweep: &[Rational],
    fixed: &ExactPiece,
    clearance: &Rational,
) -> Option<bool> {
    let radius = moving.thickening() + fixed.thickening() + clearance;
    let backward = difference(&[Rational::zero(), Rational::zero(), Rational::zero()], sweep);
    let still = difference(sweep, sweep);
    // The difference is the sum of the first set and the opposites of the others.
    let mut sets = [moving.points().to_vec(), fixed.points().to_vec(), vec![still.clone(), backward]];
    for _ in 0..MAX_ROUNDS {
        let nearest = nearest_point(&sets);
        let square = dot(&nearest, &nearest);
        if square <= &radius * &radius {
            return Some(true);
        }
        let (moving_rims, moving_points) = moving.rims_toward(&difference(&still, &nearest));
        let (fixed_rims, fixed_points) = fixed.rims_toward(&nearest);
        let cores = [moving.points(), fixed.points(), &sets[2]];
        let gap = dot(&lowest_along(cores, &nearest), &nearest) - moving_rims - fixed_rims;
        if gap.sign() == Sign::Positive && &gap * &gap > &radius * &radius * square {
            return Some(false);
        }
        sets[0].extend(moving_points);
        sets[1].extend(fixed_points);
    }
    None
}

/// The point of the difference that is lowest along a vector.
fn lowest_along([first, others @ ..]: [&[Point]; 3], direction: &[Rational]) -> Point {
    let lowest = first.iter().min_by_key(|point| dot(point, direction)).cloned().unwrap_or_default();
    let highest = others.into_iter().filter_map(|set| set.iter().max_by_key(|point| dot(point, direction)));
    highest.fold(lowest, |rest, point| difference(&rest, point))
}

/// The point of the difference's hull that is nearest the origin. It ends since the distance falls at each step.
fn nearest_point(sets: &[Vec<Point>; 3]) -> Point {
    let sets = sets.each_ref().map(Vec::as_slice);
    let mut nearest = lowest_along(sets, &[1.into(), 0.into(), 0.into()]);
    let mut simplex = vec![nearest.clone()];
    loop {
        let newest = lowest_along(sets, &nearest);
        if dot(&newest, &nearest) >= dot(&nearest, &nearest) {
            return nearest;
        }
        let subsets = (0..1_u8 << simplex.len()).map(|mask| {
            let chosen = simplex.iter().enumerate().filter(|(k, _)| mask >> k & 1 == 1);
            chosen.map(|(_, point)| point.clone()).chain([newest.clone()]).collect::<Vec<Point>>()
        });
        let feet = subsets.filter_map(|subset| Some((foot_within(&subset)?, subset)));
        let Some(best) = feet.min_by_key(|(foot, _)| dot(foot, foot)) else { return nearest };
        (nearest, simplex) = best;
    }
}

/// The point of a simplex's affine span nearest the origin, if that lies inside it and it is not degenerate.
fn foot_within(simplex: &[Point]) -> Option<Point> {
    let edges: Vec<Point> = simplex[1..].iter().map(|point| difference(point, &simplex[0])).collect();
    let equation =
        |edge: &Point| edges.iter().map(|other| dot(edge, other)).chain([-dot(edge, &simplex[0])]).collect();
    let mut rows: Vec<Point> = edges.iter().map(equation).collect();
    for pivot in 0..rows.len() {
        // A Gram matrix needs no exchange of rows.
        let lead = Some(rows[pivot][pivot].clone()).filter(|lead| !lead.is_zero())?;
        let unit: Point = rows[pivot].iter().map(|value| value / &lead).collect();
        rows.iter_mut().for_each(|row| *row = plus_multiple(row, &unit, &-&row[pivot]));
        rows[pivot] = unit;
    }
    let weights = || rows.iter().map(|row| &row[edges.len()]);
    let is_inside = weights().all(|weight| weight.sign() == Sign::Positive)
        && weights().fold(Rational::zero(), |sum, weight| sum + weight) < 1.into();
    is_inside.then(|| {
        edges
            .iter()
            .zip(weights())
            .fold(simplex[0].clone(), |foot, (edge, weight)| plus_multiple(&foot, edge, weight))
    })
}
