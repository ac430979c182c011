//! Polynomials with integer coefficients, in any number of variables.

mod arithmetic;
mod display;
mod evaluate;
mod polynomial;

pub use polynomial::Poly;
pub(crate) use polynomial::Repr;
