//! The methods of a scene that read configurations and paths.

use std::path::Path;

use super::record::{PathFile, PathOptions, PathRecord};
use super::waypoints::{Written, read_row};
use super::{angles, json, row, table, trajectory};
use crate::formats::document::{parse_json, parse_yaml};
use crate::input::{Allowance, Fault, InputError, Parsed, Source, Span, read_file};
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

    /// The paths of [`PathFile::load`], without its warnings.
    pub fn load_paths(
        &self,
        path: impl AsRef<Path>,
        options: PathOptions,
    ) -> Result<Vec<PathRecord>, InputError> {
        Ok(PathFile::load(self, path, options)?.paths)
    }

    /// The paths of [`PathFile::from_bytes`], without its warnings.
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
        Ok(PathFile::from_bytes(self, source_name, bytes, options)?.paths)
    }
}

impl PathFile {
    /// Reads a file of paths for a scene's robot, as [`Self::from_bytes`] does.
    pub fn load(scene: &Scene, path: impl AsRef<Path>, options: PathOptions) -> Result<Self, InputError> {
        Self::from_bytes(scene, &path.as_ref().to_string_lossy(), &read_file(path.as_ref())?, options)
    }

    /// Reads one path or more: the JSON or CSV that `plan` writes, a ROS `JointTrajectory` as YAML or
    /// JSON, or rows of numbers with a header or none. Messages call the bytes `source_name`.
    ///
    /// ```
    /// use pianomover::{PathFile, PathOptions, Scene};
    ///
    /// let scene: Scene = "Scene(robot: Rigid(Circle(radius: 1)))".parse()?;
    /// let file = PathFile::from_bytes(&scene, "turn.txt", b"0 0 0\n0 0 1.57\n", PathOptions::default())?;
    /// assert!(file.warnings[0].message().contains("radians"));
    /// # Ok::<(), pianomover::InputError>(())
    /// ```
    pub fn from_bytes(
        scene: &Scene,
        source_name: &str,
        bytes: &[u8],
        options: PathOptions,
    ) -> Result<Self, InputError> {
        let mut source = Source::new(source_name, bytes)?;
        let paths = source.read(|text, doubts| {
            let written = read(scene, text, doubts)?;
            if written.paths.is_empty() {
                return Err(Fault::of_whole("the file holds no path").help(format!(
                    "give a row of {} for each waypoint, or the output of `plan --json` where a query has a path",
                    scene.coordinates().join(", ")
                )));
            }
            Ok(angles::convert(scene, written, options, doubts))
        })?;
        Ok(Self { paths, warnings: source.warnings })
    }
}

fn read(scene: &Scene, text: &str, doubts: &mut Vec<Fault>) -> Parsed<Written> {
    let has_yaml_key = text.match_indices(trajectory::NAMES).any(|(at, key)| {
        let before = text[..at].trim_end_matches([' ', '-']);
        text[at + key.len()..].starts_with(':') && (before.is_empty() || before.ends_with(['\n', '{', ',']))
    });
    // A log's line may begin with a bracket too, as `[INFO]` does.
    let start = text.trim_start();
    let is_tag =
        start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(char::is_alphabetic));
    match (start.starts_with(['{', '[']) && !is_tag).then(|| parse_json(text)) {
        Some(Ok(documents)) if !trajectory::is_among(&documents) => json::read(scene, &documents, doubts),
        Some(Ok(documents)) => trajectory::read(scene, &documents, doubts),
        _ if has_yaml_key => trajectory::read(scene, &parse_yaml(text)?, doubts),
        Some(Err(fault)) => Err(fault),
        None => table::read(scene, text, doubts),
    }
}
