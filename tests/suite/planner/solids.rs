//! Bodies that turn in space, against closed forms and against the planners for other robots.

use pianomover::nalgebra::{Isometry3, Quaternion, Translation3, UnitQuaternion};
use pianomover::{Budget, Limit, Outcome, PlanError, Planner, Rational};

use super::{planned, point, scene};

#[track_caller]
fn has_path(fields: &str, ends: [&str; 2], may_sample: bool) -> bool {
    planned(fields, ends, may_sample).is_some()
}

fn isometry([x, y, z]: [f64; 3], [i, j, k, w]: [f64; 4]) -> Isometry3<f64> {
    Isometry3::from_parts(
        Translation3::new(x, y, z),
        UnitQuaternion::new_normalize(Quaternion::new(w, i, j, k)),
    )
}

/// With the first size for `#` there is a path, and with the second none: as written, and with both the scene and
/// the body turned and moved.
#[track_caller]
fn parts_at(body: &str, obstacles: &str, ends: [&str; 2], [fits, sticks]: [&str; 2]) {
    let moved = ends.map(|end| {
        let (end, still) = (point(end), scene("robot: Rigid(Sphere(radius: 1))"));
        let end = still
            .parse_configuration(&end.iter().map(ToString::to_string).collect::<Vec<_>>().join(","))
            .unwrap();
        let pose = still.poses(&end.iter().map(Rational::to_f64).collect::<Vec<_>>())[0];
        let pose = isometry([100.0, -50.0, 7.0], [1.0, 2.0, 3.0, 7.0])
            * pose
            * isometry([0.3, 1.5, -2.0], [2.0, -1.0, 1.0, 4.0]).inverse();
        pose.translation
            .vector
            .iter()
            .chain(&pose.rotation.coords)
            .map(|x| format!("{x:.9}"))
            .collect::<Vec<_>>()
            .join(",")
    });
    let plain = format!("robot: Rigid({body}), obstacles: [{obstacles}]");
    let turned = format!(
        "robot: Rigid(Placed(shape: {body}, at: (0.3, 1.5, -2), rotation: (2, -1, 1, 4))),
        obstacles: [Placed(shape: Union([{obstacles}]), at: (100, -50, 7), rotation: (1, 2, 3, 7))]"
    );
    for (fields, ends) in [(plain, ends), (turned, moved.each_ref().map(String::as_str))] {
        assert!(has_path(&fields.replace('#', fits), ends, true), "{fits} in {fields}");
        assert!(!has_path(&fields.replace('#', sticks), ends, true), "{sticks} in {fields}");
    }
}

/// Six overlapping slabs round a box.
fn room(low: [f64; 3], high: [f64; 3]) -> String {
    let slab = |side: usize| {
        let (mut min, mut max) = (low.map(|x| x - 1.0), high.map(|x| x + 1.0));
        match side % 2 {
            0 => max[side / 2] = low[side / 2],
            _ => min[side / 2] = high[side / 2],
        }
        format!("Cuboid(min: {min:?}, max: {max:?})").replace('[', "(").replace(']', ")")
    };
    (0..6).map(slab).collect::<Vec<_>>().join(", ")
}

