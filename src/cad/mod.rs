//! Cylindrical algebraic decomposition: projection, lifting, adjacency and topology.
//!
//! [`Decomposition`] is the engine. The planner has it lift open cells and walls in a box; [`Cad`]
//! has it lift everything, and is its public face.

mod adjacency;
mod api;
mod approach;
mod box_adjacency;
mod cell;
mod change;
mod clustering;
mod collins;
mod connectivity;
mod coordinates;
mod curves;
mod cut;
mod decomposition;
mod lifting;
mod local_box;
mod locate;
mod naming;
mod plane;
mod projection;
mod signs;
mod stack;
#[cfg(test)]
mod tests;
mod topology;
mod walk;
mod walls;

pub use api::{Adjacency, Cad, CadError, CadOptions, Lifting, ProjectionOperator};
pub use cell::{Cell, Coordinate};
pub(crate) use connectivity::Partition;
pub use curves::CurveEnd;
pub(crate) use decomposition::{CellId, Decomposition, Extent, Problem, Stop};
pub(crate) use plane::{Column, End};
pub(crate) use projection::resultant_work;
pub use topology::{CellSet, Cluster};
pub(crate) use walk::Rails;
