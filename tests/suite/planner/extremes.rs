//! Scenes beyond the range of floats, without bounds, with nothing free, or against joint limits.

use pianomover::{Budget, Outcome, Planner};

use super::{answer, path, point, scene};

/// Every `#` becomes an exponent.
fn has_path_at_scale(fields: &str, ends: [&str; 2], exponent: i32) -> bool {
    let [fields, start, goal] =
        [fields, ends[0], ends[1]].map(|text| text.replace('#', &format!("e{exponent}")));
    path(&fields, &start, &goal).is_some()
}

const EXPONENTS: [i32; 8] = [-400, -310, -150, -30, 30, 150, 310, 400];

#[test]
fn scale_changes_no_answer_for_a_disc() {
    for (exponent, bounds) in
        EXPONENTS.into_iter().zip(["bounds: (min: (-9#, -9#), max: (9#, 9#)),", ""].iter().cycle())
    {
        // Tracing the largest path would take too long here.
        for (radius, fits) in [("0.9", true), ("1", false)].into_iter().skip(usize::from(exponent == 400)) {
            let fields = format!(
                "robot: Translating(Circle(radius: {radius}#)), {bounds}
                obstacles: [Polyline([(1#, 0), (3#, 0), (0, -6#), (-3#, 0), (-1#, 0)])]"
            );
            assert_eq!(has_path_at_scale(&fields, ["0.3#, -2#", "4#, 2#"], exponent), fits, "{exponent}");
        }
    }
}

#[test]
fn scale_changes_no_answer_for_a_rod_or_an_arm() {
    for exponent in EXPONENTS {
        for (height, fits) in [("2.1", true), ("2", false)] {
            let rod = format!(
                "robot: Rigid(Segment((-1#, 0), (1#, 0))), bounds: (min: (0, 0), max: (5#, {height}#))"
            );
            assert_eq!(
                has_path_at_scale(&rod, ["2#, 0.5#, 0", "3#, 0.5#, 180"], exponent),
                fits,
                "{exponent}"
            );
            let arm = format!(
                "robot: Arm(links: [(length: 2#), (length: 1#)]), bounds: (min: (-9#, -{height}#), max: (9#, {height}#))"
            );
            assert_eq!(has_path_at_scale(&arm, ["0, 0", "180, 0"], exponent), fits, "{exponent}");
        }
    }
}

#[test]
fn bounds_may_be_further_apart_than_the_largest_float() {
    let fields = "robot: Point, bounds: (min: (-1.5e308, -1.5e308), max: (1.5e308, 1.5e308)),
        obstacles: [Circle(radius: 1e307), Segment((0, -1.5e308), (0, #))]";
    for (top, has_path) in [("1.4e308", true), ("1.5e308", false)] {
        assert_eq!(path(&fields.replace('#', top), "-1e308, 0", "1e308, 0").is_some(), has_path);
    }
}

#[test]
fn a_path_in_a_tiny_scene_is_as_taut_as_any() {
    let fields = "robot: Point, obstacles: [Segment((0, -4e-30), (0, 4e-30))]";
    let length = path(fields, "-3e-30, 0", "3e-30, 0").unwrap().length();
    assert!(10e-30 < length && length < 10.2e-30, "{length}");
}

#[test]
fn a_path_far_from_zero_keeps_its_length() {
    let fields = "robot: Point, obstacles: [Segment((1e30, -4), (1e30, 4))]";
    let length = path(fields, "999999999999999999999999999997, 0", "1000000000000000000000000000003, 0")
        .unwrap()
        .length();
    assert!(10.0 < length && length < 10.2, "{length}");
}

#[test]
fn without_bounds_a_path_may_go_far_out_or_not_exist() {
    let wall = |formula: &str| format!(r#"robot: Point, obstacles: [Region("{formula}")]"#);
    assert!(path(&wall("x^2 + y^2 / 1e24 <= 1"), "-2, 0", "2, 0").unwrap().length() > 2e12);
    assert_eq!(path(&wall("x^2 * (1 + y^2) <= 1"), "-2, 0", "2, 0"), None);
    assert!(path("robot: Point, obstacles: [Circle(radius: 1)]", "-1e400, 0", "2, 0").is_some());
    assert!(path("robot: Point, obstacles: [Circle(radius: 1e-400)]", "-1, 0", "2, 0").is_some());
}

#[test]
fn ends_a_hair_from_a_curved_obstacle_are_joined() {
    for (start, goal) in [("-0.6, -0.8", "0.8, -0.6"), ("-0.6, 0.8", "0.8, 0.6")] {
        let fields = "robot: Point, bounds: (min: (-2, -2), max: (2, 2)), obstacles: [Circle(radius: 0.999999999999999999999999)]";
        assert!(path(fields, start, goal).is_some());
    }
}

/// No box round the hub, however small, has fewer obstacles in it.
#[test]
fn many_walls_that_meet_in_a_point_part_the_rooms_between_them() {
    let tips = ["4, 0", "4, 3", "1, 4", "-2, 4", "-4, 1", "-4, -3", "0, -4", "3, -4"];
    let spokes = tips.map(|tip| format!("Segment((0, 0), ({tip}))")).join(", ");
    for robot in ["Point", "Translating(Circle(radius: 1e-40))"] {
        let fields = format!("robot: {robot}, bounds: (min: (-4, -4), max: (4, 4)), obstacles: [{spokes}]");
        assert_eq!(path(&fields, "3, 1", "-3, -1"), None);
    }
}

#[test]
fn with_nothing_free_the_roadmap_is_empty() {
    for (fields, end) in [
        ("robot: Translating(Circle(radius: 1)), bounds: (min: (0, 0), max: (2, 5))", "1, 2"),
        ("robot: Rigid(Rect(min: (-2, -2), max: (2, 2))), bounds: (min: (0, 0), max: (2, 5))", "1, 2, 0"),
        ("robot: Arm(links: [(length: 1)]), obstacles: [Circle(radius: 0)]", "10"),
        (r#"robot: Custom(variables: ["a"], free: "a^2 < 0")"#, "0"),
        (r#"robot: Custom(variables: ["a"], free: "1 < 0")"#, "0"),
        (r#"robot: Custom(variables: ["a"], free: "a^2 + 1 = 0")"#, "0"),
    ] {
        assert!(matches!(answer(fields, end, end), Outcome::StartBlocked(_)), "{fields}");
        let (mut planner, budget) = (Planner::new(&scene(fields)), Budget::default());
        planner.build(&budget).unwrap();
        assert_eq!(planner.roadmap(&budget).unwrap().node_count(), 0, "{fields}");
        assert_eq!(planner.locate(&point(end), &budget), Ok(None));
    }
}

#[test]
fn angles_of_any_size_are_taken_modulo_a_turn() {
    let fields = "robot: Arm(links: [(length: 2)]), obstacles: [Circle(center: (1, 0), radius: 0.1)]";
    let path = path(fields, "3600000000000000000000000000010", "3600000000000000000000000000710").unwrap();
    assert_eq!(path.waypoints().last(), Some(&point("3600000000000000000000000000350")));
}

#[test]
fn a_joint_with_limits_does_not_wrap() {
    let arm = |limits: &str| {
        format!(
            "robot: Arm(links: [(length: 2, limits: ({limits}))]), obstacles: [Circle(center: (1, 0), radius: 0)]"
        )
    };
    assert_eq!(path(&arm("-180, 180"), "180", "-180"), None);
    assert!(path(&arm("-400, 400"), "1", "359").is_some());
    assert_eq!(path(&arm("-400, 400"), "1", "361"), None);
    assert!(matches!(answer(&arm("90, 270"), "270", "270.000001"), Outcome::GoalBlocked(_)));
}

/// The second joint can hardly move, and the first must pass a peg that only it could dodge.
#[test]
fn a_range_narrower_than_any_float_is_still_a_range() {
    for (low, high) in
        [("0", "1e-30"), ("40", "40.00000000000000000000001"), ("89.99999999999999999999", "90")]
    {
        let fields = |peg: &str| {
            format!(
                "robot: Arm(links: [(length: 1), (length: 1, limits: ({low}, {high}))]),
                obstacles: [Circle(center: (0.5, 0), radius: 0), Circle(center: ({peg}, 0), radius: 0)]"
            )
        };
        let (start, goal) = (format!("20, {low}"), format!("-100, {high}"));
        assert!(path(&fields("-3"), &start, &goal).is_some(), "{low}");
        assert_eq!(path(&fields("-1.2"), &start, &goal), None, "{low}");
    }
}

/// Bent to its limit of 200/3 degrees, the arm reaches 1.67098 and just clears the ceiling.
#[test]
fn a_path_may_run_along_a_limit_that_has_no_decimal() {
    let fields = r#"robot: Arm(links: [(length: 1), (length: 1, limits: (0, "200/3"))]),
        bounds: (min: (-3, -1.67098), max: (3, 1.67098))"#;
    for (start, goal) in [("0, 0", "180, 0"), ("-30, 200/3", "150, 200/3"), ("-30, 200/3", "180, 0")] {
        assert!(path(fields, start, goal).is_some());
    }
    // Here a peg forces the long way round, so that waypoints lie on the limit.
    let fields = r#"robot: Arm(links: [(length: 1), (length: 1, limits: ("199/3", "200/3"))]),
        obstacles: [Circle(center: (0.5, 0), radius: 0)]"#;
    assert!(path(fields, "10, 200/3", "-10, 200/3").is_some());
}
