//! Targets drawn with no knowledge of the obstacles.
//!
//! No one size of step or region suits every scene, so each draw picks its own, evenly on a
//! logarithmic scale between the size of the query and that of the scene.

use fastrand::Rng;

use crate::cspace::{AxisKind, ConfigurationSpace};
use crate::verify::Floats;

pub(super) struct Targets<'a> {
    space: &'a ConfigurationSpace,
    /// For each axis: the least and greatest value at the query's ends, and all that is worth sampling.
    ends: Vec<[f64; 2]>,
    ranges: Vec<[f64; 2]>,
    query_size: f64,
    /// How many doublings lead from the query's size to the scene's.
    doublings: u32,
}

/// From -1 to 1.
pub(crate) fn signed(rng: &mut Rng) -> f64 {
    2.0 * rng.f64() - 1.0
}

/// From about `2^-halvings` to 1, evenly on a logarithmic scale.
pub(crate) fn fraction(rng: &mut Rng, halvings: u32) -> f64 {
    (0.5 + 0.5 * rng.f64()) / f64::from(1_u32 << rng.u32(0..halvings))
}

impl<'a> Targets<'a> {
    pub fn new(space: &'a ConfigurationSpace, [start, goal]: [&[f64]; 2]) -> Self {
        let quarter_turns = space.axes().iter().filter(|axis| axis.is_angle()).map(|axis| 90.0 * axis.weight);
        let query_size = quarter_turns.fold(space.distance(start, goal), f64::max).max(f64::MIN_POSITIVE);
        let ends: Vec<[f64; 2]> = start.iter().zip(goal).map(|(a, b)| [a.min(*b), a.max(*b)]).collect();
        let ranges = space.axes().iter().zip(&ends).map(|(axis, &[low, high])| match &axis.kind {
            AxisKind::Length { range, .. } if range.is_bounded() => [range.low, range.high],
            AxisKind::Length { occupied, .. } => {
                [occupied.low.min(low) - query_size, occupied.high.max(high) + query_size]
            }
            AxisKind::Angle { limits: None } => [-180.0, 180.0],
            // Every pose is within a turn of the ends.
            AxisKind::Angle { limits: Some(limits) } => {
                let [least, most] = limits.inner();
                [least.max(low - 360.0), most.min(high + 360.0)]
            }
        });
        let ranges: Vec<[f64; 2]> = ranges.collect();
        let widths = space.axes().iter().zip(&ranges).map(|(axis, [low, high])| axis.weight * (high - low));
        let ratio = (widths.fold(0.0, f64::max) / query_size) as u64;
        Self { space, ends, ranges, query_size, doublings: ratio.max(1).ilog2().min(60) }
    }

    /// A configuration within some distance of the query, and how far to step towards it.
    pub fn draw(&self, rng: &mut Rng) -> (Floats, f64) {
        let doublings = if rng.bool() { self.doublings } else { rng.u32(0..=self.doublings) };
        let reach = self.query_size * (1_u64 << doublings) as f64;
        let axes = self.space.axes().iter().zip(self.ends.iter().zip(&self.ranges));
        let target = axes.map(|(axis, (ends, &[low, high]))| {
            let near = [low.max(ends[0] - reach), high.min(ends[1] + reach)];
            let [low, high] = if axis.is_angle() { [low, high] } else { near };
            low + rng.f64() * (high - low)
        });
        (target.collect(), reach * fraction(rng, 5))
    }

    /// A configuration near a given one. Half the time only some coordinates change, as in a narrow
    /// passage along an axis, or when one member of a team waits.
    pub fn near(&self, point: &[f64], rng: &mut Rng) -> Floats {
        let (step, moves_all) = (self.query_size * fraction(rng, 8), rng.bool());
        let moved = self.space.axes().iter().zip(point).map(|(axis, &x)| {
            let step = if axis.is_angle() { (step / axis.weight).min(180.0) } else { step };
            let x = if moves_all || rng.bool() { x + step * signed(rng) } else { x };
            axis.limits().map_or(x, |limits| x.max(limits.inner()[0]).min(limits.inner()[1]))
        });
        moved.collect()
    }
}
