//! Searching the tiles.

mod astar;
mod graph;

pub(super) use astar::{End, Search, Step};
