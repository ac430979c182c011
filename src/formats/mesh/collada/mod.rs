//! COLLADA: the geometry of its scene, in metres.
//!
//! As in ROS, the document's `unit` is applied and its `up_axis` is not, so coordinates keep their axes.

mod document;
mod geometry;
mod nodes;
mod transform;

pub(super) use nodes::read;
