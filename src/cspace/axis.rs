//! One coordinate of a configuration.

use super::limits::JointLimits;
use crate::number::{Interval, Rational};

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub kind: AxisKind,
    /// How far bodies typically travel for one unit or one degree. Positive.
    pub weight: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum AxisKind {
    Length {
        /// A round number near the scene. The intervals hold offsets from it.
        origin: Rational,
        /// Contains every free configuration, and has positive width.
        range: Interval,
        /// Bounded, of positive width, and inside `range`: where the obstacles are, or else the queries.
        occupied: Interval,
    },
    /// An angle with no limits is *endless*: 370 degrees is the same as 10.
    Angle { limits: Option<JointLimits> },
}

impl Axis {
    /// The coordinate at which the offset is zero.
    pub fn origin(&self) -> Rational {
        match &self.kind {
            AxisKind::Length { origin, .. } => origin.clone(),
            AxisKind::Angle { .. } => Rational::zero(),
        }
    }

    pub fn is_angle(&self) -> bool {
        matches!(self.kind, AxisKind::Angle { .. })
    }

    pub fn is_endless(&self) -> bool {
        matches!(self.kind, AxisKind::Angle { limits: None })
    }

    pub fn limits(&self) -> Option<&JointLimits> {
        match &self.kind {
            AxisKind::Angle { limits } => limits.as_ref(),
            AxisKind::Length { .. } => None,
        }
    }
}
