//! What `plan` and `clearance` share: putting one question to each query, and publishing the answers.

use std::path::PathBuf;

use pianomover::{Budget, Limit, PlanError, Planner, Query, SvgOptions};

use super::report::{Answer, Report};
use crate::cli::answers::Answers;
use crate::cli::limits::Limits;
use crate::cli::outcome::{Exit, Failure};
use crate::cli::output;
use crate::cli::source::{self, Selection};

#[derive(clap::Args)]
pub struct Questions {
    /// A scene, or a roadmap saved by `build`; - is standard input
    scene: PathBuf,

    /// Find paths through the roadmap alone, with no sampler to propose them
    #[arg(long)]
    no_sampling: bool,

    /// Print JSON
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Write the waypoints as CSV; - prints them in place of the text
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    csv: Option<PathBuf>,

    /// Draw the scene and the motion as an animated SVG file
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    svg: Option<PathBuf>,

    /// Add the configuration space to the SVG, with its free cells and the roadmap
    #[arg(long, requires = "svg", help_heading = "Output")]
    cells: bool,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    limits: Limits,
}

impl Questions {
    /// Loads the planner, lets `prepare` set it up, and lets `ask` answer each query.
    pub fn answer(
        &self,
        prepare: impl FnOnce(&mut Planner) -> Result<(), PlanError>,
        ask: impl Fn(&mut Planner, &Query, &Budget) -> Result<Answer, PlanError>,
    ) -> Result<Exit, Failure> {
        let prints_text = output::reserve(&self.scene, &[&self.csv, &self.svg], self.json)?;
        let mut planner = source::planner(&self.scene)?;
        let queries = self.selection.queries(planner.scene())?;
        if queries.is_empty() && self.svg.is_none() {
            let help = "add `queries: [(start: ..., goal: ...)]` to it, or give one with `--from` and `--to`";
            return Err(Failure::usage("the scene has no queries", Some(help)));
        }
        prepare(&mut planner)?;
        planner.set_sampling(!self.no_sampling);
        let coordinates = planner.scene().coordinates();
        let publish = |answers: &[Answer]| {
            let report = Report { coordinates: &coordinates, queries: &queries, answers };
            if self.json {
                output::print_json(&report.json())?;
            } else if prints_text {
                output::print(|out| report.write_text(out))?;
            }
            if let Some(path) = &self.csv {
                output::save(path, |out| report.write_csv(out))?;
            }
            Ok(answers.iter().map(Answer::exit).max().unwrap_or(Exit::Success))
        };

        let answers = Answers::new();
        let work = |budget: &Budget| {
            for query in &queries {
                let answer = ask(&mut planner, query, budget)?;
                answers.found().push(answer);
            }
            let (found, mut options) = (answers.found().clone(), SvgOptions::default());
            options.cells = self.cells;
            let outcomes = queries.iter().zip(found.iter().map(|answer| &answer.outcome));
            Ok(self.svg.as_ref().map(|path| (path, planner.to_svg(outcomes, &options, budget))))
        };
        let salvage = |limit: Limit| publish(&answers.padded(queries.len(), limit.into()));
        if let Some((path, svg)) = self.limits.run_or(work, salvage)? {
            output::save(path, |out| out.write_all(svg.as_bytes()))?;
        }
        publish(&answers.found())
    }
}
