//! A mesh for the benchmarks.

use std::f64::consts::TAU;

const AROUND: usize = 48;
const ACROSS: usize = 24;

/// The vertices and triangles of a torus about the z axis, 1 across, with a hole of 0.6.
pub fn ring() -> (Vec<[f64; 3]>, Vec<[usize; 3]>) {
    let sites = || (0..AROUND).flat_map(|i| (0..ACROSS).map(move |j| (i, j)));
    let vertex = |(i, j): (usize, usize)| {
        let (sin, cos) = (TAU * i as f64 / AROUND as f64).sin_cos();
        let (up, out) = (TAU * j as f64 / ACROSS as f64).sin_cos();
        [(0.4 + 0.1 * out) * cos, (0.4 + 0.1 * out) * sin, 0.1 * up].map(|x| (x * 1e4).round() / 1e4 + 0.0)
    };
    let at = |i: usize, j: usize| i % AROUND * ACROSS + j % ACROSS;
    let halves =
        |(i, j)| [[at(i, j), at(i + 1, j), at(i + 1, j + 1)], [at(i, j), at(i + 1, j + 1), at(i, j + 1)]];
    (sites().map(vertex).collect(), sites().flat_map(halves).collect())
}
