//! Drawings, held against the geometry that they should show.

use std::f64::consts::PI;

use super::artist::{Artist, Subject, View};
use super::coarse::coarsened;
use super::colour::Colour;
use super::drawing::{Drawing, Figure, Layer};
use super::form::Form;
use super::frame::Block;
use super::point::{Chain, Point};
use crate::budget::Budget;
use crate::planner::Planner;
use crate::scene::Scene;

/// The drawing of a scene's first query, if it has one.
fn draw(fields: &str, view: View) -> Drawing {
    let scene: Scene = format!("Scene({fields})").parse().unwrap();
    let (mut planner, budget, query) = (Planner::new(&scene), Budget::default(), scene.queries().first());
    let outcome = query.map(|query| planner.plan(&query.start, &query.goal, &budget).unwrap());
    Artist::new(&mut planner, &[], 24, &budget).draw(Subject { query, outcome: outcome.as_ref() }, view)
}

fn is_inside(rings: &[Chain], point: &Point) -> bool {
    let edges = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let crossed = edges.filter(|(a, b)| (a.y > point.y) != (b.y > point.y));
    crossed.filter(|(a, b)| a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x) > point.x).count() % 2 == 1
}

impl Drawing {
    /// The topmost opaque fill at a point of the scene.
    fn colour_at(&self, x: f64, y: f64) -> Colour {
        let point = self.stage.frame.place(&Point::new(x, y, 0.0));
        let fills = self.marks.iter().rev().filter_map(|mark| {
            let Figure::Areas { areas, fill, .. } = &mark.figure else { return None };
            let poses = mark.poses.clone().unwrap_or_else(|| vec![Default::default()]);
            let mut copies = poses.iter().flat_map(|pose| {
                let moved = |ring: &Chain| ring.iter().map(|corner| pose.apply(corner)).collect();
                areas.iter().map(move |rings| rings.iter().map(moved).collect::<Vec<Chain>>())
            });
            (fill.alpha == 1.0 && copies.any(|rings| is_inside(&rings, &point))).then_some(*fill)
        });
        fills.chain([Colour::PAPER]).next().unwrap()
    }

    fn obstacles(&self) -> impl Iterator<Item = &Figure> {
        self.marks.iter().filter(|mark| mark.layer == Layer::Obstacles).map(|mark| &mark.figure)
    }
}

fn is_bluish(colour: Colour) -> bool {
    colour != Colour::OBSTACLE && colour.rgb[2] > colour.rgb[0].saturating_add(20)
}

fn is_orange(colour: Colour) -> bool {
    colour.rgb[0] > colour.rgb[2].saturating_add(20)
}

#[test]
fn a_region_looks_the_same_wherever_it_is_and_at_any_scale() {
    for (x, y, unit) in [(0.0, 0.0, 1.0), (448_200.0, 5_411_900.0, 1.0), (0.0, 0.0, 1e-30), (0.0, 0.0, 1e30)]
    {
        let at = |u: f64, v: f64| format!("({:e}, {:e})", x + u * unit, y + v * unit);
        let drawing = draw(
            &format!(
                r#"robot: Point, bounds: (min: {}, max: {}),
                obstacles: [Region("(x - {x})^4 + (y - {y})^4 <= {unit:e}^4")]"#,
                at(-2.0, -2.0),
                at(2.0, 2.0)
            ),
            View::Workspace,
        );
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let [u, v] = [rng.f64(), rng.f64()].map(|share| 3.0 * share - 1.5);
            let (level, colour) = (u.powi(4) + v.powi(4), drawing.colour_at(x + u * unit, y + v * unit));
            assert!(
                (level - 1.0).abs() < 0.02 || (level < 1.0) == (colour == Colour::OBSTACLE),
                "{u} {v} {unit}"
            );
        }
    }
}

