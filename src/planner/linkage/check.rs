//! Whether a configuration or a given path of a linkage is free, and what it touches if it is not.

use crate::budget::Limit;
use crate::contact::Touched;
use crate::contact::linkage::Touch;
use crate::cspace::Configuration;
use crate::cspace::solid::Interpolation;
use crate::number::Rational;
use crate::planner::limits::beyond_limit;
use crate::planner::outcome::{Collision, Contact};
use crate::verify::linkage::{LinkageVerifier, first_contact};

pub(crate) struct LinkageChecker<'a> {
    pub verifier: LinkageVerifier<'a>,
}

impl LinkageChecker<'_> {
    pub fn contact(&self, at: &Configuration) -> Result<Option<Contact>, Limit> {
        let world = self.verifier.world;
        if let Some((_, contact)) = self.passed_limits([at; 2]).next() {
            return Ok(Some(contact));
        }
        let Some(touch) = world.contact(at, self.verifier.budget)? else { return Ok(None) };
        let advice = world.scene.units_hint().or_else(|| match touch.touched {
            Touched::Body(other) => world.linkage.names_in_one_file([other, touch.link]).map(|[a, b]| {
                format!("if these two always touch, add `ignore: [({a:?}, {b:?})]` to the `Urdf`")
            }),
            _ => None,
        });
        let mut contact = self.describe(&touch);
        contact.reason.extend(advice.map(|advice| format!("; {advice}")));
        Ok(Some(contact))
    }

    /// The first waypoint must be free.
    pub fn collision(
        &self,
        waypoints: &[Configuration],
        interpolation: Interpolation,
    ) -> Result<Option<Collision>, Limit> {
        for (waypoint, pair) in waypoints.windows(2).enumerate() {
            let ends = [&pair[0], &pair[1]];
            let passed = self.passed_limits(ends).min_by(|a, b| a.0.total_cmp(&b.0));
            let touch = match first_contact(&self.verifier, ends, interpolation) {
                Err(Limit::Precision(_)) if passed.is_some() => None,
                touch => touch?.map(|(touch, share)| (share, self.describe(&touch))),
            };
            if let Some((share, contact)) = passed.into_iter().chain(touch).min_by(|a, b| a.0.total_cmp(&b.0))
            {
                return Ok(Some(Collision::new(waypoints, waypoint, share, contact)));
            }
        }
        Ok(None)
    }

    fn describe(&self, touch: &Touch) -> Contact {
        let (linkage, clearance) = (&self.verifier.world.linkage, self.verifier.world.scene.clearance());
        let reason = touch.touched.sentence(touch.link, |link| linkage.name(link), clearance);
        Contact::placed(
            reason,
            touch.touched,
            &[0, 0, 0].map(Rational::from),
            Some(touch.at),
            self.verifier.world.reach,
        )
    }

    /// Each joint that ends a motion outside its limits, with the share of the way at which it left.
    fn passed_limits(&self, [from, to]: [&Configuration; 2]) -> impl Iterator<Item = (f64, Contact)> {
        let world = self.verifier.world;
        (0..to.len()).filter_map(move |k| {
            let (limit, limits) = world.space.exceeded_limit(k, &to[k])?;
            Some(beyond_limit(&world.scene.coordinates()[k], limits.each_ref(), [&from[k], limit, &to[k]]))
        })
    }
}
