//! The largest clearance and the margin, against closed forms.

use pianomover::{Budget, Clearance, Limit, Outcome, Path, PlanError, Planner, Rational, Scene};

use super::{number, point, scene};

/// A wall with a door 1 wide about y = 1.5, and one 1.4 wide about y = 6.7.
pub const DOORS: &str = "bounds: (min: (0, 0), max: (12, 9)), obstacles: [
    Rect(min: (5, 0), max: (6, 1)), Rect(min: (5, 2), max: (6, 6)), Rect(min: (5, 7.4), max: (6, 9))]";
/// A corridor 1 wide with a right angle.
pub const CORNER: &str = "bounds: (min: (0, 0), max: (6, 6)), obstacles: [Rect(min: (1, 1), max: (6, 6))]";
/// A wall in space, with a slot 1.1 high along the floor.
const SLOT: &str =
    "bounds: (min: (0, 0, 0), max: (6, 4, 4)), obstacles: [Cuboid(min: (2.9, 0, 1.1), max: (3.1, 4, 4))]";
const DISC: &str = "Translating(Circle(radius: 0.3))";
pub const CART: &str = "Rigid(Rect(min: (-0.6, -0.25), max: (0.6, 0.25)))";

/// A ball of radius 0.1 that swings about z, 1 to 2 from the axis, and must pass between two balls that are 0.6 apart.
const TELESCOPE: &str = r#"robot: Urdf(text: "<robot name='telescope'><link name='base'/><link name='boom'/>
    <link name='tip'><collision><geometry><sphere radius='0.1'/></geometry></collision></link>
    <joint name='swing' type='revolute'><parent link='base'/><child link='boom'/><axis xyz='0 0 1'/>
    <limit lower='-2' upper='2' effort='1' velocity='1'/></joint>
    <joint name='reach' type='prismatic'><parent link='boom'/><child link='tip'/><axis xyz='1 0 0'/>
    <limit lower='1' upper='2' effort='1' velocity='1'/></joint></robot>"),
    obstacles: [Sphere(center: (1, 0, 0), radius: 0.3), Sphere(center: (2.1, 0, 0), radius: 0.2)]"#;

fn with_clearance(scene: &Scene, clearance: &Rational) -> Planner {
    Planner::new(&scene.to_builder().clearance(clearance).build().unwrap())
}

/// Whether some waypoints are free with a clearance, however they are played.
pub fn keeps(scene: &Scene, waypoints: &[Vec<Rational>], clearance: &str) -> bool {
    let (planner, budget) = (with_clearance(scene, &number(clearance)), Budget::default());
    planner.check(waypoints, &budget) == Ok(None) && planner.check_slerp(waypoints, &budget) == Ok(None)
}

#[track_caller]
pub fn assert_joins(scene: &Scene, path: &Path, ends: [&str; 2]) {
    let waypoints = path.waypoints();
    for (waypoint, end) in [&waypoints[0], &waypoints[waypoints.len() - 1]].into_iter().zip(ends) {
        assert!(scene.gap(waypoint, &point(end)).to_f64() <= 1e-12, "{waypoint:?} is not {end}");
    }
    assert!(waypoints.iter().flatten().all(|value| !value.to_string().contains('/')));
}

fn clearance(scene: &Scene, ends: [&str; 2], precision: &str) -> Result<Clearance, PlanError> {
    Planner::new(scene).clearance(&point(ends[0]), &point(ends[1]), &number(precision), &Budget::default())
}

/// Holds the bounds against the known value, and gives the bottleneck.
#[track_caller]
fn assert_largest(fields: &str, ends: [&str; 2], precision: &str, known: f64) -> Vec<f64> {
    let scene = scene(fields);
    let found = clearance(&scene, ends, precision).unwrap();
    let (Outcome::Path(path), Some(at_least), Some(below)) = (&found.outcome, &found.at_least, &found.below)
    else {
        panic!("{found:?}")
    };
    assert!(at_least.to_f64() < known && known <= below.to_f64() * (1.0 + 1e-15), "{found:?}");
    assert!(below - at_least <= number(precision) && found.limit.is_none(), "{found:?}");
    assert!(keeps(&scene, path.waypoints(), &at_least.to_string()));
    assert_joins(&scene, path, ends);
    let bottleneck = path.bottleneck().unwrap();
    let too_much = with_clearance(&scene, &(below + number(precision)));
    assert!(too_much.contact(bottleneck, &Budget::default()).unwrap().is_some(), "{found:?}");
    bottleneck.iter().map(Rational::to_f64).collect()
}

