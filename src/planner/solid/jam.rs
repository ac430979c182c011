//! Where a robot with no path gets stuck, for pictures.
//!
//! The robot is shrunk until it has a path, and then follows that path at its true size for as far as it can.

use super::sampler::Sampler;
use crate::budget::{Budget, Limit};
use crate::contact::solid::{SolidWorld, Stance};
use crate::cspace::Configuration;
use crate::cspace::solid::{Poses, between};
use crate::path::solid::shortened;
use crate::verify::solid::SolidVerifier;

/// The scales tried, and the work for each in about microseconds.
const SCALES: [f64; 5] = [0.9, 0.75, 0.5, 0.25, 0.0625];
const WORK: u64 = 250_000;

/// The poses are tried this share of the robot's size apart, but no more than so many on one motion.
const SPACING: f64 = 1.0 / 32.0;
const MOST_STEPS: f64 = 1024.0;

/// A configuration on the way from the start to the goal at which the robot is wedged, or nearly so.
/// `None` if even a much smaller robot finds no way.
pub(crate) fn jam(
    world: &SolidWorld,
    ends: [&Configuration; 2],
    budget: &Budget,
) -> Result<Option<Configuration>, Limit> {
    for scale in SCALES {
        let small = world.with_bodies_scaled(scale);
        let stances = ends.map(|end| small.stance(small.space.poses(end), small.space.ample_room(), &mut 0));
        if stances.iter().any(|end| end.room <= 0.0) {
            continue;
        } else if let Some(path) = Sampler::new(SolidVerifier::new(&small, budget), stances).advance(WORK)? {
            let path = shortened(&SolidVerifier::new(&small, budget), path, WORK);
            return Ok(tightest(world, &path).map(|poses| world.space.configuration(&poses, [12, 12])));
        }
    }
    Ok(None)
}

/// The first poses near a path where the robot does not fit, or else those where it has least room.
fn tightest(world: &SolidWorld, path: &[Stance]) -> Option<Poses> {
    let (space, mut tightest) = (&world.space, None::<Stance>);
    for pair in path.windows(2) {
        let (from, to) = (&pair[0].poses, &pair[1].poses);
        let steps = (space.travel(from, to) / (SPACING * space.size())).ceil().clamp(1.0, MOST_STEPS);
        for step in 0..steps as u32 {
            let wanted = between(from, to, f64::from(step) / steps);
            let fitted = world.fitted(&wanted, space.ample_room(), false, &mut 0);
            if fitted.room < -space.ample_room() / 8.0 {
                return Some(fitted.poses);
            }
            tightest = tightest.filter(|tightest| tightest.room <= fitted.room).or(Some(fitted));
        }
    }
    tightest.map(|stance| stance.poses)
}
