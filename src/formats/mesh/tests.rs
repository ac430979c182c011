use std::fs;

use fastrand::Rng;

use crate::geometry::Mesh;
use crate::input::InputError;
use crate::input::tests::{assert_says, fuzz};
use crate::number::Rational;
use crate::scene::{Scene, Shape};

/// The faces of the tetrahedron on the origin and the points 0.5 along each axis.
const FACETS: [[[f32; 3]; 3]; 4] = {
    let [o, x, y, z] = [[0.0; 3], [0.5, 0.0, 0.0], [0.0, 0.5, 0.0], [0.0, 0.0, 0.5]];
    [[o, x, y], [o, x, z], [o, y, z], [x, y, z]]
};
const OBJ: &str = "v 0 0 0\nv .5 0 0\nv 0 .5 0\nv 0 0 .5\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4\n";

fn binary_stl(title: &str, facets: &[[[f32; 3]; 3]]) -> Vec<u8> {
    let mut bytes = format!("{title:80}").into_bytes();
    bytes.extend((facets.len() as u32).to_le_bytes());
    for facet in facets {
        bytes.extend([f32::NAN; 3].iter().chain(facet.as_flattened()).flat_map(|float| float.to_le_bytes()));
        bytes.extend([0, 0]);
    }
    bytes
}

fn text_stl() -> String {
    let facet = |facet: [[f32; 3]; 3]| {
        let vertices = facet.map(|[x, y, z]| format!("  vertex {x:e} {y} {z:+.6}\n")).concat();
        format!("facet normal nan 0 -1.#IND\n outer loop\n{vertices} endloop\nendfacet\n")
    };
    format!("solid a facet\n{}endsolid a facet\n", FACETS.map(facet).concat())
}

const TRIANGLES: &str = r##"<triangles count="4"><input semantic="NORMAL" source="#n" offset="0"/>
<input semantic="VERTEX" source="#v" offset="1"/><p>9 0 9 1 9 2 9 0 9 1 9 3 9 0 9 2 9 3 9 1 9 2 9 3</p></triangles>"##;
const INSTANCE: &str = r##"<instance_geometry url="#g"/>"##;

fn collada(positions: &str, primitives: &str, node: &str, library: &str) -> String {
    let count = positions.split(' ').count();
    format!(
        r##"<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema"><asset><up_axis>Y_UP</up_axis></asset>
<library_geometries><geometry id="g"><mesh><source id="s"><float_array id="a" count="{count}">{positions}</float_array>
<technique_common><accessor source="#a" count="{}" stride="3"><param name="X"/><param name="Y"/><param name="Z"/></accessor>
</technique_common></source><vertices id="v"><input semantic="POSITION" source="#s"/></vertices>
{primitives}</mesh></geometry></library_geometries><library_nodes>{library}</library_nodes>
<library_visual_scenes><visual_scene id="w"><node><lookat>1 1 1 0 0 0 0 0 1</lookat></node><node>{node}</node></visual_scene>
</library_visual_scenes><scene><instance_visual_scene url="#w"/></scene></COLLADA>"##,
        count / 3
    )
}

fn tetrahedron(primitives: &str, node: &str, library: &str) -> String {
    collada("0 0 0 .5 0 0 0 .5 0 0 0 .5", primitives, node, library)
}

