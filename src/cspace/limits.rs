//! The limits of one joint.

use num_traits::ToPrimitive;

use super::chart::{WHOLE_WINDOW, half_tangent, is_right_angle, window_of};
use crate::number::{Enclosure, Interval, Rational};

/// A chart's box ends less than about `2^-OVERSHOOT_BITS` past a limit.
const OVERSHOOT_BITS: i64 = 32;

/// The least and the greatest angle of a joint, in degrees and inclusive.
#[derive(Clone, Debug)]
pub(crate) struct JointLimits {
    low: Rational,
    high: Rational,
    /// Floats at or inside the limits. They may be in the wrong order if the limits are very close.
    inner: [f64; 2],
}

impl JointLimits {
    pub fn new((low, high): &(Rational, Rational)) -> Self {
        let inner = [Interval::of_rational(low, 0).high, Interval::of_rational(high, 0).low];
        Self { low: low.clone(), high: high.clone(), inner }
    }

    pub fn low(&self) -> &Rational {
        &self.low
    }

    pub fn high(&self) -> &Rational {
        &self.high
    }

    /// The limit that an angle is beyond, if any.
    pub fn exceeded_by(&self, degrees: &Rational) -> Option<&Rational> {
        if *degrees < self.low {
            Some(&self.low)
        } else if *degrees > self.high {
            Some(&self.high)
        } else {
            None
        }
    }

    /// Whether floats suffice to show that every angle of an interval is allowed.
    pub fn surely_allow(&self, degrees: &Interval) -> bool {
        self.inner[0] <= degrees.low && degrees.high <= self.inner[1]
    }

    /// Floats at or inside the limits, in the wrong order if there are none.
    pub fn inner(&self) -> [f64; 2] {
        self.inner
    }

    /// The nearest allowed angle.
    pub fn clamp(&self, degrees: Rational) -> Rational {
        self.exceeded_by(&degrees).cloned().unwrap_or(degrees)
    }

    /// The windows that cover the allowed angles, in order, with the range of the chart coordinate
    /// in each. `None` if a limit lies more than `max_windows` windows from zero.
    pub(super) fn windows(&self, max_windows: i64) -> Option<Vec<(i64, Interval)>> {
        // The window and the chart coordinate at or just below an angle.
        let at_or_below = |degrees: &Rational| {
            let (window, rest) = window_of(degrees);
            let t = if is_right_angle(&rest) {
                rest.to_f64() / 90.0
            } else {
                let scaled = half_tangent::<Interval>(&rest, 0).scaled(OVERSHOOT_BITS);
                Interval::point(scaled.low.floor()).scaled(-OVERSHOOT_BITS).low.max(-1.0)
            };
            Some((window.to_i64().filter(|window| window.abs() <= max_windows)?, t))
        };
        let ((first, from), (last, to)) = (at_or_below(&self.low)?, at_or_below(&-&self.high)?);
        let mut windows: Vec<(i64, Interval)> =
            (first..=-last).map(|window| (window, WHOLE_WINDOW)).collect();
        windows.first_mut()?.1.low = from;
        windows.last_mut()?.1.high = -to;
        Some(windows)
    }
}
