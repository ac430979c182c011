//! The planner's kernels, whole queries of every kind, growth, threads, and built roadmaps.

mod problems;

use std::hint::black_box;
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, criterion_group, criterion_main};
use pianomover::kernels::{Motion, Tile};
use pianomover::{Budget, Cad, CadOptions, Outcome, Planner, Poly, Rational, Scene};
use problems::{FIVE_QUADRICS, Problem};

fn answer(planner: &mut Planner, problem: &Problem) {
    match planner.plan(&problem.query.start, &problem.query.goal, &Budget::default()).unwrap() {
        Outcome::Path(_) if problem.has_path => {}
        Outcome::NoPath if !problem.has_path => {}
        outcome => panic!("{}: unexpected {outcome:?}", problem.name),
    }
}

/// From the scene to the shortened and verified path, or to the proof that there is none.
fn answer_afresh(problem: &Problem) {
    answer(&mut Planner::new(&problem.scene), problem);
}

fn answer_by_tiles(problem: &Problem) {
    let mut planner = Planner::new(&problem.scene);
    planner.set_sampling(false);
    answer(&mut planner, problem);
}

/// A group whose runs are too long for samples of growing size.
fn slow_group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    group
}

fn kernels(criterion: &mut Criterion) {
    let point = |scene: &Scene, text: &str| -> Vec<Rational> { scene.parse_configuration(text).unwrap() };
    let [maze, ladder, sofa]: [Scene; 3] = [
        include_str!("../scenes/maze.ron"),
        include_str!("../scenes/ladder.ron"),
        include_str!("../scenes/sofa.ron"),
    ]
    .map(|text| text.parse().unwrap());

    // A disc at the end of a wall, and each body halfway round its corner.
    for (name, scene, low, high) in [
        ("disc", &maze, "0.5, 2.5", "1.5, 3.5"),
        ("ladder", &ladder, "0.875, 0.875, -0.5", "1.125, 1.125, -0.375"),
        ("sofa", &sofa, "1.40625, 1.40625, -0.421875", "1.46875, 1.46875, -0.40625"),
    ] {
        let tile = Tile::new(scene, &point(scene, low), &point(scene, high));
        assert!(tile.is_mixed(), "the {name}'s tile leaves nothing to decompose");
        criterion
            .bench_function(&format!("box test/{name}"), |timer| timer.iter(|| black_box(&tile).is_mixed()));
        criterion.bench_function(&format!("tile CAD/{name}"), |timer| {
            timer.iter(|| black_box(&tile).count_components().unwrap());
        });
    }

    for (name, scene, from, to) in [
        ("disc along a passage", &maze, "0.5, 0.5", "0.5, 3.5"),
        ("ladder turning", &ladder, "3.4, 0.5, 0", "1.45, 0.5, -15"),
        ("sofa sliding", &sofa, "4.05, 0.97, 0", "1.6, 0.97, 0"),
    ] {
        let motion = Motion::new(scene, &point(scene, from), &point(scene, to));
        criterion.bench_function(&format!("motion/{name}"), |timer| {
            timer.iter(|| assert!(black_box(&motion).is_free().unwrap()));
        });
    }
}

fn queries(criterion: &mut Criterion) {
    let growth = problems::growth().into_iter().flatten().collect();
    for (name, problems) in [
        ("body", problems::bodies()),
        ("robot", problems::other_robots()),
        ("solid", problems::solids()),
        ("urdf", problems::arms()),
        ("growth", growth),
    ] {
        let mut group = slow_group(criterion, name);
        for problem in problems {
            group.bench_function(problem.name, |timer| timer.iter(|| answer_afresh(&problem)));
        }
    }
}

fn threads(criterion: &mut Criterion) {
    let names = FIVE_QUADRICS.variables;
    let polys =
        Vec::from_iter(FIVE_QUADRICS.polynomials.iter().map(|text| Poly::parse(text, names).unwrap()));
    let decompose = || Cad::of_polynomials(names.len(), &polys, &CadOptions::default(), &Budget::default());
    let mut group = slow_group(criterion, "threads");
    for count in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        group.bench_function(format!("{}/{count}", FIVE_QUADRICS.name), |timer| {
            timer.iter(|| pool.install(|| decompose().unwrap().cells().len()));
        });
        for problem in problems::long_searches() {
            group.bench_function(format!("{}/{count}", problem.name), |timer| {
                timer.iter(|| pool.install(|| answer_by_tiles(&problem)));
            });
        }
    }
}

fn roadmaps(criterion: &mut Criterion) {
    let (budget, mut group) = (Budget::default(), slow_group(criterion, "roadmap"));
    // The whole roadmap of a body that turns takes too long to time.
    for [problem, _] in problems::growth()
        .into_iter()
        .filter(|[problem, _]| problem.has_path && problem.query.start.len() == 2)
    {
        let build = || {
            let mut planner = Planner::new(&problem.scene);
            planner.build(&budget).unwrap();
            planner
        };
        let mut built = build();
        let file = built.to_bytes(&budget).unwrap();
        let load = || Planner::from_bytes(problem.name, file.as_slice()).unwrap();
        let connect = |planner: &mut Planner| {
            assert!(planner.are_connected(&problem.query.start, &problem.query.goal, &budget).unwrap());
        };
        let name = |task: &str| format!("{}/{task}", problem.name);
        group.bench_function(name("build"), |timer| timer.iter(build));
        group.bench_function(name("load"), |timer| timer.iter(load));
        // Loading leaves work to the first question.
        group.bench_function(name("load, then are_connected"), |timer| timer.iter(|| connect(&mut load())));
        group.bench_function(name("are_connected"), |timer| timer.iter(|| connect(&mut built)));
        group.bench_function(name("plan"), |timer| timer.iter(|| answer(&mut built, &problem)));
    }
}

fn brief() -> Criterion {
    let (warm_up, measurement) = (Duration::from_millis(200), Duration::from_secs(1));
    Criterion::default().sample_size(10).warm_up_time(warm_up).measurement_time(measurement)
}

criterion_group!(name = benches; config = brief(); targets = kernels, queries, threads, roadmaps);
criterion_main!(benches);
