use super::{Folder, assert_warns};
use crate::formats::{Import, ImportOptions, Importer};
use crate::input::InputError;
use crate::input::tests::{assert_says, fuzz};
use crate::number::Rational;
use crate::scene::{Scene, Shape};

fn load(importer: &Importer, text: &str) -> Result<Import, InputError> {
    Folder::new().load(importer, "plan", text)
}

#[track_caller]
fn assert_obstacles(import: &Import, shapes: &str) {
    let expected: Scene = format!("Scene(robot: Point, obstacles: [{shapes}])").parse().unwrap();
    assert_eq!(import.scene.obstacles(), expected.obstacles());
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

const TRIANGLE: &str = "Polygon([(0, 0), (4, 0), (0, 3)])";

const ONE_TRIANGLE: &[&str] = &[
    "POLYGON ((0 0 5, 4 0 5, 0 3 nan, 0 0 5))",
    "POLYGON((0 0 1 2,4 0 1 2,0 3 1 2,0 0 1 2))",
    "PolygonZ ((0 0 5, 4 0 5, 0 3 5, 0 0 5)), POINT EMPTY; # done",
    "TRIANGLE ((0 0, 4 0, 0 3, 0 0))",
    "TIN Z (((0 0 0, 4 0 0, 0 3 1, 0 0 0)))",
    "POLYHEDRALSURFACE M (((0 0 0, 4 0 0, 0 3 1, 0 0 0)))",
    "MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE ((0 0, 4 0, 0 3, 0 0))))",
    "MULTIPOLYGON (EMPTY, ((0 0, 4 0, 0 3, 0 0), EMPTY))\nMULTIPOINT (EMPTY)",
    "GEOMETRYCOLLECTION (LINESTRING EMPTY,\n  POLYGON ((0 0, 4 0,\n 0 3, 0 0)), MULTILINESTRING (EMPTY))",
    "WKT,id\n\"POLYGON ((0 0,4 0,0 3,0 0))\",1\n,2\n",
    "Walls, as surveyed\n\nid;name;geom\n1;\"a \"\"b\"\"; c\nd\";SRID=0;POLYGON((0 0,4 0,0 3,0 0))\n2;5\" pipe;NULL",
    "Report,,\n,,\nid,name,WKT\n1,,\n2,wall,\"POLYGON ((0 0, 4 0, 0 3, 0 0))\"",
    "name\tshape\nPoint (north)\tPOLYGON ((0 0, 4 0, 0 3, 0 0))",
    "\"POLYGON ((0 0, 4 0, 0 3, 0 0))\"",
    "POLYGON ((0 0, 4 0, 0 3, 0 0)),wall\nPOINT EMPTY,post",
    " id | st_astext\n----+-----\n  1 | POLYGON((0 0,4 0,0 3,0 0))\n(1 row)\n",
    r#"{"type": "Point", "coordinates": []}
       {"type": "LineString", "coordinates": null} {"type": "Feature", "geometry": {}}
       {"type": "MultiPolygon", "coordinates": [[], [[]], [[[0, 0], [4, 0], [0, 3], [0, 0]]]]}"#,
    "\u{1e}{\"type\": \"Feature\", \"geometry\": null}\n\u{1e}{\"type\": \"Feature\", \"properties\": {\"a\": NaN},
        \"geometry\": {\"type\": \"Polygon\", \"coordinates\": [[[0, 0], [4, 0], [0, 3], [0, 0]]]}}\n",
    r#"[{"type": "GeometryCollection", "geometries": []}, {"coordinates": [[[0, 0], [4, 0], [0, 3]]], "type": "Polygon"}]"#,
];

#[test]
fn every_spelling_gives_the_same_triangle() {
    for text in ONE_TRIANGLE {
        let import = load(&Importer::default(), text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_obstacles(&import, TRIANGLE);
        assert_warns(&import, &[]);
    }
    let points = load(&Importer::default(), "MULTIPOINT (1 2, (3 4), EMPTY)").unwrap();
    assert_obstacles(&points, "ConvexHull([(1, 2)]), ConvexHull([(3, 4)])");
    let upright =
        load(&Importer::default(), "POLYHEDRALSURFACE (((0 0 0, 4 0 0, 4 0 2, 0 0 2, 0 0 0)))").unwrap();
    assert_obstacles(&upright, "Polygon([(0, 0), (4, 0), (4, 0), (0, 0)])");
}

#[test]
fn mistakes_are_named_at_their_place() {
    let cases = [
        ("POLYGON ((0 0, 4 0 0 3, 1 1, 0 0))", (1, 16), "comma may be missing"),
        ("LINESTRING (0 0 1 1)", (1, 13), "one position"),
        ("MULTIPOINT (0 0, 1 1 2 2)", (1, 18), "comma may be missing"),
        ("POINT Z (1 2)", (1, 10), "the geometry has 3"),
        ("POINT (1,5 2,5)", (1, 9), "expected a number"),
        ("POINT (1 2), POLYGN ((0 0, 4 0, 0 3))", (1, 14), "expected a geometry"),
        ("POLYGN ((0 0, 4 0, 0 3))\nPOINT (1 2)", (1, 1), "expected a geometry"),
        ("POINT (1 2)\nCURVEPOLYGON (CIRCULARSTRING (0 0, 1 1, 0 0))", (2, 15), "arcs"),
        ("id,wkt\n1,POINT (1 2)\n2,PONT (3 4)", (3, 3), "expected a geometry"),
        ("id,wkt\n1,POINT (1 2)\n2,,POINT (3 4)", (3, 1), "3 columns, not 2"),
        ("wkt,id\nPOINT (1 2),\"a\nPOINT (3 4),b", (2, 13), "close its quotes"),
        ("a,b\nPOINT (1 2),POINT (3 4)", (2, 1), "several columns"),
        (r#"{"type": "LineString", "coordinates": [[0.125, 0.125], [1]]}"#, (1, 56), "two coordinates"),
        (r#"{"type": "Point", "coordinates": [0.125, null]}"#, (1, 42), "not a number"),
        (
            "{\"type\": \"Point\", \"coordinates\": []}\n{\"type\": \"Polygone\"}",
            (2, 10),
            "did you mean `Polygon`",
        ),
        (r#"[{"type": "Feature", "geomtry": {}}]"#, (1, 2), "no `geometry`"),
        (r#"{"type": "Point", "coordinates": [], "coordinates": [1, 2]}"#, (1, 38), "twice"),
    ];
    for (text, place, expected) in cases {
        let result = load(&Importer::default(), text);
        assert_eq!(result.as_ref().expect_err(text).position(), Some(place), "{text}");
        assert_says(result, expected);
    }
}

const STOREYS: &str = r#"
{"type": "Feature", "properties": {"level": 0.0, "use": "wall"}, "geometry": {"type": "Point", "coordinates": [1, 0]}}
{"type": "Feature", "properties": {"level": "0;1", "use": "stairs"}, "geometry": {"type": "Point", "coordinates": [2, 0]}}
{"type": "Feature", "properties": {"level": [1, 2], "tags": {"a": true}}, "geometry": {"type": "Point", "coordinates": [3, 0]}}
{"type": "Point", "coordinates": [4, 0]}"#;

#[test]
fn features_are_chosen_by_their_properties() {
    let kept = |text: &str, conditions: &[(&str, &str)]| {
        let importer = conditions
            .iter()
            .fold(Importer::default(), |importer, (key, value)| importer.filter(*key, *value));
        let x = |shape: &Shape| {
            if let Shape::Convex { points, .. } = shape { points[0][0].to_string() } else { panic!() }
        };
        load(&importer, text).map(|import| import.scene.obstacles().iter().map(x).collect::<String>())
    };
    assert_eq!(kept(STOREYS, &[("level", "0")]).unwrap(), "12");
    assert_eq!(kept(STOREYS, &[("level", "1")]).unwrap(), "23");
    assert_eq!(kept(STOREYS, &[("level", "0"), ("level", "2")]).unwrap(), "123");
    assert_eq!(kept(STOREYS, &[("level", "0"), ("use", "wall")]).unwrap(), "1");
    assert_eq!(kept(STOREYS, &[("tags.a", "true")]).unwrap(), "3");
    assert_eq!(kept("use,wkt\nwall,POINT (1 0)\ndoor,POINT (2 0)", &[("use", "door")]).unwrap(), "2");
    assert_says(kept(STOREYS, &[("use", "lift")]), "`stairs`, `wall`");
    assert_says(kept(STOREYS, &[("levle", "0")]), "did you mean `level`");
    assert_says(kept(WKT, &[("level", "0")]), "no properties");
}

#[test]
fn doubtful_geometry_is_not_read_in_silence() {
    let cases: [(&str, &[&str]); 8] = [
        (STOREYS, &["several storeys"]),
        ("LINESTRING (-122.42 37.77, -122.41 37.78)", &["--project"]),
        ("SRID=4326;LINESTRING (0 0, 10 10)", &["--project"]),
        ("SRID=3857;POINT (1e6 6e6)", &["Web Mercator"]),
        ("SRID=25832;LINESTRING (10 50, 10.1 50)\nLINESTRING (10 50, 10 50.1)", &[]),
        ("LINESTRING (0 0, 0.2 0.1)", &[]),
        (
            r#"{"type": "Point", "coordinates": [1, 2], "crs": {"properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}}"#,
            &["--project"],
        ),
        (
            r#"{"type": "Feature", "properties": {"radius": 2}, "geometry": {"type": "Point", "coordinates": [1, 2]}}"#,
            &["no circles"],
        ),
    ];
    for (text, warnings) in cases {
        assert_warns(&load(&Importer::default(), text).unwrap(), warnings);
    }
}

/// The place in space of a longitude and a latitude on the WGS 84 ellipsoid, from its two semi-axes.
fn earth_centred([longitude, latitude]: [f64; 2]) -> nalgebra::Vector3<f64> {
    let (a, b) = (6_378_137.0, 6_356_752.314_245);
    let (reduced, longitude) = ((b / a * latitude.to_radians().tan()).atan(), longitude.to_radians());
    [a * reduced.cos() * longitude.cos(), a * reduced.cos() * longitude.sin(), b * reduced.sin()].into()
}

#[test]
fn a_projection_keeps_lengths_and_bearings() {
    for centre in [[10.0, 50.0], [-122.4, 37.8], [151.2, -33.9], [180.0, -17.0], [0.0, 0.0]] {
        let wrapped = |longitude: f64| if longitude > 180.0 { longitude - 360.0 } else { longitude };
        let ends = [[centre[0] - 0.001, centre[1] - 0.002], [wrapped(centre[0] + 0.001), centre[1] + 0.002]];
        let text =
            format!("LINESTRING ({:.3} {:.3}, {:.3} {:.3})", ends[0][0], ends[0][1], ends[1][0], ends[1][1]);
        let given = centre.map(|degrees| degrees.to_string().parse::<Rational>().unwrap());
        let import = load(&Importer::default().project(Some(given)), &text).unwrap();
        assert_warns(&import, &[]);
        assert_eq!(load(&Importer::default().project(None), &text).unwrap().scene, import.scene);
        let Shape::Convex { points, .. } = &import.scene.obstacles()[0] else { panic!() };
        let [east, north] = [0, 1].map(|axis| points[1][axis].to_f64());
        let from_centre = |place| (earth_centred(place) - earth_centred(centre)).norm();
        assert!((east - from_centre([ends[1][0], centre[1]])).abs() < 1e-3, "{centre:?}");
        assert!((north - from_centre([centre[0], ends[1][1]])).abs() < 1e-3, "{centre:?}");
        assert_eq!(points[0], [-&points[1][0], -&points[1][1]]);
    }
    let importer = Importer::default().project(None);
    assert_warns(&load(&importer, "LINESTRING (10 50, 11 51)").unwrap(), &["wrong by up to 1.1%"]);
    assert_says(load(&importer, "POINT (37.77 -122.42)"), "longitude first");
    assert_says(load(&importer, "POINT (0 90)"), "pole");
}

#[test]
fn corrupted_geometry_is_refused_or_gives_scenes() {
    let folder = Folder::new();
    let importers = [
        Importer::default(),
        Importer::default().repair(true).project(None),
        Importer::default().floor(true),
    ];
    for importer in importers {
        fuzz(&[ONE_TRIANGLE, &[WKT, GEOJSON, WKT, GEOJSON, STOREYS]].concat(), 2000, |text| {
            folder.load(&importer, "a", text).map(drop)
        });
    }
}
