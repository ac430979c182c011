//! Planning in an open free space, by asking the cheapest question first.
//!
//! | Strategy | Gives | Why it is sound |
//! | --- | --- | --- |
//! | the straight motion | a path | the verifier |
//! | [gaps](super::gaps), in the plane | no path, or a route for the sampler | an exact cut |
//! | [the sampler](super::sampler) | a path | the verifier |
//! | [inner robots](super::inner) | no path | a path of the robot is a path of its part |
//! | [tiles](super::tiles) | either, always | the verifier, and the tile tree's invariant |

use std::sync::Arc;

use super::gaps::{GapMap, InnerDisc};
use super::inner::{InnerRobot, InnerSearch, Reduction};
use super::sampler::{Sampler, shortest_attempt};
use super::tiles::{Roadmaps, TileSearch};
use super::turns::{Entrant, Progress, Strategy, take_turns};
use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::contact::plane::Vec2;
use crate::cspace::Offsets;
use crate::kinematics::Joint;
use crate::path::{self, Path};
use crate::roadmap::TileRoadmap;
use crate::verify::{Verifier, Waypoint};

/// The sampler works alone for this long, in about microseconds, and for [`HEAD_START_PER_EDGE`] more
/// for each edge of the scene: about what the other strategies take to start.
const HEAD_START: u64 = 1000;
const HEAD_START_PER_EDGE: u64 = 4;

/// In a scene with more edges than this, tiles are opened only where the sampler has not got through.
const MANY_EDGES: usize = 256;

/// What a planner keeps for a free space that is plainly open.
pub(super) struct OpenEngine {
    free: Arc<FreeSpace>,
    roadmaps: Roadmaps,
    inner: Option<Vec<InnerRobot>>,
    /// For each body.
    gap_maps: Vec<Option<GapMap>>,
    /// False once a map could not be made.
    suits_gaps: bool,
}

/// What the gaps show of a query.
#[derive(Clone, Copy, PartialEq)]
enum Gaps {
    /// Some body's inner disc is proved to be shut in.
    Cut,
    /// There is one body, and its inner disc seems to have a route.
    Route,
    Unknown,
}

impl Strategy for Sampler<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress, Limit> {
        Ok(self.advance_while_moving(max_work)?.map_or(Progress::Working, Progress::Path))
    }
}

/// Ends the turns once they come to the budget's cap on work.
struct WorkCap<'a>(&'a Budget);

impl Strategy for WorkCap<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress, Limit> {
        match self.0.max_work() {
            Some(cap) if max_work > cap => Err(Limit::Cells(self.0.max_cells())),
            Some(_) => Ok(Progress::Working),
            None => Ok(Progress::GaveUp),
        }
    }
}

impl OpenEngine {
    pub fn new(free: Arc<FreeSpace>) -> Self {
        assert!(free.is_open(), "tiles decide open sets alone");
        let gap_maps = (0..free.body_count()).map(|_| None).collect();
        Self { roadmaps: Roadmaps::new(free.clone()), inner: None, gap_maps, suits_gaps: true, free }
    }

    pub fn free(&self) -> &Arc<FreeSpace> {
        &self.free
    }

    pub fn roadmap(&mut self, budget: &Budget) -> Result<&mut TileRoadmap, Limit> {
        self.roadmaps.main(budget)
    }

    /// Whether two free configurations are connected, if the roadmap is complete.
    pub fn are_connected(&mut self, ends: [&Offsets; 2], budget: &Budget) -> Result<Option<bool>, Limit> {
        self.roadmaps.started().map_or(Ok(None), |roadmap| roadmap.are_connected(ends, budget))
    }

    /// A path between two free configurations, or `None` if there is none.
    pub fn plan(
        &mut self,
        [start, goal]: [&Offsets; 2],
        may_sample: bool,
        budget: &Budget,
    ) -> Result<Option<Path>, Limit> {
        let free = self.free.clone();
        let verifier = Verifier::new(&free, budget);
        // Floats would lose an angle among too many whole turns.
        let turns = free.space().turns_in(start);
        let start = turns.taken_from(start);
        let ends = [&start, &free.space().turned_toward(goal, &start)];
        let found = match path::direct(&verifier, ends)? {
            Some(straight) => Some(straight),
            None => self.find_waypoints(&verifier, ends, may_sample)?,
        };
        found.map(|waypoints| path::finish(&verifier, waypoints, &turns)).transpose()
    }

