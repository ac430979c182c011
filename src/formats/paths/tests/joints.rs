use std::f64::consts::{PI, TAU};

use super::{number, scene};
use crate::formats::{PathFile, PathOptions};
use crate::input::InputError;
use crate::input::tests::{assert_says, assert_warns, fuzz};
use crate::scene::Scene;

/// The continuous joint `pan`, the revolute `lift_deg`, whose name ends like a unit, and the prismatic `reach`.
fn arm() -> Scene {
    let link = |name: &str| {
        format!(
            "<link name='{name}'><collision><geometry><sphere radius='0.1'/></geometry></collision></link>"
        )
    };
    let joint = |name: &str, kind: &str, parent: &str, child: &str| {
        format!(
            "<joint name='{name}' type='{kind}'><parent link='{parent}'/><child link='{child}'/>\
             <origin xyz='0 0 1'/><limit lower='-3' upper='3' effort='1' velocity='1'/></joint>"
        )
    };
    let joints = [
        joint("pan", "continuous", "a", "b"),
        joint("lift_deg", "revolute", "b", "c"),
        joint("reach", "prismatic", "c", "d"),
    ];
    scene(&format!(
        "Urdf(text: \"<robot name='arm'>{}{}</robot>\")",
        ["a", "b", "c", "d"].map(link).concat(),
        joints.concat()
    ))
}

fn read(arm: &Scene, text: &str) -> Result<PathFile, InputError> {
    PathFile::from_bytes(arm, "path", text.as_bytes(), PathOptions::default())
}

const ROS_2: &str = "header:
  stamp:
    sec: 0
    nanosec: 0
  frame_id: ''
joint_names:
- reach
- pan
- lift_deg
points:
- positions:
  - 0.25
  - 0.1
  - -1.5
  velocities: []
  time_from_start:
    sec: 0
    nanosec: 0
- positions:
  - 0.5
  - 1.0e-05
  - 2.0
  velocities: []
---
";

const MOVEIT: &str = "joint_trajectory: 
  header: 
    seq: 0
    frame_id: \"world\"
  joint_names: [pan, finger, lift_deg, reach]
  points: 
    - 
      positions: [0.1, 0.04, -1.5, 0.25]
      velocities: [0.0, 0.0, 0.0, 0.0]
    - 
      positions: [1e-05, 0.04, 2.0, 0.5]
      velocities: [0.0, 0.0, 0.5, 0.0]
multi_dof_joint_trajectory: 
  joint_names: []
  points: []
";

const ONE_MOTION: &[(&str, &[&str])] = &[
    ("0.1 -1.5 0.25\n1e-5 2 0.5", &[]),
    ("reach,pan,lift_deg\n0.25,0.1,-1.5\n0.5,1e-5,2", &[]),
    ("time_from_start,lift_deg [rad],reach [mm],position.pan\n0,-1.5,250,0.1\n1,2,500,1e-5", &[]),
    (
        "t,pan,pan_vel,lift_deg,reach,finger\n0,0.1,0,-1.5,0.25,0\n1,1e-5,0,2,0.5,0",
        &["ignoring `finger`", "ignoring `pan_vel`"],
    ),
    ("t,q1,q2,q3\n0,0.1,-1.5,0.25\n1,1e-5,2,0.5", &["in the URDF's order"]),
    (ROS_2, &[]),
    (MOVEIT, &["ignoring `finger`", "ignoring the velocities"]),
    (
        "{joint_names: [pan, lift_deg, reach], points: [{positions: [0.1, -1.5, 0.25]}, {positions: [1e-5, 2, 0.5]}]}",
        &[],
    ),
    (
        r#"{"trajectory": [{"joint_trajectory": {"points": [{"positions": [0.25, -1.5, 0.1]}, {"positions": [0.5, 2, 1e-5]}],
            "joint_names": ["reach", "lift_deg", "pan"]}}]}"#,
        &[],
    ),
];

