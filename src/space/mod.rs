//! A scene's configuration space, and the formulas that describe its free part.

mod body;
mod build;
mod constraint;
mod extent;
mod locus;
mod model;
mod mover;
mod planar;
mod sign;
mod spatial;
mod travel;
mod unity;

pub(crate) use body::Body;
pub(crate) use model::{Axis, AxisKind, Space};

#[cfg(test)]
mod tests;
