//! `import`, `example`, `completions` and the help.

use pianomover::Scene;

use crate::program::Folder;

#[test]
fn an_imported_map_can_be_planned_in() {
    let folder = Folder::with("");
    // A wall with a door one cell wide, whose state is unknown.
    folder.write("map.pgm", "P2 5 3 255\n255 255 0 255 255\n255 255 205 255 255\n255 255 0 255 255\n");
    folder.write(
        "map.yaml",
        "image: map.pgm\nresolution: 1\norigin: [-2, 0, 0]\nnegate: 0\nfree_thresh: 0.196\noccupied_thresh: 0.65\n",
    );
    for (radius, option, code) in
        [("0.49", "--unknown-is-free", 0), ("0.5", "--unknown-is-free", 1), ("0.1", "", 1)]
    {
        folder
            .run(&format!(
                "import map.yaml -o scene.ron --robot Translating(Circle(radius:{radius})) {option}"
            ))
            .ends(0);
        folder.run("plan scene.ron --from -1,1 --to 2,2").ends(code);
    }
    folder.run("import map.pgm").refuses("YAML");
    folder.run("import map.yaml --robot Circle(radius:1)").refuses("not a robot");
}

#[test]
fn geometry_is_imported_from_a_pipe() {
    let folder = Folder::with("");
    let scene = folder.pipe("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 8 1, 8 8, 1 1))", "import -").ends(0);
    assert!(folder.pipe(&scene, "plan - --from 6,2 --to -1,-1").ends(1).contains("no path"));
}

#[test]
fn every_scene_of_the_gallery_is_an_example() {
    let folder = Folder::with("");
    let list = folder.run("example").ends(0);
    let files: Vec<_> = std::fs::read_dir("scenes").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(list.lines().count(), files.len());
    for file in files {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let printed: Scene = folder.run(&format!("example {name}")).ends(0).parse().unwrap();
        assert_eq!(printed, Scene::load(&file).unwrap());
    }
    folder.run("example lader").refuses("ladder");
}

#[test]
fn every_command_has_examples_and_completions() {
    let folder = Folder::with("");
    let script = folder.run("completions bash").ends(0);
    for command in ["plan", "check", "clearance", "build", "import", "cad", "example", "completions", "view"]
    {
        let help = folder.run(&format!("{command} --help")).ends(0);
        let (_, examples) = help.split_once("Examples:").unwrap();
        assert!(examples.contains(&format!("pianomover {command}")) && script.contains(command), "{command}");
    }
}
