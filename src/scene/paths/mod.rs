//! Reading configurations and paths, ours or another planner's.

mod angles;
mod json;
mod row;
mod table;

use std::path::Path;

use super::Scene;
use crate::input::{Allowance, Fault, InputError, Parsed, Span, decode, quoted, read_file};
use crate::number::Rational;

/// One path from a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathRecord {
    /// The query that it answers, if the file says.
    pub query: Option<String>,
    /// One configuration or more, with angles in degrees, to be joined by straight steps.
    pub waypoints: Vec<Vec<Rational>>,
    /// For a route through thin cells, the distance within which the waypoints follow it.
    pub tolerance: Option<Rational>,
}

/// How the angles in a file of paths are meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PathOptions {
    /// Angles are in radians. Each becomes a decimal within 10⁻³⁰ of its value in degrees.
    /// This implies `wrapped`.
    pub radians: bool,
    /// Each step of an angle with no limits goes the short way round: 170 to -170 is 170 to 190.
    pub wrapped: bool,
}

impl Scene {
    /// Reads a configuration such as `-1,2`, `1/3 2` or `(1, 2, 90)`.
    pub fn parse_configuration(&self, text: &str) -> Result<Vec<Rational>, InputError> {
        let trimmed = text.trim();
        let inside = |open, close| trimmed.strip_prefix(open)?.strip_suffix(close);
        let row = inside('(', ')').or(inside('[', ']')).unwrap_or(trimmed);
        row::cells(text, row, row::separator(row))
            .and_then(|cells| self.read_row(text, Span::of(row, text), &cells, &mut Allowance::default()))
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
        angles::convert(&mut paths, &self.robot.named_coordinates(self.dimension), options);
        Ok(paths)
    }

    /// The configuration in the cells of the row at `span`.
    fn read_row(
        &self,
        text: &str,
        span: Span,
        cells: &[&str],
        allowance: &mut Allowance,
    ) -> Parsed<Vec<Rational>> {
        let number = |cell: &&str| Rational::read(text, Span::of(row::unquoted(cell), text), allowance);
        let counted = self.robot.check_count(self.dimension, cells.len(), span);
        counted.and_then(|()| cells.iter().map(number).collect()).map_err(|fault| {
            let wanted = self.robot.coordinate_count(self.dimension);
            row::split_decimal(text, span, cells.len(), wanted).unwrap_or(fault)
        })
    }

    /// For each coordinate, the column that holds it, given the columns' names.
    ///
    /// Our own names may come in any order. Other names are taken in the order written.
    fn column_order(&self, text: &str, span: Span, names: &[&str]) -> Parsed<Vec<usize>> {
        self.robot.check_count(self.dimension, names.len(), span)?;
        let ours = self.coordinates();
        let column = |our: &String| {
            let find =
                |same: fn(&str, &str) -> bool| names.iter().position(|name| same(row::unquoted(name), our));
            find(|a, b| a == b).or_else(|| find(str::eq_ignore_ascii_case))
        };
        let columns: Vec<_> = ours.iter().map(column).collect();
        if (0..names.len()).all(|index| columns.contains(&Some(index))) {
            return Ok(columns.into_iter().flatten().collect());
        }
        match columns.iter().enumerate().find_map(|(place, column)| column.filter(|&column| column != place))
        {
            None => Ok((0..names.len()).collect()),
            Some(column) => {
                let message = format!("the column {} is out of place", quoted(row::unquoted(names[column])));
                Err(Fault::new(message, Span::of(names[column], text))
                    .help(format!("put the columns in the order {}, or name them all so", ours.join(", "))))
            }
        }
    }
}

fn reordered(values: Vec<Rational>, order: &[usize]) -> Vec<Rational> {
    if order.is_sorted() { values } else { order.iter().map(|&column| values[column].clone()).collect() }
}

#[cfg(test)]
mod tests;
