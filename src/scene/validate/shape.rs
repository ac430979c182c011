//! Checking shapes.

use super::checker::{Checked, Checker};
use super::formula::{check_scope, normalized, uses};
use super::mesh::check_mesh;
use super::placed::{check_placement, place};
use crate::formula::Formula;
use crate::geometry::{RingDefect, Vertex, check_rings};
use crate::input::quoted;
use crate::number::Rational;
use crate::scene::error::SceneError;
use crate::scene::error::Step::{Field, Index};
use crate::scene::shape::{Shape, box_corners};
use crate::scene::spec::{Number, Point, ShapeForm, ShapeSpec};

type Points = Vec<Vec<Rational>>;

pub(super) fn check_shape(checker: &mut Checker, shape: ShapeSpec) -> Checked<Shape> {
    let shape = match shape.0 {
        ShapeForm::Ball { dimension, center, radius } => {
            checker.settle(dimension)?;
            let points = vec![checker.point_field("center", center)?];
            Shape::Convex { points, radius: checker.size("radius", radius)? }
        }
        ShapeForm::Box { dimension, min, max } => {
            checker.settle(dimension)?;
            let min = checker.point_field("min", min)?;
            let max = checker.point_field("max", max)?;
            checker.corners(&min, &max)?;
            Shape::Convex { points: box_corners(&min, &max), radius: Rational::zero() }
        }
        ShapeForm::Capsule { from, to, radius } => {
            let points = vec![checker.point_field("from", from)?, checker.point_field("to", to)?];
            Shape::Convex { points, radius: checker.size("radius", radius)? }
        }
        ShapeForm::Hull { points, radius } => {
            let points = checker.within(Field("points"), |checker| check_points(checker, points, 1))?;
            Shape::Convex { points, radius: checker.size("radius", radius)? }
        }
        ShapeForm::Polyline(points) => {
            Shape::Polyline(checker.within(Field("points"), |checker| check_points(checker, points, 2))?)
        }
        ShapeForm::Polygon { outer, holes } => check_polygon(checker, outer, holes)?,
        ShapeForm::Cylinder { from, to, radius } => check_cylinder(checker, [from, to], radius)?,
        ShapeForm::Mesh { source, scale } => Shape::Mesh(check_mesh(checker, source, scale)?),
        ShapeForm::Placed { shape, at, rotation, .. } => {
            let placement = check_placement(checker, at, rotation)?;
            let outer = checker.placement.replace(placement);
            let shape = checker.within(Field("shape"), |checker| check_shape(checker, *shape));
            checker.placement = outer;
            return shape;
        }
        ShapeForm::Union { parts, .. } => Shape::Union(
            checker.within(Field("parts"), |checker| checker.list(parts, (1, "shape"), check_shape))?,
        ),
        ShapeForm::Region(formula) => {
            check_region(checker, &formula)?;
            Shape::Region(formula)
        }
        ShapeForm::TooDeep => return Err(checker.too_deep()),
    };
    place(checker, shape)
}

/// Checks the field `shape` of a robot, or of its load.
pub(super) fn check_body(checker: &mut Checker, shape: ShapeSpec) -> Checked<Shape> {
    let shape = checker.within(Field("shape"), |checker| check_shape(checker, shape))?;
    match checker.region.take() {
        None => Ok(shape),
        Some(region) => Err(SceneError::new("a `Region` cannot be part of a robot", region)
            .with_help("build the robot from shapes, or give its free space with `Custom`")),
    }
}

fn check_cylinder(checker: &mut Checker, [from, to]: [Point; 2], radius: Number) -> Checked<Shape> {
    checker.settle(3)?;
    let (from, to) = (checker.point_field("from", from)?, checker.point_field("to", to)?);
    if from == to {
        return Err(SceneError::new("the cylinder has no axis", checker.part(&[Field("to")]))
            .label("this end")
            .also(checker.part(&[Field("from")]), "is the same point as this")
            .with_help("give it a length, however small"));
    }
    Ok(Shape::Cylinder { from, to, radius: checker.size("radius", radius)? })
}

