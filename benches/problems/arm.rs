//! An arm of six joints, with balls or meshes for its links, and shelves for it to reach into.

use std::f64::consts::TAU;

/// Each joint's axis, and the length and the radius of the link that it carries. Every link lies along x.
const LINKS: [(&str, f64, f64); 6] = [
    ("0 0 1", 0.0, 0.08),
    ("0 1 0", UPPER_ARM, 0.06),
    ("0 1 0", FOREARM, 0.045),
    ("0 1 0", 0.1, 0.035),
    ("0 0 1", 0.1, 0.03),
    ("1 0 0", 0.08, 0.03),
];
const UPPER_ARM: f64 = 0.45;
const FOREARM: f64 = 0.4;
const SHOULDER_HEIGHT: f64 = 0.3;

/// Overlapping balls along a link.
pub fn balls(length: f64, radius: f64) -> String {
    let count = (length / radius).ceil().max(1.0);
    let ball =
        |k: u32| format!("Sphere(center: ({:.4}, 0, 0), radius: {radius})", length * f64::from(k) / count);
    format!("Union([{}])", Vec::from_iter((0..=count as u32).map(ball)).join(", "))
}

/// A closed tube with a waist, of 480 triangles.
pub fn tube(length: f64, radius: f64) -> String {
    const SIDES: usize = 24;
    const RINGS: usize = 11;
    let vertex = |k: usize| {
        let (along, angle) =
            ((k / SIDES) as f64 / (RINGS - 1) as f64, TAU * (k % SIDES) as f64 / SIDES as f64);
        let is_end = (k / SIDES).is_multiple_of(RINGS - 1);
        let width = if is_end { 0.0 } else { radius * (0.8 + 0.8 * (along - 0.5).powi(2)) };
        let x = (length + radius) * along - radius / 2.0;
        format!("({x:.5}, {:.5}, {:.5})", width * angle.cos(), width * angle.sin())
    };
    let triangles = (0..SIDES * (RINGS - 1)).flat_map(|k| {
        let next = k - k % SIDES + (k + 1) % SIDES;
        [(k, next, next + SIDES), (k, next + SIDES, k + SIDES)]
    });
    let vertices = Vec::from_iter((0..SIDES * RINGS).map(vertex)).join(", ");
    format!("Mesh(vertices: [{vertices}], triangles: {:?})", Vec::from_iter(triangles))
}

/// The joint values that put the wrist at this bearing, distance and height, with the hand level.
fn reaching([bearing, distance, height]: [f64; 3]) -> String {
    let (rise, span) = ((height - SHOULDER_HEIGHT).atan2(distance), distance.hypot(height - SHOULDER_HEIGHT));
    let opposite = |side: f64, a: f64, b: f64| ((a * a + b * b - side * side) / (2.0 * a * b)).acos();
    let (shoulder, elbow) =
        (-rise - opposite(FOREARM, UPPER_ARM, span), TAU / 2.0 - opposite(span, UPPER_ARM, FOREARM));
    format!("({bearing}, {shoulder:.4}, {elbow:.4}, {:.4}, 0, 0)", -shoulder - elbow)
}

/// The arm on a floor, with a ball of radius `load` in its hand, takes its wrist from one place to another.
pub fn scene(link: fn(f64, f64) -> String, load: f64, obstacles: &str, ends: [[f64; 3]; 2]) -> String {
    let (mut urdf, mut shapes, mut origin) = (String::new(), String::new(), format!("0 0 {SHOULDER_HEIGHT}"));
    for ((axis, length, radius), n) in LINKS.into_iter().zip(1..) {
        urdf += &format!(
            "<link name='l{n}'/><joint name='j{n}' type='revolute'><parent link='l{}'/><child link='l{n}'/>
            <origin xyz='{origin}'/><axis xyz='{axis}'/><limit lower='-3' upper='3' effort='1' velocity='1'/></joint>",
            n - 1
        );
        shapes += &format!("(link: \"l{n}\", shape: {}),", link(length, radius));
        origin = format!("{length} 0 0");
    }
    let [start, goal] = ends.map(reaching);
    format!(
        "Scene(robot: Urdf(text: \"<robot name='arm'><link name='l0'/>{urdf}</robot>\",
            carries: [{shapes} (link: \"l6\", shape: Sphere(center: (0.1, 0, 0), radius: {load}))]),
            obstacles: [Cuboid(min: (-2, -2, -0.1), max: (2, 2, 0)), {obstacles}],
            queries: [(name: \"reach\", start: {start}, goal: {goal})])"
    )
}

/// Shelves 0.3 apart, with their front at x = 0.65, and three cans on each.
pub fn shelves() -> String {
    let shelf = |z: f64| {
        let can = |y: f64| {
            format!("Cylinder(from: (0.8, {y}, {z}), to: (0.8, {y}, {:.2}), radius: 0.035),", z + 0.16)
        };
        format!(
            "Cuboid(min: (0.65, -0.5, {:.2}), max: (1.1, 0.5, {z})), {}",
            z - 0.02,
            [-0.3, 0.15, 0.35].map(can).concat()
        )
    };
    [0.15, 0.45, 0.75].map(shelf).concat()
        + "Cuboid(min: (0.65, -0.52, 0), max: (1.1, -0.5, 1)), Cuboid(min: (0.65, 0.5, 0), max: (1.1, 0.52, 1))"
}

/// A box on the floor, with a hole 0.2 square at a height of 0.3 in its side at x = 0.65.
pub const HUTCH: &str = "Cuboid(min: (0.65, -0.3, 0), max: (0.67, -0.1, 0.6)), Cuboid(min: (0.65, 0.1, 0), max: (0.67, 0.3, 0.6)),
    Cuboid(min: (0.65, -0.3, 0), max: (0.67, 0.3, 0.2)), Cuboid(min: (0.65, -0.3, 0.4), max: (0.67, 0.3, 0.6)),
    Cuboid(min: (0.65, -0.32, 0), max: (1.2, -0.3, 0.6)), Cuboid(min: (0.65, 0.3, 0), max: (1.2, 0.32, 0.6)),
    Cuboid(min: (1.2, -0.3, 0), max: (1.22, 0.3, 0.6)), Cuboid(min: (0.65, -0.3, 0.6), max: (1.2, 0.3, 0.62))";
