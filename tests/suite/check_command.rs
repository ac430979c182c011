//! The `check` command.

use serde_json::json;

use crate::program::{Folder, ROOM, statuses};

#[test]
fn what_plan_prints_passes() {
    let folder = Folder::with(ROOM);
    let json = folder.run("plan scene.ron --json --csv path.csv").ends(1);
    let ends = json!({"query": "round", "joined": true, "gap": 0.0});
    for path in [json, folder.read("path.csv")] {
        let report = folder.pipe(&path, "check scene.ron - --json").json(0);
        assert_eq!(report["results"], json!([{"query": "round", "status": "free", "ends": ends}]));
    }
}

#[test]
fn the_first_contact_is_named() {
    let folder = Folder::with(ROOM);
    // The disc meets the post at x = -1.5, and would meet the wall later.
    folder.write("path.txt", "-4 1\n-3 0\n7 0\n");
    let report = folder.run("check scene.ron path.txt --json").json(1);
    let found = &report["results"][0];
    assert_eq!([&found["status"], &found["reason"]], ["collision", "the robot touches obstacle 1"]);
    assert_eq!(
        json!([found["waypoint"], found["share"], found["configuration"]]),
        json!([2, 0.15, [-1.5, 0]])
    );
    assert_eq!(found["ends"]["joined"], false);
    let text = folder.run("check scene.ron path.txt").ends(1);
    assert!(text.contains("15% of the way from waypoint 2 to 3\n  where x = -1.5, y = 0\n"), "{text}");
}

#[test]
fn grazing_is_contact_and_a_hair_off_is_not() {
    let folder = Folder::with(ROOM);
    folder.pipe("x;y\n-3;1.5\n3;1.5\n", "check scene.ron -").ends(1);
    folder.pipe("[[-3, 1.50000000000000000001], [3, 1.50000000000000000001]]", "check scene.ron -").ends(0);
}

#[test]
fn angles_may_be_wrapped_or_in_radians() {
    let folder = Folder::with(
        "Scene(robot: Rigid(Segment((0, 0), (2, 0))), obstacles: [Circle(center: (1, 0), radius: 0.1)],
            queries: [(start: (0, 0, 170), goal: (0, 0, -170))])",
    );
    folder.pipe("0,0,170\n0,0,-170", "check scene.ron -").ends(1);
    let text = folder.pipe("0,0,170\n0,0,-170", "check scene.ron - --wrapped").ends(0);
    assert!(text.contains("its ends are the start and goal of `1`"), "{text}");
    folder.pipe("0 0 3\n0 0 -3\n", "check scene.ron - --radians").ends(0);
    folder.pipe("0 0 1\n0 0 -1\n", "check scene.ron - --radians").ends(1);
}

#[test]
fn bad_paths_and_limits_have_their_own_codes() {
    let folder = Folder::with(ROOM);
    folder.pipe("1,2\n3,4,5\n", "check scene.ron -").refuses("expected 2 coordinates");
    folder.pipe("", "check scene.ron -").refuses("no path");
    let report = folder.pipe("-3,2\n3,2\n", "check scene.ron - --json --time-limit 0").json(3);
    assert_eq!(statuses(&report), ["undecided"]);
}

#[test]
fn slerp_goes_the_short_way_and_linear_quaternions_go_as_written() {
    let folder = Folder::with(
        "Scene(robot: Rigid(Segment((0, 0, 0), (2, 0, 0))), obstacles: [Sphere(center: (-1, 0, 0), radius: 0.1)])",
    );
    // A quarter turn about z, whose second quaternion has the far sign.
    folder.write("path.txt", "0 0 0 0 0 0 1\n0 0 0 0 0 -0.7071 -0.7071\n");
    assert!(folder.run("check scene.ron path.txt --slerp").ends(0).contains("free"));
    assert!(folder.run("check scene.ron path.txt").ends(1).contains("the robot touches obstacle 1"));
    folder.write("path.txt", "0 0 0 0 0 0 1\n0 0 0 0 0 0 -2\n");
    assert!(folder.run("check scene.ron path.txt").ends(1).contains("passes through zero"));
}
