//! Scenes from other formats: ROS maps, WKT and GeoJSON.

mod geojson;
mod imported;
mod metadata;
mod outline;
mod read;
mod ros;
mod vector;
mod wkt;

pub use read::{ImportOptions, import};

#[cfg(test)]
mod tests;
