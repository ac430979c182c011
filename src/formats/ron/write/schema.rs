//! A scene in the forms that its file uses, for `serde`.

use ron::value::RawValue;
use serde::ser::{Error, SerializeSeq, SerializeTuple};
use serde::{Serialize, Serializer};

use crate::geometry::{Coordinate, Mesh};
use crate::input::limits::DIGITS;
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
    Arm { base: Tuple<'a>, links: Vec<Link<'a>> },
    Team(Vec<Robot<'a>>),
    Custom { variables: &'a [String], free: String },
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
            scene::Robot::Point | scene::Robot::Urdf(_) => Self::Point,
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
        let rotation = placement.turns().then(|| Quaternion(Box::new(placement.quaternion())));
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

/// A number with all of its digits, or a string such as `"1/3"` if it has no decimal within the limit.
pub(super) struct Exact<'a>(&'a Rational);

impl Exact<'_> {
    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    fn is_one(&self) -> bool {
        *self.0 == 1.into()
    }
}

impl Serialize for Exact<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.0.to_string();
        let digits = text.trim_start_matches(['-', '0']).bytes().filter(u8::is_ascii_digit).count();
        if text.contains('/') || digits > DIGITS {
            return format!("{}/{}", self.0.numerator(), self.0.denominator()).serialize(serializer);
        }
        RawValue::from_ron(&text).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// Numbers in round brackets.
pub(super) struct Tuple<'a>(&'a [Rational]);

impl Tuple<'_> {
    fn is_origin(&self) -> bool {
        self.0.iter().all(Rational::is_zero)
    }
}

impl Serialize for Tuple<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        self.0.iter().try_for_each(|number| tuple.serialize_element(&Exact(number)))?;
        tuple.end()
    }
}

pub(super) struct Quaternion(Box<[Rational; 4]>);

impl Serialize for Quaternion {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Tuple(&*self.0).serialize(serializer)
    }
}

/// A mesh's vertices, which become rational one at a time.
pub(super) struct Vertices<'a>(&'a [[Coordinate; 3]]);

impl Serialize for Vertices<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.0.len()))?;
        for vertex in self.0 {
            list.serialize_element(&Tuple(&vertex.each_ref().map(Coordinate::exact)))?;
        }
        list.end()
    }
}

fn tuples(points: &[Vec<Rational>]) -> Vec<Tuple<'_>> {
    points.iter().map(|point| Tuple(point)).collect()
}
