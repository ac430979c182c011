//! Describing shapes.

use geo_types::{CoordNum, Line, LineString, MultiPolygon, Polygon, Rect, Triangle};

use super::nesting::{GROUPS, dismantle, shallow};
use crate::formula::Formula;
use crate::geometry::Mesh;
use crate::scene::shape::Shape;
use crate::scene::spec::{MeshSource, Number, Point, Rotation, ShapeForm, ShapeSpec};

fn list(points: impl IntoIterator<Item: Into<Point>>) -> Vec<Point> {
    points.into_iter().map(Into::into).collect()
}

/// A filled disc in the plane. Radius 0 gives a point.
pub fn circle(center: impl Into<Point>, radius: impl Into<Number>) -> ShapeSpec {
    ShapeSpec(ShapeForm::Ball { dimension: 2, center: center.into(), radius: radius.into() })
}

/// A solid ball in space.
pub fn sphere(center: impl Into<Point>, radius: impl Into<Number>) -> ShapeSpec {
    ShapeSpec(ShapeForm::Ball { dimension: 3, center: center.into(), radius: radius.into() })
}

/// A box in the plane, along the axes. It may be flat.
pub fn rect(min: impl Into<Point>, max: impl Into<Point>) -> ShapeSpec {
    ShapeSpec(ShapeForm::Box { dimension: 2, min: min.into(), max: max.into() })
}

/// A box in space, along the axes. It may be flat.
pub fn cuboid(min: impl Into<Point>, max: impl Into<Point>) -> ShapeSpec {
    ShapeSpec(ShapeForm::Box { dimension: 3, min: min.into(), max: max.into() })
}

/// A line between two points, with no thickness.
pub fn segment(from: impl Into<Point>, to: impl Into<Point>) -> ShapeSpec {
    capsule(from, to, 0)
}

/// All points within `radius` of a segment.
pub fn capsule(from: impl Into<Point>, to: impl Into<Point>, radius: impl Into<Number>) -> ShapeSpec {
    ShapeSpec(ShapeForm::Capsule { from: from.into(), to: to.into(), radius: radius.into() })
}

/// A solid cylinder in space, with flat ends round two different points.
pub fn cylinder(from: impl Into<Point>, to: impl Into<Point>, radius: impl Into<Number>) -> ShapeSpec {
    ShapeSpec(ShapeForm::Cylinder { from: from.into(), to: to.into(), radius: radius.into() })
}

/// One or more triangles in space, and whatever their closed parts enclose. Each triangle is three
/// indices into `vertices`, counted from 0. For a file, see [`Mesh::load`].
pub fn mesh<I: TryInto<u32>>(
    vertices: impl IntoIterator<Item: Into<Point>>,
    triangles: impl IntoIterator<Item = [I; 3]>,
) -> ShapeSpec {
    // No list of vertices is so long that it has the greatest index.
    let indices = |corners: [I; 3]| corners.map(|index| index.try_into().unwrap_or(u32::MAX));
    mesh_with_scale(list(vertices), triangles.into_iter().map(indices).collect(), 1.into())
}

pub(crate) fn mesh_with_scale(vertices: Vec<Point>, triangles: Vec<[u32; 3]>, scale: Number) -> ShapeSpec {
    ShapeSpec(ShapeForm::Mesh { source: MeshSource::Lists { vertices, triangles }, scale })
}

/// A mesh with each coordinate multiplied by a positive `scale`, such as 0.001 for millimetres.
pub fn scaled_mesh(mesh: Mesh, scale: impl Into<Number>) -> ShapeSpec {
    ShapeSpec(ShapeForm::Mesh { source: MeshSource::Made(mesh), scale: scale.into() })
}

/// A shape turned about the origin, then moved so that its origin is `at`. It holds no [`region`].
///
/// Quaternions and multiples of 90 degrees are exact. Any other rotation is replaced by an exact one
/// within 1e-12 radians.
///
/// ```
/// use pianomover::builder::{cylinder, placed, rect};
/// use pianomover::{Robot, Scene};
///
/// let among = |shape| Scene::builder(Robot::Point).obstacle(shape).build();
/// let lying = placed(cylinder([0, 0, 0], [0, 0, 2], 0.5), [1, 1, 1], [0, 90, 0]);
/// assert_eq!(among(lying)?, among(cylinder([1, 1, 1], [3, 1, 1], 0.5))?);
/// among(placed(rect([0, 0], [2, 1]), [5, 5], 30))?;
/// # Ok::<(), pianomover::SceneError>(())
/// ```
pub fn placed(shape: impl Into<ShapeSpec>, at: impl Into<Point>, rotation: impl Into<Rotation>) -> ShapeSpec {
    optionally_placed(shape.into(), Some(at.into()), Some(rotation.into().0))
}

pub(crate) fn optionally_placed(shape: ShapeSpec, at: Option<Point>, rotation: Option<Point>) -> ShapeSpec {
    match 1 + depth_of(&shape) {
        depth @ ..=GROUPS => ShapeSpec(ShapeForm::Placed { shape: Box::new(shape), at, rotation, depth }),
        _ => ShapeSpec(ShapeForm::TooDeep),
    }
}

fn depth_of(shape: &ShapeSpec) -> usize {
    match shape.0 {
        ShapeForm::Union { depth, .. } | ShapeForm::Placed { depth, .. } => depth,
        ShapeForm::TooDeep => GROUPS,
        _ => 0,
    }
}

