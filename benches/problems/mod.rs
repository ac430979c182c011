//! The problems that `planner` and `peers` both time.

mod arm;
mod generate;
mod ring;

use generate::{Maze, forest};
use pianomover::{Query, Scene};
pub use ring::ring;

/// One query, and the answer that every run must give.
pub struct Problem {
    pub name: &'static str,
    pub scene: Scene,
    pub query: Query,
    pub has_path: bool,
}

impl Problem {
    /// The first query of a scene, which has a path.
    fn new(name: &'static str, text: &str) -> Self {
        let scene: Scene = text.parse().unwrap_or_else(|error| panic!("{name}: {error}"));
        Self { name, query: scene.queries()[0].clone(), scene, has_path: true }
    }

    fn asking(self, query: &str) -> Self {
        Self { query: self.scene.query(query).unwrap().clone(), ..self }
    }

    fn stuck(self) -> Self {
        Self { has_path: false, ..self }
    }
}

macro_rules! gallery {
    ($name:literal) => {
        include_str!(concat!("../../scenes/", $name, ".ron"))
    };
}

/// The longest ladder that turns this corner is 2 sqrt(2) = 2.82842... long.
fn ladder(half_length: &str) -> String {
    format!(
        "Scene(robot: Rigid(Segment((-{half_length}, 0), ({half_length}, 0))),
            bounds: (min: (0, 0), max: (5, 4)), obstacles: [Rect(min: (1, 1), max: (5, 4))],
            queries: [(name: \"corner\", start: (3.4, 0.5, 0), goal: (0.5, 2.4, -90))])"
    )
}

/// Two discs of diameter 1 change ends, which they can exactly if the corridor is wider than 2.
fn corridor(width: &str) -> String {
    format!(
        "Scene(robot: Team([Translating(Circle(radius: 0.5)), Translating(Circle(radius: 0.5))]),
            bounds: (min: (0, 0), max: (8, {width})),
            queries: [(name: \"swap\", start: (1, 1, 7, 1), goal: (7, 1, 1, 1))])"
    )
}

/// Stretched out, the arm meets the post; with its last joint bent, it passes.
const FOUR_LINKS: &str = r#"Scene(
    robot: Arm(links: [(length: 1), (length: 1), (length: 1), (length: 1)]),
    obstacles: [Circle(center: (2.7, 2.7), radius: 0.4), Circle(center: (-2.7, -2.7), radius: 0.4)],
    queries: [(name: "past", start: (0, 0, 0, 0), goal: (90, 0, 0, 0))],
)"#;

/// It must fold to pass the posts.
const SIX_LINKS: &str = r#"Scene(
    robot: Arm(links: [(length: 1), (length: 1), (length: 1), (length: 1), (length: 1), (length: 1)]),
    obstacles: [Circle(center: (0, 2.5), radius: 0.4), Circle(center: (0, -3), radius: 0.4)],
    queries: [(name: "past", start: (0, 0, 0, 0, 0, 0), goal: (180, 0, 0, 0, 0, 0))],
)"#;

const THREE_DISCS: &str = r#"Scene(
    robot: Team([
        Translating(Circle(radius: 0.5)), Translating(Circle(radius: 0.5)), Translating(Circle(radius: 0.5)),
    ]),
    bounds: (min: (0, 0), max: (6, 4)),
    queries: [(name: "reverse", start: (1, 2, 3, 2, 5, 2), goal: (5, 2, 3, 2, 1, 2))],
)"#;

const DISC_AND_PLANK: &str = r#"Scene(
    robot: Team([Translating(Circle(radius: 0.4)), Rigid(Rect(min: (-0.8, -0.15), max: (0.8, 0.15)))]),
    bounds: (min: (0, 0), max: (6, 2.2)),
    queries: [(name: "swap", start: (1, 1.1, 5, 1.1, 90), goal: (5, 1.1, 1, 1.1, 90))],
)"#;

/// One body in the plane.
pub fn bodies() -> Vec<Problem> {
    vec![
        Problem::new("disc in a small maze", gallery!("maze")),
        Problem::new("point in a maze", &Maze::new(16).for_point()),
        Problem::new("point among curves", gallery!("curves")),
        Problem::new("ladder of 2.8", &ladder("1.4")),
        Problem::new("ladder of 2.8284", &ladder("1.4142")),
        Problem::new("ladder of 2.8286", &ladder("1.4143")).stuck(),
        Problem::new("sofa", gallery!("sofa")),
        Problem::new("piano to the parlour", gallery!("piano")),
        Problem::new(
            "disc on a map of 100 rooms",
            &Maze::new(10).as_map("Translating(Circle(radius: 0.3))", false),
        ),
        cart_on_a_map("cart on a map of 100 rooms", 10),
    ]
}

