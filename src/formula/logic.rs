//! Kleene's three-valued logic, in which `None` is a truth value that is not known.

/// The disjunction of some values if `decisive` is true, and their conjunction if it is false. It
/// stops at the first value that is decisive.
#[inline]
pub(crate) fn combine(parts: impl IntoIterator<Item = Option<bool>>, decisive: bool) -> Option<bool> {
    let mut answer = Some(!decisive);
    for part in parts {
        match part {
            Some(truth) if truth == decisive => return part,
            Some(_) => {}
            None => answer = None,
        }
    }
    answer
}
