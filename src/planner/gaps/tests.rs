//! Cuts, against closed forms and against tiles; and wrong cuts, which must be refused.

use std::sync::Arc;

use fastrand::Rng;

use super::cut::{Cut, separates};
use super::sites::{Corner, Site, Source};
use super::{GapMap, InnerDisc, Penalties, shortest_route};
use crate::budget::Budget;
use crate::contact::FreeSpace;
use crate::contact::plane::Vec2;
use crate::cspace::Offsets;
use crate::number::Rational;
use crate::roadmap::{Clauses, TileRoadmap};
use crate::verify::Verifier;

fn free_space(fields: &str) -> FreeSpace {
    FreeSpace::new(&format!("Scene({fields})").parse().unwrap())
}

fn map(free: &FreeSpace, ends: [Vec2; 2]) -> GapMap {
    let scene = free.floats().unwrap();
    GapMap::new(scene, InnerDisc::new(free, scene, 0).unwrap(), ends, &Budget::default()).unwrap()
}

fn is_cut(free: &FreeSpace, ends: [[f64; 2]; 2]) -> bool {
    let ends = ends.map(Vec2::from);
    map(free, ends).proves_apart(free, free.floats().unwrap(), ends)
}

#[test]
fn a_gap_is_cut_when_it_is_exactly_as_wide_as_the_disc_and_no_wider() {
    // Each leaves 1 between a post and a wall of the room, a slanting wall, or another post.
    for obstacles in [
        "Capsule(from: (5, 0), to: (5, 8.5), radius: 0.5)",
        "Segment((5, 0), (5, 4.75)), Segment((1, 3), (9, 9)), Segment((9, 9), (9, 10))",
        "Segment((5, 0), (5, 4)), Polygon([(5.6, 4.8), (7, 10), (5.6, 10)])",
    ] {
        for (radius, is_shut) in [("0.5", true), ("0.49999999999999999999", false), ("0.4", false)] {
            let free = free_space(&format!(
                "robot: Translating(Circle(radius: {radius})), bounds: (min: (0, 0), max: (10, 10)), obstacles: [{obstacles}]"
            ));
            assert_eq!(is_cut(&free, [[2.0, 1.0], [8.0, 1.0]]), is_shut, "{radius} at {obstacles}");
        }
    }
}

#[test]
fn walls_that_cross_or_abut_shut_in_a_point() {
    for (last, is_shut) in
        [("(0.3, 0.1)", true), ("(0.3, -1)", true), ("(0.3, 0.10000000000000000001)", false)]
    {
        let free = free_space(&format!(
            "robot: Point, obstacles: [Segment((-3, -1), (9, 3)), Segment((7, 0), (1, 6)), Segment((3, 7), {last})]"
        ));
        assert_eq!(is_cut(&free, [[3.0, 2.0], [-5.0, 2.0]]), is_shut, "{last}");
    }
}

#[test]
fn a_cut_is_refused_unless_it_is_closed_and_blocked_and_separates() {
    let free = free_space("robot: Point, obstacles: [Polyline([(0, 0), (4, 0), (4, 4), (0, 4), (0, 0)])]");
    let scene = free.floats().unwrap();
    let holds = |segments: &[[usize; 2]], goal: [f64; 2]| {
        let site = |edge: u32| Site {
            at: scene.edges[edge as usize].ends[0],
            radius: 0.0,
            source: Source::Corner(Corner { edge, end: 0 }),
        };
        let cut = Cut { sites: (0..4).map(site).collect(), segments: segments.to_vec() };
        separates(&cut, &free, scene, &Rational::zero(), [Vec2::new(3.0, 1.0), goal.into()])
    };
    let square = [[0, 1], [1, 2], [2, 3], [3, 0]];
    assert!(holds(&square, [9.0, 1.0]));
    // Through a corner, and along the diagonal through the opposite one.
    assert!(holds(&square, [5.0, -1.0]) && holds(&square, [-3.0, 7.0]));
    assert!(!holds(&square, [1.0, 3.0]));
    assert!(!holds(&square[..3], [9.0, 1.0]));
    assert!(!holds(&[[0, 1], [1, 2], [2, 0]], [1.0, 3.0]));
}

