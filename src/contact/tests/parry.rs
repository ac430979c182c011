//! Whole planar scenes against an independent collision library.

use fastrand::Rng;
use parry2d_f64::math::{Pose, Vector};
use parry2d_f64::query::distance;
use parry2d_f64::shape::{Ball, Segment, Shape as ParryShape};
use parry2d_f64::utils::point_in_poly2d;

use super::{failures, formulas};
use crate::contact::FreeSpace;
use crate::cspace::{Axis, AxisKind};
use crate::kinematics::JointTree;
use crate::number::Rational;
use crate::scene::{Link, Robot, Scene, Shape};

fn tenths(rng: &mut Rng, range: std::ops::Range<i64>) -> Rational {
    Rational::new(rng.i64(range), 10)
}

fn random_radius(rng: &mut Rng) -> Rational {
    if rng.bool() { 0.into() } else { tenths(rng, 1..6) }
}

fn random_shape(rng: &mut Rng, spread: i64) -> Shape {
    let center = [(); 2].map(|()| tenths(rng, -spread..spread));
    let point = |rng: &mut Rng| center.iter().map(|x| x + tenths(rng, -15..15)).collect();
    let star = |rng: &mut Rng, lengths: std::ops::Range<i64>| {
        let rays = [[4, 0], [3, 3], [0, 4], [-3, 3], [-4, 0], [-3, -3], [0, -4], [3, -3]];
        let tip = |ray: [i64; 2]| {
            let length = rng.i64(lengths.clone());
            (0..2).map(|k| &center[k] + Rational::new(ray[k] * length, 40)).collect()
        };
        rays.map(tip).to_vec()
    };
    match rng.u8(..8) {
        0 => Shape::Polyline((0..3).map(|_| point(rng)).collect()),
        1 => Shape::Polygon { rings: vec![star(rng, 3..20)] },
        2 => Shape::Polygon { rings: vec![star(rng, 22..28), star(rng, 10..20)] },
        3 => Shape::Union(vec![random_shape(rng, spread), random_shape(rng, spread)]),
        _ => Shape::Convex {
            points: (0..rng.usize(1..6)).map(|_| point(rng)).collect(),
            radius: random_radius(rng),
        },
    }
}

fn random_member(rng: &mut Rng) -> Robot {
    let link = |rng: &mut Rng| Link { length: tenths(rng, 0..25), radius: random_radius(rng), limits: None };
    match rng.u8(..7) {
        0 => Robot::Point,
        1 | 2 => Robot::Translating(random_shape(rng, 10)),
        3 | 4 => Robot::Rigid(random_shape(rng, 10)),
        _ => Robot::Arm {
            base: vec![tenths(rng, -30..30), tenths(rng, -30..30)],
            links: (0..rng.usize(1..5)).map(|_| link(rng)).collect(),
        },
    }
}

/// Rings, filled by the even-odd rule and thickened.
struct Patch(Vec<Vec<Vector>>, f64);

fn patches(shape: &Shape, pose: &Pose) -> Vec<Patch> {
    let ring = |points: &[Vec<Rational>]| -> Vec<Vector> {
        points.iter().map(|p| *pose * Vector::new(p[0].to_f64(), p[1].to_f64())).collect()
    };
    match shape {
        Shape::Convex { points, radius } if points.len() < 4 => {
            vec![Patch(vec![ring(points)], radius.to_f64())]
        }
        Shape::Convex { points, radius } => {
            // A hull is covered by the triangles between its first point and two others.
            let (p, count) = (ring(points), points.len());
            let pairs = (1..count).flat_map(|i| (1..i).map(move |j| (i, j)));
            pairs.map(|(i, j)| Patch(vec![vec![p[0], p[i], p[j]]], radius.to_f64())).collect()
        }
        Shape::Polyline(points) => points.windows(2).map(|ends| Patch(vec![ring(ends)], 0.0)).collect(),
        Shape::Polygon { rings } => vec![Patch(rings.iter().map(|points| ring(points)).collect(), 0.0)],
        Shape::Union(parts) => parts.iter().flat_map(|part| patches(part, pose)).collect(),
        _ => unreachable!(),
    }
}

