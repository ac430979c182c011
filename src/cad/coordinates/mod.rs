//! Linear changes of coordinates, and the search for well-based ones.

pub(super) mod brown;
pub(super) mod change;
pub(super) mod search;
