//! Scenes: the model, its builder and its validation. File formats are in `formats`.

pub mod builder;
mod coordinates;
mod error;
mod mechanism;
mod model;
mod shape;
mod spec;
mod units;
mod urdf;
mod validate;

pub(crate) use coordinates::{Measure, RotationForm};
pub use error::SceneError;
pub(crate) use error::{Part, Step};
pub use mechanism::Mechanism;
pub(crate) use mechanism::MovingJoint;
pub use model::{Bounds, Link, Query, Robot, Scene};
pub use shape::Shape;
pub(crate) use shape::box_corners;
pub(crate) use urdf::{CollisionRules, Description, Drive, Motion, UrdfJoint, UrdfLink};
pub use urdf::{Srdf, Urdf};
pub(crate) use validate::{check_lone_mesh, check_robot};
