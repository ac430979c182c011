//! `clearance`, and `plan` with `--margin` and `--differential`.

use serde_json::json;

use crate::program::{Folder, ROOM, statuses};

const CART: &str = "Scene(
    robot: Rigid(Rect(min: (-0.6, -0.25), max: (0.6, 0.25))),
    bounds: (min: (0, 0), max: (12, 9)),
    obstacles: [Rect(min: (5, 0), max: (6, 1)), Rect(min: (5, 2), max: (6, 9))],
    queries: [(start: (2, 4, 90), goal: (9, 4, 90))],
)";

#[test]
fn clearance_gives_bounds_that_plan_and_check_agree_with() {
    let folder = Folder::with(CART);
    let printed = folder.run("clearance scene.ron --precision 0.01 --json --svg room.svg").ends(0);
    let report: serde_json::Value = serde_json::from_str(&printed).unwrap();
    let [at_least, below] = ["at_least", "below"].map(|bound| report["results"][0][bound].as_f64().unwrap());
    assert!(at_least < 0.25 && 0.25 <= below && below - at_least < 0.0101, "{report}");
    let with = |clearance: f64| CART.replace("Scene(", &format!("Scene(clearance: {clearance},"));
    folder.write("kept.ron", with(at_least));
    assert_eq!(
        folder.pipe(&printed, "check kept.ron - --json").json(0)["results"][0]["ends"]["joined"],
        true
    );
    assert_eq!(statuses(&folder.pipe(&with(below), "plan - --json").json(1)), ["no_path"]);
    assert!(folder.read("room.svg").contains(">bottleneck<"));
    let text = folder.run("clearance scene.ron --precision 0.01").ends(0);
    let opening = format!(
        "1: the largest clearance is at least {at_least} and below {below}\n  the bottleneck is where x = "
    );
    assert!(text.starts_with(&opening), "{text}");
}

#[test]
fn clearance_has_the_statuses_of_plan() {
    let folder = Folder::with(ROOM);
    let report = folder.run("clearance scene.ron --json").json(1);
    assert_eq!(statuses(&report), ["path", "no_path", "start_blocked", "goal_blocked"]);
    assert_eq!(report["results"][1], json!({"query": "through", "status": "no_path", "below": 0}));
    assert_eq!(statuses(&folder.run("clearance scene.ron --json --time-limit 0").json(3)), ["undecided"; 4]);
    folder.run("clearance scene.ron --precision 0").refuses("must be positive");
}

#[test]
fn a_contact_is_placed_in_text_and_json() {
    let folder = Folder::with(ROOM);
    assert_eq!(folder.run("plan scene.ron --json").json(1)["results"][2]["at"], json!([1, 0]));
    let text = folder.run("plan scene.ron").ends(1);
    assert!(text.contains("the robot touches obstacle 1\n  the contact is at (1, 0)\n"), "{text}");
    folder.write("path.txt", "-3 0\n7 0\n");
    assert_eq!(folder.run("check scene.ron path.txt --json").json(1)["results"][0]["at"], json!([-1, 0]));
    assert!(folder.run("check scene.ron path.txt").ends(1).contains("\n  the contact is at (-1, 0)\n"));
}

#[test]
fn styles_that_do_not_suit_are_refused() {
    let folder = Folder::with(ROOM);
    folder.run("plan scene.ron --differential").refuses("only a `Rigid` robot in the plane");
    folder.run("plan scene.ron --margin -1").refuses("must not be negative");
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let folder = Folder::with(CART);
    for command in ["clearance", "plan --margin 0.4", "plan --margin 0.4 --differential"] {
        let [one, three] = [1, 3].map(|n| folder.run(&format!("{command} scene.ron --threads {n}")).ends(0));
        assert_eq!(one, three);
    }
}
