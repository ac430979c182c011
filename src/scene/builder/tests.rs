use fastrand::Rng;
use geo_types::{Line, LineString, MultiPolygon, Polygon, Rect, Triangle, coord, point};
use nalgebra::{Point2, Vector3};
use num_bigint::BigInt;

use super::*;
use crate::formula::{Formula, Quantifier};
use crate::number::{Rational, Relation};
use crate::poly::Poly;
use crate::scene::{Robot, Scene, Shape};

fn read(fields: &str) -> Scene {
    format!("Scene({fields})").parse().unwrap()
}

fn among(obstacle: impl Into<ShapeSpec>) -> SceneBuilder {
    Scene::builder(Robot::Point).obstacle(circle([0, 0], 1)).obstacle(obstacle)
}

#[track_caller]
fn assert_refused(scene: SceneBuilder, part: &str, words: &str) {
    let error = scene.build().expect_err(words);
    assert!(error.part() == part && error.message().contains(words), "{error}");
}

#[test]
fn a_float_is_its_shortest_decimal() {
    let value =
        |number: Number| Scene::builder(Robot::Point).clearance(number).build().unwrap().clearance().clone();
    let ten_to = |power| BigInt::from(10).pow(power);
    assert_eq!(value(0.1.into()), Rational::new(1, 10));
    assert_eq!(value(0.1_f32.into()), Rational::new(1, 10));
    assert_eq!(value((0.1 + 0.2).into()), Rational::new(30_000_000_000_000_004_i64, ten_to(17)));
    assert_eq!(value((-0.0).into()), 0.into());
    assert_eq!(value(1e23.into()), ten_to(23).into());
    assert_eq!(value(5e-324.into()), Rational::new(5, ten_to(324)));
    assert_eq!(value(f64::MAX.into()), (ten_to(292) * 17_976_931_348_623_157_i64).into());
    assert_eq!(value(u128::MAX.into()), ((BigInt::from(1) << 128_u32) - 1_u32).into());
}

#[test]
fn other_crates_types_give_the_scene_of_the_file() {
    let ring = |side: f64| LineString::from(vec![(-side, 0.0), (side, 0.0), (0.0, side)]);
    let [a, b, c] = [coord! { x: 0, y: 0 }, coord! { x: 2, y: 1 }, coord! { x: 0, y: 3 }];
    let planar = Scene::builder(Robot::Point)
        .bounds(Point2::new(-9, -9), point!(x: 9.5, y: 9.0))
        .obstacle(Polygon::new(ring(4.0), vec![ring(0.1)]))
        .obstacle(MultiPolygon(vec![Polygon::new(ring(1.0), Vec::new())]))
        .obstacles([&ring(2.0)])
        .obstacle(Line::new(a, b))
        .obstacle(Rect::new(b, a))
        .obstacle(Triangle::new(a, b, c))
        .query("q", &[5.0, 5.5][..], (Rational::new(1, 3), 7_u8));
    let expected = read(
        r#"robot: Point, bounds: (min: (-9, -9), max: (9.5, 9)), obstacles: [
            PolygonWithHoles(outer: [(-4, 0), (4, 0), (0, 4)], holes: [[(-0.1, 0), (0.1, 0), (0, 0.1)]]),
            Union([Polygon([(-1, 0), (1, 0), (0, 1)])]), Polyline([(-2, 0), (2, 0), (0, 2)]),
            Segment((0, 0), (2, 1)), Rect(min: (0, 0), max: (2, 1)), Polygon([(0, 0), (2, 1), (0, 3)])],
        queries: [(name: "q", start: (5, 5.5), goal: ("1/3", 7))]"#,
    );
    assert_eq!(planar.build().unwrap(), expected);
    let spatial = Scene::builder(translating(sphere(Vector3::new(0.0, 0.0, 0.3), 1))).build().unwrap();
    assert_eq!(spatial, read("robot: Translating(Sphere(center: (0, 0, 0.3), radius: 1))"));
}

