//! Planners from files, and saving a roadmap.

use std::path::Path;

use super::{PlanError, Planner};
use crate::budget::Budget;
use crate::input::limits::{FILE_BYTES, ROADMAP_BYTES};
use crate::input::{InputError, check_size, read_file_within};
use crate::roadmap::{self, Setback};
use crate::scene::Scene;

impl Planner {
    /// A planner for a scene file, or for a roadmap saved by [`Self::to_bytes`].
    ///
    /// # Errors
    /// If the file cannot be read, is no scene, or is a truncated, altered or newer roadmap.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let limit = |start: &[u8]| if roadmap::is_roadmap(start) { ROADMAP_BYTES } else { FILE_BYTES };
        Self::from_bytes(&path.as_ref().to_string_lossy(), read_file_within(path.as_ref(), limit)?)
    }

    /// As [`Self::load`], from a file's contents. Errors call them `source_name`.
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn from_bytes(source_name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self, InputError> {
        let bytes = bytes.into();
        if !roadmap::is_roadmap(&bytes) {
            return Ok(Self::owning(Scene::from_bytes(source_name, &bytes)?));
        }
        check_size(source_name, bytes.len() as u64, ROADMAP_BYTES)?;
        let (scene, saved) = roadmap::open(source_name, bytes)?;
        let planner = Self::of_free_space(saved.free.clone(), scene);
        Ok(Self { saved: Some(Box::new(saved)), ..planner })
    }

    /// Builds the whole roadmap, and gives the contents of a file that holds it with its scene.
    /// Every later release will load that file.
    ///
    /// ```
    /// use pianomover::{Budget, Planner, Scene};
    ///
    /// let scene: Scene = "Scene(
    ///     robot: Point,
    ///     bounds: (min: (0, 0), max: (4, 4)),
    ///     obstacles: [Segment((0, 0), (4, 4))],
    /// )"
    /// .parse()?;
    /// let budget = Budget::default();
    /// let file = Planner::new(&scene).to_bytes(&budget)?;
    ///
    /// let mut planner = Planner::from_bytes("halves.roadmap", file)?;
    /// assert!(!planner.are_connected(&[1.into(), 3.into()], &[3.into(), 1.into()], &budget)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`PlanError::NotOpen`] or [`PlanError::Limit`].
    pub fn to_bytes(&mut self, budget: &Budget) -> Result<Vec<u8>, PlanError> {
        if let Some(saved) = &self.saved {
            return Ok(saved.file.clone());
        } else if !self.free.is_open() {
            return Err(PlanError::NotOpen);
        }
        let scene = self.scene.to_ron();
        Ok(self.tiling(false, budget)?.save(&scene, budget)?)
    }
}

impl From<Setback> for PlanError {
    fn from(setback: Setback) -> Self {
        match setback {
            Setback::Limit(limit) => Self::Limit(limit),
            Setback::Contradiction(fact) => Self::Contradiction(fact),
        }
    }
}