#[test]
fn a_thin_curve_is_drawn_however_it_is_written() {
    let halves = [
        "x^2 + y^2 = 1 and y >= 0",
        "(x^2 + y^2 - 1)^2 <= 0 and y > 0",
        "exists s: y = s^2 and x^2 + s^4 = 1",
    ];
    for formula in halves {
        let fields = format!(
            r#"robot: Point, bounds: (min: (-2, -2), max: (2, 2)), obstacles: [Region("{formula}")]"#
        );
        let (drawing, mut length) = (draw(&fields, View::Workspace), 0.0);
        for figure in drawing.obstacles() {
            let Figure::Lines(chains, _) = figure else { continue };
            for ends in chains.iter().flat_map(|chain| chain.windows(2)) {
                let [from, to] = [0, 1].map(|end| drawing.stage.frame.locate(&ends[end]));
                assert!((from.norm() - 1.0).abs() < 0.01 && from.y > -0.02, "{formula}");
                length += (to - from).norm();
            }
        }
        assert!((length - PI).abs() < 0.05, "{formula}: {length}");
    }
}

#[test]
fn a_ball_is_meshed_with_the_area_of_a_sphere() {
    for shape in [r#"Region("x^2 + y^2 + z^2 <= 1")"#, "Sphere(radius: 1)"] {
        let fields =
            format!("robot: Point, bounds: (min: (-2, -2, -2), max: (2, 2, 2)), obstacles: [{shape}]");
        let drawing = draw(&fields, View::Workspace);
        let Some(Figure::Surface(mesh, _)) = drawing.obstacles().next() else { panic!("no surface") };
        let corner = |number: usize| drawing.stage.frame.locate(&mesh.vertices[number]);
        let triangles = mesh.triangles().map(|corners| corners.map(corner));
        let area: f64 = triangles.map(|[a, b, c]| (b - a).cross(&(c - a)).norm() / 2.0).sum();
        assert!((area / (4.0 * PI) - 1.0).abs() < 0.03, "{shape}: {area}");
    }
}

#[test]
fn a_discs_obstacle_in_configuration_space_has_the_sum_of_the_radii() {
    let drawing = draw(
        "robot: Translating(Circle(radius: 0.5)), bounds: (min: (-4, -4), max: (4, 4)), obstacles: [Circle(radius: 1)]",
        View::Configuration,
    );
    for (sin, cos) in (0..40).map(|step| f64::from(step).sin_cos()) {
        assert_eq!(drawing.colour_at(1.48 * cos, 1.48 * sin), Colour::OBSTACLE);
        assert_eq!(drawing.colour_at(1.52 * cos, 1.52 * sin), Colour::series(0).tint(0.28));
    }
}

#[test]
fn with_no_path_each_end_colours_what_it_can_reach() {
    let robots =
        [("Point", ""), ("Translating(Circle(radius: 0.3))", ""), ("Rigid(Circle(radius: 0.3))", ", 0")];
    for (robot, angle) in robots {
        let fields = format!(
            "robot: {robot}, bounds: (min: (0, 0), max: (9, 3)),
            obstacles: [Segment((3, 0), (4, 3)), Segment((6, 0), (6, 3))],
            queries: [(start: (1, 1{angle}), goal: (8, 1{angle}))]"
        );
        let drawing = draw(&fields, View::Workspace);
        assert!(is_bluish(drawing.colour_at(2.9, 2.4)) && is_orange(drawing.colour_at(6.6, 2.4)), "{robot}");
        assert_eq!(drawing.colour_at(4.8, 1.5), Colour::FLOOR, "{robot}");
    }
}

#[test]
fn a_blocked_pose_picks_out_what_it_touches() {
    let drawing = draw(
        "robot: Translating(Circle(radius: 1)), obstacles: [Circle(radius: 1), Circle(center: (5, 0), radius: 1)],
        queries: [(start: (0, 4), goal: (5, 2))]",
        View::Workspace,
    );
    assert!(drawing.colour_at(0.0, 0.0) == Colour::OBSTACLE && is_orange(drawing.colour_at(5.0, 0.0)));
    assert!(drawing.status.contains("the goal is blocked"));
}

