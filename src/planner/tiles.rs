//! The complete strategy: a route through the tiles of the robot's whole configuration space.

use std::sync::Arc;

use super::sampler::Frontier;
use super::turns::{Progress, Strategy};
use super::windings::narrowed_axes;
use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::cspace::{END_STOP_BITS, Offsets, Rounding};
use crate::path;
use crate::roadmap::{Clauses, Connection, RouteSearch, TileRoadmap};
use crate::verify::{Verifier, Waypoint};

/// The roadmaps of one free space. Each is started when it is first needed, and kept.
pub(super) struct Roadmaps {
    free: Arc<FreeSpace>,
    /// One for each [`Stage`] but the first.
    kept: [Option<TileRoadmap>; 3],
}

/// Which roadmap a query is put to.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// One for this query alone, whose wide joints stay within this many turns of its ends.
    Narrowed(u32),
    /// The one that overshoots irrational joint limits. Nearly every query ends here.
    Main,
    /// For a route that needs the overshoot.
    EndStops(Rounding),
}

impl Roadmaps {
    pub fn new(free: Arc<FreeSpace>) -> Self {
        Self { free, kept: [None, None, None] }
    }

    pub fn main(&mut self, budget: &Budget) -> Result<&mut TileRoadmap, Limit> {
        self.get(None, budget)
    }

    /// The main roadmap, if it has been started.
    pub fn started(&mut self) -> Option<&mut TileRoadmap> {
        self.kept[0].as_mut()
    }

    pub fn all(&self) -> impl Iterator<Item = &TileRoadmap> {
        self.kept.iter().flatten()
    }

    fn get(&mut self, end_stops: Option<Rounding>, budget: &Budget) -> Result<&mut TileRoadmap, Limit> {
        let clauses = end_stops.map_or(Clauses::Constraints, Clauses::WithEndStops);
        Ok(match &mut self.kept[end_stops.map_or(0, |rounding| 1 + rounding as usize)] {
            Some(roadmap) => roadmap,
            empty => {
                empty.insert(TileRoadmap::new(self.free.clone(), self.free.space().axes(), clauses, budget)?)
            }
        })
    }
}

/// One query on the roadmaps.
pub(super) struct TileSearch<'a> {
    roadmaps: &'a mut Roadmaps,
    verifier: Verifier<'a>,
    ends: [&'a Offsets; 2],
    /// While this is present, tiles are opened only between its two tips.
    frontier: Option<Frontier>,
    stage: Stage,
    narrowed: Option<TileRoadmap>,
    search: Option<RouteSearch>,
    finished_work: u64,
    /// Whether it found a path from end to end in the main roadmap.
    has_used_main: bool,
}

impl<'a> TileSearch<'a> {
    pub fn new(
        roadmaps: &'a mut Roadmaps,
        verifier: Verifier<'a>,
        ends: [&'a Offsets; 2],
        frontier: Option<Frontier>,
    ) -> Self {
        let is_complete = roadmaps.started().is_some_and(|main| main.is_complete());
        let mut search = Self {
            roadmaps,
            verifier,
            ends,
            frontier,
            stage: Stage::Main,
            narrowed: None,
            search: None,
            finished_work: 0,
            has_used_main: false,
        };
        if !is_complete {
            search.stage = search.narrowed_or_main(1);
        }
        search
    }

    pub fn has_used_main(&self) -> bool {
        self.has_used_main
    }

    fn narrowed_or_main(&self, turns: u32) -> Stage {
        let narrows =
            turns < u32::MAX && narrowed_axes(self.verifier.space().axes(), self.ends, turns).is_some();
        if narrows { Stage::Narrowed(turns) } else { Stage::Main }
    }

    /// Searches the present stage's roadmap.
    fn search_stage(&mut self, max_work: u64) -> Result<StageResult, Limit> {
        let (free, budget) = (self.roadmaps.free.clone(), self.verifier.budget);
        let tips = self
            .frontier
            .as_ref()
            .map(|Frontier(paths)| paths.each_ref().map(|path| path[path.len() - 1].exact()));
        let ends = tips.as_ref().map_or(self.ends, |[from, to]| [from, to]);
        let roadmap = match (self.stage, &mut self.narrowed) {
            (Stage::Main, _) => self.roadmaps.get(None, budget)?,
            (Stage::EndStops(rounding), _) => self.roadmaps.get(Some(rounding), budget)?,
            (Stage::Narrowed(_), Some(roadmap)) => roadmap,
            (Stage::Narrowed(turns), empty) => {
                let axes = narrowed_axes(free.space().axes(), ends, turns)
                    .unwrap_or_else(|| free.space().axes().to_vec());
                empty.insert(TileRoadmap::new(free.clone(), &axes, Clauses::Constraints, budget)?)
            }
        };
        let search = match &mut self.search {
            Some(search) => search,
            empty => empty.insert(roadmap.start_search(ends, budget)?),
        };
        Ok(match roadmap.advance(search, max_work.saturating_sub(self.finished_work), budget)? {
            Connection::Unknown => StageResult::Working,
            Connection::None => StageResult::NoRoute,
            Connection::Found(_) if self.stage == Stage::EndStops(Rounding::Outward) => {
                StageResult::PastLimit
            }
            Connection::Found(steps) => {
                let route = roadmap.route_along(search, &steps, budget)?;
                path::trace(&self.verifier, &route, ends)?.map_or(StageResult::PastLimit, StageResult::Path)
            }
        })
    }

    /// Continues a path between the frontier's tips to the query's own ends.
    fn completed(&mut self, middle: Vec<Waypoint>) -> Vec<Waypoint> {
        let Some(Frontier([mut path, from_goal])) = self.frontier.take() else {
            self.has_used_main = self.stage == Stage::Main;
            return middle;
        };
        let turns = self
            .verifier
            .space()
            .turns_toward(&from_goal[from_goal.len() - 1].exact(), &middle[middle.len() - 1].exact());
        path.extend(middle.into_iter().skip(1));
        path.extend(
            from_goal.iter().rev().skip(1).map(|waypoint| Waypoint::new(turns.added_to(&*waypoint.exact()))),
        );
        path
    }
}

enum StageResult {
    Working,
    Path(Vec<Waypoint>),
    NoRoute,
    /// There is a route, but it may need to pass a joint limit.
    PastLimit,
}

impl Strategy for TileSearch<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress, Limit> {
        loop {
            self.stage = match (self.search_stage(max_work)?, self.stage) {
                (StageResult::Working, _) => return Ok(Progress::Working),
                (StageResult::Path(path), _) => return Ok(Progress::Path(self.completed(path))),
                // That there is no path is proved for the query's own ends, so that it rests on no sample.
                (_, stage) if self.frontier.take().is_some() => stage,
                (_, Stage::Narrowed(turns)) => self.narrowed_or_main(turns.saturating_mul(8)),
                (StageResult::PastLimit, Stage::Main) => Stage::EndStops(Rounding::Inward),
                (StageResult::NoRoute, Stage::EndStops(Rounding::Inward))
                    if !self.verifier.space().has_exact_end_stops() =>
                {
                    Stage::EndStops(Rounding::Outward)
                }
                (StageResult::NoRoute, _) => return Ok(Progress::NoPath),
                (StageResult::PastLimit, Stage::EndStops(_)) => return Err(Limit::Precision(END_STOP_BITS)),
            };
            self.finished_work += self.search.take().map_or(0, |search| search.work());
            self.narrowed = None;
        }
    }
}