#[test]
fn the_wider_door_sets_the_largest_clearance() {
    for (robot, ends, known) in [(DISC, ["2, 1.5", "9, 1.5"], 0.4), (CART, ["2, 2, 90", "9, 2, 450"], 0.45)] {
        let bottleneck = assert_largest(&format!("robot: {robot}, {DOORS}"), ends, "1e-5", known);
        assert!((4.3..6.7).contains(&bottleneck[0]) && (bottleneck[1] - 6.7).abs() < 0.01, "{bottleneck:?}");
    }
}

#[test]
fn a_ladder_has_least_room_halfway_round_its_corner() {
    // At 45 degrees and c from both outer walls, its middle is √2 c + 1 along the diagonal, and c short of the corner.
    let known = (2_f64.sqrt() - 1.0) / (2_f64.sqrt() + 1.0);
    let fields = format!("robot: Rigid(Segment((-1, 0), (1, 0))), {CORNER}");
    let bottleneck = assert_largest(&fields, ["4, 0.5, 0", "0.5, 4, -90"], "1e-5", known);
    assert!((bottleneck[2] + 45.0).abs() < 1.0, "{bottleneck:?}");
}

#[test]
fn an_end_may_be_the_bottleneck_and_the_scenes_clearance_plays_no_part() {
    let fields = format!("robot: {DISC}, clearance: 2, {DOORS}");
    assert_eq!(assert_largest(&fields, ["2, 4", "11.6, 4"], "0.001", 0.1), [11.6, 4.0]);
}

#[test]
fn every_kind_of_robot_has_a_largest_clearance() {
    // Two discs pass in a corridor with three equal gaps.
    let team = format!("robot: Team([{DISC}, {DISC}]), bounds: (min: (0, 0), max: (8, 1.5))");
    assert_largest(&team, ["1, 0.75, 7, 0.75", "7, 0.75, 1, 0.75"], "0.01", 0.1);
    let arm = "robot: Arm(base: (0, 0), links: [(length: 1, radius: 0.1, limits: (-100, 100))]),
        obstacles: [Circle(center: (1.5, 0), radius: 0.2)]";
    assert_largest(arm, ["-90", "90"], "0.001", 0.2);
    let ball = format!("robot: Translating(Sphere(radius: 0.2)), {SLOT}");
    assert_largest(&ball, ["1, 2, 2", "5, 2, 2"], "0.001", 0.35);
    let rod = format!("robot: Rigid(Capsule(from: (0, 0, -0.6), to: (0, 0, 0.6), radius: 0.2)), {SLOT}");
    assert_largest(&rod, ["1, 2, 2, 0, 0, 0, 1", "5, 2, 2, 0, 0, 0, 1"], "0.01", 0.35);
    assert_largest(TELESCOPE, ["-1, 1.2", "1, 1.2"], "0.01", 0.2);
}

#[test]
fn a_scene_beyond_floats_is_bracketed_by_plans_alone() {
    let fields = "robot: Point, bounds: (min: (0, 0), max: (9e40, 6e40)), obstacles: [Segment((4e40, 2e40), (4e40, 6e40))]";
    assert_largest(fields, ["2e40, 4e40", "7e40, 4e40"], "1e39", 1e40);
}

#[test]
fn with_no_path_the_clearance_is_below_zero() {
    let scene = scene(&format!("robot: Translating(Circle(radius: 0.7)), {DOORS}"));
    let found = clearance(&scene, ["2, 4", "9, 4"], "0.001").unwrap();
    assert_eq!((found.outcome, found.at_least, found.below), (Outcome::NoPath, None, Some(0.into())));
}

