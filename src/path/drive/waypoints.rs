//! From a route to waypoints of short decimals.

use super::course::Course;
use super::route::{Route, bearing, nearest};
use crate::contact::plane::Vec2;
use crate::cspace::Configuration;
use crate::number::Rational;
use crate::path::room::decimal_near;

/// Each drive is within this many degrees of the heading, as floats see it. That is half of what is promised.
const MOST_SLIP: f64 = 0.005;

/// Rounding a position by this share of a drive's length turns the drive by a fraction of [`MOST_SLIP`].
const POSITION_SHARE: f64 = 2e-5;

/// The waypoints of a route between two exact ends, which move no point of the body by more than `error`.
/// `None` if a drive would then not be along its heading.
pub(super) fn waypoints(
    course: &Course,
    route: &Route,
    [start, goal]: [&[Rational]; 2],
    error: f64,
) -> Option<Vec<Configuration>> {
    let (poses, origin) = (route.poses(), course.gauge.origin());
    let degree_unit = (error / course.unit).to_degrees().min(MOST_SLIP / 2.0);
    let end = route.end();
    let goal_heading = (&goal[2] - &origin[2]).to_f64();
    let turns = Rational::from_finite(nearest(0.0, 360.0, end.heading - goal_heading));
    let heading = |heading: f64| match heading {
        _ if heading == poses[0].heading => start[2].clone(),
        _ if heading == end.heading => &goal[2] + &turns,
        _ => decimal_near(&origin[2], heading, degree_unit),
    };
    let mut waypoints = vec![Configuration(start.to_vec())];
    for (number, pose) in poses.iter().enumerate().skip(1) {
        let drives =
            poses[number - 1..].windows(2).take(2).map(|leg| (leg[1].position - leg[0].position).norm());
        let unit = drives.map(|length| POSITION_SHARE * length).fold(error / 2.0, f64::min);
        let position = match pose.position == end.position {
            true => goal[..2].to_vec(),
            false => [0, 1].map(|k| decimal_near(&origin[k], pose.position[k], unit)).into(),
        };
        let before = waypoints[waypoints.len() - 1][..2].to_vec();
        for position in [before, position] {
            waypoints.push(position.into_iter().chain([heading(pose.heading)]).collect());
        }
    }
    waypoints.push(goal[..2].iter().cloned().chain([&goal[2] + &turns]).collect());
    waypoints.dedup();
    if waypoints.len() == 1 {
        waypoints.extend_from_within(..);
    }
    waypoints.windows(2).all(|pair| is_drivable(&pair[0], &pair[1])).then_some(waypoints)
}

/// Whether a motion turns on the spot, or drives along the heading in either gear.
pub(crate) fn is_drivable(from: &[Rational], to: &[Rational]) -> bool {
    let step = [0, 1].map(|k| &to[k] - &from[k]);
    let longer = step[0].abs().max(step[1].abs());
    if longer.is_zero() {
        return true;
    }
    // Exact reductions leave floats nothing to lose.
    let [x, y] = step.map(|length| (length / &longer).to_f64());
    let half_turn = Rational::from(180);
    let heading = (&from[2] - (&from[2] / &half_turn).round_to_places(0) * half_turn).to_f64();
    from[2] == to[2] && (nearest(bearing(Vec2::new(x, y)), 180.0, heading) - heading).abs() <= MOST_SLIP
}
