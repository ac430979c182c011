//! OMPL's RRTConnect against `plan`, on the planar problems that have a path.

use std::path::{Path, PathBuf};
use std::process::Command;

use parry2d_f64::math::Vector;
use parry2d_f64::transformation::convex_hull;
use pianomover::{Rational, Robot, Shape};

use crate::problems::{self, Problem};
use crate::process::{Bench, median, program, require, works};
use crate::table::{Time, header, or_dash, rounded, row};

const SEEDS: u32 = 5;

/// The seconds that one run may take.
const TIME_LIMIT: f64 = 2.0;

/// Motions are checked at steps of this share of the space's extent.
const RESOLUTION: f64 = 0.001;

pub fn compare(bench: &Bench) -> Result<(), String> {
    let peer = compile(bench)?;
    let (seeds, limit) = if bench.is_trial { (1, TIME_LIMIT / 4.0) } else { (SEEDS, TIME_LIMIT) };
    header(&["Scene", "RRTConnect", "Paths found", "Paths that collide", "pianomover", "Ratio"]);
    // OMPL's time leaves its process's start-up out, so ours does too.
    let (start_up, _) = bench.repeat(Command::new(env!("CARGO_BIN_EXE_pianomover")).arg("--version"), "");
    let mut ratios = Vec::new();
    for problem in problems::bodies().into_iter().chain(problems::growth().into_iter().flatten()) {
        let Some(input) = describe(&problem).filter(|_| problem.has_path) else { continue };
        let runs = Vec::from_iter((1..=seeds).map(|seed| solve(bench, &peer, &input, seed, limit)));
        let paths = Vec::from_iter(runs.iter().filter_map(|(_, path)| path.as_ref()));
        let colliding = paths.iter().filter(|path| collides(bench, &problem, path)).count();
        let theirs = Time {
            seconds: median(runs.iter().map(|&(seconds, _)| seconds).collect()),
            is_finished: 2 * paths.len() > runs.len(),
        };
        let whole = bench.time_plan(&problem, &[]);
        let ours = Time { seconds: (whole.seconds - start_up).max(1e-4), ..whole };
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

fn compile(bench: &Bench) -> Result<PathBuf, String> {
    let has_pkg_config = works("pkg-config", &["--version"]);
    let has_ompl = if has_pkg_config {
        works("pkg-config", &["ompl"])
    } else {
        works("dpkg-query", &["-L", "libompl-dev"])
    };
    require(&[
        ("libompl-dev", has_ompl),
        ("g++", works("g++", &["--version"])),
        ("pkg-config", has_pkg_config),
    ])?;

    let (_, includes) = bench.run(Command::new("pkg-config").args(["--cflags-only-I", "ompl"]), "");
    let (source, peer) =
        (bench.write("rrt_connect.cpp", include_str!("rrt_connect.cpp")), bench.path("rrt_connect"));
    let mut compiler = Command::new("g++");
    compiler
        .args(["-std=c++17", "-O3", "-DNDEBUG"])
        .args(String::from_utf8_lossy(&includes.stdout).split_whitespace());
    let (_, output) = bench.run(compiler.arg(source).args(["-lompl", "-o"]).arg(&peer), "");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(peer)
}

/// The seconds that OMPL took, and its waypoints if it reached the goal.
fn solve(bench: &Bench, peer: &Path, input: &str, seed: u32, limit: f64) -> (f64, Option<String>) {
    let settings = [seed.to_string(), limit.to_string(), RESOLUTION.to_string()];
    let (_, output) = bench.run(Command::new(peer).args(settings), input);
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8_lossy(&output.stdout);
    let (seconds, waypoints) = text.split_once('\n').expect("the first line is the time");
    (seconds.parse().expect("a number of seconds"), (!waypoints.is_empty()).then(|| waypoints.into()))
}

fn collides(bench: &Bench, problem: &Problem, waypoints: &str) -> bool {
    let files = [bench.write("scene.ron", &problem.scene.to_ron()), bench.write("path.txt", waypoints)];
    let (_, output) = bench.run(program("check").arg("--radians").args(files), "");
    assert!(matches!(output.status.code(), Some(0 | 1)), "{}: {output:?}", problem.name);
    !output.status.success()
}

/// The problem as `rrt_connect.cpp` reads it; `None` if that cannot take it.
fn describe(Problem { scene, query, .. }: &Problem) -> Option<String> {
    let robot = match scene.robot() {
        Robot::Point => vec![outline(0.0, false, &[vec![Vector::ZERO; 2]])],
        Robot::Translating(shape) | Robot::Rigid(shape) => outlines(std::slice::from_ref(shape))?,
        _ => return None,
    };
    let bounds =
        scene.bounds().filter(|bounds| bounds.min.len() == 2 && scene.clearance().to_f64() == 0.0)?;
    let numbers = [&bounds.min, &bounds.max, &query.start, &query.goal].into_iter().flatten();
    let mut lines = vec![query.start.len().to_string()];
    lines.extend(numbers.map(|number| number.to_f64().to_string()));
    for list in [robot, outlines(scene.obstacles())?] {
        lines.push(list.len().to_string());
        lines.extend(list);
    }
    Some(lines.join("\n"))
}

fn outlines(shapes: &[Shape]) -> Option<Vec<String>> {
    let chain = |points: &[Vec<Rational>]| -> Vec<Vector> {
        points.iter().map(|point| Vector::new(point[0].to_f64(), point[1].to_f64())).collect()
    };
    let closed = |ring: Vec<Vector>| [&ring[..], &ring[..1]].concat();
    let mut all = Vec::new();
    for shape in shapes {
        match shape {
            Shape::Convex { points, radius } => all.push(match chain(points)[..] {
                [center] => outline(radius.to_f64(), false, &[vec![center; 2]]),
                [from, to] => outline(radius.to_f64(), false, &[vec![from, to]]),
                ref corners => outline(radius.to_f64(), true, &[closed(convex_hull(corners))]),
            }),
            Shape::Polygon { rings } => {
                all.push(outline(0.0, true, &Vec::from_iter(rings.iter().map(|ring| closed(chain(ring))))));
            }
            Shape::Polyline(points) => all.push(outline(0.0, false, &[chain(points)])),
            Shape::Union(parts) => all.extend(outlines(parts)?),
            _ => return None,
        }
    }
    Some(all)
}

fn outline(radius: f64, is_filled: bool, chains: &[Vec<Vector>]) -> String {
    let edges = chains.iter().flat_map(|chain| chain.windows(2));
    let edges =
        Vec::from_iter(edges.map(|ends| format!("{} {} {} {}", ends[0].x, ends[0].y, ends[1].x, ends[1].y)));
    format!("{radius} {} {} {}", u8::from(is_filled), edges.len(), edges.join(" "))
}