#[test]
fn errors_name_the_part() {
    let triangle = [[0, 0], [9, 0], [0, 9]];
    let huge = Rational::new(1, BigInt::from(3).pow(30_000));
    let shapes = [
        (circle([0.0, f64::NAN], 1), ".center[1]", "not a number"),
        (capsule([0, 0], [1, 1], f64::INFINITY), ".radius", "infinite"),
        (circle([0, 0], huge), ".radius", "limit of 10000 digits"),
        (circle([0, 0, 0], 1), ".center", "mixes 2D and 3D"),
        (segment([0, 0], [0; 0]), ".to", "0 coordinates"),
        (rect([0, 2], [1, 1]), ".min", "above `max`"),
        (union([rect([0, 0], [1, 1]), polyline([[0, 0]])]), ".parts[1].points", "at least 2 points"),
        (polygon([[0, 0], [2, 2], [2, 0], [0, 2]]), ".outer[0]", "crosses itself"),
        (polygon_with_holes(triangle, [[[-1, 1], [-2, 1], [-1, 2]]]), ".holes[0][1]", "not inside"),
        (Shape::Polygon { rings: Vec::new() }.into(), ".outer", "at least 3 points"),
        (Shape::Union(Vec::new()).into(), ".parts", "at least 1 shape"),
        (Shape::Convex { points: Vec::new(), radius: 1.into() }.into(), ".points", "at least 1 point"),
        (placed(region(Formula::constant(true)), [0, 0], 0), ".shape", "cannot be placed"),
        (cylinder([0, 0, 0], [0, 0, 1], 1), "", "mixes 2D and 3D"),
        (region(Formula::Atom(Poly::variable(2), Relation::Less)), ".formula", "mixes 2D and 3D"),
        (region(Formula::Atom(Poly::variable(usize::MAX), Relation::Less)), ".formula", "3 variables"),
        (region(Formula::Atom(Poly::variable(0).pow(1001), Relation::Less)), "", "limit"),
    ];
    for (shape, part, words) in shapes {
        assert_refused(among(shape), &format!("obstacles[1]{part}"), words);
    }

    let unbound = Formula::Quantified(Quantifier::Exists, 5, Box::new(Formula::constant(true)));
    let truth = || Formula::constant(true);
    let robots = [
        (arm([0, 0], [link(1), link(1).limits(0.0, f64::NAN)]), ".links[1].limits[1]", "not a number"),
        (rigid(cylinder([0, 0, 1], [0, 0, 1], 1)), ".shape.to", "no axis"),
        (rigid(mesh([[0, 0, 1]], [[0, 0, -1]])), ".shape.triangles[0][2]", "no vertex"),
        (rigid(placed(sphere([0; 3], 1), [0; 3], [0; 4])), ".shape.rotation", "is zero"),
        (rigid(placed(sphere([0; 3], 1), [0; 3], 30)), ".shape.rotation", "mixes 2D and 3D"),
        (translating(region(truth())), ".shape", "part of a robot"),
        (Robot::Team(Vec::new()).into(), ".members", "at least 1 robot"),
        (custom(["a", "b c"], truth()), ".variables[1]", "cannot name"),
        (custom([""; 0], truth()), ".variables", "at least 1 variable"),
        (custom(["a"], Formula::Atom(Poly::variable(1), Relation::Less)), ".free", "1 variable"),
        (custom(["a"], unbound), ".free", "1 variable"),
    ];
    for (robot, part, words) in robots {
        assert_refused(Scene::builder(robot), &format!("robot{part}"), words);
    }

    let point = || Scene::builder(Robot::Point).query("a", [0, 0], [1, 1]);
    assert_refused(point().query("a", [0, 0], [1, 1]), "queries[1].name", "two queries");
    assert_refused(point().query("b", [0, 0], [1]), "queries[1].goal", "expected 2 coordinates");
    assert_refused(point().bounds([0, 0], [0, 1]), "bounds.min", "no room");
    assert_refused(point().clearance(-0.5), "clearance", "negative");
}

#[test]
fn deep_nesting_is_refused_without_recursion() {
    let dot = || Shape::Convex { points: vec![vec![0.into(); 2]], radius: 0.into() };
    let unions = |depth| (0..depth).fold(dot(), |shape, _| Shape::Union(vec![shape]));
    assert_refused(among(unions(97)), "obstacles[1]", "limit of 96 levels");
    assert_refused(among(unions(300_000)), "obstacles[1]", "nesting");
    assert_refused(
        among((0..300_000).fold(dot().into(), |shape, _| union([shape]))),
        "obstacles[1]",
        "nesting",
    );
    let teams = (0..300_000).fold(Robot::Point, |robot, _| Robot::Team(vec![robot]));
    assert_refused(Scene::builder(teams), "robot", "nesting");
    let formula = (0..300_000).fold(Formula::constant(true), |formula, _| Formula::Or(vec![formula]));
    assert_refused(among(region(formula)), "obstacles[1]", "nesting");

    let ring = [[0, 0], [1, 0], [0, 1]];
    let deepest = (0..96).fold(polygon_with_holes(ring, [ring]), |shape, _| union([shape]));
    let scene = Scene::builder(team([rigid(deepest)])).build().unwrap();
    assert_eq!(scene.to_ron().parse::<Scene>().unwrap(), scene);
}