fn primitive(kind: &str, lists: &str) -> String {
    format!(r##"<{kind}><input semantic="VERTEX" source="#v" offset="0"/>{lists}</{kind}>"##)
}

fn read(text: &str) -> Result<Mesh, InputError> {
    Mesh::from_bytes("mesh", text.as_bytes())
}

fn point(text: &str) -> Vec<Rational> {
    text.split(' ').map(|number| number.parse().unwrap()).collect()
}

#[test]
fn every_format_gives_the_same_mesh() {
    let expected = read(OBJ).unwrap();
    assert!(expected.parts()[0].is_convex_solid && expected.encloses(&point("0.1 0.1 0.1")));
    let padded = [binary_stl("", &FACETS), b"\r\n".into()].concat();
    for bytes in [binary_stl("solid, but binary", &FACETS), padded] {
        assert_eq!(Mesh::from_bytes("mesh", &bytes).unwrap(), expected);
    }
    let texts = [
        text_stl(),
        text_stl().to_uppercase().replace('\n', "\r\n") + "solid\nendsolid",
        "# C:\\\nmtllib C:\\\nv 0 0 0 1\nv 5e-1 0 0 1 0 0\nvt 0 0\nv 0 \\\n .5 0\nv 9 9 9\ng a b\nf 1/1 2/1/1 3//1 # c\n\
         f 1 2 5\nv 0 0 .5\ns off\nf -5 -3 \\ \n\\\n -1\nl 1 4\nf\t2 3 5"
            .into(),
        tetrahedron(TRIANGLES, INSTANCE, ""),
        tetrahedron(&primitive("polylist", "<vcount>3 3 3 3</vcount><p>0 1 2 0 1 3 0 2 3<!-- --> 1 2 3</p>"), INSTANCE, ""),
        tetrahedron(
            &(primitive("polygons", "<p>0 1 2</p><p>0 1 3</p>") + &primitive("tristrips", "<p>0 2 3</p>") + &primitive("trifans", "<p><![CDATA[1 2]]> 3</p>")),
            INSTANCE,
            "",
        ),
    ];
    for text in &texts {
        assert_eq!(read(text).unwrap(), expected, "{text}");
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(Mesh::from_bytes("mesh.stl", &utf16).unwrap(), expected);
    }
    fuzz(&texts.each_ref().map(String::as_str), 4000, |text| read(text).map(|mesh| drop(mesh.pieces())));
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let mut bytes = binary_stl("", &FACETS);
        (0..4).for_each(|_| bytes[rng.usize(78..284)] = rng.u8(..));
        drop(
            Mesh::from_bytes("mesh.stl", &bytes[..284 - rng.usize(..300).saturating_sub(200)])
                .map(|mesh| mesh.pieces()),
        );
    }
}

#[test]
fn numbers_keep_every_digit() {
    for number in
        ["0.4", "-4E-1", "+12e+3", "7.", "-0", "1e-70", "1e19", "0.1234567890123456789012345", "4.9e-324"]
    {
        let mesh = read(&format!("v {number} 0 0\nf 1 1 1")).unwrap();
        assert_eq!(mesh.vertex(0), point(&format!("{number} 0 0")));
    }
    let mesh = Mesh::from_bytes("mesh", &binary_stl("", &[[[0.4; 3]; 3]])).unwrap();
    assert_eq!(mesh.vertex(0)[0], Rational::new(13_421_773, 1 << 25));
}

/// Twice the area of a mesh's triangles, seen along the z axis.
fn doubled_area(mesh: &Mesh) -> Rational {
    mesh.triangles().iter().fold(0.into(), |sum: Rational, corners| {
        let [a, b, c] = corners.map(|corner| mesh.vertex(corner));
        sum + ((&b[0] - &a[0]) * (&c[1] - &a[1]) - (&b[1] - &a[1]) * (&c[0] - &a[0])).abs()
    })
}

#[test]
fn a_face_covers_its_own_area_from_any_corner() {
    let dart = vec![[0, 0], [4, 0], [1, 1], [0, 4]];
    let comb = vec![[0, 0], [1, 0], [3, 0], [3, 2], [2, 2], [2, 1], [1, 1], [1, 2], [0, 2]];
    let hexagon = vec![[0, 0], [1, 0], [2, 1], [2, 2], [1, 2], [0, 1]];
    for (mut ring, area) in [(dart, 4), (comb, 5), (hexagon, 3)] {
        let count = ring.len();
        for _ in 0..count {
            ring.rotate_left(1);
            // A slanted prism on the ring.
            let level =
                |z| ring.iter().map(|[x, y]| format!("v {x} {y} {}\n", 2 * x + z)).collect::<String>();
            let cap = |first: usize| (1..=count).map(|k| format!(" {}", first + k)).collect::<String>();
            let wall =
                |k: usize| format!("f {k} {} {} {}\n", k % count + 1, k % count + 1 + count, k + count);
            let walls: String = (1..=count).map(wall).collect();
            let mesh =
                read(&format!("{}{}f{}\nf{}\n{walls}", level(0), level(1), cap(0), cap(count))).unwrap();
            assert_eq!(doubled_area(&mesh), (4 * area).into());
            assert!(mesh.encloses(&point("0.5 0.5 1.5")));
            assert_eq!(mesh.parts()[0].is_convex_solid, count == 6);
        }
    }
    let holed = primitive("polygons", "<ph><p>0 1 2</p><h>3 4 5</h></ph>");
    let mesh = read(&collada("0 0 0 9 0 0 0 9 0 1 1 0 3 1 0 1 3 0", &holed, INSTANCE, "")).unwrap();
    assert_eq!(doubled_area(&mesh), (81 - 4).into());
}

