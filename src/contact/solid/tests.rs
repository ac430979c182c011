//! Contact in space against an independent collision library, and against closed forms.

use fastrand::Rng;
use parry3d_f64::math::{Pose as Placing, Rotation, Vector};
use parry3d_f64::query::{distance, intersection_test};
use parry3d_f64::shape::SharedShape;

use super::{BoxTester, BoxVerdict, SolidWorld};
use crate::budget::Budget;
use crate::cspace::Configuration;
use crate::cspace::solid::{Pose, PoseBox, Symmetry, Vec3};
use crate::number::Rational;
use crate::scene::Scene;

/// The oracle's own error.
pub(crate) const SLACK: f64 = 1e-5;

/// A shape as a scene writes it, and as the oracle's pieces, each with a radius.
pub(crate) struct Twin {
    pub text: String,
    pieces: Vec<(Placing, SharedShape, f64)>,
}

fn tenths(rng: &mut Rng, range: std::ops::Range<i32>) -> f64 {
    f64::from(rng.i32(range)) / 10.0
}

impl Twin {
    /// Some pieces within about `spread` tenths of the origin.
    pub fn random(rng: &mut Rng, count: usize, spread: i32) -> Self {
        let (mut texts, mut pieces) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let [a, b, c] = [(); 3].map(|()| tenths(rng, 1..9));
            let (text, shape, radius) = match rng.u8(0..7) {
                0 => (format!("Sphere(radius: {a})"), SharedShape::ball(a / 2.0), a / 2.0),
                1 => {
                    let text = format!("Cylinder(from: (0, -{a}, 0), to: (0, {a}, 0), radius: {b})");
                    (text, SharedShape::cylinder(a, b), 0.0)
                }
                2 => {
                    let radius = tenths(rng, 0..3);
                    let text = format!("Capsule(from: (-{a}, 0, 0), to: ({a}, 0, 0), radius: {radius})");
                    (text, SharedShape::segment(Vector::X * -a, Vector::X * a), radius)
                }
                3 => {
                    let text = format!(
                        "Mesh(vertices: [({a}, 0, 0), (0, {b}, 0), (-{c}, -{c}, 0)], triangles: [(0, 1, 2)])"
                    );
                    (text, SharedShape::triangle(Vector::X * a, Vector::Y * b, Vector::new(-c, -c, 0.0)), 0.0)
                }
                4 => {
                    let points = [Vector::X * a, Vector::Y * b, Vector::Z * c, Vector::splat(-0.5)];
                    let text =
                        format!("ConvexHull([({a}, 0, 0), (0, {b}, 0), (0, 0, {c}), (-0.5, -0.5, -0.5)])");
                    (text, SharedShape::convex_hull(&points).unwrap(), 0.0)
                }
                _ => (
                    format!("Cuboid(min: (-{a}, -{b}, -{c}), max: ({a}, {b}, {c}))"),
                    SharedShape::cuboid(a, b, c),
                    0.0,
                ),
            };
            let [x, y, z] = [(); 3].map(|()| tenths(rng, -spread..spread + 1));
            let [i, j, k, w] = [-3..4, -3..4, -3..4, 1..4].map(|range| f64::from(rng.i32(range)));
            texts.push(format!("Placed(shape: {text}, at: ({x}, {y}, {z}), rotation: ({i}, {j}, {k}, {w}))"));
            pieces.push((
                Placing::from_parts(Vector::new(x, y, z), Rotation::from_xyzw(i, j, k, w).normalize()),
                shape,
                radius,
            ));
        }
        Self { text: format!("Union([{}])", texts.join(", ")), pieces }
    }

    /// One mesh: a crumpled square of 72 triangles.
    pub fn sheet(rng: &mut Rng) -> Self {
        let vertex = |k: i32| Vector::new(f64::from(k % 7) / 8.0, f64::from(k / 7) / 8.0, tenths(rng, -1..2));
        let vertices: Vec<Vector> = (0..49).map(vertex).collect();
        let squares = (0..42).filter(|k| k % 7 < 6);
        let triangles: Vec<_> = squares.flat_map(|k| [(k, k + 1, k + 7), (k + 1, k + 8, k + 7)]).collect();
        let piece = |&(a, b, c): &(usize, usize, usize)| {
            (Placing::IDENTITY, SharedShape::triangle(vertices[a], vertices[b], vertices[c]), 0.0)
        };
        let points: Vec<_> = vertices.iter().map(|point| (point.x, point.y, point.z)).collect();
        let text = format!("Mesh(vertices: {points:?}, triangles: {triangles:?})");
        Self { text, pieces: triangles.iter().map(piece).collect() }
    }

    /// The oracle's distance from this shape at a configuration to another. Zero or less if they meet.
    pub fn gap(&self, at: &[f64], other: &Self) -> f64 {
        let rotation = Rotation::from_xyzw(at[3], at[4], at[5], at[6]).normalize();
        let body = Placing::from_parts(Vector::new(at[0], at[1], at[2]), rotation);
        let pairs = self.pieces.iter().flat_map(|own| other.pieces.iter().map(move |other| (own, other)));
        let gaps = pairs.map(|((own, a, first), (fixed, b, second))| {
            let meet = intersection_test(&(body * *own), &**a, fixed, &**b).unwrap().intersecting;
            (if meet { 0.0 } else { distance(&(body * *own), &**a, fixed, &**b).unwrap().distance })
                - first
                - second
        });
        gaps.fold(f64::INFINITY, f64::min)
    }
}

