//! Where to sample a set.

use crate::render::point::Point;

/// About where a set ends, between a point in it and one outside.
pub(super) fn edge_between(
    mut inside: Point,
    mut outside: Point,
    holds: &mut impl FnMut(&Point) -> bool,
) -> Point {
    for _ in 0..6 {
        let middle = inside.lerp(&outside, 0.5);
        *(if holds(&middle) { &mut inside } else { &mut outside }) = middle;
    }
    inside.lerp(&outside, 0.5)
}

/// Point number `index` of a sequence that fills the unit cube evenly (Roberts' recurrence).
pub(in crate::render) fn scattered(index: usize, dimension: usize) -> impl Iterator<Item = f64> {
    let root = (0..24).fold(2.0_f64, |root, _| libm::pow(1.0 + root, 1.0 / (dimension + 1) as f64));
    (1..=dimension).map(move |axis| (0.5 + index as f64 / root.powi(axis as i32)).fract())
}
