//! Planar paths, sampled densely, against an independent collision library.

use parry2d_f64::math::{Pose, Vector};
use parry2d_f64::query::{PointQuery, intersection_test};
use parry2d_f64::shape::Segment;
use parry2d_f64::utils::point_in_poly2d;
use pianomover::{Path, Rational, Robot, Scene, Shape};

const SAMPLES: usize = 200;

/// What floats may take from a gap.
const ROUNDING: f64 = 1e-12;

/// A filled ring, thickened.
struct Patch {
    ring: Vec<Vector>,
    radius: f64,
}

impl Patch {
    fn edges(&self) -> impl Iterator<Item = Segment> {
        self.ring.iter().zip(self.ring.iter().cycle().skip(1)).map(|(&a, &b)| Segment::new(a, b))
    }

    fn distance_to(&self, point: Vector) -> f64 {
        let distance = |edge: Segment| match edge.a == edge.b {
            true => (edge.a - point).length(),
            false => edge.distance_to_local_point(point, true),
        };
        let is_inside = self.ring.len() > 2 && point_in_poly2d(point, &self.ring);
        if is_inside { 0.0 } else { self.edges().map(distance).fold(f64::INFINITY, f64::min) }
    }

    fn is_clear_of(&self, other: &Self, clearance: f64) -> bool {
        let nearest =
            |a: &Self, b: &Self| a.ring.iter().map(|&v| b.distance_to(v)).fold(f64::INFINITY, f64::min);
        let distance = nearest(self, other).min(nearest(other, self));
        let cross = |a: &Segment, b: &Segment| {
            intersection_test(&Pose::IDENTITY, a, &Pose::IDENTITY, b).unwrap().intersecting
        };
        // The library cannot tell a very near miss from a crossing.
        let is_crossed = distance > 1e-6 && self.edges().any(|a| other.edges().any(|b| cross(&a, &b)));
        distance > 0.0 && !is_crossed && distance > self.radius + other.radius + clearance - ROUNDING
    }
}

fn vector(point: &[Rational]) -> Vector {
    Vector::new(point[0].to_f64(), point[1].to_f64())
}

/// The scenes here have no holes, and list a convex shape's points in order.
fn patches(shape: &Shape) -> Vec<Patch> {
    let patch =
        |points: &[Vec<Rational>], radius| Patch { ring: points.iter().map(|p| vector(p)).collect(), radius };
    match shape {
        Shape::Convex { points, radius } => vec![patch(points, radius.to_f64())],
        Shape::Polygon { rings } => vec![patch(&rings[0], 0.0)],
        Shape::Polyline(points) => points.windows(2).map(|ends| patch(ends, 0.0)).collect(),
        Shape::Union(parts) => parts.iter().flat_map(patches).collect(),
        _ => unreachable!("a formula has no outline"),
    }
}

/// Each body, and whether it is jointed to the one before.
fn bodies(robot: &Robot) -> Vec<(Vec<Patch>, bool)> {
    match robot {
        Robot::Translating(shape) | Robot::Rigid(shape) => vec![(patches(shape), false)],
        Robot::Arm { links, .. } => (links.iter().zip(0..))
            .map(|(link, index)| {
                let ring = vec![Vector::ZERO, Vector::new(link.length.to_f64(), 0.0)];
                (vec![Patch { ring, radius: link.radius.to_f64() }], index > 0)
            })
            .collect(),
        Robot::Team(members) => members.iter().flat_map(bodies).collect(),
        _ => vec![(vec![Patch { ring: vec![Vector::ZERO], radius: 0.0 }], false)],
    }
}

#[track_caller]
pub fn assert_clear(scene: &Scene, path: &Path) {
    let obstacles: Vec<Patch> = scene.obstacles().iter().flat_map(patches).collect();
    let (bodies, clearance) = (bodies(scene.robot()), scene.clearance().to_f64());
    for configuration in path.samples(SAMPLES) {
        let mut placed: Vec<Vec<Patch>> = Vec::new();
        for ((body, is_jointed), pose) in bodies.iter().zip(scene.poses(&configuration)) {
            let place = |v: &Vector| pose * nalgebra::Point3::new(v.x, v.y, 0.0);
            let ring = |patch: &Patch| patch.ring.iter().map(place).map(|p| Vector::new(p.x, p.y)).collect();
            let body: Vec<Patch> =
                body.iter().map(|patch| Patch { ring: ring(patch), radius: patch.radius }).collect();
            for patch in &body {
                let mut others =
                    placed[..placed.len() - usize::from(*is_jointed)].iter().flatten().chain(&obstacles);
                assert!(
                    others.all(|other| patch.is_clear_of(other, clearance)),
                    "{configuration:?} in {scene:?}"
                );
                let room = |&v: &Vector| {
                    scene
                        .bounds()
                        .map(|bounds| (v - vector(&bounds.min)).min(vector(&bounds.max) - v).min_element())
                };
                let is_inside =
                    patch.ring.iter().filter_map(room).all(|room| room > patch.radius + clearance - ROUNDING);
                assert!(is_inside, "{configuration:?} in {scene:?}");
            }
            placed.push(body);
        }
    }
}
