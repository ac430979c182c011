//! What `plan` and `clearance` print: text, JSON and CSV.

use std::io::{self, Write};

use pianomover::{Clearance, Limit, Outcome, Path, Query, Rational, printable};
use serde::Serialize;

use crate::cli::outcome::Exit;
use crate::cli::text::{Exact, contact_line, counted, csv_cell, named_values, rounded};

/// What is known of one query. Only `clearance` has more than the outcome.
#[derive(Clone)]
pub struct Answer {
    pub outcome: Outcome,
    at_least: Option<Rational>,
    below: Option<Rational>,
    /// What kept the two bounds apart.
    limit: Option<Limit>,
}

impl From<Outcome> for Answer {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, at_least: None, below: None, limit: None }
    }
}

impl From<Limit> for Answer {
    fn from(limit: Limit) -> Self {
        Outcome::Undecided(limit).into()
    }
}

impl From<Clearance> for Answer {
    fn from(Clearance { outcome, at_least, below, limit, .. }: Clearance) -> Self {
        Self { outcome, at_least, below, limit }
    }
}

impl Answer {
    fn place_of_contact(&self) -> Option<&[Rational]> {
        match &self.outcome {
            Outcome::StartBlocked(contact) | Outcome::GoalBlocked(contact) => contact.at(),
            _ => None,
        }
    }

    pub fn exit(&self) -> Exit {
        match self.outcome {
            Outcome::Path(_) if self.limit.is_none() => Exit::Success,
            Outcome::NoPath | Outcome::StartBlocked(_) | Outcome::GoalBlocked(_) => Exit::No,
            Outcome::Path(_) | Outcome::Undecided(_) => Exit::Undecided,
        }
    }
}

pub struct Report<'a> {
    pub coordinates: &'a [String],
    pub queries: &'a [Query],
    pub answers: &'a [Answer],
}

#[derive(Serialize)]
pub struct Json<'a> {
    coordinates: &'a [String],
    results: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    query: &'a str,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<Vec<Exact<&'a Rational>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_least: Option<Exact<&'a Rational>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    below: Option<Exact<&'a Rational>>,
    #[serde(flatten)]
    path: Option<Motion<'a>>,
}

#[derive(Serialize)]
struct Motion<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    bottleneck: Option<Vec<Exact<&'a Rational>>>,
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
            bottleneck: path.bottleneck().map(|at| at.iter().map(Exact).collect()),
            waypoints: path.waypoints().iter().map(|point| point.iter().map(Exact).collect()).collect(),
            length: rounded(path.length(), 12),
            route: path.route(),
            tolerance: path.tolerance().map(Exact),
        }
    }
}

impl Report<'_> {
    fn answers(&self) -> impl Iterator<Item = (&str, &Answer)> {
        self.queries.iter().map(|query| query.name.as_str()).zip(self.answers)
    }

    pub fn json(&self) -> Json<'_> {
        let results = self.answers().map(|(query, answer)| {
            let (status, reason, path) = match &answer.outcome {
                Outcome::Path(path) => {
                    ("path", answer.limit.map(|limit| limit.to_string()), Some(Motion::new(path)))
                }
                Outcome::NoPath => ("no_path", None, None),
                Outcome::StartBlocked(contact) => ("start_blocked", Some(contact.to_string()), None),
                Outcome::GoalBlocked(contact) => ("goal_blocked", Some(contact.to_string()), None),
                Outcome::Undecided(limit) => ("undecided", Some(limit.to_string()), None),
            };
            let [at_least, below] = [&answer.at_least, &answer.below].map(|bound| bound.as_ref().map(Exact));
            let at = answer.place_of_contact().map(|at| at.iter().map(Exact).collect());
            Entry { query, status, reason, at, at_least, below, path }
        });
        Json { coordinates: self.coordinates, results: results.collect() }
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for (query, answer) in self.answers() {
            write!(out, "{}: ", printable(query))?;
            match &answer.outcome {
                Outcome::Path(path) => {
                    self.write_bounds(answer, path, out).and_then(|()| self.write_path(path, out))
                }
                Outcome::NoPath => writeln!(out, "no path exists"),
                Outcome::StartBlocked(contact) => writeln!(out, "the start is blocked: {contact}"),
                Outcome::GoalBlocked(contact) => writeln!(out, "the goal is blocked: {contact}"),
                Outcome::Undecided(limit) => writeln!(out, "undecided: {limit}"),
            }?;
            write!(out, "{}", contact_line(answer.place_of_contact()))?;
        }
        Ok(())
    }

    /// What is known of the largest clearance, if that was asked.
    fn write_bounds(&self, answer: &Answer, path: &Path, out: &mut dyn Write) -> io::Result<()> {
        let Some(at_least) = &answer.at_least else { return Ok(()) };
        let below = answer.below.as_ref().map(|below| format!(" and below {below}"));
        writeln!(out, "the largest clearance is at least {at_least}{}", below.unwrap_or_default())?;
        if let Some(limit) = answer.limit {
            writeln!(out, "  no closer bounds, since {limit}")?;
        }
        if let Some(bottleneck) = path.bottleneck() {
            writeln!(out, "  the bottleneck is where {}", named_values(self.coordinates, bottleneck))?;
        }
        write!(out, "  ")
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
        for (query, answer) in self.answers() {
            let Outcome::Path(path) = &answer.outcome else { continue };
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
