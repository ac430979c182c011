//! The parts of a robot that are asked about on their own.

use std::collections::BTreeSet;

use super::parse;

/// For each subsystem, the axes that its formulas depend on, after checking that no constraint on
/// just those axes is left out.
fn axes_of_subsystems(robot: &str) -> Vec<Vec<usize>> {
    let free = parse(&format!(
        "robot: {robot}, bounds: (min: (-9, -9), max: (9, 9)), obstacles: [Segment((1, 0), (1, 1))]"
    ));
    let axes_of = |constraint: usize| {
        let mut axes = BTreeSet::new();
        free.formula(constraint).for_each_atom(&mut |poly, _| {
            axes.extend((0..2 * free.space().axes().len()).filter(|&v| poly.degree(v) > 0).map(|v| v / 2));
        });
        axes
    };
    let describe = |constraints: Vec<usize>| {
        let axes: BTreeSet<usize> = constraints.iter().copied().flat_map(axes_of).collect();
        let within = (0..free.constraint_count()).filter(|&other| axes_of(other).is_subset(&axes));
        assert_eq!(constraints, Vec::from_iter(within));
        Vec::from_iter(axes)
    };
    crate::contact::subsystems(&free).into_iter().map(describe).collect()
}

#[test]
fn one_body_has_none() {
    assert!(axes_of_subsystems("Rigid(Segment((0, 0), (1, 0)))").is_empty());
}

#[test]
fn an_arm_has_its_first_links() {
    let arm = "Arm(links: [(length: 2), (length: 3), (length: 1)])";
    assert_eq!(axes_of_subsystems(arm), [vec![0], vec![0, 1]]);
}

#[test]
fn a_team_has_its_members_and_then_their_pairs() {
    let team = format!("Team([{}])", "Translating(Circle(radius: 1)),".repeat(3));
    let expected: [&[usize]; 6] = [&[0, 1], &[2, 3], &[4, 5], &[0, 1, 2, 3], &[0, 1, 4, 5], &[2, 3, 4, 5]];
    assert_eq!(axes_of_subsystems(&team), expected);
}
