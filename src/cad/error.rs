//! Why a decomposition, or a question about one, has no answer.

use crate::budget::Limit;

/// Why a decomposition, or a question about one, has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CadError {
    /// The budget ran out.
    #[error(transparent)]
    Limit(#[from] Limit),
    /// The input uses a variable that is neither free nor bound as [`Formula::Quantified`](crate::Formula::Quantified) says.
    #[error("the input uses a variable that is neither among the {0} free ones nor bound")]
    UnknownVariable(usize),
    /// A point has the wrong number of coordinates.
    #[error("the point has {found} coordinates, but there are {expected} variables")]
    PointLength {
        /// The number of free variables.
        expected: usize,
        /// The number of coordinates given.
        found: usize,
    },
    /// The question is about adjacency, and the decomposition was built without.
    #[error("this needs adjacency, which was switched off")]
    NoAdjacency,
    /// The question is about all of space, and the decomposition was built for a formula.
    #[error("this needs a decomposition for polynomials, not for a formula")]
    NotOfPolynomials,
    /// The set is not compact, because it lacks part of its boundary.
    #[error("the set is not closed: it lacks {0}, on its boundary")]
    NotClosed(String),
    /// The set is not compact, because a cell of it reaches to infinity.
    #[error("the set is not bounded: {0} reaches to infinity")]
    NotBounded(String),
    /// Only a decomposition of the plane can be drawn.
    #[error("a picture needs two variables, not {0}")]
    NotPlanar(usize),
    /// [`Adjacency::Box`](crate::Adjacency::Box) was asked for in more than three variables.
    #[error(
        "box adjacency applies to at most 3 variables, and there are {0}; validated adjacency has no such limit"
    )]
    BoxDimension(usize),
    /// [`Cell::curves`](crate::Cell::curves) was asked about something other than a point.
    #[error("curves end only at a 0-cell, or at an end of a vertical line")]
    NotAPoint,
    /// [`Cell::curves`](crate::Cell::curves) was asked about a point where boxes isolate nothing.
    #[error(
        "a polynomial vanishes on a whole fibre at or below this point; build with adjacency to ask about it"
    )]
    Nullified,
}