#[test]
fn a_limit_leaves_true_bounds() {
    let scene = scene(&format!("robot: Rigid(Segment((-1, 0), (1, 0))), {CORNER}"));
    let (ends, budget) = (["4, 0.5, 0", "0.5, 4, -90"].map(point), Budget::default().with_max_cells(2000));
    let found = Planner::new(&scene).clearance(&ends[0], &ends[1], &number("1e-30"), &budget).unwrap();
    let (Outcome::Path(path), Some(at_least)) = (&found.outcome, &found.at_least) else {
        panic!("{found:?}")
    };
    let known = 3.0 - 8_f64.sqrt();
    assert!((known - 0.001..known).contains(&at_least.to_f64()) && known < found.below.unwrap().to_f64());
    assert!(matches!(found.limit, Some(Limit::Cells(2000))), "{:?}", found.limit);
    assert!(keeps(&scene, path.waypoints(), &at_least.to_string()));
}

#[test]
fn questions_with_no_answer_are_refused() {
    let region = scene(r#"robot: Point, obstacles: [Region("x^2 + y^2 <= 1")]"#);
    assert_eq!(clearance(&region, ["2, 0", "0, 2"], "0.1"), Err(PlanError::NoClearance));
    assert_eq!(Planner::new(&region).set_margin(1.into()), Err(PlanError::NoClearance));
    let empty = scene(&format!("robot: {CART}"));
    assert_eq!(clearance(&empty, ["0, 0, 0", "1, 1, 0"], "0.1"), Err(PlanError::NothingToAvoid));
    assert_eq!(clearance(&empty, ["0, 0, 0", "1, 1, 0"], "0"), Err(PlanError::Precision));
    assert_eq!(Planner::new(&empty).set_margin((-1).into()), Err(PlanError::Margin));
}

#[track_caller]
fn with_margin(scene: &Scene, ends: [&str; 2], margin: &str) -> Path {
    let mut planner = Planner::new(scene);
    planner.set_margin(number(margin)).unwrap();
    let outcome = planner.plan(&point(ends[0]), &point(ends[1]), &Budget::default());
    let Ok(Outcome::Path(path)) = outcome else { panic!("{outcome:?}") };
    assert_joins(scene, &path, ends);
    path
}

#[test]
fn a_margin_is_kept_where_it_fits_and_else_the_middle_of_the_widest_way() {
    let cases = [
        (format!("robot: {DISC}, {DOORS}"), ["2, 1.5", "9, 1.5"], [("0.3", "0.3"), ("0.8", "0.37")]),
        (format!("robot: {CART}, {DOORS}"), ["2, 2, 90", "9, 2, 90"], [("0.3", "0.3"), ("1000", "0.42")]),
        (
            format!("robot: Rigid(Cuboid(min: (-0.2, -0.3, -0.6), max: (0.2, 0.3, 0.6))), {SLOT}"),
            ["1, 2, 2, 0, 0, 0, 1", "5, 2, 2, 0, 0, 0, 1"],
            [("0.1", "0.1"), ("0.5", "0.32")],
        ),
        (TELESCOPE.into(), ["-1, 1.2", "1, 1.2"], [("0.1", "0.1"), ("0.4", "0.185")]),
    ];
    for (fields, ends, margins) in cases {
        let scene = scene(&fields);
        for (margin, kept) in margins {
            let path = with_margin(&scene, ends, margin);
            assert!(keeps(&scene, path.waypoints(), kept), "{margin} in {fields}: {path:?}");
        }
    }
}

#[test]
fn a_start_near_a_wall_moves_away_first_and_a_door_costs_room_only_nearby() {
    let scene = scene(&format!("robot: {DISC}, {DOORS}"));
    // The start is 0.01 from the wall that it would otherwise follow to the door.
    let path = with_margin(&scene, ["4.69, 3", "9, 4"], "0.6");
    assert!(keeps(&scene, path.waypoints(), "0.009"));
    for at in path.samples(400) {
        let is_excused = (at[0] - 4.69).hypot(at[1] - 3.0) < 1.2 || (at[0] - 5.5).hypot(at[1] - 6.7) < 1.5;
        let exact = at.iter().map(|&x| Rational::from_f64(x).unwrap()).collect();
        assert!(is_excused || keeps(&scene, &[exact], "0.6"), "{at:?}");
    }
}

#[test]
fn a_margin_changes_no_status() {
    // A disc of radius 0.7 is stuck in the wider door, and a smaller one passes with less room than floats can see.
    for (radius, fits) in [("0.7", false), ("0.69999999999999999999", true)] {
        let scene = scene(&format!("robot: Translating(Circle(radius: {radius})), {DOORS}"));
        let (mut planner, budget) = (Planner::new(&scene), Budget::default());
        planner.set_margin(number("0.5")).unwrap();
        match planner.plan(&point("2, 4"), &point("9, 4"), &budget).unwrap() {
            Outcome::Path(path) => assert!(fits && keeps(&scene, path.waypoints(), "0")),
            outcome => assert!(!fits && outcome == Outcome::NoPath),
        }
    }
}

#[test]
fn a_contact_says_where_it_is() {
    let post = "obstacles: [Circle(center: (1003, 4), radius: 1)]";
    let arms =
        "robot: Team([Arm(base: (0, 0), links: [(length: 3)]), Arm(base: (2, -1), links: [(length: 3)])])";
    let cases: [(String, &str, &[f64]); 8] = [
        (format!("robot: Translating(Circle(radius: 4)), {post}"), "1000, 0", &[1002.4, 3.2]),
        (format!("robot: Rigid(Segment((0, 0), (3, 0))), {post}"), "1003, 0, 3690", &[1003.0, 3.0]),
        (format!("robot: Point, clearance: 2, {post}"), "1003, 1", &[1003.0, 2.0]),
        (format!("robot: {DISC}, {DOORS}"), "2, 8.7", &[2.0, 9.0]),
        (arms.into(), "0, 90", &[2.0, 0.0]),
        (format!("robot: Translating(Sphere(radius: 0.5)), {SLOT}"), "2.4, 1, 3", &[2.9, 1.0, 3.0]),
        (
            format!("robot: Rigid(Segment((0, 0, 0), (1, 0, 0))), {SLOT}"),
            "3.05, 1, 0.1, 0, -90, 0",
            &[3.05, 1.0, 1.1],
        ),
        (TELESCOPE.into(), "0, 1.39999", &[1.3, 0.0, 0.0]),
    ];
    for (fields, configuration, known) in cases {
        let contact = Planner::new(&scene(&fields)).contact(&point(configuration), &Budget::default());
        let at: Vec<f64> = contact.unwrap().unwrap().at().unwrap().iter().map(Rational::to_f64).collect();
        let is_near = at.len() == known.len() && at.iter().zip(known).all(|(a, b)| (a - b).abs() < 1e-4);
        assert!(is_near, "{at:?} in {fields}");
    }
    let limited = Planner::new(&scene(TELESCOPE)).contact(&point("0, 5"), &Budget::default());
    assert_eq!(limited.unwrap().unwrap().at(), None);
}

#[test]
fn a_collision_in_space_says_where_it_begins() {
    let scene = scene(&format!("robot: Rigid(Sphere(radius: 0.5)), {SLOT}"));
    let waypoints = ["1, 1, 3, 0, 0, 0, 1", "5, 1, 3, 0, 0, 0, 1"].map(point);
    let collision = Planner::new(&scene).check(&waypoints, &Budget::default()).unwrap().unwrap();
    let mut at = collision.contact.at().unwrap().iter().zip([2.9, 1.0, 3.0]);
    assert!(at.all(|(found, known)| (found.to_f64() - known).abs() < 1e-4), "{collision:?}");
}

#[test]
fn a_corridor_too_tight_for_floats_takes_few_waypoints() {
    let fields = "robot: Translating(Circle(radius: 0.499999999999)), bounds: (min: (0, 0), max: (30, 9)),
        obstacles: [Rect(min: (5, 0), max: (25, 4)), Rect(min: (5, 5), max: (25, 9))]";
    let (scene, ends) = (scene(fields), ["2, 2", "28, 2"]);
    let Outcome::Path(widest) = clearance(&scene, ends, "0.001").unwrap().outcome else { panic!() };
    for path in [widest, with_margin(&scene, ends, "0.2")] {
        assert!(path.waypoints().len() < 200 && keeps(&scene, path.waypoints(), "0"), "{path:?}");
    }
}

#[test]
fn the_bracket_is_for_the_start_itself_and_not_for_its_decimals() {
    let scene = scene("robot: Point, bounds: (min: (0, 0), max: (9e-6, 6e-6))");
    let (start, goal, room) = (point("2/3000000, 3e-6"), point("4e-6, 3e-6"), number("2/3000000"));
    let found = Planner::new(&scene).clearance(&start, &goal, &number("1e-14"), &Budget::default()).unwrap();
    assert!(found.at_least.unwrap() < room && room <= found.below.unwrap());
}
