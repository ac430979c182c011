//! A robot's axes together: changes of coordinates, whole turns and distances.

use std::ops::Deref;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

use super::axis::{Axis, AxisKind};
use super::chart::{Windows, half_tangent, precise_degrees, rough_degrees, window_of};
use super::coordinates::{ChartPoint, Configuration, Offsets};
use super::end_stop::EndStop;
use super::travel::Travel;
use crate::number::{Enclosure, Rational};

/// The configurations of a robot, whether free or not.
pub(crate) struct ConfigurationSpace {
    axes: Vec<Axis>,
    end_stops: Vec<EndStop>,
    travel: Travel,
}

/// A rational point of a chart, and a small box that holds both it and a given configuration.
pub(crate) struct NearbyChartPoint<E> {
    pub windows: Windows,
    pub point: ChartPoint,
    /// Encloses each pose variable on the box.
    pub pose: Vec<E>,
}

impl ConfigurationSpace {
    pub fn new(axes: Vec<Axis>, travel: Travel) -> Self {
        Self { end_stops: EndStop::all(&axes), axes, travel }
    }

    /// In the order of a configuration's coordinates.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    pub fn dimension(&self) -> usize {
        self.axes.len()
    }

    /// False for a number beyond the axes, as a bound variable has.
    pub fn is_angle(&self, axis: usize) -> bool {
        self.axes.get(axis).is_some_and(Axis::is_angle)
    }

    pub fn has_angles(&self) -> bool {
        self.axes.iter().any(Axis::is_angle)
    }

    /// The joint limits that no chart's box ends at exactly.
    pub fn end_stops(&self) -> &[EndStop] {
        &self.end_stops
    }

    /// Whether each end stop is its joint limit itself, and not rounded.
    pub fn has_exact_end_stops(&self) -> bool {
        self.end_stops.iter().all(EndStop::is_exact)
    }

    pub fn offsets(&self, configuration: &Configuration) -> Offsets {
        self.shifted(configuration, |value, origin| value - origin).collect()
    }

    pub fn configuration(&self, offsets: &Offsets) -> Configuration {
        self.shifted(offsets, |value, origin| value + origin).collect()
    }

    fn shifted(
        &self,
        values: &[Rational],
        shift: fn(&Rational, &Rational) -> Rational,
    ) -> impl Iterator<Item = Rational> {
        self.axes.iter().zip(values).map(move |(axis, value)| match &axis.kind {
            AxisKind::Length { origin, .. } if !origin.is_zero() => shift(value, origin),
            _ => value.clone(),
        })
    }

    /// The configuration at which every coordinate of a chart is zero.
    pub fn chart_origin(&self, windows: &Windows) -> Configuration {
        self.axes
            .iter()
            .zip(windows)
            .map(|(axis, window)| axis.origin() + Rational::from(180 * window))
            .collect()
    }

    /// About the offsets of a chart's point. Angles are right to about `bits` bits, or as in floats
    /// if that is enough.
    pub fn offsets_near(&self, windows: &Windows, point: &ChartPoint, bits: u32) -> Offsets {
        let offset = |((axis, window), value): ((&Axis, &i64), &Rational)| {
            if !axis.is_angle() {
                value.clone()
            } else if bits <= f64::MANTISSA_DIGITS {
                Rational::from_finite((180 * window) as f64 + rough_degrees(value.to_f64()))
            } else {
                Rational::from(180 * window) + precise_degrees(value, bits)
            }
        };
        self.axes.iter().zip(windows).zip(point.iter()).map(offset).collect()
    }

    /// A point of a chart whose angles are within `2^-closeness` degrees of `offsets`, and strictly
    /// inside the joint limits. `None` if this precision finds none.
    pub fn chart_point_near<E: Enclosure>(
        &self,
        offsets: &Offsets,
        closeness: u32,
    ) -> Option<NearbyChartPoint<E>> {
        let (bits, step) = (2 * closeness, Rational::dyadic(1.into(), -i64::from(closeness)));
        let (mut windows, mut point, mut pose) = (Windows::new(), Vec::new(), Vec::new());
        for (axis, value) in self.axes.iter().zip(offsets.iter()) {
            if !axis.is_angle() {
                windows.push(0);
                point.push(value.clone());
                pose.extend([E::of_rational(value, bits), E::of_f64(0.0, bits)]);
                continue;
            }
            // Step towards the middle of the joint's range, so as to stay strictly inside it.
            let step = match axis.limits() {
                Some(limits) if (limits.high() - limits.low()) < &step * Rational::from(4) => return None,
                Some(limits) if *value > limits.low().midpoint(limits.high()) => -&step,
                _ => step.clone(),
            };
            let (window, middle) = window_of(&(value + &step / Rational::from(2)));
            let window = if axis.is_endless() { window.mod_floor(&2.into()) } else { window };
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
        Some(NearbyChartPoint { windows, point: ChartPoint(point), pose })
    }

    /// The nearest configuration with every joint within its limits.
    pub fn within_limits(&self, offsets: Offsets) -> Offsets {
        let held = |(axis, value): (&Axis, Rational)| match axis.limits() {
            Some(limits) => limits.clamp(value),
            None => value,
        };
        self.axes.iter().zip(offsets.0).map(held).collect()
    }

    /// The whole turns that bring each endless angle of `from` nearest to that of `target`.
    pub fn turns_toward(&self, from: &Offsets, target: &Offsets) -> WholeTurns {
        let turn = Rational::from(360);
        let turns = |(axis, (angle, target)): (&Axis, (&Rational, &Rational))| {
            if axis.is_endless() {
                ((target - angle) / &turn).round_to(&BigInt::from(1)) * &turn
            } else {
                Rational::zero()
            }
        };
        WholeTurns(self.axes.iter().zip(from.iter().zip(target.iter())).map(turns).collect())
    }

    /// The whole turns in each endless angle. Floats would lose an angle among too many of them.
    pub fn turns_in(&self, offsets: &Offsets) -> WholeTurns {
        self.turns_toward(&Offsets(vec![Rational::zero(); offsets.len()]), offsets)
    }

    /// The same pose, with each endless angle within half a turn of `target`'s.
    pub fn turned_toward(&self, offsets: &Offsets, target: &Offsets) -> Offsets {
        self.turns_toward(offsets, target).added_to(offsets)
    }

    /// As [`Self::turned_toward`], in floats. The result is rounded, and so is not quite the same pose.
    pub fn rounded_toward(&self, offsets: &[f64], target: &[f64]) -> SmallVec<[f64; 8]> {
        let turned = |(axis, (&x, target)): (&Axis, (&f64, &f64))| {
            if axis.is_endless() && (target - x).abs() > 180.0 {
                x + 360.0 * ((target - x) / 360.0).round()
            } else {
                x
            }
        };
        self.axes.iter().zip(offsets.iter().zip(target)).map(turned).collect()
    }

    /// How far bodies travel on a straight motion; see [`Travel::between`].
    pub fn travel(&self, from: &[f64], to: &[f64]) -> f64 {
        self.travel.between(from, to)
    }

    /// As [`Self::travel`], for exact ends. Far from zero, floats would lose the step between them.
    pub fn travel_exactly(&self, from: &Configuration, to: &Configuration) -> f64 {
        let near_zero =
            |(axis, value): (&Axis, &Rational)| if axis.is_angle() { value.to_f64() % 360.0 } else { 0.0 };
        let first: Vec<f64> = self.axes.iter().zip(from.iter()).map(near_zero).collect();
        let last: Vec<f64> =
            (0..first.len()).map(|axis| first[axis] + (&to[axis] - &from[axis]).to_f64()).collect();
        self.travel(&first, &last)
    }

    /// A Euclidean distance with weighted axes: a quick estimate of [`Self::travel`].
    #[inline]
    pub fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        let steps = self.axes.iter().zip(from.iter().zip(to)).map(|(axis, (a, b))| axis.weight * (b - a));
        steps.map(|step| step * step).sum::<f64>().sqrt()
    }
}

/// A multiple of 360 degrees for each endless angle, and zero for every other axis.
pub(crate) struct WholeTurns(Vec<Rational>);

impl WholeTurns {
    /// For a [`Configuration`] or [`Offsets`], whose angles are the same.
    pub fn added_to<C: Deref<Target = [Rational]> + FromIterator<Rational>>(&self, coordinates: &C) -> C {
        coordinates.iter().zip(&self.0).map(|(value, turns)| value + turns).collect()
    }

    pub fn taken_from(&self, offsets: &Offsets) -> Offsets {
        offsets.iter().zip(&self.0).map(|(value, turns)| value - turns).collect()
    }
}