#[test]
fn an_arms_hand_moves_on_its_circle_through_a_half_turn() {
    let drawing =
        draw("robot: Arm(links: [(length: 2)]), queries: [(start: 100, goal: 260)]", View::Workspace);
    for share in [0.0, 0.3, 0.5, 0.77, 1.0] {
        let (pose, degrees) = (drawing.motion.as_ref().unwrap().at(share)[0], 100.0 + 160.0 * share);
        let (sin, cos) = f64::to_radians(degrees).sin_cos();
        assert!((drawing.stage.frame.locate(&pose.shift) - 2.0 * Point::new(cos, sin, 0.0)).norm() < 1e-3);
        assert!((pose.degrees - degrees).abs() < 1e-6);
    }
}

fn solid_form(shape: &str) -> Form {
    let scene: Scene = format!("Scene(robot: Point, obstacles: [{shape}])").parse().unwrap();
    Form::solid(scene.obstacles(), 1.0)
}

#[test]
fn a_cylinder_is_round_with_flat_ends_and_only_its_rims_are_creased() {
    let form = solid_form("Cylinder(from: (1, 1, 1), to: (2, 3, 3), radius: 0.5)");
    let axis = Point::new(1.0, 2.0, 2.0) / 3.0;
    let along = |point: &Point| (point - Point::repeat(1.0)).dot(&axis);
    for point in form.points() {
        assert!(((point - Point::repeat(1.0)).cross(&axis).norm() - 0.5).abs() < 1e-12);
        assert!(((along(&point) - 1.5).abs() - 1.5).abs() < 1e-12);
    }
    let length: f64 = form.creases.iter().map(|ends| (ends[1] - ends[0]).norm()).sum();
    assert!((length / (2.0 * PI) - 1.0).abs() < 0.01, "{length}");
}

#[test]
fn creases_ignore_winding_and_seams() {
    let square =
        "Mesh(vertices: [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)], triangles: [(0, 1, 2), (0, 3, 2)])";
    let halves = "Union([Cuboid(min: (0, 0, 0), max: (1, 1, 1)), Cuboid(min: (1, 0, 0), max: (2, 1, 1))])";
    assert_eq!([square, halves].map(|shape| solid_form(shape).creases.len()), [4, 16]);
}

#[test]
fn a_simplified_mesh_keeps_its_shape() {
    const SIDE: u32 = 224;
    let sites = || (0..SIDE).flat_map(|i| (0..SIDE).map(move |j| (i, j)));
    let vertex = |(i, j): (u32, u32)| {
        let [(sin, cos), (up, out)] = [i, j].map(|k| (2.0 * PI * f64::from(k) / f64::from(SIDE)).sin_cos());
        Point::new((3.0 + out) * cos, (3.0 + out) * sin, up)
    };
    let at = |i, j| i % SIDE * SIDE + j % SIDE;
    let halves =
        |(i, j)| [[at(i, j), at(i + 1, j), at(i + 1, j + 1)], [at(i, j), at(i, j + 1), at(i + 1, j + 1)]];
    let (vertices, triangles): (Chain, Vec<_>) =
        (sites().map(vertex).collect(), sites().flat_map(halves).collect());
    let few = coarsened(&vertices, &triangles, 1000);
    let area: f64 = few.iter().map(|[a, b, c]| (b - a).cross(&(c - a)).norm() / 2.0).sum();
    assert!((600..=1000).contains(&few.len()) && (area / (12.0 * PI * PI) - 1.0).abs() < 0.06, "{area}");
    assert!(few.iter().flatten().all(|p| ((p.xy().norm() - 3.0).hypot(p.z) - 1.0).abs() < 0.08));
}

