use std::f64::consts::FRAC_PI_2;
use std::fs;

use nalgebra::{Isometry3, Point3, Translation3, Unit, UnitQuaternion, Vector3};

use crate::input::InputError;
use crate::input::tests::{assert_says, fuzz};
use crate::number::Rational;
use crate::scene::builder::{self, UrdfSpec, cuboid, sphere, team, urdf};
use crate::scene::{Mechanism, Robot, Scene, Shape, Srdf, Urdf};

const LIMIT: &str = "<limit lower='-2' upper='2'/>";
const TETRAHEDRON: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4\n";

/// A joint named after its child, and that child.
fn joint(parent: &str, child: &str, kind: &str, inside: &str) -> String {
    format!(
        "<joint name='to_{child}' type='{kind}'><parent link='{parent}'/><child link='{child}'/>{inside}</joint>\n\
         <link name='{child}'/>\n"
    )
}

fn robot(parts: &[String]) -> String {
    format!("<robot name='test'>\n<link name='base'/>\n{}</robot>", parts.concat())
}

/// One joint, and a link that holds this.
fn with_link(inside: &str) -> String {
    robot(&[joint("base", "a", "continuous", "")])
        .replace("<link name='a'/>", &format!("<link name='a'>{inside}</link>"))
}

fn with_shape(shape: &str) -> String {
    with_link(&format!("<collision><geometry>{shape}</geometry></collision>"))
}

fn read(text: &str) -> Result<Urdf, InputError> {
    Urdf::from_bytes("arm.urdf", text.as_bytes())
}

fn scene(text: &str, fields: &str) -> Result<Scene, InputError> {
    format!("Scene(robot: Urdf(text: r#\"{text}\"#,\n{fields}))").parse()
}

fn mechanism(scene: &Scene) -> &Mechanism {
    let Robot::Urdf(mechanism) = scene.robot() else { panic!("no URDF") };
    mechanism
}

fn pose_of(scene: &Scene, link: &str, configuration: &[f64]) -> Isometry3<f64> {
    scene.poses(configuration)[mechanism(scene).link_names().position(|name| name == link).unwrap()]
}

#[track_caller]
fn assert_near(found: Isometry3<f64>, expected: Isometry3<f64>) {
    let tolerance = 1e-12 * expected.translation.vector.norm().max(2.0);
    assert!(
        (found.to_homogeneous() - expected.to_homogeneous()).amax() < tolerance,
        "{found} is not {expected}"
    );
}

fn shapes(text: &str) -> Vec<Shape> {
    read(text).unwrap().0.links[1].shapes.clone()
}

fn obstacle(shape: builder::ShapeSpec) -> Shape {
    Scene::builder(Robot::Point).obstacle(shape).build().unwrap().obstacles()[0].clone()
}

#[test]
fn origins_and_held_joints_agree_with_nalgebra() {
    let mut rng = fastrand::Rng::with_seed(3);
    for round in 0..60 {
        let size = [3.0, 40.0, 1e4][round % 3];
        let mut number = |size: f64| (size * (2.0 * rng.f64() - 1.0) * 1024.0).round() / 1024.0;
        let ([x, y, z, a, b, c], [roll, pitch, yaw, value]) =
            ([2.0; 6].map(&mut number), [size; 4].map(&mut number));
        let (inside, axis) = (
            format!(
                "<origin xyz='{x} {y} {z}' rpy='{roll} {pitch} {yaw}'/><axis xyz='{a} {b} {c}'/><limit lower='-1e4' upper='1e4'/>"
            ),
            Unit::new_normalize(Vector3::new(a, b, c)),
        );
        let origin = Translation3::new(x, y, z) * UnitQuaternion::from_euler_angles(roll, pitch, yaw);
        let turned = origin * UnitQuaternion::from_axis_angle(&axis, value);
        for (kind, expected) in
            [("revolute", turned), ("prismatic", origin * Translation3::from(*axis * value))]
        {
            let text = robot(&[joint("base", "a", kind, &inside), joint("a", "b", "continuous", "")]);
            let held = scene(&text, &format!("held: [(\"to_a\", {value})]")).unwrap();
            assert_near(pose_of(&held, "a", &[0.0]), expected);
            assert_near(pose_of(&scene(&text, "").unwrap(), "a", &[value, 0.0]), expected);
        }
    }
}

