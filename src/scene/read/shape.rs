//! Reading shapes.

use super::Reader;
use super::values::{at_least, check_corners};
use crate::input::{Fault, Parsed, quoted, suggestion};
use crate::number::Rational;
use crate::scene::Shape;
use crate::scene::model::box_corners;
use crate::scene::rings::check_rings;
use crate::scene::ron::Node;

pub(super) const SHAPES: &[&str] = &[
    "Circle",
    "Sphere",
    "Rect",
    "Cuboid",
    "Segment",
    "Polyline",
    "Capsule",
    "Polygon",
    "PolygonWithHoles",
    "ConvexHull",
    "Union",
    "Region",
];

impl Reader<'_> {
    pub(super) fn shapes(&mut self, nodes: &[Node]) -> Parsed<Vec<Shape>> {
        self.each(nodes, Self::shape)
    }

    pub(super) fn shape(&mut self, node: &Node) -> Parsed<Shape> {
        let thin = |points| Shape::Convex { points, radius: Rational::zero() };
        let name = node.name().ok_or_else(|| node.expected("a shape, such as `Circle(radius: 1)`"))?;
        match name {
            "Circle" => self.ball(node, "Circle", 2),
            "Sphere" => self.ball(node, "Sphere", 3),
            "Rect" => self.corners(node, "Rect", 2).map(thin),
            "Cuboid" => self.corners(node, "Cuboid", 3).map(thin),
            "Segment" => self.each(node.arguments::<2>("Segment((x, y), (x, y))")?, Self::point).map(thin),
            "Polyline" => {
                self.points(&node.arguments::<1>("Polyline([(x, y), ...])")?[0], 2).map(Shape::Polyline)
            }
            "ConvexHull" => self.points(&node.arguments::<1>("ConvexHull([(x, y), ...])")?[0], 1).map(thin),
            "Capsule" => {
                let fields = node.structure("Capsule", &["from", "to", "radius"])?;
                let points = vec![self.point(fields.required("from")?)?, self.point(fields.required("to")?)?];
                Ok(Shape::Convex { points, radius: self.size(&fields, "radius")? })
            }
            "Polygon" => self.polygon(node, &node.arguments::<1>("Polygon([(x, y), ...])")?[0], &[]),
            "PolygonWithHoles" => {
                let fields = node.structure("PolygonWithHoles", &["outer", "holes"])?;
                let holes =
                    super::optional_list(fields.optional("holes"), "a list of rings, `[[...], ...]`")?;
                self.polygon(node, fields.required("outer")?, holes)
            }
            "Union" => {
                let [parts] = node.arguments("Union([shape, ...])")?;
                self.shapes(at_least(parts, 1, "shape")?).map(Shape::Union)
            }
            "Region" => self.region(node),
            _ => Err(Fault::new(format!("unknown shape {}", quoted(name)), node.head()).help(suggestion(
                usual_name(name),
                "shapes",
                SHAPES,
            ))),
        }
    }

    fn ball(&mut self, node: &Node, name: &'static str, dimension: usize) -> Parsed<Shape> {
        let fields = node.structure(name, &["center", "radius"])?;
        self.settle(dimension, node.head())?;
        let center = self.optional_point(fields.optional("center"), dimension)?;
        Ok(Shape::Convex { points: vec![center], radius: self.size(&fields, "radius")? })
    }

    fn corners(&mut self, node: &Node, name: &'static str, dimension: usize) -> Parsed<Vec<Vec<Rational>>> {
        let fields = node.structure(name, &["min", "max"])?;
        self.settle(dimension, node.head())?;
        let (min_node, max_node) = (fields.required("min")?, fields.required("max")?);
        let (min, max) = (self.point(min_node)?, self.point(max_node)?);
        check_corners((&min, min_node), (&max, max_node))?;
        Ok(box_corners(&min, &max))
    }

    fn polygon(&mut self, node: &Node, outer: &Node, holes: &[Node]) -> Parsed<Shape> {
        self.settle(2, node.head())?;
        let nodes: Vec<&Node> = std::iter::once(outer).chain(holes).collect();
        let rings = nodes.iter().map(|ring| self.points(ring, 3)).collect::<Parsed<Vec<_>>>()?;
        check_rings(&rings, &|ring, vertex| nodes[ring].items[vertex].span(), &mut self.allowance)?;
        Ok(Shape::Polygon { rings })
    }

    fn region(&mut self, node: &Node) -> Parsed<Shape> {
        let [text] = node.arguments("Region(\"formula\")")?;
        self.region.get_or_insert(node.head());
        let dimension = self.dimension.map_or(3, |(dimension, _)| dimension);
        let formula = self.formula(text, &["x", "y", "z"][..dimension])?;
        if self.dimension.is_none() {
            formula.for_each_atom(&mut |poly, _| {
                if poly.degree(2) > 0 {
                    self.dimension = Some((3, text.span()));
                }
            });
        }
        Ok(Shape::Region(formula))
    }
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
        "triangle" => "Polygon",
        _ => name,
    }
}
