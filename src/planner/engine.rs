//! The five ways in which a planner answers, behind one set of questions. Every configuration given
//! to an engine is free.

use std::sync::Arc;

use petgraph::graph::NodeIndex;

use super::check::Geometry;
use super::linkage::LinkageEngine;
use super::open::OpenEngine;
use super::outcome::PlanError;
use super::saved::SavedEngine;
use super::solid::SolidEngine;
use super::thin::ThinEngine;
use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::cspace::{Configuration, Offsets};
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
    /// For bodies that turn in space, and for cylinders and meshes.
    Solid(Box<SolidEngine>),
    /// For a robot from a URDF.
    Linkage(LinkageEngine),
}

impl Engine {
    pub fn new(scene: &Scene, geometry: &Geometry) -> Self {
        match geometry {
            Geometry::Formulas(free) if free.is_open() => Self::Open(Box::new(OpenEngine::new(free.clone()))),
            Geometry::Formulas(free) => Self::Thin(Box::new(ThinEngine::new(scene, free.clone()))),
            Geometry::Solids(world) => Self::Solid(Box::new(SolidEngine::new(world.clone()))),
            Geometry::Linkage(world) => Self::Linkage(LinkageEngine::new(world.clone())),
        }
    }

    /// The free space as formulas.
    pub fn free(&self) -> Result<&Arc<FreeSpace>, Limit> {
        Ok(match self {
            Self::Open(open) => open.free(),
            Self::Saved(saved) => saved.roadmap.free(),
            Self::Thin(thin) => thin.free(),
            Self::Solid(solid) => solid.open().ok_or(Limit::NoRoadmap)?.free(),
            Self::Linkage(_) => return Err(Limit::NoRoadmap),
        })
    }

    /// The engine that builds a roadmap of tiles.
    fn open_mut(&mut self) -> Result<&mut OpenEngine, Limit> {
        match self {
            Self::Open(open) => Ok(open),
            Self::Solid(solid) => solid.open_mut(),
            Self::Saved(_) | Self::Thin(_) | Self::Linkage(_) => Err(Limit::NoRoadmap),
        }
    }

    fn offsets<const N: usize>(&self, configurations: [&Configuration; N]) -> Result<[Offsets; N], Limit> {
        let space = self.free()?.space();
        Ok(configurations.map(|configuration| space.offsets(configuration)))
    }

    /// A path, or `None` if there is none.
    pub fn plan(
        &mut self,
        ends: [&Configuration; 2],
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Option<Path>, PlanError> {
        let (offsets, may_sample) = (self.offsets(ends), settings.may_sample);
        match self {
            Self::Open(open) => Ok(open.plan(offsets?.each_ref(), may_sample, budget)?),
            Self::Saved(saved) => saved.plan(offsets?.each_ref(), may_sample, budget),
            Self::Thin(thin) => {
                Ok(thin.plan(offsets?.each_ref(), &settings.tolerance, may_sample, budget)?)
            }
            Self::Solid(solid) => Ok(solid.plan(ends, may_sample, budget)?),
            Self::Linkage(linkage) => Ok(linkage.plan(ends, may_sample, budget)?),
        }
    }

    /// What a complete roadmap says, if there is one and its answer is final. A route in it may overshoot
    /// irrational joint limits.
    pub fn are_connected(
        &mut self,
        ends: [&Configuration; 2],
        budget: &Budget,
    ) -> Result<Option<bool>, PlanError> {
        let Ok(ends) = self.offsets(ends) else { return Ok(None) };
        let (ends, is_exact) = (ends.each_ref(), self.free()?.space().end_stops().is_empty());
        let answer = match self {
            Self::Saved(saved) => Some(saved.roadmap.are_connected(ends, budget)?),
            Self::Thin(thin) => thin.are_connected(ends, budget)?,
            other => other.open_mut()?.are_connected(ends, budget)?,
        };
        Ok(answer.filter(|&are_connected| is_exact || !are_connected))
    }

    pub fn build(&mut self, budget: &Budget) -> Result<(), Limit> {
        match self {
            Self::Saved(_) => Ok(()),
            Self::Thin(thin) => thin.complex(budget).map(drop),
            other => other.open_mut()?.roadmap(budget)?.complete(budget),
        }
    }

    pub fn explore(
        &mut self,
        from: &Configuration,
        max_tiles: usize,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        let [from] = self.offsets([from])?;
        match self {
            Self::Saved(_) => Ok(true),
            Self::Thin(thin) => thin.explore(max_tiles, budget),
            other => other.open_mut()?.roadmap(budget)?.explore(&from, max_tiles, budget),
        }
    }

    pub fn graph(&mut self, budget: &Budget) -> Result<&Roadmap, Limit> {
        match self {
            Self::Saved(saved) => Ok(saved.roadmap.snapshot(budget)?.graph()),
            Self::Thin(thin) => thin.graph(budget),
            other => Ok(other.open_mut()?.roadmap(budget)?.snapshot(budget)?.graph()),
        }
    }

    /// The vertex of [`Self::graph`] that holds a configuration.
    pub fn locate(&mut self, at: &Configuration, budget: &Budget) -> Result<Option<NodeIndex>, PlanError> {
        let [at] = self.offsets([at])?;
        Ok(match self {
            Self::Saved(saved) => saved.roadmap.locate(&at, budget)?,
            Self::Thin(thin) => {
                let complex = thin.complex(budget)?;
                complex.locate(&at, budget)?.map(|cell| complex.vertex(cell))
            }
            other => other.open_mut()?.roadmap(budget)?.locate(&at, budget)?,
        })
    }

    /// The contents of a file that holds the whole roadmap and its scene.
    pub fn save(&mut self, scene: &Scene, budget: &Budget) -> Result<Vec<u8>, PlanError> {
        let open = match self {
            Self::Saved(saved) => return Ok(saved.roadmap.file().to_vec()),
            Self::Thin(_) => return Err(PlanError::NotOpen),
            other => other.open_mut()?,
        };
        Ok(roadmap::save(open.roadmap(budget)?, &scene.to_ron(), budget)?)
    }

    /// For tests: what is wrong with the tiles that it has built, if anything is.
    pub fn check_invariants(&self) -> Result<(), String> {
        match self {
            Self::Open(open) => open.check_invariants(),
            Self::Saved(_) | Self::Linkage(_) => Ok(()),
            Self::Thin(thin) => thin.check_invariants(),
            Self::Solid(solid) => solid.open().map_or(Ok(()), OpenEngine::check_invariants),
        }
    }
}
