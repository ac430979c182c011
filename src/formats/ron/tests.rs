use crate::formula::Formula;
use crate::input::InputError;
use crate::input::tests::{assert_says, fuzz};
use crate::number::Rational;
use crate::scene::{Link, Robot, Scene, Shape};

const SAMPLES: &[&str] = &[
    r#"Scene(name: "a \"b\"\n\u{1b}é", robot: Rigid(Union([Segment((-1.4, 0), (1.4, 0)), Circle(radius: "1/3")])),
        bounds: (min: (0, 0), max: (6, 6)), clearance: 0.05, // a comment
        obstacles: [Rect(min: (1, 1), max: (1, 6)), Polyline([(0, 0), (1, 1), (2, 0)]), ConvexHull([(0, 0), (3, 1), (1, 2)]),
            PolygonWithHoles(outer: [(0, 0), (9, 0), (9, 9), (0, 9)], holes: [[(1, 1), (2, 1), (1, 2)]]),
            Polygon([(0, 0), (1, 0), (0, 1)]), Capsule(from: (0, 0), to: (1, 1), radius: 1e-30)],
        queries: [(name: "corner", start: (4.2, 0.5, 0), goal: (0.5, 4.2, -90))])"#,
    r#"Scene(robot: Team([Point, Arm(base: (1, 2), links: [(length: 1, radius: 0.1, limits: (-400, 20)), (length: 2)])]),
        queries: [(start: (0, 0, 0, 0), goal: (1, 1, 1, 1))])"#,
    "Scene(robot: Translating(Sphere(center: (0, 0, 1), radius: 1)), obstacles: [Cuboid(min: (0, 0, 0), max: (1, 2, 3))])",
    r#"Scene(robot: Point, obstacles: [Union([Region("exists t: x = t^2 and\n y < t")]), Region("z > 1")])"#,
    r#"Scene(robot: Custom(variables: ["a"], free: r"a^2 != 1"), bounds: (min: -2, max: (2,)))"#,
];

fn scene(fields: &str) -> Result<Scene, InputError> {
    format!("Scene({fields})").parse()
}

fn numbers(values: &[i32]) -> Vec<Rational> {
    values.iter().map(|&value| value.into()).collect()
}

#[test]
fn a_scene_holds_what_was_written() {
    let [rigid, team] = [0, 1].map(|index| SAMPLES[index].parse::<Scene>().unwrap());
    assert_eq!(rigid.name(), Some("a \"b\"\n\u{1b}é"));
    assert_eq!(*rigid.clearance(), Rational::new(1, 20));
    assert_eq!(rigid.queries()[0].goal, [Rational::new(1, 2), Rational::new(21, 5), Rational::from(-90)]);
    let Robot::Rigid(Shape::Union(parts)) = rigid.robot() else { panic!("{rigid:?}") };
    assert_eq!(parts[1], Shape::Convex { points: vec![numbers(&[0, 0])], radius: Rational::new(1, 3) });
    assert_eq!(rigid.coordinates(), ["x", "y", "angle"]);

    let first =
        Link { length: 1.into(), radius: Rational::new(1, 10), limits: Some(((-400).into(), 20.into())) };
    let links = vec![first, Link { length: 2.into(), radius: 0.into(), limits: None }];
    assert_eq!(*team.robot(), Robot::Team(vec![Robot::Point, Robot::Arm { base: numbers(&[1, 2]), links }]));
    assert_eq!(team.coordinates(), ["x_1", "y_1", "joint1_2", "joint2_2"]);
    assert_eq!(team.queries()[0].name, "1");
}

#[test]
fn a_cuboid_has_all_eight_corners() {
    let scene: Scene = SAMPLES[2].parse().unwrap();
    let Shape::Convex { mut points, .. } = scene.obstacles()[0].clone() else { panic!("{scene:?}") };
    points.sort();
    assert_eq!(points, (0..8).map(|n| numbers(&[n / 4, n / 2 % 2 * 2, n % 2 * 3])).collect::<Vec<_>>());
}

