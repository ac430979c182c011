//! What to decompose, and how.

use super::options::{Adjacency, Lifting, ProjectionOperator};
use crate::formula::Token;
use crate::number::Interval;
use crate::poly::Poly;

/// Which cells are lifted, and whether their adjacencies are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// Every cell, with no adjacency.
    Cells,
    /// Every cell and every adjacency.
    Complex,
    /// Open cells, the walls between them, and the adjacencies of the two. That is enough to
    /// connect an open set (Schwartz and Sharir).
    Walls,
}

/// What to decompose.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    /// The open box to decompose, with one range for each variable, bound ones included.
    pub region: Vec<Interval>,
    /// The variables after these are bound by quantifiers.
    pub free_variables: usize,
    pub polys: Vec<Poly>,
    /// A formula in `polys`. With one, cells that its set and the closure do not need are left out.
    pub formula: Option<Vec<Token>>,
    pub operator: ProjectionOperator,
    pub extent: Extent,
    /// Give up after this much counted work, roughly in microseconds.
    pub max_work: u64,
}

/// How to decompose. Every method gives the same cells and the same adjacent pairs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Method {
    pub lifting: Lifting,
    /// Where the [`Extent`] needs adjacency: by boxes, or else by validated numerics.
    pub adjacency: Adjacency,
    /// Whether three free variables need not be well-based.
    pub may_cut_fibres: bool,
}