/// Segments from each of two or more points to the next.
pub fn polyline(points: impl IntoIterator<Item: Into<Point>>) -> ShapeSpec {
    ShapeSpec(ShapeForm::Polyline(list(points)))
}

/// The smallest convex set that holds one or more points.
pub fn convex_hull(points: impl IntoIterator<Item: Into<Point>>) -> ShapeSpec {
    rounded_hull(points, 0)
}

/// All points within `radius` of a [`convex_hull`], such as a box with round corners.
pub fn rounded_hull(points: impl IntoIterator<Item: Into<Point>>, radius: impl Into<Number>) -> ShapeSpec {
    ShapeSpec(ShapeForm::Hull { points: list(points), radius: radius.into() })
}

/// A filled ring of three or more points in the plane, either way round. It may touch itself, but
/// not cross itself.
pub fn polygon(outer: impl IntoIterator<Item: Into<Point>>) -> ShapeSpec {
    ShapeSpec(ShapeForm::Polygon { outer: list(outer), holes: Vec::new() })
}

/// A [`polygon`] less the insides of its holes, which lie inside it and outside each other.
pub fn polygon_with_holes(
    outer: impl IntoIterator<Item: Into<Point>>,
    holes: impl IntoIterator<Item: IntoIterator<Item: Into<Point>>>,
) -> ShapeSpec {
    ShapeSpec(ShapeForm::Polygon { outer: list(outer), holes: holes.into_iter().map(list).collect() })
}

/// One or more shapes together, overlapping or apart.
pub fn union(parts: impl IntoIterator<Item: Into<ShapeSpec>>) -> ShapeSpec {
    let parts: Vec<ShapeSpec> = parts.into_iter().map(Into::into).collect();
    let depth = 1 + parts.iter().map(depth_of).max().unwrap_or(0);
    ShapeSpec(if depth > GROUPS { ShapeForm::TooDeep } else { ShapeForm::Union { parts, depth } })
}

/// The points where a formula holds, as an obstacle for the robot `Point`. Variables 0, 1 and 2
/// are `x`, `y` and `z`.
///
/// ```
/// use pianomover::builder::region;
/// use pianomover::{Formula, Robot, Scene};
///
/// let parabola = Formula::parse("y <= x^2", &["x", "y"])?;
/// let scene = Scene::builder(Robot::Point).obstacle(region(parabola)).build()?;
/// assert_eq!(scene.coordinates(), ["x", "y"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn region(formula: Formula) -> ShapeSpec {
    ShapeSpec(shallow(formula).map_or(ShapeForm::TooDeep, ShapeForm::Region))
}

impl From<Mesh> for ShapeSpec {
    fn from(mesh: Mesh) -> Self {
        scaled_mesh(mesh, 1)
    }
}

impl From<Shape> for ShapeSpec {
    fn from(shape: Shape) -> Self {
        describe(shape, 0)
    }
}

/// The description of a shape that lies inside `depth` unions.
fn describe(shape: Shape, depth: usize) -> ShapeSpec {
    match shape {
        Shape::Convex { points, radius } => rounded_hull(points, radius),
        Shape::Polyline(points) => polyline(points),
        Shape::Polygon { rings } => {
            let mut rings = rings.into_iter();
            polygon_with_holes(rings.next().unwrap_or_default(), rings)
        }
        Shape::Cylinder { from, to, radius } => cylinder(from, to, radius),
        Shape::Mesh(mesh) => mesh.into(),
        Shape::Region(formula) => region(formula),
        Shape::Union(parts) if depth < GROUPS => {
            union(parts.into_iter().map(|part| describe(part, depth + 1)))
        }
        Shape::Union(parts) => {
            dismantle(parts, |part| if let Shape::Union(parts) = part { parts } else { Vec::new() });
            ShapeSpec(ShapeForm::TooDeep)
        }
    }
}

impl<T: CoordNum + Into<Number>> From<Polygon<T>> for ShapeSpec {
    fn from(polygon: Polygon<T>) -> Self {
        // `geo-types` ends each ring with its first point again.
        let ring = |LineString(mut points): LineString<T>| {
            if points.len() > 3 {
                points.pop();
            }
            points
        };
        let (outer, holes) = polygon.into_inner();
        polygon_with_holes(ring(outer), holes.into_iter().map(ring))
    }
}

impl<T: CoordNum + Into<Number>> From<MultiPolygon<T>> for ShapeSpec {
    fn from(polygons: MultiPolygon<T>) -> Self {
        union(polygons)
    }
}

impl<T: CoordNum + Into<Number>> From<LineString<T>> for ShapeSpec {
    fn from(line: LineString<T>) -> Self {
        polyline(line)
    }
}

impl<T: CoordNum + Into<Number>> From<Line<T>> for ShapeSpec {
    fn from(line: Line<T>) -> Self {
        segment(line.start, line.end)
    }
}

impl<T: CoordNum + Into<Number>> From<Rect<T>> for ShapeSpec {
    fn from(corners: Rect<T>) -> Self {
        rect(corners.min(), corners.max())
    }
}

impl<T: CoordNum + Into<Number>> From<Triangle<T>> for ShapeSpec {
    fn from(triangle: Triangle<T>) -> Self {
        polygon(triangle.to_array())
    }
}

impl<T: Clone + Into<Self>> From<&T> for ShapeSpec {
    fn from(shape: &T) -> Self {
        shape.clone().into()
    }
}
