//! Cylindrical algebraic decomposition: projection, lifting, adjacency and topology.
//!
//! [`Decomposition`] is the engine. The planner has it lift open cells and walls in a box; [`Cad`]
//! has it lift everything, and is its public face.

mod adjacency;
mod api;
mod approach;
mod cell;
mod collins;
mod connectivity;
mod coordinates;
mod cut;
mod decomposition;
mod lifting;
mod locate;
mod projection;
mod signs;
mod stack;

pub use api::{Adjacency, Cad, CadError, CadOptions, ProjectionOperator};
pub use cell::{Cell, Coordinate};
pub(crate) use decomposition::{CellId, Decomposition, Extent, Problem, Stop};
pub(crate) use projection::resultant_work;
