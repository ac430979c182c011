//! Robots from a URDF, against closed forms and against the planner for arms in the plane.

use fastrand::Rng;
use pianomover::{Budget, Limit, Outcome, PlanError, Planner, Rational};

use super::{decided, planned, point, scene};

const BALL: &str = "<sphere radius='0.1'/>";

/// A chain, with these further fields. Each joint is its type, its origin, its axis, and any more elements, and carries
/// a link with these collision elements. Limits are ±3 unless they are given.
fn chain(joints: &[([&str; 4], String)], fields: &str) -> String {
    let joint = |(([kind, xyz, axis, more], shapes), n): (&([&str; 4], String), usize)| {
        let is_limited = *kind != "continuous" && !more.contains("<limit");
        let limit = if is_limited { "<limit lower='-3' upper='3' effort='1' velocity='1'/>" } else { "" };
        format!(
            "<link name='l{n}'>{shapes}</link><joint name='j{n}' type='{kind}'><parent link='l{}'/>
            <child link='l{n}'/><origin xyz='{xyz}'/><axis xyz='{axis}'/>{limit}{more}</joint>",
            n - 1
        )
    };
    let joints: String = joints.iter().zip(1..).map(joint).collect();
    format!("Urdf(text: \"<robot name='chain'><link name='l0'/>{joints}</robot>\", {fields})")
}

fn collision(xyz: &str, geometry: &str) -> String {
    format!(
        "<collision><origin xyz='{xyz}' rpy='0 1.5707963267948966 0'/><geometry>{geometry}</geometry></collision>"
    )
}

/// One joint about z that swings a shape round the unit circle.
fn swing(kind: &str, geometry: &str) -> String {
    chain(&[([kind, "0 0 0", "0 0 1", ""], collision("1 0 0", geometry))], "")
}

/// Three slides and a wrist of three joints, which carries a shape.
fn gantry(load: &str) -> String {
    let axes = ["1 0 0", "0 1 0", "0 0 1"];
    let joints =
        ["prismatic", "continuous"].map(|kind| axes.map(|axis| ([kind, "0 0 0", axis, ""], String::new())));
    chain(joints.as_flattened(), &format!("carries: [(link: \"l6\", shape: {load})]"))
}

fn contact(fields: &str, at: &str) -> Result<Option<String>, PlanError> {
    let contact = Planner::new(&scene(fields)).contact(&point(at), &Budget::default())?;
    Ok(contact.map(|contact| contact.to_string()))
}

#[test]
fn a_planar_urdf_has_the_answers_of_the_same_arm() {
    let (rng, mut counts) = (&mut Rng::with_seed(1), [0, 0]);
    let link = collision("0.5 0 0", "<cylinder radius='0.1' length='1'/>")
        + &collision("0 0 0", BALL)
        + &collision("1 0 0", BALL);
    while counts.iter().any(|&count| count < 12) {
        let kinds = [(); 2].map(|()| if rng.bool() { "revolute" } else { "continuous" });
        let limit = "<limit lower='-2.0943951024' upper='2.0943951024' effort='1' velocity='1'/>";
        let joint = |k: usize| {
            let limit = if kinds[k] == "revolute" { limit } else { "" };
            ([kinds[k], ["0 0 0", "1 0 0"][k], "0 0 1", limit], link.clone())
        };
        let links = kinds.map(|kind| {
            format!(
                "Link(length: 1, radius: 0.1{})",
                if kind == "revolute" { ", limits: (-120, 120)" } else { "" }
            )
        });
        let posts = [(); 4].map(|()| [(); 2].map(|()| f64::from(rng.i32(-180..180)) / 100.0));
        let flat = posts.map(|[x, y]| format!("Circle(center: ({x}, {y}), radius: 0.13)")).join(",");
        let tall =
            posts.map(|[x, y]| format!("Cylinder(from: ({x}, {y}, -1), to: ({x}, {y}, 1), radius: 0.13)"));
        let degrees = [(); 2].map(|()| [(); 2].map(|()| rng.i32(-119..120)));
        let arm =
            scene(&format!("robot: Arm(base: (0, 0), links: [{}]), obstacles: [{flat}]", links.join(",")));
        let [start, goal] = degrees.map(|end| end.map(Rational::from));
        let expected = match Planner::new(&arm).plan(&start, &goal, &Budget::default()).unwrap() {
            Outcome::StartBlocked(_) | Outcome::GoalBlocked(_) => continue,
            outcome => decided(outcome, &arm).is_some(),
        };
        let fields = format!("robot: {}, obstacles: [{}]", chain(&[joint(0), joint(1)], ""), tall.join(","));
        let ends = degrees.map(|end| end.map(|angle| f64::from(angle).to_radians().to_string()).join(","));
        for may_sample in [true, false] {
            assert_eq!(
                planned(&fields, [&ends[0], &ends[1]], may_sample).is_some(),
                expected,
                "{ends:?} in {fields}"
            );
        }
        counts[usize::from(expected)] += 1;
    }
}

