//! The part of the plane where the winding numbers of some rings meet a rule, as valid polygons.
//!
//! It is exact. The crates for overlays round to a grid, which can shrink an obstacle or open a gap.

mod faces;
mod graph;
mod outline;

pub(super) use faces::Windings;
pub(super) use outline::overlay;
