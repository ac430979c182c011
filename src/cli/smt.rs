//! `pianomover smt`: answers an SMT-LIB script.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pianomover::{SmtResponse, SmtScript};

use super::limits::Limits;
use super::outcome::{Exit, Failure};
use super::{output, source};

const EXAMPLES: &str = "\
Examples:
  pianomover smt problem.smt2 --time-limit 10
  echo '(declare-const x Real) (assert (= (* x x) 2)) (check-sat) (get-model)' | pianomover smt -

It prints sat, unsat or unknown for each check-sat. The exit code is 0, or 3 after an unknown.";

/// Answer an SMT-LIB script over the reals (QF_NRA or NRA)
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The script, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let script = SmtScript::load(source::input(&args.file))?;
    let responses = Mutex::new(Vec::new());
    let so_far = || responses.lock().unwrap_or_else(PoisonError::into_inner);
    args.limits.run_or(
        |budget| {
            script.responses(budget).for_each(|response| so_far().push(response));
            Ok(())
        },
        |limit| {
            so_far().push(SmtResponse::Unknown(Some(limit)));
            print(&so_far())
        },
    )?;
    print(&so_far())
}

fn print(responses: &[SmtResponse]) -> Result<Exit, Failure> {
    output::print(|out| responses.iter().try_for_each(|response| writeln!(out, "{response}")))?;
    match responses.iter().find(|response| matches!(response, SmtResponse::Unknown(_))) {
        Some(&SmtResponse::Unknown(Some(limit))) => Err(limit.into()),
        Some(_) => {
            // With standard error closed, the exit code says it.
            let _ = writeln!(
                io::stderr(),
                "undecided: the answer may depend on a division by zero under a quantifier"
            );
            Ok(Exit::Undecided)
        }
        None => Ok(Exit::Success),
    }
}
