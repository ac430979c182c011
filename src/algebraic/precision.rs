//! Working at higher and higher precision until intervals decide.

use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::number::BigInterval;

/// The precision at each step after `f64`.
pub(crate) fn bits_at(step: usize) -> u32 {
    128 << step
}

/// The last step: 2^30 bits, far beyond what memory and patience allow.
pub(super) const LAST_STEP: usize = 23;

/// Evaluates `$attempt`, an `Option`, with `$at` enclosing the point: in `f64`, and then with more
/// and more `$bits` until it is `Some`. A macro, because a closure cannot be generic.
macro_rules! with_rising_precision {
    ($point:expr, $budget:expr, |$at:ident, $bits:ident| $attempt:expr) => {{
        let ($at, $bits) = ($point.approx(), f64::MANTISSA_DIGITS);
        let (mut found, mut step) = ($attempt, 0);
        loop {
            if let Some(found) = found {
                break found;
            }
            let enclosures = $point.enclosures(step, $budget)?;
            let ($at, $bits) = (&enclosures[..], $crate::algebraic::precision::bits_at(step));
            (found, step) = ($attempt, step + 1);
        }
    }};
}
pub(crate) use with_rising_precision;

/// The point over which a root lies, as far as refining the root needs it.
pub(crate) trait Base {
    /// Enclosures of the coordinates, worked out with [`bits_at`] `step` bits.
    fn enclosed(&self, step: usize, budget: &Budget) -> Result<Arc<[BigInterval]>, Limit>;
}
