//! Joint limits as formulas.
//!
//! Most limits are irrational in the chart coordinate, so a chart's box overshoots them by about
//! 2^-32. That is enough to prove that no path exists, and nearly always to find one. Where the
//! overshoot matters, an [`EndStop`] cuts it off.

use num_traits::ToPrimitive;

use super::axis::Axis;
use super::chart::{is_right_angle, window_of};
use crate::formula::Formula;
use crate::number::{BigInterval, Enclosure, Rational, Relation};
use crate::poly::Poly;

/// A limit is cut exactly if this multiple of it, or a smaller one, is a whole number of half turns.
const MAX_MULTIPLE: usize = 180;

/// Other limits are cut about this many bits to either side, and more for a limit with many digits.
pub(crate) const END_STOP_BITS: u32 = 128;
const MAX_END_STOP_BITS: u64 = 2048;

/// Where an end stop lies that cannot lie exactly at its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    /// It allows only what the limit allows, so a route is a path.
    Inward,
    /// It allows all that the limit allows, so no route is no path.
    Outward,
}

/// One limit of one joint, unless it is a multiple of 90 degrees and so ends a box exactly.
#[derive(Clone, Debug)]
pub(crate) struct EndStop {
    pub axis: usize,
    /// The window that it lies in. Its formula holds in that window's box alone.
    pub window: i64,
    pub rounding: Rounding,
    is_upper: bool,
    /// From the window's middle.
    degrees: Rational,
}

impl EndStop {
    /// Each is listed with both roundings.
    pub(super) fn all(axes: &[Axis]) -> Vec<Self> {
        let mut stops = Vec::new();
        for (axis, limits) in axes.iter().map(Axis::limits).enumerate() {
            let Some(limits) = limits else { continue };
            for (limit, is_upper) in [(limits.low(), false), (limits.high(), true)] {
                let (window, degrees) = window_of(limit);
                if !is_right_angle(&degrees) {
                    let window = window.to_i64().unwrap_or(i64::MAX);
                    let stop = |rounding| Self { axis, window, rounding, is_upper, degrees: degrees.clone() };
                    stops.extend([Rounding::Inward, Rounding::Outward].map(stop));
                }
            }
        }
        stops
    }

    /// The least `q` for which `sin(q * limit)` is zero, if it is small.
    fn multiple(&self) -> Option<usize> {
        (&self.degrees / Rational::from(180)).denominator().to_usize().filter(|&q| q <= MAX_MULTIPLE)
    }

    /// Whether the formula is the limit itself, and not rounded.
    pub fn is_exact(&self) -> bool {
        self.multiple().is_some()
    }

    /// The angle is strictly on the allowed side. In a window, the sine orders the angles.
    pub fn formula(&self) -> Formula {
        let flip = |poly: Poly, is_flipped: bool| if is_flipped { -poly } else { poly };
        let is_odd = self.window % 2 != 0;
        let [cos, sin] = [0, 1].map(|k| flip(Poly::variable(2 * self.axis + k), is_odd));
        let bits =
            (u64::from(END_STOP_BITS) + 2 * self.degrees.denominator().bits()).min(MAX_END_STOP_BITS) as u32;
        let inside = |margin: Rational, rounding: Rounding| {
            let degrees = if self.is_upper { &self.degrees - margin } else { &self.degrees + margin };
            let (low, high) = BigInterval::of_rational(&degrees, bits).cos_sin().1.exact_ends();
            let bound = if self.is_upper == (rounding == Rounding::Inward) { low } else { high };
            let above = sin.clone().times(bound.denominator()) - Poly::constant(bound.numerator().clone());
            Formula::atom(flip(above, self.is_upper), Relation::Greater)
        };
        let Some(multiple) = self.multiple() else {
            // This limit has an irrational sine (Niven), so the bound is strictly to one side of it.
            return inside(Rational::zero(), self.rounding);
        };
        // sin(q a) changes sign at the limit, and next does so at least a degree away.
        let (mut previous, mut wave) = (Poly::ZERO, sin.clone());
        for _ in 1..multiple {
            (wave, previous) = ((&cos * &wave).times(&2.into()) - previous, wave);
        }
        let falls = (&self.degrees / Rational::from(180)).numerator().bit(0);
        Formula::any([
            inside(Rational::new(1, 2), Rounding::Inward),
            Formula::atom(flip(wave, falls != self.is_upper), Relation::Greater),
        ])
    }
}