#[test]
fn what_is_left_out_has_the_default_of_the_specification() {
    let parts = [
        joint("base", "a", "prismatic", "<limit upper='3'/>"),
        joint("a", "b", "revolute", "<mimic joint='to_a'/>"),
    ];
    let scene = scene(&robot(&parts), "").unwrap();
    assert_eq!(mechanism(&scene).coordinates()[0].limits, Some((0.into(), 3.into())));
    assert_near(pose_of(&scene, "b", &[2.0]), Isometry3::new(2.0 * Vector3::x(), 2.0 * Vector3::x()));
}

#[test]
fn coordinates_are_in_the_files_order_and_wrap_in_radians() {
    let parts = [
        joint("b", "c", "continuous", ""),
        joint("a", "b", "fixed", "<axis xyz='0 0 0'/><mimic joint='absent'/>"),
        joint("base", "a", "revolute", LIMIT),
    ];
    let scene = scene(&robot(&parts), "").unwrap();
    assert_eq!(scene.coordinates(), ["to_c", "to_a"]);
    assert!(mechanism(&scene).link_names().eq(["base", "a", "b", "c"]));
    let gap = |a: &str, b: &str| {
        scene.gap(&[0.into(), 0.into()], &[a.parse().unwrap(), b.parse().unwrap()]).to_f64()
    };
    assert!((gap("7", "0") - (7.0 - 4.0 * FRAC_PI_2)).abs() < 1e-15 && gap("0", "7") == 7.0);
    // The sine of 1e22 is a standard test of reduction.
    assert!((gap("1e22", "0").sin() - 0.852_200_849_767_188_8).abs() < 1e-15);
}

#[test]
fn a_chain_of_mimics_is_composed_and_follows_a_held_leader() {
    let text = robot(&[
        joint("base", "c", "prismatic", "<mimic joint='to_b' multiplier='3' offset='1'/>"),
        joint("base", "b", "prismatic", "<mimic joint='to_a' multiplier='-2' offset='0.5'/>"),
        joint("base", "a", "revolute", LIMIT),
        joint("base", "d", "continuous", ""),
    ]);
    // 3 (0.5 - 2 a) + 1 at a = 1.25.
    let expected = Isometry3::translation(-5.0, 0.0, 0.0);
    assert_near(pose_of(&scene(&text, "").unwrap(), "c", &[1.25, 0.0]), expected);
    assert_near(pose_of(&scene(&text, "held: [(\"to_a\", 1.25)]").unwrap(), "c", &[0.0]), expected);
}

#[test]
fn a_mimic_of_a_continuous_joint_must_come_back_after_a_turn() {
    let text = |kind, multiplier| {
        let mimic = format!("<mimic joint='to_a' multiplier='{multiplier}'/>");
        robot(&[
            joint("base", "a", "continuous", ""),
            joint("a", "b", kind, &mimic),
            joint("a", "c", "continuous", ""),
        ])
    };
    assert!(scene(&text("revolute", "-2"), "").is_ok());
    for text in [text("revolute", "0.5"), text("prismatic", "1")] {
        assert_says(scene(&text, ""), "a whole turn does not bring it back");
        assert!(scene(&text, "held: [(\"to_a\", 9)]").is_ok());
    }
}

