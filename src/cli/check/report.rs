//! What `check` prints.

use std::io::{self, Write};

use pianomover::{Collision, Limit, PathRecord, Query, Rational, Scene, printable};
use serde::Serialize;

use crate::cli::outcome::Exit;
use crate::cli::text::{Exact, contact_line, counted, csv_text, named_values, rounded};

/// The share of a motion is given in this many parts.
const PARTS: f64 = 1e6;
/// `plan` prints an end that has no finite decimal within one part in this many.
const END_PRECISION: i64 = 1_000_000_000_000;

/// A path's first collision, if it has one.
pub type Checked = Result<Option<Collision>, Limit>;

#[derive(Serialize)]
pub struct Report<'a> {
    pub coordinates: Vec<String>,
    pub results: Vec<Finding<'a>>,
}

#[derive(Serialize)]
pub struct Finding<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    query: Option<&'a str>,
    #[serde(flatten)]
    verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    tolerance: Option<Exact<&'a Rational>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ends: Option<Ends<'a>>,
    #[serde(skip)]
    waypoints: usize,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
enum Verdict {
    Free,
    /// `waypoint` counts from 1.
    Collision {
        reason: String,
        waypoint: usize,
        share: f64,
        configuration: Vec<Exact<Rational>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        at: Option<Vec<Exact<Rational>>>,
    },
    Undecided {
        reason: String,
    },
}

/// How a path's two ends lie to a query's.
#[derive(Serialize)]
struct Ends<'a> {
    query: &'a str,
    joined: bool,
    /// The greatest difference in any coordinate.
    gap: f64,
}

impl<'a> Ends<'a> {
    /// Compares with the query that the path names or, if it names none, with the nearest.
    fn new(scene: &'a Scene, path: &PathRecord) -> Option<Self> {
        let (first, last) = (path.waypoints.first()?, path.waypoints.last()?);
        let is_meant = |query: &&Query| {
            path.query.as_ref().is_none_or(|name| *name == query.name || *name == csv_text(&query.name))
        };
        let gap =
            |query: &'a Query| (scene.gap(first, &query.start).max(scene.gap(last, &query.goal)), query);
        let (gap, query) = scene.queries().iter().filter(is_meant).map(gap).min_by(|a, b| a.0.cmp(&b.0))?;
        let joined = gap <= Rational::new(1, END_PRECISION);
        Some(Self { query: &query.name, joined, gap: rounded(gap.to_f64(), 3) })
    }
}

impl Verdict {
    fn collision(collision: &Collision) -> Self {
        Self::Collision {
            reason: collision.contact.to_string(),
            waypoint: collision.waypoint + 1,
            share: (collision.share * PARTS).round() / PARTS,
            configuration: collision.configuration.iter().cloned().map(Exact).collect(),
            at: collision.contact.at().map(|at| at.iter().cloned().map(Exact).collect()),
        }
    }
}

impl<'a> Finding<'a> {
    pub fn new(scene: &'a Scene, path: &'a PathRecord, checked: &Checked) -> Self {
        Self {
            query: path.query.as_deref(),
            verdict: match checked {
                Ok(None) => Verdict::Free,
                Ok(Some(collision)) => Verdict::collision(collision),
                Err(limit) => Verdict::Undecided { reason: limit.to_string() },
            },
            tolerance: path.tolerance.as_ref().map(Exact),
            ends: Ends::new(scene, path),
            waypoints: path.waypoints.len(),
        }
    }

    pub fn exit(&self) -> Exit {
        match self.verdict {
            Verdict::Free => Exit::Success,
            Verdict::Collision { .. } => Exit::No,
            Verdict::Undecided { .. } => Exit::Undecided,
        }
    }
}

impl Report<'_> {
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.results.iter().try_for_each(|finding| self.write_finding(finding, out))
    }

    fn write_finding(&self, finding: &Finding, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{}: ", printable(finding.query.unwrap_or("path")))?;
        match &finding.verdict {
            Verdict::Free => {
                let within =
                    finding.tolerance.as_ref().map(|tolerance| format!(" to within {}", tolerance.0));
                writeln!(
                    out,
                    "free{}, with {}",
                    within.unwrap_or_default(),
                    counted(finding.waypoints, "waypoint")
                )?;
            }
            Verdict::Undecided { reason } => writeln!(out, "undecided: {reason}")?,
            Verdict::Collision { reason, waypoint, share, configuration, at } => {
                writeln!(out, "collision: {reason}")?;
                match rounded(100.0 * share, 6) {
                    0.0 => writeln!(out, "  at waypoint {waypoint}")?,
                    percent => writeln!(
                        out,
                        "  about {percent}% of the way from waypoint {waypoint} to {}",
                        waypoint + 1
                    )?,
                }
                let values = configuration.iter().map(|value| &value.0);
                writeln!(out, "  where {}", named_values(&self.coordinates, values))?;
                write!(out, "{}", contact_line(at.as_ref().map(|at| at.iter().map(|value| &value.0))))?;
            }
        }
        match finding.ends {
            Some(Ends { query, joined: true, .. }) => {
                writeln!(out, "  its ends are the start and goal of `{}`", printable(query))
            }
            Some(Ends { query, gap, .. }) => {
                writeln!(out, "  its ends miss the start and goal of `{}` by {gap:?}", printable(query))
            }
            None => Ok(()),
        }
    }
}
