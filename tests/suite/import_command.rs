//! The options and the warnings of `import`, and the warnings of other commands.

use crate::program::{Folder, Run};

/// Standard output, from a run that ended with this code and warned in these words.
#[track_caller]
fn warned(run: Run, code: i32, words: &str) -> String {
    assert!(run.code == code && run.err.starts_with("warning: ") && run.err.contains(words), "{run:?}");
    run.out
}

#[test]
fn a_turned_map_and_its_mask_can_be_planned_in() {
    let folder = Folder::with("");
    let yaml = "resolution: 1\norigin: [0, 0, 1.5]\nnegate: 0\nfree_thresh: 0\noccupied_thresh: 1\n";
    for (name, door) in [("map", 255), ("mask", 0)] {
        folder.write(&format!("{name}.pgm"), format!("P2 3 2 255\n255 0 255\n255 {door} 255\n"));
        folder.write(&format!("{name}.yaml"), format!("image: {name}.pgm\n{yaml}"));
    }
    let turned = warned(folder.run("import map.yaml"), 0, "--ignore-yaw");
    folder.pipe(&turned, "plan - --from -1.5,0.6 --to -1.3,2.6").ends(0);
    assert!(folder.pipe(&turned, "plan - --from 0.2,0.2 --to -1.3,2.6").ends(1).contains("blocked"));
    for (mask, code) in [("", 0), ("--keep-out mask.yaml", 1)] {
        let upright = folder.run(&format!("import map.yaml --ignore-yaw {mask}")).ends(0);
        folder.pipe(&upright, "plan - --from 0.5,1.5 --to 2.5,1.5").ends(code);
    }
    folder.run("import map.yaml --keep-out mask.yaml -o mask.yaml").refuses("would replace the input");
}

#[test]
fn a_floor_is_chosen_and_projected() {
    let folder = Folder::with("");
    // On the equator a ten-thousandth of a degree is 11.13 m to the east, and 11.06 m to the north.
    folder.write(
        "rooms.csv",
        "level,WKT
0,\"POLYGON ((-70 0, -69.9999 0, -69.9999 0.0001, -70 0.0001, -70 0))\"
0,\"POLYGON ((-69.9999 0, -69.9998 0, -69.9998 0.0001, -69.9999 0.0001, -69.9999 0))\"
1,\"POLYGON ((-70 0, -69.99 0, -69.99 0.01, -70 0))\"",
    );
    warned(folder.run("import rooms.csv --where level=0"), 0, "--project");
    let scene = folder.run("import --project -70,0 rooms.csv --floor --where level=0").ends(0);
    folder.pipe(&scene, "plan - --from 0.1,0.1 --to 22.2,11").ends(0);
    folder.pipe(&scene, "plan - --from 0.1,0.1 --to 22.3,11").ends(1);
    for arguments in ["--project rooms.csv --floor", "rooms.csv --project --floor"] {
        let scene = folder.run(&format!("import {arguments} --where level=0")).ends(0);
        folder.pipe(&scene, "plan - --from -11.1,-5.5 --to 11.1,5.5").ends(0);
    }
    folder.run("import rooms.csv --project 10").refuses("a longitude and a latitude");
    folder.run("import rooms.csv --where level").refuses("a key and a value");
}

#[test]
fn a_repaired_ring_blocks_both_of_its_loops() {
    let folder = Folder::with("");
    folder.write("bow.wkt", "POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))");
    folder.run("import bow.wkt").refuses("--repair");
    let scene = warned(folder.run("import bow.wkt --repair"), 0, "crosses itself");
    for (start, code) in [("1,2", 1), ("3,2", 1), ("2,1", 0)] {
        folder.pipe(&scene, &format!("plan - --from {start} --to 2,3")).ends(code);
    }
}

#[test]
fn a_warning_leaves_the_exit_code_alone() {
    let folder = Folder::with(
        "Scene(robot: Rigid(Segment((0, 0), (2, 0))), obstacles: [Circle(center: (0, 1), radius: 0.1)])",
    );
    folder.pipe("x,y,theta [rad]\n0,0,0\n0,0,2", "check scene.ron -").ends(1);
    warned(folder.pipe("0,0,0\n0,0,2", "check scene.ron -"), 0, "--radians");
    folder.write(
        "old.ron",
        b"Scene(robot: Point, queries: [(name: \"caf\xe9\", start: (0, 0), goal: (1, 0))])",
    );
    assert!(warned(folder.run("plan old.ron"), 0, "Windows-1252").contains("café"));
}
