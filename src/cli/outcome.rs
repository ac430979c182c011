//! How a command ends: its exit code, and the message if it failed.

use std::io::{self, Write};
use std::process::ExitCode;

use miette::{Diagnostic, MietteDiagnostic, MietteHandlerOpts, ReportHandler};
use pianomover::{InputError, Limit, PlanError, Warning, printable};

/// The program's exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    /// Decided, and the answer is no.
    No = 1,
    BadInput = 2,
    /// A limit ended the work first.
    Undecided = 3,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

/// Shows a warning on standard error.
pub fn warn(warning: &Warning) {
    let help = warning.help().map(|help| format!("\n  help: {help}")).unwrap_or_default();
    let _ = writeln!(io::stderr(), "warning: {warning}{help}");
}

/// Why a command has no result.
#[derive(Debug)]
pub struct Failure {
    exit: Exit,
    diagnostic: Box<dyn Diagnostic>,
}

impl Failure {
    /// A request that cannot be met, and what to do about it.
    pub fn usage(message: impl ToString, help: Option<&str>) -> Self {
        let mut diagnostic = MietteDiagnostic::new(printable(&message.to_string()));
        diagnostic.help = help.map(printable);
        Self { exit: Exit::BadInput, diagnostic: Box::new(diagnostic) }
    }

    /// Shows the failure on standard error.
    pub fn report(&self) -> Exit {
        // Wrapping would split paths and formulas that a user may want to copy.
        let handler = MietteHandlerOpts::new().wrap_lines(false).build();
        let text = std::fmt::from_fn(|f| handler.debug(&*self.diagnostic, f)).to_string();
        // With standard error closed too, the exit code is all that is left to say.
        let _ = writeln!(io::stderr(), "{}", text.trim_end());
        self.exit
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        match error.position() {
            Some(_) => Self { exit: Exit::BadInput, diagnostic: Box::new(error) },
            None => Self::usage(&error, error.help()),
        }
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        let help = match limit {
            Limit::NoRoadmap => {
                return Self::usage(limit, Some("`plan` answers its queries with no roadmap"));
            }
            Limit::Time => Some("allow more with `--time-limit`"),
            Limit::Cells(_) => Some("allow more with `--max-cells`, if there is memory for them"),
            _ => None,
        };
        Self { exit: Exit::Undecided, ..Self::usage(format!("undecided: {limit}"), help) }
    }
}

impl From<PlanError> for Failure {
    fn from(error: PlanError) -> Self {
        match error {
            PlanError::Limit(limit) => limit.into(),
            PlanError::NotOpen => Self::usage(
                error,
                Some(
                    "`plan` takes the scene itself; `build` needs a free space of strict inequalities, with no quantifier",
                ),
            ),
            PlanError::NoClearance => Self::usage(error, Some("build the margin into the formula")),
            PlanError::Contradiction(_) => Self::usage(error, Some("build it again from its scene")),
            _ => Self::usage(error, None),
        }
    }
}
