//! One change of frame.

use std::ops::Range;

use crate::number::Rational;

/// How a frame is placed in its parent's. An *axis* is one coordinate of a configuration.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Joint {
    /// Moved by a constant vector.
    Fixed(Translation),
    /// Moved along x, y, ... by the values on these axes. Only a root of the tree slides.
    Slide(Range<usize>),
    /// Turned about z by the angle on this axis.
    Turn(usize),
}

/// A constant vector of the plane or of space.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Translation {
    exact: Vec<Rational>,
    rounded: Vec<f64>,
}

impl Translation {
    pub fn new(exact: Vec<Rational>) -> Self {
        Self { rounded: exact.iter().map(Rational::to_f64).collect(), exact }
    }

    pub fn exact(&self) -> &[Rational] {
        &self.exact
    }

    pub fn rounded(&self) -> &[f64] {
        &self.rounded
    }
}

impl Joint {
    /// The axes that drive it.
    pub fn axes(&self) -> Range<usize> {
        match self {
            Self::Fixed(_) => 0..0,
            Self::Slide(axes) => axes.clone(),
            Self::Turn(axis) => *axis..axis + 1,
        }
    }

    pub fn turns(&self) -> bool {
        matches!(self, Self::Turn(_))
    }

    /// The exact numbers in it.
    pub fn constants(&self) -> &[Rational] {
        match self {
            Self::Fixed(by) => by.exact(),
            Self::Slide(_) | Self::Turn(_) => &[],
        }
    }
}
