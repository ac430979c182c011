//! Finding the meshes that a URDF names.

use std::fs;

use crate::program::{Folder, Run};

/// An arm that turns about z and holds the mesh, and a ball at 2 on the x axis.
fn with_urdf(path: &str, filenames: &[&str]) -> Folder {
    let folder = Folder::with(&format!(
        r#"Scene(robot: Urdf(file: "{path}"), obstacles: [Sphere(center: (2, 0, 0), radius: 0.1)],
            queries: [(start: 0, goal: 0)])"#
    ));
    let collision = |name| format!("\n<collision><geometry><mesh filename='{name}'/></geometry></collision>");
    let collisions: String = filenames.iter().map(collision).collect();
    let joint =
        "<joint name='j' type='continuous'><parent link='a'/><child link='b'/><axis xyz='0 0 1'/></joint>";
    put(&folder, path, &format!("<robot><link name='a'/>{joint}<link name='b'>{collisions}</link></robot>"));
    folder
}

fn put(folder: &Folder, path: &str, contents: &str) {
    fs::create_dir_all(folder.path(path).parent().unwrap()).unwrap();
    folder.write(path, contents);
}

/// A triangle that reaches the ball, and one that does not.
const LONG: &str = "v 0 0 0\nv 3 0 0\nv 0 0 1\nf 1 2 3\n";
const SHORT: &str = "v 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3\n";
const MANIFEST: &str = "<package><name> arm </name></package>";

fn plan(folder: &Folder) -> Run {
    let mut command = folder.command("plan scene.ron");
    command.env("ROS_PACKAGE_PATH", folder.path("ros")).env("AMENT_PREFIX_PATH", folder.path("ament"));
    Run::of(command.output().unwrap())
}

#[test]
fn each_place_is_searched_before_those_after_it() {
    let places = [
        "work/repository/urdf/arm/meshes/hull/b.obj",
        "work/arm/meshes/hull/b.obj",
        "ros/arm/meshes/hull/b.obj",
        "ament/share/arm/meshes/hull/b.obj",
        "ros/deep/down/meshes/hull/b.obj",
        "work/repository/meshes/hull/b.obj",
        "work/repository/urdf/hull/b.obj",
    ];
    let folder = with_urdf("work/repository/urdf/arm.urdf", &["package://arm/meshes/hull/b.obj"]);
    put(&folder, "ros/deep/down/package.xml", MANIFEST);
    // A bare name might be that of the visual mesh.
    put(&folder, "work/repository/urdf/b.obj", SHORT);
    plan(&folder).refuses("arm.urdf:2:38");
    for place in places.into_iter().rev() {
        put(&folder, place, LONG);
        assert!(plan(&folder).ends(1).contains("blocked"), "{place}");
        put(&folder, place, SHORT);
        plan(&folder).ends(0);
    }
}

#[test]
fn a_package_is_known_by_its_manifest() {
    let folder = with_urdf("repository/a/b/arm.urdf", &["package://arm/b.obj"]);
    put(&folder, "repository/b.obj", SHORT);
    plan(&folder).refuses("ROS_PACKAGE_PATH");
    put(&folder, "repository/package.xml", MANIFEST);
    plan(&folder).ends(0);
}

#[test]
fn one_packages_mesh_is_not_taken_for_anothers() {
    let names = ["package://arm/meshes/base.obj", "package://gripper/meshes/base.obj"];
    for names in [names, [names[1], names[0]]] {
        let folder = with_urdf("arm/arm.urdf", &names);
        put(&folder, "arm/meshes/base.obj", SHORT);
        plan(&folder).refuses("`gripper`");
    }
    let folder = with_urdf("arm/arm.urdf", &names[1..]);
    put(&folder, "arm/meshes/base.obj", SHORT);
    put(&folder, "arm/package.xml", MANIFEST);
    plan(&folder).refuses("`gripper`");
}

#[test]
fn a_plain_path_is_relative_to_the_urdf_and_a_broken_mesh_is_reported_at_its_line() {
    let folder = with_urdf("arm/urdf/arm.urdf", &["meshes\\b.obj", "file://../meshes/b.obj"]);
    put(&folder, "arm/meshes/b.obj", SHORT);
    plan(&folder).ends(0);
    put(&folder, "arm/meshes/b.obj", "v 0 0 0\nv 1 0\n");
    plan(&folder).refuses("fewer than 3 numbers");
}
