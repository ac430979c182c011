use fastrand::Rng;

use super::bytes::{CHECKSUM, HEADER, Writer, tag};
use crate::budget::Budget;
use crate::number::Rational;
use crate::planner::{Outcome, PlanError, Planner};
use crate::scene::Scene;

/// Two rooms that a diagonal wall parts.
const HALVES: &str =
    "Scene(robot: Point, bounds: (min: (0, 0), max: (4, 4)), obstacles: [Segment((0, 0), (4, 4))])";

/// Scenes in which every coordinate from 0 to 6 is worth trying.
const SCENES: &[&str] = &[
    HALVES,
    "Scene(robot: Translating(Circle(radius: 0.4)), obstacles: [Circle(center: (6, 6), radius: 1),
        PolygonWithHoles(outer: [(0, 0), (5, 0), (5, 5), (0, 5)], holes: [[(0.1, 0.1), (4.9, 0.1), (0.1, 4.9)]])])",
    "Scene(robot: Rigid(Segment((-0.7, 0), (0.7, 0))), bounds: (min: (0, 0), max: (6, 6)),
        obstacles: [Segment((3, 0), (3, 6)), Segment((0, 3), (2, 3))])",
    "Scene(robot: Arm(links: [(length: 1, limits: (-20, 200.5)), (length: 1)]),
        obstacles: [Circle(center: (0, 0.7), radius: 0.1), Circle(center: (1.4, 0.8), radius: 0.2)])",
    r#"Scene(robot: Custom(variables: ["a", "b"], free: "(a - 3)*(b - 3)*(a + b - 5) != 1/3"))"#,
];

fn file_of(scene: &str) -> Vec<u8> {
    Planner::new(&scene.parse().unwrap()).to_bytes(&Budget::default()).unwrap()
}

/// On a grid, so that many fall on cuts and seams.
fn configuration(scene: &Scene, rng: &mut Rng) -> Vec<Rational> {
    let value = |name: &String| match name.len() {
        1 => Rational::new(rng.i32(0..=24), 4),
        _ => Rational::from(30 * rng.i32(0..=6)),
    };
    scene.coordinates().iter().map(value).collect()
}

fn refusal(file: &[u8]) -> String {
    Planner::from_bytes("file", file).unwrap_err().message().to_owned()
}

#[test]
fn a_loaded_roadmap_answers_as_its_scene_does() {
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    for text in SCENES {
        let scene: Scene = text.parse().unwrap();
        let (mut fresh, mut loaded) =
            (Planner::new(&scene), Planner::from_bytes("file", file_of(text)).unwrap());
        assert_eq!(*loaded.scene(), scene);
        let (mut paths, mut walls) = (0, 0);
        for _ in 0..60 {
            let [start, goal] = [(); 2].map(|()| configuration(&scene, &mut rng));
            let expected = fresh.plan(&start, &goal, &budget).unwrap();
            match loaded.plan(&start, &goal, &budget).unwrap() {
                Outcome::Path(path) => {
                    assert_eq!(fresh.check(path.waypoints(), &budget), Ok(None));
                    assert!(matches!(expected, Outcome::Path(_)), "{text} {start:?} {goal:?}");
                    paths += 1;
                }
                other => assert_eq!(other, expected, "{text} {start:?} {goal:?}"),
            }
            walls += usize::from(expected == Outcome::NoPath);
            assert_eq!(
                loaded.are_connected(&start, &goal, &budget),
                Ok(matches!(expected, Outcome::Path(_)))
            );
        }
        assert!(paths > 0 && walls > 0, "{text}");

        let mut built = Planner::new(&scene);
        built.build(&budget).unwrap();
        let [built, loaded] = [built, loaded].map(|mut planner| {
            let graph = planner.roadmap(&budget).unwrap();
            (graph.node_count(), graph.edge_count(), petgraph::algo::connected_components(graph))
        });
        assert_eq!(built, loaded);
    }
}

/// [`HALVES`] as another release might save it: with its own origin, box, cut and order of cells.
/// The cut is near x = 2. On each side, the first witness is above the wall and the second below.
fn foreign_file(witnesses: [[i32; 2]; 4], portals: &[[u64; 2]]) -> Vec<u8> {
    let (mut out, origin) = (Writer::default(), [Rational::new(1, 3), Rational::from(-7)]);
    out.bytes(HALVES.as_bytes());
    origin.iter().for_each(|value| out.rational(value));
    out.count(1);
    for (low, high) in [(-1.0, 4.25), (6.5, 12.0)] {
        out.integer(&0.into());
        out.float(low);
        out.float(high);
    }
    out.count(tag::SPLIT);
    out.count(0);
    out.float(5.0 / 3.0);
    for side in witnesses.chunks(2) {
        out.count(tag::MIXED);
        out.count(2);
        for (&halves, origin) in side.iter().flatten().zip(origin.iter().cycle()) {
            out.rational(&(Rational::new(halves, 2) - origin));
        }
    }
    out.count(portals.len() as u64);
    portals.iter().flat_map(|&[lower, upper]| [0, lower, upper]).for_each(|number| out.count(number));
    out.sealed()
}

