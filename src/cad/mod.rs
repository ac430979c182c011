//! Cylindrical algebraic decomposition: projection, lifting, adjacency and topology.
//!
//! [`Decomposition`] is the engine. The planner has it lift open cells and walls in a box; [`Cad`]
//! has it lift everything, and is its public face. Each group of modules uses only those above it:
//!
//! | Modules | Job |
//! | --- | --- |
//! | `options`, `error`, `problem`, `work` | what is asked, and what it may cost |
//! | `projection`, `lifting`, `adjacency` | the three phases, which fill a tree of cells |
//! | `build`, `locate`, `decomposition` | running the phases in turn, and questions about the result |
//! | `coordinates` | other orders and shears, for input that is not well-based |
//! | `naming` | formulas for cells and sets, from their signs |
//! | `covering`, `quantified` | quantifiers, without a whole decomposition |
//! | `api`, `cell`, `curves`, `plane`, `walk`, `topology`, `formulas` | [`Cad`], its cells and its sets |

mod adjacency;
mod api;
mod build;
mod cell;
mod coordinates;
mod covering;
mod curves;
mod decomposition;
mod error;
mod formulas;
mod lifting;
mod locate;
mod naming;
mod options;
mod plane;
mod problem;
mod projection;
mod quantified;
#[cfg(test)]
mod tests;
mod topology;
mod walk;
mod work;

pub(crate) use adjacency::connectivity::Partition;
pub use api::Cad;
pub use cell::{Cell, Coordinate};
pub use covering::sentence::Decision;
pub use curves::CurveEnd;
pub(crate) use decomposition::Decomposition;
pub use error::CadError;
pub(crate) use lifting::level::CellId;
pub use options::{Adjacency, CadOptions, Lifting, ProjectionOperator};
pub(crate) use plane::{Column, End};
pub(crate) use problem::{Extent, Problem};
pub use topology::graphs::Cluster;
pub use topology::set::CellSet;
pub(crate) use walk::Rails;
pub(crate) use work::Stop;
