use std::time::{Duration, Instant};

use super::overlay::Widget;
use super::playback::Playback;
use super::state::{Input, Request, State};
use super::triangles::filling;
use super::worker::Worker;
use crate::budget::Budget;
use crate::planner::Planner;
use crate::render::artist::{Artist, Subject, View};
use crate::render::camera::Pixel;
use crate::render::colour::Colour;
use crate::render::drawing::{Figure, Layer};
use crate::render::point::Point;
use crate::render::stage::floats;
use crate::scene::Scene;

const BENCH: &str = r#"Scene(
    robot: Rigid(Rect(min: (-1, -0.25), max: (1, 0.25))),
    bounds: (min: (0, 0), max: (10, 6)),
    queries: [
        (name: "along", start: (2, 2, 0), goal: (8, 2, 0)),
        (name: "up", start: (2, 2, 0), goal: (2, 4, 0)),
    ],
)"#;

/// A viewer whose requests are answered at once.
struct Rig {
    planner: Planner,
    state: State,
}

impl Rig {
    fn new(text: &str) -> Self {
        let scene: Scene = text.parse().unwrap();
        let state = State::new(&scene, scene.queries().to_vec(), Pixel::new(1000.0, 700.0));
        let mut rig = Self { planner: Planner::new(&scene), state };
        let request = rig.state.request();
        rig.answer(&request);
        rig
    }

    fn answer(&mut self, request: &Request) {
        let (budget, query) = (Budget::default(), request.query.as_ref());
        let outcome = query.map(|query| self.planner.plan(&query.start, &query.goal, &budget).unwrap());
        let mut artist = Artist::new(&mut self.planner, &request.axes, 8, &budget);
        let drawing = artist.draw(Subject { query, outcome: outcome.as_ref() }, request.view);
        self.state.receive(request.number, drawing, true);
    }

    fn send(&mut self, input: Input) {
        self.state.handle(input).into_iter().for_each(|request| self.answer(&request));
    }

    fn pixel(&self, [x, y]: [f64; 2]) -> Pixel {
        let place = self.state.drawing().unwrap().stage.frame.place(&Point::new(x, y, 0.0));
        self.state.camera().unwrap().project(&place)
    }

    fn drag(&mut self, from: [f64; 2], to: [f64; 2], is_main: bool) {
        let [from, to] = [from, to].map(|point| self.pixel(point));
        for input in [Input::Move(from), Input::Press { is_main }, Input::Move(to), Input::Release] {
            self.send(input);
        }
    }

    fn ends(&self) -> [Vec<f64>; 2] {
        let query = self.state.query().unwrap();
        [floats(&query.start), floats(&query.goal)]
    }
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    assert!(
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?} is not {expected:?}"
    );
}

#[test]
fn playback_runs_rests_and_starts_again() {
    let (mut slow, mut fast) = (Playback::new(0.0, true), Playback::new(0.0, true));
    fast.hasten(2.0);
    slow.advance(2.0);
    fast.advance(1.0);
    assert!(slow.share > 0.0 && slow.share == fast.share);
    slow.advance(1000.0);
    slow.advance(0.01);
    assert_eq!(slow.share, 1.0);
    slow.advance(1000.0);
    assert_eq!(slow.share, 0.0);
    slow.scrub(0.25);
    slow.advance(1.0);
    assert_eq!(slow.share, 0.25);
}

#[test]
fn keys_and_the_bar_change_what_is_shown() {
    let mut rig = Rig::new(BENCH);
    for input in [Input::Move(Pixel::new(500.0, 690.0)), Input::Press { is_main: true }, Input::Release] {
        rig.send(input);
    }
    let robot = rig.state.camera().unwrap().project(&rig.state.poses().unwrap()[0].shift);
    assert_near(robot.as_slice(), rig.pixel([5.0, 2.0]).as_slice(), 0.01);
    rig.send(Input::Step(f64::INFINITY));
    assert!(rig.state.caption().contains("paused at 100%"));

    "N 442vhq".chars().for_each(|key| rig.send(Input::Key(key)));
    let State { view, hidden, playback, is_closed, .. } = &rig.state;
    assert_eq!((*view, &hidden[..], playback.is_playing), (View::Configuration, &[Layer::Cells][..], true));
    assert!(*is_closed && rig.state.caption().contains("up: a path"));
    let mentions = |widget: &Widget| matches!(widget, Widget::Text { text, .. } if text == "play or pause");
    assert!(rig.state.overlay(true).iter().any(mentions));
}

