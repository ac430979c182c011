//! Forward kinematics against closed forms.

use nalgebra::Point3;

use super::{Interpolated, Joint, JointTree, MovingJoints, Pose, Translation};
use crate::scene::Scene;

fn scene(robot: &str) -> Scene {
    format!("Scene(robot: {robot})").parse().unwrap()
}

#[test]
fn poses_follow_the_joints() {
    let team =
        scene("Team([Rigid(Circle(radius: 1)), Arm(base: (1, 2), links: [(length: 3), (length: 4)])])");
    let poses = team.poses(&[5.0, 6.0, 180.0, 90.0, 90.0]);
    assert_eq!(poses.len(), 3);
    for (pose, [x, y]) in poses.iter().zip([[4.0, 6.0], [1.0, 3.0], [0.0, 5.0]]) {
        assert!((pose * Point3::new(1.0, 0.0, 0.0) - Point3::new(x, y, 0.0)).norm() < 1e-12);
    }
}

#[test]
fn a_fixed_joint_keeps_its_height() {
    let chain = [Joint::Turn(0), Joint::Fixed(Translation::new(vec![1.into(), 2.into(), 3.into()]))];
    assert_eq!(Pose::of_chain(&chain, &&[90.0][..]).translation, [-2.0, 1.0, 3.0]);
}

#[test]
fn a_relative_pose_undoes_the_observer() {
    let team =
        scene("Team([Rigid(Circle(radius: 1)), Arm(base: (1, 2), links: [(length: 3), (length: 4)])])");
    let (tree, at) = (JointTree::new(&team), &[5.0, 6.0, 33.0, -71.0, 140.0][..]);
    let poses = team.poses(at);
    let relative = nalgebra::Isometry3::from(Pose::relative(&tree.chain(0), &tree.chain(2), &at));
    assert!((relative.to_matrix() - (poses[2].inverse() * poses[0]).to_matrix()).norm() < 1e-12);
}

#[test]
fn dual_numbers_give_the_velocity() {
    // The second joint is 3 from the base, and the first turns by one radian in unit time.
    let arm = scene("Arm(links: [(length: 3), (length: 4)])");
    let motion =
        MovingJoints(Interpolated { from: &[90.0, 0.0], to: &[90.0 + 1.0_f64.to_degrees(), 0.0], time: 0.0 });
    let [x, y, _] = Pose::of_chain(&JointTree::new(&arm).chain(1), &motion).translation;
    assert!((x.rate + 3.0).abs() < 1e-12 && y.rate.abs() < 1e-12);
}

#[test]
fn links_that_cannot_meet_are_no_pair() {
    let pairs = |middle: &str| {
        let arm = scene(&format!("Arm(links: [(length: 1, radius: 0.25), (length: {middle}), (length: 1)])"));
        JointTree::new(&arm).pairs_to_separate(&"0.25".parse().unwrap())
    };
    assert_eq!(pairs("2.5"), [(2, 0)]);
    assert_eq!(pairs("2.5000001"), []);
}
