//! Convex bodies on small grids, where contact is often exact, against brute force on integers.

use std::cmp::Ordering;

use fastrand::Rng;

use super::{failures, formulas, numbers};
use crate::contact::FreeSpace;
use crate::number::{Rational, Sign};
use crate::scene::{Robot, Scene, Shape};

type Point = [i64; 3];

fn dot(a: &Point, b: &Point) -> i128 {
    (0..3).map(|k| i128::from(a[k] * b[k])).sum()
}

fn determinant([a, b, c]: [[i128; 3]; 3]) -> i128 {
    (0..3).map(|k| a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3])).sum()
}

/// Compares the distance from zero to a simplex with `radius`, if the foot lies in the simplex.
fn compare_foot(simplex: &[Point], radius: i64) -> Option<Ordering> {
    let base = simplex[0];
    let edges: Vec<Point> = simplex[1..].iter().map(|p| [0, 1, 2].map(|k| p[k] - base[k])).collect();
    let entry = |i, j| edges.get(i).zip(edges.get(j)).map_or(i128::from(i == j), |(a, b)| dot(a, b));
    let gram = [0, 1, 2].map(|i| [0, 1, 2].map(|j| entry(i, j)));
    let pull = [0, 1, 2].map(|i| edges.get(i).map_or(0, |edge| -dot(edge, &base)));
    let weights =
        [0, 1, 2].map(|i| determinant([0, 1, 2].map(|row| if row == i { pull } else { gram[row] })));
    let whole = determinant(gram);
    let square = whole * dot(&base, &base) - (0..3).map(|i| weights[i] * pull[i]).sum::<i128>();
    (whole > 0 && weights.iter().all(|&weight| weight >= 0) && weights.iter().sum::<i128>() <= whole)
        .then(|| square.cmp(&(whole * i128::from(radius * radius))))
}

/// Compares the distance between two hulls with `radius`. By Carathéodory's theorem the nearest
/// point of their difference is the foot on some simplex.
fn compare_distance(a: &[Point], b: &[Point], radius: i64, dimension: usize) -> Ordering {
    fn least(chosen: &mut Vec<Point>, rest: &[Point], radius: i64, room: usize) -> Ordering {
        let with = |next: usize| {
            chosen.push(rest[next]);
            let here = compare_foot(chosen, radius).unwrap_or(Ordering::Greater);
            let more = if room > 0 { least(chosen, &rest[next + 1..], radius, room - 1) } else { here };
            chosen.pop();
            here.min(more)
        };
        (0..rest.len()).map(with).min().unwrap_or(Ordering::Greater)
    }
    let mut points: Vec<Point> =
        a.iter().flat_map(|a| b.iter().map(|b| [0, 1, 2].map(|k| a[k] - b[k]))).collect();
    points.sort_unstable();
    points.dedup();
    least(&mut Vec::new(), &points, radius, dimension)
}

fn random_point(rng: &mut Rng, dimension: usize, side: i64) -> Point {
    [0, 1, 2].map(|k| if k < dimension { rng.i64(-side..=side) } else { 0 })
}

/// Tries random pairs of bodies, and returns how many poses were exact contacts.
fn contacts(seed: u64, dimension: usize, turns: bool) -> usize {
    let (mut rng, mut contacts) = (Rng::with_seed(seed), 0);
    for _ in 0..400 {
        let side = rng.i64(1..=2);
        let [robot, obstacle] = [3, 5].map(|most| -> Vec<Point> {
            (0..rng.usize(1..=most)).map(|_| random_point(&mut rng, dimension, side)).collect()
        });
        let radii = if rng.bool() { [0; 3] } else { [(); 3].map(|()| rng.i64(0..2)) };
        let shape = |points: &[Point], radius: i64| Shape::Convex {
            points: points.iter().map(|point| numbers(&point[..dimension])).collect(),
            radius: radius.into(),
        };
        let kind = if turns { Robot::Rigid } else { Robot::Translating };
        let scene = Scene::builder(kind(shape(&robot, radii[0]))).obstacle(shape(&obstacle, radii[1]));
        let scene = scene.clearance(radii[2]).build().unwrap();
        let (free, radius) = (FreeSpace::new(&scene), radii.iter().sum::<i64>());
        let formulas = formulas(&free);
        let formula = &formulas[0];
        for _ in 0..25 {
            let at = random_point(&mut rng, dimension, side + radius);
            // In fifths.
            let angles = [(5, 0), (0, 5), (-5, 0), (0, -5), (3, 4), (-4, 3)];
            let (cos, sin) = angles[if turns { rng.usize(..6) } else { 0 }];
            let placed = |&[x, y, z]: &Point| {
                [cos * x - sin * y + 5 * at[0], sin * x + cos * y + 5 * at[1], 5 * (z + at[2])]
            };
            let placed: Vec<Point> = robot.iter().map(placed).collect();
            let fixed: Vec<Point> = obstacle.iter().map(|point| point.map(|x| 5 * x)).collect();
            let gap = compare_distance(&placed, &fixed, 5 * radius, dimension);
            contacts += usize::from(gap.is_eq());

            let mut pose = numbers(&[at[0], 0, at[1], 0, at[2], 0]);
            if turns {
                (pose[4], pose[5]) = (Rational::new(cos, 5), Rational::new(sin, 5));
            } else {
                assert_eq!(failures(&free, &formulas, &numbers(&at[..dimension])).is_empty(), gap.is_gt());
            }
            assert_eq!(formula.holds_at(&pose), Some(gap.is_gt()), "{scene:?} at {pose:?}");
            // Away from contact, the atoms that vanish are not needed: a small box is decided.
            let nearby =
                formula.truth(&mut |poly| Some(poly.sign_at(&pose)).filter(|&sign| sign != Sign::Zero));
            assert!(gap.is_eq() || nearby.is_some(), "{scene:?} near {pose:?}");
        }
    }
    contacts
}

#[test]
fn sliding_in_the_plane() {
    assert!(contacts(1, 2, false) > 500);
}

#[test]
fn turning_in_the_plane() {
    assert!(contacts(2, 2, true) > 500);
}

#[test]
fn sliding_in_space() {
    assert!(contacts(3, 3, false) > 200);
}
