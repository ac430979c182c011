//! Reading, validating and writing a scene like an imported map: about 15,000 vertices.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use pianomover::builder::polygon_with_holes;
use pianomover::{Robot, Scene};

/// A floor with 100 rooms, whose walls are ragged on a grid of 0.1.
fn map() -> Scene {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut room = |number: i32| {
        let point = |x: i32, y: i32| {
            [x + number % 10 * 50, y + number / 10 * 50].map(|cells| f64::from(cells) / 10.0)
        };
        let mut wall = |columns: Vec<[i32; 2]>, from: i32| -> Vec<_> {
            let step = |ends: [i32; 2]| {
                let y = from + rng.i32(0..10);
                ends.map(|x| point(x, y))
            };
            columns.into_iter().flat_map(step).collect()
        };
        let lower = wall((5..43).map(|x| [x, x + 1]).collect(), 5);
        [lower, wall((5..43).rev().map(|x| [x + 1, x]).collect(), 35)].concat()
    };
    let walls = polygon_with_holes([[0, 0], [50, 0], [50, 50], [0, 50]], (0..100).map(&mut room));
    Scene::builder(Robot::Point).obstacle(walls).build().expect("the rooms are apart")
}

fn reading(criterion: &mut Criterion) {
    let scene = map();
    let text = scene.to_ron();
    criterion.bench_function("read a map", |bench| bench.iter(|| black_box(&text).parse::<Scene>()));
    criterion.bench_function("write a map", |bench| bench.iter(|| black_box(&scene).to_ron()));
    criterion.bench_function("change a map's clearance", |bench| {
        bench.iter(|| black_box(&scene).to_builder().clearance(0.1).build());
    });
}

criterion_group!(benches, reading);
criterion_main!(benches);
