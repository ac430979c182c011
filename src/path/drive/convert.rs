//! From a free path to one of turns and drives.

use fastrand::Rng;

use super::course::Course;
use super::lane::{Lane, Seed};
use super::manoeuvre::follow;
use super::proposals;
use super::route::{Pose, Route, cost};
use super::search::cheapest_route;
use super::waypoints::waypoints;
use crate::budget::{Budget, Limit};
use crate::cspace::Configuration;
use crate::path::motion::Path;
use crate::path::room::{Band, Demand, Gauge, PlaneGauge};

/// A unit is the body's reach, but at least this share of the path's length.
const LEAST_UNIT: f64 = 1.0 / 512.0;

/// With no margin, this share of a unit is kept free where that is easy.
const COURTESY: f64 = 1.0 / 32.0;

/// Where there is less room than is wanted, this share of it is asked for: with a margin, and with none.
const SHARE_WITH_MARGIN: f64 = 0.93;
const SHARE_WITHOUT: f64 = 0.125;

/// A long route is improved this many legs at a time.
const WINDOW: usize = 32;

/// Improving ends after this many rounds, or after so many in a row that gain little, or so many tests.
const MAX_ROUNDS: u32 = 64;
const PATIENCE: u32 = 8;
const MAX_WORK: u64 = 1_500_000;

/// A path of turns and drives that is yet to be verified.
pub(crate) struct Driven {
    pub waypoints: Vec<Configuration>,
    /// Its length, with something for each stop and more for reversing.
    pub cost: f64,
}

/// Turns and drives between the ends of a free path of the gauge's one body, which keep a margin where that path does.
pub(crate) fn drive(
    gauge: &PlaneGauge,
    path: &Path,
    margin: Option<f64>,
    budget: &Budget,
) -> Result<Driven, Limit> {
    let floor = gauge.free().scene().clearance().to_f64();
    let unit = gauge.outer_radius().max(LEAST_UNIT * path.length()).max(1e-6 * gauge.size());
    let (wanted, share, rounding) = match margin {
        Some(margin) => (1.005 * margin, SHARE_WITH_MARGIN, 1.0 / 256.0),
        None => (floor + COURTESY * unit, SHARE_WITHOUT, 0.25),
    };
    let mut course = Course::new(gauge, unit, [floor, wanted], budget);

    // In the middle of its passage, the guide has room to turn if any path has.
    let mut band = Band::new(gauge, path.waypoints(), Demand::margin(floor, wanted + unit / 2.0), budget);
    let mut tight: Vec<(&[f64], f64)> = band.points().filter(|&(_, room)| !course.is_roomy(room)).collect();
    tight.sort_by(|a, b| a.1.total_cmp(&b.1));
    tight.into_iter().for_each(|(point, _)| course.ask_at_most(&Pose::of_point(point), share));
    band.straighten(budget);
    let guide = spaced(&course, band.points().map(|(point, _)| Pose::of_point(point)));

    let longest = path.length() + 16.0 * unit;
    let mut route = match along_lanes(&course, &guide, longest)? {
        Some(route) => route,
        None => {
            // Manoeuvres give up some of a margin where it would take too many, and lanes may then serve after all.
            let manoeuvres = follow(&mut course, &guide)?;
            let second_try = margin.and_then(|_| along_lanes(&course, &guide, longest).ok()?);
            second_try.unwrap_or(manoeuvres)
        }
    };
    // A route is an answer whatever it costs, so a limit only ends the improving.
    let _ = improve(&course, &mut route, longest);

    let ends = [0, path.waypoints().len() - 1].map(|end| &path.waypoints()[end][..]);
    let error = (rounding * course.least_spare_room()).max(f64::EPSILON * unit / 16.0);
    let waypoints = waypoints(&course, &route, ends, error).ok_or(Limit::Precision(f64::MANTISSA_DIGITS))?;
    Ok(Driven { waypoints, cost: cost(route.poses(), unit) })
}

fn along_lanes(course: &Course, guide: &[Pose], longest: f64) -> Result<Option<Route>, Limit> {
    let mut lanes = Vec::new();
    lay(course, proposals::along_guide(course, guide), longest, &mut lanes)?;
    cheapest_route(course, &lanes, [guide[0], guide[guide.len() - 1]], f64::INFINITY)
}

/// The same motions, in steps of at most half a unit.
fn spaced(course: &Course, corners: impl Iterator<Item = Pose>) -> Vec<Pose> {
    let corners: Vec<Pose> = corners.collect();
    let mut poses = vec![corners[0]];
    for pair in corners.windows(2) {
        let steps = (2.0 * course.gauge.distance(&pair[0].point(), &pair[1].point()) / course.unit).ceil();
        poses.extend((1..steps as u32).map(|step| pair[0].toward(&pair[1], f64::from(step) / steps)));
        poses.push(pair[1]);
    }
    poses
}

/// Adds the lanes of those seeds that lie on none already.
fn lay(course: &Course, seeds: Vec<Seed>, longest: f64, lanes: &mut Vec<Lane>) -> Result<(), Limit> {
    for seed in seeds {
        course.budget.check()?;
        if !lanes.iter().any(|lane| lane.passes(&seed.pose, course.blur(seed.pose.position))) {
            lanes.extend(Lane::new(course, seed, longest));
        }
    }
    Ok(())
}

/// Searches again and again among the route's own lanes and random ones near them.
fn improve(course: &Course, route: &mut Route, longest: f64) -> Result<(), Limit> {
    let (mut rng, mut idle_rounds, last_work) = (Rng::with_seed(0), 0, course.work() + MAX_WORK);
    for round in 0..MAX_ROUNDS {
        let (poses, mut better) = (route.poses(), Route::new(route.poses()[0]));
        // Windows part at other places in each round.
        let (last, mut first) = (poses.len() - 1, 0);
        while first < last {
            let width = if first == 0 && last > WINDOW && round % 2 == 1 { WINDOW / 2 } else { WINDOW };
            let window = &poses[first..=last.min(first + width)];
            let found = match course.work() < last_work {
                true => cheaper(course, window, longest, &mut rng)?,
                false => None,
            };
            better.append(found.as_ref().map_or(window, Route::poses));
            first += width;
        }
        let gain = cost(poses, course.unit) - cost(better.poses(), course.unit);
        *route = better;
        idle_rounds = if gain < course.unit / 8.0 { idle_rounds + 1 } else { 0 };
        if idle_rounds == PATIENCE || course.work() >= last_work {
            break;
        }
    }
    Ok(())
}

fn cheaper(course: &Course, poses: &[Pose], longest: f64, rng: &mut Rng) -> Result<Option<Route>, Limit> {
    let mut lanes = Vec::new();
    lay(course, proposals::of_route(course, poses), longest, &mut lanes)?;
    lay(course, proposals::near_route(course, poses, &lanes, rng), longest, &mut lanes)?;
    let bound = cost(poses, course.unit) - course.unit / 1024.0;
    cheapest_route(course, &lanes, [poses[0], poses[poses.len() - 1]], bound)
}
