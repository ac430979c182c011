//! Moving a path off what it grazes, where there is room to.
//!
//! A route through tiles may run within 1e-18 of a wall by chance. That is free, but a checker in floats
//! would not agree.

use super::shorten::are_clear;
use crate::budget::Limit;
use crate::verify::{Floats, Verifier, Waypoint};

/// The shares of the distance between its neighbours by which a waypoint is moved, in the order tried.
const NUDGES: [f64; 3] = [1e-3, 1e-5, 1e-7];

/// Moves waypoints, and bends motions at their middles. The path is verified even if a limit is reached.
pub(super) fn keep_off_contact(verifier: &Verifier, path: &mut Vec<Waypoint>) -> Result<(), Limit> {
    if verifier.free.floats().is_none() {
        return Ok(());
    }
    for index in 1..path.len() - 1 {
        let [before, own, after] = [index - 1, index, index + 1].map(|index| &path[index]);
        if !are_clear(verifier, &[before, own, after])?
            && let Some(moved) = clear_waypoint_near(verifier, &own.floats(), [before, after])?
        {
            path[index] = moved;
        }
    }
    for index in (1..path.len()).rev() {
        let [before, after] = [&path[index - 1], &path[index]];
        let middle: Floats = before.floats().iter().zip(after.floats()).map(|(a, b)| a.midpoint(b)).collect();
        if !verifier.is_clear(before, after)?
            && let Some(bend) = clear_waypoint_near(verifier, &middle, [before, after])?
        {
            path.insert(index, bend);
        }
    }
    Ok(())
}

/// A waypoint, a small step from `point` along one axis, that clear motions join to both neighbours.
fn clear_waypoint_near(
    verifier: &Verifier,
    point: &[f64],
    [before, after]: [&Waypoint; 2],
) -> Result<Option<Waypoint>, Limit> {
    let span = verifier.space().distance(&before.floats(), &after.floats());
    for step in NUDGES.into_iter().flat_map(|share| [share * span, -share * span]) {
        for (number, axis) in verifier.space().axes().iter().enumerate() {
            let moved =
                point.iter().enumerate().map(|(k, &x)| if k == number { x + step / axis.weight } else { x });
            if let Some(moved) = Waypoint::of_floats(moved)
                && are_clear(verifier, &[before, &moved, after])?
            {
                return Ok(Some(moved));
            }
        }
    }
    Ok(None)
}
