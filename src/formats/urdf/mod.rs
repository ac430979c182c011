//! URDF and SRDF, which describe a robot in ROS.

mod element;
mod geometry;
mod joint;
mod meshes;
mod named;
mod packages;
mod read;
mod srdf;
mod tree;
mod visual;

pub(super) use meshes::Meshes;
pub(super) use read::{load_urdf, read_urdf};
pub(super) use srdf::read_srdf;

#[cfg(test)]
mod tests;
