//! Rewriting a formula into an equivalent one that is cheaper to decompose.
//!
//! Here bound variables are not numbered by depth. Each has a number above those of the free
//! variables, and no quantifier lies in the scope of another with the same number.

mod blocks;
mod facts;
mod numbering;
mod plan;
mod range;
mod rules;
mod simplify;

pub(crate) use blocks::{bind_inward, conjuncts, dual_if, free_variables_of, leading_block, variables_of};
pub(crate) use numbering::{canonically_numbered, numbered_by_depth};
pub(crate) use plan::{Effort, Plan, Preparer};
