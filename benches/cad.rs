//! Decompositions by each way of lifting and of finding adjacency, and root isolation.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use pianomover::kernels::isolate_roots;
use pianomover::{Adjacency, Budget, Cad, CadOptions, Lifting, Poly};

/// In the format of `arnon.txt`.
const LARGER: &str = "\
two 3-spheres | x y z w | ? | ? | x^2+y^2+z^2+w^2-1, (x-1)^2+(y-1)^2+(z-1)^2+(w-1)^2-1
two 4-spheres | x y z u v | ? | ? | x^2+y^2+z^2+u^2+v^2-1, (x-1)^2+(y-1)^2+(z-1)^2+(u-1)^2+(v-1)^2-1
three quadrics | x y z | ? | ? | x^2+y^2+z^2-4, z^2+3*x*z-2*y^2+x-1, 2*z^2-y*z+x*y-3*x+y
torus and saddle | x y z | ? | ? | (x^2+y^2+z^2+3)^2-16*(x^2+y^2), 3*z-x*y-1
sheared cone and sphere | x y z w | ? | ? | x*w+y*z, x^2+y^2+z^2+w^2-1";

const METHODS: [(&str, Lifting, Adjacency); 5] = [
    ("plain, cells", Lifting::Plain, Adjacency::None),
    ("clustered, cells", Lifting::Clustered, Adjacency::None),
    ("plain, validated", Lifting::Plain, Adjacency::Validated),
    ("clustered, validated", Lifting::Clustered, Adjacency::Validated),
    ("clustered, box", Lifting::Clustered, Adjacency::Box),
];

fn each_method(criterion: &mut Criterion, group: &str, table: &str) {
    let budget = Budget::default();
    for line in table.lines().filter(|line| !line.starts_with('#')) {
        let fields: Vec<&str> = line.split(" | ").collect();
        let names: Vec<&str> = fields[1].split(' ').collect();
        let polys: Vec<Poly> = fields[4].split(", ").map(|text| Poly::parse(text, &names).unwrap()).collect();
        for (method, lifting, adjacency) in METHODS {
            let mut options = CadOptions::default();
            (options.lifting, options.adjacency) = (lifting, adjacency);
            if adjacency != Adjacency::Box || names.len() <= 3 {
                criterion.bench_function(&format!("{group}/{}/{method}", fields[0]), |timer| {
                    timer.iter(|| {
                        Cad::of_polynomials(names.len(), black_box(&polys), &options, &budget).unwrap()
                    });
                });
            }
        }
    }
}

fn decompositions(criterion: &mut Criterion) {
    each_method(criterion, "arnon", include_str!("../tests/data/arnon.txt"));
    each_method(criterion, "larger", LARGER);
}

fn root_isolation(criterion: &mut Criterion) {
    let wilkinson: Vec<String> = (1..=20).map(|root| format!("(x - {root})")).collect();
    for (name, text) in [
        ("quintic", "x^5 - 7*x^3 + 2*x^2 + 5*x - 1"),
        ("Wilkinson 20", &wilkinson.join("*")),
        ("Mignotte 20", "x^20 - 2*(1000*x - 1)^2"),
        ("multiple roots", "(x^3 - 3*x + 1)^3*(x^2 - 2)^2*(x^2 + 1)"),
    ] {
        let poly = Poly::parse(text, &["x"]).unwrap();
        criterion
            .bench_function(&format!("roots/{name}"), |timer| timer.iter(|| isolate_roots(black_box(&poly))));
    }
}

/// There are over a hundred benchmarks, so each is brief.
fn brief() -> Criterion {
    let (warm_up, measurement) = (Duration::from_millis(100), Duration::from_millis(400));
    Criterion::default().sample_size(10).warm_up_time(warm_up).measurement_time(measurement)
}

criterion_group!(name = benches; config = brief(); targets = decompositions, root_isolation);
criterion_main!(benches);
