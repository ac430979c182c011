//! Planning in an open free space, with roadmaps of tiles that are built as they are needed.

use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::contact::{FreeSpace, subsystems};
use crate::cspace::{END_STOP_BITS, Offsets};
use crate::path::{self, Path};
use crate::roadmap::{Clauses, TileRoadmap};
use crate::verify::{Verifier, Waypoint};

/// The roadmaps of one free space.
pub(super) struct TileEngine {
    free: Arc<FreeSpace>,
    /// The roadmap that overshoots irrational joint limits.
    main: Option<TileRoadmap>,
    /// The roadmap for routes that the overshoot would matter to.
    with_end_stops: Option<TileRoadmap>,
    /// Each subsystem's constraints, smallest first, and its roadmap once it has been asked.
    subsystems: Option<Vec<(Clauses, Option<TileRoadmap>)>>,
}

/// The roadmap in a slot, which is started if it is empty.
fn started<'a>(
    slot: &'a mut Option<TileRoadmap>,
    free: &Arc<FreeSpace>,
    clauses: &Clauses,
    budget: &Budget,
) -> Result<&'a mut TileRoadmap, Limit> {
    Ok(match slot {
        Some(roadmap) => roadmap,
        empty => empty.insert(TileRoadmap::new(free.clone(), clauses.clone(), budget)?),
    })
}

impl TileEngine {
    pub fn new(free: Arc<FreeSpace>) -> Self {
        assert!(free.is_open(), "tiles decide open sets alone");
        Self { free, main: None, with_end_stops: None, subsystems: None }
    }

    pub fn free(&self) -> &Arc<FreeSpace> {
        &self.free
    }

    pub fn roadmap(&mut self, budget: &Budget) -> Result<&mut TileRoadmap, Limit> {
        started(&mut self.main, &self.free, &Clauses::Constraints, budget)
    }

    /// Whether two free configurations are connected, if the roadmap is complete.
    pub fn are_connected(&self, ends: [&Offsets; 2], budget: &Budget) -> Result<Option<bool>, Limit> {
        self.main.as_ref().map_or(Ok(None), |roadmap| roadmap.are_connected(ends, budget))
    }

    /// A path between two free configurations, or `None` if there is none.
    pub fn plan(&mut self, [start, goal]: [&Offsets; 2], budget: &Budget) -> Result<Option<Path>, Limit> {
        let free = self.free.clone();
        let verifier = Verifier { free: &free, budget };
        let turns = free.space().turns_in(start);
        let ends = [&turns.taken_from(start), goal];
        let found = match path::direct(&verifier, ends)? {
            Some(straight) => Some(straight),
            None if self.has_stuck_subsystem(ends, budget)? => None,
            None => self.trace_route(&verifier, ends)?,
        };
        let Some(waypoints) = found else { return Ok(None) };
        let mut waypoints = path::shorten(&verifier, waypoints)?;
        if let Some(roadmap) = &mut self.main {
            waypoints = path::reroute(&verifier, roadmap, waypoints)?;
        }
        Ok(Some(Path::with_turns(free.space(), &path::round(&verifier, waypoints)?, &turns)))
    }

    /// Verified waypoints along a route of the roadmap, or `None` if there is no path.
    fn trace_route(
        &mut self,
        verifier: &Verifier,
        ends: [&Offsets; 2],
    ) -> Result<Option<Vec<Waypoint>>, Limit> {
        let budget = verifier.budget;
        let Some(route) = self.roadmap(budget)?.route(ends, budget)? else { return Ok(None) };
        if let Some(waypoints) = path::trace(verifier, &route, ends)? {
            return Ok(Some(waypoints));
        }
        let roadmap =
            started(&mut self.with_end_stops, &self.free, &Clauses::ConstraintsAndEndStops, budget)?;
        let waypoints = match roadmap.route(ends, budget)? {
            Some(route) => path::trace(verifier, &route, ends)?,
            None if self.free.space().has_exact_end_stops() => return Ok(None),
            // An inexact end stop cuts off a sliver of the free space, which might hold a path.
            None => None,
        };
        waypoints.map(Some).ok_or(Limit::Precision(END_STOP_BITS))
    }

    /// Whether part of the robot has no route even with the rest taken away.
    fn has_stuck_subsystem(&mut self, ends: [&Offsets; 2], budget: &Budget) -> Result<bool, Limit> {
        if self.main.as_ref().is_some_and(TileRoadmap::is_complete) {
            return Ok(false);
        }
        let list =
            || subsystems(&self.free).into_iter().map(|subset| (Clauses::Subset(subset), None)).collect();
        for (clauses, slot) in self.subsystems.get_or_insert_with(list) {
            if !started(slot, &self.free, clauses, budget)?.has_route(ends, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For tests: what is wrong with any of the roadmaps, if anything is.
    pub fn check_invariants(&self) -> Result<(), String> {
        let subsystems = self.subsystems.iter().flatten().map(|(_, roadmap)| roadmap);
        let roadmaps = [&self.main, &self.with_end_stops].into_iter().chain(subsystems);
        roadmaps.flatten().try_for_each(TileRoadmap::check_invariants)
    }
}
