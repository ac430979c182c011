//! The three ways in which a planner answers, behind one set of questions. Every configuration given
//! to an engine is free.

use std::sync::Arc;

use petgraph::graph::NodeIndex;

use super::open::OpenEngine;
use super::outcome::PlanError;
use super::saved::SavedEngine;
use super::thin::ThinEngine;
use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::cspace::Offsets;
use crate::number::Rational;
use crate::path::Path;
use crate::roadmap::{self, Roadmap};
use crate::scene::Scene;

/// How a planner's user wants paths to be found.
pub(super) struct Settings {
    /// For routes along curves and surfaces.
    pub tolerance: Rational,
    pub may_sample: bool,
}

pub(super) enum Engine {
    /// For a free space that is plainly open, as that of any robot made of shapes is.
    Open(Box<OpenEngine>),
    /// For such a free space, with its whole roadmap from a file.
    Saved(Box<SavedEngine>),
    /// For a free space that may hold curves and surfaces.
    Thin(Box<ThinEngine>),
}

impl Engine {
    pub fn new(scene: &Scene, free: Arc<FreeSpace>) -> Self {
        if free.is_open() {
            Self::Open(Box::new(OpenEngine::new(free)))
        } else {
            Self::Thin(Box::new(ThinEngine::new(scene, free)))
        }
    }

    /// A path, or `None` if there is none.
    pub fn plan(
        &mut self,
        ends: [&Offsets; 2],
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Option<Path>, PlanError> {
        match self {
            Self::Open(open) => Ok(open.plan(ends, settings.may_sample, budget)?),
            Self::Saved(saved) => saved.plan(ends, settings.may_sample, budget),
            Self::Thin(thin) => Ok(thin.plan(ends, &settings.tolerance, settings.may_sample, budget)?),
        }
    }

    /// What a complete roadmap says, if there is one. It may overshoot irrational joint limits.
    pub fn are_connected(&mut self, ends: [&Offsets; 2], budget: &Budget) -> Result<Option<bool>, PlanError> {
        Ok(match self {
            Self::Open(open) => open.are_connected(ends, budget)?,
            Self::Saved(saved) => Some(saved.roadmap.are_connected(ends, budget)?),
            Self::Thin(thin) => thin.are_connected(ends, budget)?,
        })
    }

    pub fn build(&mut self, budget: &Budget) -> Result<(), Limit> {
        match self {
            Self::Open(open) => open.roadmap(budget)?.complete(budget),
            Self::Saved(_) => Ok(()),
            Self::Thin(thin) => thin.complex(budget).map(drop),
        }
    }

    pub fn explore(&mut self, from: &Offsets, max_tiles: usize, budget: &Budget) -> Result<bool, Limit> {
        match self {
            Self::Open(open) => open.roadmap(budget)?.explore(from, max_tiles, budget),
            Self::Saved(_) => Ok(true),
            Self::Thin(thin) => thin.explore(max_tiles, budget),
        }
    }

    pub fn graph(&mut self, budget: &Budget) -> Result<&Roadmap, Limit> {
        match self {
            Self::Open(open) => Ok(open.roadmap(budget)?.snapshot(budget)?.graph()),
            Self::Saved(saved) => Ok(saved.roadmap.snapshot(budget)?.graph()),
            Self::Thin(thin) => thin.graph(budget),
        }
    }

    /// The vertex of [`Self::graph`] that holds a configuration.
    pub fn locate(&mut self, at: &Offsets, budget: &Budget) -> Result<Option<NodeIndex>, PlanError> {
        Ok(match self {
            Self::Open(open) => open.roadmap(budget)?.locate(at, budget)?,
            Self::Saved(saved) => saved.roadmap.locate(at, budget)?,
            Self::Thin(thin) => {
                let complex = thin.complex(budget)?;
                complex.locate(at, budget)?.map(|cell| complex.vertex(cell))
            }
        })
    }

    /// The contents of a file that holds the whole roadmap and its scene.
    pub fn save(&mut self, scene: &Scene, budget: &Budget) -> Result<Vec<u8>, PlanError> {
        match self {
            Self::Open(open) => Ok(roadmap::save(open.roadmap(budget)?, &scene.to_ron(), budget)?),
            Self::Saved(saved) => Ok(saved.roadmap.file().to_vec()),
            Self::Thin(_) => Err(PlanError::NotOpen),
        }
    }

    /// For tests: what is wrong with the tiles that it has built, if anything is.
    pub fn check_invariants(&self) -> Result<(), String> {
        match self {
            Self::Open(open) => open.check_invariants(),
            Self::Saved(_) => Ok(()),
            Self::Thin(thin) => thin.check_invariants(),
        }
    }
}
