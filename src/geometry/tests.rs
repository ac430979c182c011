use fastrand::Rng;
use num_traits::{Signed, Zero};

use super::{Piece, Polytope, Vector};
use crate::number::Rational;

type Point = [i64; 2];

fn cross(a: Point, b: Point, c: Point) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

fn on_ring(ring: &[Point], p: Point) -> bool {
    let between = |a: Point, b: Point| (0..2).all(|k| (a[k] - p[k]) * (b[k] - p[k]) <= 0);
    edges(ring).any(|(a, b)| cross(a, b, p) == 0 && between(a, b))
}

fn surrounds(ring: &[Point], p: Point) -> bool {
    let meets_ray =
        |&(a, b): &(Point, Point)| (a[1] > p[1]) != (b[1] > p[1]) && (cross(a, b, p) > 0) == (b[1] > a[1]);
    edges(ring).filter(meets_ray).count() % 2 == 1
}

fn twice_area(ring: &[Point]) -> i64 {
    edges(ring).map(|(a, b)| cross([0, 0], a, b)).sum()
}

/// Decomposes the rings, moved by `shift` and then divided by `divisor`, and maps the pieces back.
fn pieces(rings: &[Vec<Point>], shift: i64, divisor: i64) -> Vec<Vec<Point>> {
    let there = |point: &Point| point.map(|x| Rational::new(x + shift, divisor)).to_vec();
    let back = |x: &Rational| i64::try_from((x * Rational::from(divisor)).floor()).unwrap() - shift;
    let rings: Vec<Vec<_>> = rings.iter().map(|ring| ring.iter().map(there).collect()).collect();
    let corners = |piece: &Piece| piece.vertices.iter().map(|v| [back(&v[0]), back(&v[1])]).collect();
    let pieces: Vec<Vec<Point>> = Piece::of_polygon(&rings).iter().map(corners).collect();
    for piece in pieces.iter().filter(|piece| piece.len() > 2) {
        let corners_left_of = |(a, b)| piece.iter().filter(|&&c| cross(a, b, c) > 0).count();
        assert!(edges(piece).all(|edge| corners_left_of(edge) == piece.len() - 2), "{piece:?} is not convex");
    }
    pieces
}

/// Rings on a tiny grid, so that they touch and overlap in every way, but with no edges crossing.
fn tangled_rings(rng: &mut Rng) -> Vec<Vec<Point>> {
    let mut rings: Vec<Vec<Point>> = vec![Vec::new(); rng.usize(1..4)];
    if rng.bool() {
        rings[0] = vec![[0, 0], [30, 0], [30, 30], [0, 30]];
    }
    for _ in 0..rng.usize(3..60) {
        let mut grown = rings.clone();
        let ring = &mut grown[rng.usize(..rings.len())];
        ring.insert(rng.usize(..=ring.len()), [6 * rng.i64(0..6), 6 * rng.i64(0..6)]);
        let all: Vec<_> = grown.iter().flat_map(|ring| edges(ring)).collect();
        let straddles = |(a, b), (c, d)| cross(a, b, c) * cross(a, b, d) < 0;
        if !all.iter().any(|&e| all.iter().any(|&f| straddles(e, f) && straddles(f, e))) {
            rings = grown;
        }
    }
    rings.retain(|ring| !ring.is_empty());
    rings
}

#[test]
fn pieces_cover_exactly_the_polygon() {
    let mut rng = Rng::with_seed(1);
    for case in 0..600 {
        let rings = tangled_rings(&mut rng);
        let (shift, divisor) = [(0, 1), (7, 10), (1 << 55, 3)][case % 3];
        let pieces = pieces(&rings, shift, divisor);
        for p in (0..31 * 31).map(|cell| [cell / 31, cell % 31]) {
            let is_filled = surrounds(&rings[0], p) && !rings[1..].iter().any(|hole| surrounds(hole, p));
            let expected = is_filled || rings.iter().any(|ring| on_ring(ring, p));
            let found = pieces.iter().any(|piece| on_ring(piece, p) || surrounds(piece, p));
            assert_eq!(found, expected, "{p:?} in {rings:?}: {pieces:?}");
        }
    }
}

#[test]
fn pieces_of_a_large_polygon_are_few_and_add_up_to_its_area() {
    let mut rng = Rng::with_seed(2);
    let mut star = |count: usize, radius: f64| -> Vec<Point> {
        let point = |k: usize| {
            let (angle, radius) =
                (k as f64 * std::f64::consts::TAU / count as f64, radius * (1.0 + rng.f64()));
            [(radius * angle.cos()) as i64, (radius * angle.sin()) as i64]
        };
        (0..count).map(point).collect()
    };
    let mut rings = [star(5000, 1e7), star(1000, 4e6)];
    rings[1].reverse();
    let pieces = pieces(&rings, 0, 1000);
    let total = |rings: &[Vec<Point>]| rings.iter().map(|ring| twice_area(ring)).sum::<i64>();
    assert_eq!(total(&pieces), total(&rings));
    // Each reflex corner needs two diagonals at most.
    let is_reflex = |ring: &[Point], k: usize| {
        cross(ring[k], ring[(k + 1) % ring.len()], ring[(k + 2) % ring.len()]) <= 0
    };
    let reflex: usize =
        rings.iter().map(|ring| (0..ring.len()).filter(|&k| is_reflex(ring, k)).count()).sum();
    assert!(pieces.len() <= 2 * reflex + 1);
}

#[test]
fn plain_polygons_take_the_fewest_pieces() {
    let count = |ring: &[Point]| pieces(&[ring.to_vec()], 0, 1).len();
    assert_eq!(count(&[[0, 0], [0, 2], [0, 4], [0, 4], [3, 5], [4, 0], [2, 0], [0, 0]]), 1);
    assert_eq!(count(&[[0, 0], [9, 0], [9, 2], [2, 2], [2, 9], [0, 9]]), 2);
    assert_eq!(count(&[[0, 0], [9, 0], [9, 9], [7, 9], [7, 2], [2, 2], [2, 9], [0, 9]]), 3);
}

#[test]
fn solid_hulls_are_closed_and_hold_every_point() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        let side = rng.i32(2..9);
        let mut point = || Vector([(); 3].map(|()| rng.i32(0..side).into()));
        let mut points: Vec<Vector> = (0..40).map(|_| point()).collect();
        points.extend([0, 1, 2].map(Vector::unit).into_iter().chain([Vector::default()]));
        let hull = Polytope::new(points.clone());
        assert!(hull.corners.iter().all(|corner| points.contains(corner)));
        let edges = hull.faces.concat().len() / 2;
        assert_eq!(hull.corners.len() + hull.faces.len(), edges + 2);
        for face in &hull.faces {
            let height = |point: &Vector| hull.normal(face).dot(&(point - &hull.corners[face[0]]));
            assert!(!points.iter().any(|point| height(point).is_positive()));
            assert_eq!(hull.corners.iter().filter(|corner| height(corner).is_zero()).count(), face.len());
        }
    }
}
