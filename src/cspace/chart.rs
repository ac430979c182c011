//! Charts: rational coordinates for the configuration space.
//!
//! A length's chart coordinate is its offset. An angle is covered by *windows* of 180 degrees: in
//! window `w` it is `180 w + 2 atan t` degrees, with the chart coordinate `t` from -1 to 1. A chart
//! is a choice of one window for each angle.

use num_integer::Integer;
use smallvec::SmallVec;

use crate::number::{BigInterval, Enclosure, Interval, Rational};

/// The range of the chart coordinate in a window that no joint limit cuts short.
pub(super) const WHOLE_WINDOW: Interval = Interval::new(-1.0, 1.0);

/// One window for each axis; always 0 for a length.
pub(crate) type Windows = SmallVec<[i64; 4]>;

/// All that formulas need to know of a chart: bit `i` is set if axis `i` is in an odd window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Parity(pub u128);

impl Parity {
    pub fn of_windows(windows: &[i64]) -> Self {
        let odd = windows.iter().enumerate().filter(|(_, window)| window.is_odd());
        Self(odd.fold(0, |bits, (axis, _)| bits | 1 << axis))
    }

    pub fn is_odd(self, axis: usize) -> bool {
        self.0 >> axis & 1 == 1
    }
}

/// The window that holds an angle, and the angle's degrees from that window's middle.
pub(super) fn window_of(degrees: &Rational) -> (num_bigint::BigInt, Rational) {
    let window = ((degrees + Rational::from(90)) / Rational::from(180)).floor();
    let rest = degrees - Rational::from(&window * 180);
    (window, rest)
}

/// Encloses `tan(degrees / 2)`, for an angle well within half a turn.
pub(super) fn half_tangent<E: Enclosure>(degrees: &Rational, bits: u32) -> E {
    let (cos, sin) = E::of_rational(degrees, bits).cos_sin();
    let one = E::of_f64(1.0, bits);
    sin.div(&one.add(&cos)).unwrap_or_else(|| one.scaled(1).symmetric())
}

/// About `2 atan t` in degrees. A guide only, which saves a call to the platform's library.
pub(super) fn rough_degrees(t: f64) -> f64 {
    // Halving the angle twice leaves a tangent below 0.2, where the series is quick.
    let halved = |t: f64| t / (1.0 + (1.0 + t * t).sqrt());
    let small = halved(halved(t));
    let series = (0..11).rev().fold(0.0, |sum, k| 1.0 / f64::from(2 * k + 1) - small * small * sum);
    if t.abs() == 1.0 { 90.0 * t } else { (8.0 * small * series).to_degrees() }
}

/// `2 atan t` in degrees, to about `bits` bits. Whatever is built on it is verified afterwards.
pub(super) fn precise_degrees(t: &Rational, bits: u32) -> Rational {
    let mut degrees = BigInterval::of_f64(rough_degrees(t.to_f64()), bits + 16);
    let (t, degree) = (BigInterval::of_rational(t, bits + 16), BigInterval::degree(bits + 16));
    for _ in 0..(bits / 20).ilog2() {
        // Newton's method on sin(a/2) - t cos(a/2).
        let (cos, sin) = degrees.scaled(-1).cos_sin();
        let slope = cos.add(&t.mul(&sin)).mul(&degree).scaled(-1);
        degrees = sin.sub(&t.mul(&cos)).div(&slope).map_or(degrees.clone(), |step| degrees.sub(&step).low());
    }
    degrees.exact_ends().0.round_to(&(num_bigint::BigInt::from(1) << bits))
}

/// Whether an angle is a multiple of 90 degrees, and so has a rational chart coordinate.
pub(super) fn is_right_angle(degrees: &Rational) -> bool {
    (degrees / Rational::from(90)).decimal_places() == Some(0)
}
