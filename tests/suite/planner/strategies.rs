//! The strategies that come before the whole roadmap: what they answer, and how little it takes.

use fastrand::Rng;
use pianomover::builder::{circle, polygon, polyline, rect, rigid, translating};
use pianomover::{Budget, Outcome, Planner, Rational, Scene};

use super::{decided, number, path, point, scene, verify};

const CART: &str = "Rigid(Rect(min: (-0.45, -0.3), max: (0.45, 0.3)))";

/// The outcome in a new planner, and the cells and samples that it took.
#[track_caller]
fn counted(scene: &Scene, ends: [&[Rational]; 2], may_sample: bool) -> (Outcome, u64) {
    let (mut planner, budget) = (Planner::new(scene), Budget::default().with_max_cells(2_000_000));
    planner.set_sampling(may_sample);
    let outcome = planner.plan(ends[0], ends[1], &budget).unwrap();
    if let Outcome::Path(path) = &outcome {
        verify(&planner, path, ends);
    }
    (outcome, budget.progress())
}

#[track_caller]
fn has_path_within(fields: &str, ends: [&str; 2], may_sample: bool, max_cells: u64) -> bool {
    let (outcome, cells) = counted(&scene(fields), [&point(ends[0]), &point(ends[1])], may_sample);
    assert!(cells <= max_cells, "{cells} cells for {fields}");
    decided(outcome, &fields).is_some()
}

#[test]
fn a_thin_body_in_an_askew_fence_is_shut_in_with_no_tiles() {
    for robot in ["Segment((-1, 0), (1, 0))", "Rect(min: (2, 1), max: (2.9, 1.001))"] {
        let fields =
            format!("robot: Rigid({robot}), obstacles: [Polyline([(-7, -5), (9, -3), (1, 8), (-7, -5)])]");
        assert!(!has_path_within(&fields, ["0, 0, 10", "20, 3, 0"], true, 0));
    }
}

#[test]
fn a_ball_inside_a_body_in_space_is_stopped_by_a_slot_as_wide_as_itself() {
    for (edge, fits) in [("5.5", false), ("5.5001", true)] {
        let fields = format!(
            "robot: Translating(Cuboid(min: (-1, -0.75, -1), max: (1, 0.75, 1))),
            bounds: (min: (0, 0, 0), max: (9, 9, 9)),
            obstacles: [Cuboid(min: (4, 0, 0), max: (5, 4, 9)), Cuboid(min: (4, {edge}, 0), max: (5, 9, 9))]"
        );
        assert_eq!(path(&fields, "2, 2, 2", "7, 7, 7").is_some(), fits);
    }
}

#[test]
fn an_arm_of_eight_links_swings_between_posts() {
    let fields = format!(
        "robot: Arm(links: [{}]), obstacles: [{}]",
        "(length: 1, radius: 0.05),".repeat(8),
        ["0, 3", "0, -3.5", "4, 4", "-4, -4"]
            .map(|at| format!("Circle(center: ({at}), radius: 0.4),"))
            .concat(),
    );
    assert!(has_path_within(&fields, ["0, 0, 0, 0, 0, 0, 0, 0", "180, 0, 0, 0, 0, 0, 0, 0"], true, 200_000));
}

#[test]
fn joints_of_many_turns_cost_few_charts() {
    let arm = |pin: &str| {
        format!(
            "robot: Arm(links: [(length: 2, limits: (-500000, 500000)), (length: 1, limits: (-500000, 500000))]),
            obstacles: [{pin}]"
        )
    };
    let [outer, inner] = ["2.6", "1.5"].map(|at| format!("Circle(center: (0, {at}), radius: 0),"));
    for may_sample in [false, true] {
        assert!(has_path_within(&arm(&outer), ["0, 0", "170, 0"], may_sample, 5000));
        assert!(has_path_within(&arm(&outer), ["36000, 0", "36900, -720"], may_sample, 20_000));
        // The first link cannot pass a pin within its reach, and its joint does not wrap.
        let both = format!("{inner} Circle(center: (0, -1.5), radius: 0)");
        assert!(!has_path_within(&arm(&both), ["0, 0", "180, 0"], may_sample, 5000));
    }
}

/// The second link, of length 1, clears the floor when it points down only if 2 sin(joint1) > 1.
#[test]
fn a_limit_just_short_of_critical_leaves_no_path_and_one_just_past_it_does() {
    for (limit, fits) in
        [("29.9999999999999", false), (&format!("29.{}", "9".repeat(45)), false), ("30.00001", true)]
    {
        let fields = format!(
            "robot: Arm(links: [(length: 2, limits: (10, {limit})), (length: 1, limits: (-200, -30))]),
            obstacles: [Segment((0.5, 0), (9, 0))]"
        );
        assert_eq!(path(&fields, "25, -35", "25, -195").is_some(), fits, "{limit}");
    }
}

#[test]
fn a_door_in_a_vast_hall_is_found() {
    let fields = format!(
        "robot: {CART}, bounds: (min: (-1e7, -1e7), max: (1e7, 1e7)),
        obstacles: [Segment((-1e7, 0), (2, 0)), Segment((2.65, 0), (1e7, 0))]"
    );
    assert!(has_path_within(&fields, ["0, 1, 0", "0, -1, 0"], true, 2000));
    assert!(has_path_within(&fields, ["0, 1, 0", "0, -1, 0"], false, 200_000));
}