#[test]
fn a_scene_too_large_for_a_file_is_refused() {
    assert_refused(among(polyline((0..1_000_000).map(|x| [x, 0]))), "scene", "3000000 values");
    assert_refused(Scene::builder(Robot::Point).name("\u{1b}".repeat(12 << 20)), "scene", "64 MiB");
}

#[test]
fn a_changed_scene_shares_its_obstacles_and_is_validated_again() {
    let obstacles = "Rect(min: (0, 0), max: (1, 1)), Circle(radius: 2)";
    let scene = read(&format!(
        "robot: Point, bounds: (min: (0, 0), max: (9, 9)), obstacles: [{obstacles}], \
         queries: [(start: (5, 5), goal: (6, 6))]"
    ));
    assert_eq!(scene.to_builder().build().unwrap(), scene);

    let turning = scene.to_builder().robot(rigid(segment([0, 0], [1, 0])));
    assert_refused(turning.clone(), "queries[0].start", "expected 3 coordinates");
    let turning = turning.clear_queries().unbounded().clearance(0.5).build().unwrap();
    assert_eq!(
        turning,
        read(&format!("robot: Rigid(Segment((0, 0), (1, 0))), clearance: 0.5, obstacles: [{obstacles}]"))
    );
    assert!(std::ptr::eq(turning.obstacles(), scene.obstacles()));

    let in_space = turning.to_builder().robot(translating(sphere([0, 0, 0], 1)));
    assert_refused(in_space, "obstacles[0]", "mixes 2D and 3D");
    assert_refused(scene.to_builder().obstacle(circle([0, 0], -1)), "obstacles[2].radius", "negative");
    let added = [circle([0, 0], 3), circle([0, 0], 4)];
    let odd = turning.to_builder().obstacles(added).retain_obstacles(|index| index % 2 == 1).build().unwrap();
    assert_eq!(
        odd.obstacles(),
        read("robot: Point, obstacles: [Circle(radius: 2), Circle(radius: 4)]").obstacles()
    );
}

#[test]
fn a_region_follows_the_dimension_of_its_scene() {
    let text = "exists t: t^2 = x";
    let formula = |names: &[&str]| Formula::parse(text, names).unwrap();
    let spatial = Scene::builder(Robot::Point).obstacle(region(formula(&["x"]))).bounds([0; 3], [1; 3]);
    let spatial = spatial.build().unwrap();
    assert_eq!(spatial.obstacles(), [Shape::Region(formula(&["x", "y", "z"]))]);
    let planar = spatial.to_builder().unbounded().build().unwrap();
    assert_eq!(planar.obstacles(), [Shape::Region(formula(&["x", "y"]))]);
}

/// Makes random descriptions, many of them odd and some not valid.
struct Generator {
    rng: Rng,
    dimension: usize,
}

