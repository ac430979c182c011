use fastrand::Rng;

use super::RingDefect::{Crossing, HoleOutside, HolesOverlap, Overlap, TooTangled};
use super::sites::Sites;
use super::validity::{check_each_ring, is_plainly_valid};
use super::winding_sweep::Sweeper;
use super::{RingDefect, Vertex, check_rings};
use crate::input::Allowance;
use crate::number::Rational;

type Point = (i64, i64);

fn check(rings: &[&[Point]]) -> Result<(), RingDefect> {
    check_moved(rings, 0)
}

/// Checks the rings, moved by `shift` and divided by 7.
fn check_moved(rings: &[&[Point]], shift: i64) -> Result<(), RingDefect> {
    let point = |&(x, y): &Point| vec![Rational::new(x + shift, 7), Rational::new(y + shift, 7)];
    let rings: Vec<Vec<_>> = rings.iter().map(|ring| ring.iter().map(point).collect()).collect();
    check_rings(&rings, &mut Allowance::default())
}

const SQUARE: &[Point] = &[(0, 0), (8, 0), (8, 8), (0, 8)];

#[test]
fn rings_may_touch_repeat_and_be_flat() {
    let valid: [&[&[Point]]; 8] = [
        &[&[(0, 0), (0, 1), (0, 2), (2, 2), (2, 2), (2, 0), (0, 0)]],
        &[&[(0, 0), (1, 1), (2, 0), (2, 2), (1, 1), (0, 2)]],
        &[&[(0, 0), (4, 0), (4, 4), (2, 0), (0, 4)]],
        &[&[(0, 0), (4, 0), (9, 9), (4, 0), (0, 4)]],
        &[&[(0, 0), (1, 1), (2, 2)]],
        &[&[(1, 1), (1, 1), (1, 1)]],
        &[SQUARE, &[(0, 4), (4, 0), (4, 4)], &[(4, 4), (8, 8), (4, 6)]],
        &[SQUARE, &[(0, 0), (0, 2), (2, 2), (2, 0)], &[(2, 0), (4, 0), (2, 2)]],
    ];
    for rings in valid {
        check(rings).unwrap();
    }
}

#[test]
fn crossings_at_vertices_name_both_passes() {
    let crossing = |edges: [usize; 2]| Err(Crossing(edges.map(|index| Vertex { ring: 0, index })));
    assert_eq!(check(&[&[(0, 0), (1, 1), (2, 2), (2, 0), (1, 1), (0, 2)]]), crossing([0, 3]));
    assert_eq!(check(&[&[(0, 0), (2, 2), (2, 0), (1, 1), (0, 2)]]), crossing([0, 2]));
    let along_an_edge = [(0, 0), (1, 1), (2, 1), (3, 2), (3, 0), (2, 1), (1, 1), (0, 2)];
    assert!(matches!(check(&[&along_an_edge]), Err(Overlap(_))));
    assert!(matches!(check(&[&[SQUARE, SQUARE].concat()]), Err(Crossing(_))));
}

#[test]
fn holes_keep_their_place() {
    let hole: &[Point] = &[(1, 1), (7, 1), (1, 7)];
    let outside =
        |rings: &[&[Point]]| matches!(check(rings), Err(HoleOutside(at)) if at.ring == rings.len() - 1);
    assert!(outside(&[SQUARE, hole, &[(9, 9), (10, 9), (9, 10)]]));
    assert!(outside(&[SQUARE, &[(8, 4), (10, 3), (10, 5)]]));
    assert!(outside(&[SQUARE, &[(9, 9), (9, 9), (9, 9)]]));
    assert!(outside(&[hole, SQUARE]));
    assert!(
        matches!(check(&[SQUARE, hole, &[(2, 2), (3, 2), (2, 3)]]), Err(HolesOverlap(at)) if at.ring == 2)
    );
    for hole in [&[(4, 4), (9, 4), (4, 5)][..], &[(6, 4), (8, 3), (9, 4), (8, 5)]] {
        assert!(matches!(check(&[SQUARE, hole]), Err(Crossing([a, b])) if (a.ring, b.ring) == (0, 1)));
    }
}

fn turn(a: Point, b: Point, c: Point) -> i64 {
    ((b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)).signum()
}