/// Checks that a shape which is valid in another scene suits this one.
pub(super) fn check_shared(checker: &mut Checker, shape: &Shape) -> Checked<()> {
    match shape {
        Shape::Convex { points, .. } | Shape::Polyline(points) => checker.settle(points[0].len()),
        Shape::Polygon { .. } => checker.settle(2),
        Shape::Cylinder { .. } | Shape::Mesh(_) => checker.settle(3),
        Shape::Union(parts) => parts.iter().try_for_each(|part| check_shared(checker, part)),
        Shape::Region(formula) => check_region(checker, formula),
    }
}

/// Numbers the bound variables of each region for the scene's dimension, which is known only at the end.
pub(super) fn normalize_regions(shape: &mut Shape, dimension: usize) {
    match shape {
        Shape::Region(formula) => *formula = normalized(formula, dimension),
        Shape::Union(parts) => parts.iter_mut().for_each(|part| normalize_regions(part, dimension)),
        _ => {}
    }
}

fn check_region(checker: &mut Checker, formula: &Formula) -> Checked<()> {
    if checker.region.is_none() {
        checker.region = Some(checker.part(&[]));
    }
    checker.within(Field("formula"), |checker| {
        check_scope(checker, formula, 3)?;
        if uses(&normalized(formula, 3), 2) { checker.settle(3) } else { Ok(()) }
    })
}

fn check_points(checker: &mut Checker, points: Vec<Point>, least: usize) -> Checked<Points> {
    // On a map nearly every list passes this test, which needs no note of the way to each point.
    let dimension = checker.dimension.as_ref().map(|(dimension, _)| *dimension);
    if points.len() >= least
        && points.iter().all(|point| point.0.as_ref().is_ok_and(|point| Some(point.len()) == dimension))
    {
        return Ok(points.into_iter().map(|point| point.0.unwrap_or_default()).collect());
    }
    checker.list(points, (least, "point"), Checker::point)
}

fn check_polygon(checker: &mut Checker, outer: Vec<Point>, holes: Vec<Vec<Point>>) -> Checked<Shape> {
    checker.settle(2)?;
    let ring = |checker: &mut Checker, points| check_points(checker, points, 3);
    let mut rings = vec![checker.within(Field("outer"), |checker| ring(checker, outer))?];
    rings.extend(checker.within(Field("holes"), |checker| checker.list(holes, (0, "ring"), ring))?);
    match check_rings(&rings, checker.allowance) {
        Ok(()) => Ok(Shape::Polygon { rings }),
        Err(defect) => Err(ring_error(checker, &rings, defect)),
    }
}

fn ring_error(checker: &Checker, rings: &[Points], defect: RingDefect) -> SceneError {
    let part = |Vertex { ring, index }| match ring {
        0 => checker.part(&[Field("outer"), Index(index)]),
        _ => checker.part(&[Field("holes"), Index(ring - 1), Index(index)]),
    };
    let edge = |Vertex { ring, index }| {
        let [from, to] = [index, (index + 1) % rings[ring].len()]
            .map(|index| quoted(&format!("({}, {})", rings[ring][index][0], rings[ring][index][1])));
        format!("the edge from {from} to {to}")
    };
    let at_edges = |problem: &str, [first, second]: [Vertex; 2]| {
        SceneError::new(format!("{problem}: {} meets {}", edge(first), edge(second)), part(first))
            .label("one edge starts here")
            .also(part(second), "the other here")
            .with_help(
                "list each ring's vertices in order round its outline, or split the shape into a `Union`",
            )
    };
    let at_hole = |problem: &str, vertex: Vertex| {
        SceneError::new(format!("hole {} {problem}", vertex.ring), part(vertex)).with_help(
            "holes lie inside the outer ring and outside each other; an island in a hole is its own polygon",
        )
    };
    match defect {
        RingDefect::Crossing(edges @ [a, b]) if a.ring == b.ring => {
            at_edges("the ring crosses itself", edges)
        }
        RingDefect::Crossing(edges) => at_edges("two rings of the polygon cross", edges),
        RingDefect::Overlap(edges) => {
            at_edges("the ring overlaps itself, or crosses itself where it runs along its own edges", edges)
        }
        RingDefect::HoleOutside(vertex) => at_hole("is not inside the outer ring", vertex),
        RingDefect::HolesOverlap(vertex) => at_hole("overlaps another hole", vertex),
        RingDefect::TooTangled(vertex) => {
            SceneError::new("too many edges of this polygon lie on top of each other", part(vertex))
                .with_help("remove the places where it runs back and forth along one line")
        }
    }
}
