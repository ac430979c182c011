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

/// Other limits are cut this many bits inside.
pub(crate) const END_STOP_BITS: u32 = 128;

/// One limit of one joint, unless it is a multiple of 90 degrees and so ends a box exactly.
#[derive(Clone, Debug)]
pub(crate) struct EndStop {
    pub axis: usize,
    /// The window that it lies in. Its formula holds in that window's box alone.
    pub window: i64,
    is_upper: bool,
    /// From the window's middle.
    degrees: Rational,
}

impl EndStop {
    pub(super) fn all(axes: &[Axis]) -> Vec<Self> {
        let mut stops = Vec::new();
        for (axis, limits) in axes.iter().map(Axis::limits).enumerate() {
            let Some(limits) = limits else { continue };
            for (limit, is_upper) in [(limits.low(), false), (limits.high(), true)] {
                let (window, degrees) = window_of(limit);
                if !is_right_angle(&degrees) {
                    stops.push(Self { axis, window: window.to_i64().unwrap_or(0), is_upper, degrees });
                }
            }
        }
        stops
    }

    /// The least `q` for which `sin(q * limit)` is zero, if it is small.
    fn multiple(&self) -> Option<usize> {
        (&self.degrees / Rational::from(180)).denominator().to_usize().filter(|&q| q <= MAX_MULTIPLE)
    }

    /// Whether the formula is the limit itself, and not a little narrower.
    pub fn is_exact(&self) -> bool {
        self.multiple().is_some()
    }

    /// The angle is strictly on the allowed side. In a window, the sine orders the angles.
    pub fn formula(&self) -> Formula {
        let flip = |poly: Poly, is_flipped: bool| if is_flipped { -poly } else { poly };
        let is_odd = self.window % 2 != 0;
        let [cos, sin] = [0, 1].map(|k| flip(Poly::variable(2 * self.axis + k), is_odd));
        let inside = |margin: Rational| {
            let degrees = if self.is_upper { &self.degrees - margin } else { &self.degrees + margin };
            let (low, high) = BigInterval::of_rational(&degrees, END_STOP_BITS).cos_sin().1.exact_ends();
            let bound = if self.is_upper { low } else { high };
            let above = sin.clone().times(bound.denominator()) - Poly::constant(bound.numerator().clone());
            Formula::atom(flip(above, self.is_upper), Relation::Greater)
        };
        let Some(multiple) = self.multiple() else {
            return inside(Rational::zero());
        };
        // sin(q a) changes sign at the limit, and next does so at least a degree away.
        let (mut previous, mut wave) = (Poly::ZERO, sin.clone());
        for _ in 1..multiple {
            (wave, previous) = ((&cos * &wave).times(&2.into()) - previous, wave);
        }
        let falls = (&self.degrees / Rational::from(180)).numerator().bit(0);
        Formula::any([
            inside(Rational::new(1, 2)),
            Formula::atom(flip(wave, falls != self.is_upper), Relation::Greater),
        ])
    }
}
