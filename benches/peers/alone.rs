//! The tables that need no peer.

use std::fs;
use std::process::Command;

use crate::problems::{self, FIVE_QUADRICS, Problem};
use crate::process::{Bench, require, works};
use crate::table::{header, or_dash, rounded, row};

/// The peak resident size of `plan` in megabytes, from GNU time.
fn peak_memory(bench: &Bench, problem: &Problem) -> Option<f64> {
    let (plan, report) = (bench.plan(problem), bench.path("memory"));
    let mut command = Command::new("time");
    command.args(["--format=%M", "--output"]).arg(&report).arg(plan.get_program()).args(plan.get_args());
    command.output().ok()?;
    let kibibytes: f64 = fs::read_to_string(report).ok()?.lines().last()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

fn megabytes(memory: Option<f64>) -> String {
    or_dash(memory.map(|memory| format!("{} MB", rounded(memory))))
}

fn note_missing_memory() {
    if let Err(reason) = require(&[("time", works("time", &["--version"]))]) {
        println!("Memory is not measured: {reason}.\n");
    }
}

pub fn growth(bench: &Bench) -> Result<(), String> {
    note_missing_memory();
    header(&["Scene", "Obstacles", "Time", "Peak memory", "Time grew by", "Memory grew by"]);
    for pair in problems::growth() {
        let mut smaller = None;
        for problem in pair {
            let (time, memory) = (bench.time_plan(&problem, &[]), peak_memory(bench, &problem));
            let slower = or_dash(smaller.map(|(before, _)| time.over(before)));
            let larger =
                or_dash(smaller.and_then(|(_, before): (_, Option<f64>)| Some(rounded(memory? / before?))));
            row(&[
                &problem.name,
                &problem.scene.obstacles().len(),
                &time,
                &megabytes(memory),
                &slower,
                &larger,
            ]);
            smaller = Some((time, memory));
        }
    }
    Ok(())
}

pub fn threads(bench: &Bench) -> Result<(), String> {
    if !std::thread::available_parallelism().is_ok_and(|cores| cores.get() >= 2) {
        return Err("it needs two cores".into());
    }
    header(&["Work", "One thread", "Two threads", "Speed-up"]);
    let [one, two] = ["1", "2"].map(|count| bench.time_cad(&FIVE_QUADRICS, &["--threads", count]).0);
    row(&[&format!("full CAD: {}", FIVE_QUADRICS.name), &one, &two, &one.over(two)]);
    for problem in problems::long_searches() {
        let [one, two] =
            ["1", "2"].map(|count| bench.time_plan(&problem, &["--no-sampling", "--threads", count]));
        row(&[&format!("tiles alone: {}", problem.name), &one, &two, &one.over(two)]);
    }
    Ok(())
}

pub fn robots(bench: &Bench) -> Result<(), String> {
    answers(bench, problems::other_robots())
}

pub fn arms(bench: &Bench) -> Result<(), String> {
    answers(bench, problems::arms())
}

fn answers(bench: &Bench, problems: Vec<Problem>) -> Result<(), String> {
    note_missing_memory();
    header(&["Scene", "Coordinates", "Answer", "Time", "Peak memory"]);
    for problem in problems {
        let time = bench.time_plan(&problem, &[]);
        let answer = match (time.is_finished, problem.has_path) {
            (false, _) => "undecided",
            (true, true) => "path",
            (true, false) => "no path",
        };
        let memory = time.is_finished.then(|| peak_memory(bench, &problem)).flatten();
        row(&[&problem.name, &problem.query.start.len(), &answer, &time, &megabytes(memory)]);
    }
    Ok(())
}