#[test]
fn every_form_gives_the_same_motion_in_radians_and_metres() {
    let (arm, expected) = (arm(), [["0.1", "-1.5", "0.25"], ["1e-5", "2", "0.5"]].map(|row| row.map(number)));
    for (text, warnings) in ONE_MOTION {
        for radians in [false, true] {
            let file =
                PathFile::from_bytes(&arm, "path", text.as_bytes(), PathOptions { radians, wrapped: false });
            let file = file.unwrap_or_else(|error| panic!("{text}: {error}"));
            assert!(matches!(&file.paths[..], [path] if path.waypoints == expected), "{text}");
            assert_warns(&file.warnings, warnings);
        }
    }
    assert_eq!(read(&arm, &ROS_2.repeat(3)).unwrap().paths.len(), 3);
    fuzz(&Vec::from_iter(ONE_MOTION.iter().map(|(text, _)| *text)), 3000, |text| read(&arm, text).map(drop));
}

#[test]
fn degrees_are_converted_if_stated_and_otherwise_warned_of() {
    let arm = arm();
    let file = read(&arm, "pan [deg],lift_deg (deg),reach\n180,-90,1").unwrap();
    let pi = number("3.141592653589793238462643383279502884");
    let expected = [pi.clone(), -pi / number("2"), number("1")];
    assert!(
        file.paths[0].waypoints[0]
            .iter()
            .zip(expected)
            .all(|(found, value)| (found - value).abs() < number("1e-30"))
    );
    assert_warns(&file.warnings, &[]);
    assert_warns(&read(&arm, "90 45 0").unwrap().warnings, &["look like degrees"]);
    assert_warns(&read(&arm, "1 1 45").unwrap().warnings, &[]);
}

#[test]
fn only_a_continuous_joint_wraps_and_only_on_request() {
    let (arm, text) = (arm(), "3 3 3\n-3 -3 -3");
    let as_written = read(&arm, text).unwrap();
    assert_eq!(as_written.paths[0].waypoints[1], ["-3"; 3].map(number));
    assert_warns(&as_written.warnings, &["--wrapped"]);
    let wrapped =
        arm.read_paths("path", text.as_bytes(), PathOptions { radians: false, wrapped: true }).unwrap();
    assert!((wrapped[0].waypoints[1][0].to_f64() - (TAU - 3.0)).abs() < 1e-15);
    assert_eq!(wrapped[0].waypoints[1][1..], ["-3"; 2].map(number));
}

#[test]
fn a_message_is_in_radians_for_a_planar_arm_too() {
    let arm = scene("Arm(links: [(length: 1), (length: 1)])");
    let file = read(&arm, "joint_names: [joint_2, joint_1]\npoints: [{positions: [1, 0]}]").unwrap();
    assert!((file.paths[0].waypoints[0][1].to_f64() - 180.0 / PI).abs() < 1e-12);
    assert_warns(&file.warnings, &[]);
}

#[test]
fn incomplete_trajectories_are_refused() {
    let arm = arm();
    let cases = [
        ("pan,lift,reach\n0,0,0".into(), "no values for `lift_deg`"),
        ("pan,pan,lift_deg,reach\n0,0,0,0".into(), "two columns could be `pan`"),
        (ROS_2.replace("- reach", "- finger"), "no values for `reach`"),
        (ROS_2.replace("  - 2.0\n", ""), "expected 3 coordinates, one for each name, found 2"),
        (ROS_2.replace("---", "- '...'"), "--full-length"),
        (ROS_2.replace("0.25", ".nan"), "not a number"),
        (ROS_2.replace("positions", "effort"), "no `positions`"),
        (MOVEIT.replace("points: []", "points: [{transforms: []}]"), "floating or planar joint"),
        ("joint_names: [pan]\npoints: []".into(), "holds no path"),
    ];
    for (text, expected) in cases {
        assert_says(read(&arm, &text), expected);
    }
}
