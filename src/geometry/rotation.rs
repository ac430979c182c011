//! Quaternions for rotations that are given by angles.
//!
//! Each is a decimal quaternion `qx, qy, qz, qw` of nearly unit length, within 1e-12 radians of the
//! rotation. Floats err by under 5e-14 in each part, and rounding adds 5e-15, so the angle is off
//! by at most four times their sum. The parts of a rotation by right angles are zero or of one
//! size, which rounding preserves, so such a rotation is exact.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::number::{Enclosure, Interval, Rational, turn_in_radians};

const UNITS: i64 = 100_000_000_000_000;

/// The rotation about the fixed x, y and z axes in that order, by angles in degrees.
pub(crate) fn roll_pitch_yaw(angles: [&Rational; 3]) -> [Rational; 4] {
    about_fixed_axes(angles.map(half_cos_sin))
}

pub(crate) fn roll_pitch_yaw_in_radians(angles: &[Rational; 3]) -> [Rational; 4] {
    about_fixed_axes(angles.each_ref().map(half_cos_sin_of_radians))
}

fn about_fixed_axes([(cr, sr), (cp, sp), (cy, sy)]: [(f64, f64); 3]) -> [Rational; 4] {
    [
        sr * cp * cy - cr * sp * sy,
        cr * sp * cy + sr * cp * sy,
        cr * cp * sy - sr * sp * cy,
        cr * cp * cy + sr * sp * sy,
    ]
    .map(rounded)
}

/// The rotation by an angle in degrees about an axis, unless that is zero.
pub(crate) fn about_axis(axis: [&Rational; 3], degrees: &Rational) -> Option<[Rational; 4]> {
    (!axis.iter().all(|part| part.is_zero())).then(|| about(axis, half_cos_sin(degrees)))
}

/// The axis is not zero.
pub(crate) fn about_axis_in_radians(axis: &[Rational; 3], angle: &Rational) -> [Rational; 4] {
    about(axis.each_ref(), half_cos_sin_of_radians(angle))
}

fn about(axis: [&Rational; 3], (cos, sin): (f64, f64)) -> [Rational; 4] {
    let largest = axis.iter().map(|part| part.abs()).fold(Rational::zero(), Ord::max);
    let [x, y, z] = axis.map(|part| (part / &largest).to_f64());
    let factor = sin / (x * x + y * y + z * z).sqrt();
    [x * factor, y * factor, z * factor, cos].map(rounded)
}

fn rounded(part: f64) -> Rational {
    Rational::new((part * UNITS as f64).round() as i64, UNITS)
}

/// The cosine and sine of half an angle, once whole turns are taken from it. Each errs by under 5e-15.
fn half_cos_sin(degrees: &Rational) -> (f64, f64) {
    let turn = Rational::from(360);
    let mut rest = degrees - (degrees / &turn).round_to_places(0) * &turn;
    if rest == Rational::from(-180) {
        rest = -rest;
    }
    if rest.abs() == Rational::from(90) {
        return (FRAC_1_SQRT_2, FRAC_1_SQRT_2.copysign(rest.to_f64()));
    }
    let (cos, sin) = Interval::point(rest.to_f64() / 2.0).cos_sin();
    (cos.center(), sin.center())
}

/// As [`half_cos_sin`]. Half the angle is under 2 radians, and its conversion errs by under 2e-15.
fn half_cos_sin_of_radians(angle: &Rational) -> (f64, f64) {
    let mut rest = angle.to_f64();
    if rest.abs() > 4.0 {
        let turn = turn_in_radians(angle);
        rest = (angle - (angle / &turn).round_to_places(0) * turn).to_f64();
    }
    let (cos, sin) = Interval::point(rest.to_degrees() / 2.0).cos_sin();
    (cos.center(), sin.center())
}