#[test]
fn collada_applies_its_unit_and_each_node() {
    let library = format!(r#"<node id="n"><scale>2 -4 6</scale>{INSTANCE}</node>"#);
    let node = r##"<translate>10 0 0</translate><rotate>0 0 3 90</rotate><instance_node url="#n"/>
        <node><matrix>1 1 0 0 0 1 0 0 0 0 1 0.1 0 0 0 1</matrix><instance_node url="#n"/></node>"##;
    let mesh =
        read(&tetrahedron(TRIANGLES, node, &library).replace("<asset>", r#"<asset><unit meter="0.01"/>"#))
            .unwrap();
    let expected = [
        ".1 0 0",
        ".1 .01 0",
        ".12 0 0",
        ".1 0 .03",
        ".1 0 .001",
        ".1 .01 .001",
        ".12 -.02 .001",
        ".1 0 .031",
    ];
    assert_eq!((0..8).map(|index| mesh.vertex(index)).collect::<Vec<_>>(), expected.map(point));
}

#[test]
fn damage_is_refused_at_its_place() {
    let (stl, dae) = (text_stl(), tetrahedron(TRIANGLES, INSTANCE, ""));
    let doubling = |k: usize| {
        format!(r##"<node id="n{k}"><instance_node url="#n{0}"/><instance_node url="#n{0}"/></node>"##, k + 1)
    };
    let doubled = |leaf: &str| {
        let library = (0..60).map(doubling).collect::<String>() + &format!(r#"<node id="n60">{leaf}</node>"#);
        tetrahedron(TRIANGLES, r##"<instance_node url="#n0"/>"##, &library)
    };
    let in_node = |node: &str| tetrahedron(TRIANGLES, &format!("{node}{INSTANCE}"), "");
    let cases = [
        (" \n".into(), "mesh: the file is empty"),
        ("ply\n".into(), "not an STL, OBJ or COLLADA file"),
        ("v 0 0 0".into(), "holds no triangle"),
        (stl.replace("endsolid a facet", ""), "mesh:29:9: expected `facet` or `endsolid`, but the file ends"),
        (stl.replace("0.5", "0,5"), "mesh:6:14: this looks like a decimal comma"),
        (OBJ.replace("v 0 0 .5", "v 0 0 nan"), "mesh:4:7: `nan` is not a number"),
        (OBJ.replace("v 0 0 .5", "v 0 0 1e999"), "mesh:4:7: written out in full"),
        (OBJ.replace("v 0 0 .5", "v 0 0"), "mesh:4:1: this vertex has fewer than 3"),
        (OBJ.replace("\nv 0 0 .5", " v 0 0 .5"), "mesh:3:10: `v` is not a number"),
        (OBJ.replace("f 2 3 4", "f 2 3 5"), "mesh:8:1: there is no vertex 5"),
        (OBJ.replace("f 2 3 4", "f 2 0 4"), "mesh:8:5: there is no vertex 0"),
        (OBJ.replace("f 2 3 4", "f 2 -5 4"), "mesh:8:5: there is no vertex -5"),
        (OBJ.replace("f 2 3 4", "f 2 3"), "mesh:8:1: this face has fewer than 3"),
        (OBJ.replace("f 2 3 4", "call other.obj"), "mesh:8:1: `call` is no statement"),
        (
            "v 0 0 0\nv 4 0 0\nv 0 3 0\nv 2 -1 0\nv 4 3 0\nf 1 2 3 4 5".into(),
            "mesh:6:1: the edges of this face cross",
        ),
        (
            format!("v 0 0 0\n{}", "f 1 1 1\n".repeat(400_001)),
            "mesh:400002:1: this passes the limit of 400000",
        ),
        (dae[..500].into(), "the file ends inside an element"),
        (dae.replace("</mesh>", "</mess>"), "mesh:7:116: this is not valid XML"),
        (
            dae.replace("?>", r#"?><!DOCTYPE a [<!ENTITY b SYSTEM "other">]>"#),
            "mesh:1:22: a DTD is not supported",
        ),
        (dae.replace("9 3</p>", "9 4</p>"), "there is no vertex 4"),
        (dae.replace(" 9 1 9 2 9 3</p>", "</p>"), "`count` is 4, but the faces here number 3"),
        (dae.replace("9 3</p>", "9</p>"), "2 indices for each corner"),
        (dae.replace(r#"count="4" stride"#, r#"count="4000000000" stride"#), "too short"),
        (dae.replace("#g", "other.dae#g"), "in another file"),
        (in_node("<skew>1 0 0 1 0 1 0</skew>"), "`skew` is not supported"),
        (in_node("<matrix>1 0 0 0 0 1 0 0 0 0 1 0 5 0 0 1</matrix>"), "last row"),
        (in_node(&"<scale>1e300 1 1</scale>".repeat(999)), "too large once it is written out"),
        (doubled(""), "too large once it is written out"),
        (doubled(r##"<instance_node url="#n0"/>"##), "nesting is deeper"),
        (doubled(&INSTANCE.repeat(99)), "limit of 400000 triangles"),
        (in_node(&("<node>".repeat(50_000) + &"</node>".repeat(50_000))), "nesting is deeper"),
    ];
    for (text, message) in cases {
        let error = read(&text).expect_err(message).to_string();
        assert!(error.contains(message), "no {message:?} in {error:?}");
    }
    let binary = |bytes: &[u8]| Mesh::from_bytes("mesh.STL", bytes);
    assert_says(
        binary(&binary_stl("solid", &FACETS)[..250]),
        "states 4 triangles, but the file's 250 bytes hold 3",
    );
    assert_says(binary(&[0; 83]), "inside the header");
    assert_says(binary(&binary_stl("", &[FACETS[0], [[f32::INFINITY; 3]; 3]])), "triangle 2, at byte 134");
}

#[test]
fn a_scene_names_files_beside_it_and_its_text_holds_them() {
    let folder = tempfile::tempdir().unwrap();
    let load = |fields: &str| {
        fs::write(folder.path().join("scene.ron"), format!("Scene({fields})")).unwrap();
        Scene::load(folder.path().join("scene.ron"))
    };
    fs::write(folder.path().join("part.obj"), OBJ).unwrap();
    fs::write(folder.path().join("bad.obj"), "v 0 0 0\nf 1 1 2").unwrap();
    let fields = r#"robot: Rigid(Mesh(file: "part.obj")), obstacles: [
        Placed(shape: Placed(shape: Mesh(file: "part.obj", scale: 4), rotation: (0, 0, 90)), at: (1, 1, 1), rotation: (1, 0, 0, 0))]"#;
    let scene = load(fields).unwrap();
    let [Shape::Mesh(mesh)] = scene.obstacles() else { panic!("{scene:?}") };
    assert_eq!(mesh.vertex(1), point("1 -1 1"));
    assert_eq!(Scene::from_embedded("saved", scene.to_ron().as_bytes()).unwrap(), scene);

    let absolute = format!("Scene(robot: Rigid(Mesh(file: {:?})))", folder.path().join("part.obj"));
    assert_eq!(absolute.parse::<Scene>().unwrap().robot(), scene.robot());
    assert_says(Scene::from_embedded("saved", absolute.as_bytes()), "may not name a file");
    let cases = [
        (r#"file: "bad.obj""#, "bad.obj:2:1: there is no vertex 2"),
        (r#"file: "none.obj""#, "relative to its scene"),
        (r#"file: ".""#, "not a regular file"),
        (r#"file: "part.obj", scale: 0"#, "not positive"),
        (r#"file: "part.obj", triangles: []"#, "either `file`"),
        ("vertices: [(0, 0, 0)], triangles: [(0, 0, 0.5)]", "three indices"),
        ("vertices: [(0, 0, 0)], triangles: [(0, 0, 1)]", "no vertex with this index"),
    ];
    for (mesh, message) in cases {
        assert_says(load(&format!("robot: Rigid(Mesh({mesh}))")), message);
    }
}

#[test]
fn a_mesh_in_millimetres_gets_a_hint() {
    let mesh =
        |scale| format!("Mesh(vertices: [(0, 0, 0), (900, 0, 0)], triangles: [(0, 1, 1)], scale: {scale})");
    let hint = |robot: &str, obstacle: &str| {
        let bounds = "bounds: (min: (0, 0, 0), max: (3, 2, 2))";
        format!("Scene(robot: Rigid({robot}), {bounds}, obstacles: [{obstacle}])")
            .parse::<Scene>()
            .unwrap()
            .units_hint()
    };
    assert_eq!(hint(&mesh(0.001), &mesh(0.01)), None);
    assert!(hint(&mesh(1.0), "").unwrap().starts_with("the robot is 300 times the size of the bounds"));
    assert!(hint(&mesh(0.001), &mesh(1.0)).unwrap().starts_with("obstacle 1 is 300 times"));
    assert!(hint("Sphere(radius: 1500)", "").unwrap().contains("same units"));
    assert_eq!(hint("Sphere(radius: 0.1)", "Cuboid(min: (-999, -999, -1), max: (999, 999, 0))"), None);
}
