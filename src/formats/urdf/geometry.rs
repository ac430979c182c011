//! The shape of a `collision` or a `visual`.

use super::element::{Origin, attribute, child, missing, numbers};
use super::meshes::Meshes;
use crate::formats::xml::{Element, place, tag};
use crate::input::{Fault, Parsed, quoted, suggestion};
use crate::number::{Rational, Sign};
use crate::scene::{Shape, box_corners};

const SHAPES: [&str; 5] = ["box", "sphere", "cylinder", "capsule", "mesh"];

/// The shape, in the frame of its link.
pub(super) fn read_shape(owner: Element, meshes: &mut Meshes) -> Parsed<Shape> {
    let (origin, element) = (Origin::of(owner)?, shape_element(child(owner, "geometry")?)?);
    let half = |size: Rational| size * Rational::new(1, 2);
    let ends = |length: Rational| {
        let end = half(length);
        [-&end, end].map(|z| vec![Rational::zero(), Rational::zero(), z])
    };
    let shape = match tag(element) {
        "sphere" => {
            let [radius] = sizes(element, "radius")?;
            return Ok(Shape::Convex { points: vec![origin.at.into()], radius });
        }
        "box" => {
            let max = sizes::<3>(element, "size")?.map(half);
            Shape::Convex {
                points: box_corners(&max.each_ref().map(|side| -side), &max),
                radius: Rational::zero(),
            }
        }
        "mesh" => Shape::Mesh(meshes.named(attribute(element, "filename")?, scale(element)?)?),
        name => {
            let ([radius], [length]) = (sizes(element, "radius")?, sizes(element, "length")?);
            if name == "capsule" || radius.is_zero() {
                Shape::Convex { points: ends(length).into(), radius }
            } else if length.is_zero() {
                return Err(Fault::new("the cylinder has no length", place(element))
                    .help("give it one, however small"));
            } else {
                let [from, to] = ends(length);
                Shape::Cylinder { from, to, radius }
            }
        }
    };
    let placement = origin.placement();
    Ok(if placement.is_identity() { shape } else { shape.placed(&placement) })
}

/// The one shape in a `geometry`. It may have a prefix, as `drake:capsule` does.
fn shape_element(geometry: Element) -> Parsed<Element> {
    let elements = || geometry.children().filter(Element::is_element);
    let mut shapes = elements().filter(|&element| SHAPES.contains(&tag(element)));
    match (shapes.next(), shapes.next(), elements().next()) {
        (Some(shape), None, _) => Ok(shape),
        (Some(_), Some(second), _) => Err(Fault::new("this `geometry` has a second shape", place(second))
            .help("give each shape a `collision` of its own")),
        (None, _, Some(other)) => Err(Fault::new(
            format!("unknown shape {}", quoted(tag(other))),
            place(other),
        )
        .help(suggestion(tag(other), "shapes", &SHAPES))),
        (None, _, None) => Err(Fault::new("this `geometry` has no shape", place(geometry))
            .help("add a `box`, `sphere`, `cylinder`, `capsule` or `mesh`")),
    }
}

fn sizes<const N: usize>(element: Element, name: &str) -> Parsed<[Rational; N]> {
    let (sizes, span) = numbers::<N>(element, name)?.ok_or_else(|| missing(element, name))?;
    if sizes.iter().any(|size| size.sign() == Sign::Negative) {
        return Err(Fault::new(format!("`{name}` is negative"), span).help("it must be zero or more"));
    }
    Ok(sizes)
}

fn scale(mesh: Element) -> Parsed<Option<[Rational; 3]>> {
    match numbers::<3>(mesh, "scale")? {
        Some((factors, span)) if factors.iter().any(Rational::is_zero) => {
            Err(Fault::new("`scale` has a zero", span)
                .help("it multiplies each coordinate: `0.001 0.001 0.001` turns millimetres into metres"))
        }
        scale => Ok(scale.map(|(factors, _)| factors)),
    }
}
