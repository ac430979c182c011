//! The gallery, `plan --svg`, and `view` where it is not built in.

use std::fs;

use crate::program::{Folder, HOSTILE, ROOM, statuses};

/// The text of an attribute, from the first element after `marker` that has it.
pub fn attribute<'a>(svg: &'a str, marker: &str, name: &str) -> &'a str {
    let rest = svg.split_once(marker).unwrap().1;
    rest.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap()
}

#[test]
fn every_gallery_scene_has_its_answer_and_a_picture_of_it() {
    let files: Vec<_> = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenes")).unwrap().collect();
    assert!(files.len() >= 10);
    for file in files {
        let text = fs::read_to_string(file.unwrap().path()).unwrap();
        let (scene, folder) = (text.parse::<pianomover::Scene>().unwrap(), Folder::with(&text));
        let mut command = folder.command("plan scene.ron --json --svg out.svg --query");
        let output = command.arg(&scene.queries()[0].name).output().unwrap();
        let is_stuck = scene.name().unwrap().contains("does not go");
        let (status, sign) = if is_stuck { ("no_path", "jams here") } else { ("path", "<animate") };
        assert_eq!(statuses(&serde_json::from_slice(&output.stdout).unwrap()), [status], "{text}");
        let svg = folder.read("out.svg");
        assert!(svg.contains(scene.name().unwrap()) && svg.contains(sign), "{text}");
        assert!(!svg.contains("NaN") && svg.matches("<g").count() == svg.matches("</g>").count(), "{text}");
    }
}

#[test]
fn the_animation_runs_from_the_start_to_the_goal() {
    let folder = Folder::with(
        "Scene(robot: Rigid(Segment((-1, 0), (1, 0))), bounds: (min: (448200, 5411900), max: (448210, 5411910)),
            queries: [(start: (448202, 5411903, 0), goal: (448209, 5411905, 80))])",
    );
    let svg = folder.run("plan scene.ron --svg -").ends(0);
    let numbers = |marker, name| -> Vec<f64> {
        attribute(&svg, marker, name).split([';', ' ']).map(|number| number.parse().unwrap()).collect()
    };
    // From the middle of the bounds the start is at (-3, -2) and the goal at (4, 0). Pixels count downwards.
    let (shifts, turns) = (numbers("type=\"translate\"", "values"), numbers("type=\"rotate\"", "values"));
    let unit = shifts[0] / -3.0;
    let found = [shifts[1], shifts[shifts.len() - 2], shifts[shifts.len() - 1]];
    assert!(
        unit > 30.0
            && found.iter().zip([2.0, 4.0, 0.0]).all(|(pixels, length)| (pixels - length * unit).abs() < 0.3)
    );
    assert_eq!([turns[0], turns[turns.len() - 1]], [0.0, -80.0]);
    let times = numbers("type=\"rotate\"", "keyTimes");
    assert!(
        times.len() == turns.len() && times.is_sorted() && [times[0], times[times.len() - 1]] == [0.0, 1.0]
    );
}

#[test]
fn every_outcome_has_a_panel_and_the_bytes_do_not_depend_on_threads() {
    let folder = Folder::with(ROOM);
    let [one, two] = [1, 2]
        .map(|threads| folder.run(&format!("plan scene.ron --svg - --cells --threads {threads}")).ends(1));
    assert!(one == two);
    for words in
        ["round: a path", "through: no path", "start is blocked", "goal is blocked", "configuration space"]
    {
        assert!(one.contains(words), "{words}");
    }
}

#[test]
fn a_tumbling_rod_has_one_frame_at_a_time_and_each_is_its_projection() {
    let folder = Folder::with(
        "Scene(robot: Rigid(Segment((-1, 0, 0), (1, 0, 0))), queries: [(start: (0, 0, 0, 0, 0, 0), goal: (4, 0, 0, 0, -90, 0))])",
    );
    let svg = folder.run("plan scene.ron --svg -").ends(0);
    let frames: Vec<&str> = svg.split("<g display=").skip(1).collect();
    assert!(frames.len() > 40 && frames.iter().filter(|frame| frame.starts_with("\"inline")).count() == 1);
    let numbers = |frame, name| -> Vec<f64> {
        let words = attribute(frame, "<animate", name).trim_start_matches('M').split([';', ' ']);
        words.map(|number| number.parse().unwrap()).collect()
    };
    let tips: Vec<Vec<f64>> = frames.iter().map(|frame| numbers(frame, "d")[2..].to_vec()).collect();
    let (level, upright) = (&tips[0], &tips[tips.len() - 1]);
    assert!(level[0].abs() > 50.0 && upright[0] == 0.0 && upright[1] < -50.0);
    for (number, tip) in tips.iter().enumerate() {
        let (sin, cos) = (90.0 * number as f64 / (tips.len() - 1) as f64).to_radians().sin_cos();
        assert!((0..2).all(|k| (tip[k] - cos * level[k] - sin * upright[k]).abs() < 0.5), "frame {number}");
    }
    for pair in frames.windows(2) {
        assert_eq!(numbers(pair[0], "keyTimes").last(), numbers(pair[1], "keyTimes").get(1));
    }
}

