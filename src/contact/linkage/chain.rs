//! How fast one body can move and accelerate, as seen from another.
//!
//! Going outward from the body, each joint adds its own motion. If a point has the speed `v` in the frame that a joint
//! turns at the rate `s`, and is at most `l` from its axis, the joint adds at most `s l` to the point's speed, and
//! `s² l + 2 s v` to its acceleration. A slide adds its rate to the speed, and nothing to the acceleration.

use crate::cspace::linkage::JointMotion;
use crate::cspace::solid::Vec3;
use crate::kinematics::{Linkage, Movement};

/// The joints from a body to another, each with its *lever*: at least the distance from its axis to any point of a
/// ball in the first body, while all slides are at zero.
#[derive(Clone, Debug)]
pub(crate) struct Chain(Vec<(usize, f64)>);

/// Bounds for every point of that ball, throughout a motion.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pace {
    pub speed: f64,
    pub acceleration: f64,
}

impl Chain {
    pub(super) fn new(linkage: &Linkage, [from, to]: [usize; 2], mut center: Vec3, mut radius: f64) -> Self {
        let ([up, down], mut levers) = (linkage.joints_between(from, to), Vec::new());
        for (number, is_down) in up.into_iter().map(|k| (k, false)).chain(down.into_iter().map(|k| (k, true)))
        {
            let joint = &linkage.joints[number];
            if is_down {
                center = joint.rotation.tr_mul(&(center - joint.origin));
            }
            // The ball grows to hold all its positions. A quaternion's axis is zero, so it stands for all axes.
            if joint.movement != Movement::Slide {
                let foot = joint.axis * joint.axis.dot(&center);
                radius += (center - foot).norm();
                center = foot;
            }
            levers.push((number, radius));
            if !is_down {
                center = joint.rotation * center + joint.origin;
            }
        }
        Self(levers)
    }

    /// From the first body to the second, each with its lever.
    pub fn joints(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        self.0.iter().copied()
    }

    #[inline]
    pub fn pace(&self, linkage: &Linkage, motion: &JointMotion) -> Pace {
        let (mut pace, mut slid) = (Pace::default(), 0.0);
        for &(number, lever) in &self.0 {
            let joint = &linkage.joints[number];
            let rate = motion.rate(joint);
            if joint.movement == Movement::Slide {
                slid += motion.magnitude(joint);
                pace.speed += rate;
            } else {
                let own = rate * (lever + slid);
                pace.acceleration += rate * (own + 2.0 * pace.speed);
                pace.speed += own;
            }
        }
        pace
    }
}
