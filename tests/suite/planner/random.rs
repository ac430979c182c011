//! Laws of reachability in random scenes on a small grid, where everything is collinear or touching.
//!
//! `PIANOMOVER_SEEDS=100..500` runs other seeds.

use std::ops::Range;

use fastrand::Rng;
use pianomover::{Budget, Planner, Rational, Scene};

use super::global::Components;
use super::{decided, number, parry, plan, scene};

const SIZE: i64 = 6;

/// How many free configurations are tried against each other.
const ENDS: usize = 4;

pub fn seeds(count: u64) -> Range<u64> {
    let Ok(text) = std::env::var("PIANOMOVER_SEEDS") else {
        return 0..count;
    };
    let (first, last) = text.split_once("..").expect("a range such as 100..500");
    first.parse().unwrap()..last.parse().unwrap()
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Point,
    Box,
    Disc,
    Rod,
    Arm,
}

/// A similarity: multiplication by a complex number, then a shift.
struct Frame {
    factor: [Rational; 2],
    /// The factor's modulus.
    scale: Rational,
    shift: [Rational; 2],
}

impl Frame {
    fn new(factor: [&str; 2], scale: &str, shift: [&str; 2]) -> Self {
        Self { factor: factor.map(number), scale: number(scale), shift: shift.map(number) }
    }

    fn identity() -> Self {
        Self::new(["1", "0"], "1", ["0", "0"])
    }

    fn vector(&self, [x, y]: [&Rational; 2]) -> [Rational; 2] {
        let [a, b] = &self.factor;
        [a * x - b * y, b * x + a * y]
    }

    fn point(&self, point: [&Rational; 2]) -> [Rational; 2] {
        let [x, y] = self.vector(point);
        [x + &self.shift[0], y + &self.shift[1]]
    }
}

/// A scene before it is written down.
struct Sketch {
    kind: Kind,
    /// The robot's size, in halves.
    size: i64,
    /// Each a hull of up to three points, and a radius in halves if it has at most two.
    obstacles: Vec<(Vec<[i64; 2]>, i64)>,
}

impl Sketch {
    fn random(kind: Kind, obstacles: Range<usize>, rng: &mut Rng) -> Self {
        let obstacle = |rng: &mut Rng| {
            let points: Vec<[i64; 2]> =
                (0..[1, 2, 2, 2, 3][rng.usize(..5)]).map(|_| [(); 2].map(|()| rng.i64(0..=SIZE))).collect();
            let is_round = points.len() == 1
                || (points.len() == 2 && kind != Kind::Arm && kind != Kind::Rod && rng.u8(..5) == 0);
            (points, if is_round { rng.i64(0..3) } else { 0 })
        };
        let size = rng.i64(1..3);
        let mut obstacles: Vec<_> = (0..rng.usize(obstacles)).map(|_| obstacle(rng)).collect();
        // Two pegs that an arm's first link cannot pass, so that some ends are apart.
        obstacles.extend([2, 4].map(|at| (vec![[at, at]], 0)).into_iter().filter(|_| kind == Kind::Arm));
        Self { kind, size, obstacles }
    }