#[test]
fn a_body_in_space_is_drawn_where_its_path_puts_it() {
    let scene: Scene = "Scene(robot: Rigid(Cuboid(min: (1, 0, 0), max: (3, 1, 0.5))),
        queries: [(start: (0, 0, 0, 0, 0, 0), goal: (5, 1, 2, 70, -40, 120))])"
        .parse()
        .unwrap();
    let (mut planner, budget, query) = (Planner::new(&scene), Budget::default(), &scene.queries()[0]);
    let outcome = planner.plan(&query.start, &query.goal, &budget).unwrap();
    let subject = Subject { query: Some(query), outcome: Some(&outcome) };
    let Drawing { stage, motion, movers, .. } =
        Artist::new(&mut planner, &[], 24, &budget).draw(subject, View::Workspace);
    let Figure::Solid { mesh, .. } = &movers[0][0].figure else { panic!("no solid") };
    for share in [0.0, 0.21, 0.5, 0.83, 1.0] {
        let (pose, body) =
            (motion.as_ref().unwrap().at(share)[0], scene.poses(&subject.path().unwrap().at(share))[0]);
        for corner in &mesh.vertices {
            let own = body.inverse_transform_point(&stage.frame.locate(&pose.apply(corner)).into());
            assert!(
                ((own.coords - Point::new(2.0, 0.5, 0.25)).abs() - Point::new(1.0, 0.5, 0.25)).amax() < 5e-3
            );
        }
    }
}

#[test]
fn only_what_would_hide_the_robot_is_glass() {
    let drawing = draw(
        "robot: Rigid(Cuboid(min: (-0.4, -0.2, -0.2), max: (0.4, 0.2, 0.2))), obstacles: [
            Cuboid(min: (-9, -9, 1), max: (9, 9, 1.5)), Cuboid(min: (-9, -9, -2), max: (9, 9, -1)),
        ], queries: [(start: (-2, 0, 0, 0, 0, 0), goal: (2, 0, 0, 90, 0, 0))]",
        View::Workspace,
    );
    let mut count = 0;
    for mark in drawing.marks.iter().filter(|mark| mark.layer == Layer::Obstacles) {
        let (Figure::Solid { mesh, fill, .. } | Figure::Surface(mesh, fill)) = &mark.figure else { continue };
        let is_ceiling = drawing.stage.frame.locate(&mesh.vertices[0]).z > 0.0;
        assert!(is_ceiling == (fill.alpha < 0.2) && is_ceiling == mark.veils.contains(&true));
        count += 1;
    }
    assert_eq!(count, 2);
}

#[test]
fn a_body_with_no_path_is_drawn_in_the_bottleneck() {
    let slot = |height: &str| {
        let fields = format!(
            "robot: Rigid(Cuboid(min: (-0.6, -0.5, -0.5), max: (0.6, 0.5, 0.5))), bounds: (min: (-4, -2, 0), max: (4, 2, 3)),
            obstacles: [Cuboid(min: (-0.1, -2, {height}), max: (0.1, 2, 3))],
            queries: [(start: (-3, 0, 2, 0, 0, 0), goal: (3, 0, 2, 0, 0, 0))]"
        );
        draw(&fields, View::Workspace)
    };
    let jam = |drawing: &Drawing| {
        drawing.marks.iter().find_map(|mark| match &mark.figure {
            Figure::Solid { mesh, fill, .. } if *fill == Colour::CONTACT.tint(0.85) => {
                Some(drawing.stage.frame.locate(&Block::EMPTY.with(mesh.vertices.iter().copied()).centre()))
            }
            _ => None,
        })
    };
    let (low, shut) = (slot("0.8"), slot("0"));
    assert!(jam(&low).is_some_and(|at| at.x.abs() < 0.9 && at.z < 0.9) && low.note.contains("where it jams"));
    assert!(jam(&shut).is_none() && shut.note.contains("No jam"));
}
