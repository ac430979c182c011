//! The methods of a scene that read configurations and paths.

use std::path::Path;

use super::columns::read_row;
use super::record::{PathOptions, PathRecord};
use super::{angles, json, row, table};
use crate::input::{Allowance, InputError, Span, decode, read_file};
use crate::number::Rational;
use crate::scene::Scene;

impl Scene {
    /// Reads a configuration such as `-1,2`, `1/3 2` or `(1, 2, 90)`. A body in space may have a roll,
    /// a pitch and a yaw, which give its quaternion.
    pub fn parse_configuration(&self, text: &str) -> Result<Vec<Rational>, InputError> {
        let trimmed = text.trim();
        let inside = |open, close| trimmed.strip_prefix(open)?.strip_suffix(close);
        let row = inside('(', ')').or(inside('[', ']')).unwrap_or(trimmed);
        let span = Span::of(row, text);
        row::cells(text, row, row::separator(row))
            .and_then(|cells| read_row(self, text, span, &cells, &mut Allowance::default()))
            .and_then(|values| self.robot().read_configuration(self.dimension(), &values, span))
            .map_err(|fault| fault.in_source("configuration", text))
    }

    /// Reads a file of paths for this scene's robot, as [`Scene::read_paths`] does.
    pub fn load_paths(
        &self,
        path: impl AsRef<Path>,
        options: PathOptions,
    ) -> Result<Vec<PathRecord>, InputError> {
        self.read_paths(&path.as_ref().to_string_lossy(), &read_file(path.as_ref())?, options)
    }

    /// Reads one path or more: the JSON or CSV that `plan` writes, or rows of numbers separated by
    /// commas, semicolons, tabs or spaces, with a header or none. Errors call the bytes `source_name`.
    ///
    /// ```
    /// use pianomover::{PathOptions, Scene};
    ///
    /// let scene: Scene = "Scene(robot: Rigid(Circle(radius: 1)))".parse()?;
    /// let options = PathOptions { wrapped: true, ..PathOptions::default() };
    /// let paths = scene.read_paths("turn.csv", b"x,y,angle\n0,0,170\n0,0,-170\n", options)?;
    /// assert_eq!(paths[0].waypoints[1][2], 190.into());
    /// # Ok::<(), pianomover::InputError>(())
    /// ```
    pub fn read_paths(
        &self,
        source_name: &str,
        bytes: &[u8],
        options: PathOptions,
    ) -> Result<Vec<PathRecord>, InputError> {
        let text = decode(source_name, bytes)?;
        let read = if text.trim_start().starts_with(['{', '[']) { json::read } else { table::read };
        let mut paths = read(self, &text).map_err(|fault| fault.in_source(source_name, &text))?;
        if paths.is_empty() {
            return Err(InputError::new(source_name, "the file holds no path").with_help(format!(
                "give a row of {} for each waypoint, or the output of `plan --json` where a query has a path",
                self.coordinates().join(", ")
            )));
        }
        angles::convert(self, &mut paths, options);
        Ok(paths)
    }
}