#[test]
fn shapes_are_centred_on_their_origins() {
    let placed = |shape: &str| {
        shapes(&with_link(&format!(
            "<collision><origin xyz='1 2 3' quat_xyzw='0 1 0 1'/><geometry>{shape}</geometry></collision>"
        )))
    };
    assert_eq!(placed("<sphere radius='.5'/>"), [obstacle(sphere([1, 2, 3], 0.5))]);
    let rod =
        |make: fn([i32; 3], [i32; 3], i32) -> builder::ShapeSpec| [obstacle(make([-1, 2, 3], [3, 2, 3], 1))];
    assert_eq!(placed("<cylinder radius='1' length='4'/>"), rod(builder::cylinder));
    assert_eq!(placed("<drake:capsule radius='1' length='4'/>"), rod(builder::capsule));
    assert_eq!(
        placed("<box size='2 4 6'/>"),
        [obstacle(builder::placed(cuboid([-1, -2, -3], [1, 2, 3]), [1, 2, 3], [0, 90, 0]))]
    );
}

#[test]
fn a_mesh_is_scaled_along_each_axis_and_may_be_mirrored() {
    let given = "meshes: [(\"t\", Mesh(vertices: [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], \
                 triangles: [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)], scale: 10))]";
    for scale in [[2, 2, 2], [-2, 2, 2], [1, -3, 5], [-1, -1, -1]] {
        let text =
            with_shape(&format!("<mesh filename='t' scale='{} {} {}'/>", scale[0], scale[1], scale[2]));
        let scene = scene(&text, given).unwrap();
        let [Shape::Mesh(mesh)] = &mechanism(&scene).links()[1].shapes[..] else { panic!() };
        for axis in 0..3 {
            let corner = [0, 1, 2].map(|k| Rational::from(if k == axis { 10 * scale[k] } else { 0 }));
            assert_eq!(mesh.vertex(axis as u32 + 1), corner);
        }
        assert!(
            mesh.encloses(&scale.map(|k| (3 * k).into())) && !mesh.encloses(&scale.map(|k| (4 * k).into()))
        );
    }
}

#[test]
fn a_mesh_in_millimetres_gets_a_hint() {
    let given =
        "meshes: [(\"t\", Mesh(vertices: [(0, 0, 0), (300, 0, 0), (0, 50, 0)], triangles: [(0, 1, 2)]))]";
    let hint = |scale: &str| {
        let text = with_shape(&format!("<mesh filename='t' {scale}/>"))
            .replace("</joint>", "<origin xyz='0 0 0.3'/></joint>");
        scene(&text, given).unwrap().units_hint()
    };
    assert!(
        hint("").unwrap().starts_with("link `a` is 1000 times") && hint("scale='1e-3 1e-3 1e-3'").is_none()
    );
}

#[test]
fn pairs_may_touch_by_body_by_joint_or_by_the_srdf() {
    let text = robot(&[
        joint("base", "a", "continuous", ""),
        joint("a", "b", "fixed", ""),
        joint("b", "c", "continuous", ""),
        joint("c", "d", "continuous", ""),
    ]);
    let avoided = |fields: &str| {
        let scene = scene(&text, fields).unwrap();
        let pairs = (0..5).flat_map(|a| (a..5).map(move |b| (a, b)));
        let pairs =
            pairs.filter(|&(a, b)| mechanism(&scene).must_avoid(a, b) && mechanism(&scene).must_avoid(b, a));
        pairs.map(|(a, b)| format!("{}{}", &"0abcd"[a..=a], &"0abcd"[b..=b])).collect::<Vec<_>>().join(" ")
    };
    let srdf = |rules: &str| avoided(&format!("srdf_text: \"<robot>{rules}</robot>\""));
    assert_eq!(avoided(""), "0c 0d ad bd");
    assert_eq!(avoided("ignore: [(\"d\", \"a\")]"), "0c 0d bd");
    assert_eq!(avoided("held: [(\"to_c\", 1)]"), "0d");
    assert_eq!(srdf(""), "0a 0b 0c 0d ac ad bc bd cd");
    let rules = "<disable_collisions link1='a' link2='base'/><disable_collisions link1='a' link2='absent'/>\
                 <disable_default_collisions link='d'/><enable_collisions link1='d' link2='b'/>\
                 <enable_collisions link1='base' link2='a'/>";
    assert_eq!(srdf(rules), "0b 0c ac bc bd");
}

