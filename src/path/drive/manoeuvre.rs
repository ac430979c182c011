//! Following any free path with turns and drives (Laumond, 1986).
//!
//! A drive by `d`, a turn by `s / d` and a drive back move the body sideways by `s`. With `d` about the root of
//! `s`, it strays as little as one likes for a small enough `s`. A path has some room all along it, so halving
//! its motions must end. With room `r`, sliding a body's length takes about `1 / r²` such manoeuvres.

use super::course::Course;
use super::route::{Pose, Route, bearing, nearest};
use crate::budget::Limit;
use crate::path::room::Gauge;

/// Once steps are shorter than the first share of a unit, only the second share of the room is asked for.
const CONCESSIONS: [(f64, f64); 3] = [(1.0 / 16.0, 0.75), (1.0 / 48.0, 0.5), (1.0 / 256.0, 0.125)];

/// Against the cap on cells, a leg counts as this many, and so many tests count as one.
const CELLS_PER_LEG: u64 = 128;
const TESTS_PER_CELL: u64 = 2;

/// A route through the poses of a free path.
pub(super) fn follow(course: &mut Course, guide: &[Pose]) -> Result<Route, Limit> {
    let (mut route, mut ahead): (_, Vec<Pose>) =
        (Route::new(guide[0]), guide[1..].iter().rev().copied().collect());
    while let Some(&to) = ahead.last() {
        let from = route.end();
        course.budget.grow(1, CELLS_PER_LEG * route.poses().len() as u64 + course.work() / TESTS_PER_CELL)?;
        if let Some(legs) = manoeuvre(course, &from, &to) {
            legs.into_iter().chain([to]).for_each(|pose| route.push(pose));
            ahead.pop();
            continue;
        }
        let (middle, step) = (from.toward(&to, 0.5), course.gauge.distance(&from.point(), &to.point()));
        if step < course.blur(from.position) {
            return Err(Limit::Precision(f64::MANTISSA_DIGITS));
        } else if let Some(&(_, share)) = CONCESSIONS.iter().rfind(|(below, _)| step < below * course.unit) {
            course.ask_at_most(&middle, share);
        }
        ahead.push(middle);
    }
    Ok(route)
}

/// At most two legs that end at a pose's position, from which the turn to its heading is allowed.
fn manoeuvre(course: &Course, from: &Pose, to: &Pose) -> Option<Vec<Pose>> {
    let (step, shortest) = (to.position - from.position, course.shortest_drive(to.position));
    if from.position == to.position {
        return course.allows(from, to).then(Vec::new);
    } else if let Some(arrival) = approach(course, from, to) {
        return Some(vec![arrival]);
    }
    let to_crossing = step.perp(&to.ahead()) / from.ahead().perp(&to.ahead());
    let lengths = std::iter::successors(Some(course.unit), |length| Some(length / 2.0));
    let lengths =
        lengths.take_while(|&length| length > step.norm() / 4.0).flat_map(|length| [length, -length]);
    let lengths = [to_crossing].into_iter().chain(lengths);
    lengths.filter(|length| (shortest..=course.unit).contains(&length.abs())).find_map(|length| {
        let stop = from.at(from.position + from.ahead() * length);
        course.allows(from, &stop).then(|| Some(vec![stop, approach(course, &stop, to)?])).flatten()
    })
}

/// The end of the leg straight to a pose's position, in the gear that needs less turning.
fn approach(course: &Course, from: &Pose, to: &Pose) -> Option<Pose> {
    let step = to.position - from.position;
    let heading = nearest(bearing(step), 180.0, from.heading.midpoint(to.heading));
    let stages = [*from, from.facing(heading), to.facing(heading), *to];
    let is_allowed = step.norm() >= course.shortest_drive(to.position)
        && stages.windows(2).all(|pair| course.allows(&pair[0], &pair[1]));
    is_allowed.then_some(stages[2])
}
