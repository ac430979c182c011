//! The `plan` command.

use std::process::Stdio;

use serde_json::json;

use crate::program::{Folder, HOSTILE, ROOM, statuses};

/// The first query takes no work. The others would cross a thin, crumpled shell in eight dimensions.
const ENDLESS: &str = r#"Scene(
    robot: Custom(variables: ["a", "b", "c", "d", "e", "f", "g", "h"],
        free: "(a^4 + b^4 + c^4 + d^4 + e^4 + f^4 + g^4 + h^4 + a*b*c + c*d*e + e*f*g + g*h*a + b*d*f - 9)^2 > 0.001"),
    queries: [
        (start: (0, 0, 0, 0, 0, 0, 0, 0), goal: (1, 0, 0, 0, 0, 0, 0, 0)),
        (start: (0, 0, 0, 0, 0, 0, 0, 0), goal: (3, 0, 0, 0, 0, 0, 0, 0)),
        (start: (0, 0, 0, 0, 0, 0, 0, 0), goal: (0, 3, 0, 0, 0, 0, 0, 0)),
    ],
)"#;

#[test]
fn each_status_is_reported() {
    let folder = Folder::with(ROOM);
    let report = folder.run("plan scene.ron --json").json(1);
    assert_eq!(report["coordinates"], json!(["x", "y"]));
    assert_eq!(statuses(&report), ["path", "no_path", "start_blocked", "goal_blocked"]);
    assert_eq!(report["results"][1], json!({"query": "through", "status": "no_path"}));
    assert_eq!(report["results"][3]["reason"], "the robot touches obstacle 2");
    // Two tangents to a circle of radius 1.5, and a sixth of the circle.
    let shortest = 2.0 * 6.75_f64.sqrt() + 0.5 * std::f64::consts::PI;
    assert!(report["results"][0]["length"].as_f64().unwrap() > shortest);

    let text = folder.run("plan scene.ron").ends(1);
    assert!(text.starts_with("round: path with ") && text.contains("\nthrough: no path exists\n"), "{text}");
}

#[test]
fn queries_are_chosen_or_given() {
    let folder = Folder::with(ROOM);
    assert_eq!(statuses(&folder.run("plan scene.ron --query round --json").json(0)), ["path"]);
    folder.run("plan scene.ron --query rond").refuses("did you mean `round`?");
    let csv =
        folder.pipe(ROOM, "plan - --from -4,-1/2 --to -3.000000000000000000000000000001,1 --csv -").ends(0);
    assert_eq!(csv, "query,x,y\nfrom-to,-4,-0.5\nfrom-to,-3.000000000000000000000000000001,1\n");
    folder.run("plan scene.ron --from 1,2,3 --to 1,2").refuses("expected 2 coordinates");
    folder.run("plan scene.ron --from 1,2").refuses("--to");
    folder.pipe("Scene(robot: Point)", "plan -").refuses("no queries");
    folder.pipe("Scene(robot: point)", "plan -").refuses("did you mean `Point`?");
    folder.run("plan missing.ron").refuses("missing.ron");
}

