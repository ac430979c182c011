//! Files of geometry: WKT, alone or in a table, and GeoJSON.
//!
//! The readers are our own, since the crates for these formats keep neither digits nor places.

mod drawing;
mod filter;
mod geojson;
mod overlay;
mod projection;
mod read;
mod shapes;
mod table;
mod wkt;

pub(super) use read::{Syntax, holds_wkt, read};