/// A wall across x = 0 with a square window of side `2#`.
const WINDOW: &str =
    "Cuboid(min: (-0.05, -3, -3), max: (0.05, 3, -#)), Cuboid(min: (-0.05, -3, #), max: (0.05, 3, 3)),
    Cuboid(min: (-0.05, -3, -3), max: (0.05, -#, 3)), Cuboid(min: (-0.05, #, -3), max: (0.05, 3, 3))";

#[test]
fn a_rod_turns_end_for_end_in_a_unit_cube_if_it_is_shorter_than_root_two() {
    let ends = ["0.5, 0.5, 0.5, 0, -35.26439, 45", "0.5, 0.5, 0.5, 0, 35.26439, -135"];
    parts_at("Segment((-#, 0, 0), (#, 0, 0))", &room([0.0; 3], [1.0; 3]), ends, ["0.69", "0.73"]);
}

#[test]
fn a_rod_rounds_the_corner_of_a_square_corridor_if_it_is_shorter_than_three() {
    // The block only touches the floor and the ceiling, and a rod with no thickness could lie in those seams.
    let obstacles = format!("{}, Cuboid(min: (1, 1, 0), max: (5, 5, 1))", room([0.0; 3], [5.0, 5.0, 1.0]));
    let ends = ["3, 0.5, 0.5, 0, 0, 0", "0.5, 3, 0.5, 0, 0, -90"];
    parts_at("Segment((-#, 0, 0), (#, 0, 0))", &obstacles, ends, ["1.45", "1.6"]);
}

#[test]
fn a_board_passes_a_square_window_on_its_diagonal() {
    // Its width and thickness together make the diagonal, so half the side must be over 0.4243.
    let (obstacles, ends) = (
        format!("{}, {WINDOW}", room([-3.0; 3], [3.0; 3])),
        ["-1.6, 1, -1, 0, 0, 90", "1.6, -1, 1, 0, 90, 0"],
    );
    parts_at("Cuboid(min: (-1, -0.5, -0.1), max: (1, 0.5, 0.1))", &obstacles, ends, ["0.45", "0.36"]);
}

#[test]
fn the_ball_in_a_cylinder_decides_at_the_critical_size() {
    let fields = format!(
        "robot: Rigid(Cylinder(from: (-1, 0, 0), to: (1, 0, 0), radius: 0.4)), obstacles: [{WINDOW}], bounds: (min: (-3, -3, -3), max: (3, 3, 3))"
    );
    let ends = ["-1.6, 1, -1, 0, 0, 90", "1.6, -1, 1, 0, 90, 0"];
    assert!(has_path(&fields.replace('#', "0.41"), ends, true));
    assert!(!has_path(&fields.replace('#', "0.4"), ends, true));
    let with_clearance = fields.replace("obstacles:", "clearance: 0.1, obstacles:");
    assert!(has_path(&with_clearance.replace('#', "0.52"), ends, true));
    assert!(!has_path(&with_clearance.replace('#', "0.5"), ends, true));
}

#[test]
fn a_ball_that_turns_agrees_with_one_that_only_slides() {
    let (rng, mut counts) = (&mut fastrand::Rng::with_seed(5), [0, 0]);
    for _ in 0..12 {
        let mut post = || {
            format!(
                "Capsule(from: (0, {}, -2), to: (0, {}, 2), radius: 0.3)",
                rng.i32(-15..16) as f64 / 10.0,
                rng.i32(-15..16) as f64 / 10.0
            )
        };
        let posts = [(); 5].map(|()| post()).join(", ");
        let rest = format!(
            "(Sphere(radius: 0.45)), bounds: (min: (-3, -1.5, -1), max: (3, 1.5, 1)), obstacles: [{posts}]"
        );
        let slides = has_path(&format!("robot: Translating{rest}"), ["-2, 0, 0", "2, 0.5, 0"], true);
        for may_sample in [true, false] {
            assert_eq!(
                has_path(
                    &format!("robot: Rigid{rest}"),
                    ["-2, 0, 0, 0, 0, 0", "2, 0.5, 0, 10, 20, 30"],
                    may_sample
                ),
                slides,
                "{rest}"
            );
        }
        counts[usize::from(slides)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 1), "{counts:?}");
}

#[test]
fn a_flat_scene_agrees_with_the_planar_planner() {
    // The ceiling lets the rod tilt too little to matter: it may be √(8 + 0.01) long, and √8 in the plane.
    for half in ["1.3", "1.55"] {
        let planar = format!(
            "robot: Rigid(Segment((-{half}, 0), ({half}, 0))), bounds: (min: (0, 0), max: (5, 5)), obstacles: [Rect(min: (1, 1), max: (5, 5))]"
        );
        let flat = format!(
            "robot: Rigid(Segment((-{half}, 0, 0), ({half}, 0, 0))), bounds: (min: (0, 0, -0.05), max: (5, 5, 0.05)),
            obstacles: [Cuboid(min: (1, 1, -1), max: (5, 5, 1))]"
        );
        let in_the_plane = super::path(&planar, "3, 0.5, 0", "0.5, 3, -90").is_some();
        assert_eq!(in_the_plane, half == "1.3");
        assert_eq!(has_path(&flat, ["3, 0.5, 0, 0, 0, 0", "0.5, 3, 0, 0, 0, -90"], true), in_the_plane);
    }
}

#[test]
fn tiles_alone_find_a_path() {
    let fields = format!(
        "robot: Rigid(Capsule(from: (-0.9, 0, 0), to: (0.9, 0, 0), radius: 0.1)), obstacles: [{WINDOW}], bounds: (min: (-3, -3, -3), max: (3, 3, 3))"
    );
    assert!(has_path(&fields.replace('#', "0.7"), ["-1.6, 1, -1, 0, 0, 90", "4/3, -1, 1, 0, 90, 0"], false));
}

#[test]
fn members_of_a_team_pass_each_other_or_are_proved_not_to() {
    let fields = "robot: Team([Rigid(Cuboid(min: (-0.6, -0.3, -0.3), max: (0.6, 0.3, 0.3))), Translating(Sphere(radius: 0.3))]),
        bounds: (min: (-3, -#, -0.35), max: (3, #, 0.35))";
    let ends = ["-2, 0, 0, 0, 0, 0, 2, 0, 0", "2, 0, 0, 0, 0, 0, -2, 0, 0"];
    assert!(has_path(&fields.replace('#', "0.7"), ends, true));
    assert!(!has_path(&fields.replace('#', "0.35"), ends, true));
}

#[test]
fn the_answer_is_the_same_on_any_number_of_threads() {
    let fields = format!(
        "robot: Rigid(Cuboid(min: (-1, -0.5, -0.1), max: (1, 0.5, 0.1))), obstacles: [{WINDOW}], bounds: (min: (-3, -3, -3), max: (3, 3, 3))"
    );
    let (scene, ends) =
        (scene(&fields.replace('#', "0.44")), ["-1.6, 1, -1, 0, 0, 90", "1.6, -1, 1, 0, 90, 0"].map(point));
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Planner::new(&scene).plan(&ends[0], &ends[1], &Budget::default()).unwrap())
    });
    assert!(matches!(one, Outcome::Path(_)) && one == four);
    let capped = Planner::new(&scene).plan(&ends[0], &ends[1], &Budget::default().with_max_cells(100));
    assert_eq!(capped, Ok(Outcome::Undecided(Limit::Cells(100))));
}

#[test]
fn a_saved_roadmap_holds_its_mesh_and_a_body_that_turns_has_none() {
    let dented = "obstacles: [Mesh(vertices: [(0, 0, 0), (9, 0, 0), (0, 9, 0), (0, 0, 9), (2, 2, 2)],
        triangles: [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 4), (2, 3, 4), (3, 1, 4)])]";
    let (original, budget) = (scene(&format!("robot: Point, {dented}")), Budget::default());
    let mut saved = Planner::from_bytes("saved", Planner::new(&original).to_bytes(&budget).unwrap()).unwrap();
    assert_eq!(saved.scene(), &original);
    assert!(matches!(saved.plan(&point("-1, 1, 1"), &point("3, 3, 3"), &budget), Ok(Outcome::Path(_))));
    assert!(matches!(
        saved.plan(&point("1, 1, 1"), &point("3, 3, 3"), &budget),
        Ok(Outcome::StartBlocked(_))
    ));

    let mut turning = Planner::new(&scene(&format!("robot: Rigid(Sphere(radius: 1)), {dented}")));
    assert_eq!(turning.to_bytes(&budget), Err(PlanError::Limit(Limit::NoRoadmap)));
    assert_eq!(turning.contact(&point("20, 0, 0, 0, 0, 0, 0"), &budget), Err(PlanError::ZeroQuaternion));
}

