//! Reading shapes.

use super::mesh::read_mesh;
use super::values::{LIST, Reader};
use crate::formats::ron::syntax::Node;
use crate::input::{Fault, Parsed, quoted, suggestion};
use crate::scene::builder::{self, Number, Point, ShapeSpec};

pub(super) const SHAPES: &[&str] = &[
    "Circle",
    "Sphere",
    "Rect",
    "Cuboid",
    "Segment",
    "Polyline",
    "Capsule",
    "Cylinder",
    "Polygon",
    "PolygonWithHoles",
    "ConvexHull",
    "Mesh",
    "Placed",
    "Union",
    "Region",
];

pub(super) fn read_shape(reader: &mut Reader, node: &Node) -> Parsed<ShapeSpec> {
    let name = node.name().ok_or_else(|| node.expected("a shape, such as `Circle(radius: 1)`"))?;
    Ok(match name {
        "Circle" => {
            ball(reader, node, "Circle", 2).map(|(center, radius)| builder::circle(center, radius))?
        }
        "Sphere" => {
            ball(reader, node, "Sphere", 3).map(|(center, radius)| builder::sphere(center, radius))?
        }
        "Rect" => corners(reader, node, "Rect").map(|(min, max)| builder::rect(min, max))?,
        "Cuboid" => corners(reader, node, "Cuboid").map(|(min, max)| builder::cuboid(min, max))?,
        "Segment" => {
            let [from, to] = node.arguments("Segment((x, y), (x, y))")?;
            builder::segment(reader.point(from)?, reader.point(to)?)
        }
        "Capsule" => {
            let fields = node.structure("Capsule", &["from", "to", "radius"])?;
            let from = reader.point(fields.required("from")?)?;
            let to = reader.point(fields.required("to")?)?;
            builder::capsule(from, to, reader.number(fields.required("radius")?)?)
        }
        "Cylinder" => {
            let fields = node.structure("Cylinder", &["from", "to", "radius"])?;
            let from = reader.point(fields.required("from")?)?;
            let to = reader.point(fields.required("to")?)?;
            builder::cylinder(from, to, reader.number(fields.required("radius")?)?)
        }
        "Mesh" => read_mesh(reader, node)?,
        "Placed" => read_placed(reader, node)?,
        "Polyline" => {
            let [points] = node.arguments("Polyline([(x, y), ...])")?;
            builder::polyline(reader.points(points)?)
        }
        "ConvexHull" if node.items().iter().any(|item| item.key().is_some()) => {
            let fields = node.structure("ConvexHull", &["points", "radius"])?;
            let points = reader.points(fields.required("points")?)?;
            builder::rounded_hull(points, reader.optional_number(&fields, "radius")?)
        }
        "ConvexHull" => {
            let [points] = node.arguments("ConvexHull([(x, y), ...])")?;
            builder::convex_hull(reader.points(points)?)
        }
        "Polygon" => {
            let [outer] = node.arguments("Polygon([(x, y), ...])")?;
            builder::polygon(reader.points(outer)?)
        }
        "PolygonWithHoles" => {
            let fields = node.structure("PolygonWithHoles", &["outer", "holes"])?;
            let outer = reader.points(fields.required("outer")?)?;
            let rings =
                |holes: &Node| holes.each("a list of rings, `[[...], ...]`", |ring| reader.points(ring));
            builder::polygon_with_holes(outer, fields.optional("holes").map_or(Ok(Vec::new()), rings)?)
        }
        "Union" => {
            let [parts] = node.arguments("Union([shape, ...])")?;
            builder::union(parts.each(LIST, |part| read_shape(reader, part))?)
        }
        "Region" => {
            let [formula] = node.arguments("Region(\"formula\")")?;
            builder::region(reader.region(formula)?)
        }
        _ => {
            let help = suggestion(usual_name(name), "shapes", SHAPES);
            return Err(Fault::new(format!("unknown shape {}", quoted(name)), node.head()).help(help));
        }
    })
}

fn read_placed(reader: &mut Reader, node: &Node) -> Parsed<ShapeSpec> {
    let fields = node.structure("Placed", &["shape", "at", "rotation"])?;
    let shape = read_shape(reader, fields.required("shape")?)?;
    let at = fields.optional("at").map(|at| reader.point(at)).transpose()?;
    let rotation = fields.optional("rotation").map(|rotation| reader.rotation(rotation)).transpose()?;
    Ok(builder::optionally_placed(shape, at, rotation))
}

fn ball(reader: &mut Reader, node: &Node, name: &'static str, dimension: usize) -> Parsed<(Point, Number)> {
    let fields = node.structure(name, &["center", "radius"])?;
    let center = reader.optional_point(&fields, "center", dimension)?;
    Ok((center, reader.number(fields.required("radius")?)?))
}

fn corners(reader: &mut Reader, node: &Node, name: &'static str) -> Parsed<(Point, Point)> {
    let fields = node.structure(name, &["min", "max"])?;
    let (min, max) = (fields.required("min")?, fields.required("max")?);
    Ok((reader.point(min)?, reader.point(max)?))
}

/// Our name for a shape that other programs call something else.
fn usual_name(name: &str) -> &str {
    match name.to_lowercase().as_str() {
        "disc" | "disk" | "point" => "Circle",
        "ball" => "Sphere",
        "box" | "square" => "Rect",
        "cube" => "Cuboid",
        "line" => "Segment",
        "linestring" => "Polyline",
        "trimesh" | "stl" | "obj" => "Mesh",
        "transform" | "transformed" | "rotated" | "translated" => "Placed",
        "triangle" => "Polygon",
        _ => name,
    }
}
