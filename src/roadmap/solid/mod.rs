//! Cuts for one body in space: surfaces in its poses that part the start from the goal, and are blocked.
//!
//! Tiles cover the poses. The faces between them with the least room are proposed as a cut, and each is
//! covered with blocked boxes, which takes no memory and runs on all threads. Tiles are split only where a face
//! turns out to hold a free pose.

mod cover;
mod new_tile;
mod round;
mod search;
mod tiles;

pub(crate) use search::{CutOutcome, CutSearch, Tiling};
