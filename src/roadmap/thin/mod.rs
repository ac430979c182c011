//! The roadmap of a free space that may not be open: every cell of one decomposition of it.

mod complex;
mod nearest;
mod search;

pub(crate) use complex::CellComplex;
pub(crate) use nearest::{Nearest, Target, approximate, log2_distance};
pub(crate) use search::CellRoute;
