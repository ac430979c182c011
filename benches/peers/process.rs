//! Running and timing whole processes.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::time::Instant;

use tempfile::TempDir;

use crate::problems::{Problem, System};
use crate::table::Time;

/// Our program gives up after this many seconds.
const TIME_LIMIT: f64 = 20.0;

/// A command is run this often, or until its runs have taken `PATIENCE` seconds.
const RUNS: usize = 9;
const PATIENCE: f64 = 2.0;

pub struct Bench {
    /// Whether to run each command just once, to see that it works.
    pub is_trial: bool,
    folder: TempDir,
}

impl Bench {
    pub fn new(is_trial: bool) -> Self {
        Self { is_trial, folder: TempDir::new().expect("a temporary folder") }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: &str) -> PathBuf {
        fs::write(self.path(name), contents).expect("the temporary folder is writable");
        self.path(name)
    }

    /// Runs a command once, with `input` on its standard input, and gives the seconds from start to exit.
    pub fn run(&self, command: &mut Command, input: &str) -> (f64, Output) {
        command.stdin(File::open(self.write("input", input)).expect("the file was just written"));
        let start = Instant::now();
        let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        (start.elapsed().as_secs_f64(), output)
    }

    /// The median seconds of several runs, and the last run's output.
    pub fn repeat(&self, command: &mut Command, input: &str) -> (f64, Output) {
        let mut times = Vec::new();
        loop {
            let (seconds, output) = self.run(command, input);
            times.push(seconds);
            if self.is_trial || times.len() == RUNS || times.iter().sum::<f64>() > PATIENCE {
                return (median(times), output);
            }
        }
    }

    /// Times a command of our program, which must exit with `code` unless it reaches a limit.
    pub fn time(&self, command: &mut Command, code: i32) -> (Time, Output) {
        let (seconds, output) = self.repeat(command, "");
        let is_finished = output.status.code() != Some(3);
        assert!(!is_finished || output.status.code() == Some(code), "{command:?} gave {output:?}");
        (Time { seconds, is_finished }, output)
    }

    /// `pianomover plan` on one query. It reads a file that the next such command replaces.
    pub fn plan(&self, problem: &Problem) -> Command {
        let mut command = program("plan");
        command.arg(self.write("scene.ron", &problem.scene.to_ron())).args(["--query", &problem.query.name]);
        command
    }

    pub fn time_plan(&self, problem: &Problem, options: &[&str]) -> Time {
        self.time(self.plan(problem).args(options), i32::from(!problem.has_path)).0
    }

    /// The time of `pianomover cad`, and its number of cells if it finished.
    pub fn time_cad(&self, system: &System, options: &[&str]) -> (Time, Option<u64>) {
        let mut command = program("cad");
        command.args(["--vars", &system.variables.join(",")]).args(options);
        command.args(system.polynomials.iter().flat_map(|&text| ["--poly", text]));
        let (time, output) = self.time(&mut command, 0);
        let report = serde_json::from_slice::<serde_json::Value>(&output.stdout).ok();
        (time, report.and_then(|report| report["cells"].as_u64()))
    }
}

pub fn program(subcommand: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pianomover"));
    command.args([subcommand, "--json", "--time-limit", &TIME_LIMIT.to_string()]);
    command
}

/// Whether a program is installed, and succeeds with these arguments.
pub fn works(program: impl AsRef<OsStr>, arguments: &[&str]) -> bool {
    let output = Command::new(program).args(arguments).stdin(Stdio::null()).output();
    output.is_ok_and(|output| output.status.success())
}

/// Names the Debian packages that were not found.
pub fn require(packages: &[(&str, bool)]) -> Result<(), String> {
    let missing = Vec::from_iter(packages.iter().filter(|(_, is_found)| !is_found).map(|&(name, _)| name));
    if missing.is_empty() { Ok(()) } else { Err(format!("it needs `apt install {}`", missing.join(" "))) }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}
