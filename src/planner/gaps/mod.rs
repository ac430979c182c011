//! Where a disc can go in the plane, from a Delaunay triangulation of points on the obstacles.
//!
//! An edge of the triangulation is a *gap* between two such points, and is *closed* if the disc cannot
//! pass between them. Open gaps give a route, which shows the narrow places. Closed gaps around one end
//! give a *cut*. All of this is in floats and only proposes: `cut.rs` decides, exactly.

mod cut;
mod disc;
mod funnel;
mod map;
mod sites;

pub(super) use disc::InnerDisc;
pub(super) use funnel::{Crossing, DiscRoute, Penalties, shortest_route};
pub(super) use map::GapMap;

#[cfg(test)]
mod tests;
