//! Semialgebraic sets, given by formulas.

mod affine;
mod bernstein;
mod display;
mod logic;
mod parse;
mod predicate;
mod prepare;
mod roots;
mod signs;
mod tree;

pub(crate) use affine::Affine;
pub(crate) use bernstein::{Spread, Tensor, Trend, are_apart, sign_on};
pub(crate) use logic::combine;
pub use parse::NamedFormula;
pub(crate) use parse::{Expansion, check_variable};
pub(crate) use predicate::{Predicate, Token, Tokens, evaluate, operands, restrict, unflatten};
pub(crate) use prepare::{
    Effort, Plan, Preparer, bind_inward, canonically_numbered, conjuncts, dual_if, free_variables_of,
    leading_block, numbered_by_depth, variables_of,
};
pub(crate) use roots::IndexedRoot;
pub(crate) use signs::{SIGNS, Signs};
pub use tree::{Formula, Quantifier};

#[cfg(test)]
mod tests;
