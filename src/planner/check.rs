//! Whether a configuration or a given path is free, and what it touches if it is not.

use std::sync::Arc;

use super::limits::beyond_limit;
use super::linkage::LinkageChecker;
use super::outcome::{Collision, Contact};
use super::solid::SolidChecker;
use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::contact::linkage::LinkageWorld;
use crate::contact::solid::SolidWorld;
use crate::cspace::solid::Interpolation;
use crate::cspace::{Configuration, Offsets};
use crate::number::Rational;
use crate::scene::Scene;
use crate::verify::linkage::LinkageVerifier;
use crate::verify::solid::SolidVerifier;
use crate::verify::{Verifier, Waypoint, first_contact};

/// A scene, in the form in which contact is tested.
pub(super) enum Geometry {
    Formulas(Arc<FreeSpace>),
    Solids(Arc<SolidWorld>),
    Linkage(Arc<LinkageWorld>),
}

impl Geometry {
    pub fn new(scene: &Scene, free: impl FnOnce() -> Arc<FreeSpace>) -> Self {
        if scene.has_urdf() {
            Self::Linkage(Arc::new(LinkageWorld::new(scene)))
        } else if scene.is_solid() {
            Self::Solids(Arc::new(SolidWorld::new(scene)))
        } else {
            Self::Formulas(free())
        }
    }

    /// What a configuration touches; `None` if it is free.
    pub fn contact(&self, at: &Configuration, budget: &Budget) -> Result<Option<Contact>, Limit> {
        match self {
            Self::Formulas(free) => Checker { verifier: Verifier::new(free, budget) }.contact(at),
            Self::Solids(world) => SolidChecker { verifier: SolidVerifier::new(world, budget) }.contact(at),
            Self::Linkage(world) => {
                LinkageChecker { verifier: LinkageVerifier::new(world, budget) }.contact(at)
            }
        }
    }

    /// The first contact on the motions between waypoints; `None` if there is none.
    pub fn collision(
        &self,
        waypoints: &[Configuration],
        interpolation: Interpolation,
        budget: &Budget,
    ) -> Result<Option<Collision>, Limit> {
        if let Some(first) = waypoints.first()
            && let Some(contact) = self.contact(first, budget)?
        {
            return Ok(Some(Collision::new(waypoints, 0, 0.0, contact)));
        }
        match self {
            Self::Formulas(free) => Checker { verifier: Verifier::new(free, budget) }.collision(waypoints),
            Self::Solids(world) => SolidChecker { verifier: SolidVerifier::new(world, budget) }
                .collision(waypoints, interpolation),
            Self::Linkage(world) => LinkageChecker { verifier: LinkageVerifier::new(world, budget) }
                .collision(waypoints, interpolation),
        }
    }
}

struct Checker<'a> {
    verifier: Verifier<'a>,
}

impl Checker<'_> {
    fn contact(&self, at: &Configuration) -> Result<Option<Contact>, Limit> {
        if let Some((_, contact)) = self.passed_limits(at, at).next() {
            return Ok(Some(contact));
        }
        let offsets = self.verifier.space().offsets(at);
        if self.verifier.has_room_at(&Waypoint::new(offsets.clone()).floats()) {
            return Ok(None);
        }
        let failure = self.verifier.free.first_failure(&offsets, self.verifier.budget)?;
        Ok(failure.map(|constraint| self.describe(constraint, &offsets)))
    }

    fn collision(&self, waypoints: &[Configuration]) -> Result<Option<Collision>, Limit> {
        let space = self.verifier.space();
        for (waypoint, pair) in waypoints.windows(2).enumerate() {
            let ends = [&pair[0], &pair[1]].map(|end| space.offsets(end));
            let turns = space.turns_in(&ends[0]);
            let [from, to] = ends.map(|end| Waypoint::new(turns.taken_from(&end)));
            let touch = first_contact(&self.verifier, &from, &to)?;
            let at = |share: f64| from.exact().toward(&to.exact(), &Rational::from_finite(share));
            let touch = touch.map(|(constraint, share)| (share, self.describe(constraint, &at(share))));
            let faults = self.passed_limits(&pair[0], &pair[1]).chain(touch);
            if let Some((share, contact)) = faults.min_by(|a, b| a.0.total_cmp(&b.0)) {
                return Ok(Some(Collision::new(waypoints, waypoint, share, contact)));
            }
        }
        Ok(None)
    }

    fn describe(&self, constraint: usize, at: &Offsets) -> Contact {
        let free = self.verifier.free;
        let (touched, reason) = free.describe(constraint);
        let at = Waypoint::new(free.space().turns_in(at).taken_from(at)).floats();
        Contact::placed(
            reason,
            touched,
            free.center(),
            free.meeting_point(constraint, &at),
            free.size().to_f64(),
        )
    }

    /// Each joint that ends a motion outside its limits, with the share of the way at which it left.
    fn passed_limits(
        &self,
        from: &Configuration,
        to: &Configuration,
    ) -> impl Iterator<Item = (f64, Contact)> {
        self.verifier.space().axes().iter().enumerate().filter_map(move |(number, axis)| {
            let (limits, from, to) = (axis.limits()?, &from[number], &to[number]);
            let limit = limits.exceeded_by(to)?;
            let name = &self.verifier.free.scene().coordinates()[number];
            Some(beyond_limit(name, [limits.low(), limits.high()], [from, limit, to]))
        })
    }
}
