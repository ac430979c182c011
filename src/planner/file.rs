//! A planner from a file.

use std::path::Path;

use super::Planner;
use crate::input::{InputError, read_file};
use crate::scene::Scene;

impl Planner {
    /// A planner for the scene in a file.
    ///
    /// # Errors
    /// If the file cannot be read or used.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::from_bytes(&path.as_ref().to_string_lossy(), &read_file(path.as_ref())?)
    }

    /// As [`Self::load`], from a file's contents. Errors call them `source_name`.
    ///
    /// # Errors
    /// If they cannot be used.
    pub fn from_bytes(source_name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        Ok(Self::owning(Scene::from_bytes(source_name, bytes)?))
    }
}
