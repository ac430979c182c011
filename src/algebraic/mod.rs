//! Real algebraic points, the roots of polynomials over them, and exact signs at them.

mod fibre;
mod fibre_poly;
mod isolate;
mod line;
mod merge;
mod narrow;
mod number;
mod point;
pub(crate) mod precision;
mod residue;
mod root;
mod sign_determination;
mod sturm;
#[cfg(test)]
mod tests;
mod zero_test;

pub(crate) use fibre::{Fibre, Known, RootList};
pub(crate) use fibre_poly::{FibrePoly, Restriction};
pub(crate) use line::{Line, Mark};
pub(crate) use merge::{Crossing, Merger, Sections, sector_sample};
pub use number::AlgebraicNumber;
pub(crate) use point::Point;
pub(crate) use precision::{bits_at, with_rising_precision};
pub(crate) use residue::lazard_residue;
pub(crate) use root::Root;
pub use sign_determination::{SignDeterminationError, consistent_signs};
pub(crate) use sturm::{tarski_polynomials, tarski_query, tarski_query_from_signs};