#[test]
fn a_large_mesh_gives_a_small_picture() {
    // A wavy sheet of 20,000 triangles.
    let (side, mut obj) = (101, String::new());
    for (i, j) in (0..side * side).map(|k| (k / side, k % side)) {
        obj += &format!("v {i} {j} {:.2}\n", 10.0 * (f64::from(i + j) / 15.0).sin());
        if i > 0 && j > 0 {
            let last = i * side + j + 1;
            obj += &format!("f {last} {} {} {}\n", last - 1, last - side - 1, last - side);
        }
    }
    let folder = Folder::with(
        r#"Scene(robot: Rigid(Mesh(file: "sheet.obj")), queries: [(start: (0, 0, 0, 0, 0, 0), goal: (300, 0, 0, 120, 0, 0))])"#,
    );
    folder.write("sheet.obj", obj);
    let svg = folder.run("plan scene.ron --svg -").ends(0);
    assert!(
        (200_000..2_500_000).contains(&svg.len()) && svg.matches("<g display=").count() >= 24,
        "{}",
        svg.len()
    );
}

#[test]
fn solids_have_a_configuration_view_that_says_why_it_has_no_cells() {
    let tetrahedron = "Mesh(vertices: [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], \
                       triangles: [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)])";
    let can = "Cylinder(from: (0, 0, 0), to: (0, 0, 1), radius: 0.4)";
    let cases = [
        (format!("Rigid({can})"), ", 0, 0, 0", Some("turns")),
        (format!("Translating({can})"), "", Some("cylinders")),
        (format!("Translating({tetrahedron})"), "", None),
        ("Point".into(), "", None),
    ];
    for (robot, turn, reason) in cases {
        let folder = Folder::with(&format!(
            "Scene(robot: {robot}, bounds: (min: (-4, -2, -2), max: (4, 2, 2)), obstacles: [{tetrahedron}],
                queries: [(start: (-3, 0.2, 0.2{turn}), goal: (2, 0.2, 0.2{turn}))])"
        ));
        let svg = folder.run("plan scene.ron --svg - --cells").ends(0);
        assert!(
            svg.contains(">z</text>") && svg.contains("<animateTransform") && !svg.contains("NaN"),
            "{robot}"
        );
        assert!(svg.contains("cells:") == reason.is_some() && svg.contains(reason.unwrap_or("")), "{robot}");
    }
}

#[test]
fn names_stay_text() {
    let scene = format!(
        "Scene(name: {HOSTILE}, robot: Point, queries: [(name: {HOSTILE}, start: (0, 0), goal: (0, 0))])"
    );
    let svg = Folder::with(&scene).run("plan scene.ron --svg -").ends(0);
    assert_eq!(svg.matches("&lt;b&gt;&amp;amp;").count(), 3);
    assert!(!svg.contains("<b>") && !svg.contains(['\u{1b}', '\u{202e}', '\u{ffff}']));
}

#[test]
fn numbers_beyond_floats_still_give_a_file() {
    for unit in ["1e-400", "1e400"] {
        let scene = format!(
            "Scene(robot: Translating(Circle(radius: {unit})), obstacles: [Circle(center: (0, -9{}), radius: {unit})],
                queries: [(start: (0, 0), goal: ({unit}, 0))])",
            &unit[1..]
        );
        let svg = Folder::with(&scene).run("plan scene.ron --svg - --cells --max-cells 2000").out;
        assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN"), "{unit}");
    }
}

#[test]
#[cfg(not(feature = "viewer"))]
fn without_the_viewer_view_says_how_to_get_it() {
    Folder::with(ROOM).run("view scene.ron").refuses("cargo install --path . --features viewer");
}
