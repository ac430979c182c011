//! The `build` command, and saved roadmaps in place of scenes.

use crate::program::{Folder, HOSTILE, ROOM, statuses};

#[test]
fn a_saved_roadmap_stands_for_its_scene() {
    let folder = Folder::with(ROOM);
    let counts = folder.run("build scene.ron -o room --json").json(0);
    assert_eq!(counts["components"], 2);
    assert!(folder.run("build room -o copy").ends(0).ends_with(", 2 components\n"));
    let report = folder.run("plan copy --json").json(1);
    assert_eq!(statuses(&report), ["path", "no_path", "start_blocked", "goal_blocked"]);
    folder.pipe(&report.to_string(), "check room -").ends(0);

    let mut file = std::fs::read(folder.path("room")).unwrap();
    folder.write("short", &file[..file.len() / 2]);
    folder.run("plan short").refuses("truncated");
    file[100] ^= 1;
    folder.write("altered", file);
    folder.run("plan altered").refuses("altered");
}

/// Never make this file again: it stands for those that users have saved.
///
/// Its rod, 2.8 long, turns the corner of a corridor 1 wide, which allows 2 sqrt(2). It cannot turn
/// end for end, so the free space has two components.
#[test]
fn a_file_of_version_1_opens() {
    let folder = Folder::with("");
    folder.write("old", include_bytes!("../data/ladder-v1.roadmap"));
    let report = folder.run("plan old --json").json(0);
    folder.pipe(&report.to_string(), "check old -").ends(0);
    assert_eq!(folder.run("build old --dot graph --json").json(0)["components"], 2);
    for (goal, status) in [("0.5,2.4,-90", "path"), ("0.5,2.4,90", "no_path"), ("3,0.5,180", "no_path")] {
        let run = folder.run(&format!("plan old --from 3.4,0.5,0 --to {goal} --json"));
        assert_eq!(statuses(&run.json(i32::from(status != "path"))), [status]);
    }
}

#[test]
fn exports_hold_the_graph_and_keep_names_as_text() {
    let folder = Folder::with(&ROOM.replacen("Scene(", &format!("Scene(name: {HOSTILE},"), 1));
    let counts = folder.run("build scene.ron --dot dot --graphml xml --json").json(0);
    let (dot, xml) = (folder.read("dot"), folder.read("xml"));
    let count = |text: &str, mark: &str| text.matches(mark).count();
    assert_eq!(
        [count(&dot, "[ component="), count(&xml, "<node ")],
        [counts["cells"].as_u64().unwrap() as usize; 2]
    );
    assert_eq!(
        [count(&dot, "[ length="), count(&xml, "<edge ")],
        [counts["edges"].as_u64().unwrap() as usize; 2]
    );

    let label = dot.lines().nth(1).unwrap();
    assert_eq!(count(&label.replace(r"\\", "").replace("\\\"", ""), "\""), 2, "{label}");
    assert!(label.ends_with("\";") && label.contains("&amp;amp;"), "{label}");
    assert!(xml.contains("&quot;&lt;b&gt;&amp;amp;") && !xml.contains(['\u{1b}', '\u{ffff}']));
}
