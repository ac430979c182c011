//! Scene files in every spelling that release 0.1.0 reads, and the values that they stand for.

use pianomover::num_bigint::BigInt;
use pianomover::{Bounds, Formula, Link, Poly, Quantifier, Query, Rational, Relation, Robot, Scene, Shape};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/scenes-v1");

/// The scene in a file, which must also survive being written.
fn load(name: &str) -> Scene {
    let scene = Scene::load(format!("{FOLDER}/{name}.ron")).unwrap();
    assert_eq!(scene.to_ron().parse::<Scene>().unwrap(), scene);
    scene
}

fn point<const N: usize>(coordinates: [i32; N]) -> Vec<Rational> {
    coordinates.map(Rational::from).into()
}

fn points<const N: usize>(points: &[[i32; N]]) -> Vec<Vec<Rational>> {
    points.iter().copied().map(point).collect()
}

fn convex<const N: usize>(vertices: &[[i32; N]], radius: impl Into<Rational>) -> Shape {
    Shape::Convex { points: points(vertices), radius: radius.into() }
}

#[test]
fn planar_shapes_in_any_brackets() {
    for scene in ["shapes", "brackets"].map(load) {
        let body = vec![convex(&[[-1, 0], [1, 0]], 0), convex(&[[0, 0]], Rational::new(1, 2))];
        let obstacles = [
            convex(&[[1, 2]], 3),
            convex(&[[0, 1], [2, 1], [2, 3], [0, 3]], 0),
            Shape::Polyline(points(&[[0, 0], [1, 1], [2, 0]])),
            convex(&[[0, 0], [1, 1]], 2),
            Shape::Polygon { rings: vec![points(&[[0, 0], [1, 0], [0, 1], [0, 0]])] },
            Shape::Polygon {
                rings: vec![points(&[[0, 0], [9, 0], [0, 9]]), points(&[[1, 1], [2, 1], [1, 2]])],
            },
            Shape::Polygon { rings: vec![points(&[[0, 0], [1, 0], [0, 1]])] },
            convex(&[[0, 0], [3, 1], [1, 2], [1, 1]], 0),
        ];
        let queries = [
            Query { name: "a".into(), start: point([5, 5, 0]), goal: point([6, 6, -90]) },
            Query { name: "2".into(), start: point([5, 5, 0]), goal: point([5, 5, 720]) },
        ];
        assert_eq!(scene.name(), Some("shapes"));
        assert_eq!(*scene.robot(), Robot::Rigid(Shape::Union(body)));
        assert_eq!(scene.bounds(), Some(&Bounds { min: point([-9, -9]), max: point([9, 9]) }));
        assert_eq!(*scene.clearance(), Rational::new(1, 4));
        assert_eq!(scene.obstacles(), obstacles);
        assert_eq!(scene.queries(), queries);
    }
}

#[test]
fn shapes_in_space() {
    let scene = load("space");
    let cuboid = [[0, 0, 0], [1, 0, 0], [1, 2, 0], [0, 2, 0], [0, 0, 3], [1, 0, 3], [1, 2, 3], [0, 2, 3]];
    let obstacles = [
        convex(&[[1, 2, 3]], 0),
        convex(&cuboid, 0),
        convex(&[[0, 0, 0], [1, 1, 1]], 0),
        Shape::Polyline(points(&[[0, 0, 0], [1, 1, 1]])),
        convex(&[[0, 0, 0], [0, 0, 1]], 2),
        convex(&[[4, 4, 4]], 0),
    ];
    assert_eq!(*scene.robot(), Robot::Translating(convex(&[[0, 0, 0]], 1)));
    assert_eq!(scene.obstacles(), obstacles);
    assert_eq!((scene.name(), scene.bounds(), scene.clearance()), (None, None, &0.into()));
}