#[test]
fn what_vendors_add_does_no_harm() {
    let plain = with_shape("<sphere radius='1'/>");
    let extras = "<gazebo><sensor:camera a:b='${c}'><link name='a'/></sensor:camera></gazebo>\
                  <transmission><joint name='to_a'/></transmission><drake:joint name='j'/></robot>";
    let visual =
        "<visual><geometry><mesh filename='$(find absent)/a.dae'/></geometry></visual><collision_checking/>";
    let text = format!("\n\n<?xml version='1.0'?><!-- <robot> -->{plain}")
        .replace("</robot>", extras)
        .replace(
            "<robot name",
            "<robot xmlns='http://www.ros.org' xmlns:xacro='http://ros.org/wiki/xacro' name",
        )
        .replace("<collision>", &format!("{visual}<collision>"));
    assert_eq!(scene(&text, "").unwrap(), scene(&plain, "").unwrap());
    assert!(read(&text).unwrap().visuals().iter().all(Vec::is_empty));
    // Declaring the prefixes moves no error.
    let (one_line, word) = (text.replace('\n', " ").replace("radius='1'", "radius='one'"), "one'");
    assert_eq!(read(&one_line).unwrap_err().position(), Some((1, one_line.find(word).unwrap() + 1)));
}

#[test]
fn mistakes_are_refused_at_their_lines() {
    let single = |kind, inside| robot(&[joint("base", "a", kind, inside)]);
    let joined = |name: &str, parent: &str, child: &str| {
        format!(
            "<joint name='{name}' type='fixed'><parent link='{parent}'/><child link='{child}'/></joint>\n"
        )
    };
    let mimic = |child, leader| joint("base", child, "revolute", &format!("<mimic joint='to_{leader}'/>"));
    let chain: Vec<String> = (0..512).map(|k| joint("base", &k.to_string(), "fixed", "")).collect();
    let crowded: String = (0..300).map(|k| format!(" a{k}=''")).collect();
    let cases = [
        (single("floating", ""), 3, "a floating joint is not supported"),
        (single("planar", ""), 3, "two prismatic joints"),
        (single("revolut", ""), 3, "did you mean `revolute`?"),
        (single("revolute", ""), 3, "no `limit`"),
        (single("revolute", "<limit lower='1'/>"), 3, "`lower` is above `upper`"),
        (single("revolute", "<limit lowr='-1' upper='1'/>"), 3, "did you mean `lower`?"),
        (single("continuous", "<axis xyz='0 0 0'/>"), 3, "the axis is zero"),
        (single("fixed", "<Origin xyz='0 0 1'/>"), 3, "did you mean `origin`?"),
        (single("fixed", "<origin xyz='0 0 1'/><origin/>"), 3, "given twice"),
        (single("fixed", "<origin xyz='0,0,1'/>"), 3, "needs 3 numbers, and has 1"),
        (single("fixed", "<origin xyz='0 0 0,5'/>"), 3, "decimal comma"),
        (single("fixed", "<origin xyz='0 0 nan'/>"), 3, "not a number"),
        (single("fixed", "<origin xyz='0 0 1e-999'/>"), 3, "limit of 400 digits"),
        (single("fixed", "<origin rpy='0 0 ${pi}'/>"), 3, "run `xacro"),
        (single("fixed", "<xacro:insert_block name='origin'/>"), 3, "run `xacro"),
        (robot(&[joint("bass", "a", "fixed", "")]), 3, "did you mean `base`?"),
        (robot(&["<link name='base'/>".into()]), 3, "two links are named `base`"),
        (robot(&["<link name='a'/>".into()]), 3, "one root"),
        (robot(&[joined("j", "base", "base")]), 3, "`j` closes a loop"),
        (robot(&[joint("a", "b", "fixed", ""), joint("a", "a", "fixed", "")]), 5, "`to_a` closes a loop"),
        (robot(&[joint("base", "a", "fixed", ""), joined("j", "base", "a")]), 5, "makes a loop"),
        (robot(&[mimic("a", "a")]), 3, "leads to a loop"),
        (robot(&[mimic("a", "b"), mimic("b", "c"), mimic("c", "b")]), 3, "leads to a loop"),
        (robot(&[mimic("a", "b")]), 3, "no joint is named `to_b`"),
        (robot(&chain), 1026, "limit of 512 links"),
        (with_link("<colision/>"), 4, "did you mean `collision`?"),
        (with_link(&format!("<a{crowded}/>")), 4, "limit of 256 attributes"),
        (with_link(&"<collision/>".repeat(10_001)), 4, "limit of 10000 collision shapes"),
        (with_shape(""), 4, "has no shape"),
        (with_shape("<cone/>"), 4, "unknown shape `cone`"),
        (with_shape("<box/>"), 4, "has no `size`"),
        (with_shape("<box size='1 1 1'/><sphere radius='1'/>"), 4, "a second shape"),
        (with_shape("<sphere radius='-1'/>"), 4, "`radius` is negative"),
        (with_shape("<cylinder radius='1' length='0'/>"), 4, "has no length"),
        (with_shape("<mesh filename='a.stl' scale='1 0 1'/>"), 4, "`scale` has a zero"),
        (with_shape("<mesh filename='package://absent/a.stl'/>"), 4, "ROS_PACKAGE_PATH"),
        ("\n<!DOCTYPE robot [<!ENTITY e 'ee'>]>\n<robot>&e;</robot>".into(), 2, "a DTD is not supported"),
        (String::new(), 1, "holds no XML element"),
        ("<sdf/>".into(), 1, "convert the file to URDF"),
        ("<robot><group/></robot>".into(), 1, "an SRDF goes in `srdf`"),
    ];
    for (text, line, words) in cases {
        let error = read(&text).unwrap_err();
        assert!(
            error.position().unwrap().0 == line && error.help().is_some() != words.contains("attributes"),
            "{error}"
        );
        assert_says(read(&text), words);
    }
    assert_says(Srdf::from_bytes("arm.srdf", single("fixed", "").as_bytes()), "this is a URDF");
}

