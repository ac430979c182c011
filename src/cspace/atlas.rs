//! The charts of a configuration space, and how they are glued.

use super::axis::{Axis, AxisKind};
use super::chart::{Parity, WHOLE_WINDOW, Windows, rough_degrees};
use super::coordinates::IntervalBox;
use crate::budget::{Budget, Limit};
use crate::number::{Enclosure, Interval};

/// How many cells of the budget a chart counts for.
const CELLS_PER_CHART: u64 = 64;

#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub windows: Windows,
    pub parity: Parity,
    pub ranges: IntervalBox,
}

/// The windows that cover one axis, with the range of the chart coordinate in each.
#[derive(Clone, Debug)]
struct Cover {
    windows: Vec<(i64, Interval)>,
    is_angle: bool,
    /// Whether the last window is glued to the first.
    is_endless: bool,
    weight: f64,
}

/// Charts are numbered with the first axis's window varying fastest.
#[derive(Clone, Debug)]
pub(crate) struct Atlas {
    covers: Vec<Cover>,
    pub charts: Vec<Chart>,
}

impl Atlas {
    pub fn new(axes: &[Axis], budget: &Budget) -> Result<Self, Limit> {
        let too_many = Limit::Cells(budget.max_cells());
        let most = (budget.max_cells() / CELLS_PER_CHART).clamp(4, 1 << 24);
        let mut covers = Vec::new();
        for axis in axes {
            let windows = match &axis.kind {
                AxisKind::Length { range, .. } => vec![(0, *range)],
                AxisKind::Angle { limits: None } => (0..2).map(|window| (window, WHOLE_WINDOW)).collect(),
                AxisKind::Angle { limits: Some(limits) } => limits.windows(most as i64).ok_or(too_many)?,
            };
            covers.push(Cover {
                windows,
                is_angle: axis.is_angle(),
                is_endless: axis.is_endless(),
                weight: axis.weight,
            });
        }
        // Searches measure in `f32`, so the scene is scaled to a size of about 1.
        let size = |axis: &Axis| {
            axis.weight
                * if let AxisKind::Length { occupied, .. } = axis.kind { occupied.width() } else { 360.0 }
        };
        let size = axes.iter().map(size).fold(f64::MIN_POSITIVE, f64::max).min(f64::MAX);
        covers.iter_mut().for_each(|cover| cover.weight /= size);
        let count =
            covers.iter().try_fold(1_u64, |count, cover| count.checked_mul(cover.windows.len() as u64));
        let count = count.filter(|&count| count <= most).ok_or(too_many)?;
        let chart = |mut number: usize| {
            let (windows, ranges): (Windows, IntervalBox) = (covers.iter())
                .map(|cover| {
                    let choice = cover.windows[number % cover.windows.len()];
                    number /= cover.windows.len();
                    choice
                })
                .unzip();
            Chart { parity: Parity::of_windows(&windows), windows, ranges }
        };
        Ok(Self { charts: (0..count as usize).map(chart).collect(), covers })
    }

    pub fn dimension(&self) -> usize {
        self.covers.len()
    }

    pub fn is_angle(&self, axis: usize) -> bool {
        self.covers[axis].is_angle
    }

    /// The chart with these windows, endless ones taken modulo a turn.
    pub fn chart_with(&self, windows: &[i64]) -> usize {
        self.covers.iter().zip(windows).rev().fold(0, |number, (cover, window)| {
            number * cover.windows.len()
                + (window - cover.windows[0].0).rem_euclid(cover.windows.len() as i64) as usize
        })
    }

    /// The chart that follows another along an axis, if one does.
    pub fn next(&self, chart: usize, axis: usize) -> Option<usize> {
        let (cover, mut windows) = (&self.covers[axis], self.charts[chart].windows.clone());
        windows[axis] += 1;
        (cover.is_endless || windows[axis] <= cover.windows.last()?.0).then(|| self.chart_with(&windows))
    }

    /// Whether a step along an axis leads from one chart's upper face, at `high`, to another's lower
    /// face, at `low`. Within one chart the faces must coincide.
    pub fn abuts(&self, charts: [usize; 2], axis: usize, [high, low]: [f64; 2]) -> bool {
        if charts[0] == charts[1] {
            high == low
        } else {
            self.next(charts[0], axis) == Some(charts[1])
                && [high, low] == [WHOLE_WINDOW.high, WHOLE_WINDOW.low]
        }
    }

    /// About the angle at a chart coordinate.
    pub fn degrees(&self, chart: usize, axis: usize, value: f64) -> f64 {
        180.0 * self.charts[chart].windows[axis] as f64 + rough_degrees(value)
    }

    /// A chart coordinate in units of distance travelled, in which searches measure.
    pub fn measure(&self, chart: usize, axis: usize, value: f64) -> f64 {
        self.covers[axis].weight * if self.is_angle(axis) { self.degrees(chart, axis, value) } else { value }
    }

    /// Roughly the inverse of [`Self::measure`].
    pub fn unmeasure(&self, chart: usize, axis: usize, measured: f64) -> f64 {
        let Cover { is_angle, weight, .. } = self.covers[axis];
        if !is_angle {
            return measured / weight;
        }
        let degrees = measured / weight - 180.0 * self.charts[chart].windows[axis] as f64;
        let (cos, sin) = Interval::point(degrees.clamp(-90.0, 90.0)).cos_sin();
        sin.center() / (1.0 + cos.center())
    }

    /// The measure of a whole turn on each axis, or infinity where there is none.
    pub fn periods(&self) -> Vec<f64> {
        self.covers
            .iter()
            .map(|cover| if cover.is_endless { 360.0 * cover.weight } else { f64::INFINITY })
            .collect()
    }
}
