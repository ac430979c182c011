//! Where to split a box. Any choice is correct.

use super::box_problem::{BoxProblem, Monotonicities};
use crate::cspace::AxisKind;
use crate::number::Interval;

/// What an unbounded side counts as, where the occupied part of the scene has a size of about 1.
const UNBOUNDED_LENGTH: f64 = 4.0;

/// The axis to split a box along, and the value to split it at: the axis that the atoms vary most
/// with, or the longest if their `monotonicity` is not known. `None` if floats cannot make a finer box.
pub(crate) fn choose_cut(
    problem: &BoxProblem,
    monotonicity: Option<&Monotonicities>,
    length: impl Fn(usize) -> f64,
) -> Option<(usize, f64)> {
    let mut best: Option<(f64, usize, f64)> = None;
    for (axis, range) in problem.place.ranges.iter().enumerate() {
        let (cut, length) = match problem.place.free.space().axes()[axis].kind {
            AxisKind::Length { occupied, .. } if !range.is_bounded() => {
                (cut_unbounded(range, &occupied), UNBOUNDED_LENGTH)
            }
            _ => {
                // A bounded range can be wider than the largest float.
                let margin = 0.45 * range.width().min(f64::MAX);
                (Interval::new(range.low + margin, range.high - margin).simplest(), length(axis))
            }
        };
        let influence = monotonicity.map(|axes| axes[axis].influence);
        let score = influence.map_or(length, |influence| influence * length.sqrt());
        let is_useful = influence.is_none_or(|influence| influence > 0.0);
        if is_useful && range.low < cut && cut < range.high && best.is_none_or(|(most, ..)| score > most) {
            best = Some((score, axis, cut));
        }
    }
    best.map(|(_, axis, cut)| (axis, cut))
}

/// Cuts at the edge of the occupied range, and beyond it at ever greater distances.
fn cut_unbounded(range: &Interval, occupied: &Interval) -> f64 {
    if range.low == f64::NEG_INFINITY {
        let beyond = occupied.low - range.high;
        let (near, step) = if beyond < 0.0 {
            (occupied.low, occupied.width() / 8.0)
        } else {
            (range.high, occupied.width() + beyond)
        };
        Interval::new(near - 2.0 * step, near - step).simplest()
    } else {
        -cut_unbounded(&Interval::new(-range.high, -range.low), &Interval::new(-occupied.high, -occupied.low))
    }
}
