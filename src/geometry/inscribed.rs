//! Simple shapes inside a union of convex pieces. Floats propose, and containment is exact.

use num_bigint::BigInt;

use super::piece::Piece;
use crate::number::{Rational, Sign};

/// Steps in the search for a deep point of a piece.
const SEARCH_STEPS: u32 = 60;

/// A closed ball, or in the plane a disc.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ball {
    pub center: Vec<Rational>,
    pub radius: Rational,
}

/// The points `x` with `normal · x >= level`.
struct HalfSpace<N> {
    normal: Vec<N>,
    level: N,
}

fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).fold(Rational::zero(), |sum, (a, b)| sum + a * b)
}

fn difference(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// A large ball inside one of the pieces; `None` if there are none. It is the largest for a box, a
/// ball or a capsule whose half width is rational.
pub(crate) fn inscribed_ball(pieces: &[Piece]) -> Option<Ball> {
    // Of equal balls the first is kept, since `max_by` keeps the last.
    pieces.iter().rev().map(ball_in).max_by(|a, b| a.radius.cmp(&b.radius))
}

/// The largest ball in a solid piece with this centre, or about that; `None` unless the centre is inside its core.
pub(crate) fn ball_at(piece: &Piece, center: Vec<Rational>) -> Option<Ball> {
    let radius = depth(&half_spaces(piece, &centroid(piece)), &center)? + &piece.radius;
    Some(Ball { center, radius })
}

/// A long segment between two corners of one piece, with that piece's radius. Convexity puts it inside.
pub(crate) fn long_chord(pieces: &[Piece]) -> Option<Piece> {
    let square = |a: &[Rational], b: &[Rational]| dot(&difference(a, b), &difference(a, b));
    let chord = |piece: &Piece| {
        let furthest = |from: &[Rational]| piece.vertices.iter().max_by_key(|to| square(from, to)).cloned();
        let first = furthest(&piece.vertices[0])?;
        let second = furthest(&first)?;
        Some((square(&first, &second), Piece::hull(&[first, second], piece.radius.clone())))
    };
    pieces.iter().filter_map(chord).max_by(|a, b| a.0.cmp(&b.0)).map(|(_, chord)| chord)
}

fn centroid(piece: &Piece) -> Vec<Rational> {
    let count = Rational::from(piece.vertices.len() as i64);
    let mean =
        |k: usize| piece.vertices.iter().fold(Rational::zero(), |sum, vertex| sum + &vertex[k]) / &count;
    (0..piece.vertices[0].len()).map(mean).collect()
}

fn ball_in(piece: &Piece) -> Ball {
    let centroid = centroid(piece);
    let sides = half_spaces(piece, &centroid);
    let mut best = Ball { radius: depth(&sides, &centroid).unwrap_or_else(Rational::zero), center: centroid };
    if let Some(center) = deeper_point(&sides, &best.center)
        && let Some(radius) = depth(&sides, &center).filter(|radius| *radius > best.radius)
    {
        best = Ball { center, radius };
    }
    Ball { radius: best.radius + &piece.radius, ..best }
}

/// Half-spaces whose common part is the piece's core; none if the core has no interior.
fn half_spaces(piece: &Piece, centroid: &[Rational]) -> Vec<HalfSpace<Rational>> {
    let corners = &piece.vertices;
    let facing_centroid = |base: &[Rational], normal: Vec<Rational>| {
        let is_outward = dot(&normal, &difference(centroid, base)).sign() == Sign::Negative;
        let normal: Vec<Rational> = if is_outward { normal.iter().map(|x| -x).collect() } else { normal };
        HalfSpace { level: dot(&normal, base), normal }
    };
    match centroid.len() {
        2 if corners.len() > 2 => {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            edges.map(|(a, b)| facing_centroid(a, vec![&a[1] - &b[1], &b[0] - &a[0]])).collect()
        }
        3 if piece.faces.len() > 2 => {
            let side = |face: &Vec<usize>| {
                let [u, v] = [1, 2].map(|k| difference(&corners[face[k]], &corners[face[0]]));
                let cross = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| &u[i] * &v[j] - &u[j] * &v[i]);
                facing_centroid(&corners[face[0]], cross.into())
            };
            piece.faces.iter().map(side).collect()
        }
        _ => Vec::new(),
    }
}

/// At most the distance from a point to the nearest side, and equal if that is rational. `None` if the
/// point is outside, or there is no side.
fn depth(sides: &[HalfSpace<Rational>], point: &[Rational]) -> Option<Rational> {
    let square = |side: &HalfSpace<Rational>| {
        let height = dot(&side.normal, point) - &side.level;
        (height.sign() == Sign::Positive).then(|| &height * &height / dot(&side.normal, &side.normal))
    };
    let least = sides.iter().map(square).min()??;
    // The root of n / d is the root of n d, over d. The integer root rounds down.
    let extra: BigInt = BigInt::from(1) << 40;
    let root = (least.numerator() * least.denominator() * &extra * &extra).sqrt();
    Some(Rational::new(root, least.denominator() * extra))
}

