use std::fs;

use fastrand::Rng;
use tempfile::TempDir;

use super::*;
use crate::input::InputError;
use crate::input::tests::{assert_says, fuzz};
use crate::number::Rational;
use crate::scene::{Bounds, Scene, Shape};

const YAML: &str = "image: map.img # the picture\nresolution: 0.1\norigin: [-1.05, 2, 0.0]\nnegate: 0
occupied_thresh: 0.6\nfree_thresh: 0.2\nextra: {mode: [raw]}\n";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn with_pgm(width: usize, pixels: &[u8]) -> Self {
        let folder = Self::new();
        let header = format!("P5\n# a comment\n{width} {}\n255\n", pixels.len() / width);
        fs::write(folder.0.path().join("map.img"), [header.as_bytes(), pixels].concat()).unwrap();
        folder
    }

    fn import_with(&self, name: &str, text: &str, options: &ImportOptions) -> Result<Scene, InputError> {
        let path = self.0.path().join(name);
        fs::write(&path, text).unwrap();
        Ok(import(path, options)?.parse().unwrap())
    }

    fn import(&self, name: &str, text: &str) -> Result<Scene, InputError> {
        self.import_with(name, text, &ImportOptions::default())
    }
}

/// For each cell of a map at the origin of [`YAML`], from the top row down, whether its centre is
/// free. It counts the sides to the left of the centre; all are upright or level.
fn free_cells(scene: &Scene, width: usize, height: usize) -> Vec<bool> {
    let free = |index: usize| {
        let x = Rational::new(index % width, 10) - Rational::from(1);
        let y = Rational::new(2 * (height - index / width) - 1, 20) + Rational::from(2);
        let surrounds = |ring: &&Vec<Vec<Rational>>| {
            let sides = ring.iter().zip(ring.iter().cycle().skip(1));
            sides.filter(|(a, b)| a[0] < x && (a[1] < y) != (b[1] < y)).count() % 2 == 1
        };
        let covers = |shape: &Shape| match shape {
            Shape::Convex { points, .. } => surrounds(&points),
            Shape::Polygon { rings } => {
                surrounds(&&rings[0]) && !rings[1..].iter().any(|ring| surrounds(&ring))
            }
            _ => panic!("{shape:?}"),
        };
        let Bounds { min, max } = scene.bounds().unwrap();
        min[0] < x && x < max[0] && min[1] < y && y < max[1] && !scene.obstacles().iter().any(covers)
    };
    (0..width * height).map(free).collect()
}

#[test]
fn outlines_cover_exactly_the_blocked_cells() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let (width, height, density) = (rng.usize(1..14), rng.usize(1..14), rng.f32());
        let mut free: Vec<bool> = (0..width * height).map(|_| rng.f32() < density).collect();
        free[rng.usize(..width * height)] = true;
        let pixels: Vec<u8> = free.iter().map(|&free| if free { 254 } else { 0 }).collect();
        let scene = Folder::with_pgm(width, &pixels).import("map.yaml", YAML).unwrap();
        assert_eq!(free_cells(&scene, width, height), free);
    }
}

#[test]
fn a_room_is_one_outline_with_exact_corners() {
    let scene = Folder::with_pgm(5, &[[0; 5], [0, 0, 255, 255, 0], [0; 5]].concat())
        .import("map.yaml", YAML)
        .unwrap();
    let expected =
        "Scene(name: \"map\", robot: Point, bounds: (min: (-0.95, 2), max: (-0.55, 2.3)), obstacles: [
        PolygonWithHoles(outer: [(-0.95, 2), (-0.55, 2), (-0.55, 2.3), (-0.95, 2.3)],
                         holes: [[(-0.85, 2.2), (-0.65, 2.2), (-0.65, 2.1), (-0.85, 2.1)]])])";
    assert_eq!(scene, expected.parse().unwrap());
}

#[test]
fn thresholds_are_strict_and_follow_the_mode() {
    // 204 and 102 have the occupancies 0.2 and 0.6 exactly.
    let folder = Folder::with_pgm(8, &[255, 205, 204, 102, 101, 51, 50, 19]);
    let free = |yaml: &str, unknown_is_free| {
        let scene =
            folder.import_with("map.yaml", yaml, &ImportOptions { robot: None, unknown_is_free }).unwrap();
        free_cells(&scene, 8, 1).iter().map(|&free| if free { '.' } else { '#' }).collect::<String>()
    };
    assert_eq!(free(YAML, false), "..######");
    assert_eq!(free(YAML, true), "....####");
    assert_eq!(free(&YAML.replace("negate: 0", "negate: true"), false), "######..");
    assert_eq!(free(&format!("{YAML}mode: scale"), true), "..######");
    assert_eq!(free(&format!("{YAML}mode: raw"), false), "#######.");
    assert_eq!(free(&format!("{YAML}mode: raw"), true), ".....##.");
}

#[test]
fn colours_are_averaged_and_transparency_is_unknown() {
    let folder = Folder::new();
    let pixels = vec![255, 255, 106, 255, 255, 255, 102, 255, 255, 255, 255, 0];
    let image = image::DynamicImage::from(image::RgbaImage::from_raw(3, 1, pixels).unwrap());
    for image in [image.to_rgba16().into(), image] {
        image.save_with_format(folder.0.path().join("map.img"), image::ImageFormat::Png).unwrap();
        assert_eq!(free_cells(&folder.import("map.yaml", YAML).unwrap(), 3, 1), [true, false, false]);
    }
}

