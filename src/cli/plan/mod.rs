//! `pianomover plan`: a path for each query, or the proof that there is none.

mod report;

use std::path::PathBuf;

use pianomover::{Budget, Outcome, Rational, SvgOptions};

use super::answers::Answers;
use super::limits::Limits;
use super::outcome::{Exit, Failure};
use super::output;
use super::source::{self, Selection};
use report::Report;

const EXAMPLES: &str = "\
Examples:
  pianomover example ladder > ladder.ron
  pianomover plan ladder.ron
  pianomover plan ladder.ron --from 3.4,0.5,0 --to 0.5,2.4,-90 --json
  pianomover plan ladder.ron --svg ladder.svg --cells
  pianomover plan ladder.ron --csv path.csv --time-limit 10

Exit codes: 0 if every query has a path, 1 if one has none, 2 for bad input, 3 if one is undecided.";

/// Find a path for each query, or prove that there is none
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A scene, or a roadmap saved by `build`; - is standard input
    scene: PathBuf,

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

    /// How closely waypoints follow a route along a curve or a surface [default: 1e-4]
    #[arg(long, value_name = "DISTANCE", help_heading = "Output", allow_hyphen_values = true)]
    tolerance: Option<Rational>,

    /// Find paths through the roadmap alone, with no sampler to propose them
    #[arg(long)]
    no_sampling: bool,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let prints_text = output::reserve(&args.scene, &[&args.csv, &args.svg], args.json)?;
    let mut planner = source::planner(&args.scene)?;
    let queries = args.selection.queries(planner.scene())?;
    if queries.is_empty() && args.svg.is_none() {
        let help = "add `queries: [(start: ..., goal: ...)]` to it, or give one with `--from` and `--to`";
        return Err(Failure::usage("the scene has no queries", Some(help)));
    }
    if let Some(tolerance) = &args.tolerance {
        planner.set_tolerance(tolerance.clone())?;
    }
    planner.set_sampling(!args.no_sampling);
    let coordinates = planner.scene().coordinates();
    let publish = |outcomes: &[Outcome]| {
        let report = Report { coordinates: &coordinates, queries: &queries, outcomes };
        if args.json {
            output::print_json(&report.json())?;
        } else if prints_text {
            output::print(|out| report.write_text(out))?;
        }
        if let Some(path) = &args.csv {
            output::save(path, |out| report.write_csv(out))?;
        }
        Ok(outcomes.iter().map(exit).max().unwrap_or(Exit::Success))
    };

    let answers = Answers::new();
    let work = |budget: &Budget| {
        for query in &queries {
            let outcome = planner.plan(&query.start, &query.goal, budget)?;
            answers.found().push(outcome);
        }
        let (outcomes, mut options) = (answers.found().clone(), SvgOptions::default());
        options.cells = args.cells;
        Ok(args
            .svg
            .as_ref()
            .map(|path| (path, planner.to_svg(queries.iter().zip(&outcomes), &options, budget))))
    };
    let salvage = |limit| publish(&answers.padded(queries.len(), Outcome::Undecided(limit)));
    if let Some((path, svg)) = args.limits.run_or(work, salvage)? {
        output::save(path, |out| out.write_all(svg.as_bytes()))?;
    }
    publish(&answers.found())
}

fn exit(outcome: &Outcome) -> Exit {
    match outcome {
        Outcome::Path(_) => Exit::Success,
        Outcome::NoPath | Outcome::StartBlocked(_) | Outcome::GoalBlocked(_) => Exit::No,
        Outcome::Undecided(_) => Exit::Undecided,
    }
}