#[test]
fn loose_typing_gives_the_same_scene() {
    let clean = scene(
        r#"name: "é", robot: Point, bounds: (min: (-0.5, 1), max: (5, 1000)),
        obstacles: [Circle(radius: "1/3")], queries: [(name: "1", start: (1, 2), goal: (1000, 4))]"#,
    );
    let loose = "\u{feff}#![enable(implicit_some)]\r\n/* a /* nested */ comment */ ( // more\r
        queries: Some([Query(goal: [1_000, \"4\"], start: (+1, 2,),),]), clearance: None, name: Some(r#\"é\"#),\r
        bounds: Some(Bounds(min: [−.5,\u{a0}1], max: (5., 1E3))), robot: Point,
        obstacles: [Circle (radius: 1/3, center: None)])";
    assert_eq!(loose.parse::<Scene>().unwrap(), clean.unwrap());
}

#[test]
fn all_of_ron_is_read() {
    let text = r#"# ! [enable(unwrap_variant_newtypes /* ] */)] #![type = "[Scene]"] #![schema = "scene.ron"]
        r#Scene(r#robot: r#Arm(links: [(length: 0x1_F, radius: 0.1f32, limits: Some(-0b101i8, 0o17))]),
        name: "\xc3\xa9\xe2\x82\xac \xe9", clearance: 1e_1f64, bounds: Some(min: (-7i64, 1f32), max: (b'a', b'\x10')),
        queries: [(start: 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff, goal: 255u8)])"#;
    let plain = scene(
        r#"robot: Arm(links: [(length: 31, radius: 0.1, limits: (-5, 15))]), name: "é€ é", clearance: 10,
        bounds: (min: (-7, 1), max: (97, 16)), queries: [(start: 340282366920938463463374607431768211455, goal: 255)]"#,
    );
    assert_eq!(text.parse::<Scene>().unwrap(), plain.unwrap());
}

#[test]
fn a_written_scene_is_plain_ron() {
    for text in SAMPLES {
        ron::from_str::<ron::Value>(&text.parse::<Scene>().unwrap().to_ron()).unwrap();
    }
}

#[test]
fn the_layout_fills_lines_with_points() {
    let text = r#"Scene(
    name: "Ann's \"room\"",
    robot: Custom(variables: ["a"], free: "a - 1 > 0"),
    bounds: (min: ("1/3"), max: (2)),
)
"#;
    let polygon = "Scene(
    robot: Rigid(ConvexHull(points: [(0, 0), (1, 0), (0, 1)], radius: 0.5)),
    obstacles: [
        PolygonWithHoles(
            outer: [
                (0, 0), (1000.125, 0), (1000.125, 1000.125), (500.125, 2000.125), (0, 1000.125),
                (0, 500),
            ],
            holes: [[(1, 1), (2, 1), (1, 2)]],
        ),
    ],
)
";
    for text in [text, polygon] {
        assert_eq!(text.parse::<Scene>().unwrap().to_ron(), text);
    }
}

/// A comment after each opening bracket sends every number through the `ron` crate.
#[test]
fn numeric_groups_read_as_any_others_do() {
    fuzz(
        &[SAMPLES[2], "(robot: Point, obstacles: [Polygon([(0, 0), [-1.5, 0,], (1, 1), (0, 2),])])"],
        3000,
        |text| {
            let result = text.parse::<Scene>();
            if !text.contains(['"', '*', '#']) && !text.contains("//") {
                // An early end is reported after the last thing written.
                let text = format!("{text} //");
                let spaced = text.replace('(', "(    ").replace('[', "[    ").parse::<Scene>();
                let commented = text.replace('(', "(/**/").replace('[', "[/**/").parse::<Scene>();
                assert_eq!(
                    spaced.map_err(|error| error.position()),
                    commented.map_err(|error| error.position()),
                    "{text}"
                );
            }
            result.map(drop)
        },
    );
}