/// The distance between two sets of patches; zero or less if they overlap.
fn gap(first: &[Patch], second: &[Patch]) -> f64 {
    let edges = |Patch(rings, _): &Patch| -> Vec<(Pose, Box<dyn ParryShape>)> {
        let ends = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let edge = |(&a, &b): (&Vector, &Vector)| -> (Pose, Box<dyn ParryShape>) {
            (
                Pose::new(a, 0.0),
                if a == b { Box::new(Ball::new(0.0)) } else { Box::new(Segment::new(Vector::ZERO, b - a)) },
            )
        };
        ends.map(edge).collect()
    };
    let holds =
        |a: &Patch, b: &Patch| a.0.iter().filter(|ring| point_in_poly2d(b.0[0][0], ring)).count() % 2 == 1;
    let mut least = f64::INFINITY;
    for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
        let mut cores = if holds(a, b) || holds(b, a) { 0.0 } else { f64::INFINITY };
        let others = edges(b);
        for (p, e) in edges(a) {
            others.iter().for_each(|(q, f)| cores = distance(&p, &*e, q, &**f).unwrap().distance.min(cores));
        }
        least = least.min(if cores < 1e-9 { -1.0 } else { cores - a.1 - b.1 });
    }
    least
}

/// The least distance between things that may not touch.
fn least_gap(scene: &Scene, obstacles: &[Patch], configuration: &[Rational]) -> f64 {
    let poses = scene.poses(&configuration.iter().map(Rational::to_f64).collect::<Vec<_>>());
    let tree = JointTree::new(scene);
    let bodies = tree.bodies();
    let pose = |p: &nalgebra::Isometry3<f64>| {
        Pose::new(Vector::new(p.translation.x, p.translation.y), p.rotation.euler_angles().2)
    };
    let placed: Vec<_> = bodies.iter().zip(&poses).map(|(body, p)| patches(&body.shape, &pose(p))).collect();
    let mut least = f64::INFINITY;
    for (number, body) in placed.iter().enumerate() {
        least = least.min(gap(body, obstacles));
        let is_neighbour =
            |other: usize| other + 1 == number && bodies[other].member == bodies[number].member;
        least = (0..number)
            .filter(|&other| !is_neighbour(other))
            .fold(least, |d, o| d.min(gap(body, &placed[o])));
        for (Patch(rings, radius), bounds) in body.iter().zip(scene.bounds().into_iter().cycle()) {
            for (point, k) in rings.iter().flatten().flat_map(|point| [(point, 0), (point, 1)]) {
                least = least
                    .min((point[k] - bounds.min[k].to_f64()).min(bounds.max[k].to_f64() - point[k]) - radius);
            }
        }
    }
    least
}

#[test]
fn formulas_agree_with_parry() {
    let (mut rng, mut outcomes) = (Rng::with_seed(4), [0; 2]);
    for _ in 0..250 {
        let rng = &mut rng;
        let robot = if rng.u8(..3) == 0 {
            Robot::Team(vec![random_member(rng), random_member(rng)])
        } else {
            random_member(rng)
        };
        let mut scene = Scene::builder(robot).obstacles((0..rng.usize(..3)).map(|_| random_shape(rng, 40)));
        let corner =
            |rng: &mut Rng, from: i64| vec![tenths(rng, from..from + 20), tenths(rng, from..from + 20)];
        if rng.bool() {
            scene = scene.bounds(corner(rng, -65), corner(rng, 45));
        }
        let scene = scene.clearance(random_radius(rng)).build().unwrap();
        let free = FreeSpace::new(&scene);
        let formulas = formulas(&free);
        let obstacles: Vec<Patch> =
            scene.obstacles().iter().flat_map(|shape| patches(shape, &Pose::IDENTITY)).collect();
        for _ in 0..16 {
            let coordinate = |axis: &Axis| match axis.kind {
                AxisKind::Length { .. } => Rational::new(rng.i64(-45_000..45_000), 10_007),
                AxisKind::Angle { .. } => Rational::new(rng.i64(-40_000..40_000), 101),
            };
            let configuration: Vec<Rational> = free.space().axes().iter().map(coordinate).collect();
            let margin = least_gap(&scene, &obstacles, &configuration) - scene.clearance().to_f64();
            if margin.abs() > 1e-6 {
                let is_free = failures(&free, &formulas, &configuration).is_empty();
                assert_eq!(is_free, margin > 0.0, "{scene:?} at {configuration:?}: {margin}");
                outcomes[usize::from(is_free)] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}