#[test]
fn an_obstacle_that_any_fixed_step_would_miss_is_found() {
    // A grain meets a sheet with no thickness at the angle whose tangent is 3/4.
    let sheet = "Mesh(vertices: [(0.4, 0.3, -1), (0.4, 0.3, 1), (1.6, 1.2, 0)], triangles: [(0, 1, 2)])";
    let fields = format!("robot: {}, obstacles: [{sheet}]", swing("revolute", "<sphere radius='1e-7'/>"));
    let found = Planner::new(&scene(&fields)).check(&[point("-1"), point("2")], &Budget::default());
    let found = found.unwrap().expect("the grain passes through the sheet");
    assert!((found.share - (0.75_f64.atan() + 1.0) / 3.0).abs() < 1e-6, "{found:?}");
    assert_eq!(found.contact.obstacle(), Some(0));
    assert_eq!(planned(&fields, ["-1", "2"], true), None);
}

#[test]
fn a_continuous_joint_goes_round_the_other_way_and_a_limited_one_cannot() {
    let post = "obstacles: [Sphere(center: (1, 0, 0), radius: 0.1)]";
    for may_sample in [true, false] {
        let path =
            planned(&format!("robot: {}, {post}", swing("continuous", BALL)), ["-1/3", "1"], may_sample)
                .unwrap();
        assert!((path.length() - (std::f64::consts::TAU - 4.0 / 3.0)).abs() < 1e-3, "{path:?}");
        assert_eq!(
            planned(&format!("robot: {}, {post}", swing("revolute", BALL)), ["-1/3", "1"], may_sample),
            None
        );
    }
    let two_posts = post.replace("]", ", Sphere(center: (-1, 0, 0), radius: 0.1)]");
    assert_eq!(
        planned(&format!("robot: {}, {two_posts}", swing("continuous", BALL)), ["-1", "100"], true)
            .map(|_| ()),
        Some(())
    );
    assert_eq!(
        planned(&format!("robot: {}, {two_posts}", swing("continuous", BALL)), ["-1", "102"], true),
        None
    );
}

#[test]
fn a_mimic_joint_cannot_fold_away_on_its_own() {
    // With the mimic, the tip goes along the x axis, from 2 cos 1 out to 2 and back.
    for (mimic, has_path) in [("", true), ("<mimic joint='j1' multiplier='-2'/>", false)] {
        let joints = [
            (["revolute", "0 0 0", "0 0 1", ""], String::new()),
            (["revolute", "1 0 0", "0 0 1", mimic], collision("1 0 0", BALL)),
        ];
        let fields =
            format!("robot: {}, obstacles: [Sphere(center: (2, 0, 0), radius: 0.1)]", chain(&joints, ""));
        assert_eq!(
            planned(&fields, if has_path { ["-1, 2", "1, -2"] } else { ["-1", "1"] }, true).is_some(),
            has_path
        );
    }
}

