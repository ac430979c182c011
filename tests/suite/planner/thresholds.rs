//! Sizes at which a path is known to vanish, from both sides.

use super::{parry, path, scene};

/// `fields` has `#` for a size. There is a path with the first size, and none with the second.
#[track_caller]
fn parts_at(fields: &str, ends: [&str; 2], fits: &str, sticks: &str) -> (String, pianomover::Path) {
    let [fits, sticks] = [fits, sticks].map(|size| fields.replace('#', size));
    assert_eq!(path(&sticks, ends[0], ends[1]), None, "{sticks}");
    let path = path(&fits, ends[0], ends[1]).unwrap_or_else(|| panic!("no path in {fits}"));
    (fits, path)
}

#[track_caller]
fn planar(fields: &str, ends: [&str; 2], fits: &str, sticks: &str) {
    let (fields, path) = parts_at(fields, ends, fits, sticks);
    parry::assert_clear(&scene(&fields), &path);
}

/// A wall across a room, with a slanted gap of width 2 between the corners (4, 4) and (5.2, 5.6).
const GAP: &str = "bounds: (min: (-2, -2), max: (12, 12)),
    obstacles: [Polygon([(4, 4), (-3, -2), (-2, -3)]), Polygon([(5.2, 5.6), (13, 12), (12, 13)])]";

/// Two corridors of width 1 that meet at a right angle.
const CORNER: &str = "bounds: (min: (0, 0), max: (7, 7)), obstacles: [Rect(min: (1, 1), max: (7, 7))]";
const ROUND_THE_CORNER: [&str; 2] = ["5, 0.5, 0", "0.5, 5, -90"];

#[test]
fn a_disc_passes_a_gap_wider_than_itself() {
    planar(&format!("robot: Translating(Circle(radius: #)), {GAP}"), ["9, 3", "1, 9"], "0.999999999", "1");
    planar(&format!("robot: Point, clearance: #, {GAP}"), ["9, 3", "1, 9"], "0.999999999", "1");
}

#[test]
fn a_point_passes_between_discs_that_do_not_touch() {
    let fields = "robot: Point, bounds: (min: (-9, -1), max: (9, 5)),
        obstacles: [Circle(radius: 2), Circle(center: (3, 4), radius: #)]";
    planar(fields, ["-8, 2", "8, 2"], "2.999999999", "3");
}

/// The longest is 2 sqrt(2).
#[test]
fn a_ladder_rounds_a_corner() {
    let fields = format!("robot: Rigid(Segment((-#, 0), (#, 0))), {CORNER}");
    planar(&fields, ROUND_THE_CORNER, "1.414213562", "1.414213563");
}

/// At width w the longest is 2 (sqrt(2) - w).
#[test]
fn a_sofa_rounds_a_corner() {
    let fields = format!("robot: Rigid(Rect(min: (-#, -0.25), max: (#, 0.25))), {CORNER}");
    planar(&fields, ROUND_THE_CORNER, "0.914213562", "0.914213563");
}

/// At radius r the longest core is 2 ((1 - r) sqrt(2) - r).
#[test]
fn a_capsule_rounds_a_corner() {
    let fields = format!("robot: Rigid(Capsule(from: (-#, 0), to: (#, 0), radius: 0.25)), {CORNER}");
    planar(&fields, ROUND_THE_CORNER, "0.810660", "0.810661");
}

#[test]
fn a_table_turns_in_a_room_wider_than_its_diagonal() {
    let fields = "robot: Rigid(Rect(min: (-2, -1.5), max: (2, 1.5))), bounds: (min: (0, 0), max: (9, #))";
    planar(fields, ["3, 2, 0", "6, 2, 180"], "5.000000001", "5");
}

#[test]
fn an_arm_swings_under_a_ceiling_above_its_first_link() {
    let fields = "robot: Arm(links: [(length: 2), (length: 1)]), bounds: (min: (-9, -#), max: (9, #))";
    planar(fields, ["0, 0", "180, 0"], "2.000000001", "2");
}

/// Links of 3 and 5, bent by 60 degrees, reach 7; links of 3 and 4, bent by 90, reach 5.
#[test]
fn an_arm_that_bends_only_so_far_needs_its_least_reach() {
    for (link, fits, sticks) in [
        ("length: 5, limits: (-60, 60)", "7.000000000000001", "7"),
        ("length: 4, limits: (-90, 90)", "5.000000001", "5"),
    ] {
        let fields =
            format!("robot: Arm(links: [(length: 3), ({link})]), bounds: (min: (-9, -#), max: (9, #))");
        planar(&fields, ["0, 0", "180, 0"], fits, sticks);
    }
}

#[test]
fn two_robots_swap_in_a_corridor_wider_than_both() {
    for shape in ["Circle(radius: 0.5)", "Rect(min: (-0.5, -0.5), max: (0.5, 0.5))"] {
        let fields = format!(
            "robot: Team([Translating({shape}), Translating({shape})]), bounds: (min: (0, 0), max: (6, #))"
        );
        planar(&fields, ["1, 1, 5, 1", "5, 1, 1, 1"], "2.000001", "2");
    }
}

#[test]
fn a_ball_passes_a_window_wider_than_itself() {
    let fields =
        "robot: Translating(Sphere(radius: #)), bounds: (min: (-5, -4, -4), max: (5, 4, 4)), obstacles: [
        Cuboid(min: (0, -4, -4), max: (1, -1, 4)), Cuboid(min: (0, 1, -4), max: (1, 4, 4)),
        Cuboid(min: (0, -4, -4), max: (1, 4, -1.5)), Cuboid(min: (0, -4, 1.5), max: (1, 4, 4))]";
    parts_at(fields, ["-3, 2, 2", "3, 2, -2"], "0.999999999", "1");
}

/// The pass between the two wells of this potential is at height 1.
#[test]
fn a_sublevel_set_joins_above_its_saddle() {
    let fields = r#"robot: Custom(variables: ["a", "b", "c"], free: "(a^2 - 1)^2 + (b - a^2)^2 + c^2 < #")"#;
    parts_at(fields, ["-1, 1, 0", "1, 1, 0.5"], "1.000000001", "1");
}
