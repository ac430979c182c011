//! RON text as a tree of values that know their places. Numbers stay text until they are asked for.

mod node;
mod parser;
mod string;

pub(super) use node::{Fields, Kind, Node};
pub(super) use parser::parse;
pub(super) use string::{Text, to_literal};
