//! Noticing shapes that seem to be in another unit than their scene. Floats serve, since it is only a hint.

use super::model::{Robot, Scene};
use super::shape::Shape;
use crate::input::quoted;

/// A body this many times the longest side of the bounds is suspect. A mesh is suspect as soon as
/// it cannot fit along their diagonal.
const BODY: f64 = 10.0;
const MESH_BODY: f64 = 2.0;
/// The same for an obstacle, which may well reach beyond the bounds.
const MESH_OBSTACLE: f64 = 20.0;
/// With no bounds, the robot and the obstacles are compared with each other.
const UNBOUNDED: f64 = 100.0;

impl Scene {
    /// Advice for a robot that is blocked, if it or a mesh is far too large for the rest of the scene.
    pub(crate) fn units_hint(&self) -> Option<String> {
        let bodies = || self.robot.members().iter().filter_map(Robot::shape);
        let sides = self.bounds.as_ref().map(|bounds| bounds.min.iter().zip(&bounds.max));
        let room = sides.map(|sides| sides.map(|(low, high)| (high - low).to_f64()).fold(0.0, f64::max));
        let hint = |subject: &str, shape: &Shape, (other, size): (&str, f64), ratio: f64| {
            let times = width([shape]) / size;
            let advice = match has_mesh(shape) {
                true => "if its mesh is in millimetres and the scene in metres, add `scale: 0.001`",
                false => "check that they are in the same units",
            };
            (times.is_finite() && times >= ratio).then(|| {
                format!(
                    "{subject} is {times:.0} times the size of {other}, so their units may differ: {advice}"
                )
            })
        };
        let of_body = |body: &Shape| match room {
            Some(room) => {
                hint("the robot", body, ("the bounds", room), if has_mesh(body) { MESH_BODY } else { BODY })
            }
            None if has_mesh(body) => {
                hint("the robot", body, ("the obstacles", width(self.obstacles())), UNBOUNDED)
            }
            None => None,
        };
        let (other, ratio) = match room {
            Some(room) => (("the bounds", room), MESH_OBSTACLE),
            None => (("the robot", width(bodies())), UNBOUNDED),
        };
        let mut meshes = self.obstacles.iter().zip(1..).filter(|(shape, _)| has_mesh(shape));
        let of_links = || self.robot.members().iter().find_map(link_hint);
        bodies().find_map(of_body).or_else(of_links).or_else(|| {
            meshes.find_map(|(shape, number)| hint(&format!("obstacle {number}"), shape, other, ratio))
        })
    }
}

/// Advice for a URDF with a mesh that is far larger than the spacing of its joints.
fn link_hint(robot: &Robot) -> Option<String> {
    let Robot::Urdf(mechanism) = robot else { return None };
    let offsets = mechanism.links()[1..].iter().flat_map(|link| link.origin.at());
    let spacing = offsets.map(|offset| offset.to_f64().abs()).fold(0.0, f64::max);
    mechanism.links().iter().find_map(|link| {
        let times = width(link.shapes.iter().filter(|shape| has_mesh(shape))) / spacing;
        (times.is_finite() && times >= UNBOUNDED).then(|| {
            format!(
                "link {} is {times:.0} times the longest distance between joints, so their units may differ: a mesh \
                 in millimetres needs `scale=\"0.001 0.001 0.001\"` in a URDF, or `scale: 0.001` in a scene",
                quoted(&link.name)
            )
        })
    })
}

fn has_mesh(shape: &Shape) -> bool {
    match shape {
        Shape::Union(parts) => parts.iter().any(has_mesh),
        _ => matches!(shape, Shape::Mesh(_)),
    }
}

/// The longest side of a box round the shapes.
fn width<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> f64 {
    let mut ends = [(f64::INFINITY, f64::NEG_INFINITY); 3];
    for shape in shapes {
        shape.for_each_point(&mut |point, radius| {
            let radius = radius.map_or(0.0, |radius| radius.to_f64());
            for ((low, high), coordinate) in ends.iter_mut().zip(point) {
                *low = low.min(coordinate.to_f64() - radius);
                *high = high.max(coordinate.to_f64() + radius);
            }
        });
    }
    ends.iter().map(|(low, high)| high - low).fold(0.0, f64::max)
}
