//! `pianomover completions`: a script that completes commands and options in a shell.

use clap_complete::Shell;

use super::outcome::{Exit, Failure};
use super::output;

const EXAMPLES: &str = "\
Examples:
  source <(pianomover completions bash)
  pianomover completions zsh > ~/.zfunc/_pianomover
  pianomover completions fish > ~/.config/fish/completions/pianomover.fish";

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args, mut program: clap::Command) -> Result<Exit, Failure> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut program, env!("CARGO_BIN_NAME"), &mut script);
    output::print(|out| out.write_all(&script))?;
    Ok(Exit::Success)
}
