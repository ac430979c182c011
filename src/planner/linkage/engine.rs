//! One query, by the cheapest question first.
//!
//! | Strategy | Gives | Why it is sound |
//! | --- | --- | --- |
//! | the straight motion, and [the sampler](super::sampler) | a path | the verifier |
//! | [a load, a hand or a piece on its own](super::loose), and the ball inside it | no path | a path of the robot is a path of its part |
//! | [cuts in the first joints](super::first_bodies), and at last in all | no path, or a path | blocked boxes, and the verifier |

use std::sync::{Arc, OnceLock};

use super::first_bodies::FirstBodies;
use super::loose::{LoosePart, LooseStrategy};
use super::route::Route;
use super::sampler::Sampler;
use crate::budget::{Budget, Limit};
use crate::contact::linkage::LinkageWorld;
use crate::contact::solid::MARGIN_BITS;
use crate::cspace::Configuration;
use crate::cspace::linkage::Joints;
use crate::path::Path;
use crate::path::linkage::{finish, shortened};
use crate::planner::solid::Hints;
use crate::planner::turns::{Entry, Progress, Strategy, take_turns};
use crate::verify::linkage::LinkageVerifier;

/// The sampler works alone for this long, in about microseconds.
const HEAD_START: u64 = 30_000;

/// After this much work a path is less likely, and the sampler takes a third of its share.
const FULL_SHARE_UNTIL: u64 = 200_000;

pub(crate) struct LinkageEngine {
    world: Arc<LinkageWorld>,
    loose_parts: OnceLock<Vec<LoosePart>>,
}

/// The sampler, as it takes turns.
struct AfterHeadStart<'a>(Sampler<'a>);

impl Strategy<Route> for AfterHeadStart<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress<Route>, Limit> {
        Ok(self
            .0
            .advance(HEAD_START + max_work.min(FULL_SHARE_UNTIL + max_work / 3))?
            .map_or(Progress::Working, Progress::Path))
    }
}

impl LinkageEngine {
    pub fn new(world: Arc<LinkageWorld>) -> Self {
        Self { world, loose_parts: OnceLock::new() }
    }

    /// A path between two free configurations, or `None` if there is none.
    pub fn plan(
        &self,
        ends: [&Configuration; 2],
        may_sample: bool,
        budget: &Budget,
    ) -> Result<Option<Path>, Limit> {
        let verifier = LinkageVerifier::new(&self.world, budget);
        let (joints, mut room) =
            (ends.map(|end| self.world.space.floats(end)), 2.0 * self.world.ample_room());
        for end in &joints {
            room = verifier.room_at(end, room)?.ok_or(Limit::Precision(MARGIN_BITS))?;
        }
        room /= 2.0;
        let route = match verifier.is_clear(&joints[0], &joints[1], room)? {
            true => Some(Route { joints: joints.into(), room, work: 0 }),
            false => self.search(&joints, room, may_sample, budget)?,
        };
        let finished = |Route { joints, room, work }| {
            finish(&verifier, &shortened(&verifier, joints, room, work), room, ends)
        };
        route.map(finished).transpose()
    }

    /// The ends have twice `room` to spare.
    fn search(
        &self,
        ends: &[Joints; 2],
        room: f64,
        may_sample: bool,
        budget: &Budget,
    ) -> Result<Option<Route>, Limit> {
        let world = &*self.world;
        let mut sampler =
            may_sample.then(|| Sampler::new(LinkageVerifier::new(world, budget), ends.clone(), room));
        if let Some(route) =
            sampler.as_mut().map(|sampler| sampler.advance(HEAD_START)).transpose()?.flatten()
        {
            return Ok(Some(route));
        }
        let parts = self.loose_parts.get_or_init(|| LoosePart::all(world));
        let hints: Vec<Hints> = parts.iter().map(|_| Hints::default()).collect();
        let loose = parts.iter().zip(&hints).map(|(part, hints)| {
            Entry::new(
                LooseStrategy { world, part, ends, may_sample, hints, budget, begun: None },
                part.quarters(),
                false,
            )
        });
        let loose: Vec<Entry<Route>> = loose.collect();
        let mut entries = vec![
            Entry::new(loose, 6, false),
            Entry::new(FirstBodies::new(world, ends, room, budget), 2, !may_sample),
        ];
        entries.extend(sampler.map(|sampler| Entry::new(AfterHeadStart(sampler), 6, false)));
        take_turns(entries.iter_mut().map(Entry::entrant).collect(), budget)
    }
}
