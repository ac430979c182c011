//! A scene in the forms that its file uses, for `serde`.

use serde::Serialize;

use super::values::{Exact, Quaternion, Tuple, Vertices, tuples};
use crate::geometry::Mesh;
use crate::number::Rational;
use crate::scene::{self, box_corners};

#[derive(Serialize)]
pub(super) enum File<'a> {
    Scene {
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<&'a str>,
        robot: Robot<'a>,
        #[serde(skip_serializing_if = "Option::is_none")]
        bounds: Option<Bounds<'a>>,
        #[serde(skip_serializing_if = "Exact::is_zero")]
        clearance: Exact<'a>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        obstacles: Vec<Shape<'a>>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        queries: Vec<Query<'a>>,
    },
}

#[derive(Serialize)]
pub(super) struct Bounds<'a> {
    min: Tuple<'a>,
    max: Tuple<'a>,
}

#[derive(Serialize)]
pub(super) struct Query<'a> {
    name: &'a str,
    start: Tuple<'a>,
    goal: Tuple<'a>,
}

#[derive(Serialize)]
pub(super) enum Robot<'a> {
    Point,
    Translating(Shape<'a>),
    Rigid(Shape<'a>),
    Arm {
        base: Tuple<'a>,
        links: Vec<Link<'a>>,
    },
    Team(Vec<Robot<'a>>),
    Custom {
        variables: &'a [String],
        free: String,
    },
    Urdf {
        text: &'a str,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        meshes: Vec<(&'a str, Shape<'a>)>,
        #[serde(skip_serializing_if = "Option::is_none")]
        srdf_text: Option<&'a str>,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        ignore: &'a [[String; 2]],
        #[serde(skip_serializing_if = "Vec::is_empty")]
        held: Vec<(&'a str, Exact<'a>)>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        carries: Vec<Load<'a>>,
        #[serde(skip_serializing_if = "Tuple::is_origin")]
        at: Tuple<'a>,
        #[serde(skip_serializing_if = "Option::is_none")]
        rotation: Option<Quaternion>,
    },
}

#[derive(Serialize)]
pub(super) struct Load<'a> {
    link: &'a str,
    shape: Shape<'a>,
}

#[derive(Serialize)]
pub(super) struct Link<'a> {
    length: Exact<'a>,
    #[serde(skip_serializing_if = "Exact::is_zero")]
    radius: Exact<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limits: Option<(Exact<'a>, Exact<'a>)>,
}