#[test]
fn json_keeps_every_digit_and_survives_huge_lengths() {
    let folder = Folder::with("Scene(robot: Point)");
    let out = folder.run("plan scene.ron --from 0.1,1e-25 --to 1e400,0 --json").ends(0);
    let waypoints = format!("[[0.1,0.{}1],[1{},0]]", "0".repeat(24), "0".repeat(400));
    assert!(out.contains(&format!(r#""waypoints":{waypoints},"length":null"#)), "{out}");
}

#[test]
fn a_route_along_a_curve_has_a_tolerance() {
    let folder = Folder::with(
        r#"Scene(robot: Custom(variables: ["a", "b"], free: "a^2 + b^2 = 1"), queries: [(start: (1, 0), goal: (0, 1))])"#,
    );
    let out = folder.run("plan scene.ron --json --tolerance 0.01 --csv arc.csv").ends(0);
    assert!(out.contains(r#""route":["("#) && out.contains(r#""tolerance":0.01"#), "{out}");
    assert!(folder.pipe(&out, "check scene.ron -").ends(0).contains("free to within 0.01"));
    folder.run("check scene.ron arc.csv --tolerance 0.01").ends(0);
    folder.run("check scene.ron arc.csv").ends(1);
    folder.run("plan scene.ron --tolerance 0").refuses("positive");
    folder.run("build scene.ron -o arc.roadmap").refuses("not be open");
}

#[test]
fn output_is_the_same_on_one_thread_and_on_two() {
    let folder = Folder::with(include_str!("../../scenes/ladder.ron"));
    let [one, two] = [1, 2].map(|threads| {
        let counts = folder.run(&format!("build scene.ron -o roadmap --threads {threads}")).ends(0);
        let plans = ["scene.ron", "scene.ron --no-sampling", "roadmap"]
            .map(|file| folder.run(&format!("plan {file} --threads {threads}")).ends(0));
        (counts, plans, std::fs::read(folder.path("roadmap")).unwrap())
    });
    assert_eq!(one, two);
}

#[test]
fn a_limit_leaves_the_rest_undecided() {
    let folder = Folder::with(ENDLESS);
    for (limit, reason) in [("--time-limit 1", "time limit"), ("--max-cells 500", "500 cells")] {
        let report = folder.run(&format!("plan scene.ron --json {limit}")).json(3);
        assert_eq!(statuses(&report), ["path", "undecided", "undecided"]);
        assert!(report["results"][2]["reason"].as_str().unwrap().contains(reason));
    }
    folder.write("old", "old");
    assert_eq!(folder.run("build scene.ron -o old --max-cells 500").code, 3);
    assert_eq!(folder.read("old"), "old");
}

#[test]
fn a_time_limit_holds_inside_one_huge_formula() {
    // Two convex polygons of 1,500 corners, on parabolas, have millions of contacts. Only tiles
    // build that formula: the sampler would find a path without it.
    let corners: String = (0..1500).map(|k| format!("({k}e-3, {}e-6),", k * k)).collect();
    let folder = Folder::with(&format!(
        "Scene(robot: Rigid(ConvexHull([{corners}])), obstacles: [ConvexHull([{corners}])],
            queries: [(start: (-9, 0, 0), goal: (9, 0, 0))])"
    ));
    assert_eq!(
        statuses(&folder.run("plan scene.ron --json --no-sampling --time-limit 0.1").json(3)),
        ["undecided"]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_still_prints_the_answers_found() {
    use std::time::Duration;

    let folder = Folder::with(ENDLESS);
    let child =
        folder.command("plan scene.ron --json --time-limit 60").stdout(Stdio::piped()).spawn().unwrap();
    // A tenth of a second of processor time is well into the second query.
    let ticks = || {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
        stat.split(' ').nth(13).unwrap().parse::<u32>().unwrap()
    };
    for _ in (0..3000).take_while(|_| ticks() < 10) {
        std::thread::sleep(Duration::from_millis(10));
    }
    std::process::Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap();
    let output = child.wait_with_output().unwrap();
    let report = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), statuses(&report)), (Some(3), vec!["path", "undecided", "undecided"]));
    assert_eq!(report["results"][1]["reason"], "the work was cancelled");
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let folder = Folder::with(ROOM);
    let commands =
        [("plan scene.ron", 1), ("build scene.ron --dot -", 0), ("example", 0), ("completions zsh", 0)];
    for (arguments, code) in commands {
        let (_, writer) = std::io::pipe().unwrap();
        let output = folder.command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(code), Vec::new()), "{arguments}");
    }
}

#[test]
fn outputs_replace_files_whole_and_never_the_input() {
    let folder = Folder::with(ROOM);
    folder.write("path.csv", "old");
    std::fs::hard_link(folder.path("path.csv"), folder.path("reader")).unwrap();
    folder.run("plan scene.ron --csv path.csv").ends(1);
    assert!(folder.read("path.csv").starts_with("query,x,y\nround,-3,0\n"));
    assert_eq!(folder.read("reader"), "old");
    assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 3);

    folder.run("plan scene.ron --csv ./scene.ron").refuses("would replace");
    folder.run("plan scene.ron --csv nowhere/path.csv").refuses("cannot write");
    folder.run("plan scene.ron --csv - --json").refuses("standard output");
    assert_eq!(folder.read("scene.ron"), ROOM);
}

#[test]
fn pictures_are_drawn_with_queries_or_without() {
    let folder = Folder::with(&ROOM.replace("\"round\"", HOSTILE));
    let [plain, cells] =
        ["", "--cells"].map(|option| folder.run(&format!("plan scene.ron --svg - {option}")).ends(1));
    assert!(
        plain.starts_with("<svg") && plain.contains("&lt;b&gt;") && !plain.contains(['\u{1b}', '\u{ffff}'])
    );
    assert!(cells.len() > plain.len());
    assert!(folder.pipe("Scene(robot: Point)", "plan - --svg -").ends(0).ends_with("</svg>\n"));
}

#[test]
fn a_hostile_name_stays_text() {
    let folder = Folder::with(&ROOM.replace("\"round\"", HOSTILE));
    let planned = folder.run("plan scene.ron --csv path.csv").ends(1);
    let (csv, checked) = (folder.read("path.csv"), folder.run("check scene.ron path.csv").ends(0));
    for text in [&planned, &csv, &checked] {
        assert!(!text.contains(['\u{1b}', '\u{202e}']), "{text}");
    }
    assert!(csv.lines().skip(1).all(|row| row.starts_with(r#""'=1+1,""<b>"#)), "{csv}");
    assert!(checked.contains("its ends are the start and goal"), "{checked}");
}