#[test]
fn a_point_robot_takes_its_dimension_from_anything() {
    let dimension = |fields: &str| scene(fields).unwrap().dimension();
    assert_eq!(dimension("robot: Point"), 2);
    assert_eq!(dimension("robot: Point, bounds: (min: (0, 0, 0), max: (1, 1, 1))"), 3);
    assert_eq!(dimension("robot: Point, obstacles: [Sphere(radius: 1)]"), 3);
    assert_eq!(dimension(r#"robot: Point, obstacles: [Region("z > 0")]"#), 3);
    assert_eq!(dimension(r#"robot: Point, obstacles: [Region("exists z: z^2 = x")]"#), 2);
    assert_eq!(
        dimension(
            "robot: Team([Point, Point]), queries: [(start: (0, 0, 0, 1, 1, 1), goal: (1, 1, 1, 0, 0, 0))]"
        ),
        3
    );
    for (point, names) in [("(0, 0)", &["x", "y"][..]), ("(0, 0, 0)", &["x", "y", "z"])] {
        let fields = format!(
            r#"robot: Point, obstacles: [Region("exists t: t^2 = x")], queries: [(start: {point}, goal: {point})]"#
        );
        let expected = Formula::parse("exists t: t^2 = x", names).unwrap();
        assert_eq!(scene(&fields).unwrap().obstacles(), [Shape::Region(expected)]);
    }
}

/// In each case `@` marks the place that the error must point at.
#[test]
fn mistakes_are_named_at_their_place() {
    let obstacles = [
        ("@circle(radius: 1)", "did you mean `Circle`"),
        ("@Rectangle(min: (0, 0), max: (1, 1))", "did you mean `Rect`"),
        ("@Disc(radius: 1)", "did you mean `Circle`"),
        ("Circle(@centre: (0, 0), radius: 1)", "did you mean `center`"),
        ("Circle(radius: 1, @radius: 2)", "given twice"),
        ("@Circle(center: (0, 0))", "needs the field `radius`"),
        ("Circle(@(0, 0), 1)", "no field name"),
        ("Circle(radius: @-1)", "negative"),
        ("Circle(radius: @0,5)", "decimal comma"),
        ("Circle(center: (@1,5, 2), radius: 1)", "decimal comma"),
        ("Circle(center: (@1,5, 2,5), radius: 1)", "decimal comma"),
        ("Circle(center: @(1, 5, 2), radius: 1)", "mixes 2D and 3D"),
        ("Circle(center: @(1), radius: 1)", "1 coordinate"),
        ("Circle(radius: @inf)", "expected a number"),
        ("Circle(radius: @0x1g)", "not a number"),
        ("Circle(radius: @-inf)", "not a number"),
        ("Circle(radius: @256u8)", "not a number"),
        ("Circle(center: (1, @2.3.4), radius: 1)", "not a number"),
        ("Circle(radius: @)", "expected a value"),
        ("Circle(radius@-1)", "put a comma"),
        ("Polygon@[(0, 0), (1, 0), (0, 1)]", "round brackets too"),
        ("ConvexHull(points: [(0, 0)], radius: @-1)", "negative"),
        ("Segment((0, 0), @(0, 0, 0))", "mixes 2D and 3D"),
        (
            "PolygonWithHoles(outer: [(0, 0), (9, 0), (0, 9)], holes: Some([[(-1, 1), @(-2, 1), (-1, 2)]]))",
            "hole 1 is not inside",
        ),
        ("Circle(radius: @1e999999999)", "limit"),
        ("Circle(radius: \"@1/0\")", "division by zero"),
        ("Circle(radius: 1) @Circle(radius: 2)", "put a comma"),
        ("Circle(radius: 1@", "still open"),
        ("Circle(radius: 1), @Sphere(radius: 1)", "mixes 2D and 3D"),
        ("Polygon([@(0, 0, 0), (1, 0, 0), (0, 1, 0)])", "mixes 2D and 3D"),
        ("Rect(min: @(0, 2), max: (1, 1))", "above `max` in coordinate 2"),
        ("@Polygon((0, 0), (1, 0), (0, 1))", "Polygon([(x, y), ...])"),
        ("Polygon(@[(0, 0), (1, 0)])", "at least 3 points"),
        ("Union(@[])", "at least 1 shape"),
        ("ConvexHull(@[])", "at least 1 point"),
        (
            "Polygon([@(0, 0), (2, 2), (2, 0), (0, 2)])",
            "`(0, 0)` to `(2, 2)` meets the edge from `(2, 0)` to `(0, 2)`",
        ),
        (r#"Region("x\t+ \u{79} < @sin(x)")"#, "only polynomials"),
        (r#"Circle(radius: 1), Region("@z > 0")"#, "unknown variable `z`"),
        (r#"Region("x @\le 1")"#, "unknown escape"),
    ];
    let others = [
        ("robot: Point, @obstacle: []", "did you mean `obstacles`"),
        ("robot: @Circle(radius: 1)", "`Translating(Circle(...))`"),
        ("robot: Rigid(Sphere(radius: 1)), queries: [(start: @(0, 0, 0, 0, 0, 0, 0), goal: 1)]", "is zero"),
        ("robot: Rigid(Circle(radius: 1)), bounds: (min: @(0, 0, 0), max: (1, 1, 1))", "mixes 2D and 3D"),
        ("robot: Arm(base: @(0, 0, 0), links: [(length: 1)])", "mixes 2D and 3D"),
        ("robot: Arm(links: @[])", "at least 1 link"),
        ("robot: Arm(links: [(length: @-1)])", "negative"),
        ("robot: Arm(links: [(length: 1, limits: @(10, 10))])", "no range"),
        ("robot: Team(@[])", "at least 1 robot"),
        (r#"robot: Team([@Custom(variables: ["a"], free: "true")])"#, "cannot be in a team"),
        (r#"robot: Custom(variables: ["a", @"a"], free: "true")"#, "twice"),
        (r#"robot: Custom(variables: ["a"], free: "true"), obstacles: [@Circle(radius: 1)]"#, "no obstacles"),
        (r#"robot: Custom(variables: ["a"], free: "true"), clearance: @1"#, "`clearance` cannot"),
        (
            r#"robot: Custom(variables: ["a"], free: "true"), bounds: (min: @(0, 0), max: (1, 1))"#,
            "expected 1 coordinate",
        ),
        (r#"robot: Point, clearance: @1, obstacles: [Union([Region("x > 0")])]"#, "`clearance` cannot"),
        (r#"robot: Translating(@Region("x > 0"))"#, "part of a robot"),
        (r#"robot: Team([Point]), obstacles: [Union([@Region("x > 0")])]"#, "only for a `Point`"),
        ("robot: Point, clearance: @-0.1", "negative"),
        ("robot: Point, bounds: (min: @(0, 1), max: (1, 1))", "no room"),
        ("robot: Rigid(Circle(radius: 1)), queries: [(start: @(0, 0), goal: (1, 1, 0))]", "(x, y, angle)"),
        ("robot: Point, queries: [(start: (0, 0), goal: @(1, 1, 0))]", "expected 2 coordinates, found 3"),
        (
            r#"robot: Point, queries: [(start: (0, 0), goal: (1, 1)), (name: @"1", start: (0, 0), goal: (1, 1))]"#,
            "two queries",
        ),
        ("\"robot\"@: Point", "without quotes"),
        ("robot: Point, @/* open", "comment never ends"),
        ("robot @= Point", "`name: value`"),
        ("robot: Point, name: @\"open", "never ends"),
    ];
    let obstacles =
        obstacles.map(|(shapes, expected)| (format!("robot: Point, obstacles: [{shapes}]"), expected));
    for (fields, expected) in
        obstacles.into_iter().chain(others.map(|(fields, expected)| (fields.into(), expected)))
    {
        let result = scene(&format!("\r\n{}", fields.replace('@', "")));
        assert_says(result.clone(), expected);
        assert_eq!(result.unwrap_err().position(), Some((2, fields.find('@').unwrap() + 1)), "{fields}");
    }
}

#[test]
fn each_limit_refuses() {
    assert_says("(".repeat(100_000).parse::<Scene>(), "nesting");
    assert_says(scene(&format!("robot: Team([{}])", "Point,".repeat(33))), "limit of 64 coordinates");
    let arm = |links| format!("Arm(links: [{}])", "(length: 1),".repeat(links));
    assert!(scene(&format!("robot: Team([{0}, {0}, {0}])", arm(4))).is_ok());
    assert_says(scene(&format!("robot: {}", arm(9))), "limit of 8 links");
    assert_says(scene(&format!("robot: Team([{}, Point, {}])", arm(4), arm(5))), "limit of 8 angles");
    let zigzag: String = (0..5000).map(|n| format!("({}, 0),", if n % 2 == 0 { n } else { -n })).collect();
    assert_says(scene(&format!("robot: Rigid(Polygon([{zigzag}]))")), "on top of each other");
    let line = format!("Polyline([{}])", "(0, 0),".repeat(7100));
    assert_says(scene(&format!("robot: Rigid({line}), obstacles: [{line}]")), "pairs of vertices");
    assert_says(
        scene(&format!("robot: Point, obstacles: [{}]", "Circle(radius: 1e9999),".repeat(5000))),
        "too large",
    );
    assert_says(scene(&"1,".repeat(3_000_001)), "limit of 3000000 values");
}

#[test]
fn the_deepest_scene_fits_the_stack() {
    let formula = format!("{}x{} > 0", "(".repeat(200), ")".repeat(200));
    let shape = format!("{}Region(\"{formula}\"){}", "Union([".repeat(98), "])".repeat(98));
    let deep = scene(&format!("robot: Point, obstacles: [{shape}]")).unwrap();
    assert_eq!(deep.to_ron().parse::<Scene>().unwrap(), deep);
}

#[test]
fn scenes_read_back_from_their_text() {
    let extreme = r#"Scene(robot: Point, obstacles: [Circle(center: (1e9999, -1e-10000), radius: "1e-9990/1073741824")])"#;
    for text in SAMPLES.iter().chain([&extreme]) {
        let scene: Scene = text.parse().unwrap();
        assert_eq!(scene.to_ron().parse::<Scene>().unwrap(), scene);
    }
}

#[test]
fn the_scenes_in_the_manual_load() {
    let examples: Vec<_> = include_str!("../../../docs/scenes.md").split("```ron").skip(1).collect();
    assert!(!examples.is_empty());
    for example in examples {
        example.split("```").next().unwrap().parse::<Scene>().unwrap();
    }
}

#[test]
fn corrupted_scenes_are_refused_or_read_back() {
    fuzz(SAMPLES, 6000, |text| {
        let scene: Scene = text.parse()?;
        assert_eq!(scene.to_ron().parse::<Scene>().unwrap(), scene, "{text}");
        Ok(())
    });
}