#[test]
fn a_load_that_cannot_pass_a_window_proves_that_there_is_no_path() {
    let window = "bounds: (min: (-3, -3, -3), max: (3, 3, 3)), obstacles: [
        Cuboid(min: (0, -3, -3), max: (0.1, -0.5, 3)), Cuboid(min: (0, 0.5, -3), max: (0.1, 3, 3)),
        Cuboid(min: (0, -3, -3), max: (0.1, 3, -0.5)), Cuboid(min: (0, -3, 0.5), max: (0.1, 3, 3))]";
    // The ball is exactly critical. A board holds a disc, which must be narrower than the window's diagonal.
    for (load, has_path) in [
        ("Sphere(radius: 0.45)", true),
        ("Sphere(radius: 0.5)", false),
        ("Cuboid(min: (-0.02, -0.45, -0.8), max: (0.02, 0.45, 0.8))", true),
        ("Cuboid(min: (-0.02, -0.8, -0.8), max: (0.02, 0.8, 0.8))", false),
    ] {
        let fields = format!("robot: {}, {window}", gantry(load));
        assert_eq!(
            planned(&fields, ["-1.5, 1, 0, 0, 0, 0", "1.5, 1, 1, 0, 0, 0"], true).is_some(),
            has_path,
            "{load}"
        );
    }
}

#[test]
fn the_first_joints_prove_that_there_is_no_path_whatever_the_others_do() {
    // The elbow is 1 from the shoulder, and must cross the plane x = 0 at or above the shoulder's height.
    let mut joints = vec![
        (["continuous", "0 0 0", "0 0 1", ""], String::new()),
        (
            ["revolute", "0 0 0", "0 1 0", "<limit lower='-1.5' upper='0' effort='1' velocity='1'/>"],
            collision("1 0 0", BALL),
        ),
        (["revolute", "1 0 0", "0 1 0", ""], String::new()),
    ];
    joints.extend(
        ["1 0 0", "0 0 1", "0 1 0"]
            .map(|axis| (["revolute", "0.15 0 0", axis, ""], collision("0 0 0", "<sphere radius='0.02'/>"))),
    );
    for (half_width, has_path) in [(1.2, true), (0.75, false)] {
        let fields = format!(
            "robot: {}, obstacles: [Cuboid(min: (0, -9, -9), max: (0, -{half_width}, 9)),
            Cuboid(min: (0, {half_width}, -9), max: (0, 9, 9)), Cuboid(min: (0, -9, 0.75), max: (0, 9, 9))]",
            chain(&joints, "")
        );
        assert_eq!(
            planned(&fields, ["0, -0.2, 0, 0, 0, 0", "3, -0.2, 0, 0, 0, 0"], true).is_some(),
            has_path
        );
    }
}

#[test]
fn the_members_of_a_team_avoid_each_other() {
    let arm = swing("revolute", BALL);
    let other = arm.replace("\", )", "\", at: (2.1, 0, 0), rotation: (0, 0, 180))");
    let team = format!("robot: Team([{arm}, {other}])");
    assert!(
        contact(&team, "0, 0").unwrap().unwrap().contains("`l1` of robot 2 touches link `l1` of robot 1")
    );
    assert!(planned(&team, ["-1, -1", "1, 1"], true).unwrap().waypoints().len() > 2);

    let team = format!("robot: Team([{arm}, Rigid(Cuboid(min: (-0.5, -0.1, -0.1), max: (0.5, 0.1, 0.1)))])");
    let path = planned(&team, ["-1, 1, 0, 0, 0, 0, 0, 1", "1, 1, 0, 0, 0, 3, 0, -4"], true).unwrap();
    assert!(path.waypoints().len() > 2);

    // The arm is stuck, wherever the other member is.
    let team = format!("robot: Team([{arm}, Point]), obstacles: [Sphere(center: (1, 0, 0), radius: 0.1)]");
    assert_eq!(planned(&team, ["-1, 0, 0, 90", "1, 0, 0, 99"], true), None);
}

