//! The topology of unions of cells.

mod facets;
pub(super) mod graphs;
mod homology;
pub(super) mod set;
#[cfg(test)]
mod tests;
