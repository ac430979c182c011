//! Resolving tiles and faces.

mod portals;
mod refiner;
mod split_or_solve;

pub(super) use portals::portal_point;
pub(super) use refiner::Refiner;
