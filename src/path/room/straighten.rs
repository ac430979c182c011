//! Replacing runs of short motions by straight ones that have as much room at each place.

use super::gauge::{Gauge, dot};
use crate::budget::Budget;

/// Leaps go on after this many have failed, since a detour may end further on.
const PATIENCE: u32 = 3;

/// The numbers of the points to keep, the first and the last among them. Each motion has a level of room, which
/// the part of a straight motion that takes its place must keep.
pub(super) fn corners(gauge: &dyn Gauge, points: &[&[f64]], levels: &[f64], budget: &Budget) -> Vec<usize> {
    let can_leap = |from: usize, to: usize| {
        budget.check().is_ok() && chord_keeps(gauge, &points[from..=to], &levels[from..to])
    };
    let (last, mut kept) = (points.len() - 1, vec![0]);
    while let Some(&from) = kept.last().filter(|&&from| from < last) {
        let (mut reached, mut missed, mut failures, mut to) = (from + 1, last + 1, 0, from + 1);
        while failures < PATIENCE && to < last {
            to = (to + (to - from).div_ceil(2)).min(last);
            if can_leap(from, to) {
                (reached, missed, failures) = (to, last + 1, 0);
            } else {
                missed = missed.min(to);
                failures += 1;
            }
        }
        while reached + 1 < missed.min(last + 1) {
            let to = reached.midpoint(missed);
            if can_leap(from, to) { reached = to } else { missed = to }
        }
        kept.push(reached);
    }
    kept
}

/// Whether the chord of some points keeps each motion's level, where that motion is projected onto it.
fn chord_keeps(gauge: &dyn Gauge, points: &[&[f64]], levels: &[f64]) -> bool {
    let (from, to) = (points[0], points[points.len() - 1]);
    if !gauge.keeps(from, to, levels.iter().copied().fold(f64::INFINITY, f64::min)) {
        return false;
    }
    let (chord, mut passed, mut share) = (gauge.step(from, to), 0, 0.0);
    levels.chunk_by(f64::eq).all(|alike| {
        passed += alike.len();
        let projected =
            dot(&gauge.step(from, points[passed]), &chord) / dot(&chord, &chord).max(f64::MIN_POSITIVE);
        let next = projected.max(share).min(1.0);
        let [first, last] = [std::mem::replace(&mut share, next), next].map(|at| gauge.between(from, to, at));
        first == last || gauge.keeps(&first, &last, alike[0])
    })
}
