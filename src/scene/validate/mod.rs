//! From a description to a valid scene. Nothing else makes a `Scene`.

mod checker;
mod file_size;
mod formula;
mod mechanism;
mod mesh;
mod placed;
mod robot;
mod scene;
mod shape;

pub(super) use file_size::check_fits_a_file;
pub(crate) use mesh::check_lone_mesh;
pub(crate) use robot::check_robot;
pub(super) use scene::check_scene;