/// A body, obstacles, a clearance, and their world.
pub(crate) fn random_world(rng: &mut Rng) -> (Twin, Twin, f64, SolidWorld) {
    let (count, clearance) = (rng.usize(1..5) / 2 + 1, if rng.bool() { 0.0 } else { tenths(rng, 0..3) });
    let (body, obstacles) = (Twin::random(rng, count, 4), Twin::random(rng, 4, 12));
    let world = world(&format!(
        "robot: Rigid({}), clearance: {clearance}, obstacles: [{}]",
        body.text, obstacles.text
    ));
    (body, obstacles, clearance, world)
}

pub(crate) fn world(fields: &str) -> SolidWorld {
    SolidWorld::new(&format!("Scene({fields})").parse::<Scene>().unwrap())
}

pub(crate) fn configuration(text: &str) -> Configuration {
    text.split(',').map(|number| number.trim().parse().unwrap()).collect()
}

pub(crate) fn random_configuration(rng: &mut Rng) -> Configuration {
    (0..7).map(|k| Rational::new(rng.i64(if k < 6 { -250..250 } else { 1..250 }), 100)).collect()
}

pub(crate) fn floats(at: &Configuration) -> Vec<f64> {
    at.iter().map(Rational::to_f64).collect()
}

fn is_free(world: &SolidWorld, at: &Configuration) -> bool {
    world.contact(at, &Budget::default()).unwrap().is_none()
}

#[test]
fn contact_agrees_with_the_oracle_and_the_inner_ball_is_free_wherever_the_body_is() {
    let (rng, mut counts) = (&mut Rng::with_seed(1), [0, 0]);
    for _ in 0..120 {
        let (body, obstacles, clearance, world) = random_world(rng);
        let ball = &world.bodies[0].ball;
        let ball =
            crate::scene::Shape::Convex { points: vec![ball.center.clone()], radius: ball.radius.clone() };
        let inner = world.with_robot_of(&world.scene.with_robot(crate::scene::Robot::Rigid(ball)));
        for _ in 0..40 {
            let at = random_configuration(rng);
            let (gap, is_body_free) = (body.gap(&floats(&at), &obstacles) - clearance, is_free(&world, &at));
            assert!(
                if is_body_free { gap > 0.0 } else { gap < SLACK },
                "{gap} at {at:?} in {}",
                world.scene.to_ron()
            );
            assert!(!is_body_free || is_free(&inner, &at));
            counts[usize::from(is_body_free)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 400), "{counts:?}");
}

#[test]
fn touching_is_contact_and_any_gap_is_not() {
    let cases = [
        ("Cuboid(min: (-1, -1, -1), max: (1, 1, 1))", "0, 0, 1, 3", "1"),
        ("Cylinder(from: (0, 0, -1), to: (0, 0, 1), radius: 2)", "0, 0, 1, 2", "1"),
        ("Cylinder(from: (0, 0, -1), to: (0, 0, 1), radius: 2)", "1, 0, 0, 1", "2"),
        // Tilted by the angle whose cosine is 3/5, so its rim reaches down 3/5 + 2 · 4/5.
        ("Cylinder(from: (0, 0, -1), to: (0, 0, 1), radius: 2)", "1, 0, 0, 2", "2.2"),
        ("Capsule(from: (0, 0, -1), to: (0, 0, 1), radius: 0.3)", "1, 0, 0, 2", "0.9"),
    ];
    for (body, quaternion, height) in cases {
        for floor in [
            "obstacles: [Cuboid(min: (-9, -9, -1), max: (9, 9, 0))]",
            "bounds: (min: (-9, -9, 0), max: (9, 9, 9))",
        ] {
            let world = world(&format!("robot: Rigid({body}), {floor}"));
            let mut at = configuration(&format!("0.1, 0.2, {height}, {quaternion}"));
            assert!(!is_free(&world, &at), "{body} at {at:?}");
            at[2] = &at[2] + "1e-25".parse::<Rational>().unwrap();
            assert!(is_free(&world, &at), "{body} at {at:?}");
        }
    }
}

#[test]
fn what_a_mesh_encloses_is_blocked_either_way_round() {
    // A tetrahedron with one face pushed in, so that it is not convex.
    let dented = "Mesh(vertices: [(0, 0, 0), (9, 0, 0), (0, 9, 0), (0, 0, 9), (2, 2, 2)],
        triangles: [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 4), (2, 3, 4), (3, 1, 4)])";
    let among = world(&format!("robot: Rigid(Sphere(radius: 0.1)), obstacles: [{dented}]"));
    let moving = world(&format!("robot: Rigid({dented}), obstacles: [Sphere(radius: 0.1)]"));
    for (world, sign) in [(among, ""), (moving, "-")] {
        let at =
            |place: &str| configuration(&format!("{sign}{place}, {sign}{place}, {sign}{place}, 0, 0, 0, 1"));
        assert!(!is_free(&world, &at("1")) && is_free(&world, &at("2.6")));
    }
}

