//! A sign of life on the terminal during long work.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use pianomover::Budget;

/// Work that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);

/// Runs `work`, showing the budget's progress if standard error is a terminal.
pub fn shown_during<T>(budget: &Budget, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    thread::scope(|scope| {
        // Dropping the sender, even in a panic, ends the display.
        let (_working, finished) = mpsc::channel();
        let _ = thread::Builder::new().spawn_scoped(scope, move || show(budget, &finished));
        work()
    })
}

fn show(budget: &Budget, finished: &Receiver<()>) {
    let started = Instant::now();
    let still_working_after = |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !still_working_after(DELAY) {
        return;
    }
    let style = ProgressStyle::with_template("{spinner} {human_pos} cells in {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let spinner = ProgressBar::new_spinner().with_style(style).with_elapsed(started.elapsed());
    while still_working_after(REFRESH) {
        spinner.set_position(budget.progress());
        spinner.tick();
    }
    spinner.finish_and_clear();
}
