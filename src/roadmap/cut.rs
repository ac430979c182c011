//! Where to split a box. Any choice is correct.

use super::patch::{Leans, Patch};
use crate::number::Interval;
use crate::space::{AxisKind, Region};

pub(super) fn halves(region: &[Interval], axis: usize, cut: f64) -> [Region; 2] {
    let mut halves = [Region::from_slice(region), Region::from_slice(region)];
    (halves[0][axis].high, halves[1][axis].low) = (cut, cut);
    halves
}

impl Patch<'_> {
    /// Where to split: along the axis that the atoms vary most with, or the longest if there are
    /// too many to tell. `None` if floats cannot make a finer box.
    pub(super) fn choose_cut(&self, leans: &Leans, length: impl Fn(usize) -> f64) -> Option<(usize, f64)> {
        let is_examined = self.remainder.is_examined();
        let mut best: Option<(f64, usize, f64)> = None;
        for (axis, range) in self.region.iter().enumerate() {
            let mut length = length(axis);
            let cut = match self.free.axes()[axis].kind {
                AxisKind::Length { core, .. } if !range.is_bounded() => {
                    length = 4.0 * core.width();
                    cut_unbounded(range, &core)
                }
                _ => {
                    // A bounded range can be wider than the largest float.
                    let margin = 0.45 * range.width().min(f64::MAX);
                    Interval::new(range.low + margin, range.high - margin).simplest()
                }
            };
            let score = if is_examined { leans[axis].share * length.sqrt() } else { length };
            let is_useful = !is_examined || leans[axis].share > 0.0;
            if is_useful && range.low < cut && cut < range.high && best.is_none_or(|(most, ..)| score > most)
            {
                best = Some((score, axis, cut));
            }
        }
        best.map(|(_, axis, cut)| (axis, cut))
    }
}

/// Cuts at the edge of the core, and beyond it at ever greater distances.
fn cut_unbounded(range: &Interval, core: &Interval) -> f64 {
    if range.low == f64::NEG_INFINITY {
        let beyond = core.low - range.high;
        let (near, step) =
            if beyond < 0.0 { (core.low, core.width() / 8.0) } else { (range.high, core.width() + beyond) };
        Interval::new(near - 2.0 * step, near - step).simplest()
    } else {
        -cut_unbounded(&Interval::new(-range.high, -range.low), &Interval::new(-core.high, -core.low))
    }
}
