//! Whether a configuration or a given path in space is free, and what it touches if it is not.

use crate::budget::Limit;
use crate::contact::solid::BodyTouch;
use crate::cspace::Configuration;
use crate::cspace::solid::{BodySpace, Interpolation};
use crate::kinematics::JointTree;
use crate::number::Sign;
use crate::planner::outcome::{Collision, Contact};
use crate::verify::solid::{SolidVerifier, first_contact};

pub(crate) struct SolidChecker<'a> {
    pub verifier: SolidVerifier<'a>,
}

impl SolidChecker<'_> {
    pub fn contact(&self, at: &Configuration) -> Result<Option<Contact>, Limit> {
        let Some(touch) = self.verifier.world.contact(at, self.verifier.budget)? else {
            return Ok(None);
        };
        let mut contact = self.describe(touch);
        contact.reason.extend(self.verifier.world.scene.units_hint().map(|hint| format!("; {hint}")));
        Ok(Some(contact))
    }

    /// The first waypoint must be free.
    pub fn collision(
        &self,
        waypoints: &[Configuration],
        interpolation: Interpolation,
    ) -> Result<Option<Collision>, Limit> {
        let space = &self.verifier.world.space;
        for (waypoint, pair) in waypoints.windows(2).enumerate() {
            let ends = [&pair[0], &pair[1]];
            let is_reversed = |body: &BodySpace| body.alignment(ends) == (Sign::Negative, true);
            if interpolation == Interpolation::Linear && space.bodies.iter().any(is_reversed) {
                let reason = "a quaternion passes through zero; change its sign, or check with slerp".into();
                return Ok(Some(Collision::new(waypoints, waypoint, 0.0, Contact::placeless(reason))));
            } else if let Some((touch, share)) = first_contact(&self.verifier, ends, interpolation)? {
                let mut collision = Collision::new(waypoints, waypoint, share, self.describe(touch));
                if interpolation == Interpolation::Slerp {
                    let poses: Vec<_> = space
                        .motion(ends, interpolation)
                        .iter()
                        .map(|motion| motion.pose_at(share))
                        .collect();
                    let turned = space.configuration(&poses, [9, 9]);
                    for first in space.bodies.iter().filter(|body| body.turns).map(|body| body.first + 3) {
                        collision.configuration[first..][..4].clone_from_slice(&turned[first..][..4]);
                    }
                }
                return Ok(Some(collision));
            }
        }
        Ok(None)
    }

    fn describe(&self, BodyTouch { body, touched, at }: BodyTouch) -> Contact {
        let (scene, space) = (&self.verifier.world.scene, &self.verifier.world.space);
        let tree = JointTree::new(scene);
        let reason = touched.sentence(body, |body| tree.name(body), scene.clearance());
        Contact::placed(reason, touched, &space.center, Some(at), space.size())
    }
}
