//! The roadmap: charts cut into tiles, the free cells in each tile, and the portals between them.
//!
//! It is built lazily. A search runs through every tile not known to be blocked; the unsettled tiles
//! on the best routes are then split or solved, until a route is settled or none is left.

mod anchor;
mod atlas;
mod core;
mod cut;
mod explore;
mod file;
mod graph;
mod network;
mod patch;
mod portal;
mod price;
mod query;
mod refine;
mod route;
mod search;
mod solve;
mod study;
mod thin;
mod tiling;

pub(crate) use atlas::Atlas;
pub(crate) use file::{Saved, Setback, is_roadmap, open};
pub(crate) use graph::Snapshot;
pub use graph::{FreeCell, Roadmap};
pub(crate) use route::{Leg, Stage};
pub(crate) use thin::{Aim, Complex, Route, Trial, approximate, log2_distance};
pub(crate) use tiling::Tiling;
