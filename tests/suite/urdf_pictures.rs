//! `plan --svg` for robots from a URDF.

use crate::pictures::attribute;
use crate::program::Folder;

/// A link that turns about y and holds these elements, with a rod along x for its collisions.
fn rod(visual: &str, rest: &str) -> Folder {
    let folder = Folder::with(&format!(r#"Scene(robot: Urdf(file: "rod.urdf"), {rest})"#));
    folder.write(
        "rod.urdf",
        format!(
            "<robot><link name='base'/>
            <joint name='&lt;j&gt;' type='revolute'><parent link='base'/><child link='&lt;b&gt;&#x202e;'/>
                <axis xyz='0 -1 0'/><limit lower='0' upper='7'/></joint>
            <link name='&lt;b&gt;&#x202e;'>{visual}<collision><origin xyz='1 0 0' quat_xyzw='0 1 0 1'/>
                <geometry><cylinder radius='0' length='2'/></geometry></collision></link></robot>"
        ),
    );
    folder
}

#[test]
fn each_frame_of_a_turn_of_more_than_a_circle_is_the_links_projection() {
    let svg = rod("", "queries: [(start: 0, goal: 6.5)]").run("plan scene.ron --svg -").ends(0);
    let frames: Vec<&str> = svg.split("<g display=").skip(1).collect();
    assert!(frames.len() > 40 && frames.iter().filter(|frame| frame.starts_with("\"inline")).count() == 1);
    let rod = |frame: &str| {
        let words = attribute(frame, "<animate", "d").trim_start_matches('M').split(' ');
        let ends: Vec<f64> = words.map(|number| number.parse().unwrap()).collect();
        [ends[2] - ends[0], ends[3] - ends[1]]
    };
    // An upright line is drawn upright, so the width of the rod goes as the cosine.
    let width = rod(frames[0])[0];
    assert!(width.abs() > 50.0);
    for (number, frame) in frames.iter().enumerate() {
        let angle = 6.5 * number as f64 / (frames.len() - 1) as f64;
        assert!((rod(frame)[0] - width * angle.cos()).abs() < 0.5, "frame {number}");
    }
}

#[test]
fn a_visual_mesh_is_drawn_if_it_can_be_read_and_nothing_is_touched() {
    let rest = "obstacles: [Sphere(center: (-1, 0, 0), radius: 0.5)],
        queries: [(start: 0, goal: 1), (start: 0, goal: 3), (start: 0, goal: 6)]";
    let (plain, folder) =
        (rod("", rest), rod("<visual><geometry><mesh filename='fin.obj'/></geometry></visual>", rest));
    let picture =
        |folder: &Folder, query: u8| folder.run(&format!("plan scene.ron --svg - --query {query}")).out;
    assert!(picture(&folder, 1) == picture(&plain, 1));
    folder.write("fin.obj", "v 0 0");
    assert!(picture(&folder, 1) == picture(&plain, 1));
    folder.write("fin.obj", "v 0 0 0\nv 2 0 0\nv 0 1 1\nf 1 2 3\n");
    assert!(picture(&folder, 1) != picture(&plain, 1));
    for (query, words) in [(2, "goal is blocked"), (3, "no path exists")] {
        assert!(picture(&folder, query) == picture(&plain, query) && picture(&plain, query).contains(words));
    }
}

#[test]
fn the_names_of_links_and_joints_stay_text() {
    let folder =
        rod("", "obstacles: [Sphere(center: (1, 0, 0), radius: 0.5)], queries: [(start: 0, goal: 2)]");
    let svg = folder.run("plan scene.ron --svg - --cells").ends(1);
    assert!(svg.contains("&lt;b&gt;") && svg.contains("&lt;j&gt;"));
    assert!(
        !svg.contains("<b>") && !svg.contains("<j>") && !svg.contains('\u{202e}') && !svg.contains("NaN")
    );
}
