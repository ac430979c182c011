//! A scene as it was described, before validation: what the builder collects.
//!
//! Each part keeps the form in which it was given, so that an error can name `center` or `min`.
//! A value that the model cannot hold is kept as a marker, for validation to report.

use std::sync::Arc;

use super::shape::Shape;
use super::urdf::{Srdf, Urdf};
use crate::formula::Formula;
use crate::geometry::Mesh;
use crate::number::Rational;

/// Why a value is no number of a scene.
#[derive(Clone, Copy, Debug)]
pub(super) enum BadNumber {
    NotFinite,
    TooLong,
}

/// A number for the builder: any integer, a [`Rational`], or a float.
///
/// A float means its shortest decimal, so `0.1` is one tenth, as in a scene file. For the exact
/// binary value use [`Rational::from_f64`].
#[derive(Clone, Debug)]
pub struct Number(pub(super) Result<Rational, BadNumber>);

/// A point or a configuration for the builder: an array, a slice, a `Vec` or a tuple of
/// [`Number`]s, a `nalgebra` point or vector, or a `geo-types` point or coordinate.
#[derive(Clone, Debug)]
pub struct Point(pub(super) Result<Vec<Rational>, (usize, BadNumber)>);

/// A fixed rotation for the builder. In the plane it is an angle in degrees. In space it is a
/// [`Point`]: `(roll, pitch, yaw)` in degrees, about the fixed x, y and z axes in that order, or a
/// quaternion `(qx, qy, qz, qw)` of any length but zero.
#[derive(Clone, Debug)]
pub struct Rotation(pub(super) Point);

/// A shape that is yet to be validated.
///
/// It comes from a function such as [`circle`](super::builder::circle), from a [`Shape`], or from
/// a `geo-types` polygon, multi-polygon, line string, line, rectangle or triangle.
#[derive(Clone, Debug)]
pub struct ShapeSpec(pub(super) ShapeForm);

#[derive(Clone, Debug)]
pub(super) enum ShapeForm {
    Ball {
        dimension: usize,
        center: Point,
        radius: Number,
    },
    Box {
        dimension: usize,
        min: Point,
        max: Point,
    },
    Capsule {
        from: Point,
        to: Point,
        radius: Number,
    },
    Hull {
        points: Vec<Point>,
        radius: Number,
    },
    Polyline(Vec<Point>),
    Polygon {
        outer: Vec<Point>,
        holes: Vec<Vec<Point>>,
    },
    Cylinder {
        from: Point,
        to: Point,
        radius: Number,
    },
    Mesh {
        source: MeshSource,
        scale: Number,
    },
    /// `depth` is as for a union.
    Placed {
        shape: Box<ShapeSpec>,
        at: Option<Point>,
        rotation: Option<Point>,
        depth: usize,
    },
    /// `depth` counts the unions and placements inside one another, this one included.
    Union {
        parts: Vec<ShapeSpec>,
        depth: usize,
    },
    Region(Formula),
    /// Stands for a shape so deeply nested that recursion over it could exhaust the stack.
    TooDeep,
}

#[derive(Clone, Debug)]
pub(super) enum MeshSource {
    Lists { vertices: Vec<Point>, triangles: Vec<[u32; 3]> },
    Made(Mesh),
}

/// A robot that is yet to be validated.
///
/// It comes from a function such as [`rigid`](super::builder::rigid), or from a
/// [`Robot`](crate::Robot), such as `Robot::Point`.
#[derive(Clone, Debug)]
pub struct RobotSpec(pub(super) RobotForm);

#[derive(Clone, Debug)]
pub(super) enum RobotForm {
    Point,
    Translating(ShapeSpec),
    Rigid(ShapeSpec),
    Arm {
        base: Point,
        links: Vec<LinkSpec>,
    },
    /// `depth` counts the teams inside one another, this one included.
    Team {
        members: Vec<RobotSpec>,
        depth: usize,
    },
    Custom {
        variables: Vec<String>,
        free: Formula,
    },
    Urdf(Box<UrdfSpec>),
    /// As [`ShapeForm::TooDeep`].
    TooDeep,
}

/// A link of an arm that is yet to be validated: see [`link`](super::builder::link).
#[derive(Clone, Debug)]
pub struct LinkSpec {
    pub(super) length: Number,
    pub(super) radius: Number,
    pub(super) limits: Option<(Number, Number)>,
}

/// A robot from a URDF that is yet to be validated: see [`urdf`](super::builder::urdf).
///
/// It also comes from a [`Mechanism`](crate::Mechanism), so that a scene's robot can be changed.
#[derive(Clone, Debug)]
pub struct UrdfSpec {
    pub(super) urdf: Urdf,
    pub(super) srdf: Option<Srdf>,
    pub(super) ignore: Vec<[String; 2]>,
    pub(super) held: Vec<(String, Number)>,
    pub(super) carries: Vec<(String, ShapeSpec)>,
    pub(super) at: Option<Point>,
    pub(super) rotation: Option<Point>,
}

#[derive(Clone, Debug)]
pub(super) struct QuerySpec {
    pub name: String,
    pub start: Point,
    pub goal: Point,
}

#[derive(Clone, Debug)]
pub(super) struct SceneSpec {
    pub name: Option<String>,
    pub robot: RobotSpec,
    pub bounds: Option<(Point, Point)>,
    pub clearance: Number,
    /// Obstacles that are shared with another scene, and so are each valid. They come first.
    pub shared: Arc<Vec<Shape>>,
    pub obstacles: Vec<ShapeSpec>,
    pub queries: Vec<QuerySpec>,
}

impl SceneSpec {
    /// Whether it holds a placement, a URDF or a mesh from a file.
    pub fn may_grow(&self) -> bool {
        self.robot.may_grow() || self.obstacles.iter().any(ShapeSpec::may_grow)
    }
}

impl RobotSpec {
    fn may_grow(&self) -> bool {
        match &self.0 {
            RobotForm::Translating(shape) | RobotForm::Rigid(shape) => shape.may_grow(),
            RobotForm::Team { members, .. } => members.iter().any(Self::may_grow),
            RobotForm::Urdf(_) => true,
            _ => false,
        }
    }
}

impl ShapeSpec {
    fn may_grow(&self) -> bool {
        match &self.0 {
            ShapeForm::Placed { .. } | ShapeForm::Mesh { source: MeshSource::Made(_), .. } => true,
            ShapeForm::Union { parts, .. } => parts.iter().any(Self::may_grow),
            _ => false,
        }
    }
}
