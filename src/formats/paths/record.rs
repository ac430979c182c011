//! What a file of paths gives, and the choices for reading it.

use crate::number::Rational;

/// One path from a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathRecord {
    /// The query that it answers, if the file says.
    pub query: Option<String>,
    /// One configuration or more, with angles in degrees and rotations in space as quaternions, to be
    /// joined by straight steps.
    pub waypoints: Vec<Vec<Rational>>,
    /// For a route through thin cells, the distance within which the waypoints follow it.
    pub tolerance: Option<Rational>,
}

/// How the angles in a file of paths are meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PathOptions {
    /// Angles are in radians. Each becomes a decimal within 10⁻³⁰ of its value in degrees.
    /// This implies `wrapped`.
    pub radians: bool,
    /// Each step of an angle with no limits goes the short way round: 170 to -170 is 170 to 190.
    /// So does each step of a quaternion, which is negated where need be.
    pub wrapped: bool,
}
