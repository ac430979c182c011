//! What `plan` prints: text, JSON and CSV.

use std::io::{self, Write};

use pianomover::{Outcome, Path, Query, Rational, printable};
use serde::Serialize;

use crate::cli::text::{Exact, counted, csv_cell, rounded};

pub struct Report<'a> {
    pub coordinates: &'a [String],
    pub queries: &'a [Query],
    pub outcomes: &'a [Outcome],
}

#[derive(Serialize)]
pub struct Json<'a> {
    coordinates: &'a [String],
    results: Vec<Answer<'a>>,
}

#[derive(Serialize)]
struct Answer<'a> {
    query: &'a str,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(flatten)]
    path: Option<Motion<'a>>,
}

#[derive(Serialize)]
struct Motion<'a> {
    waypoints: Vec<Vec<Exact<&'a Rational>>>,
    /// `null` beyond the range of floats.
    length: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    route: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tolerance: Option<Exact<&'a Rational>>,
}

impl<'a> Motion<'a> {
    fn new(path: &'a Path) -> Self {
        Self {
            waypoints: path.waypoints().iter().map(|point| point.iter().map(Exact).collect()).collect(),
            length: rounded(path.length(), 12),
            route: path.route(),
            tolerance: path.tolerance().map(Exact),
        }
    }
}

impl Report<'_> {
    fn answers(&self) -> impl Iterator<Item = (&str, &Outcome)> {
        self.queries.iter().map(|query| query.name.as_str()).zip(self.outcomes)
    }

    pub fn json(&self) -> Json<'_> {
        let results = self.answers().map(|(query, outcome)| {
            let (status, reason, path) = match outcome {
                Outcome::Path(path) => ("path", None, Some(Motion::new(path))),
                Outcome::NoPath => ("no_path", None, None),
                Outcome::StartBlocked(contact) => ("start_blocked", Some(contact.to_string()), None),
                Outcome::GoalBlocked(contact) => ("goal_blocked", Some(contact.to_string()), None),
                Outcome::Undecided(limit) => ("undecided", Some(limit.to_string()), None),
            };
            Answer { query, status, reason, path }
        });
        Json { coordinates: self.coordinates, results: results.collect() }
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for (query, outcome) in self.answers() {
            write!(out, "{}: ", printable(query))?;
            match outcome {
                Outcome::Path(path) => self.write_path(path, out),
                Outcome::NoPath => writeln!(out, "no path exists"),
                Outcome::StartBlocked(contact) => writeln!(out, "the start is blocked: {contact}"),
                Outcome::GoalBlocked(contact) => writeln!(out, "the goal is blocked: {contact}"),
                Outcome::Undecided(limit) => writeln!(out, "undecided: {limit}"),
            }?;
        }
        Ok(())
    }

    /// A summary, then the waypoints in aligned columns.
    fn write_path(&self, path: &Path, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "path with {}", counted(path.waypoints().len(), "waypoint"))?;
        if path.length().is_finite() {
            write!(out, ", length {:?}", rounded(path.length(), 6))?;
        }
        writeln!(out)?;
        if let Some((route, tolerance)) = path.route().zip(path.tolerance()) {
            writeln!(out, "  within {tolerance} of a curve through the cells {}", route.join(" "))?;
        }
        let waypoints = path.waypoints().iter().map(|point| point.iter().map(ToString::to_string).collect());
        let rows: Vec<Vec<String>> = std::iter::once(self.coordinates.to_vec()).chain(waypoints).collect();
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.coordinates.len()).map(width).collect();
        for row in &rows {
            for (cell, width) in row.iter().zip(&widths) {
                write!(out, "  {}{cell}", " ".repeat(width - cell.chars().count()))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "query,{}", self.coordinates.join(","))?;
        for (query, outcome) in self.answers() {
            let Outcome::Path(path) = outcome else { continue };
            let name = csv_cell(query);
            for waypoint in path.waypoints() {
                write!(out, "{name}")?;
                waypoint.iter().try_for_each(|value| write!(out, ",{value}"))?;
                writeln!(out)?;
            }
        }
        Ok(())
    }
}
