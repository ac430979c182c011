//! Scenes from other formats: grids of cells, and files of geometry.

mod imported;
mod options;
mod raster;
mod read;
mod vector;

pub use imported::Import;
pub use options::{ImportOptions, Importer};
pub use read::import;

#[cfg(test)]
mod tests;