impl Generator {
    fn several<T>(&mut self, most: usize, make: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.usize(1..=most)).map(|_| make(self)).collect()
    }

    fn size(&mut self) -> Number {
        match self.rng.u8(..12) {
            0 => f64::from_bits(self.rng.u64(..) >> 1).into(),
            1 => self.rng.f64().into(),
            2 => Rational::new(self.rng.u64(..), self.rng.u64(1..)).into(),
            3 => Rational::new(self.rng.u8(..), 3).into(),
            4..8 => 0.into(),
            _ => self.rng.u8(..9).into(),
        }
    }

    fn numbers(&mut self, count: usize) -> Vec<Number> {
        (0..count).map(|_| if self.rng.bool() { self.size() } else { self.rng.i8(-3..3).into() }).collect()
    }

    fn point(&mut self) -> Point {
        self.numbers(self.dimension).into()
    }

    fn text(&mut self) -> String {
        let pieces =
            ["\"", "\\", "'", "\\'", "\r", "\n", "\0", ", ", ")", "[", "é", "\u{301}", "\u{feff}", "//", " "];
        self.several(4, |this| this.rng.choice(pieces).unwrap()).concat()
    }

    /// Not simplified, as a program may assemble it.
    fn formula(&mut self, variables: usize, depth: usize) -> Formula {
        let parts =
            |this: &mut Self| (0..this.rng.usize(..4)).map(|_| this.formula(variables, depth - 1)).collect();
        match if depth == 0 { 3 } else { self.rng.u8(..5) } {
            0 => Formula::And(parts(self)),
            1 => Formula::Or(parts(self)),
            2 => Formula::Quantified(
                Quantifier::ForAll,
                variables,
                self.formula(variables + 1, depth - 1).into(),
            ),
            _ => {
                let [a, b] = [(); 2].map(|()| Poly::variable(self.rng.usize(..variables)));
                let [p, q] = [(); 2].map(|()| Poly::constant(self.rng.i32(-4..4)));
                Formula::Atom(a * b * p + q, self.rng.choice([Relation::Less, Relation::Equal]).unwrap())
            }
        }
    }

    fn shape(&mut self, depth: usize) -> ShapeSpec {
        let is_planar = self.dimension == 2;
        let (min, max) =
            (vec![-1; self.dimension], (0..self.dimension).map(|_| self.size()).collect::<Vec<_>>());
        match self.rng.u8(..13) {
            0 if is_planar => circle(self.point(), self.size()),
            0 => sphere(self.point(), self.size()),
            1 if is_planar => rect(min, max),
            1 => cuboid(min, max),
            2 if is_planar => rounded_hull([[0, 0], [2, 0], [2, 1], [0, 1]], self.size()),
            3 => capsule(self.point(), self.point(), self.size()),
            4 => polyline(self.several(20, Self::point)),
            5 if is_planar => polygon(self.several(5, Self::point)),
            6 if is_planar => {
                let hole = [self.point(), self.point(), self.point()];
                polygon_with_holes([[-9, -9], [99, -9], [-9, 99]], [hole])
            }
            7 if depth > 0 => union(self.several(3, |this| this.shape(depth - 1))),
            5 => cylinder(self.point(), self.point(), self.size()),
            6 | 8 if !is_planar => {
                let vertices = self.several(6, Self::point);
                let count = vertices.len();
                let triangles = self.several(12, |this| [(); 3].map(|()| this.rng.u32(..count as u32)));
                let scale = self.rng.choice([1.0, 0.001, 25.4]).unwrap();
                mesh_with_scale(vertices, triangles, scale.into())
            }
            9 | 10 if depth > 0 => {
                let count = if is_planar { 1 } else { self.rng.usize(3..=4) };
                placed(self.shape(depth - 1), self.point(), self.numbers(count))
            }
            _ => rounded_hull(self.several(5, Self::point), self.size()),
        }
    }

    fn robot(&mut self, depth: usize) -> RobotSpec {
        let random_link = |this: &mut Self| {
            let link = link(this.size()).radius(this.size());
            if this.rng.bool() { link.limits(-400, this.size()) } else { link }
        };
        match self.rng.u8(..5) {
            0 => translating(self.shape(2)),
            1 => rigid(self.shape(2)),
            2 if self.dimension == 2 => arm(self.point(), self.several(4, random_link)),
            3 if depth > 0 => team(self.several(3, |this| this.robot(depth - 1))),
            _ => Robot::Point.into(),
        }
    }

    fn scene(&mut self) -> Option<Scene> {
        let mut scene = match self.rng.u8(..4) {
            0 => {
                let names = ["q3", "e", "θ"][..self.dimension].to_vec();
                let variables = self.rng.usize(1..=self.dimension);
                Scene::builder(custom(names, self.formula(variables, 3)))
            }
            1 => {
                let variables = self.rng.usize(1..=3);
                Scene::builder(Robot::Point)
                    .obstacles(self.several(2, |this| region(this.formula(variables, 3))))
            }
            _ => Scene::builder(self.robot(2))
                .clearance(self.size())
                .obstacles(self.several(3, |this| this.shape(2))),
        };
        if self.rng.bool() {
            scene = scene.name(self.text()).bounds(vec![-9; self.dimension], self.point());
        }
        // A body in space has a number fewer with a roll, a pitch and a yaw.
        let has_angles = self.rng.bool();
        let names = scene.clone().build().ok()?.coordinates();
        let count = names.iter().filter(|name| !(has_angles && name.starts_with("qw"))).count();
        for _ in 0..self.rng.usize(..3) {
            scene = scene.query(self.text(), self.numbers(count), self.numbers(count));
        }
        scene.build().ok()
    }
}

#[test]
fn random_scenes_read_back_from_their_text() {
    let (mut generator, mut built) = (Generator { rng: Rng::with_seed(11), dimension: 2 }, 0);
    for round in 0..1500 {
        generator.dimension = 2 + round % 2;
        let Some(scene) = generator.scene() else { continue };
        let text = scene.to_ron();
        assert_eq!(
            text.parse::<Scene>().unwrap_or_else(|error| panic!("{error} in {text}")),
            scene,
            "{text}"
        );
        assert_eq!(scene.to_builder().build().unwrap(), scene);
        built += 1;
    }
    assert!(built > 1000, "{built}");
}
