//! What all searches for a cut share: tiles with faces between them, and the faces to propose as a cut.

mod tiles;
mod watershed;

pub(super) use tiles::{CutTile, Face, Split, Tiles};
pub(super) use watershed::Watershed;
