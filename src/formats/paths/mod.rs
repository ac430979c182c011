//! Reading configurations and paths, ours or another planner's.

mod angles;
mod columns;
mod header;
mod json;
mod label;
mod lines;
mod read;
mod record;
mod row;
mod table;
mod trajectory;
mod waypoints;

pub use record::{PathFile, PathOptions, PathRecord};

#[cfg(test)]
mod tests;
