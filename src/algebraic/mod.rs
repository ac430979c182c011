//! Real roots, algebraic sample points, and signs at them.

mod sign_determination;
mod sturm;

pub use sign_determination::{SignDeterminationError, consistent_signs};
pub(crate) use sturm::{tarski_polynomials, tarski_query_from_signs};
