//! Semialgebraic sets, given by formulas.

mod affine;
mod bernstein;
mod display;
mod logic;
mod parse;
mod predicate;
mod tree;

pub(crate) use affine::Affine;
pub(crate) use bernstein::{Spread, Tensor, Trend, are_apart, sign_on};
pub(crate) use logic::combine;
pub(crate) use parse::check_variable;
pub(crate) use predicate::{Predicate, Token, Tokens, evaluate, operands, restrict, unflatten};
pub use tree::{Formula, Quantifier};

#[cfg(test)]
mod tests;
