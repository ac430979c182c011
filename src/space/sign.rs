//! The exact sign of a pose polynomial at a configuration.

use num_integer::Integer;

use super::model::{AxisKind, Space};
use super::unity;
use crate::budget::{Budget, Limit};
use crate::number::{BigInterval, Enclosure, Interval, Rational, Sign};
use crate::poly::Poly;

/// The precisions tried on a value that is known not to be zero.
const PRECISIONS: [u32; 4] = [128, 512, 2048, 8192];

impl Space {
    /// The sign of a polynomial in pose variables, at a configuration as the user writes it.
    pub fn sign_at(&self, poly: &Poly, configuration: &[Rational], budget: &Budget) -> Result<Sign, Limit> {
        // The offset, or the degrees within one turn, on each axis that the polynomial depends on.
        let value = |(axis, coordinate): (usize, &Rational)| match &self.axes[axis].kind {
            _ if poly.degree(2 * axis) + poly.degree(2 * axis + 1) == 0 => Rational::zero(),
            AxisKind::Length { origin, .. } => coordinate - origin,
            AxisKind::Angle { .. } => {
                let turns = coordinate.floor().div_floor(&360.into());
                coordinate - Rational::from(turns * 360)
            }
        };
        let values: Vec<Rational> = configuration.iter().enumerate().map(value).collect();
        if let Some(sign) = self.enclosed_sign::<Interval>(poly, &values, 0) {
            return Ok(sign);
        }

        let lengths =
            (0..values.len()).filter(|&axis| matches!(self.axes[axis].kind, AxisKind::Length { .. }));
        let poly = lengths.fold(poly.clone(), |poly, axis| poly.substitute(2 * axis, &values[axis]));
        if let Some(constant) = poly.as_constant() {
            return Ok(Sign::of(constant));
        }
        if unity::vanishes(&poly, &values, budget)? {
            return Ok(Sign::Zero);
        }
        for bits in PRECISIONS {
            budget.check()?;
            if let Some(sign) = self.enclosed_sign::<BigInterval>(&poly, &values, bits) {
                return Ok(sign);
            }
        }
        Err(Limit::Precision(PRECISIONS[PRECISIONS.len() - 1]))
    }

    fn enclosed_sign<E: Enclosure>(&self, poly: &Poly, values: &[Rational], bits: u32) -> Option<Sign> {
        let pose = self.axes.iter().zip(values).flat_map(|(axis, value)| {
            let value = E::of_rational(value, bits);
            match axis.kind {
                AxisKind::Length { .. } => [value.clone(), value],
                AxisKind::Angle { .. } => value.cos_sin().into(),
            }
        });
        poly.enclose(&pose.collect::<Vec<E>>(), bits).sign()
    }
}
