//! The counted work of tiles, which is the same on every machine. Each cap leaves a factor of four or more to spare.

use pianomover::{Budget, Outcome, Planner, Scene};

use super::{point, scene};

/// Whether there is a path, after checking that finding out takes at most `max_cells` cells.
#[track_caller]
fn has_path_within(scene: &Scene, ends: [&str; 2], max_cells: u64) -> bool {
    let budget = Budget::default().with_max_cells(20 * max_cells);
    let mut planner = Planner::new(scene);
    planner.set_sampling(false);
    let outcome = planner.plan(&point(ends[0]), &point(ends[1]), &budget).unwrap();
    assert!(matches!(outcome, Outcome::Path(_) | Outcome::NoPath), "{outcome:?}");
    assert!(budget.progress() <= max_cells, "{} cells", budget.progress());
    outcome != Outcome::NoPath
}

#[test]
fn a_ladder_takes_few_cells_however_near_its_critical_length() {
    for (half, fits, max_cells) in
        [("1.3", true, 1500), ("1.414213562", true, 4000), ("1.414213563", false, 4000)]
    {
        let scene = scene(&format!(
            "robot: Rigid(Segment((-{half}, 0), ({half}, 0))), bounds: (min: (0, 0), max: (7, 7)),
            obstacles: [Rect(min: (1, 1), max: (7, 7))]"
        ));
        assert_eq!(has_path_within(&scene, ["5, 0.5, 0", "0.5, 5, -90"], max_cells), fits);
    }
}

/// Walls from the floor and the ceiling in turn leave one winding passage of width 1.
#[test]
fn a_maze_takes_cells_in_proportion_to_its_walls() {
    for (walls, radius, fits) in [(10, "0.3", true), (40, "0.499999", true), (40, "0.5", false)] {
        let wall = |k: u64| format!("Segment(({0}, {1}), ({0}, {2})),", 2 * k, k % 2, 4 + k % 2);
        let scene = scene(&format!(
            "robot: Translating(Circle(radius: {radius})), bounds: (min: (0, 0), max: ({}, 5)), obstacles: [{}]",
            2 * walls + 2,
            String::from_iter((1..=walls).map(wall)),
        ));
        assert_eq!(has_path_within(&scene, ["1, 2", &format!("{}, 2", 2 * walls + 1)], 500 * walls), fits);
    }
}

#[test]
fn two_discs_in_a_corridor_take_few_cells() {
    for (height, fits, max_cells) in
        [("2.1", true, 150_000), ("2.000001", true, 10_000), ("2", false, 10_000)]
    {
        let disc = "Translating(Circle(radius: 0.5))";
        let scene =
            scene(&format!("robot: Team([{disc}, {disc}]), bounds: (min: (0, 0), max: (6, {height}))"));
        assert_eq!(has_path_within(&scene, ["1, 1, 5, 1", "5, 1, 1, 1"], max_cells), fits);
    }
}
