//! `pianomover plan`: a path for each query, or the proof that there is none.

mod report;

use std::path::PathBuf;

use pianomover::Outcome;

use super::limits::Limits;
use super::outcome::{Exit, Failure};
use super::output;
use super::source::{self, Selection};
use report::Report;

const EXAMPLES: &str = "\
Examples:
  pianomover example ladder > ladder.ron
  pianomover plan ladder.ron
  pianomover plan ladder.ron --from 4.2,0.5,0 --to 0.5,4.2,-90 --json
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

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let printed = [&args.csv].into_iter().flatten().filter(|path| output::is_stdout(path)).count();
    if printed + usize::from(args.json) > 1 {
        return Err(Failure::usage("two outputs would share standard output", Some("send one to a file")));
    }
    let mut planner = source::planner(&args.scene)?;
    let queries = args.selection.queries(planner.scene())?;
    if queries.is_empty() {
        let help = "add `queries: [(start: ..., goal: ...)]` to it, or give one with `--from` and `--to`";
        return Err(Failure::usage("the scene has no queries", Some(help)));
    }
    let outcomes: Vec<Outcome> = args.limits.run(|budget| {
        queries.iter().map(|query| Ok(planner.plan(&query.start, &query.goal, budget)?)).collect()
    })?;

    let report =
        Report { coordinates: planner.scene().coordinates(), queries: &queries, outcomes: &outcomes };
    if args.json {
        output::print_json(&report.json())?;
    } else if printed == 0 {
        output::print(|out| report.write_text(out))?;
    }
    if let Some(path) = &args.csv {
        output::save(path, |out| report.write_csv(out))?;
    }
    Ok(outcomes.iter().map(exit).max().unwrap_or(Exit::Success))
}

fn exit(outcome: &Outcome) -> Exit {
    match outcome {
        Outcome::Path(_) => Exit::Success,
        Outcome::NoPath | Outcome::StartBlocked(_) | Outcome::GoalBlocked(_) => Exit::No,
        Outcome::Undecided(_) => Exit::Undecided,
    }
}