#[test]
fn faulty_maps_are_refused() {
    let folder = Folder::with_pgm(2, &[255, 0]);
    let cases = [
        ("0.0]", "1.57]", "turned"),
        (", 0.0]", "]", "three numbers"),
        ("0.1", "0", "above zero"),
        ("0.1", "0,1", "decimal comma"),
        ("0.6", "60", "between 0 and 1"),
        ("0.6", "0.1", "above `occupied_thresh`"),
        ("negate: 0", "negate: 2", "0 or 1"),
        ("negate: 0", "negate: 1\nmode: raw", "no agreed meaning"),
        ("negate: 0", "negate: 0\nmode: scaled", "did you mean `scale`"),
        ("negate: 0", "negate: 0\nnegate: 1", "twice"),
        ("resolution", "resolutoin", "did you mean `resolution`"),
        ("0.2", "0", "no free cell"),
        ("map.img", "other.img", "cannot read"),
        ("map.img", "map.yaml", "cannot be decoded"),
        ("[-1", "[[-1", "not valid YAML"),
    ];
    for (good, bad, expected) in cases {
        assert_says(folder.import("map.yaml", &YAML.replace(good, bad)), expected);
    }
    fs::write(folder.0.path().join("map.img"), "P5 100000 100000 255 ").unwrap();
    assert_says(folder.import("map.yaml", YAML), "more than the limit");
    assert_says(folder.import("map.pgm", "P2 1 1 255 0"), "YAML file");
    assert_says(folder.import("notes.txt", "hello"), "format is not known");
}

const WKT: &str = "SRID=4326;MULTIPOLYGON (((0 0, 4 0, 0.10000000000000000000001 4, 0 0), (1 1, 2 1, 1 2, 1 1)))
# a comment\npolygon empty\nGEOMETRYCOLLECTION (POINT (-1e-30 +2), LINESTRING (0 0, 1 1, 2 0))\nPOINT Z (5 6 7)";
const GEOJSON: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "id": 7, "properties": {"a\"1": "2 [", "b": -1.5, "c": true}, "geometry": {"type": "MultiPolygon",
 "coordinates": [[[[0, 0], [4, 0], [0.10000000000000000000001, 4], [0, 0]], [[1, 1], [2, 1], [1, 2], [1, 1]]]]}},
{"type": "Feature", "properties": null, "geometry": null},
{"type": "Feature", "properties": {}, "geometry": {"type": "GeometryCollection", "geometries": [
 {"type": "Point", "coordinates": [-1e-30, 2]}, {"type": "LineString", "coordinates": [[0, 0], [1, 1], [2, 0]]},
 {"type": "MultiPoint", "coordinates": [[5, 6, 7]]}]}}]}"#;

#[test]
fn wkt_and_geojson_keep_every_digit() {
    let expected = "Scene(name: \"plan\", robot: Rigid(Segment((0, 0), (1, 0))), obstacles: [
        PolygonWithHoles(outer: [(0, 0), (4, 0), (0.10000000000000000000001, 4)], holes: [[(1, 1), (2, 1), (1, 2)]]),
        Circle(center: (-1e-30, 2), radius: 0), Polyline([(0, 0), (1, 1), (2, 0)]), Circle(center: (5, 6), radius: 0)])";
    let options =
        ImportOptions { robot: Some("Rigid(Segment((0, 0), (1, 0)))".into()), unknown_is_free: false };
    for (name, text) in [("plan.wkt", WKT), ("plan.txt", WKT), ("plan.geojson", GEOJSON), ("plan", GEOJSON)] {
        assert_eq!(
            Folder::new().import_with(name, text, &options).unwrap(),
            expected.parse().unwrap(),
            "{name}"
        );
    }
}

#[test]
fn faulty_geometry_and_robots_are_refused() {
    let folder = Folder::new();
    let crossed = folder.import("a.wkt", "POINT (0 0)\nPOLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))");
    assert_eq!(crossed.as_ref().unwrap_err().position(), Some((2, 11)));
    assert_says(crossed, "crosses itself");
    assert_says(folder.import("a.wkt", "POLYGON ((0 0, 1 1))"), "at least 3");
    assert_says(folder.import("a.wkt", "POLYGON ((0 0, 1"), "not valid WKT");
    assert_says(folder.import("a.wkt", "POINT (0 1e999999999)"), "limit");
    assert_says(folder.import("a.wkt", "POINT EMPTY"), "holds no");
    assert_says(folder.import("a.wkt", &"GEOMETRYCOLLECTION (".repeat(100_000)), "nesting");
    assert_says(folder.import("a.json", "{\"type\": }"), "not valid JSON");
    assert_says(folder.import("a.json", "{\"type\": \"Polygon\"}"), "not GeoJSON");
    for (robot, expected) in [("Translating(Sphere(radius: 1))", "is 3D"), ("point", "did you mean `Point`")]
    {
        let options = ImportOptions { robot: Some(robot.into()), unknown_is_free: false };
        assert_says(folder.import_with("a.wkt", WKT, &options), expected);
    }
}

#[test]
fn corrupted_files_are_refused_or_give_scenes() {
    let folder = Folder::with_pgm(2, &[255, 0]);
    for (name, sample) in [("a.yaml", YAML), ("a.wkt", WKT), ("a.json", GEOJSON)] {
        fuzz(&[sample], 1500, |text| folder.import(name, text).map(drop));
    }
}
