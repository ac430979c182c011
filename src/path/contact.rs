//! Where a path first touches something.

use super::verify::{MAX_BITS, Sweep};
use super::{Verifier, Waypoint};
use crate::budget::Limit;
use crate::number::Rational;

/// The share of the way at which contact is first made is found to this many bits.
const PLACE_BITS: u32 = 24;

/// The constraint that a straight motion first breaks, and about how far along; `None` if it is free.
pub(crate) fn first_contact(
    verifier: &Verifier,
    from: &Waypoint,
    to: &Waypoint,
) -> Result<Option<(usize, f64)>, Limit> {
    let mut constraint = match verifier.sweep(from, to, MAX_BITS)? {
        Sweep::Free => return Ok(None),
        Sweep::Unclear => return Err(Limit::Precision(MAX_BITS)),
        Sweep::Hits(constraint) => constraint,
    };
    let (first, last) = (from.exact(), to.exact());
    let at = |share: f64| {
        let share = Rational::from_finite(share);
        Waypoint::new(first.iter().zip(last.iter()).map(|(a, b)| a + (b - a) * &share).collect())
    };
    let (mut free_until, mut hit_by) = (0.0, 1.0);
    for _ in 0..PLACE_BITS {
        let middle = 0.5 * (free_until + hit_by);
        match verifier.sweep(&at(free_until), &at(middle), 256)? {
            Sweep::Hits(earlier) => (constraint, hit_by) = (earlier, middle),
            Sweep::Free | Sweep::Unclear => free_until = middle,
        }
    }
    Ok(Some((constraint, hit_by)))
}