fn edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> + Clone {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

fn has_crossing(edges: impl Iterator<Item = (Point, Point)> + Clone) -> bool {
    let splits = |(a, b), (c, d)| turn(a, b, c) * turn(a, b, d) < 0;
    edges.clone().any(|e| edges.clone().any(|f| splits(e, f) && splits(f, e)))
}

/// Tests every pair of edges, and the winding numbers on a lattice that is off every line through
/// two points of the grid. With no crossing, each face holds a grid triangle, and so a lattice point.
fn is_valid(rings: &[&[Point]]) -> bool {
    if has_crossing(rings.iter().flat_map(|ring| edges(ring))) {
        return false;
    }
    let lattice = || (0..24).flat_map(|x| (0..24).map(move |y| (x * 100 + 11, y * 100 + 2)));
    let windings = |ring: &&[Point]| -> Vec<i64> {
        let scaled = edges(ring).map(|(a, b)| ((a.0 * 800, a.1 * 800), (b.0 * 800, b.1 * 800)));
        let passes =
            |p: Point, (a, b): (Point, Point)| if (a.1 < p.1) != (b.1 < p.1) { turn(a, b, p) } else { 0 };
        lattice().map(|p| scaled.clone().map(|edge| passes(p, edge)).sum::<i64>() / 2).collect()
    };
    let windings: Vec<_> = rings.iter().map(windings).collect();
    let simple = |ring: &Vec<i64>| [1, -1].iter().any(|inside| ring.iter().all(|w| *w == 0 || w == inside));
    let nested =
        |p: usize| windings[1..].iter().map(|hole| hole[p].abs()).sum::<i64>() <= windings[0][p].abs();
    windings.iter().all(simple) && (0..24 * 24).all(nested)
}

#[test]
fn the_sweep_agrees_with_brute_force_on_degenerate_rings() {
    let (mut rng, mut counts) = (Rng::with_seed(1), [[0; 2]; 2]);
    for round in 0..12_000 {
        let mut ring = |length| (0..length).map(|_| (rng.i64(0..4), rng.i64(0..4))).collect::<Vec<Point>>();
        let (single, holes) = (ring(4 + round / 2 % 5), [ring(3), ring(3)]);
        let rings: &[&[Point]] = match round % 2 {
            0 => &[&single],
            // Flat holes have no winding number to test.
            _ if holes.iter().any(|hole| turn(hole[0], hole[1], hole[2]) == 0) => continue,
            _ => &[&[(0, 0), (3, 0), (3, 3), (2, 2), (0, 3)], &holes[0], &holes[1]],
        };
        let valid = is_valid(rings);
        // The far rings are beyond whole coordinates, and beyond what floats can tell apart.
        assert_eq!(check(rings).is_ok(), valid, "{rings:?}");
        assert_eq!(check_moved(rings, 1 << 55), check(rings), "{rings:?}");
        counts[round % 2][usize::from(valid)] += 1;
    }
    assert!(counts.as_flattened().iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn the_single_sweep_accepts_only_what_the_complete_test_does() {
    let (mut rng, mut accepted) = (Rng::with_seed(3), 0);
    let point = |&(x, y): &Point| vec![Rational::from(x), Rational::from(y)];
    // Holes grow at random for as long as no edges cross, so they often touch and nest.
    for _ in 0..1500 {
        let mut rings = vec![vec![(-1, -1), (5, -1), (5, 5), (2, 4), (-1, 5)], Vec::new(), Vec::new()];
        for _ in 0..40 {
            let mut grown = rings.clone();
            let hole = &mut grown[rng.usize(1..3)];
            hole.insert(rng.usize(..=hole.len()), (rng.i64(0..5), rng.i64(0..5)));
            if has_crossing(grown.iter().flat_map(|ring| edges(ring))) {
                continue;
            }
            rings = grown;
            let exact: Vec<Vec<_>> = rings
                .iter()
                .filter(|ring| !ring.is_empty())
                .map(|ring| ring.iter().map(point).collect())
                .collect();
            let (sites, allowance) = (Sites::new(&exact), &mut Allowance::default());
            let sweeper = &mut Sweeper::new(&exact, &sites, allowance);
            if is_plainly_valid(sweeper, &sites, exact.len()) {
                assert_eq!(check_each_ring(sweeper, &sites, &exact), Ok(()), "{rings:?}");
                accepted += 1;
            }
        }
    }
    assert!(accepted > 500, "{accepted}");
    // An island in a hole, and a hole in the shape of an eight that is half in another.
    let hole: &[Point] = &[(1, 1), (4, 1), (4, 4), (4, 7), (1, 7)];
    assert!(check(&[SQUARE, hole, &[(2, 2), (2, 3), (3, 2)]]).is_err());
    assert!(check(&[SQUARE, hole, &[(4, 4), (6, 3), (6, 5), (4, 4), (2, 3), (2, 5)]]).is_err());
}

#[test]
fn one_crossing_is_found_among_a_hundred_thousand_long_edges() {
    let mut rng = Rng::with_seed(2);
    let mut comb: Vec<Point> =
        (0..100_000).map(|y| (if y % 2 == 0 { -rng.i64(1..1 << 30) } else { 0 }, y)).collect();
    comb.extend([(1, 99_999), (1, -1), (0, -1)]);
    check(&[&comb]).unwrap();
    comb[50_001].0 = 2;
    assert!(matches!(check(&[&comb]), Err(Crossing([a, _])) if (50_000..=50_001).contains(&a.index)));
}

#[test]
fn a_ring_that_runs_to_and_fro_too_often_is_refused() {
    let zigzag: Vec<Point> = (0..5000).map(|n| (if n % 2 == 0 { n } else { -n }, 0)).collect();
    assert!(matches!(check(&[&zigzag]), Err(TooTangled(_))));
}