/// A point that seems clearly deeper than `start`, by steps away from the nearest sides.
fn deeper_point(sides: &[HalfSpace<Rational>], start: &[Rational]) -> Option<Vec<Rational>> {
    // About `start`, and with unit normals.
    let rounded = |side: &HalfSpace<Rational>| {
        let length = dot(&side.normal, &side.normal).to_f64().sqrt();
        let normal = side.normal.iter().map(|x| x.to_f64() / length).collect();
        HalfSpace { normal, level: (&side.level - dot(&side.normal, start)).to_f64() / length }
    };
    let sides: Vec<HalfSpace<f64>> = sides.iter().map(rounded).collect();
    let height = |side: &HalfSpace<f64>, point: &[f64]| {
        side.normal.iter().zip(point).map(|(n, x)| n * x).sum::<f64>() - side.level
    };
    let depth = |point: &[f64]| sides.iter().map(|side| height(side, point)).reduce(f64::min);
    let mut point = vec![0.0; start.len()];
    let first = depth(&point)?;
    let (mut best, mut step) = (first, first);
    for _ in 0..SEARCH_STEPS {
        let near = || sides.iter().filter(|side| height(side, &point) < best + step);
        let away: Vec<f64> = (0..point.len()).map(|k| near().map(|side| side.normal[k]).sum()).collect();
        let length = away.iter().map(|x| x * x).sum::<f64>().sqrt();
        let moved: Vec<f64> = point.iter().zip(away).map(|(x, away)| x + step * away / length).collect();
        match depth(&moved).filter(|&depth| depth > best) {
            Some(depth) => {
                point = moved;
                best = depth;
                step *= 1.5;
            }
            None => step *= 0.5,
        }
    }
    let moved = start
        .iter()
        .zip(point)
        .map(|(start, step)| Some(start + Rational::from_f64(f64::from(step as f32))?));
    moved.collect::<Option<_>>().filter(|_| best > 1.01 * first)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn piece(points: &[&[i64]], radius: i64) -> Piece {
        let points: Vec<Vec<Rational>> =
            points.iter().map(|p| p.iter().map(|&x| x.into()).collect()).collect();
        Piece::hull(&points, radius.into())
    }

    #[test]
    fn boxes_and_capsules_get_their_half_width_exactly() {
        let askew = piece(&[&[0, 0], &[16, 12], &[13, 16], &[-3, 4]], 0);
        assert_eq!(inscribed_ball(&[askew]).unwrap().radius, Rational::new(5, 2));
        let capsule = piece(&[&[0, 0], &[4, 2]], 3);
        assert_eq!(
            inscribed_ball(&[capsule]),
            Some(Ball { center: vec![2.into(), 1.into()], radius: 3.into() })
        );
        let corners: Vec<[i64; 3]> = (0..8).map(|k| [k & 1, k >> 1 & 1, k >> 2].map(i64::from)).collect();
        let corners: Vec<[i64; 3]> = corners.iter().map(|[x, y, z]| [8 * x, 3 * y, 6 * z]).collect();
        let cuboid = piece(&corners.iter().map(|corner| &corner[..]).collect::<Vec<_>>(), 1);
        assert_eq!(inscribed_ball(&[cuboid]).unwrap().radius, Rational::new(5, 2));
    }

    /// The incircle of a right triangle has radius (a + b - c) / 2.
    #[test]
    fn a_triangle_gets_nearly_its_incircle_and_never_more() {
        for (a, b, inradius) in [(3, 4, 1.0), (5, 12, 2.0), (9, 40, 4.0)] {
            let Ball { center, radius } = inscribed_ball(&[piece(&[&[0, 0], &[a, 0], &[0, b]], 0)]).unwrap();
            assert!((0.9 * inradius..=inradius).contains(&radius.to_f64()), "{radius}");
            assert!(center.iter().all(|x| *x >= radius));
        }
    }

    #[test]
    fn a_flat_piece_has_only_its_thickness() {
        let flat = piece(&[&[0, 0, 0], &[9, 0, 0], &[0, 9, 0]], 2);
        assert_eq!(inscribed_ball(&[flat]).unwrap().radius, 2.into());
    }

    #[test]
    fn the_chord_of_a_rectangle_is_a_diagonal() {
        let chord = long_chord(&[piece(&[&[0, 0], &[4, 0], &[4, 3], &[0, 3]], 1)]).unwrap();
        assert_eq!(chord, piece(&[&[0, 0], &[4, 3]], 1));
    }
}
