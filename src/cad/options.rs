//! The choices of method that a user has.

/// Which polynomials each variable's elimination keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProjectionOperator {
    /// Lazard's, with Brown and McCallum's savings. It is valid for all input.
    #[default]
    Lazard,
    /// Collins's original one, which is much larger except in the plane.
    Collins,
}

/// How adjacency is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Adjacency {
    /// By validated numerics, in any dimension (Strzeboński).
    #[default]
    Validated,
    /// By local boxes, in at most three variables (McCallum and Collins). It is the slower.
    Box,
    /// Not at all: only the cells are built.
    None,
}

/// Over which cells roots are isolated. Both ways give the same decomposition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lifting {
    /// Over every cell.
    Plain,
    /// Over one cell of each cluster (Arnon 1988). Other samples are found when they are asked for.
    #[default]
    Clustered,
}

/// How to build a [`Cad`](crate::Cad).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CadOptions {
    /// The projection operator.
    pub projection: ProjectionOperator,
    /// The adjacency algorithm.
    pub adjacency: Adjacency,
    /// The way of lifting.
    pub lifting: Lifting,
    /// Whether to choose the order of the variables by Brown's heuristic.
    pub auto_order: bool,
}
