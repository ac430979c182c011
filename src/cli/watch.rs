//! Watching over long work: a sign of life on the terminal, and an end to work that overruns.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use pianomover::{Budget, Limit};

use super::outcome::Exit;

/// Work that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);
/// How many refreshes the work has to wind down once its budget is spent. A few steps, such as
/// building one huge formula or freeing millions of cells, do not consult the budget.
const GRACE: u32 = 10;

/// Runs `work`, showing the budget's progress if standard error is a terminal. If the work runs on
/// after its budget is spent, `abandon` reports what it can and the program ends.
pub fn during<T>(
    budget: &Budget,
    has_deadline: bool,
    work: impl FnOnce() -> T,
    abandon: impl FnOnce(Limit) -> Exit + Send,
) -> T {
    if !has_deadline && !io::stderr().is_terminal() {
        return work();
    }
    thread::scope(|scope| {
        // Dropping the sender, even in a panic, ends the watch.
        let (_working, finished) = mpsc::channel();
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            if let Some(limit) = watch(budget, &finished) {
                std::process::exit(abandon(limit) as i32);
            }
        });
        work()
    })
}

/// Waits for the work to finish, or gives the limit that it has overrun.
fn watch(budget: &Budget, finished: &Receiver<()>) -> Option<Limit> {
    let started = Instant::now();
    let still_working_after = |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !still_working_after(DELAY) {
        return None;
    }
    // The spinner draws nothing unless standard error is a terminal.
    let style = ProgressStyle::with_template("{spinner} {human_pos} cells in {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let spinner = ProgressBar::new_spinner().with_style(style).with_elapsed(started.elapsed());
    let mut overdue = 0;
    while overdue < GRACE && still_working_after(REFRESH) {
        spinner.set_position(budget.progress());
        spinner.tick();
        overdue += u32::from(budget.check().is_err());
    }
    spinner.finish_and_clear();
    budget.check().err().filter(|_| overdue == GRACE)
}
