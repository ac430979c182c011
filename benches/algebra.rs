//! Resultants, gcds and factoring, at the sizes that the planner and a full CAD meet.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use fastrand::Rng;
use num_bigint::BigInt;
use pianomover::Poly;
use pianomover::kernels::{factor, gcd, resultant};

/// A dense polynomial with these degrees in the variables 0, 1, ...
fn random(rng: &mut Rng, degrees: &[usize], bits: u32) -> Poly {
    let Some((&degree, lower)) = degrees.split_last() else {
        let size = (0..bits).fold(BigInt::from(1), |high, _| high * 2 + u8::from(rng.bool()));
        return Poly::constant(if rng.bool() { size } else { -size });
    };
    (0..=degree)
        .fold(Poly::constant(0), |high, _| high * Poly::variable(lower.len()) + random(rng, lower, bits))
}

/// Times the kernel that `prepare` makes from three random polynomials of each shape.
fn each_shape<Output, Kernel: Fn() -> Output>(
    criterion: &mut Criterion,
    name: &str,
    shapes: &[(&[usize], u32)],
    prepare: impl Fn([Poly; 3], usize) -> Kernel,
) {
    let mut rng = Rng::with_seed(1);
    for &(degrees, bits) in shapes {
        let kernel = prepare([(); 3].map(|()| random(&mut rng, degrees, bits)), degrees.len() - 1);
        criterion.bench_function(&format!("{name}/degrees {degrees:?}, {bits} bits"), |timer| {
            timer.iter(|| black_box(&kernel)());
        });
    }
}

fn resultants(criterion: &mut Criterion) {
    let shapes: [(&[usize], u32); 5] =
        [(&[2, 1, 1], 60), (&[2, 2, 2], 60), (&[4, 4], 130), (&[8, 8], 30), (&[3, 3, 4], 8)];
    each_shape(criterion, "resultant", &shapes, |[a, b, _], main| move || resultant(&a, &b, main));
}

fn gcds(criterion: &mut Criterion) {
    let shapes: [(&[usize], u32); 3] = [(&[12], 300), (&[6, 6], 30), (&[3, 3, 3], 8)];
    each_shape(criterion, "gcd/coprime", &shapes, |[a, b, _], _| move || gcd(&a, &b));
    each_shape(criterion, "gcd/planted", &shapes, |[a, b, common], _| {
        let (a, b) = (&a * &common, &b * &common);
        move || gcd(&a, &b)
    });
}

fn factoring(criterion: &mut Criterion) {
    let shapes: [(&[usize], u32); 6] =
        [(&[2, 1, 1], 60), (&[4], 130), (&[12], 300), (&[60], 200), (&[6, 6], 30), (&[3, 3, 3], 8)];
    each_shape(criterion, "factor/irreducible", &shapes, |[a, ..], _| move || factor(&a));
    each_shape(criterion, "factor/product", &shapes, |[a, b, _], _| {
        let product = a * b;
        move || factor(&product)
    });
}

fn brief() -> Criterion {
    let (warm_up, measurement) = (Duration::from_millis(200), Duration::from_millis(800));
    Criterion::default().sample_size(20).warm_up_time(warm_up).measurement_time(measurement)
}

criterion_group!(name = benches; config = brief(); targets = resultants, gcds, factoring);
criterion_main!(benches);
