//! Pieces that bridge the seams where obstacles meet face to face.
//!
//! A body with no thickness can lie in such a seam and be deep in neither obstacle, so no box round that pose is
//! shown to be blocked. A bridge is a pyramid on each side of the faces' common part. Its apexes are in line with a
//! point of that part, so it is convex. It is found exactly and lies within the obstacles, and so blocks nothing new.

use super::exact::{ExactPiece, Point, difference, dot, plus_multiple};
use super::rigid_set::RigidSet;
use super::tree::TreePair;
use crate::cspace::solid::Frame;
use crate::geometry::Piece;
use crate::number::{Rational, Sign};

/// At most this many pairs of pieces are tried, each of at most so many points.
const MOST_PAIRS: usize = 512;
const MOST_POINTS: usize = 32;

/// The points `x` with `normal · x ≤ level`, and the face in that plane.
struct Side {
    normal: Point,
    level: Rational,
    corners: Vec<Point>,
}

impl Side {
    fn height(&self, point: &[Rational]) -> Rational {
        dot(&self.normal, point) - &self.level
    }
}

/// The sides of a piece's core, if that is a small polytope with an interior.
fn sides(piece: &ExactPiece) -> Option<Vec<Side>> {
    let is_small_hull =
        matches!(piece, ExactPiece::Hull { .. }) && (4..=MOST_POINTS).contains(&piece.points().len());
    let hull = is_small_hull
        .then(|| Piece::hull(piece.points(), Rational::zero()))
        .filter(|hull| hull.faces.len() > 2)?;
    let side = |face: &Vec<usize>| {
        let corners: Vec<Point> = face.iter().map(|&corner| hull.vertices[corner].clone()).collect();
        let [u, v] = [1, 2].map(|k| difference(&corners[k], &corners[0]));
        let normal: Point =
            [(1, 2), (2, 0), (0, 1)].iter().map(|&(i, j)| &u[i] * &v[j] - &u[j] * &v[i]).collect();
        let largest = normal.iter().map(Rational::abs).max().unwrap_or_else(|| 1.into());
        let normal: Point = normal.iter().map(|part| part / &largest).collect();
        Side { level: dot(&normal, &corners[0]), normal, corners }
    };
    Some(hull.faces.iter().map(side).collect())
}

/// The part of a convex ring within a side.
fn clipped(ring: Vec<Point>, side: &Side) -> Vec<Point> {
    let mut kept = Vec::new();
    for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let (first, second) = (side.height(from), side.height(to));
        if first.sign() != Sign::Positive {
            kept.push(from.clone());
        }
        if (&first * &second).sign() == Sign::Negative {
            kept.push(plus_multiple(from, &difference(to, from), &(&first / (&first - second))));
        }
    }
    kept
}

fn bridge(first: &[Side], second: &[Side]) -> Option<ExactPiece> {
    let is_opposite =
        |a: &Side, b: &Side| a.level == -&b.level && a.normal.iter().zip(&b.normal).all(|(a, b)| *a == -b);
    let seam = first.iter().find(|side| second.iter().any(|other| is_opposite(side, other)))?;
    let mut points = second.iter().fold(seam.corners.clone(), clipped);
    if points.len() < 3 {
        return None;
    }
    let count = Rational::from(points.len() as i64);
    let middle: Point =
        (0..3).map(|k| points.iter().fold(Rational::zero(), |sum, point| sum + &point[k]) / &count).collect();
    for (sides, way) in [(first, Rational::from(-1)), (second, Rational::from(1))] {
        let exits = sides.iter().map(|side| (side, dot(&side.normal, &seam.normal) * &way));
        let depth = exits
            .filter(|(_, rate)| rate.sign() == Sign::Positive)
            .map(|(side, rate)| -side.height(&middle) / rate)
            .min()?;
        points.push(plus_multiple(&middle, &seam.normal, &(depth * way)));
    }
    Some(ExactPiece::Hull { points, radius: Rational::zero() })
}

/// The bridges of a set whose floats are right to within `margin`.
pub(super) fn bridges(set: &RigidSet, margin: f64) -> Vec<ExactPiece> {
    let (trees, mut pairs) =
        (TreePair { moving: &set.tree, frame: &Frame::identity(), fixed: &set.tree }, Vec::new());
    let mut visits = 0;
    trees.visit_near(margin, &mut 0, |_, [a, b], _| {
        if a < b && [a, b].iter().all(|&piece| set.tree.pieces()[piece].has_interior()) {
            pairs.push([a, b]);
        }
        visits += 1;
        (pairs.len() < MOST_PAIRS && visits < 1024 * MOST_PAIRS).then_some(margin)
    });
    let mut known = rustc_hash::FxHashMap::default();
    for &piece in pairs.iter().flatten() {
        known.entry(piece).or_insert_with(|| sides(&set.exact(piece)));
    }
    pairs.iter().filter_map(|[a, b]| bridge(known[a].as_ref()?, known[b].as_ref()?)).collect()
}