    /// The scene in a frame, with the robot shrunk to a share of its size. With `padding`, the room
    /// has walls, and the bounds are that far from the origin, or absent if it is empty.
    fn scene(&self, frame: &Frame, share: &str, padding: Option<&str>) -> Scene {
        let text = |[x, y]: [Rational; 2]| format!("({x}, {y})");
        let at = |&[x, y]: &[i64; 2]| text(frame.point([&x.into(), &y.into()]));
        let size = Rational::new(self.size, 2) * number(share);
        let arm = |&[x, y]: &[i64; 2]| {
            text(frame.vector([&(&size * Rational::from(x)), &(&size * Rational::from(y))]))
        };
        let list = |points: &[[i64; 2]], write: &dyn Fn(&[i64; 2]) -> String| {
            Vec::from_iter(points.iter().map(write)).join(", ")
        };
        let robot = match self.kind {
            Kind::Point => "Point".to_owned(),
            Kind::Box => format!("Translating(Polygon([{}]))", list(&[[0, 0], [1, 0], [1, 1], [0, 1]], &arm)),
            Kind::Disc => format!("Translating(Circle(radius: {}))", &size * &frame.scale),
            Kind::Rod => format!("Rigid(Segment({}))", list(&[[-1, 0], [1, 0]], &arm)),
            Kind::Arm => format!(
                "Arm(base: {}, links: [(length: {}), (length: {})])",
                at(&[SIZE / 2; 2]),
                &frame.scale * Rational::from(2),
                size * &frame.scale * Rational::from(2)
            ),
        };
        let obstacle = |(points, radius): &(Vec<[i64; 2]>, i64)| match (
            &points[..],
            Rational::new(*radius, 2) * &frame.scale,
        ) {
            ([center], radius) => format!("Circle(center: {}, radius: {radius})", at(center)),
            ([from, to], radius) => format!("Capsule(from: {}, to: {}, radius: {radius})", at(from), at(to)),
            _ => format!("ConvexHull([{}])", list(points, &at)),
        };
        let mut obstacles: Vec<String> = self.obstacles.iter().map(obstacle).collect();
        let walls = list(&[[0, 0], [SIZE, 0], [SIZE, SIZE], [0, SIZE], [0, 0]], &at);
        obstacles.extend(padding.map(|_| format!("Polyline([{walls}])")));
        let bounds = match padding {
            None => format!("bounds: (min: {}, max: {}),", at(&[0, 0]), at(&[SIZE, SIZE])),
            Some("") => String::new(),
            Some(far) => format!("bounds: (min: (-{far}, -{far}), max: ({far}, {far})),"),
        };
        scene(&format!("robot: {robot}, {bounds} obstacles: [{}]", obstacles.join(", ")))
    }

    /// Free configurations in the room, at half units and right angles.
    fn ends(&self, planner: &Planner, rng: &mut Rng) -> Vec<Vec<Rational>> {
        let axes = match self.kind {
            Kind::Rod => &[false, false, true][..],
            Kind::Arm => &[true, true],
            _ => &[false, false],
        };
        let mut coordinate = |&is_angle: &bool| match is_angle {
            true => Rational::from(90 * rng.i64(-1..3)),
            false => Rational::new(rng.i64(1..2 * SIZE), 2),
        };
        let candidates = (0..40).map(|_| Vec::from_iter(axes.iter().map(&mut coordinate)));
        candidates
            .filter(|end| planner.contact(end, &Budget::default()).unwrap().is_none())
            .take(ENDS)
            .collect()
    }

    /// The same configurations in another frame, which for an arm must not turn.
    fn moved(&self, ends: &[Vec<Rational>], frame: &Frame) -> Vec<Vec<Rational>> {
        let moved = |end: &Vec<Rational>| match self.kind {
            Kind::Arm => end.clone(),
            _ => [&frame.point([&end[0], &end[1]]), &end[2..]].concat(),
        };
        ends.iter().map(moved).collect()
    }
}

/// For each pair of ends, whether a path joins them.
fn reachability(planner: &mut Planner, ends: &[Vec<Rational>], is_sampled: bool) -> Vec<Vec<bool>> {
    let scene = planner.scene().clone();
    let mut reaches = |start: &Vec<Rational>, goal: &Vec<Rational>| {
        let path = decided(plan(planner, start, goal), &scene);
        path.inspect(|path| {
            if is_sampled {
                parry::assert_clear(&scene, path)
            }
        })
        .is_some()
    };
    ends.iter().map(|start| ends.iter().map(|goal| reaches(start, goal)).collect()).collect()
}

fn agreement<T: PartialEq>(labels: &[T]) -> Vec<Vec<bool>> {
    labels.iter().map(|a| labels.iter().map(|b| a == b).collect()).collect()
}