const CART: &str = "Rigid(Rect(min: (-0.45, -0.3), max: (0.45, 0.3)))";

/// A cart crosses the map of a building with this many rooms along each side.
fn cart_on_a_map(name: &'static str, side: usize) -> Problem {
    Problem::new(name, &Maze::new(side).as_map(CART, true))
}

/// Arms, teams, a workspace in three dimensions, and sets written by hand.
pub fn other_robots() -> Vec<Problem> {
    vec![
        Problem::new("arm of 2 links", gallery!("arm")),
        Problem::new("arm of 3 links", gallery!("shelf")),
        Problem::new("arm of 4 links", FOUR_LINKS),
        Problem::new("arm of 6 links", SIX_LINKS),
        Problem::new("two discs, corridor of 2.05", &corridor("2.05")),
        Problem::new("two discs, corridor of 1.95", &corridor("1.95")).stuck(),
        Problem::new("disc and square, one alcove", gallery!("team")),
        Problem::new("three discs", THREE_DISCS),
        Problem::new("disc and turning plank", DISC_AND_PLANK),
        Problem::new("ball in space", gallery!("drone")),
        Problem::new("cubics, one real root", gallery!("cubics")),
        Problem::new("cubics, one root to three", gallery!("cubics")).asking("one to three").stuck(),
        Problem::new("four-bar linkage (thin set)", gallery!("four-bar")),
    ]
}