#[test]
fn zooming_keeps_the_point_under_the_cursor() {
    let mut rig = Rig::new(BENCH);
    let (cursor, other) = (rig.pixel([7.0, 5.0]), rig.pixel([0.0, 0.0]));
    rig.send(Input::Move(cursor));
    rig.send(Input::Scroll(3.0));
    assert_near(rig.pixel([7.0, 5.0]).as_slice(), cursor.as_slice(), 1e-6);
    assert!((rig.pixel([0.0, 0.0]) - cursor).norm() > 1.2 * (other - cursor).norm());
}

#[test]
fn an_end_is_moved_and_turned_and_planned_again() {
    let mut rig = Rig::new(BENCH);
    rig.drag([8.5, 2.0], [6.5, 4.0], true);
    assert_near(&rig.ends()[1], &[6.0, 4.0, 0.0], 0.02);
    rig.drag([2.9, 2.0], [2.0, 2.9], false);
    assert_near(&rig.ends()[0], &[2.0, 2.0, 90.0], 1.0);
    rig.drag([2.0, 2.0], [2.0, 0.5], true);
    assert!(rig.state.caption().contains("the start is blocked"));
    let ends = rig.ends();
    rig.drag([9.0, 5.5], [5.0, 5.0], true);
    assert_eq!(rig.ends(), ends);
}

#[test]
fn an_arms_hand_follows_the_cursor_within_its_limits() {
    let mut rig = Rig::new(
        "Scene(robot: Arm(links: [(length: 1, limits: (0, 120)), (length: 1, limits: (10, 170))]),
            bounds: (min: (-3, -3), max: (3, 3)), queries: [(start: (0, 90), goal: (120, 20))])",
    );
    rig.drag([1.0, 1.0], [-1.0, 1.0], true);
    assert_near(&rig.ends()[0], &[90.0, 90.0], 1.0);
    rig.drag([-1.0, 1.0], [2.5, -0.5], true);
    assert_near(&rig.ends()[0], &[0.0, 10.0], 0.0);
}

#[test]
fn a_late_reply_is_ignored() {
    let mut rig = Rig::new(BENCH);
    let [stale, fresh] = ['n', 'p'].map(|key| rig.state.handle(Input::Key(key)).unwrap());
    rig.answer(&fresh);
    rig.answer(&stale);
    assert!(rig.state.caption().contains("along: a path"));
}

#[test]
fn a_saved_file_is_read_again_and_a_bad_one_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.ron");
    let Rig { planner, mut state } = Rig::new(BENCH);
    let issued = std::cell::RefCell::new(Vec::<Budget>::new());
    let budgets = || issued.borrow_mut().push_mut(Budget::default()).clone();
    let mut worker = Worker::new(planner, &budgets);
    worker.watch(path.clone());
    worker.submit(state.request());
    let mut save_and_expect = |text: &str, words: [&str; 2]| {
        std::fs::write(&path, text).unwrap();
        let started = Instant::now();
        while !words.iter().all(|words| state.caption().contains(words)) {
            assert!(started.elapsed() < Duration::from_secs(300), "{}", state.caption());
            std::thread::sleep(Duration::from_millis(10));
            worker.update(&mut state, |planner| planner.scene().queries().to_vec());
        }
    };
    save_and_expect("Scene(robot: Pint)", ["has an error", "along: a path"]);
    let walled = BENCH.replace("queries", "obstacles: [Segment((5, 0), (5, 6))], queries");
    save_and_expect(&walled, ["along: no path", "workspace | pianomover"]);
    let issued = issued.borrow();
    assert!(issued[0].check().is_err() && issued.last().unwrap().check().is_ok());
}