#[test]
fn sizes_at_the_edge_of_floats_give_no_false_answer() {
    let (body, block) = (
        "Rigid(Cuboid(min: (-1, -0.5, -0.1), max: (1, 0.5, 0.1)))",
        "Cuboid(min: (-1, -1, -1), max: (1, 1, 1))",
    );
    let sliver = "Mesh(vertices: [(0, 0, 0), (1.7e-162, 0, 0), (0, 1, 0)], triangles: [(0, 1, 2)])";
    let surroundings = [
        format!(
            "bounds: (min: (-1.4e29, -1.4e29, -1.4e29), max: (1.4e29, 1.4e29, 1.4e29)), obstacles: [{}]",
            block.replace('1', "1e27")
        ),
        format!("bounds: (min: (-6, -6, -6), max: (6, 6, 6)), obstacles: [{block}, {sliver}]"),
        "obstacles: [Cylinder(from: (0, 0, 0), to: (1e-323, 1.4e-323, 0), radius: 1)]".into(),
    ];
    for (surroundings, x) in surroundings.iter().zip(["1e28", "4.5", "4.5"]) {
        let mut planner = Planner::new(&scene(&format!("robot: {body}, {surroundings}")));
        planner.set_sampling(false);
        let [start, goal] = ["-", ""].map(|sign| point(&format!("{sign}{x}, 0, 0, 0, 0, 0")));
        let outcome = planner.plan(&start, &goal, &Budget::default().with_max_cells(20_000)).unwrap();
        assert!(matches!(outcome, Outcome::Path(_) | Outcome::Undecided(_)), "{outcome:?} in {surroundings}");
    }
    let mixed = format!("Scene(robot: Point, obstacles: [Region(\"z < x^2\"), {sliver}])");
    assert!(mixed.parse::<pianomover::Scene>().unwrap_err().to_string().contains("cannot share a scene"));
}

#[test]
fn a_thin_board_is_stopped_by_a_thin_wall_that_no_halving_of_the_bounds_meets() {
    // The board holds a disc that is wider than the diagonal of the hole, 0.283.
    let fields = "robot: Rigid(Cuboid(min: (-0.19, -0.19, -0.005), max: (0.19, 0.19, 0.005))),
        bounds: (min: (-0.6, -0.3, -0.3), max: (0.77, 0.3, 0.3)), obstacles: [
            Cuboid(min: (-0.005, -1, -1), max: (0.005, 1, -0.1)), Cuboid(min: (-0.005, -1, 0.1), max: (0.005, 1, 1)),
            Cuboid(min: (-0.005, -1, -1), max: (0.005, -0.1, 1)), Cuboid(min: (-0.005, 0.1, -1), max: (0.005, 1, 1))]";
    assert!(!has_path(fields, ["0.3, 0, 0, 0, 0, 0", "-0.3, 0, 0, 0, 0, 0"], true));
}
