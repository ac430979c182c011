//! Taking needless turning out of a path, a needless whole turn included.
//!
//! Moving one waypoint at a time cannot do that. So over a span of waypoints, an angle is made to change
//! evenly and the short way round, while the other coordinates stay as they are.

use super::shorten::{SLACK, length};
use crate::budget::Limit;
use crate::number::Rational;
use crate::verify::{Floats, Verifier, Waypoint};

/// Tries long spans first. True if the path has changed. It is a verified path even if a limit is reached.
pub(super) fn straighten_turns(verifier: &Verifier, path: &mut [Waypoint]) -> Result<bool, Limit> {
    let (space, motions) = (verifier.space(), path.len() - 1);
    let (least_gain, mut has_changed) = (SLACK * length(space, path), false);
    let spans = std::iter::successors(Some(motions), |&span| (span > 1).then(|| span.div_ceil(2)));
    for (span, axis) in spans.flat_map(|span| (0..space.dimension()).map(move |axis| (span, axis))) {
        if !space.is_angle(axis) {
            continue;
        }
        verifier.budget.check()?;
        for first in (0..motions - span).step_by(span.div_ceil(2)).chain([motions - span]) {
            let Some((straight, turns)) = straightened(verifier, &path[first..=first + span], axis) else {
                continue;
            };
            if length(space, &path[first..=first + span]) - length(space, &straight) > least_gain
                && is_clear(verifier, &straight)?
            {
                path[first..=first + span].clone_from_slice(&straight);
                if turns != 0 {
                    path[first + span + 1..].iter_mut().for_each(|later| *later = turned(later, axis, turns));
                }
                has_changed = true;
            }
        }
    }
    Ok(has_changed)
}

/// The span with an angle changing evenly, and the whole turns added to its last waypoint.
fn straightened(verifier: &Verifier, span: &[Waypoint], axis: usize) -> Option<(Vec<Waypoint>, i64)> {
    let space = verifier.space();
    let (mut points, last): (Vec<Floats>, _) = (span.iter().map(Waypoint::floats).collect(), span.len() - 1);
    let (from, to) = (points[0][axis], points[last][axis]);
    let turns = if space.axes()[axis].is_endless() && (from - to).abs() > 180.0 {
        ((from - to) / 360.0).round()
    } else {
        0.0
    };
    let change = to + 360.0 * turns - from;
    points.iter_mut().for_each(|point| point[axis] = from);
    let steps: Vec<f64> = points.windows(2).map(|pair| space.distance(&pair[0], &pair[1])).collect();
    let (total, mut done) = (steps.iter().sum::<f64>().max(f64::MIN_POSITIVE), 0.0);
    let mut straight = vec![span[0].clone()];
    for (point, step) in points[1..last].iter_mut().zip(steps) {
        done += step;
        point[axis] += change * (done / total);
        straight.push(Waypoint::of_floats(point.iter().copied())?);
    }
    straight.push(turned(&span[last], axis, turns as i64));
    Some((straight, turns as i64))
}

/// The same pose, exactly.
fn turned(waypoint: &Waypoint, axis: usize, turns: i64) -> Waypoint {
    if turns == 0 {
        return waypoint.clone();
    }
    let mut offsets = waypoint.exact().into_owned();
    offsets[axis] = &offsets[axis] + Rational::from(turns) * Rational::from(360);
    Waypoint::new(offsets)
}

fn is_clear(verifier: &Verifier, path: &[Waypoint]) -> Result<bool, Limit> {
    // The middle strays most from what it was, so it is the likeliest to fail.
    let (before, after) = (0..(path.len() - 1) / 2, (path.len() - 1) / 2..path.len() - 1);
    for motion in after.chain(before.rev()) {
        if !verifier.is_clear(&path[motion], &path[motion + 1])? {
            return Ok(false);
        }
    }
    Ok(true)
}
