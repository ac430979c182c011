//! Trying other ways round the obstacles, where there are two coordinates and searches are cheap.
//!
//! Pulling a path taut cannot move it past an obstacle, and a search misjudges routes that do not
//! head for its goal. So stretches between the path's own turning points are searched afresh.

use super::shorten::{length, shorten};
use super::trace::trace;
use crate::budget::Limit;
use crate::cspace::ChartPoint;
use crate::roadmap::TileRoadmap;
use crate::verify::{Verifier, Waypoint};

/// A path with more waypoints than this winds through passages that leave little choice.
const MAX_WAYPOINTS: usize = 32;

/// A stretch within this factor of the straight line is left alone.
const NEARLY_STRAIGHT: f64 = 1.01;

/// A route that keeps within this share of a stretch's span from it is taken to go the same way.
const STRAY: f64 = 0.05;

/// How many times a stretch is divided.
const DEPTH: u32 = 2;

/// A taut path with the same ends, no longer than `path`.
pub(crate) fn reroute(
    verifier: &Verifier,
    roadmap: &mut TileRoadmap,
    path: Vec<Waypoint>,
) -> Result<Vec<Waypoint>, Limit> {
    let space = verifier.space();
    if space.dimension() != 2 || space.has_angles() || path.len() > MAX_WAYPOINTS {
        return Ok(path);
    }
    let other = reroute_stretch(verifier, roadmap, path.clone(), DEPTH)?;
    if length(space, &other) < length(space, &path) { shorten(verifier, other) } else { Ok(path) }
}

fn reroute_stretch(
    verifier: &Verifier,
    roadmap: &mut TileRoadmap,
    mut path: Vec<Waypoint>,
    depth: u32,
) -> Result<Vec<Waypoint>, Limit> {
    let space = verifier.space();
    let (first, last) = (path[0].clone(), path[path.len() - 1].clone());
    let (from, to) = (first.floats(), last.floats());
    if path.len() < 3 || length(space, &path) <= NEARLY_STRAIGHT * space.distance(&from, &to) {
        return Ok(path);
    }
    // Backward, since the search that found the path may have run forward.
    let ends = [&*last.exact(), &*first.exact()];
    if let Some(route) = roadmap.route(ends, verifier.budget)?
        && route.stages().iter().any(|stage| strays(&stage.to, &path, STRAY * space.distance(&from, &to)))
        && let Some(other) = trace(verifier, &route, ends)?
    {
        let mut other = shorten(verifier, other)?;
        other.reverse();
        if length(space, &other) < length(space, &path) {
            path = other;
        }
    }
    let detour = |&index: &usize| {
        space.distance(&from, &path[index].floats()) + space.distance(&path[index].floats(), &to)
    };
    let Some(furthest) =
        (1..path.len() - 1).max_by(|a, b| detour(a).total_cmp(&detour(b))).filter(|_| depth > 0)
    else {
        return Ok(path);
    };
    let mut joined = reroute_stretch(verifier, roadmap, path[..=furthest].to_vec(), depth - 1)?;
    joined.pop();
    joined.extend(reroute_stretch(verifier, roadmap, path.split_off(furthest), depth - 1)?);
    Ok(joined)
}

/// Whether a point is further than `distance` from every motion of a path.
fn strays(point: &ChartPoint, path: &[Waypoint], distance: f64) -> bool {
    let (x, y) = (point[0].to_f64(), point[1].to_f64());
    path.windows(2).all(|pair| {
        let (from, to) = (pair[0].floats(), pair[1].floats());
        let (dx, dy, px, py) = (to[0] - from[0], to[1] - from[1], x - from[0], y - from[1]);
        let share = ((px * dx + py * dy) / (dx * dx + dy * dy + f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        (px - share * dx).powi(2) + (py - share * dy).powi(2) > distance * distance
    })
}
