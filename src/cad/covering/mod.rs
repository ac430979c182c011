//! Quantifiers by cylindrical algebraic coverings (Ábrahám, Davenport, England and Kremer 2021;
//! Kremer and Nalbach 2022).
//!
//! Variables are given values depth first, as in a partial CAD (Collins and Hong 1991), and a
//! quantifier stops at its first witness. When a value fails, the polynomials that made it fail rule
//! out a whole interval round it. When such intervals cover the line, only those polynomials are
//! projected, and they rule out an interval of the variable before.
//!
//! [`search`] has the invariant on which every answer rests, and [`cover`] the projection that keeps it.

mod cover;
mod node;
mod order;
mod polys;
mod sample;
mod search;
pub(super) mod sentence;
pub(super) mod sets;
pub(super) mod strategy;
#[cfg(test)]
mod tests;
