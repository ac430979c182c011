//! A planner's scene, to be asked about with any clearance.

use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::contact::linkage::LinkageWorld;
use crate::contact::solid::SolidWorld;
use crate::cspace::Configuration;
use crate::cspace::solid::Interpolation;
use crate::number::Rational;
use crate::path::room::{Gauge, LinkageGauge, PlaneGauge, SolidGauge};
use crate::path::{Path, with_grace};
use crate::planner::check::Geometry;
use crate::planner::decide::decide;
use crate::planner::engine::{Engine, Settings};
use crate::planner::outcome::{Outcome, PlanError};
use crate::scene::Scene;

/// The work, in about microseconds, for a plan that is only worth having if it comes easily.
pub(super) const LITTLE_WORK: u64 = 1 << 18;

/// The scene must take a clearance.
#[derive(Clone, Copy)]
pub(in crate::planner) struct Site<'a> {
    pub scene: &'a Scene,
    pub geometry: &'a Geometry,
    pub settings: &'a Settings,
    pub budget: &'a Budget,
}

/// The scene with one clearance.
pub(super) struct Level<'a> {
    site: Site<'a>,
    geometry: Geometry,
    engine: Engine,
}

impl<'a> Site<'a> {
    pub(super) fn level(self, clearance: &Rational) -> Level<'a> {
        let scene = self.scene.with_clearance(clearance.clone());
        let geometry = self.geometry_of(&scene);
        Level { site: self, engine: Engine::new(&scene, &geometry), geometry }
    }

    fn geometry_of(self, scene: &Scene) -> Geometry {
        match self.geometry {
            Geometry::Solids(world) => Geometry::Solids(Arc::new(world.with_robot_of(scene))),
            _ => Geometry::new(scene, || Arc::new(FreeSpace::new(scene))),
        }
    }

    /// For configurations about `start`. `None` if the scene is beyond the range of floats.
    pub(super) fn gauge(self, start: &[Rational]) -> Option<Box<dyn Gauge>> {
        Some(match self.geometry {
            Geometry::Solids(world) => Box::new(SolidGauge::new(SolidWorld::clone(world))?),
            Geometry::Linkage(_) => Box::new(LinkageGauge::new(LinkageWorld::new(self.scene))?),
            Geometry::Formulas(_) if self.scene.dimension() == 3 => {
                Box::new(SolidGauge::new(SolidWorld::new(self.scene))?)
            }
            Geometry::Formulas(_) => Box::new(PlaneGauge::new(self.scene, start)?),
        })
    }

    /// Whether either end is blocked with a clearance.
    pub(super) fn blocks(self, ends: [&Configuration; 2], clearance: &Rational) -> Result<bool, Limit> {
        self.budget.check()?;
        let geometry = self.geometry_of(&self.scene.with_clearance(clearance.clone()));
        Ok(geometry.contact(ends[0], self.budget)?.is_some()
            || geometry.contact(ends[1], self.budget)?.is_some())
    }

    /// Whether a path is verified, as printed, with a clearance. This takes a little time even if the budget is spent.
    pub(super) fn verifies(self, path: &Path, clearance: &Rational) -> Result<bool, Limit> {
        let other = (clearance != self.scene.clearance())
            .then(|| self.geometry_of(&self.scene.with_clearance(clearance.clone())));
        let geometry = other.as_ref().unwrap_or(self.geometry);
        let waypoints: Vec<Configuration> = path.waypoints().iter().cloned().map(Configuration).collect();
        let has_quaternions = !self.scene.robot().quaternion_starts(self.scene.dimension()).is_empty();
        with_grace(self.budget, |budget| {
            let is_free =
                |interpolation| Ok(geometry.collision(&waypoints, interpolation, budget)?.is_none());
            Ok(is_free(Interpolation::Linear)? && (!has_quaternions || is_free(Interpolation::Slerp)?))
        })
    }
}

impl Level<'_> {
    /// The outcome, after at most about so much work and within the budget.
    pub fn plan(&mut self, ends: [&Configuration; 2], max_work: u64) -> Outcome {
        let Site { settings, budget, .. } = self.site;
        let budget = budget.for_work(max_work).unwrap_or_else(|| budget.clone());
        match decide(&self.geometry, &mut self.engine, ends, settings, &budget) {
            Ok(outcome) => outcome,
            Err(PlanError::Limit(limit)) => Outcome::Undecided(limit),
            Err(error) => unreachable!("only a saved roadmap has other errors: {error}"),
        }
    }

    /// The configuration at which a path is first blocked.
    pub fn first_contact(&self, path: &Path) -> Result<Option<Vec<Rational>>, Limit> {
        let waypoints: Vec<Configuration> = path.waypoints().iter().cloned().map(Configuration).collect();
        let collision = self.geometry.collision(&waypoints, Interpolation::Linear, self.site.budget)?;
        Ok(collision.map(|collision| collision.configuration))
    }
}
