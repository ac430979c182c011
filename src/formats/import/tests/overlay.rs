use fastrand::Rng;

use super::{Folder, assert_warns, is_free, winding};
use crate::formats::Importer;
use crate::geometry::check_rings;
use crate::input::tests::assert_says;
use crate::number::Rational;
use crate::scene::Scene;

type Ring = Vec<Vec<Rational>>;

/// On so small a grid, rings often cross at vertices, share edges and have no area.
fn random_polygon(rng: &mut Rng) -> Vec<Ring> {
    let point = |rng: &mut Rng| vec![rng.i32(0..6).into(), rng.i32(0..6).into()];
    (0..rng.usize(1..4)).map(|_| (0..rng.usize(3..7)).map(|_| point(rng)).collect()).collect()
}

fn wkt(polygon: &[Ring]) -> String {
    let ring = |ring: &Ring| {
        Vec::from_iter(ring.iter().map(|point| format!("{} {}", point[0], point[1]))).join(", ")
    };
    format!("POLYGON (({}))\n", Vec::from_iter(polygon.iter().map(ring)).join("), ("))
}

/// Points on no line through two points of the grid, since their denominators are primes above 5.
fn probes(rng: &mut Rng) -> Vec<[Rational; 2]> {
    let mut coordinate = |prime: i32| Rational::new(rng.i32(-1..6) * prime + rng.i32(1..prime), prime);
    (0..60).map(|_| [coordinate(101), coordinate(103)]).collect()
}

/// Whether the outer ring goes round a point, and how many holes do.
fn rings_round(polygon: &[Ring], point: &[Rational; 2]) -> (bool, usize) {
    (winding(&polygon[0], point) != 0, polygon[1..].iter().filter(|hole| winding(hole, point) != 0).count())
}

#[test]
fn a_repair_blocks_what_the_rings_go_round() {
    let (mut rng, folder, mut repairs) = (Rng::with_seed(3), Folder::new(), 0);
    for _ in 0..300 {
        let polygon = random_polygon(&mut rng);
        let import = folder.load(&Importer::default().repair(true), "a.wkt", &wkt(&polygon)).unwrap();
        let is_faulty = check_rings(&polygon, &mut Default::default()).is_err();
        assert_warns(&import, if is_faulty { &["repaired 1 polygon"] } else { &[] });
        repairs += usize::from(is_faulty);
        for point in probes(&mut rng) {
            let expected = matches!(rings_round(&polygon, &point), (false, 0) | (true, 1));
            assert_eq!(is_free(&import.scene, &point), expected, "{} at {point:?}", wkt(&polygon));
        }
    }
    assert!(repairs > 150);
}

#[test]
fn a_repair_is_exact_and_keeps_every_edge() {
    let text = "POLYGON ((0 0, 1 1, 1 0, 0 2, 0 5, 0 0))";
    assert_says(Folder::new().import("a.wkt", text), "--repair");
    let import = Folder::new().load(&Importer::default().repair(true), "a.wkt", text).unwrap();
    let expected = "Scene(name: \"a\", robot: Point, obstacles: [Union([
        Polygon([(0, 2), (0, 0), (2/3, 2/3)]), Polygon([(2/3, 2/3), (1, 0), (1, 1)]), Segment((0, 2), (0, 5))])])";
    assert_eq!(import.scene, expected.parse::<Scene>().unwrap());
}

#[test]
fn a_floor_is_the_union_of_its_polygons() {
    let (mut rng, folder) = (Rng::with_seed(4), Folder::new());
    for _ in 0..200 {
        let polygons: Vec<_> = (0..rng.usize(2..5)).map(|_| random_polygon(&mut rng)).collect();
        let text: String = polygons.iter().map(|polygon| wkt(polygon)).collect();
        let scene = folder.load(&Importer::default().floor(true).repair(true), "a.wkt", &text).unwrap().scene;
        for point in probes(&mut rng) {
            let expected = polygons.iter().any(|polygon| rings_round(polygon, &point) == (true, 0));
            assert_eq!(is_free(&scene, &point), expected, "{text} at {point:?}");
        }
    }
}

#[test]
fn rooms_that_share_an_edge_have_no_wall_between_them() {
    let text =
        "POLYGON ((0 0, 2 0, 2 3, 0 3, 0 0))\nPOLYGON ((2 0, 5 0, 5 1, 2 1, 2 0))\nLINESTRING (1 0, 1 2)";
    let (folder, importer) = (Folder::new(), Importer::default().floor(true));
    let import = folder.load(&importer, "a.wkt", text).unwrap();
    let expected = "Scene(name: \"a\", robot: Point, bounds: (min: (0, 0), max: (5, 3)),
        obstacles: [Polygon([(2, 3), (2, 1), (5, 1), (5, 3)]), Segment((1, 0), (1, 2))])";
    assert_eq!(import.scene, expected.parse::<Scene>().unwrap());
    assert_warns(&import, &["stay obstacles"]);
    assert_says(folder.load(&importer, "a.wkt", "LINESTRING (1 0, 2 2)"), "no polygon");
    assert_says(folder.load(&importer, "a.wkt", "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))"), "--repair");
}

#[test]
fn a_slit_in_a_floor_is_a_wall_and_an_edge_between_rooms_is_not() {
    for (text, is_open) in [
        ("POLYGON((0 0, 9 0, 9 9, 5 9, 5 1, 5 9, 0 9, 0 0))", false),
        ("POLYGON((0 0, 9 0, 9 9, 0 9, 0 0), (5 0, 5 9, 5 4, 5 0))", false),
        ("POLYGON((0 0, 5 0, 5 9, 0 9, 0 0)) POLYGON((5 0, 9 0, 9 9, 5 9, 5 0))", true),
    ] {
        let scene = Folder::new().load(&Importer::default().floor(true), "a.wkt", text).unwrap().scene;
        let across = [[2, 5], [7, 5]].map(|point| Vec::from(point.map(crate::Rational::from)));
        let collision = crate::Planner::new(&scene).check(&across, &crate::Budget::default()).unwrap();
        assert_eq!(collision.is_none(), is_open, "{text}");
    }
}
