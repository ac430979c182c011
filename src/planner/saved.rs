//! Planning with a roadmap from a file.

use super::open::OpenEngine;
use super::outcome::PlanError;
use crate::budget::Budget;
use crate::cspace::Offsets;
use crate::path::{self, Path};
use crate::roadmap::{SavedError, SavedRoadmap};
use crate::verify::Verifier;

pub(super) struct SavedEngine {
    pub roadmap: SavedRoadmap,
    /// For a route that a joint limit holds back. The file's roadmap overshoots the limits.
    fallback: OpenEngine,
}

impl SavedEngine {
    pub fn new(roadmap: SavedRoadmap) -> Self {
        Self { fallback: OpenEngine::new(roadmap.free().clone()), roadmap }
    }

    /// A path between two free configurations, or `None` if the file says that there is none.
    pub fn plan(
        &mut self,
        [start, goal]: [&Offsets; 2],
        may_sample: bool,
        budget: &Budget,
    ) -> Result<Option<Path>, PlanError> {
        let free = self.roadmap.free().clone();
        let verifier = Verifier::new(&free, budget);
        let turns = free.space().turns_in(start);
        let ends = [&turns.taken_from(start), goal];
        let mut found = path::direct(&verifier, ends)?;
        if found.is_none() {
            let Some(mut corridor) = self.roadmap.corridor(ends, budget)? else { return Ok(None) };
            let route = corridor.route(ends, budget)?;
            let route = route.ok_or(PlanError::Contradiction("cells that it joins are not connected"))?;
            found = path::trace(&verifier, &route, ends)?;
        }
        let Some(waypoints) = found else {
            return Ok(self.fallback.plan([start, goal], may_sample, budget)?);
        };
        Ok(Some(path::finish(&verifier, path::improved(&verifier, waypoints, None), &turns)?))
    }
}

impl From<SavedError> for PlanError {
    fn from(error: SavedError) -> Self {
        match error {
            SavedError::Limit(limit) => Self::Limit(limit),
            SavedError::Contradiction(fact) => Self::Contradiction(fact),
        }
    }
}