#[test]
fn a_scenes_mistakes_about_its_robot_are_refused() {
    let text = robot(&[
        joint("base", "arm", "revolute", LIMIT),
        joint("arm", "hand", "fixed", ""),
        joint("hand", "finger", "revolute", "<mimic joint='to_arm'/>"),
    ]);
    let cases = [
        ("ignore: [(\"base\", \"hnad\")]", "\"hnad", "did you mean `hand`?"),
        ("ignore: [(\"arm\", \"arm\")]", "(", "one link twice"),
        ("ignore: [\"base\", \"arm\"]", "\"base", "expected a pair"),
        ("held: [(\"to_arn\", 0)]", "\"to_arn", "did you mean `to_arm`?"),
        ("held: [(\"to_arm\", 2.001)]", "2.001", "they are -2 and 2, in radians"),
        ("held: [(\"to_hand\", 0)]", "\"to_hand", "is a fixed joint"),
        ("held: [(\"to_finger\", 0)]", "\"to_finger", "hold `to_arm`"),
        ("held: [(\"to_arm\", 0), (\"to_arm\", 1)]", "(\"to_arm\", 1", "held twice"),
        ("carries: [(link: \"hands\", shape: Sphere(radius: 1))]", "\"hands", "did you mean `hand`?"),
        ("carries: [(link: \"hand\", shape: Circle(radius: 1))]", "Circle", "mixes 2D and 3D"),
        ("carries: [(link: \"hand\", shape: Region(\"x > 0\"))]", "Region", "cannot be part of a robot"),
        (
            "meshes: [(\"t\", Mesh(vertices: [(0, 0, 0)], triangles: [(0, 0, 0)]))]",
            "\"t",
            "no collision mesh named `t`",
        ),
        ("rotation: 90", "90", "mixes 2D and 3D"),
    ];
    for (fields, place, words) in cases {
        let position = (text.lines().count() + 1, fields.find(place).unwrap() + 1);
        assert_eq!(scene(&text, fields).unwrap_err().position(), Some(position), "{fields}");
        assert_says(scene(&text, fields), words);
    }
    assert_says(scene(&text, "held: [(\"to_arm\", 2)]"), "no joint of this robot moves");
    assert_says(scene(&with_link("<visual/>"), ""), "has no `collision`");
    let mimics = (0..64).map(|k| joint("base", &k.to_string(), "revolute", "<mimic joint='to_a'/>"));
    let many: Vec<String> = mimics.chain([joint("base", "a", "continuous", "")]).collect();
    assert_says(scene(&robot(&many), ""), "limit of 64 joints that move");
    let embedded = format!("Scene(robot: Urdf(text: r#\"{}\"#))", with_shape("<mesh filename='a.obj'/>"));
    assert_says(Scene::from_embedded("saved", embedded.as_bytes()), "may not name a file");
}

