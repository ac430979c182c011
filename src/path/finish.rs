//! From verified waypoints to the path that is printed.

use std::time::Duration;

use super::keep_off::keep_off_contact;
use super::motion::Path;
use super::reroute::reroute;
use super::round::round;
use super::shorten::shorten;
use super::straighten::straighten_turns;
use crate::budget::{Budget, Limit};
use crate::cspace::WholeTurns;
use crate::roadmap::TileRoadmap;
use crate::verify::{Verifier, Waypoint};

/// How long rounding may take once the budget is spent.
const GRACE: Duration = Duration::from_millis(300);

/// A shorter path that keeps off contact. With the roadmap that it came from, other ways round the
/// obstacles are tried too. A path is an answer however long it is, so a limit only ends the improving.
pub(crate) fn improved(
    verifier: &Verifier,
    mut path: Vec<Waypoint>,
    roadmap: Option<&mut TileRoadmap>,
) -> Vec<Waypoint> {
    let _ = improve(verifier, &mut path, roadmap);
    path
}

/// Rounds a path, even if the budget is spent, and gives it back the whole `turns` that it was planned without.
pub(crate) fn finish(verifier: &Verifier, path: Vec<Waypoint>, turns: &WholeTurns) -> Result<Path, Limit> {
    let rounded =
        with_grace(verifier.budget, |budget| round(&Verifier::new(verifier.free, budget), path.clone()))?;
    Ok(Path::new(verifier.space(), rounded.iter().map(|waypoint| turns.added_to(waypoint)).collect()))
}

/// Does a task, and if the budget is spent, does it again with a little more time.
pub(crate) fn with_grace<T>(
    budget: &Budget,
    mut task: impl FnMut(&Budget) -> Result<T, Limit>,
) -> Result<T, Limit> {
    match task(budget) {
        Err(limit @ (Limit::Time | Limit::Cancelled)) => {
            task(&Budget::default().with_time_limit(GRACE)).map_err(|_| limit)
        }
        done => done,
    }
}

/// Whenever a limit stops it, the path that it leaves is verified.
fn improve(
    verifier: &Verifier,
    path: &mut Vec<Waypoint>,
    roadmap: Option<&mut TileRoadmap>,
) -> Result<(), Limit> {
    straighten_turns(verifier, path)?;
    *path = shorten(verifier, path.clone())?;
    if straighten_turns(verifier, path)? {
        *path = shorten(verifier, path.clone())?;
    }
    if let Some(roadmap) = roadmap {
        *path = reroute(verifier, roadmap, path.clone())?;
    }
    keep_off_contact(verifier, path)
}

#[test]
fn a_spent_budget_leaves_the_path_in_hand() {
    use crate::contact::FreeSpace;
    use crate::cspace::Offsets;
    use crate::number::Rational;

    // The first is tested in floats, and the second, in space, by its formulas.
    for (post, dimension) in
        [("Circle(center: (5, 0), radius: 1)", 2), ("Sphere(center: (5, 0, 0), radius: 1)", 3)]
    {
        let free = FreeSpace::new(&format!("Scene(robot: Point, obstacles: [{post}])").parse().unwrap());
        let offsets =
            |x: i64, y: i64| Offsets([x.into(), Rational::new(y, 3), 0.into()][..dimension].to_vec());
        let detour = [(0, 0), (0, 20), (10, 20), (10, 0)].map(|(x, y)| Waypoint::new(offsets(x, y)));
        let budget = Budget::default();
        budget.cancel();
        let turns = free.space().turns_in(&offsets(0, 0));
        let verifier = Verifier::new(&free, &budget);
        let path = finish(&verifier, improved(&verifier, detour.into(), None), &turns).unwrap();
        assert!((path.length() - 70.0 / 3.0).abs() < 2.0, "{path:?}");
    }
}
