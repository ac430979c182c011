//! The roadmap: charts cut into boxes called *tiles*, the connected free sets in each tile, called
//! *cells*, and the *portals* at which cells of neighbouring tiles meet.
//!
//! It is built lazily, by three parts that [`TileRoadmap`] drives in turn.
//!
//! | Folder | Job |
//! | --- | --- |
//! | `tiles` | holds the tiles and their shared faces. Every `no_path` rests on its invariant |
//! | `search` | finds the best route through all that is not known to be blocked |
//! | `refine` | splits or solves the unresolved tiles on that route, with `solve`, and finds portals |

mod anchor;
mod cut;
pub(crate) mod linkage;
mod refine;
mod route;
mod saved;
mod search;
mod snapshot;
pub(crate) mod solid;
mod solve;
mod thin;
mod tile_roadmap;
mod tiles;

pub(crate) use route::{Leg, Route, Stage};
pub(crate) use saved::{SavedError, SavedRoadmap, is_roadmap, open, save};
pub use snapshot::{FreeCell, Roadmap};
pub(crate) use solve::{BoxCells, BoxProblem};
pub(crate) use thin::{CellComplex, CellRoute, Nearest, Target, approximate, log2_distance};
pub(crate) use tile_roadmap::{Connection, RouteSearch, TileRoadmap};
pub(crate) use tiles::Clauses;
