//! Angles in radians.

use super::enclosure::{BigInterval, Enclosure};
use super::rational::Rational;

/// Two pi, so nearly that taking whole turns from `angle` errs by less than 2^-150.
pub(crate) fn turn_in_radians(angle: &Rational) -> Rational {
    BigInterval::degree(angle.floor().bits() as u32 + 160).exact_ends().0 * Rational::from(360)
}
