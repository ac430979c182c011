//! Integration tests. They share one binary, which links faster than many.

mod build_command;
mod cad_command;
mod check_command;
mod import_command;
mod layers;
mod other_commands;
mod pictures;
mod plan_command;
mod planner;
mod program;
mod quantifier_commands;
mod released;
mod room_commands;
mod urdf_files;
mod urdf_pictures;
#[cfg(feature = "viewer")]
mod viewer;
