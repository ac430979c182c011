//! Scenes: shapes, robots and queries, and the files that hold them.

mod model;

pub use model::{Bounds, Link, Query, Robot, Scene, Shape};
