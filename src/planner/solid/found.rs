//! A path, in the form in which a strategy finds it.

use crate::contact::solid::Stance;
use crate::path::Path;

pub(super) enum Found {
    /// Joined by verified motions, and yet to be shortened and rounded.
    Poses(Vec<Stance>),
    Finished(Path),
}