/// In halves of a unit.
const WITNESSES: [[i32; 2]; 4] = [[1, 6], [3, 1], [5, 7], [7, 1]];

fn plan_in(file: Vec<u8>, start: [i32; 2], goal: [i32; 2]) -> Result<Outcome, PlanError> {
    let [start, goal] = [start, goal].map(|point| point.map(|halves| Rational::new(halves, 2)));
    Planner::from_bytes("file", file).unwrap().plan(&start, &goal, &Budget::default())
}

#[test]
fn a_file_need_not_be_tiled_as_this_release_would() {
    let (mut rng, budget) = (Rng::with_seed(2), Budget::default());
    let mut planner = Planner::from_bytes("file", foreign_file(WITNESSES, &[[0, 2], [1, 3]])).unwrap();
    for _ in 0..100 {
        let [a, b] = [(); 2].map(|()| [(); 2].map(|()| Rational::new(rng.i32(1..12), 3)));
        let same_room = a[0] != a[1] && a[0].cmp(&a[1]) == b[0].cmp(&b[1]);
        assert_eq!(planner.are_connected(&a, &b, &budget), Ok(same_room), "{a:?} {b:?}");
        assert_eq!(matches!(planner.plan(&a, &b, &budget), Ok(Outcome::Path(_))), same_room);
    }
}

#[test]
fn false_facts_are_errors_when_they_are_met() {
    let across = |witnesses, portals| match plan_in(foreign_file(witnesses, portals), [1, 7], [7, 2]) {
        Err(PlanError::Contradiction(fact)) => fact,
        other => panic!("{other:?}"),
    };
    assert!(across(WITNESSES, &[[0, 3]]).contains("not connected"));
    assert!(across([[1, 1], [3, 1], [5, 7], [7, 1]], &[]).contains("not a free point"));
    assert!(across([[5, 7], [3, 1], [5, 7], [7, 1]], &[]).contains("not a free point"));
    assert!(across([[1, 6], [1, 5], [5, 7], [7, 1]], &[]).contains("one cell"));
    assert!(refusal(&foreign_file(WITNESSES, &[[0, 1]])).contains("share no face"));
    assert!(refusal(&foreign_file(WITNESSES, &[[0, 4]])).contains("no cell"));
}

#[test]
fn truncated_altered_and_newer_files_are_refused() {
    let file = file_of(HALVES);
    for end in 1..file.len() {
        assert!(refusal(&file[..end]).contains("truncated"), "{end}");
    }
    for place in 0..file.len() {
        let mut altered = file.clone();
        altered[place] ^= 1 << (place % 8);
        let refusal = refusal(&altered);
        assert!(place < HEADER || refusal.contains("altered"), "{place}: {refusal}");
    }
    assert!(refusal(&[&file[..], b"\n"].concat()).contains("altered"));
    let mut newer = file.clone();
    newer[HEADER - 12] = 2;
    assert!(refusal(&newer).contains("version 2"));
}

#[test]
fn corrupt_content_under_a_valid_checksum_never_gives_a_false_path() {
    let (mut rng, budget) = (Rng::with_seed(3), Budget::default());
    let (mut refused, mut contradicted) = (0, 0);
    for text in SCENES {
        let (file, scene) = (file_of(text), text.parse::<Scene>().unwrap());
        let (judge, facts) = (Planner::new(&scene), scene.to_ron().len() + 2);
        for _ in 0..400 {
            let mut body = file[HEADER..file.len() - CHECKSUM].to_vec();
            // Charts and large tiles come first, and matter to most queries.
            let end = rng.usize(facts + 1..=body.len());
            let place = rng.usize(facts..end);
            match rng.u8(..8) {
                0 => drop(body.remove(place)),
                1 => body.insert(place, rng.u8(..)),
                2 => body[place] = [0, 1, 2, 3, 0x7f, 0xf0, 0xff][rng.usize(..7)],
                _ => body[place] ^= 1 << rng.u8(..8),
            }
            let Ok(mut planner) = Planner::from_bytes("file", Writer(body).sealed()) else {
                refused += 1;
                continue;
            };
            planner.roadmap(&budget).unwrap();
            let [start, goal] = [(); 2].map(|()| configuration(&scene, &mut rng));
            match planner.plan(&start, &goal, &budget) {
                Ok(Outcome::Path(path)) => assert_eq!(judge.check(path.waypoints(), &budget), Ok(None)),
                Err(PlanError::Contradiction(_)) => contradicted += 1,
                other => assert!(other.is_ok()),
            }
        }
    }
    assert!(refused > 0 && contradicted > 0, "{refused} {contradicted}");
}
