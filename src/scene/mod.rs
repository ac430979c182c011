//! Scenes: shapes, robots and queries, and the files that hold them.

mod coordinates;
mod import;
mod json;
mod model;
mod paths;
mod read;
mod rings;
mod ron;
mod write;

pub use import::{ImportOptions, import};
pub use model::{Bounds, Link, Query, Robot, Scene, Shape};
pub use paths::{PathOptions, PathRecord};
