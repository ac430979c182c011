//! Polynomials with integer coefficients, in any number of variables.

mod arithmetic;
mod display;
mod division;
mod evaluate;
mod factor;
mod gcd;
mod modular;
mod polynomial;
mod resultant;
mod subresultant;
#[cfg(test)]
mod tests;
mod vanishing;

pub(crate) use division::{full_pseudo_remainder, pseudo_remainder, reduced};
pub(crate) use factor::{Factorization, distinct_factors, factor};
pub(crate) use gcd::poly_gcd;
pub(crate) use modular::scramble;
pub use polynomial::Poly;
pub(crate) use polynomial::Repr;
pub(crate) use resultant::{discriminant, resultant, resultant_work};
pub(crate) use subresultant::subresultants;
pub(crate) use vanishing::vanishes_in_field;
