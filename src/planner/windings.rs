//! Joints whose limits are many turns apart. Each half turn multiplies the number of charts, so such a
//! joint is first tried with no limits, to prove that there is no path, and with narrower ones, to find one.

use num_bigint::BigInt;

use crate::cspace::{Axis, AxisKind, JointLimits, Offsets};
use crate::number::Rational;

/// Limits further apart than this, in degrees, are wide.
const WIDE: i64 = 4 * 360;

fn is_wide(axis: &Axis) -> bool {
    axis.limits().is_some_and(|limits| limits.high() - limits.low() > WIDE.into())
}

pub(super) fn widely_limited(axes: &[Axis]) -> impl Iterator<Item = usize> {
    (0..axes.len()).filter(|&axis| is_wide(&axes[axis]))
}

/// The axes with every wide joint endless, except `kept`. A path within the limits is a path there too.
pub(super) fn unlimited_axes(axes: &[Axis], kept: Option<usize>) -> Vec<Axis> {
    let mut axes = axes.to_vec();
    for (_, axis) in
        axes.iter_mut().enumerate().filter(|(number, axis)| is_wide(axis) && Some(*number) != kept)
    {
        axis.kind = AxisKind::Angle { limits: None };
    }
    axes
}

/// The axes with every wide joint held to about `turns` turns beyond the query's ends. A path there is
/// within the real limits too. `None` if that narrows nothing.
pub(super) fn narrowed_axes(axes: &[Axis], ends: [&Offsets; 2], turns: u32) -> Option<Vec<Axis>> {
    let (mut narrowed, mut has_changed) = (axes.to_vec(), false);
    for number in widely_limited(axes) {
        let (limits, [a, b]) = (axes[number].limits()?, ends.map(|end| &end[number]));
        // A multiple of 90 degrees ends a chart exactly.
        let beyond = |end: &Rational, turns: i64| {
            Rational::from(((end / Rational::from(90)).floor() + 4 * BigInt::from(turns)) * 90)
        };
        let range =
            (limits.clamp(beyond(a.min(b), -i64::from(turns))), limits.clamp(beyond(a.max(b), turns.into())));
        has_changed |= range.0 != *limits.low() || range.1 != *limits.high();
        narrowed[number].kind = AxisKind::Angle { limits: Some(JointLimits::new(&range)) };
    }
    has_changed.then_some(narrowed)
}
