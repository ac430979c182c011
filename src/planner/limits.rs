//! Saying that a joint has left its limits.

use super::outcome::Contact;
use crate::input::printable;
use crate::number::Rational;

/// For a joint that goes from one value, past a limit, to another: the share of the way at which it left, and why
/// it is not free.
pub(super) fn beyond_limit(
    name: &str,
    [low, high]: [&Rational; 2],
    [from, limit, to]: [&Rational; 3],
) -> (f64, Contact) {
    let share = if from == to { 0.0 } else { ((limit - from) / (to - from)).to_f64() };
    let reason = format!("{} is outside its limits, {low} to {high}", printable(name));
    (share, Contact::placeless(reason))
}
