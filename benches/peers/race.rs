//! Comparing the processor time of two programs, with the start-up of each left out.

use std::fmt::{self, Display};
use std::process::Command;

use crate::process::{Bench, median};
use crate::table::rounded;

/// A run is stopped after this many seconds.
const TIME_LIMIT: u32 = 10;
/// Times are known only to this many seconds, so a shorter one counts as this long.
const RESOLUTION: f64 = 0.001;
/// A command is run this often, or until its runs have taken `PATIENCE` seconds.
const RUNS: usize = 9;
const PATIENCE: f64 = 2.0;

/// Seconds of work beyond start-up; `None` if there was no answer.
#[derive(Clone, Copy)]
pub struct Work(pub Option<f64>);

impl Display for Work {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            None => f.write_str("no answer"),
            Some(seconds) if seconds < 1.0 => write!(f, "{:.0} ms", 1000.0 * seconds),
            Some(seconds) => write!(f, "{} s", rounded(seconds)),
        }
    }
}

/// A program, with what it takes on a trivial problem.
pub struct Runner<'a> {
    bench: &'a Bench,
    words: Vec<&'a str>,
    start_up: f64,
}

impl<'a> Runner<'a> {
    pub fn new(bench: &'a Bench, words: &[&'a str], trivial_arguments: &[&str], trivial_input: &str) -> Self {
        let mut runner = Self { bench, words: words.to_vec(), start_up: 0.0 };
        runner.start_up =
            runner.run(trivial_arguments, trivial_input).0.0.expect("a trivial problem is solved");
        runner
    }

    /// `pianomover cad`, on one thread as the other programs are.
    pub fn ours(bench: &'a Bench) -> Self {
        Self::new(
            bench,
            &[env!("CARGO_BIN_EXE_pianomover"), "cad", "--threads=1"],
            &["--vars=x", "--poly=x"],
            "",
        )
    }

    pub fn start_up(&self) -> Work {
        Work(Some(self.start_up))
    }

    /// The median of several runs, and what the last one printed.
    pub fn run(&self, arguments: &[&str], input: &str) -> (Work, String) {
        let mut command = Command::new("bash");
        let script = format!("TIMEFORMAT='%3U %3S'; time timeout {TIME_LIMIT} \"$@\" 2>&1");
        command.args(["-c", &script, "-"]).args(&self.words).args(arguments).env("LC_ALL", "C");
        let mut times = Vec::new();
        loop {
            let (_, output) = self.bench.run(&mut command, input);
            let [printed, timing] =
                [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
            if !output.status.success() {
                return (Work(None), printed);
            }
            times.push(timing.split_whitespace().map(|word| word.parse::<f64>().expect("a time")).sum());
            if self.bench.is_trial || times.len() == RUNS || times.iter().sum::<f64>() > PATIENCE {
                return (Work(Some((median(times) - self.start_up).max(RESOLUTION))), printed);
            }
        }
    }
}

/// The other program's time over ours, for each problem that both answered.
#[derive(Default)]
pub struct Ratios(Vec<f64>);

impl Ratios {
    /// Adds a problem, and gives its ratio as text.
    pub fn add(&mut self, theirs: Work, ours: Work) -> String {
        let Some((theirs, ours)) = theirs.0.zip(ours.0) else {
            return "-".into();
        };
        self.0.push(theirs / ours);
        rounded(theirs / ours)
    }

    pub fn median(self) -> String {
        if self.0.is_empty() { "-".into() } else { rounded(median(self.0)) }
    }
}

pub fn is_installed(program: &str) -> bool {
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(program).is_file())
}
