//! Scenes: the model, its builder and its validation. File formats are in `formats`.

pub mod builder;
mod coordinates;
mod error;
mod model;
mod spec;
mod units;
mod validate;

pub(crate) use coordinates::{Measure, RotationForm};
pub use error::SceneError;
pub(crate) use error::{Part, Step};
pub(crate) use model::box_corners;
pub use model::{Bounds, Link, Query, Robot, Scene, Shape};
pub(crate) use validate::check_robot;
