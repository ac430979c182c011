//! One query, by the cheapest question first.
//!
//! | Strategy | Gives | Why it is sound |
//! | --- | --- | --- |
//! | the straight motion, and [the sampler](super::sampler) | a path | the verifier |
//! | [the ball inside each body](super::sliding) | no path | a path of the robot is a path of its part |
//! | [cuts](super::cuts) in positions, and in the poses of a chord or of the body | no path; hints for the sampler; a path | blocked boxes, and the verifier |
//! | the roadmap, for a robot that only slides | either, always | the verifier, and the tile tree's invariant |

use std::sync::Arc;

use super::cuts::{CutStrategy, Part};
use super::found::Found;
use super::hints::Hints;
use super::sampler::Sampler;
use super::sliding::SlidingStrategy;
use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::contact::solid::{SolidWorld, Stance};
use crate::cspace::Configuration;
use crate::path::Path;
use crate::path::solid::{finish, shortened};
use crate::planner::open::OpenEngine;
use crate::planner::turns::{Entrant, Progress, Strategy, take_turns};
use crate::verify::solid::SolidVerifier;

/// The sampler works alone for this long, in about microseconds.
const HEAD_START: u64 = 2500;

/// After this much work a path is less likely, and the sampler takes half of its share.
const FULL_SHARE_UNTIL: u64 = 100_000;

/// The most pairs of a piece of the robot and a piece of an obstacle that are given formulas.
const MOST_FORMULAS: usize = 200_000;

pub(crate) struct SolidEngine {
    world: Arc<SolidWorld>,
    /// For a robot that only slides, with no cylinder in the scene.
    open: Option<OpenEngine>,
    parts: Option<Vec<Part>>,
}

/// The sampler, as it takes turns.
struct HintedSampler<'a> {
    sampler: Sampler<'a>,
    hints: &'a Hints,
    round: u64,
}

impl Strategy<Found> for HintedSampler<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress<Found>, Limit> {
        self.round += 1;
        self.sampler.hint(self.hints.take(self.round));
        let max_work = max_work.min(FULL_SHARE_UNTIL + max_work.saturating_sub(FULL_SHARE_UNTIL) / 2);
        Ok(self
            .sampler
            .advance(max_work)?
            .map_or(Progress::Working, |path| Progress::Path(Found::Poses(path))))
    }
}

impl SolidEngine {
    pub fn new(world: Arc<SolidWorld>) -> Self {
        let own: usize = world.bodies.iter().map(|body| body.set.tree.pieces().len()).sum();
        let others = world.obstacles.tree.pieces().len() + if world.bodies.len() > 1 { own } else { 0 };
        let has_formula = world.scene.has_exact_pieces() && own * others.max(16) <= MOST_FORMULAS;
        let open = has_formula.then(|| OpenEngine::new(Arc::new(FreeSpace::new(&world.scene))));
        Self { world, open, parts: None }
    }

    /// The engine that has the robot's roadmap.
    pub(in crate::planner) fn open(&self) -> Option<&OpenEngine> {
        self.open.as_ref()
    }

    pub(in crate::planner) fn open_mut(&mut self) -> Result<&mut OpenEngine, Limit> {
        self.open.as_mut().ok_or(Limit::NoRoadmap)
    }

    /// A path between two free configurations, or `None` if there is none.
    pub fn plan(
        &mut self,
        ends: [&Configuration; 2],
        may_sample: bool,
        budget: &Budget,
    ) -> Result<Option<Path>, Limit> {
        let world = self.world.clone();
        let verifier = SolidVerifier::new(&world, budget);
        let stances = ends.map(|end| world.stance(world.space.poses(end), world.space.ample_room(), &mut 0));
        let found = match verifier.joins(&stances[0], &stances[1])? {
            true => Some(Found::Poses(stances.into())),
            false => self.search(ends, stances, may_sample, budget)?,
        };
        let finished = |found| match found {
            Found::Poses(stances) => finish(&verifier, &shortened(&verifier, stances), ends),
            Found::Finished(path) => Ok(path),
        };
        found.map(finished).transpose()
    }

    fn search(
        &mut self,
        ends: [&Configuration; 2],
        stances: [Stance; 2],
        may_sample: bool,
        budget: &Budget,
    ) -> Result<Option<Found>, Limit> {
        let (world, hints) = (&*self.world, Hints::default());
        let has_room = stances.iter().all(|end| end.room > 8.0 * world.margin_at(&end.poses));
        let mut sampler =
            (may_sample && has_room).then(|| Sampler::new(SolidVerifier::new(world, budget), stances));
        if let Some(path) = sampler.as_mut().map(|sampler| sampler.advance(HEAD_START)).transpose()?.flatten()
        {
            return Ok(Some(Found::Poses(path)));
        }

        // Each with its share of the work in quarters, and whether the search ends soon after it does.
        let mut strategies: Vec<(Box<dyn Strategy<Found>>, u64, bool)> = Vec::new();
        if let Some(open) = &self.open {
            let exact = SlidingStrategy::of_robot(world, open.free().clone(), ends, budget).with_paths();
            strategies.push((Box::new(exact), 4, true));
        }
        if world.obstacles.tree.pieces().len() <= MOST_FORMULAS {
            strategies.push((Box::new(SlidingStrategy::of_balls(world, ends, budget)), 4, false));
        }
        for part in self.parts.get_or_insert_with(|| Part::all(world)).iter().filter(|_| has_room) {
            for &(tiling, quarters) in part.tilings() {
                let hints = sampler.is_some().then_some((&hints, strategies.len()));
                let is_last_resort = self.open.is_none()
                    && part.is_robot()
                    && part.tilings().last() == Some(&(tiling, quarters));
                strategies.push((
                    Box::new(CutStrategy::new(world, part, tiling, ends, hints, budget)),
                    quarters,
                    is_last_resort,
                ));
            }
        }
        if let Some(sampler) = sampler {
            let is_last_resort = strategies.iter().all(|strategy| !strategy.2);
            strategies.push((
                Box::new(HintedSampler { sampler, hints: &hints, round: 0 }),
                6,
                is_last_resort,
            ));
        }
        let entrants = strategies.iter_mut().map(|(strategy, quarters, is_complete)| Entrant {
            strategy: &mut **strategy,
            head_start: 0,
            quarters: *quarters,
            is_complete: *is_complete,
        });
        take_turns(entrants.collect(), budget)
    }
}
