//! A set that is given by indexed roots, in place of a formula.

use super::stack::Stack;
use crate::cad::projection::projector::Projection;

/// A root of a polynomial over a point, where a stretch of the line ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ceiling {
    /// The number of an irreducible polynomial in a table kept elsewhere.
    pub poly: usize,
    /// Which of its distinct real roots, from 0 for the least.
    pub root: usize,
    /// Whether the root belongs to the stretch.
    pub is_included: bool,
}

/// A set in the cylinder over some points of R^k.
///
/// Invariant: over each point to which it applies, every ceiling's polynomial has that root, and does
/// not vanish on the whole line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Regions {
    /// The whole cylinder, or none of it.
    Uniform(bool),
    /// The part for the first ceiling that the next coordinate lies under applies. The last part has none.
    Split(Vec<(Option<Ceiling>, Regions)>),
}

impl Regions {
    /// [`Self::Split`], with neighbouring parts joined where they say the same.
    pub fn split(parts: impl IntoIterator<Item = (Option<Ceiling>, Self)>) -> Self {
        let mut joined: Vec<(Option<Ceiling>, Self)> = Vec::new();
        for (ceiling, part) in parts {
            joined.pop_if(|(_, last)| *last == part);
            joined.push((ceiling, part));
        }
        match joined[..] {
            [(_, Self::Uniform(truth))] => Self::Uniform(truth),
            _ => Self::Split(joined),
        }
    }

    pub fn as_uniform(&self) -> Option<bool> {
        match self {
            Self::Uniform(truth) => Some(*truth),
            Self::Split(_) => None,
        }
    }

    /// Changes the number of each polynomial.
    pub fn renumber(&mut self, number: &mut impl FnMut(usize) -> usize) {
        if let Self::Split(parts) = self {
            for (ceiling, part) in parts {
                ceiling.iter_mut().for_each(|ceiling| ceiling.poly = number(ceiling.poly));
                part.renumber(number);
            }
        }
    }

    /// The part that applies over the cell at a position of a stack. The polynomials are the
    /// projection's inputs, so each ceiling is one of the stack's sections.
    pub fn over(&self, stack: &Stack, position: usize, projection: &Projection) -> &Self {
        let Self::Split(parts) = self else {
            return self;
        };
        let is_under = |ceiling: Ceiling| {
            let (factor, _) = projection.inputs[ceiling.poly].factors[0];
            let section = stack.crossings_of(factor.member as usize)[ceiling.root].section as usize;
            position < 2 * section + 1 + usize::from(ceiling.is_included)
        };
        &parts
            .iter()
            .find(|(ceiling, _)| ceiling.is_none_or(is_under))
            .expect("the last part has no ceiling")
            .1
    }
}
