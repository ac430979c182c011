//! The command line: one module for each command, and the pieces that they share.

mod cad;
mod limits;
mod outcome;
mod output;
mod plan;
mod progress;
mod source;
mod text;

use clap::{Parser, Subcommand};

use outcome::Exit;

const EXIT_CODES: &str = "\
Exit codes:
  0  success
  1  the answer is no: a query has no path, or a path collides
  2  bad input or usage
  3  a limit, or Ctrl-C, ended the work first";

/// An exact motion planner, and the cylindrical algebraic decomposition behind it.
#[derive(Parser)]
#[command(version, after_help = EXIT_CODES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Plan(plan::Args),
    Cad(cad::Args),
}

/// Runs the command that the arguments name.
pub fn run() -> Exit {
    let outcome = match Cli::parse().command {
        Command::Plan(args) => plan::run(&args),
        Command::Cad(args) => cad::run(&args),
    };
    outcome.unwrap_or_else(|failure| failure.report())
}
