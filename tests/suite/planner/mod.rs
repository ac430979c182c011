//! The planner through the library, against closed forms and independent methods.

mod driving;
mod effort;
mod extremes;
mod global;
mod grid;
mod linkages;
mod parry;
mod random;
mod room;
mod shortest;
mod solids;
mod statuses;
mod strategies;
mod thin;
mod thresholds;

use pianomover::{Budget, Outcome, Path, Planner, Rational, Scene};

fn number(text: &str) -> Rational {
    text.trim().parse().unwrap()
}

/// Coordinates with commas between them.
fn point(text: &str) -> Vec<Rational> {
    text.split(',').map(number).collect()
}

/// A scene from its fields.
fn scene(fields: &str) -> Scene {
    format!("Scene({fields})").parse().unwrap_or_else(|error| panic!("{error} in {fields}"))
}

/// Plans with sampling and without, which must agree, and gives the first outcome. The tiles and any
/// path are held to their promises.
#[track_caller]
fn plan(planner: &mut Planner, start: &[Rational], goal: &[Rational]) -> Outcome {
    let [sampled, unsampled] = [true, false].map(|may_sample| {
        planner.set_sampling(may_sample);
        let outcome = planner.plan(start, goal, &Budget::default()).unwrap();
        if let Outcome::Path(path) = &outcome {
            verify(planner, path, [start, goal]);
        }
        outcome
    });
    planner.set_sampling(true);
    assert_eq!(pianomover::kernels::check_invariants(planner), Ok(()), "{:?}", planner.scene());
    let are_paths = matches!((&sampled, &unsampled), (Outcome::Path(_), Outcome::Path(_)));
    assert!(are_paths || sampled == unsampled, "{sampled:?} and {unsampled:?} in {:?}", planner.scene());
    sampled
}

#[track_caller]
fn verify(planner: &Planner, path: &Path, [start, goal]: [&[Rational]; 2]) {
    let (waypoints, scene) = (path.waypoints(), planner.scene());
    let is_near = |a: &Rational, b: &Rational| (a - b).to_f64().abs() <= 1e-12;
    let is_near_in_turns = |(a, b): (&Rational, &Rational)| {
        is_near(a, &(b + Rational::from_f64(((a - b).to_f64() / 360.0).round() * 360.0).unwrap()))
    };
    assert!(waypoints[0].iter().zip(start).all(|(a, b)| is_near(a, b)), "{scene:?}");
    assert!(waypoints[waypoints.len() - 1].iter().zip(goal).all(is_near_in_turns), "{scene:?}");
    assert!(waypoints.iter().flatten().all(|value| !value.to_string().contains('/')), "{scene:?}");
    assert_eq!(path.route().is_some(), path.tolerance().is_some());
    let collision = match path.tolerance() {
        Some(tolerance) => planner.check_within(waypoints, tolerance, &Budget::default()),
        None => planner.check(waypoints, &Budget::default()),
    };
    assert_eq!(collision, Ok(None), "{scene:?}");
}

/// The answer to one query in a new planner.
#[track_caller]
fn answer(fields: &str, start: &str, goal: &str) -> Outcome {
    plan(&mut Planner::new(&scene(fields)), &point(start), &point(goal))
}

/// The path, if there is one between two free configurations.
#[track_caller]
fn decided(outcome: Outcome, scene: &dyn std::fmt::Debug) -> Option<Path> {
    match outcome {
        Outcome::Path(path) => Some(path),
        Outcome::NoPath => None,
        other => panic!("{other:?} in {scene:?}"),
    }
}

#[track_caller]
fn path(fields: &str, start: &str, goal: &str) -> Option<Path> {
    decided(answer(fields, start, goal), &fields)
}

/// The answer to one query in space. A path must join its ends, and be free however it is played.
#[track_caller]
fn planned(fields: &str, ends: [&str; 2], may_sample: bool) -> Option<Path> {
    let (scene, ends, budget) = (scene(fields), ends.map(point), Budget::default());
    let mut planner = Planner::new(&scene);
    planner.set_sampling(may_sample);
    let path = decided(planner.plan(&ends[0], &ends[1], &budget).unwrap(), &fields)?;
    let waypoints = path.waypoints();
    for (waypoint, end) in [&waypoints[0], &waypoints[waypoints.len() - 1]].into_iter().zip(&ends) {
        assert!(scene.gap(waypoint, end).to_f64() <= 1e-12, "{waypoint:?} in {fields}");
    }
    assert!(waypoints.iter().flatten().all(|value| !value.to_string().contains('/')));
    assert_eq!(planner.check(waypoints, &budget), Ok(None), "{fields}");
    assert_eq!(planner.check_slerp(waypoints, &budget), Ok(None), "{fields}");
    Some(path)
}
