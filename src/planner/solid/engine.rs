//! One query, by the cheapest question first.
//!
//! | Strategy | Gives | Why it is sound |
//! | --- | --- | --- |
//! | the straight motion, and [the sampler](super::sampler) | a path | the verifier |
//! | [the ball inside each body](super::sliding) | no path | a path of the robot is a path of its part |
//! | [cuts](super::cuts) in positions, and in the poses of a chord or of the body | no path; hints for the sampler; a path | blocked boxes, and the verifier |
//! | the roadmap, for a robot that only slides | either, always | the verifier, and the tile tree's invariant |

use std::sync::{Arc, OnceLock};

use super::cuts::{CutStrategy, Part};
use super::found::Found;
use super::hints::Hints;
use super::sampler::Sampler;
use super::sliding::{RouteUse, SlidingStrategy};
use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::contact::solid::{SolidWorld, Stance};
use crate::cspace::Configuration;
use crate::path::Path;
use crate::path::solid::{finish, shortened};
use crate::planner::open::OpenEngine;
use crate::planner::turns::{Entry, Progress, Strategy, take_turns};
use crate::verify::solid::SolidVerifier;

/// The sampler works alone for this long after its plain phase, in about microseconds.
const HEAD_START: u64 = 2000;

/// A path that it finds by then is shortened for this long and for as long again as it took. Any other, for the most.
const LEAST_SHORTENING: u64 = 4000;
const MOST_SHORTENING: u64 = 200_000;

/// After this much work a path is less likely, and the sampler takes half of its share.
const FULL_SHARE_UNTIL: u64 = 100_000;

/// The most pairs of a piece of the robot and a piece of an obstacle that are given formulas.
const MOST_FORMULAS: usize = 200_000;

pub(crate) struct SolidEngine {
    world: Arc<SolidWorld>,
    /// For a robot that only slides, with no cylinder in the scene.
    open: Option<OpenEngine>,
    parts: OnceLock<Vec<Part>>,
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
        // Even with few obstacles, each piece of the robot is made exact at once.
        let has_formula = world.scene.has_exact_pieces()
            && world.piece_pairs().max(16 * world.body_pieces()) <= MOST_FORMULAS;
        let open = has_formula.then(|| OpenEngine::new(Arc::new(FreeSpace::new(&world.scene))));
        Self { world, open, parts: OnceLock::new() }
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
        let stances = self.stances(ends);
        let found = match verifier.joins(&stances[0], &stances[1])? {
            true => Some(Found::Poses(stances.into())),
            false => self.search(ends, stances, may_sample, budget)?,
        };
        let finished = |found| match found {
            Found::Poses(stances) => finish(&verifier, &shortened(&verifier, stances, MOST_SHORTENING), ends),
            Found::Finished(path) => Ok(path),
        };
        found.map(finished).transpose()
    }

    fn search(
        &self,
        ends: [&Configuration; 2],
        stances: [Stance; 2],
        may_sample: bool,
        budget: &Budget,
    ) -> Result<Option<Found>, Limit> {
        let (world, hints) = (&*self.world, Hints::default());
        let (has_room, mut sampler) = self.sampler(stances, may_sample, budget);
        if let Some(sampler) = &mut sampler
            && let Some(path) = sampler.advance(sampler.plain_work() + HEAD_START)?
        {
            let verifier = SolidVerifier::new(world, budget);
            let path = shortened(&verifier, path, LEAST_SHORTENING + sampler.work());
            return Ok(Some(Found::Finished(finish(&verifier, &path, ends)?)));
        }
        take_turns(
            self.entries(ends, has_room, sampler, &hints, budget).iter_mut().map(Entry::entrant).collect(),
            budget,
        )
    }

    /// All its strategies for a query between two free configurations, for a caller that takes the turns.
    pub(in crate::planner) fn strategies<'a>(
        &'a self,
        ends: [&Configuration; 2],
        may_sample: bool,
        hints: &'a Hints,
        budget: &'a Budget,
    ) -> Vec<Entry<'a, Found>> {
        let (has_room, sampler) = self.sampler(self.stances(ends), may_sample, budget);
        self.entries(ends, has_room, sampler, hints, budget)
    }

    fn stances(&self, ends: [&Configuration; 2]) -> [Stance; 2] {
        ends.map(|end| self.world.stance(self.world.space.poses(end), self.world.space.ample_room(), &mut 0))
    }

    /// Whether floats show the ends to be free, and if so the sampler, unless it is switched off.
    fn sampler<'a>(
        &'a self,
        ends: [Stance; 2],
        may_sample: bool,
        budget: &'a Budget,
    ) -> (bool, Option<Sampler<'a>>) {
        let has_room = ends.iter().all(|end| end.room > 8.0 * self.world.margin_at(&end.poses));
        (
            has_room,
            (may_sample && has_room).then(|| Sampler::new(SolidVerifier::new(&self.world, budget), ends)),
        )
    }

    fn entries<'a>(
        &'a self,
        ends: [&Configuration; 2],
        has_room: bool,
        sampler: Option<Sampler<'a>>,
        hints: &'a Hints,
        budget: &'a Budget,
    ) -> Vec<Entry<'a, Found>> {
        let (world, mut entries) = (&*self.world, Vec::new());
        let parts = self.parts.get_or_init(|| Part::all(world));
        let sender =
            |number: usize| (sampler.is_some() && world.bodies.len() == 1).then(|| hints.sender(number));
        if let Some(open) = &self.open {
            entries.push(Entry::new(
                SlidingStrategy::of_robot(world, open.free().clone(), ends, budget),
                4,
                true,
            ));
        }
        if world.obstacles.tree.pieces().len() <= MOST_FORMULAS {
            let guide = parts.iter().find_map(Part::ball_world).zip(sender(entries.len()));
            let route_use = guide.map_or(RouteUse::Nothing, |(ball, sender)| RouteUse::Hint(ball, sender));
            entries.push(Entry::new(SlidingStrategy::of_balls(world, ends, route_use, budget), 4, false));
        }
        for part in parts.iter().filter(|_| has_room) {
            for (number, &(tiling, quarters)) in part.tilings().iter().enumerate() {
                let is_last_resort =
                    self.open.is_none() && part.is_robot() && number + 1 == part.tilings().len();
                let strategy = CutStrategy::new(world, part, tiling, ends, sender(entries.len()), budget);
                entries.push(Entry::new(strategy, quarters, is_last_resort));
            }
        }
        if let Some(sampler) = sampler {
            let is_last_resort = entries.iter().all(|entry| !entry.is_last_resort);
            entries.push(Entry::new(HintedSampler { sampler, hints, round: 0 }, 6, is_last_resort));
        }
        entries
    }
}