/// `is_small` asks for the methods that settle the whole space too. Returns whether "no" and "yes" occurred.
fn laws_hold(kind: Kind, count: u64, obstacles: Range<usize>, is_small: bool) -> [bool; 2] {
    let mut seen = [false; 2];
    for seed in seeds(count) {
        let (mut rng, identity, budget) = (Rng::with_seed(seed), Frame::identity(), Budget::default());
        let sketch = Sketch::random(kind, obstacles.clone(), &mut rng);
        let scene = sketch.scene(&identity, "1", None);
        let mut planner = Planner::new(&scene);
        let ends = sketch.ends(&planner, &mut rng);
        let reaches = reachability(&mut planner, &ends, true);
        reaches.iter().flatten().for_each(|&reaches| seen[usize::from(reaches)] = true);
        // An equivalence relation relates exactly those that are related to the same.
        assert_eq!(reaches, agreement(&reaches), "{ends:?} in {scene:?}");

        let smaller = reachability(&mut Planner::new(&sketch.scene(&identity, "0.5", None)), &ends, true);
        assert!(
            reaches.iter().flatten().zip(smaller.iter().flatten()).all(|(a, b)| a <= b),
            "{ends:?} in {scene:?}"
        );

        let turn = if kind == Kind::Arm { ["5", "0"] } else { ["3", "4"] };
        let (frame, padding) = match seed % 4 {
            0 => (Frame::new(["0.001", "0"], "0.001", ["1000.7", "-3"]), None),
            1 => (Frame::new(turn, "5", ["0.1", "-7"]), Some("")),
            2 => (Frame::new(turn, "5", ["0", "0"]), Some("61.3")),
            _ => (Frame::new(["7e12", "0"], "7e12", ["0", "1"]), Some("1e15")),
        };
        // The other scene gets its queries in the opposite order.
        let (other, mut moved) = (sketch.scene(&frame, "1", padding), sketch.moved(&ends, &frame));
        moved.reverse();
        let mut elsewhere = reachability(&mut Planner::new(&other), &moved, false);
        elsewhere.reverse();
        elsewhere.iter_mut().for_each(|row| row.reverse());
        assert_eq!(reaches, elsewhere, "{moved:?} in {other:?}");

        if is_small {
            let mut built = Planner::new(&scene);
            built.build(&budget).unwrap();
            let label = |end: &Vec<Rational>| {
                let vertex = built.locate(end, &budget).unwrap().unwrap();
                built.roadmap(&budget).unwrap()[vertex].component
            };
            assert_eq!(reaches, agreement(&Vec::from_iter(ends.iter().map(label))), "{ends:?} in {scene:?}");
            assert_eq!(reaches, reachability(&mut built, &ends, false), "{ends:?} in {scene:?}");
        }
        if is_small && kind != Kind::Rod {
            let components = Components::new(&planner);
            let labels: Vec<usize> = ends.iter().map(|end| components.of(end).unwrap()).collect();
            assert_eq!(reaches, agreement(&labels), "{ends:?} in {scene:?}");
        }
    }
    seen
}

#[test]
fn points() {
    assert_eq!(laws_hold(Kind::Point, 24, 5..10, true), [true; 2]);
}

#[test]
fn translating_boxes() {
    assert_eq!(laws_hold(Kind::Box, 16, 3..7, true), [true; 2]);
}

#[test]
fn translating_discs() {
    assert_eq!(laws_hold(Kind::Disc, 16, 2..6, true), [true; 2]);
}

#[test]
fn rods() {
    assert_eq!(laws_hold(Kind::Rod, 8, 2..5, false), [true; 2]);
}

#[test]
fn rods_with_the_whole_roadmap() {
    assert!(laws_hold(Kind::Rod, 2, 2..3, true)[1]);
}

#[test]
fn two_link_arms() {
    assert_eq!(laws_hold(Kind::Arm, 6, 1..3, true), [true; 2]);
}

/// A rod of length 2 turns in a channel only if it is wider than that.
#[test]
fn a_global_decomposition_agrees_on_a_rod() {
    for (width, turns) in [("2", false), ("2.01", true)] {
        let fields =
            format!("robot: Rigid(Segment((0, 0), (2, 0))), bounds: (min: (0, 0), max: (6, {width}))");
        let (mut planner, ends) =
            (Planner::new(&scene(&fields)), ["1, 1, 0", "3, 0.5, 0", "5, 1, 180"].map(super::point));
        let components = Components::new(&planner);
        let expected = agreement(&[true, true, turns]);
        assert_eq!(agreement(&ends.each_ref().map(|end| components.of(end).unwrap())), expected);
        assert_eq!(reachability(&mut planner, &ends, true), expected);
    }
}
