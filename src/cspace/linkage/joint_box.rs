//! Boxes of joint values.
//!
//! Each coordinate runs from -1 to 1 over its range, in multiples of 2⁻²⁸, so whether two boxes meet is decided
//! exactly. An endless joint has a *seam*, where 1 is -1.

use smallvec::SmallVec;

use super::motion::Joints;
use super::space::JointSpace;
use crate::kinematics::Travel;

const ONE: i32 = 1 << 28;

/// A closed box.
#[derive(Clone, Debug)]
pub(crate) struct JointBox(SmallVec<[Side; 7]>);

#[derive(Clone, Copy, Debug)]
struct Side {
    low: i32,
    high: i32,
    has_seam: bool,
}

impl JointBox {
    pub fn whole(space: &JointSpace) -> Self {
        let side = |travel: &Travel| Side { low: -ONE, high: ONE, has_seam: *travel == Travel::Endless };
        Self(space.travels.iter().map(side).collect())
    }

    /// Its two halves; `None` if it is too thin.
    pub fn halves(&self, axis: usize) -> Option<[Self; 2]> {
        let Side { low, high, .. } = self.0[axis];
        let mut halves = [self.clone(), self.clone()];
        halves[0].0[axis].high = low.midpoint(high);
        halves[1].0[axis].low = low.midpoint(high);
        (high - low > 1).then_some(halves)
    }

    /// The face of this box that another shares, either directly or else across a seam.
    pub fn shared_face(&self, other: &Self, is_across: bool) -> Option<Self> {
        let (mut face, mut flat_sides) = (self.clone(), 0);
        for (side, other) in face.0.iter_mut().zip(&other.0) {
            let (low, high) = (side.low.max(other.low), side.high.min(other.high));
            (side.low, side.high) = match is_across {
                _ if low < high => (low, high),
                false if low == high => (low, high),
                true if side.has_seam && side.high == ONE && other.low == -ONE => (ONE, ONE),
                true if side.has_seam && side.low == -ONE && other.high == ONE => (-ONE, -ONE),
                _ => return None,
            };
            flat_sides += usize::from(side.low == side.high);
        }
        (flat_sides == 1).then_some(face)
    }

    /// Its middle, and its half widths.
    pub fn values(&self, space: &JointSpace) -> [Joints; 2] {
        let sides = || self.0.iter().zip(&space.ranges);
        let unit = |[low, high]: &[f64; 2]| (high - low) / f64::from(4 * ONE);
        [
            sides()
                .map(|(side, range)| {
                    range[0].midpoint(range[1]) + unit(range) * f64::from(side.low + side.high)
                })
                .collect(),
            sides().map(|(side, range)| unit(range) * f64::from(side.high - side.low)).collect(),
        ]
    }

    /// Whether it holds some joint values, or misses them by less than far more than their rounding.
    pub fn nearly_holds(&self, space: &JointSpace, joints: &[f64]) -> bool {
        let [middle, half] = self.values(space);
        let holds = |(k, step): (usize, &f64)| {
            let [low, high] = space.ranges[k];
            // A member with no URDF is in no cut, and may be beyond its ranges.
            matches!(space.travels[k], Travel::Position(_) | Travel::Quaternion(_))
                || step.abs() <= half[k] + (low.abs() + high.abs() + joints[k].abs()) / f64::from(ONE)
        };
        space.step(&middle, joints).iter().enumerate().all(holds)
    }
}
