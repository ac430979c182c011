//! The options that every long command takes, and running work under them.

use std::num::NonZeroU16;
use std::time::Duration;

use pianomover::{Budget, Limit};

use super::outcome::{Exit, Failure};
use super::watch;

/// What a command may spend.
#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = thread_count)]
    threads: Option<NonZeroU16>,

    /// Give up, with exit code 3, after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,

    /// Give up, with exit code 3, rather than hold more cells than this
    #[arg(long, value_name = "N", default_value_t = Budget::DEFAULT_MAX_CELLS)]
    max_cells: u64,
}

const MAX_THREADS: u16 = 1024;

fn thread_count(text: &str) -> Result<NonZeroU16, String> {
    let count = text.parse().ok().filter(|count: &NonZeroU16| count.get() <= MAX_THREADS);
    count.ok_or_else(|| format!("expected a whole number from 1 to {MAX_THREADS}"))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 2.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Limits {
    /// Runs a command's work, once, with these limits, Ctrl-C and a progress display. The display
    /// is gone when this returns, so print results afterwards.
    pub fn run<T>(&self, work: impl FnOnce(&Budget) -> Result<T, Failure>) -> Result<T, Failure> {
        self.run_or(work, |limit| Err(limit.into()))
    }

    /// As [`Self::run`]. If the work does not stop at its limit, `salvage` prints what is known, and
    /// the program ends there.
    pub fn run_or<T>(
        &self,
        work: impl FnOnce(&Budget) -> Result<T, Failure>,
        salvage: impl FnOnce(Limit) -> Result<Exit, Failure> + Send,
    ) -> Result<T, Failure> {
        self.start_threads(true)?;
        let budget = self.budget();
        cancel_on_interrupt(budget.clone());
        let abandon = |limit| salvage(limit).map_or_else(|failure| failure.report(), |_| Exit::Undecided);
        watch::during(&budget, self.time_limit.is_some(), || work(&budget), abandon)
    }

    /// Starts the threads asked for, of which this one may be one. Without the option, `rayon`
    /// starts its threads only if some job is worth them.
    pub fn start_threads(&self, counts_this_one: bool) -> Result<(), Failure> {
        let Some(threads) = self.threads else { return Ok(()) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get().into());
        let pool = if counts_this_one { pool.use_current_thread() } else { pool };
        pool.build_global().map_err(|error| {
            Failure::usage(format!("cannot start {threads} threads: {error}"), Some("lower `--threads`"))
        })
    }

    /// A budget whose time starts now.
    pub fn budget(&self) -> Budget {
        let budget = Budget::default().with_max_cells(self.max_cells);
        match self.time_limit {
            Some(limit) => budget.with_time_limit(limit),
            None => budget,
        }
    }
}

/// The first Ctrl-C lets the work wind down and report what it has; the second ends the program.
fn cancel_on_interrupt(budget: Budget) {
    // If no handler can be set, Ctrl-C keeps its usual effect.
    let _ = ctrlc::set_handler(move || match budget.check() {
        Err(Limit::Cancelled) => std::process::exit(Exit::Undecided as i32),
        _ => budget.cancel(),
    });
}