#[test]
fn a_team_of_arms_is_written_out_whole_and_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let text = with_shape("<mesh filename='t.obj' scale='1 -2 1'/>")
        .replace("</robot>", &(joint("a", "b", "prismatic", LIMIT) + "<!-- \"é\\\t -->\n</robot>"));
    fs::write(folder.path().join("t.obj"), TETRAHEDRON).unwrap();
    fs::write(folder.path().join("arm.urdf"), text).unwrap();
    let arm = urdf(Urdf::load(folder.path().join("arm.urdf")).unwrap());
    drop(folder);
    let srdf =
        Srdf::from_bytes("arm.srdf", b"<robot><disable_collisions link1='a' link2='base'/></robot>").unwrap();
    let other = arm.clone().srdf(srdf).ignore("b", "base").hold("to_b", Rational::new(1, 3));
    let other = other.carry("b", sphere([0, 0, 1], 0.25)).at([5, 0, 0]).rotation([0, 0, 90]);
    let scene = Scene::builder(team([arm.into(), other.into(), builder::translating(sphere([0, 0, 0], 1))]));
    let scene = scene.query("1", [0, 0, 0, 9, 9, 9], [1, 1, 1, 8, 8, 8]).build().unwrap();
    assert_eq!(scene.coordinates(), ["to_a_1", "to_b_1", "to_a_2", "x_3", "y_3", "z_3"]);
    let poses = scene.poses(&[0.0, 0.0, 0.0, 9.0, 9.0, 9.0]);
    assert!((poses[5] * Point3::origin() - Point3::new(5.0, 1.0 / 3.0, 0.0)).norm() < 1e-15);
    assert_eq!(Scene::from_embedded("saved", scene.to_ron().as_bytes()).unwrap(), scene);
    assert_eq!(scene.to_builder().build().unwrap(), scene);

    let Robot::Urdf(second) = &scene.robot().members()[1] else { panic!() };
    let loaded = UrdfSpec::from(second.clone()).carry("b", sphere([0, 0, 2], 1));
    assert_eq!(mechanism(&Scene::builder(loaded).build().unwrap()).links()[2].shapes.len(), 2);
}

#[test]
fn corrupted_files_are_refused_or_read_back() {
    let hand = "<origin xyz='0 0 .1' rpy='0 1.57 0'/><axis xyz='0 1 1'/><mimic joint='to_a' multiplier='2' offset='1'/>";
    let sample = with_link(
        "<collision><origin rpy='1 2 3'/><geometry><cylinder radius='1' length='2'/></geometry></collision>",
    )
    .replace(
        "</robot>",
        &(joint("a", "b", "revolute", hand) + &joint("b", "c", "prismatic", LIMIT) + "<a:b/></robot>"),
    );
    fuzz(&[&sample], 3000, |text| {
        if let Ok(scene) = Scene::builder(urdf(read(text)?)).build() {
            assert_eq!(scene.to_ron().parse::<Scene>()?, scene, "{text}");
        }
        Ok(())
    });
}
