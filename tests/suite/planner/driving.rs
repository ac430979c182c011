//! Paths of turns on the spot and straight drives.

use pianomover::{Budget, Limit, Outcome, Path, PlanError, Planner, Rational, Scene};

use super::room::{CART, CORNER, DOORS, assert_joins, keeps};
use super::{number, point, scene};

fn outcome(scene: &Scene, ends: [&str; 2], margin: &str, budget: &Budget) -> Outcome {
    let mut planner = Planner::new(scene);
    planner.set_margin(number(margin)).unwrap();
    planner.set_differential(true).unwrap();
    planner.plan(&point(ends[0]), &point(ends[1]), budget).unwrap()
}

/// A path that is held to its promises, and the length of each of its drives, which is negative in reverse.
#[track_caller]
fn driven(scene: &Scene, ends: [&str; 2], margin: &str) -> (Path, Vec<f64>) {
    let outcome = outcome(scene, ends, margin, &Budget::default());
    let Outcome::Path(path) = outcome else { panic!("{outcome:?}") };
    assert_joins(scene, &path, ends);
    assert!(keeps(scene, path.waypoints(), "0"));
    let drive = |pair: &[Vec<Rational>]| {
        let [x, y] = [0, 1].map(|k| (&pair[1][k] - &pair[0][k]).to_f64());
        let (sin, cos) = pair[0][2].to_f64().to_radians().sin_cos();
        let (ahead, aside) = (x * cos + y * sin, y * cos - x * sin);
        assert!(pair[0][2] == pair[1][2] && (aside / ahead).abs() < 0.01_f64.to_radians(), "{pair:?}");
        ahead
    };
    let drives = path.waypoints().windows(2).filter(|pair| pair[0][..2] != pair[1][..2]).map(drive).collect();
    (path, drives)
}

#[test]
fn in_the_open_it_turns_once_and_drives_forwards() {
    let open = scene(&format!("robot: {CART}"));
    for (goal, length) in [("3, 4, 17", 5.0), ("-0.1, 0, 0", 0.1), ("0, 1/3, 720", 1.0 / 3.0)] {
        let (_, drives) = driven(&open, ["0, 0, 0", goal], "0");
        assert!(drives.len() == 1 && (drives[0] - length).abs() < 1e-6, "{drives:?}");
    }
    for goal in ["0, 0, 0", "0, 0, 135"] {
        assert_eq!(driven(&open, ["0, 0, 0", goal], "0").0.waypoints(), ["0, 0, 0", goal].map(point));
    }
}

#[test]
fn it_reverses_only_where_it_cannot_turn() {
    // The cart's diagonal is 1.3, and the corridor ends at x = 1.
    let corridor = "bounds: (min: (-9, -5), max: (9, 5)),
        obstacles: [Rect(min: (1, 0.5), max: (9, 5)), Rect(min: (1, -5), max: (9, -0.5))]";
    let scene = scene(&format!("robot: {CART}, {corridor}"));
    assert_eq!(driven(&scene, ["7, 0, 0", "4, 0, 0"], "0").1, [-3.0]);
    let (_, drives) = driven(&scene, ["3, 0, 0", "-8, 3, 0"], "0");
    let reversed: f64 = drives.iter().filter(|&&drive| drive < 0.0).sum();
    assert!(drives.len() <= 3 && (-3.5..-2.0).contains(&reversed), "{drives:?}");
}

#[test]
fn a_door_takes_few_stops_and_a_margin_is_kept() {
    let scene = scene(&format!("robot: {CART}, {DOORS}"));
    // The wider door leaves 0.45 each side.
    for (margin, kept) in [("0", "0"), ("0.3", "0.3"), ("0.7", "0.4")] {
        let (path, drives) = driven(&scene, ["2, 3, 90", "9, 3, 90"], margin);
        assert!(drives.len() <= 4 && drives.iter().all(|&drive| drive > 0.0), "{margin}: {drives:?}");
        assert!(keeps(&scene, path.waypoints(), kept), "{margin}: {path:?}");
    }
}

#[test]
fn a_body_that_fits_only_sideways_shunts_through() {
    // It is 0.5 long and 1.6 wide, in a corridor 1 wide.
    let scene = scene(&format!("robot: Rigid(Rect(min: (-0.25, -0.8), max: (0.25, 0.8))), {CORNER}"));
    let (_, drives) = driven(&scene, ["2, 0.5, 90", "5, 0.5, 90"], "0");
    assert!(drives.iter().any(|&drive| drive < 0.0) && drives.iter().any(|&drive| drive > 0.0));
}

#[test]
fn statuses_stay_and_a_limit_is_no_proof() {
    let ladder = |half: &str| scene(&format!("robot: Rigid(Segment((-{half}, 0), ({half}, 0))), {CORNER}"));
    let ends = ["4, 0.5, 0", "0.5, 4, -90"];
    // It turns the corner if its half is under √2.
    driven(&ladder("1.4"), ends, "0");
    assert_eq!(outcome(&ladder("1.5"), ends, "0", &Budget::default()), Outcome::NoPath);
    let few_cells = Budget::default().with_max_cells(20_000);
    assert_eq!(outcome(&ladder("1.41421"), ends, "0", &few_cells), Outcome::Undecided(Limit::Cells(20_000)));
    // A straight drive needs no room at all.
    let snug =
        scene(&format!("robot: Rigid(Rect(min: (-1, -0.5), max: (1, 0.49999999999999999998))), {CORNER}"));
    assert_eq!(
        driven(&snug, ["2.5, 0.50000000000000000001, 0", "4.5, 0.50000000000000000001, 0"], "0").1,
        [2.0]
    );
}

#[test]
fn only_a_body_with_a_heading_can_drive() {
    for robot in
        ["Translating(Circle(radius: 1))", "Rigid(Sphere(radius: 1))", &format!("Team([{CART}, {CART}])")]
    {
        let fields = format!("robot: {robot}");
        assert_eq!(Planner::new(&scene(&fields)).set_differential(true), Err(PlanError::NoHeading));
    }
}