#[test]
fn teams_and_arms() {
    let plain = |length: i32| Link { length: length.into(), radius: 0.into(), limits: None };
    let links = vec![
        Link { radius: Rational::new(1, 2), limits: Some(((-400).into(), 20.into())), ..plain(1) },
        Link { limits: Some((0.into(), Rational::new(1, 2))), ..plain(0) },
        plain(3),
    ];
    let members = vec![
        Robot::Point,
        Robot::Translating(convex(&[[0, 0]], 1)),
        Robot::Arm { base: point([0, 0]), links: vec![plain(2)] },
        Robot::Arm { base: point([1, 2]), links },
    ];
    assert_eq!(*load("team").robot(), Robot::Team(members));
}

#[test]
fn regions() {
    let [x, y, t] = [0, 1, 3].map(Poly::variable);
    let square = Formula::atom(&t * &t - x.clone(), Relation::Equal);
    let wedge = [
        Formula::atom(&x + &x - y.clone(), Relation::LessOrEqual),
        Formula::atom(y - Poly::constant(1), Relation::NotEqual),
    ];
    let obstacles = [
        Shape::Region(Formula::Quantified(Quantifier::Exists, 3, Box::new(square))),
        Shape::Union(vec![Shape::Region(Formula::all(wedge))]),
    ];
    let scene = load("regions");
    assert_eq!(scene.obstacles(), obstacles);
    assert_eq!(scene.coordinates(), ["x", "y", "z"]);
}

#[test]
fn numbers() {
    let ten_to = |power| BigInt::from(10).pow(power);
    let small = [
        [(1, 10), (1, 1)],
        [(1, 2), (-5, 1)],
        [(1000, 1), (1, 2)],
        [(10_000_005, 10_000), (102, 1)],
        [(-1, 40), (-1, 2)],
        [(1, 3), (-3, 40)],
        [(1, 3), (1, 3)],
        [(1, 4), (12, 1)],
        [(7, 1), (0, 1)],
    ];
    let long: BigInt = (1..=45).fold(BigInt::ZERO, |number, digit| number * 10 + digit % 10);
    let mut expected = small.map(|ends| ends.map(|(above, below)| Rational::new(above, below))).to_vec();
    expected.push([long.into(), Rational::new(ten_to(29) + 1, ten_to(30))]);
    expected.push([ten_to(400).into(), Rational::new(1, ten_to(400))]);

    let scene = load("numbers");
    let found: Vec<_> =
        scene.queries().iter().map(|query| [&query.start[..], &query.goal].concat()).collect();
    assert_eq!(found, expected);
    assert_eq!(*scene.robot(), Robot::Custom { variables: vec!["t".into()], free: Formula::constant(true) });
    assert_eq!(scene.bounds(), Some(&Bounds { min: point([-1]), max: point([2]) }));
}

#[test]
fn strings() {
    let names = [
        "\"'\\\n\r\t\0",
        "AB𝑥CD\t",
        "café éè Ã©ÿ",
        "one line",
        "two\nlines",
        "\\n",
        "a \"# b",
        "// /* (1, 2) ] −1/3",
        "",
    ];
    let scene = load("strings");
    assert_eq!(scene.name(), Some("café € 𝑥"));
    assert_eq!(scene.queries().iter().map(|query| &query.name).collect::<Vec<_>>(), names);
}

#[test]
fn encodings_and_line_ends() {
    let (text, scene) = (std::fs::read_to_string(format!("{FOLDER}/strings.ron")).unwrap(), load("strings"));
    for (mark, line_end) in [("", "\r\n"), ("", "\r"), ("\u{feff}", "\n")] {
        let text = format!("{mark}{}", text.replace('\n', line_end));
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for bytes in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(Scene::from_bytes("file", &bytes).unwrap(), scene);
        }
        assert_eq!(text.parse::<Scene>().unwrap(), scene);
    }
    let windows_1252 = Scene::from_bytes("file", b"(robot:\xa0Point, name: \"caf\xe9 \x80\")").unwrap();
    assert_eq!(windows_1252.name(), Some("café €"));
}
