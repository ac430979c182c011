//! `pianomover plan`: a path for each query, or the proof that there is none.

mod questions;
mod report;

use pianomover::{Planner, Rational};

use super::outcome::{Exit, Failure};
pub use questions::Questions;

const EXAMPLES: &str = "\
Examples:
  pianomover example ladder > ladder.ron
  pianomover plan ladder.ron
  pianomover plan ladder.ron --from 3.4,0.5,0 --to 0.5,2.4,-90 --json
  pianomover plan ladder.ron --svg ladder.svg --cells
  pianomover plan ladder.ron --csv path.csv --time-limit 10
  pianomover plan ladder.ron --margin 0.1 --differential

Exit codes: 0 if every query has a path, 1 if one has none, 2 for bad input, 3 if one is undecided.";

/// Find a path for each query, or prove that there is none
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Keep this far from everything where there is room, and take the middle where there is not
    #[arg(long, value_name = "DISTANCE", allow_hyphen_values = true)]
    margin: Option<Rational>,

    /// Only turn on the spot and drive along the heading; for a `Rigid` robot in the plane
    #[arg(long)]
    differential: bool,

    #[command(flatten)]
    questions: Questions,

    /// How closely waypoints follow a route along a curve or a surface [default: 1e-4]
    #[arg(long, value_name = "DISTANCE", help_heading = "Output", allow_hyphen_values = true)]
    tolerance: Option<Rational>,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let prepare = |planner: &mut Planner| {
        if let Some(tolerance) = &args.tolerance {
            planner.set_tolerance(tolerance.clone())?;
        }
        if let Some(margin) = &args.margin {
            planner.set_margin(margin.clone())?;
        }
        planner.set_differential(args.differential)
    };
    args.questions
        .answer(prepare, |planner, query, budget| Ok(planner.plan(&query.start, &query.goal, budget)?.into()))
}
