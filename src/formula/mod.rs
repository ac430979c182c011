//! Semialgebraic sets, given by formulas.

mod display;
mod tree;

pub use tree::{Formula, Quantifier};
