//! The size of formulas, and what a space says about itself.

use std::collections::BTreeSet;

use super::{failures, formulas, numbers, parse};
use crate::contact::FreeSpace;
use crate::cspace::AxisKind;
use crate::formula::Formula;
use crate::number::Rational;
use crate::poly::Poly;

fn atoms(free: &FreeSpace, constraint: usize) -> BTreeSet<Poly> {
    let mut atoms = BTreeSet::new();
    free.formula(constraint).for_each_atom(&mut |poly, _| atoms.extend([poly.clone()]));
    atoms
}

fn reasons(free: &FreeSpace, configuration: &[i64]) -> Vec<String> {
    failures(free, &formulas(free), &numbers(configuration))
        .into_iter()
        .map(|constraint| free.describe(constraint).1)
        .collect()
}

#[test]
fn sliding_boxes_have_one_linear_atom_a_side() {
    let square = "Translating(Rect(min: (0, 0), max: (1, 1)))";
    let cube = "Cuboid(min: (0, 0, 0), max: (1, 2, 3))";
    let team = parse(&format!("robot: Team([{square}, {square}])"));
    for (free, sides) in [(team, 4), (parse(&format!("robot: Translating({cube}), obstacles: [{cube}]")), 6)]
    {
        assert_eq!(atoms(&free, 0).iter().map(Poly::total_degree).collect::<Vec<_>>(), vec![1; sides]);
    }
}

#[test]
fn only_the_angles_that_matter_occur() {
    let axes = |free: &FreeSpace, constraint: usize| -> Vec<usize> {
        let atoms = atoms(free, constraint);
        assert!(atoms.iter().all(|poly| (0..4).all(|axis| poly.degree(2 * axis + 1) <= 1)));
        (0..4)
            .filter(|axis| atoms.iter().any(|poly| poly.degree(2 * axis) + poly.degree(2 * axis + 1) > 0))
            .collect()
    };
    let disc = parse("robot: Rigid(Circle(radius: 1)), obstacles: [Segment((0, 0), (1, 2))]");
    assert_eq!(axes(&disc, 0), [0, 1]);
    let arm = parse(&format!("robot: Arm(links: [{}])", "(length: 2, radius: 0.1),".repeat(4)));
    let pairs: Vec<_> = (0..arm.constraint_count()).map(|pair| axes(&arm, pair)).collect();
    assert_eq!(pairs, [vec![1, 2], vec![1, 2, 3], vec![2, 3]]);
}

#[test]
fn pairs_that_cannot_meet_are_left_out() {
    let arm = "robot: Arm(links: [(length: 1), (length: 3), (length: 1)])";
    let free =
        parse(&format!("{arm}, obstacles: [Circle(center: (4, 4), radius: 0.5), Segment((5, 0), (6, 0))]"));
    assert_eq!(free.constraint_count(), 1);
    assert_eq!(reasons(&free, &[0, 0, 0]), ["link 3 touches obstacle 2"]);
    let triangle = parse("robot: Arm(links: [(length: 1), (length: 1), (length: 1)])");
    assert_eq!(reasons(&triangle, &[17, 120, 120]), ["link 3 touches link 1"]);
    assert!(reasons(&triangle, &[17, 120, 119]).is_empty());
}

#[test]
fn clearance_applies_to_bounds_and_members() {
    let free = parse(
        "robot: Team([Point, Translating(Circle(radius: 1))]), clearance: 1, bounds: (min: (0, 0), max: (9, 9))",
    );
    assert!(reasons(&free, &[2, 2, 6, 6]).is_empty());
    assert_eq!(reasons(&free, &[2, 2, 7, 6]), ["robot 2 is within the clearance (1) of the bounds"]);
    assert_eq!(reasons(&free, &[4, 6, 6, 6]), ["robot 2 is within the clearance (1) of robot 1"]);
}

#[test]
fn far_scenes_are_measured_from_a_near_origin() {
    const FAR: i64 = 70_000_000_000_003;
    let bounds = format!("bounds: (min: ({FAR}, 0), max: ({}, 9))", FAR + 9);
    let post = format!("obstacles: [Circle(center: ({}, 4), radius: 1)]", FAR + 4);
    let drawn_in_place = format!("robot: Translating(Circle(center: ({FAR}, 0), radius: 0)), {post}");
    let cases = [
        (format!("robot: Point, {post}"), FAR),
        (format!("robot: Point, obstacles: [Region(\"(x - {})^2 + (y - 4)^2 <= 1\")]", FAR + 4), FAR),
        (
            format!(
                "robot: Custom(variables: [\"a\", \"b\"], free: \"(a - {})^2 + (b - 4)^2 > 1\")",
                FAR + 4
            ),
            FAR,
        ),
        (drawn_in_place, 0),
    ];
    for (fields, left) in cases {
        let free = parse(&format!("{fields}, {bounds}"));
        assert!(
            matches!(free.space().axes()[0].kind, AxisKind::Length { range, .. } if range.magnitude() < 200.0)
        );
        let free: Vec<i64> = (-1..11).filter(|x| reasons(&free, &[left + x, 4]).is_empty()).collect();
        assert_eq!(free, [1, 2, 6, 7, 8], "{fields}");
    }
}

#[test]
fn scenes_beyond_the_range_of_floats_stay_exact() {
    for (exponent, is_bounded) in [-400, -160, 160, 400].into_iter().flat_map(|e| [(e, true), (e, false)]) {
        let [one, two, three, nine] = [1, 2, 3, 9].map(|digit| format!("{digit}e{exponent}"));
        let bounds = format!("bounds: (min: ({one}, {one}), max: ({nine}, {nine}))");
        let free = parse(&format!(
            "robot: Rigid(Segment((0, 0), ({two}, 0))), \
             obstacles: [Polygon([({three}, 0), ({nine}, 0), ({nine}, {nine}), ({three}, {three})])], {}",
            if is_bounded { &bounds } else { "" }
        ));
        assert!(free.space().axes().iter().all(|axis| axis.weight > 0.0 && axis.weight.is_finite()));
        let two: Rational = two.parse().unwrap();
        let is_free = |angle: i32| {
            failures(&free, &formulas(&free), &[two.clone(), two.clone(), angle.into()]).is_empty()
        };
        assert_eq!([45, 46, 119, 120].map(is_free), [false, true, true, !is_bounded]);
    }
}

#[test]
fn quantifiers_bind_the_variables_after_the_pose() {
    let free = parse(r#"robot: Custom(variables: ["a", "b"], free: "a > 0 and exists c: c*c < b")"#);
    assert!(!free.is_open());
    assert_eq!(atoms(&free, 1), [Poly::variable(4).pow(2) - Poly::variable(2)].into());
    assert!(matches!(free.formula(1), Formula::Quantified(_, 4, _)));
}

#[test]
fn travel_is_the_distance_that_points_move() {
    let team = parse("robot: Team([Point, Translating(Circle(radius: 1))])");
    assert_eq!(team.space().travel(&[0.0, 0.0, 1.0, 1.0], &[3.0, 4.0, 1.0, 3.0]), 7.0);
    // The points of a rod of length 3 are at a root mean square distance of √3 from its end.
    for (robot, from, to) in [
        ("Arm(links: [(length: 3)])", &[10.0][..], &[370.0][..]),
        ("Rigid(Segment((0, 0), (3, 0)))", &[1.0, 1.0, 0.0], &[1.0, 1.0, -360.0]),
    ] {
        let travel = parse(&format!("robot: {robot}")).space().travel(from, to);
        assert!((travel - std::f64::consts::TAU * 3.0_f64.sqrt()).abs() < 1e-9);
    }
}
