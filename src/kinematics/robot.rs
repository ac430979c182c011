//! What other layers need to know of a robot besides its joints.

use crate::formula::Formula;
use crate::scene::{Robot, Shape};

impl Robot {
    /// The free space of a robot that is given by a formula alone.
    pub(crate) fn formula(&self) -> Option<&Formula> {
        match self {
            Self::Custom { free, .. } => Some(free),
            _ => None,
        }
    }

    /// Whether it is one point, so that its configuration space is its workspace.
    pub(crate) fn is_point(&self) -> bool {
        matches!(self, Self::Point | Self::Custom { .. })
    }

    /// Whether it is one body of the workspace that does not turn.
    pub(crate) fn only_slides(&self) -> bool {
        matches!(self, Self::Point | Self::Translating(_))
    }

    /// The robot with the same joints, and with each shape that `change` gives another for replaced.
    /// `change` is also told whether the shape turns.
    pub(crate) fn with_shapes(&self, change: &impl Fn(&Shape, bool) -> Option<Shape>) -> Self {
        let changed = match self {
            Self::Translating(shape) => change(shape, false).map(Self::Translating),
            Self::Rigid(shape) => change(shape, true).map(Self::Rigid),
            Self::Team(members) => {
                Some(Self::Team(members.iter().map(|member| member.with_shapes(change)).collect()))
            }
            Self::Point | Self::Arm { .. } | Self::Custom { .. } | Self::Urdf(_) => None,
        };
        changed.unwrap_or_else(|| self.clone())
    }

    /// Whether it is one chain of links on a fixed base.
    pub(crate) fn is_arm(&self) -> bool {
        matches!(self, Self::Arm { .. })
    }
}
