//! The command line: one module for each command, and the pieces that they share.

mod answers;
mod build;
mod cad;
mod check;
mod clearance;
mod completions;
mod example;
mod import;
mod limits;
mod outcome;
mod output;
mod plan;
mod smt;
mod source;
mod text;
mod view;
mod watch;

use clap::{CommandFactory, Parser, Subcommand};

use outcome::Exit;

const AFTER_HELP: &str = "\
Examples:
  pianomover example ladder > ladder.ron
  pianomover plan ladder.ron --svg ladder.svg

Exit codes:
  0  success
  1  the answer is no: a query has no path, or a path collides
  2  bad input or usage
  3  a limit, or Ctrl-C, ended the work first";

/// An exact motion planner, and the cylindrical algebraic decomposition behind it.
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Plan(plan::Args),
    Check(check::Args),
    Clearance(clearance::Args),
    Build(build::Args),
    View(view::Args),
    Import(import::Args),
    Cad(cad::Args),
    Smt(smt::Args),
    Example(example::Args),
    Completions(completions::Args),
}

/// Runs the command that the arguments name.
pub fn run() -> Exit {
    let outcome = match Cli::parse_from(import::join_centre(std::env::args_os())).command {
        Command::Plan(args) => plan::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Clearance(args) => clearance::run(&args),
        Command::Build(args) => build::run(&args),
        Command::View(args) => view::run(&args),
        Command::Import(args) => import::run(&args),
        Command::Cad(args) => cad::run(&args),
        Command::Smt(args) => smt::run(&args),
        Command::Example(args) => example::run(&args),
        Command::Completions(args) => completions::run(&args, Cli::command()),
    };
    outcome.unwrap_or_else(|failure| failure.report())
}
