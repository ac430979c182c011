//! Reading configurations and paths, ours or another planner's.

mod angles;
mod columns;
mod json;
mod read;
mod record;
mod row;
mod table;

pub use record::{PathOptions, PathRecord};

#[cfg(test)]
mod tests;
