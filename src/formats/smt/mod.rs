//! SMT-LIB scripts over the reals.

mod commands;
mod division;
mod script;
mod sexpr;
mod term;
#[cfg(test)]
mod tests;
mod value;

pub use script::{SmtResponse, SmtScript};