#[test]
fn a_blocked_end_says_what_it_touches() {
    let joints = ["0 0 0", "1 0 0", "1 0 0"]
        .map(|xyz| (["revolute", xyz, "0 0 1", ""], collision("0.5 0 0", "<sphere radius='0.3'/>")));
    let folded = "0, 2.1, 2.1";
    let reason = contact(&format!("robot: {}", chain(&joints, "")), folded).unwrap().unwrap();
    assert!(
        reason.contains("link `l3` touches link `l1`") && reason.contains("ignore: [(\"l1\", \"l3\")]"),
        "{reason}"
    );
    let ignoring = format!("robot: {}", chain(&joints, "ignore: [(\"l1\", \"l3\")]"));
    assert_eq!(contact(&ignoring, folded), Ok(None));
    assert_eq!(contact(&ignoring, "3, 0, 0"), Ok(None));
    assert!(
        contact(&ignoring, "3.0000000000000000001, 0, 0")
            .unwrap()
            .unwrap()
            .contains("j1 is outside its limits")
    );

    let with = |fields: &str| format!("robot: {}, {fields}", swing("revolute", BALL));
    let dented = "Mesh(vertices: [(-1, -1, -1), (19, -1, -1), (-1, 19, -1), (-1, -1, 19), (4, 4, 4)],
        triangles: [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 4), (2, 3, 4), (3, 1, 4)])";
    assert!(
        contact(&with(&format!("obstacles: [{dented}]")), "0.5").unwrap().unwrap().contains("obstacle 1")
    );
    assert!(
        contact(&with("bounds: (min: (5, 5, 5), max: (6, 6, 6))"), "0.5")
            .unwrap()
            .unwrap()
            .contains("the bounds")
    );
}

#[test]
fn a_graze_is_contact_where_the_pose_is_rational_and_otherwise_undecided() {
    let fields = format!(
        "robot: {}, obstacles: [Cuboid(min: (-2, -2, -1), max: (2, 2, -0.1))]",
        swing("revolute", BALL)
    );
    assert!(contact(&fields, "0").unwrap().is_some());
    assert!(matches!(contact(&fields, "1"), Err(PlanError::Limit(Limit::Precision(_)))));
}

#[test]
fn rounding_only_adds_up_along_a_long_chain_of_oblique_joints() {
    // All the joints share one axis, so the tip, which is on it, never moves.
    let joint = |n: usize| {
        (
            ["revolute", "0.1 0.2 0.2", "1 2 2", ""],
            if n == 63 { collision("0 0 0", BALL) } else { String::new() },
        )
    };
    let (robot, at) = (chain(&Vec::from_iter((0..64).map(joint)), ""), ["1.5"; 64].join(","));
    for (height, is_free) in [("12.9000001", true), ("12.8999999", false)] {
        let fields = format!("robot: {robot}, obstacles: [Cuboid(min: (0, 0, {height}), max: (20, 20, 20))]");
        assert_eq!(contact(&fields, &at).unwrap().is_none(), is_free);
    }
}

#[test]
fn limits_of_very_many_turns_and_a_robot_with_no_size_do_no_harm() {
    let wide = "<limit lower='-1e16' upper='1e16' effort='1' velocity='1'/>";
    let turns = [
        (["revolute", "0 0 0", "0 0 1", wide], String::new()),
        (["revolute", "1 0 0", "0 0 1", wide], collision("1 0 0", BALL)),
    ];
    let slides = ["1 0 0", "0 1 0"].map(|axis| (["prismatic", "0 0 0", axis, wide], String::new()));
    let point = chain(&slides, "carries: [(link: \"l2\", shape: Sphere(radius: 0))]");
    for (robot, ends) in [(chain(&turns, ""), ["-1, 0", "1, 0"]), (point, ["1, 0", "3, 0"])] {
        let fields = format!("robot: {robot}, obstacles: [Sphere(center: (2, 0, 0), radius: 0.3)]");
        assert!(planned(&fields, ends, true).unwrap().waypoints().len() > 2);
    }
    let shapeless = chain(&[(["revolute", "0 0 0", "0 0 1", ""], String::new())], "");
    assert_eq!(planned(&format!("robot: {shapeless}"), ["-1", "1"], true).unwrap().length(), 2.0);
}

#[test]
fn the_path_is_the_same_on_any_number_of_threads() {
    let joints =
        ["0 0 0", "1 0 0", "1 0 0"].map(|xyz| (["revolute", xyz, "0 0 1", ""], collision("1 0 0", BALL)));
    let fields =
        format!("robot: {}, obstacles: [Cuboid(min: (1.2, -0.1, -1), max: (4, 0.1, 1))]", chain(&joints, ""));
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            [true, false].map(|may_sample| planned(&fields, ["-1, 0, 0", "1, 0, 0"], may_sample).unwrap())
        })
    });
    assert_eq!(one, four);
}
