//! What a scene consists of.

use std::sync::Arc;

use crate::formula::Formula;
use crate::geometry::{Mesh, Piece};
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

/// A closed set of the workspace. Each point has as many coordinates as the workspace.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// The convex hull of one or more points, thickened by a radius. Circles, spheres, rectangles,
    /// cuboids, segments, capsules and convex hulls all take this form.
    Convex {
        /// The points, in any order; they may repeat or lie inside the hull.
        points: Vec<Vec<Rational>>,
        /// The thickening, zero or more.
        radius: Rational,
    },
    /// Segments from each point to the next.
    Polyline(Vec<Vec<Rational>>),
    /// A filled polygon in the plane.
    Polygon {
        /// The outer ring and then the holes, as written. No two edges cross.
        rings: Vec<Vec<Vec<Rational>>>,
    },
    /// A solid cylinder in space, with flat ends.
    #[non_exhaustive]
    Cylinder {
        /// The centre of one end.
        from: Vec<Rational>,
        /// The centre of the other end, which is another point.
        to: Vec<Rational>,
        /// Zero or more.
        radius: Rational,
    },
    /// Triangles in space, and whatever their closed parts enclose.
    Mesh(Mesh),
    /// All of these together.
    Union(Vec<Shape>),
    /// The points where a formula in the workspace's coordinates holds. It need not be closed.
    Region(Formula),
}

impl Shape {
    /// Convex pieces whose union is exactly the shape, with three exceptions, in each of which it is
    /// *less*: [`Self::regions`] give none, a cylinder gives a prism inscribed in it, and a mesh gives
    /// its convex solids and its other triangles, without what those enclose.
    pub(crate) fn pieces(&self) -> Vec<Piece> {
        match self {
            Self::Convex { points, radius } => vec![Piece::hull(points, radius.clone())],
            Self::Polyline(points) => Piece::of_polyline(points),
            Self::Polygon { rings } => Piece::of_polygon(rings),
            Self::Cylinder { from, to, radius } => vec![Piece::inside_cylinder(from, to, radius)],
            Self::Mesh(mesh) => mesh.pieces(),
            Self::Union(parts) => parts.iter().flat_map(Self::pieces).collect(),
            Self::Region(_) => Vec::new(),
        }
    }

    /// Visits each point that it is written with, and the radius around that point. For a mesh they
    /// are the corners of a box round it. The hull of those balls holds the shape, but for its regions.
    pub(crate) fn for_each_point<'a>(&'a self, visit: &mut impl FnMut(&'a [Rational], Option<&'a Rational>)) {
        match self {
            Self::Convex { points, radius } => points.iter().for_each(|point| visit(point, Some(radius))),
            Self::Polyline(points) => points.iter().for_each(|point| visit(point, None)),
            Self::Polygon { rings } => rings.iter().flatten().for_each(|point| visit(point, None)),
            Self::Cylinder { from, to, radius } => {
                [from, to].into_iter().for_each(|end| visit(end, Some(radius)))
            }
            Self::Mesh(mesh) => mesh.box_corners().iter().for_each(|point| visit(point, None)),
            Self::Union(parts) => parts.iter().for_each(|part| part.for_each_point(visit)),
            Self::Region(_) => {}
        }
    }

    pub(crate) fn has_mesh_or_cylinder(&self) -> bool {
        match self {
            Self::Cylinder { .. } | Self::Mesh(_) => true,
            Self::Union(parts) => parts.iter().any(Self::has_mesh_or_cylinder),
            _ => false,
        }
    }

    /// The parts that are given by formulas.
    pub(crate) fn regions(&self) -> Vec<&Formula> {
        match self {
            Self::Region(formula) => vec![formula],
            Self::Union(parts) => parts.iter().flat_map(Self::regions).collect(),
            _ => Vec::new(),
        }
    }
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

/// The corners of a box: counter-clockwise from `min`, and in space the lower face before the upper.
pub(crate) fn box_corners(min: &[Rational], max: &[Rational]) -> Vec<Vec<Rational>> {
    let corner = |index: usize| {
        let high = [matches!(index % 4, 1 | 2), index % 4 >= 2, index >= 4];
        (0..min.len()).map(|axis| if high[axis] { &max[axis] } else { &min[axis] }.clone()).collect()
    };
    (0..1 << min.len()).map(corner).collect()
}
