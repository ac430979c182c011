//! What a file of paths gives, and the choices for reading it.

use crate::input::Warning;
use crate::number::Rational;

/// The paths in a file, and what may have been misunderstood in reading them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PathFile {
    /// One path or more.
    pub paths: Vec<PathRecord>,
    /// A program should show these to its user.
    pub warnings: Vec<Warning>,
}

/// One path from a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathRecord {
    /// The query that it answers, if the file says.
    pub query: Option<String>,
    /// One configuration or more, in the scene's units and with rotations in space as quaternions, to be
    /// joined by straight steps.
    pub waypoints: Vec<Vec<Rational>>,
    /// For a route through thin cells, the distance within which the waypoints follow it.
    pub tolerance: Option<Rational>,
}

/// How the angles in a file of paths are meant. A unit that the file states has the last word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PathOptions {
    /// Angles are in radians. Each becomes a decimal within 10⁻³⁰ of its value in degrees,
    /// except for a URDF's joints, which stay in radians. This implies `wrapped`.
    pub radians: bool,
    /// Each step of an angle with no limits goes the short way round: 170 to -170 is 170 to 190.
    /// So does each step of a quaternion, which is negated where need be.
    pub wrapped: bool,
}