#[derive(Serialize)]
pub(super) enum Shape<'a> {
    Circle {
        #[serde(skip_serializing_if = "Tuple::is_origin")]
        center: Tuple<'a>,
        radius: Exact<'a>,
    },
    Sphere {
        #[serde(skip_serializing_if = "Tuple::is_origin")]
        center: Tuple<'a>,
        radius: Exact<'a>,
    },
    Rect {
        min: Tuple<'a>,
        max: Tuple<'a>,
    },
    Cuboid {
        min: Tuple<'a>,
        max: Tuple<'a>,
    },
    Segment(Tuple<'a>, Tuple<'a>),
    Capsule {
        from: Tuple<'a>,
        to: Tuple<'a>,
        radius: Exact<'a>,
    },
    Cylinder {
        from: Tuple<'a>,
        to: Tuple<'a>,
        radius: Exact<'a>,
    },
    Mesh {
        vertices: Vertices<'a>,
        triangles: &'a [[u32; 3]],
        #[serde(skip_serializing_if = "Exact::is_one")]
        scale: Exact<'a>,
    },
    Placed {
        shape: Box<Shape<'a>>,
        #[serde(skip_serializing_if = "Tuple::is_origin")]
        at: Tuple<'a>,
        #[serde(skip_serializing_if = "Option::is_none")]
        rotation: Option<Quaternion>,
    },
    Polyline(Vec<Tuple<'a>>),
    Polygon(Vec<Tuple<'a>>),
    PolygonWithHoles {
        outer: Vec<Tuple<'a>>,
        holes: Vec<Vec<Tuple<'a>>>,
    },
    ConvexHull(Vec<Tuple<'a>>),
    #[serde(rename = "ConvexHull")]
    RoundedHull {
        points: Vec<Tuple<'a>>,
        radius: Exact<'a>,
    },
    Union(Vec<Shape<'a>>),
    Region(String),
}

impl<'a> File<'a> {
    pub fn of(scene: &'a scene::Scene) -> Self {
        let query = |query: &'a scene::Query| Query {
            name: &query.name,
            start: Tuple(&query.start),
            goal: Tuple(&query.goal),
        };
        Self::Scene {
            name: scene.name(),
            robot: Robot::of(scene.robot(), scene.dimension()),
            bounds: scene.bounds().map(|bounds| Bounds { min: Tuple(&bounds.min), max: Tuple(&bounds.max) }),
            clearance: Exact(scene.clearance()),
            obstacles: scene.obstacles().iter().map(|shape| Shape::of(shape, scene.dimension())).collect(),
            queries: scene.queries().iter().map(query).collect(),
        }
    }
}

impl<'a> Robot<'a> {
    fn of(robot: &'a scene::Robot, dimension: usize) -> Self {
        let link = |link: &'a scene::Link| Link {
            length: Exact(&link.length),
            radius: Exact(&link.radius),
            limits: link.limits.as_ref().map(|(low, high)| (Exact(low), Exact(high))),
        };
        match robot {
            scene::Robot::Point => Self::Point,
            scene::Robot::Urdf(mechanism) => Self::urdf(mechanism),
            scene::Robot::Translating(shape) => Self::Translating(Shape::of(shape, dimension)),
            scene::Robot::Rigid(shape) => Self::Rigid(Shape::of(shape, dimension)),
            scene::Robot::Arm { base, links } => {
                Self::Arm { base: Tuple(base), links: links.iter().map(link).collect() }
            }
            scene::Robot::Team(members) => {
                Self::Team(members.iter().map(|member| Self::of(member, dimension)).collect())
            }
            scene::Robot::Custom { variables, free } => {
                Self::Custom { variables, free: free.to_text(variables) }
            }
        }
    }

    fn urdf(mechanism: &'a scene::Mechanism) -> Self {
        let (source, root) = (mechanism.source(), &mechanism.links()[0].origin);
        Self::Urdf {
            text: &source.urdf.0.text,
            meshes: source.urdf.0.meshes.iter().map(|(name, mesh)| (&**name, Shape::mesh(mesh))).collect(),
            srdf_text: source.srdf.as_ref().map(|srdf| &*srdf.0.text),
            ignore: &source.ignore,
            held: source.held.iter().map(|(joint, value)| (&**joint, Exact(value))).collect(),
            carries: source
                .carries
                .iter()
                .map(|(link, shape)| Load { link, shape: Shape::of(shape, 3) })
                .collect(),
            at: Tuple(root.at()),
            rotation: Quaternion::of(root),
        }
    }
}

impl<'a> Shape<'a> {
    fn of(shape: &'a scene::Shape, dimension: usize) -> Self {
        match shape {
            scene::Shape::Convex { points, radius } => Self::convex(points, Exact(radius), dimension == 2),
            scene::Shape::Polyline(points) => Self::Polyline(tuples(points)),
            scene::Shape::Polygon { rings } if rings.len() == 1 => Self::Polygon(tuples(&rings[0])),
            scene::Shape::Polygon { rings } => Self::PolygonWithHoles {
                outer: tuples(&rings[0]),
                holes: rings[1..].iter().map(|ring| tuples(ring)).collect(),
            },
            scene::Shape::Cylinder { from, to, radius } => {
                Self::Cylinder { from: Tuple(from), to: Tuple(to), radius: Exact(radius) }
            }
            scene::Shape::Mesh(mesh) => Self::mesh(mesh),
            scene::Shape::Union(parts) => {
                Self::Union(parts.iter().map(|part| Self::of(part, dimension)).collect())
            }
            scene::Shape::Region(formula) => Self::Region(formula.to_text(&["x", "y", "z"][..dimension])),
        }
    }

    fn mesh(mesh: &'a Mesh) -> Self {
        let (vertices, placement) = (Vertices(mesh.written_vertices()), mesh.placement());
        let shape = Self::Mesh { vertices, triangles: mesh.triangles(), scale: Exact(mesh.scale()) };
        if placement.is_identity() {
            return shape;
        }
        let rotation = Quaternion::of(placement);
        Self::Placed { shape: Box::new(shape), at: Tuple(placement.at()), rotation }
    }

    /// The simplest form with these points and this radius.
    fn convex(points: &'a [Vec<Rational>], radius: Exact<'a>, is_planar: bool) -> Self {
        let is_box = |min: &[Rational], max: &[Rational]| {
            min.iter().zip(max).all(|(low, high)| low <= high) && points == box_corners(min, max)
        };
        match points {
            [center] if is_planar => Self::Circle { center: Tuple(center), radius },
            [center] => Self::Sphere { center: Tuple(center), radius },
            [from, to] if radius.is_zero() => Self::Segment(Tuple(from), Tuple(to)),
            [from, to] => Self::Capsule { from: Tuple(from), to: Tuple(to), radius },
            _ if !radius.is_zero() => Self::RoundedHull { points: tuples(points), radius },
            [min, .., max, _] if is_box(min, max) && is_planar => {
                Self::Rect { min: Tuple(min), max: Tuple(max) }
            }
            [min, .., max, _] if is_box(min, max) => Self::Cuboid { min: Tuple(min), max: Tuple(max) },
            _ => Self::ConvexHull(tuples(points)),
        }
    }
}
