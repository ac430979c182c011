//! `pianomover clearance`: how much room each query has.

use pianomover::Rational;

use super::outcome::{Exit, Failure};
use super::plan::Questions;

const EXAMPLES: &str = "\
Examples:
  pianomover example ladder > ladder.ron
  pianomover clearance ladder.ron
  pianomover clearance ladder.ron --precision 1e-5 --json
  pianomover clearance ladder.ron --svg bottleneck.svg --time-limit 10

The scene's own `clearance` plays no part.

Exit codes: 0 if every query has a path, 1 if one has none, 2 for bad input, 3 if a limit came before the precision.";

/// Find the largest clearance with which each query has a path, and its bottleneck
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// How far apart the two bounds on the clearance may be
    #[arg(long, value_name = "DISTANCE", default_value = "0.001", allow_hyphen_values = true)]
    precision: Rational,

    #[command(flatten)]
    questions: Questions,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    args.questions.answer(
        |_| Ok(()),
        |planner, query, budget| {
            Ok(planner.clearance(&query.start, &query.goal, &args.precision, budget)?.into())
        },
    )
}
