//! What the planner answers.

use std::fmt;

use crate::budget::Limit;
use crate::contact::Touched;
use crate::cspace::Configuration;
use crate::cspace::solid::Vec3;
use crate::number::Rational;
use crate::path::Path;
use crate::path::room::decimal_near;

/// The answer to a query.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// A verified path.
    Path(Path),
    /// None exists, at any resolution.
    NoPath,
    /// The start is not free. It is tested first.
    StartBlocked(Contact),
    /// The goal is not free.
    GoalBlocked(Contact),
    /// A limit was reached before the answer was known.
    Undecided(Limit),
}

/// Why a configuration is not free. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contact {
    pub(super) reason: String,
    /// `None` for a joint limit or a tolerance.
    pub(super) touched: Option<Touched>,
    at: Option<Vec<Rational>>,
}

/// The place of a contact is given to about this share of the scene's size.
const PLACE_PRECISION: f64 = 1e-6;

impl Contact {
    /// One that touches nothing.
    pub(super) fn placeless(reason: String) -> Self {
        Self { reason, touched: None, at: None }
    }

    /// One at an offset from a centre, in a scene of about this size.
    pub(super) fn placed(
        reason: String,
        touched: Touched,
        center: &[Rational],
        offset: Option<Vec3>,
        size: f64,
    ) -> Self {
        let rounded = |offset: Vec3| {
            center
                .iter()
                .zip(&offset)
                .map(|(origin, &x)| decimal_near(origin, x, PLACE_PRECISION * size))
                .collect()
        };
        let at = offset.filter(|offset| offset.iter().all(|x| x.is_finite())).map(rounded);
        Self { reason, touched: Some(touched), at }
    }

    /// About where in the workspace the two things touch, or come within the clearance. `None` for a joint limit,
    /// a tolerance, a `Custom` robot, and a scene beyond the range of floats.
    pub fn at(&self) -> Option<&[Rational]> {
        self.at.as_deref()
    }

    /// The index in [`Scene::obstacles`](crate::Scene::obstacles) of what is touched, if it is an obstacle.
    pub fn obstacle(&self) -> Option<usize> {
        match self.touched {
            Some(Touched::Obstacle(obstacle)) => Some(obstacle),
            _ => None,
        }
    }

    /// Whether what is touched is a side of the [bounds](crate::Scene::bounds).
    pub fn is_with_bounds(&self) -> bool {
        self.touched == Some(Touched::Bounds)
    }
}

impl fmt::Display for Contact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

/// The first place at which a path is not free.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Collision {
    /// The index of the waypoint that the faulty motion leaves from.
    pub waypoint: usize,
    /// About how far along that motion contact begins, from 0 to 1.
    pub share: f64,
    /// About where that is, at a share of the way with six decimal places.
    pub configuration: Vec<Rational>,
    /// What is touched.
    pub contact: Contact,
}

impl Collision {
    /// On the motion that leaves a waypoint, along which every coordinate changes linearly.
    pub(super) fn new(waypoints: &[Configuration], waypoint: usize, share: f64, contact: Contact) -> Self {
        let (from, part) = (&waypoints[waypoint], Rational::new((share * 1e6).round() as i32, 1_000_000));
        let to = waypoints.get(waypoint + 1).unwrap_or(from);
        let configuration = from.iter().zip(to.iter()).map(|(a, b)| a + (b - a) * &part).collect();
        Self { waypoint, share, configuration, contact }
    }
}

/// Why a question was not answered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// A configuration has the wrong number of coordinates.
    #[error("a configuration has {found} coordinates, but the robot has {expected}")]
    Coordinates {
        /// The robot's number of coordinates.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// A configuration's quaternion is zero, which is no rotation.
    #[error("a quaternion is zero")]
    ZeroQuaternion,
    /// A tolerance is out of range.
    #[error("the tolerance must be positive")]
    Tolerance,
    /// A margin is out of range.
    #[error("the margin must not be negative")]
    Margin,
    /// A precision is out of range.
    #[error("the precision must be positive")]
    Precision,
    /// A margin or a clearance was asked of a scene that can have none.
    #[error("a scene with a `Region` or a `Custom` robot has no clearance or margin")]
    NoClearance,
    /// The largest clearance was asked of a robot that has a path with every one.
    #[error("the robot has nothing to keep clear of, so no clearance is the largest")]
    NothingToAvoid,
    /// Turns and drives were asked of a robot that has no heading.
    #[error("only a `Rigid` robot in the plane can turn on the spot and drive")]
    NoHeading,
    /// Only the roadmap of an open free space can be saved.
    #[error("the free space may not be open, so its roadmap cannot be saved")]
    NotOpen,
    /// A saved roadmap with a valid checksum states something false.
    #[error("the saved roadmap contradicts its scene: {0}")]
    Contradiction(&'static str),
    /// The budget ran out. [`Planner::plan`](crate::Planner::plan) reports this as [`Outcome::Undecided`] instead.
    #[error(transparent)]
    Limit(#[from] Limit),
}
