//! Semialgebraic sets, given by formulas.

mod display;
mod parse;
mod tree;

pub(crate) use parse::check_variable;
pub use tree::{Formula, Quantifier};
