//! The five answers, the limits behind `undecided`, and what one query leaves for the next.

use std::time::Duration;

use pianomover::{Budget, Limit, Outcome, PlanError, Planner};

use super::{answer, path, point, scene};

const ROOMS: &str = "robot: Translating(Circle(radius: 1)), bounds: (min: (0, 0), max: (20, 10)),
    obstacles: [Circle(center: (5, 5), radius: 1), Segment((12, 0), (12, 10))]";

const STUCK_LADDER: &str = "robot: Rigid(Segment((-1.42, 0), (1.42, 0))), bounds: (min: (0, 0), max: (7, 7)),
    obstacles: [Rect(min: (1, 1), max: (7, 7))]";

#[test]
fn a_path_round_a_disc_is_nearly_the_shortest() {
    // Two tangents from a distance of 3 to a circle of radius 2, and the arc between them.
    let shortest = 2.0 * 5_f64.sqrt() + 4.0 * (2.0_f64 / 3.0).asin();
    let length = path(ROOMS, "2, 5", "8, 5").unwrap().length();
    assert!(shortest < length && length < 1.02 * shortest, "{length}");
    assert_eq!(path(ROOMS, "2, 5", "18, 5"), None);
}

#[test]
fn touching_blocks_an_end_and_the_start_comes_first() {
    let Outcome::StartBlocked(contact) = answer(ROOMS, "6.2, 6.6", "11, 5") else {
        panic!("the start touches")
    };
    assert_eq!(contact.obstacle(), Some(0));
    let Outcome::GoalBlocked(contact) = answer(ROOMS, "2, 5", "11, 5") else { panic!("the goal touches") };
    assert_eq!(contact.obstacle(), Some(1));
    let Outcome::GoalBlocked(contact) = answer(ROOMS, "2, 5", "2, 9") else { panic!("the goal touches") };
    assert_eq!((contact.obstacle(), contact.to_string().contains("bounds")), (None, true));
}

#[test]
fn touching_at_an_irrational_pose_blocks_too() {
    let fields = "robot: Arm(links: [(length: 2)]), bounds: (min: (-3, -3), max: (3, 1))";
    assert!(matches!(answer(fields, "30", "0"), Outcome::StartBlocked(_)));
    assert!(path(fields, "29.999999999999999999999", "150.000000000000000000001").is_some());
}

#[test]
fn limits_give_undecided_and_leave_the_planner_usable() {
    let (start, goal) = (point("5, 0.5, 0"), point("0.5, 5, -90"));
    let cancelled = Budget::default();
    cancelled.cancel();
    let mut planner = Planner::new(&scene(STUCK_LADDER));
    for (budget, limit) in [
        (cancelled, Limit::Cancelled),
        (Budget::default().with_time_limit(Duration::ZERO), Limit::Time),
        (Budget::default().with_max_cells(10), Limit::Cells(10)),
    ] {
        assert_eq!(planner.plan(&start, &goal, &budget), Ok(Outcome::Undecided(limit)));
    }
    assert_eq!(planner.plan(&start, &goal, &Budget::default()), Ok(Outcome::NoPath));
}

#[test]
fn a_query_that_is_stopped_again_and_again_loses_no_route() {
    let fields = "robot: Rigid(Segment((-1.414, 0), (1.414, 0))), bounds: (min: (0, 0), max: (7, 7)),
        obstacles: [Rect(min: (1, 1), max: (7, 7))]";
    let (mut planner, mut ends) = (Planner::new(&scene(fields)), [point("5, 0.5, 0"), point("0.5, 5, -90")]);
    let mut stops = 0;
    let outcome = loop {
        let budget = Budget::default().with_max_cells(20 * stops);
        match planner.plan(&ends[0], &ends[1], &budget).unwrap() {
            Outcome::Undecided(Limit::Cells(_)) => stops += 1,
            outcome => break outcome,
        }
        ends.reverse();
    };
    assert!(stops > 10 && matches!(outcome, Outcome::Path(_)), "{outcome:?} after {stops} stops");
}

#[test]
fn later_queries_reuse_earlier_work() {
    let (mut planner, start) = (Planner::new(&scene(STUCK_LADDER)), point("5, 0.5, 0"));
    let mut cells_built = |goal: &str| {
        let budget = Budget::default();
        assert_eq!(planner.plan(&start, &point(goal), &budget), Ok(Outcome::NoPath));
        budget.progress()
    };
    let first = cells_built("0.5, 5, -90");
    assert!(cells_built("0.5, 5, -90") < first / 4);
    assert!(cells_built("0.4, 4, -89") < first / 4);
}

#[test]
fn a_configuration_of_the_wrong_length_is_refused() {
    let outcome = Planner::new(&scene(ROOMS)).plan(&point("2, 5"), &point("2, 5, 0"), &Budget::default());
    assert_eq!(outcome, Err(PlanError::Coordinates { expected: 2, found: 3 }));
}

#[test]
fn check_finds_the_first_contact_even_if_it_only_grazes() {
    let planner = Planner::new(&scene(ROOMS));
    let check = |y: &str| {
        let waypoints = ["2, 2".to_owned(), format!("2, {y}"), format!("11, {y}")].map(|text| point(&text));
        let collision = planner.check(&waypoints, &Budget::default()).unwrap().unwrap();
        (collision.waypoint, collision.contact.obstacle(), (collision.share * 900.0).round())
    };
    assert_eq!(check("7"), (1, Some(0), 300.0));
    assert_eq!(check("7.000000000000000000000001"), (1, Some(1), 900.0));
}
