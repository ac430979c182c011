//! From a tree of RON values to the builder, and from the builder's errors back to places.

mod files;
mod mesh;
mod place;
mod robot;
mod scene;
mod shape;
mod urdf;
mod values;

pub(in crate::formats) use robot::read_planar_robot;
