//! Saved roadmaps. `docs/saved-roadmaps.md` gives the format.
//!
//! A file holds only geometric facts: boxes, a free point in each cell, and which cells meet. Nothing
//! in it depends on how tiles are solved, so that may change from one release to the next.

mod bytes;
mod read;
mod roadmap;
mod write;

pub(crate) use bytes::is_roadmap;
pub(crate) use roadmap::{SavedError, SavedRoadmap, open};
pub(crate) use write::save;

#[cfg(test)]
mod tests;