/// A board of 1.8 by 0.9 by 0.1, and a window in a wall. It passes on the diagonal if the side is over 0.707.
fn window(half_side: &str) -> String {
    format!(
        "Scene(robot: Rigid(Cuboid(min: (-0.9, -0.45, -0.05), max: (0.9, 0.45, 0.05))),
            bounds: (min: (-2.5, -2, -1.5), max: (2.5, 2, 1.5)),
            obstacles: [
                Cuboid(min: (-0.1, -2, -1.5), max: (0.1, -{half_side}, 1.5)),
                Cuboid(min: (-0.1, {half_side}, -1.5), max: (0.1, 2, 1.5)),
                Cuboid(min: (-0.1, -{half_side}, -1.5), max: (0.1, {half_side}, -{half_side})),
                Cuboid(min: (-0.1, -{half_side}, {half_side}), max: (0.1, {half_side}, 1.5)),
            ],
            queries: [(name: \"through\", start: (-1.5, -0.8, -1.2, 0, 0, 90), goal: (1.5, 0.8, -1.2, 0, 0, 90))])"
    )
}

/// A pipe in corridors 1 wide and 2 high. Level, it rounds the corner up to about 2.8 long, and tilted up to 3.4.
fn pipe(half_length: &str) -> String {
    format!(
        "Scene(robot: Rigid(Cylinder(from: (-{half_length}, 0, 0), to: ({half_length}, 0, 0), radius: 0.02)),
            bounds: (min: (0, 0, 0), max: (5, 5, 2)), obstacles: [Cuboid(min: (1, 1, 0), max: (5, 5, 2))],
            queries: [(name: \"corner\", start: (3, 0.5, 0.3, 0, 0, 0), goal: (0.5, 3, 0.3, 0, 0, -90))])"
    )
}

const CRATE_AMONG_PILLARS: &str = r#"Scene(
    robot: Rigid(Cuboid(min: (-0.5, -0.4, -0.3), max: (0.5, 0.4, 0.3))),
    bounds: (min: (0, 0, 0), max: (12, 8, 4)),
    obstacles: [
        Cylinder(from: (4, 3, 0), to: (4, 3, 4), radius: 0.5),
        Cylinder(from: (8, 5, 0), to: (8, 5, 4), radius: 0.5),
        Cuboid(min: (5.5, 0, 0), max: (6.5, 5, 2)),
    ],
    queries: [(name: "across", start: (1, 1.5, 0.5, 0, 0, 0), goal: (11, 6.5, 0.5, 0, 0, 90))],
)"#;

/// The [`ring`] leaves a post by its top, and goes down over another.
fn quoits() -> String {
    let (vertices, triangles) = ring();
    let vertices = Vec::from_iter(vertices.into_iter().map(|[x, y, z]| (x, y, z)));
    let triangles = Vec::from_iter(triangles.into_iter().map(|[a, b, c]| (a, b, c)));
    format!(
        "Scene(robot: Rigid(Mesh(vertices: {vertices:?}, triangles: {triangles:?})),
            bounds: (min: (-2, -1, 0), max: (2, 1, 2)),
            obstacles: [
                Cylinder(from: (-1, 0, 0), to: (-1, 0, 1.2), radius: 0.15),
                Cylinder(from: (1, 0, 0), to: (1, 0, 1.2), radius: 0.15),
            ],
            queries: [(name: \"across\", start: (-1, 0, 0.2, 0, 0, 0), goal: (1, 0, 0.2, 0, 0, 0))])"
    )
}

/// One body that turns in space.
pub fn solids() -> Vec<Problem> {
    vec![
        Problem::new("crate among pillars", CRATE_AMONG_PILLARS),
        Problem::new("board, window of 1.2", &window("0.6")),
        Problem::new("board, window of 0.8", &window("0.4")),
        Problem::new("board, window of 0.6", &window("0.3")).stuck(),
        Problem::new("pipe of 2.4 round a corner", &pipe("1.2")),
        Problem::new("pipe of 3.2 round a corner", &pipe("1.6")),
        Problem::new("ring of 2304 triangles, post to post", &quoits()),
        Problem::new("piano up a stairwell", gallery!("stairwell")),
        Problem::new("sofa stood on end", gallery!("hallway")),
        Problem::new("wardrobe to the loft", gallery!("wardrobe")).stuck(),
    ]
}

/// An arm from a URDF.
pub fn arms() -> Vec<Problem> {
    let (shelves, shelf_to_shelf) = (arm::shelves(), [[0.0, 0.6, 0.3], [0.0, 0.6, 0.6]]);
    let out_of_the_hutch =
        |link, load| arm::scene(link, load, arm::HUTCH, [[0.0, 0.55, 0.3], [1.5, 0.55, 0.3]]);
    vec![
        Problem::new("balls, shelf to shelf", &arm::scene(arm::balls, 0.04, &shelves, shelf_to_shelf)),
        Problem::new("meshes, shelf to shelf", &arm::scene(arm::tube, 0.04, &shelves, shelf_to_shelf)),
        Problem::new("balls, load of 0.18 through a hole of 0.2", &out_of_the_hutch(arm::balls, 0.09)),
        Problem::new("meshes, load of 0.18 through a hole of 0.2", &out_of_the_hutch(arm::tube, 0.09)),
        Problem::new("meshes, load of 0.2 at a hole of 0.2", &out_of_the_hutch(arm::tube, 0.1)).stuck(),
    ]
}

/// Pairs in which the second has about ten times the obstacles.
pub fn growth() -> [[Problem; 2]; 4] {
    let maze = |side| Maze::new(side).for_disc();
    let cut_maze = |name, side| Problem::new(name, &Maze::new(side).cut().for_disc()).stuck();
    [
        [Problem::new("forest of 200", &forest(200)), Problem::new("forest of 2000", &forest(2000))],
        [Problem::new("maze of 16 by 16", &maze(16)), Problem::new("maze of 50 by 50", &maze(50))],
        [cut_maze("maze of 16 by 16, cut", 16), cut_maze("maze of 50 by 50, cut", 50)],
        [cart_on_a_map("cart on a map of 49 rooms", 7), cart_on_a_map("cart on a map of 484 rooms", 22)],
    ]
}

/// Queries that take long with sampling off, so that tiles do the work.
pub fn long_searches() -> [Problem; 2] {
    [
        Problem::new("piano to the study", gallery!("piano")).asking("study").stuck(),
        cart_on_a_map("cart on a map of 49 rooms", 7),
    ]
}

/// The input of a full decomposition. The first variable is the base.
pub struct System {
    pub name: &'static str,
    pub variables: &'static [&'static str],
    pub polynomials: &'static [&'static str],
}

/// A full decomposition with enough stacks to share out.
pub const FIVE_QUADRICS: System = System {
    name: "five quadrics",
    variables: &["x", "y", "z"],
    polynomials: &[
        "x^2 + y^2 + z^2 - 4",
        "z^2 + 3*x*z - 2*y^2 + x - 1",
        "2*z^2 - y*z + x*y - 3*x + y",
        "z^2 - x*y + 2*y*z + x^2 - y - 2",
        "z^2 + x*z - 3*y*z + y^2 + 2*x - 3",
    ],
};
