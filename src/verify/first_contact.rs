//! Where a path first touches something.

use super::verifier::{MAX_BITS, Sweep, THOROUGH_BITS, Verifier};
use super::waypoint::Waypoint;
use crate::budget::Limit;
use crate::number::Rational;

/// The share of the way at which contact is first made is found to this many bits.
const PLACE_BITS: u32 = 24;

/// The constraint that a straight motion first breaks, and about how far along; `None` if it is free.
///
/// An exact graze at an irrational angle uses up any precision, so more is tried only for ends
/// written with more digits.
pub(crate) fn first_contact(
    verifier: &Verifier,
    from: &Waypoint,
    to: &Waypoint,
) -> Result<Option<(usize, f64)>, Limit> {
    let (first, last) = (from.exact(), to.exact());
    let finest = first.iter().chain(last.iter()).map(|x| x.denominator().bits()).max().unwrap_or(0);
    let max_bits = (u64::from(THOROUGH_BITS) + 8 * (finest / 32 * 32)).min(MAX_BITS.into()) as u32;
    let max_bits = max_bits.next_power_of_two();
    let mut constraint = match verifier.sweep(from, to, max_bits)? {
        Sweep::Free => return Ok(None),
        Sweep::Unclear => return Err(Limit::Precision(max_bits)),
        Sweep::Hits(constraint) => constraint,
    };
    let at = |share: f64| Waypoint::new(first.toward(&last, &Rational::from_finite(share)));
    let (mut free_until, mut hit_by) = (0.0, 1.0);
    for _ in 0..PLACE_BITS {
        let middle = 0.5 * (free_until + hit_by);
        match verifier.sweep(&at(free_until), &at(middle), 256)? {
            Sweep::Hits(earlier) => {
                constraint = earlier;
                hit_by = middle;
            }
            Sweep::Free | Sweep::Unclear => free_until = middle,
        }
    }
    Ok(Some((constraint, hit_by)))
}