    /// Verified and improved waypoints, or `None` if there is no path.
    fn find_waypoints(
        &mut self,
        verifier: &Verifier,
        ends: [&Offsets; 2],
        may_sample: bool,
    ) -> Result<Option<Vec<Waypoint>>, Limit> {
        let (free, budget) = (verifier.free, verifier.budget);
        let is_built = self.roadmaps.started().is_some_and(|roadmap| roadmap.is_complete());
        let gaps = if is_built { Gaps::Unknown } else { self.consult_gaps(verifier, ends)? };
        if gaps == Gaps::Cut {
            return Ok(None);
        }

        let map = self.gap_maps[0].as_ref().filter(|_| gaps == Gaps::Route);
        let mut sampler = None;
        if may_sample && !is_built {
            sampler = Sampler::new(Verifier::new(free, budget), ends, map)?;
        }
        let edges = free.floats().map_or(0, |scene| scene.edges.len());
        if let Some(first) = &mut sampler {
            match first.advance_while_moving(HEAD_START + HEAD_START_PER_EDGE * edges as u64) {
                Ok(Some(found)) => return Ok(Some(shortest_attempt(verifier, first, found))),
                Ok(None) => {}
                Err(_) => sampler = None,
            }
        }
        budget.check()?;

        let frontier = sampler.as_ref().filter(|_| edges > MANY_EDGES).map(Sampler::frontier).transpose()?;
        let mut tiles =
            TileSearch::new(&mut self.roadmaps, Verifier::new(free, budget), ends, frontier.flatten());
        let robots = if is_built {
            &mut [][..]
        } else {
            self.inner.get_or_insert_with(|| InnerRobot::all(&self.free))
        };
        let robots =
            robots.iter_mut().filter(|robot| gaps != Gaps::Route || robot.reduction() != Reduction::Ball);
        let mut inner = InnerSearch::new(free, ends, robots, budget);

        // Beyond three coordinates, tiles are the costly way. Up to three, they seldom take long.
        let quarters = if free.space().dimension() > 3 { 3 } else { 1 };
        let mut entrants =
            vec![Entrant { strategy: &mut inner, head_start: 0, quarters, is_complete: false }];
        if let Some(sampler) = &mut sampler {
            entrants.push(Entrant {
                head_start: sampler.work(),
                strategy: sampler,
                quarters,
                is_complete: false,
            });
        }
        entrants.push(Entrant { strategy: &mut tiles, head_start: 0, quarters: 4, is_complete: true });
        let mut cap = WorkCap(budget);
        entrants.push(Entrant { strategy: &mut cap, head_start: 0, quarters: 4, is_complete: true });
        let Some(found) = take_turns(entrants, budget)? else { return Ok(None) };
        Ok(Some(match (tiles.has_used_main(), &sampler) {
            (true, _) => path::improved(verifier, found, self.roadmaps.started()),
            (false, Some(sampler)) => shortest_attempt(verifier, sampler, found),
            (false, None) => path::improved(verifier, found, None),
        }))
    }

    /// Asks about the disc inside each body that slides.
    fn consult_gaps(&mut self, verifier: &Verifier, ends: [&Offsets; 2]) -> Result<Gaps, Limit> {
        let free = verifier.free;
        let ends = ends.map(|end| Waypoint::new(end.clone()).floats());
        // A cut is proved for rounded centres. With room at both ends, the disc moves freely from those
        // to the true ones.
        let Some(scene) =
            free.floats().filter(|_| self.suits_gaps && ends.iter().all(|end| verifier.has_room_at(end)))
        else {
            return Ok(Gaps::Unknown);
        };
        for (body, slot) in self.gap_maps.iter_mut().enumerate() {
            let centers =
                |disc: &InnerDisc| -> [Vec2; 2] { ends.each_ref().map(|end| disc.center_at(scene, end)) };
            if !matches!(scene.bodies[body].chain[0], Joint::Slide(_)) {
                continue;
            } else if !slot.as_ref().is_some_and(|map| map.serves(centers(&map.disc))) {
                *slot = InnerDisc::new(free, scene, body).and_then(|disc| {
                    let centers = centers(&disc);
                    GapMap::new(scene, disc, centers, verifier.budget)
                });
                verifier.budget.check()?;
                if slot.is_none() {
                    self.suits_gaps = false;
                    break;
                }
            }
            match slot {
                Some(map) if map.proves_apart(free, scene, centers(&map.disc)) => return Ok(Gaps::Cut),
                Some(map) if scene.bodies.len() == 1 && map.joins(centers(&map.disc)) => {
                    return Ok(Gaps::Route);
                }
                _ => {}
            }
        }
        Ok(Gaps::Unknown)
    }

    /// For tests: what is wrong with any of the roadmaps, if anything is.
    pub fn check_invariants(&self) -> Result<(), String> {
        let inner = self.inner.iter().flatten().filter_map(InnerRobot::roadmap);
        self.roadmaps.all().chain(inner).try_for_each(TileRoadmap::check_invariants)
    }
}
