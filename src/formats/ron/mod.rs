//! Scene files, which are RON.

mod read;
mod syntax;
mod write;

pub(super) use read::read_planar_robot;

#[cfg(test)]
mod tests;
