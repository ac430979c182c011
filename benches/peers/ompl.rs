//! OMPL's RRTConnect against `plan`.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::problems::Problem;
use crate::process::{Bench, median, program, require, works};
use crate::table::{Time, header, or_dash, rounded, row};

const SEEDS: u32 = 5;

/// The seconds for each run when things are only tried out.
const TRIAL_LIMIT: f64 = 0.5;

/// A program round RRTConnect.
pub struct Peer {
    /// Its C++ text.
    pub source: &'static str,
    /// What it links to. The library `x` is the Debian package `libx-dev`.
    pub libraries: &'static [&'static str],
    /// The seconds that one run may take.
    pub time_limit: f64,
    /// Motions are checked at steps of this share of the space's extent.
    pub resolution: f64,
    /// What `pianomover check` needs to play its paths as OMPL does.
    pub check_option: &'static str,
}

/// Prints a row for each problem, which comes with the text that the peer reads.
pub fn race(
    bench: &Bench,
    peer: &Peer,
    problems: impl Iterator<Item = (String, Problem)>,
) -> Result<(), String> {
    let executable = compile(bench, peer)?;
    let (seeds, limit) = if bench.is_trial { (1, TRIAL_LIMIT) } else { (SEEDS, peer.time_limit) };
    header(&["Scene", "RRTConnect", "Paths found", "Paths that collide", "pianomover", "Ratio"]);
    // OMPL's time leaves its process's start-up out, so ours does too.
    let (start_up, _) = bench.repeat(Command::new(env!("CARGO_BIN_EXE_pianomover")).arg("--version"), "");
    let mut ratios = Vec::new();
    for (input, problem) in problems {
        let whole = bench.time_plan(&problem, &[]);
        let ours = Time { seconds: (whole.seconds - start_up).max(1e-4), ..whole };
        if !problem.has_path {
            row(&[&format!("{} (no path)", problem.name), &"cannot tell", &"-", &"-", &ours, &"-"]);
            continue;
        }
        let settings = |seed: u32| [f64::from(seed), limit, peer.resolution];
        let runs = Vec::from_iter((1..=seeds).map(|seed| solve(bench, &executable, &input, settings(seed))));
        let paths = Vec::from_iter(runs.iter().filter_map(|(_, path)| path.as_ref()));
        let colliding = paths.iter().filter(|path| collides(bench, peer, &problem, path)).count();
        let theirs = Time {
            seconds: median(runs.iter().map(|&(seconds, _)| seconds).collect()),
            is_finished: 2 * paths.len() > runs.len(),
        };
        // A time limit would set the ratio as high as we liked.
        let ratio = (theirs.is_finished && ours.is_finished).then(|| theirs.seconds / ours.seconds);
        row(&[
            &problem.name,
            &theirs,
            &format!("{} of {seeds}", paths.len()),
            &colliding,
            &ours,
            &or_dash(ratio.map(rounded)),
        ]);
        ratios.extend(ratio);
    }
    let median = or_dash((!ratios.is_empty()).then(|| rounded(median(ratios))));
    row(&[&"**Median**", &"", &"", &"", &"", &median]);
    Ok(())
}

fn compile(bench: &Bench, peer: &Peer) -> Result<PathBuf, String> {
    let has_pkg_config = works("pkg-config", &["--version"]);
    let packages = Vec::from_iter(peer.libraries.iter().map(|library| format!("lib{library}-dev")));
    let found = peer.libraries.iter().zip(&packages).map(|(library, package)| match has_pkg_config {
        true => (&**package, works("pkg-config", &[library])),
        false => (&**package, works("dpkg-query", &["-L", package])),
    });
    require(&Vec::from_iter(
        found.chain([("g++", works("g++", &["--version"])), ("pkg-config", has_pkg_config)]),
    ))?;

    let (_, includes) = bench.run(Command::new("pkg-config").arg("--cflags-only-I").args(peer.libraries), "");
    let (source, executable) = (bench.write("rrt_connect.cpp", peer.source), bench.path("rrt_connect"));
    let mut compiler = Command::new("g++");
    compiler
        .args(["-std=c++17", "-O3", "-DNDEBUG"])
        .args(String::from_utf8_lossy(&includes.stdout).split_whitespace())
        .arg(source)
        .args(peer.libraries.iter().map(|library| format!("-l{library}")));
    let (_, output) = bench.run(compiler.arg("-o").arg(&executable), "");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(executable)
}

/// The seconds that OMPL took, and its waypoints if it reached the goal.
fn solve(bench: &Bench, executable: &Path, input: &str, settings: [f64; 3]) -> (f64, Option<String>) {
    let (_, output) =
        bench.run(Command::new(executable).args(settings.map(|value| value.to_string())), input);
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8_lossy(&output.stdout);
    let (seconds, waypoints) = text.split_once('\n').expect("the first line is the time");
    (seconds.parse().expect("a number of seconds"), (!waypoints.is_empty()).then(|| waypoints.into()))
}

fn collides(bench: &Bench, peer: &Peer, problem: &Problem, waypoints: &str) -> bool {
    let files = [bench.write("scene.ron", &problem.scene.to_ron()), bench.write("path.txt", waypoints)];
    let (_, output) = bench.run(program("check").arg(peer.check_option).args(files), "");
    assert!(matches!(output.status.code(), Some(0 | 1)), "{}: {output:?}", problem.name);
    !output.status.success()
}
