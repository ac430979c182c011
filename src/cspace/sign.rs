//! The exact sign of a polynomial in pose variables.

use num_integer::Integer;

use super::axis::Axis;
use super::coordinates::Offsets;
use super::unity;
use crate::budget::{Budget, Limit};
use crate::number::{BigInterval, Enclosure, Interval, Rational, Sign};
use crate::poly::Poly;

/// The precisions tried on a value that is known not to be zero.
const PRECISIONS: [u32; 4] = [128, 512, 2048, 8192];

pub(crate) fn sign_at(axes: &[Axis], poly: &Poly, at: &Offsets, budget: &Budget) -> Result<Sign, Limit> {
    // The offset, or the degrees within one turn, on each axis that the polynomial depends on.
    let value = |(axis, value): (usize, &Rational)| {
        if poly.degree(2 * axis) + poly.degree(2 * axis + 1) == 0 {
            Rational::zero()
        } else if axes[axis].is_angle() {
            value - Rational::from(value.floor().div_floor(&360.into()) * 360)
        } else {
            value.clone()
        }
    };
    let values: Vec<Rational> = at.iter().enumerate().map(value).collect();
    if let Some(sign) = enclosed_sign::<Interval>(axes, poly, &values, 0) {
        return Ok(sign);
    }

    let lengths = (0..values.len()).filter(|&axis| !axes[axis].is_angle());
    let poly = lengths.fold(poly.clone(), |poly, axis| poly.substitute(2 * axis, &values[axis]));
    if let Some(constant) = poly.as_constant() {
        return Ok(Sign::of(constant));
    }
    if unity::vanishes(&poly, &values, budget)? {
        return Ok(Sign::Zero);
    }
    for bits in PRECISIONS {
        budget.check()?;
        if let Some(sign) = enclosed_sign::<BigInterval>(axes, &poly, &values, bits) {
            return Ok(sign);
        }
    }
    Err(Limit::Precision(PRECISIONS[PRECISIONS.len() - 1]))
}

fn enclosed_sign<E: Enclosure>(axes: &[Axis], poly: &Poly, values: &[Rational], bits: u32) -> Option<Sign> {
    let pose = axes.iter().zip(values).flat_map(|(axis, value)| {
        let value = E::of_rational(value, bits);
        if axis.is_angle() { value.cos_sin().into() } else { [value.clone(), value] }
    });
    poly.enclose(&pose.collect::<Vec<E>>(), bits).sign()
}
