//! Free spaces that are not open.

use std::f64::consts::PI;

use pianomover::{Budget, Outcome, Path, PlanError, Planner};

use super::{answer, decided, number, path, plan, point, scene};

const TOLERANCE: f64 = 1e-4;

fn plane(free: &str) -> String {
    format!(r#"robot: Custom(variables: ["x", "y"], free: "{free}")"#)
}

fn space(free: &str) -> String {
    format!(r#"robot: Custom(variables: ["x", "y", "z"], free: "{free}")"#)
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// The path runs beside a curve from `times[0]` to `times[1]`, in order and with no detour.
#[track_caller]
fn assert_follows(path: &Path, curve: impl Fn(f64) -> Vec<f64>, times: [f64; 2]) {
    const STEPS: usize = 400_000;
    assert!(path.route().is_some());
    let points: Vec<Vec<f64>> = (0..=STEPS)
        .map(|step| curve(times[0] + (times[1] - times[0]) * step as f64 / STEPS as f64))
        .collect();
    let mut reached = 0;
    for sample in path.samples(2000) {
        let ahead = points[reached..].iter().position(|point| distance(point, &sample) <= TOLERANCE);
        reached += ahead.unwrap_or_else(|| panic!("{sample:?} is off the curve"));
    }
    let length: f64 = points.windows(2).map(|pair| distance(&pair[0], &pair[1])).sum();
    assert!((path.length() / length - 1.0).abs() < 1e-3, "{} for {length}", path.length());
}

#[test]
fn a_polyline_follows_a_circle_with_about_the_fewest_waypoints() {
    let mut planner = Planner::new(&scene(&plane("x^2 + y^2 = 1")));
    for (tolerance, places) in [("1e-2", 3), ("1e-4", 5), ("1e-6", 7)] {
        planner.set_tolerance(number(tolerance)).unwrap();
        let path = decided(plan(&mut planner, &point("0, 1"), &point("0.6, -0.8")), &tolerance).unwrap();
        assert_eq!(path.tolerance(), Some(&number(tolerance)));
        assert_eq!(path.route().unwrap(), ["(3,4)", "(4,2)", "(3,2)"]);
        let tolerance = number(tolerance).to_f64();
        assert!(path.samples(5000).all(|at| (at[0].hypot(at[1]) - 1.0).abs() <= tolerance));
        // A chord over an angle a strays by a^2 / 8.
        let fewest = (PI - 0.6_f64.asin()) / (8.0 * tolerance).sqrt();
        assert!((path.waypoints().len() as f64) < 1.5 * fewest + 2.0, "{}", path.waypoints().len());
        assert!(path.waypoints().iter().flatten().all(|x| x.to_string().len() <= places + 3));
    }
    assert_eq!(planner.set_tolerance(number("0")), Err(PlanError::Tolerance));
}

#[test]
fn curves_are_followed_through_their_singular_points() {
    let cusp = path(&plane("(y - 1)^2 = (x - 1)^3"), "2, 2", "2, 0").unwrap();
    assert_follows(&cusp, |t| vec![1.0 + t * t, 1.0 + t.powi(3)], [1.0, -1.0]);
    let tacnode = path(&plane("y^2 = x^4"), "-1, 1", "1, -1").unwrap();
    assert_follows(&tacnode, |t| vec![t, -t * t.abs()], [-1.0, 1.0]);
    let steep = path(&plane("x = y^7"), "-1, -1", "1, 1").unwrap();
    assert_follows(&steep, |t| vec![t.powi(7), t], [-1.0, 1.0]);
    let squares = path(&space("(y - x^2)^2 + (z - x*y)^2 = 0"), "-1, 1, -1", "1, 1, 1").unwrap();
    assert_follows(&squares, |t| vec![t, t * t, t.powi(3)], [-1.0, 1.0]);
}

#[test]
fn quantifiers_define_curves_and_blocked_ends() {
    let fields = plane("exists t: x = t^2 and y = t^3 - t and t > -0.9 and t < 2");
    assert_follows(
        &path(&fields, "0.25, 0.375", "2.25, 1.875").unwrap(),
        |t| vec![t * t, t.powi(3) - t],
        [-0.5, 1.5],
    );
    assert!(matches!(answer(&fields, "4, 6", "0, 0"), Outcome::StartBlocked(_)));
    assert!(matches!(answer(&fields, "0, 0", "2.25, -1.875"), Outcome::GoalBlocked(_)));
}

#[test]
fn paths_on_surfaces_stay_on_them_and_are_short() {
    let sphere = path(&space("x^2 + y^2 + z^2 = 1"), "0.6, 0, 0.8", "0, 0.6, -0.8").unwrap();
    assert!(sphere.samples(2000).all(|at| (distance(&at, &[0.0; 3]) - 1.0).abs() <= TOLERANCE));
    assert!(sphere.length() < 1.1 * (-0.64_f64).acos());
    // The sheet runs off to infinity at both axes.
    assert!(path(&space("x*y*z = 1"), "1, 1, 1", "0.1, 5, 2").unwrap().length() < 6.0);
    assert_eq!(path(&space("x*y*z = 1"), "1, 1, 1", "-1, -1, 1"), None);
}

/// Each of these vanishes on the whole z axis.
#[test]
fn sets_that_are_not_well_based_are_no_harder() {
    assert!(path(&space("x*z = y"), "1, 1, 1", "-1, 2, -2").is_some());
    let umbrella = path(&space("x^2 = y^2*z"), "1, 1, 1", "0, 0, -1").unwrap();
    assert!(umbrella.waypoints().contains(&point("0, 0, 0")));
    assert_eq!(path(&space("x^2 = y^2*z and z != 0"), "1, 1, 1", "0, 0, -1"), None);
}

#[test]
fn one_point_joins_two_open_discs() {
    let discs = "x^2 + y^2 < 1 or (x - 2)^2 + y^2 < 1";
    assert_eq!(path(&plane(discs), "0, 0.5", "2, 0.5"), None);
    let path = path(&plane(&format!("{discs} or x = 1 and y = 0")), "0, 0.5", "2, 0.5").unwrap();
    assert_eq!(path.waypoints(), ["0, 0.5", "1, 0", "2, 0.5"].map(point));
    assert_eq!(path.route().unwrap().len(), 3);
}

#[test]
fn a_path_is_ordinary_wherever_a_polyline_will_do() {
    for (free, start, goal) in [
        ("1 <= x^2 + y^2 <= 4", "1.5, 0", "-1.5, 0"),
        ("1 <= x^2 + y^2 <= 4", "1, 0", "-1, 0"),
        ("1 <= x^2 + y^2 <= 4", "0.6, 0.8", "0, -2"),
        ("x^2 + y^2 > 1 and (x <= 0 or x >= 0) and (y < 0 or y >= 0)", "2, 0", "-2, 0"),
        ("forall t: (x - t)^2 + y^2 > 1 or t^2 > 1", "-3, 0", "3, 0"),
        ("x*y = 0", "-1, 0", "2, 0"),
        ("y^2 <= x^3", "0, 0", "1, 0.9"),
    ] {
        assert_eq!(path(&plane(free), start, goal).unwrap().route(), None, "{free} from {start}");
    }
}

#[test]
fn an_end_that_no_polyline_leaves_gets_a_tolerance() {
    assert!(path(&plane("x >= 0 and x^2 <= y <= x^2 + x^5"), "0, 0", "1, 1.5").unwrap().route().is_some());
    assert!(path(&plane("3*x = 1"), "1/3, 0", "1/3, 1").unwrap().route().is_some());
}

#[test]
fn a_path_slips_between_open_regions_that_touch() {
    let fields = |relation: &str| {
        format!(
            r#"robot: Point, bounds: (min: (-3, -1), max: (3, 1)),
            obstacles: [Region("x^2 + (y - 1)^2 < 1"), Region("x^2 + (y + 1)^2 {relation} 1")]"#
        )
    };
    assert!(path(&fields("<"), "-2, 0.5", "2, 0.5").is_some());
    assert_eq!(path(&fields("<="), "-2, 0.5", "2, 0.5"), None);
}

#[test]
fn one_open_region_among_many_shapes_needs_no_global_decomposition() {
    let discs = (0..100)
        .map(|k| format!("Circle(center: ({}.{}, {}.{}), radius: 0.3)", k % 10, k % 7, k / 10, k % 3));
    let fields = format!(
        r#"robot: Point, bounds: (min: (-1, -1), max: (20, 11)),
        obstacles: [Region("(x - 5)^2 + (y - 5)^2 < 4"), Region("(x - 15)^2 + (y - 5)^2 < 37"), {}]"#,
        Vec::from_iter(discs).join(", ")
    );
    let (mut planner, budget) = (Planner::new(&scene(&fields)), Budget::default().with_max_cells(5000));
    let mut plan = |goal| decided(planner.plan(&point("-0.5, -0.5"), &point(goal), &budget).unwrap(), &goal);
    assert_eq!(plan("9, 10.5").unwrap().route(), None);
    assert_eq!(plan("19.9, 10.9"), None);
}

#[test]
fn check_is_exact_on_closed_and_quantified_sets() {
    for free in ["x^2 + y^2 >= 1", "exists r: x^2 + y^2 = 1 + r^2"] {
        let planner = Planner::new(&scene(&plane(free)));
        let collides =
            |from, to| planner.check(&[point(from), point(to)], &Budget::default()).unwrap().is_some();
        assert!(!collides("-1, 2", "3, -1"));
        assert!(collides("-1, 2", "3, -1.000000000000000000000001"));
    }
    let ruled = Planner::new(&scene(&space("x^3 + y^3 + z^3 = 1")));
    assert_eq!(ruled.check(&[point("-7.1, 7.1, 1"), point("9, -9, 1")], &Budget::default()), Ok(None));
}

#[test]
fn check_within_measures_the_distance_to_the_set() {
    let planner = Planner::new(&scene(&plane("x^2 + y^2 = 1")));
    // The middle of the second chord is 0.2 inside the circle, and that of the first only 0.052.
    let waypoints = ["0, 1", "0.6, 0.8", "0.6, 0.8", "0.8, 0.6", "0.8, -0.6"].map(point);
    let strays_at = |waypoints: &[_], tolerance| {
        let collision = planner.check_within(waypoints, &number(tolerance), &Budget::default()).unwrap();
        collision.map(|collision| collision.waypoint)
    };
    let found = ["0.205", "0.195", "0.05", "0"].map(|tolerance| strays_at(&waypoints, tolerance));
    assert_eq!(found, [None, Some(3), Some(0), Some(0)]);
    assert_eq!(["0.49", "0.51"].map(|tolerance| strays_at(&[point("0.9, 1.2")], tolerance)), [Some(0), None]);
}

#[test]
fn the_roadmap_of_a_thin_set_has_its_components() {
    let (mut planner, budget) = (Planner::new(&scene(&plane("y^2 = x^3 - x^2"))), Budget::default());
    let [isolated, upper, lower] = ["0, 0", "2, 2", "5, -10"].map(point);
    assert_eq!(planner.are_connected(&upper, &lower, &budget), Ok(true));
    assert_eq!(planner.are_connected(&upper, &isolated, &budget), Ok(false));
    assert_eq!(planner.explore(&upper, 10, &budget), Ok(true));
    assert_eq!(planner.locate(&point("1, 1"), &budget), Ok(None));
    let [a, b] = [&isolated, &upper].map(|end| planner.locate(end, &budget).unwrap().unwrap());
    let roadmap = planner.roadmap(&budget).unwrap();
    assert_eq!(petgraph::algo::connected_components(roadmap), 2);
    assert_eq!(roadmap[a].sample, [0.0, 0.0]);
    assert_ne!(roadmap[a].component, roadmap[b].component);
}

/// Arcs and segments between the points of a small grid, where curves cross, touch and end on each other.
#[test]
fn random_closed_sets_are_followed_wherever_they_are_connected() {
    let mut routes = 0;
    for seed in super::random::seeds(12) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut atom = || {
            let [a, b, c] = [(); 3].map(|()| rng.i32(-1..2));
            let (u, v) = (format!("(x - ({a}))"), format!("(y - ({b}))"));
            let forms = [
                format!("{u}^2 + {v}^2 - 1"),
                format!("{u} + ({c})*{v}"),
                format!("{v} - ({c})*{u}^2"),
                format!("{v}^2 - {u}^3"),
            ];
            format!("{} {} 0", forms[rng.usize(..4)], ["=", "=", "=", "<=", ">", ">="][rng.usize(..6)])
        };
        let scene =
            scene(&plane(&format!("{} and {} or {} or {} and {}", atom(), atom(), atom(), atom(), atom())));
        let mut planner = Planner::new(&scene);
        planner.set_tolerance(number("0.001")).unwrap();
        let components = super::global::Components::new(&planner);
        let ends = (0..40).map(|_| Vec::from_iter([(); 2].map(|()| rng.i32(-2..3).into())));
        let ends: Vec<_> = ends.filter(|end| components.of(end).is_some()).take(5).collect();
        for pair in ends.windows(2) {
            let path = decided(plan(&mut planner, &pair[0], &pair[1]), &format!("{pair:?} {scene:?}"));
            assert_eq!(
                path.is_some(),
                components.of(&pair[0]) == components.of(&pair[1]),
                "{pair:?} in {scene:?}"
            );
            routes += usize::from(path.is_some_and(|path| path.route().is_some()));
        }
    }
    assert!(routes > 0);
}
