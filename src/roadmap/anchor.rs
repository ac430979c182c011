//! Joining a configuration to a rational point of a chart.

use num_integer::Integer;
use num_traits::ToPrimitive;

use super::atlas::{Atlas, Windows};
use crate::budget::{Budget, Limit};
use crate::number::{BigInterval, Enclosure, Interval, Rational};
use crate::space::{AxisKind, END_STOP_BITS, FreeSpace, Region, Verdict, half_tangent, window_of};

/// A free configuration is given up on if it is nearer than this to contact.
const MAX_BITS: u32 = 1 << 14;

/// A free point of a chart, in the same free box as the configuration that it stands for.
#[derive(Clone, Debug)]
pub(crate) struct Anchor {
    pub(super) chart: usize,
    pub(super) point: Vec<Rational>,
}

impl Anchor {
    /// `offsets` must be free and within the joint limits. With `end_stops`, the anchor clears those too.
    pub(super) fn new(
        free: &FreeSpace,
        atlas: &Atlas,
        offsets: &[Rational],
        end_stops: bool,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        if !(0..offsets.len()).any(|axis| atlas.is_angle(axis)) {
            return Ok(Self { chart: 0, point: offsets.to_vec() });
        }
        let mut found =
            [6, 16, 32].into_iter().find_map(|bits| Self::within::<Interval>(free, atlas, offsets, bits));
        let mut bits = 64;
        while found.is_none() {
            budget.check()?;
            if bits > if end_stops { END_STOP_BITS / 2 } else { MAX_BITS } {
                return Err(Limit::Precision(bits / 2));
            }
            found = Self::within::<BigInterval>(free, atlas, offsets, bits);
            bits *= 2;
        }
        found.ok_or(Limit::Precision(bits))
    }

    /// An anchor whose angles are within `2^-reach` degrees, if all such poses are shown to be free.
    fn within<E: Enclosure>(
        free: &FreeSpace,
        atlas: &Atlas,
        offsets: &[Rational],
        reach: u32,
    ) -> Option<Self> {
        let (bits, step) = (2 * reach, Rational::dyadic(1.into(), -i64::from(reach)));
        let (mut windows, mut point, mut pose) = (Windows::new(), Vec::new(), Vec::new());
        for (axis, value) in free.axes().iter().zip(offsets) {
            let AxisKind::Angle { limits } = &axis.kind else {
                windows.push(0);
                point.push(value.clone());
                pose.extend([E::of_rational(value, bits), E::of_f64(0.0, bits)]);
                continue;
            };
            // Step towards the middle of the joint's range, so as to stay strictly inside it.
            let step = match limits {
                Some((low, high)) if (high - low) < &step * Rational::from(4) => return None,
                Some((low, high)) if *value > low.midpoint(high) => -&step,
                _ => step.clone(),
            };
            let (window, middle) = window_of(&(value + &step / Rational::from(2)));
            let window = if limits.is_some() { window } else { window.mod_floor(&2.into()) };
            let quarter = step.abs() / Rational::from(4);
            let (_, low) = half_tangent::<E>(&(&middle - &quarter), bits).ends()?;
            let (high, _) = half_tangent::<E>(&(&middle + &quarter), bits).ends()?;
            let (low, high) = (low.max(Rational::from(-1)), high.min(Rational::from(1)));
            point.push((low < high).then(|| Rational::simple_within(&low, &high))?);
            windows.push(window.to_i64()?);
            let degrees = &middle + Rational::from(window.mod_floor(&2.into()) * 180);
            let half = E::of_rational(&step, bits).scaled(-1).symmetric();
            pose.extend(<[E; 2]>::from(E::of_rational(&degrees, bits).add(&half).cos_sin()));
        }
        let region: Region = pose.iter().step_by(2).map(E::to_interval).collect();
        let sign = |_, clause: &crate::space::Clause, atom: usize| {
            clause.atoms[atom].poly.enclose(&pose, bits).strict_sign()
        };
        let all = crate::space::Remainder::of_clauses(0..free.space.constraint_count());
        let is_free = matches!(free.restrict_by(&all, &region, true, sign), Verdict::Free);
        is_free.then(|| Self { chart: atlas.chart_with(&windows), point })
    }
}
