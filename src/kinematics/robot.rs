//! What other layers need to know of a robot besides its joints.

use crate::formula::Formula;
use crate::scene::Robot;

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

    /// Whether it is one chain of links on a fixed base.
    pub(crate) fn is_arm(&self) -> bool {
        matches!(self, Self::Arm { .. })
    }
}
