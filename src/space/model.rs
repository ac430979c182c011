//! The configuration space: its axes, and the constraints that make a configuration free.

use super::mover::Mover;
use crate::formula::Formula;
use crate::geometry::Piece;
use crate::number::{Interval, Rational};
use crate::scene::Bounds;

/// The configurations of a scene's robot. One is free when it is within the joint limits and every
/// constraint holds.
///
/// Formulas are in *pose variables*. Axis `i` owns variable `2i`, which is the offset from the
/// axis's origin or the angle's cosine, and variable `2i + 1`, the sine, whose degree is at most 1.
pub(crate) struct Space {
    pub(super) axes: Vec<Axis>,
    pub(super) constraints: Vec<Constraint>,
    /// For each constraint in turn, one interval for each axis.
    pub(super) reaches: Vec<Interval>,
    // The geometry is moved so that the workspace lies near zero.
    pub(super) movers: Vec<Mover>,
    pub(super) obstacles: Vec<Piece>,
    pub(super) bounds: Option<Bounds>,
    pub(super) clearance: Rational,
}

/// One coordinate of a configuration.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub kind: AxisKind,
    /// How far bodies typically travel for one unit or one degree. Positive.
    pub weight: f64,
}

impl Axis {
    /// The coordinate at which the offset is zero.
    pub fn origin(&self) -> Rational {
        match &self.kind {
            AxisKind::Length { origin, .. } => origin.clone(),
            AxisKind::Angle { .. } => Rational::zero(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum AxisKind {
    Length {
        /// A round number near the scene. The intervals hold offsets from it.
        origin: Rational,
        /// Contains every free configuration, and has positive width.
        range: Interval,
        /// Bounded, of positive width, and inside `range`: where the obstacles and queries are.
        core: Interval,
    },
    Angle {
        /// In degrees, inclusive.
        limits: Option<(Rational, Rational)>,
    },
}

/// One convex piece of one body.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub body: usize,
    pub piece: usize,
}

/// One face of the bounds.
#[derive(Clone, Copy)]
pub(super) struct Face {
    pub coordinate: usize,
    pub is_upper: bool,
}

pub(super) enum Constraint {
    /// A part avoids `obstacles[piece]`, which belongs to the scene's obstacle `obstacle`.
    Obstacle { part: Part, piece: usize, obstacle: usize },
    /// A part avoids a part of an earlier body.
    Pair(Part, Part),
    /// A body stays on the inner side of a face.
    Inside { body: usize, face: Face },
    /// The position of a point body satisfies a formula: it avoids a region, or is a `Custom` one.
    Given { body: usize, free: Box<Formula>, obstacle: Option<usize> },
}

impl Space {
    /// In the order of a configuration's coordinates.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    pub fn constraint_count(&self) -> usize {
        self.constraints.len()
    }

    /// A closed box, in offsets, outside which the constraint holds. It leaves angles unbounded.
    pub fn reach(&self, constraint: usize) -> &[Interval] {
        &self.reaches[constraint * self.axes.len()..][..self.axes.len()]
    }

    /// Which of the scene's obstacles the constraint is about.
    pub fn obstacle(&self, constraint: usize) -> Option<usize> {
        match self.constraints[constraint] {
            Constraint::Obstacle { obstacle, .. } => Some(obstacle),
            Constraint::Given { obstacle, .. } => obstacle,
            Constraint::Pair(..) | Constraint::Inside { .. } => None,
        }
    }

    /// Whether the form of a constraint shows its set to be open.
    pub fn is_open(&self, constraint: usize) -> bool {
        match &self.constraints[constraint] {
            Constraint::Given { free, .. } => free.is_plainly_open(),
            _ => true,
        }
    }

    /// The same space, with a change to each formula that is not plainly open.
    pub fn with_thin_formulas(mut self, change: impl Fn(&Formula) -> Formula) -> Self {
        for constraint in &mut self.constraints {
            match constraint {
                Constraint::Given { free, .. } if !free.is_plainly_open() => **free = change(free),
                _ => {}
            }
        }
        self
    }

    /// What has happened where the constraint fails.
    pub fn describe(&self, constraint: usize) -> String {
        let (body, other) = match self.constraints[constraint] {
            Constraint::Obstacle { part: Part { body, .. }, obstacle, .. }
            | Constraint::Given { body, obstacle: Some(obstacle), .. } => {
                (body, format!("obstacle {}", obstacle + 1))
            }
            Constraint::Pair(later, earlier) => (later.body, self.movers[earlier.body].name.clone()),
            Constraint::Inside { body, .. } => (body, "the bounds".into()),
            Constraint::Given { obstacle: None, .. } => return "the formula `free` does not hold".into(),
        };
        let body = &self.movers[body].name;
        if self.clearance.is_zero() {
            format!("{body} touches {other}")
        } else {
            format!("{body} is within the clearance ({}) of {other}", self.clearance)
        }
    }
}
