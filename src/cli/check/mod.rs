//! `pianomover check`: verifying paths, ours or another planner's.

mod report;

use std::path::PathBuf;

use pianomover::{Budget, PathFile, PathOptions, PlanError, Rational};

use super::answers::Answers;
use super::limits::Limits;
use super::outcome::{Exit, Failure, warn};
use super::{output, source};
use report::{Checked, Finding, Report};

const EXAMPLES: &str = "\
Examples:
  pianomover example ladder > ladder.ron
  pianomover plan ladder.ron --csv path.csv
  pianomover check ladder.ron path.csv
  pianomover plan ladder.ron --json | pianomover check ladder.ron - --json
  ros2 topic echo --once --full-length /arm/joint_trajectory | pianomover check arm.ron -

Exit codes: 0 if every path is free, 1 if one collides, 2 for bad input, 3 if one is undecided.";

/// Verify a path along its whole length, and name its first contact
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A scene, or a roadmap saved by `build`
    scene: PathBuf,

    /// The JSON or CSV of `plan`, a ROS JointTrajectory, or a row of numbers for each waypoint; - is standard input
    path: PathBuf,

    /// The angles are in radians, and wrapped, as OMPL prints them. A unit in the header needs no option
    #[arg(long)]
    radians: bool,

    /// Each step of an angle with no limits goes the short way round: 170 to -170 passes 180. So does a quaternion's
    #[arg(long)]
    wrapped: bool,

    /// A body in space turns at a steady rate between waypoints, the short way, as in OMPL and ROS
    #[arg(long, conflicts_with = "tolerance")]
    slerp: bool,

    /// Where the free space is not open, how far the path may stray from it [default: the file's, or 0]
    #[arg(long, value_name = "DISTANCE", allow_hyphen_values = true)]
    tolerance: Option<Rational>,

    /// Print JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let planner = source::planner(&args.scene)?;
    let (scene, options) = (planner.scene(), PathOptions { radians: args.radians, wrapped: args.wrapped });
    let PathFile { mut paths, warnings, .. } = PathFile::load(scene, source::input(&args.path), options)?;
    warnings.iter().for_each(warn);
    if args.tolerance.is_some() {
        paths.iter_mut().for_each(|path| path.tolerance.clone_from(&args.tolerance));
    }
    let publish = |verdicts: &[Checked]| {
        let results = paths.iter().zip(verdicts).map(|(path, verdict)| Finding::new(scene, path, verdict));
        let report = Report { coordinates: scene.coordinates(), results: results.collect() };
        match args.json {
            true => output::print_json(&report)?,
            false => output::print(|out| report.write_text(out))?,
        }
        Ok(report.results.iter().map(Finding::exit).max().unwrap_or(Exit::Success))
    };

    let answers = Answers::new();
    let work = |budget: &Budget| {
        for path in &paths {
            let result = match &path.tolerance {
                Some(tolerance) if !args.slerp => planner.check_within(&path.waypoints, tolerance, budget),
                _ if args.slerp => planner.check_slerp(&path.waypoints, budget),
                _ => planner.check(&path.waypoints, budget),
            };
            let checked = match result {
                Err(PlanError::Limit(limit)) => Err(limit),
                other => Ok(other?),
            };
            answers.found().push(checked);
        }
        Ok(())
    };
    args.limits.run_or(work, |limit| publish(&answers.padded(paths.len(), Err(limit))))?;
    publish(&answers.found())
}