/// A box within one chart, after some halvings that keep near a pose.
fn box_round(tester: &BoxTester, pose: &Pose, halvings: u32, rng: &mut Rng) -> PoseBox {
    let (domain, coordinates) = (&tester.domain, tester.domain.coordinates(pose));
    let holds = |poses: &PoseBox| coordinates.iter().any(|at| poses.nearly_holds(at));
    let mut poses = domain.charts(&domain.whole()).into_iter().find(holds).unwrap();
    for _ in 0..halvings {
        let axis = if rng.u8(0..4) == 0 { rng.usize(..7) } else { domain.longest_axis(&poses, 1.0).0 };
        poses = poses.halves(axis).into_iter().flatten().find(holds).unwrap_or(poses);
    }
    poses
}

#[test]
fn no_blocked_box_holds_a_pose_that_is_free() {
    let (rng, mut counts) = (&mut Rng::with_seed(2), [0, 0, 0]);
    for _ in 0..600 {
        let (body, obstacles, clearance, world) = random_world(rng);
        let tester = BoxTester::new(&world, world.domain([&Vec3::repeat(-6.0), &Vec3::repeat(6.0)]));
        for _ in 0..12 {
            let pose = world.space.poses(&random_configuration(rng))[0];
            // The first box on the way down that is blocked is the one with least to spare.
            let seed = rng.u64(..);
            let mut boxes =
                (6..60).map(|halvings| box_round(&tester, &pose, halvings, &mut Rng::with_seed(seed)));
            let Some(poses) = boxes.find(|poses| tester.test(poses, false, &mut 0) == BoxVerdict::Blocked)
            else {
                continue;
            };
            counts[match tester.domain.symmetry {
                Symmetry::Full => 0,
                Symmetry::Axial(_) => 1,
                Symmetry::None => 2,
            }] += 1;
            for _ in 0..64 {
                let towards = |poses: PoseBox, (axis, is_high): (usize, bool)| {
                    poses.halves(axis).map_or(poses, |halves| halves[usize::from(is_high)])
                };
                let ways: Vec<(usize, bool)> = (0..7).flat_map(|axis| [(axis, rng.bool()); 8]).collect();
                let corner = tester.domain.middle_pose(&ways.into_iter().fold(poses, towards));
                let at = floats(&world.space.configuration(&[corner], [12, 12]));
                assert!(body.gap(&at, &obstacles) < clearance + SLACK, "{at:?} in {}", world.scene.to_ron());
            }
        }
    }
    assert!(counts[0] > 0 && counts[1] > 10 && counts[2] > 100, "{counts:?}");
}

#[test]
fn a_box_round_a_free_pose_in_a_tight_place_is_never_blocked() {
    // Here boxes are blocked by blends. The board passes on its diagonal, with 0.001 to spare.
    let side = 0.6 / 2.0_f64.sqrt() + 0.001;
    let world = world(&format!(
        "robot: Rigid(Cuboid(min: (-1, -0.5, -0.1), max: (1, 0.5, 0.1))), obstacles: [
            Cuboid(min: (-0.02, -3, -3), max: (0.02, 3, -{side})), Cuboid(min: (-0.02, -3, {side}), max: (0.02, 3, 3)),
            Cuboid(min: (-0.02, -3, -3), max: (0.02, -{side}, 3)), Cuboid(min: (-0.02, {side}, -3), max: (0.02, 3, 3))]"
    ));
    let rng = &mut Rng::with_seed(3);
    for _ in 0..60 {
        let at = configuration(&format!("{}, 0, 0, 0.4142136, 0, 0, 1", tenths(rng, -9..10)));
        assert!(is_free(&world, &at));
        let tester =
            BoxTester::new(&world, world.domain([&Vec3::repeat(-5.0 - rng.f64()), &Vec3::repeat(5.0)]));
        for halvings in 0..90 {
            let poses = box_round(&tester, &world.space.poses(&at)[0], halvings, rng);
            assert_ne!(tester.test(&poses, false, &mut 0), BoxVerdict::Blocked);
        }
    }
}

#[test]
fn a_bridge_joins_boxes_that_share_part_of_a_face_and_no_others() {
    let bridges = |start: &str| {
        let boxes =
            format!("Cuboid(min: (0, 0, 0), max: (1, 2, 2)), Cuboid(min: ({start}, 1, 1), max: (4, 3, 3))");
        super::seams::bridges(&world(&format!("robot: Point, obstacles: [{boxes}]")).obstacles, 1e-9)
    };
    assert!(bridges("1.00000000000000000001").is_empty());
    let mut points = bridges("1")[0].points().to_vec();
    points.sort();
    let expected = ["0, 1.5, 1.5", "1, 1, 1", "1, 1, 2", "1, 2, 1", "1, 2, 2", "4, 1.5, 1.5"];
    assert_eq!(points, expected.map(|point| configuration(point).0));
}
