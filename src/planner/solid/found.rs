//! A path, in the form in which a strategy finds it.

use crate::contact::solid::{SolidWorld, Stance};
use crate::cspace::solid::Pose;
use crate::path::Path;

pub(crate) enum Found {
    /// Joined by verified motions, and yet to be shortened and rounded.
    Poses(Vec<Stance>),
    Finished(Path),
}

/// Poses of a world's only body, each with its room.
pub(super) fn stances(world: &SolidWorld, poses: Vec<Pose>) -> Vec<Stance> {
    poses.into_iter().map(|pose| world.stance([pose].into(), world.space.ample_room(), &mut 0)).collect()
}