/// On a small grid, where much is collinear or exactly critical.
#[test]
fn tiles_find_no_route_across_a_cut_and_most_stuck_discs_get_one() {
    let (mut stuck, mut cut) = (0, 0);
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut point = || format!("({}, {})", rng.u8(0..=8), rng.u8(0..=8));
        let shapes = (0..7).map(|kind| match kind {
            0 => format!("ConvexHull([{}, {}, {}]),", point(), point(), point()),
            1 => format!("Circle(center: {}, radius: 0.5),", point()),
            _ => format!("Capsule(from: {}, to: {}, radius: 0),", point(), point()),
        });
        let fields =
            format!("obstacles: [{}], bounds: (min: (0, 0), max: (8, 8))", String::from_iter(shapes));
        let robot = ["Point", "Translating(Circle(radius: 0.25))", "Translating(Circle(radius: 0.5))"]
            [seed as usize % 3];
        let (free, budget) = (Arc::new(free_space(&format!("robot: {robot}, {fields}"))), Budget::default());
        let verifier = Verifier::new(&free, &budget);
        let mut roomy =
            (0..60).map(|_| [8.0 * rng.f64(), 8.0 * rng.f64()]).filter(|at| verifier.has_room_at(at));
        let (Some(start), Some(goal)) = (roomy.next(), roomy.next()) else { continue };
        let [from, to] = [start, goal].map(|end| Offsets(end.map(Rational::from_finite).into()));
        let mut roadmap =
            TileRoadmap::new(free.clone(), free.space().axes(), Clauses::Constraints, &budget).unwrap();
        let has_route = roadmap.route([&from, &to], &budget).unwrap().is_some();
        let is_cut = is_cut(&free, [start, goal]);
        assert!(!(has_route && is_cut), "{robot} from {start:?} to {goal:?} among {fields}");
        stuck += u32::from(!has_route);
        cut += u32::from(is_cut);
    }
    assert!(stuck >= 30 && 10 * cut >= 9 * stuck, "{cut} cuts for {stuck}");
}

/// Under the wall the way is 2 sqrt(32) long, and over it 2 sqrt(41).
#[test]
fn a_route_takes_the_shorter_way_round_unless_that_is_penalised() {
    let free = free_space("robot: Point, obstacles: [Segment((0, -4), (0, 5))]");
    let ends = [Vec2::new(-4.0, 0.0), Vec2::new(4.0, 0.0)];
    let (map, mut penalties) = (map(&free, ends), Penalties::default());
    for shortest in [2.0 * 32.0_f64.sqrt(), 2.0 * 41.0_f64.sqrt()] {
        let route = shortest_route(&map, ends, &penalties).unwrap();
        let length: f64 = route.corners.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
        assert!((shortest..1.001 * shortest).contains(&length), "{length}");
        penalties.extend(route.gaps.iter().map(|gap| (gap.number, 100.0)));
    }
}

/// The walls of a pinwheel make a walk from triangle to triangle go round for ever.
#[test]
fn a_point_is_located_where_a_walk_would_circle() {
    let walls = "
        109 -30 277 94, 114 4 234 175, 36 91 -117 157, 49 -102 254 -145, 109 32 183 228, -96 23 -140 -137,
        -11 -113 142 -256, 68 -71 192 40, -44 88 -195 17, -81 -55 9 -196, 96 -60 292 13, -110 29 -276 -97,
        -66 72 -192 -37, 61 77 -66 184, -108 -35 -176 -233, 17 -112 201 -212, -40 -90 110 -162,
        -46 -104 52 -288, 94 29 47 190, -64 -75 60 -186, -84 50 -174 -90, -98 -2 -98 -170, -94 -30 -47 -190,
        -74 -86 -31 -291, -19 112 -205 209, -98 56 -292 -24, -93 -64 -104 -274, 76 -84 285 -66,
        85 -49 173 92, -18 97 -183 69, 10 98 -155 120, -51 101 -257 139, -74 86 -284 72, 18 -97 183 -70,
        -114 0 -241 -166, 95 -25 142 135, 10 113 -144 255, -10 -98 155 -120, 43 -88 195 -18";
    let segment = |wall: &str| {
        let numbers: Vec<&str> = wall.split_whitespace().collect();
        format!("Segment(({}), ({})),", numbers[..2].join(", "), numbers[2..].join(", "))
    };
    let free = free_space(&format!(
        "robot: Point, obstacles: [{}]",
        String::from_iter(walls.split(',').map(segment))
    ));
    let ends = [Vec2::new(-28.3, 43.7), Vec2::new(5002.0, 2.0)];
    let map = map(&free, ends);
    assert!(map.joins(ends));
    let mut grid = (-10..10).flat_map(|x| (-10..10).map(move |y| 9.7 * Vec2::new(x.into(), y.into())));
    assert!(grid.all(|point| map.locate([point; 2]).is_some()));
}
