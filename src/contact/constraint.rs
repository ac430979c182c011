//! One condition for a configuration to be free.

use super::body::Side;
use crate::formula::Formula;
use crate::number::Rational;

/// One convex piece of one body.
#[derive(Clone, Copy, Debug)]
pub(super) struct BodyPiece {
    pub body: usize,
    pub piece: usize,
}

pub(super) enum Constraint {
    /// A body's piece avoids the piece `target` of the scene's obstacle `obstacle`.
    Obstacle { moving: BodyPiece, obstacle: usize, target: usize },
    /// A body's piece avoids a piece of an earlier body.
    Pair { later: BodyPiece, earlier: BodyPiece },
    /// A body stays within one side of the bounds.
    Bounds { body: usize, side: Side },
    /// The position of a point body satisfies a formula: it avoids a region, or is a `Custom` one.
    Formula { body: usize, free: Box<Formula>, obstacle: Option<usize> },
}

/// What a body meets where a constraint fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Touched {
    /// One of the scene's obstacles.
    Obstacle(usize),
    /// Another of the robot's bodies.
    Body(usize),
    Bounds,
    /// The set where a `Custom` robot's formula fails.
    Formula,
}

impl Touched {
    /// Says that a body meets it, given what messages call each body.
    pub fn sentence(self, body: usize, name: impl Fn(usize) -> String, clearance: &Rational) -> String {
        let other = match self {
            Self::Obstacle(obstacle) => format!("obstacle {}", obstacle + 1),
            Self::Body(other) => name(other),
            Self::Bounds => "the bounds".into(),
            Self::Formula => return "the formula `free` does not hold".into(),
        };
        if clearance.is_zero() {
            format!("{} touches {other}", name(body))
        } else {
            format!("{} is within the clearance ({clearance}) of {other}", name(body))
        }
    }
}

impl Constraint {
    /// The body that it is about, and what that must not touch.
    pub fn parties(&self) -> (usize, Touched) {
        match *self {
            Self::Obstacle { moving, obstacle, .. } => (moving.body, Touched::Obstacle(obstacle)),
            Self::Pair { later, earlier } => (later.body, Touched::Body(earlier.body)),
            Self::Bounds { body, .. } => (body, Touched::Bounds),
            Self::Formula { body, obstacle, .. } => {
                (body, obstacle.map_or(Touched::Formula, Touched::Obstacle))
            }
        }
    }

    /// Whether its form shows its set to be open.
    pub fn is_plainly_open(&self) -> bool {
        match self {
            Self::Formula { free, .. } => free.is_plainly_open(),
            Self::Obstacle { .. } | Self::Pair { .. } | Self::Bounds { .. } => true,
        }
    }
}