/// A cart leaves a walled yard by a door, or cannot, in frames of every size, place and angle.
#[test]
fn work_hardly_depends_on_the_frame() {
    let mut rng = Rng::with_seed(12);
    for (door, fits, may_sample) in [("0.7", true, true), ("0.7", true, false), ("0.6", false, true)] {
        let mut works = Vec::new();
        for _ in 0..8 {
            // A rotation with a rational cosine and sine, and a scale from 1e-9 to 1e9.
            let t = Rational::new(rng.i64(-20..20), 7);
            let scale = number(&format!("{}e{}", rng.u8(1..10), rng.i8(-9..9)));
            let one = Rational::from(1);
            let [cos, sin] = [&one - &t * &t, &t + &t].map(|x| x / (&one + &t * &t) * &scale);
            let shift = [(); 2].map(|()| number(&format!("{}e{}", rng.i8(-9..10), rng.u8(0..9))) * &scale);
            let vector = |text: &str| {
                let [x, y] = <[Rational; 2]>::try_from(point(text)).unwrap();
                [&cos * &x - &sin * &y, &sin * x + &cos * y]
            };
            let place = |text: &str| [0, 1].map(|k| &vector(text)[k] + &shift[k]);
            let cart = polygon(["-0.45, -0.3", "0.45, -0.3", "0.45, 0.3", "-0.45, 0.3"].map(vector));
            let yard = polyline(["0, 0", "-2, 0", "-2, 4", "3, 4", "3, 0", &format!("{door}, 0")].map(place));
            let scene = Scene::builder(rigid(cart)).obstacle(yard).build().unwrap();
            let [start, goal] = ["-1, 3", "2, -2"].map(|at| [&place(at)[..], &[0.into()]].concat());
            let (outcome, work) = counted(&scene, [&start, &goal], may_sample);
            assert_eq!(decided(outcome, &scene).is_some(), fits, "{scene:?}");
            works.push(work);
        }
        works.sort_unstable();
        assert!(works[7] <= 10 * works[3] + 200, "{works:?} at a door of {door}");
    }
}

#[test]
fn a_query_is_answered_alike_whether_or_not_the_scene_lists_it() {
    let walls = [polyline([[0.0, 0.0], [3.0, 1.0]]), polyline([[4.0, -2.0], [4.5, 3.0]])];
    let bare = Scene::builder(rigid(rect([-1.0, -0.1], [1.0, 0.1]))).obstacles(walls).build().unwrap();
    let (start, goal) = (point("-4000, 0.5, 0"), point("6, 0, 90"));
    let listed = bare.to_builder().query("far", &start, &goal).build().unwrap();
    for may_sample in [false, true] {
        assert_eq!(
            counted(&bare, [&start, &goal], may_sample),
            counted(&listed, [&start, &goal], may_sample)
        );
    }
}

/// A straight lane, 1.5 wide, runs between two blocks. Any other way is over 40% longer.
#[test]
fn a_cart_takes_the_lane_and_turns_no_more_than_it_must() {
    let fields = format!(
        "robot: {CART}, obstacles: [Polygon([(0, 1), (40, 31), (5, 50)]), Polygon([(0.9, -0.2), (40.9, 29.8), (45, -15)])]"
    );
    let found = path(&fields, "-3, 0, 0", "44, 31, 90").unwrap();
    let steps =
        || found.waypoints().windows(2).map(|pair| [0, 1, 2].map(|k| (&pair[1][k] - &pair[0][k]).to_f64()));
    assert!(steps().map(|[x, y, _]| x.hypot(y)).sum::<f64>() < 1.02 * 47.0_f64.hypot(31.0), "{found:?}");
    assert!(steps().map(|[.., turn]| turn.abs()).sum::<f64>() < 180.0, "{found:?}");
}

/// The straight motion would miss the post by 1e-18.
#[test]
fn a_path_keeps_off_what_it_has_room_to() {
    let post = circle([number("5"), number("2.000000000000000001")], 1);
    let scene = Scene::builder(translating(circle([0, 0], 1))).obstacle(post).build().unwrap();
    for may_sample in [false, true] {
        let found =
            decided(counted(&scene, [&point("0, 0"), &point("10, 0")], may_sample).0, &scene).unwrap();
        let nearest = found.samples(2001).map(|at| (at[0] - 5.0).hypot(at[1] - 2.0)).fold(f64::MAX, f64::min);
        assert!(nearest > 2.0 + 1e-9, "{found:?}");
    }
}

/// Long enough for the strategies to run side by side.
#[test]
fn strategies_give_the_same_answers_on_any_number_of_threads() {
    let scene = scene(
        "robot: Rigid(Polygon([(0, 0), (1.9, 0), (1.9, 0.3), (0.3, 0.3), (0.3, 1.9), (0, 1.9)])),
        bounds: (min: (0, 0), max: (10, 6)),
        obstacles: [Rect(min: (4.5, 0), max: (5.2, 2.5)), Rect(min: (4.5, 3.3), max: (5.2, 6))]",
    );
    let answers = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let (mut planner, budget) = (Planner::new(&scene), Budget::default());
            let outcomes =
                ["7, 1, 0", "7.5, 3.5, 0"].map(|goal| planner.plan(&point("1, 1, 0"), &point(goal), &budget));
            (outcomes, budget.progress())
        })
    });
    assert_eq!(answers[0], answers[1]);
    assert!(answers[0].0.iter().all(|outcome| matches!(outcome, Ok(Outcome::Path(_)))));
}
