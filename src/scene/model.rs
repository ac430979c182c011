//! What a scene consists of.

use std::sync::Arc;

use super::mechanism::Mechanism;
use super::shape::Shape;
use crate::formula::Formula;
use crate::input::{InputError, quoted, suggestion};
use crate::number::Rational;

/// A robot, its surroundings, and questions about them.
///
/// Every `Scene` is valid: it comes from the [builder](crate::builder), as each reader's scenes do.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub(super) name: Option<String>,
    pub(super) robot: Robot,
    pub(super) bounds: Option<Bounds>,
    pub(super) clearance: Rational,
    /// Shared, so that a copy of a scene, or one with another robot, costs little.
    pub(super) obstacles: Arc<Vec<Shape>>,
    pub(super) queries: Vec<Query>,
    pub(super) dimension: usize,
}

/// The box that the whole robot stays strictly inside.
#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    /// The lowest corner.
    pub min: Vec<Rational>,
    /// The highest corner.
    pub max: Vec<Rational>,
}

/// A request for a path between two configurations.
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    /// The name that its result carries.
    pub name: String,
    /// Where the robot starts.
    pub start: Vec<Rational>,
    /// Where it should end.
    pub goal: Vec<Rational>,
}

/// What moves, and how.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Robot {
    /// A point.
    Point,
    /// A shape that moves without turning.
    Translating(Shape),
    /// A shape that is turned about its origin, then moved: by an angle in the plane, and by a
    /// quaternion in space.
    Rigid(Shape),
    /// A chain of links in the plane, with revolute joints.
    Arm {
        /// Where the first joint is.
        base: Vec<Rational>,
        /// The links, from the base outward.
        links: Vec<Link>,
    },
    /// Several robots that must also avoid each other. No member is `Custom`.
    Team(Vec<Robot>),
    /// A configuration space given by a formula.
    Custom {
        /// The coordinates' names.
        variables: Vec<String>,
        /// The free space.
        free: Formula,
    },
    /// A tree of links in space, from a URDF. Its coordinates are in radians and metres.
    Urdf(Mechanism),
}

impl Robot {
    /// The members of a team, or else the robot alone.
    pub(crate) fn members(&self) -> &[Self] {
        if let Self::Team(members) = self { members } else { std::slice::from_ref(self) }
    }

    /// The shape of a robot that is one body.
    pub(crate) fn shape(&self) -> Option<&Shape> {
        if let Self::Translating(shape) | Self::Rigid(shape) = self { Some(shape) } else { None }
    }

    /// Whether it, or a member, is from a URDF.
    pub(crate) fn has_urdf(&self) -> bool {
        self.members().iter().any(|member| matches!(member, Self::Urdf(_)))
    }

    /// Whether it, or a member, has a quaternion in a workspace of this dimension.
    pub(crate) fn turns_in_space(&self, dimension: usize) -> bool {
        dimension == 3 && self.members().iter().any(|member| matches!(member, Self::Rigid(_)))
    }
}

/// One link of an arm, with the joint at its near end.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    /// The distance to the next joint.
    pub length: Rational,
    /// Half the thickness.
    pub radius: Rational,
    /// The least and greatest angle, inclusive, in degrees from the link before.
    pub limits: Option<(Rational, Rational)>,
}

impl Scene {
    /// The title, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The robot.
    pub fn robot(&self) -> &Robot {
        &self.robot
    }

    /// The bounds, unless the workspace is unbounded.
    pub fn bounds(&self) -> Option<&Bounds> {
        self.bounds.as_ref()
    }

    /// The distance by which things that may not touch stay apart.
    pub fn clearance(&self) -> &Rational {
        &self.clearance
    }

    /// The obstacles.
    pub fn obstacles(&self) -> &[Shape] {
        &self.obstacles
    }

    /// The queries.
    pub fn queries(&self) -> &[Query] {
        &self.queries
    }

    /// The same surroundings with no queries, for a robot made from parts of this one, which needs no validation.
    pub(crate) fn with_robot(&self, robot: Robot) -> Self {
        let (name, bounds, clearance) = (None, self.bounds.clone(), self.clearance.clone());
        let (obstacles, dimension) = (self.obstacles.clone(), self.dimension);
        Self { name, robot, bounds, clearance, obstacles, queries: Vec::new(), dimension }
    }

    /// Whether it may have a clearance, which it may unless it has a formula.
    pub(crate) fn takes_clearance(&self) -> bool {
        !matches!(self.robot, Robot::Custom { .. })
            && self.obstacles.iter().all(|shape| shape.regions().is_empty())
    }

    /// The same scene with another clearance, which is not negative, if it [takes one](Self::takes_clearance).
    pub(crate) fn with_clearance(&self, clearance: Rational) -> Self {
        Self { clearance, ..self.clone() }
    }

    /// Whether the robot, or a member of its team, is from a URDF.
    pub(crate) fn has_urdf(&self) -> bool {
        self.robot.has_urdf()
    }

    /// 2 or 3; for a `Custom` robot, its number of variables.
    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// The query with this name.
    ///
    /// # Errors
    /// If there is none; the error suggests a near name.
    pub fn query(&self, name: &str) -> Result<&Query, InputError> {
        self.queries.iter().find(|query| query.name == name).ok_or_else(|| {
            let names: Vec<_> = self.queries.iter().map(|query| query.name.as_str()).collect();
            let help =
                if names.is_empty() { "it has none".into() } else { suggestion(name, "queries", &names) };
            InputError::new("scene", format!("no query is named {}", quoted(name))).with_help(help)
        })
    }
}