#[test]
fn triangles_cover_an_area_and_not_its_hole() {
    let ring = |corners: &[[f64; 2]]| corners.iter().map(|&[x, y]| Point::new(x, y, 0.0)).collect();
    let notched = ring(&[[0.0, 0.0], [6.0, 0.0], [6.0, 6.0], [3.0, 4.0], [0.0, 6.0]]);
    let diamond = ring(&[[3.0, 1.0], [4.0, 2.0], [3.0, 3.0], [2.0, 2.0]]);
    let figure =
        Figure::Areas { areas: vec![vec![notched, diamond]], fill: Colour::INK, edge: Colour::INK.pen(0.0) };
    let (mesh, _) = filling(&figure).unwrap();
    let triangles = mesh.triangles().map(|corners| corners.map(|corner| mesh.vertices[corner]));
    let area: f64 = triangles.map(|[a, b, c]| (b - a).cross(&(c - a)).norm() / 2.0).sum();
    assert_near(&[area], &[36.0 - 6.0 - 2.0], 1e-9);
}

#[test]
fn a_body_in_space_is_moved_and_turned_and_the_picture_holds_still() {
    let mut rig = Rig::new(
        "Scene(robot: Rigid(Cuboid(min: (-1, -0.3, -0.3), max: (1, 0.3, 0.3))), bounds: (min: (-6, -4, -3), max: (6, 4, 3)),
            queries: [(start: (-3, 0, 0, 0, 0, 0, 50), goal: (3, 0, 0, 0, 0, 0))])",
    );
    let (camera, goal) = (rig.state.camera(), rig.ends()[1].clone());
    let is_at = |rig: &Rig, end: usize, own: Point, [x, y]: [f64; 2]| {
        let stage = &rig.state.drawing().unwrap().stage;
        let point = stage.poses(&rig.ends()[end])[0].apply(&stage.frame.scaled(&own));
        (rig.state.camera().unwrap().project(&point) - rig.pixel([x, y])).norm() < 12.0
    };
    rig.drag([3.0, 0.0], [4.0, 1.0], true);
    assert!(is_at(&rig, 1, Point::zeros(), [4.0, 1.0]) && rig.ends()[1][3..] == goal[3..]);
    rig.drag([-2.1, 0.0], [-3.0, 0.9], false);
    let start = rig.ends()[0].clone();
    assert!(start[..3] == [-3.0, 0.0, 0.0] && (0.5..0.98).contains(&start[6].abs()), "{start:?}");
    assert!(
        rig.state.camera() == camera && rig.state.caption().contains("a path") && !rig.state.has_orbited()
    );
    rig.drag([0.0, -3.5], [1.0, -3.5], true);
    assert!(rig.state.has_orbited());

    // The axes go round all seven coordinates.
    for key in "vaaaaaaa".chars() {
        rig.send(Input::Key(key));
        assert!(rig.state.drawing().unwrap().note.contains("no roadmap"));
        rig.drag([0.0, 0.0], [0.5, 0.5], true);
    }
}

#[test]
fn a_urdfs_hand_follows_the_cursor_within_its_limits_beside_a_body_that_turns() {
    let mut rig = Rig::new(
        r#"Scene(robot: Team([Urdf(text: "<robot><link name='base'/>
            <joint name='turn' type='revolute'><parent link='base'/><child link='hand'/><axis xyz='0 0 1'/>
                <limit lower='0' upper='1.5'/></joint>
            <link name='hand'><collision><origin xyz='2 0 0'/><geometry><sphere radius='0.1'/></geometry></collision></link>
            </robot>"), Rigid(Cuboid(min: (-1, -0.1, -0.1), max: (1, 0.1, 0.1)))]),
            bounds: (min: (-5, -5, -2), max: (5, 5, 2)),
            queries: [(start: (0.2, -3, -3, 0, 0, 0, 0), goal: (1.5, -3, 3, 0, 0, 0, 0))])"#,
    );
    let (at, before) = (|angle: f64| [2.0 * angle.cos(), 2.0 * angle.sin()], rig.ends()[0].clone());
    rig.drag(at(0.2), at(0.8), true);
    assert_near(&rig.ends()[0], &[&[0.8], &before[1..]].concat(), 0.05);
    rig.drag(at(0.8), at(-0.4), true);
    assert_near(&rig.ends()[0], &[&[0.0], &before[1..]].concat(), 0.0);
    rig.drag([-2.1, -3.0], [-3.0, -2.1], false);
    let start = rig.ends()[0].clone();
    assert!(start[..4] == [0.0, -3.0, -3.0, 0.0] && start[7].abs() < 0.98, "{start:?}");
    rig.send(Input::Key('v'));
    assert!(rig.state.drawing().unwrap().note.contains("URDF has no roadmap"));
}
