//! JSON and YAML as one kind of tree, whose values keep their digits and their places.

mod json;
mod node;
mod yaml;

pub(super) use json::parse_json;
pub(super) use node::{Node, Value};
pub(super) use yaml::parse_yaml;
