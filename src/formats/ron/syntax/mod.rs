//! RON text as a tree of values that know their places.
//!
//! The `ron` crate parses a [`mask`]ed copy of the text, of the same length, so an offset in one is
//! an offset in the other. Numbers and strings are then decoded from the original when asked for.

mod mask;
mod node;
mod number;
mod numeric;
mod string;
mod token;
mod tree;

pub(super) use node::{Fields, Kind, Node};
pub(super) use tree::parse;
