//! Describing shapes.

use geo_types::{CoordNum, Line, LineString, MultiPolygon, Polygon, Rect, Triangle};

use super::nesting::{GROUPS, dismantle, shallow};
use crate::formula::Formula;
use crate::scene::model::Shape;
use crate::scene::spec::{Number, Point, ShapeForm, ShapeSpec};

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
    let depth_of = |part: &ShapeSpec| match part.0 {
        ShapeForm::Union { depth, .. } => depth,
        ShapeForm::TooDeep => GROUPS,
        _ => 0,
    };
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
