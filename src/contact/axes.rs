//! The configuration space of a scene: how far each axis must run to hold every free configuration.

use super::body::{MovingBody, Side};
use super::extent::{enclose, rounded_out};
use super::world::World;
use crate::cspace::{Axis, AxisKind, ConfigurationSpace, JointLimits, Travel};
use crate::kinematics::{Freedom, JointTree};
use crate::number::{Enclosure, Interval};

/// No occupied range reaches further, so that its width is a finite float.
const FARTHEST: f64 = 1e300;

pub(super) fn configuration_space(tree: &JointTree, world: &World) -> ConfigurationSpace {
    let size = world.size.to_f64();
    let travel = Travel(world.bodies.iter().map(|body| (body.chain.clone(), body.inertia(size))).collect());
    let axis = |(axis, freedom): (usize, &Freedom)| match *freedom {
        Freedom::Angle(limits) => Axis {
            kind: AxisKind::Angle { limits: limits.map(JointLimits::new) },
            weight: travel.per_degree(axis, tree.freedoms().len()),
        },
        Freedom::Length { body, coordinate } => {
            Axis { kind: length(world, &world.bodies[body], coordinate, axis), weight: 1.0 }
        }
    };
    let axes = tree.freedoms().iter().enumerate().map(axis).collect();
    ConfigurationSpace::new(axes, travel)
}

/// The axis along which a body slides in one coordinate of the workspace.
fn length(world: &World, body: &MovingBody, coordinate: usize, axis: usize) -> AxisKind {
    let size = world.size.to_f64().clamp(1.0 / FARTHEST, FARTHEST);
    let limit = |is_upper| world.slide_limit(body, Side { coordinate, is_upper }).map(|x| enclose(&x));
    let (range, occupied) = if let (Some(low), Some(high)) = (limit(false), limit(true)) {
        let range = if low.low < high.high {
            let range = Interval::new(low.low, high.high);
            rounded_out(range, range.width() / 1024.0)
        } else {
            // Nothing is free.
            padded(low.hull(&high), size / 1024.0)
        };
        (range, range)
    } else {
        let occupied = encounters(world, body, coordinate).or_else(|| {
            let ends = world.scene.queries().iter().flat_map(|query| [&query.start, &query.goal]);
            bounded_hull(ends.map(|end| enclose(&(&end[axis] - &body.origin[coordinate]))))
        });
        let margin = size / 16.0 + body.along(coordinate).width();
        (Interval::ALL, padded(occupied.unwrap_or(Interval::ZERO), margin))
    };
    let occupied = match occupied.intersect(&Interval::new(-FARTHEST, FARTHEST)) {
        near if near.low < near.high => near,
        _ => occupied.intersect(&Interval::new(f64::MIN, f64::MAX)),
    };
    AxisKind::Length { origin: body.origin[coordinate].clone(), range, occupied }
}

/// The offsets at which a sliding body can meet an obstacle's shapes or an arm, if it ever can.
fn encounters(world: &World, body: &MovingBody, coordinate: usize) -> Option<Interval> {
    let arms = world.bodies.iter().filter(|other| other.slide().is_none());
    let mut spans: Vec<Interval> = arms.map(|link| link.along(coordinate)).collect();
    for shape in world.scene.obstacles() {
        shape.for_each_point(&mut |point, radius| {
            let at = enclose(&(&point[coordinate] - &world.center[coordinate]));
            spans.push(radius.map_or(at, |radius| at.add(&enclose(radius).symmetric())));
        });
    }
    Some(
        bounded_hull(spans.into_iter())?
            .sub(&body.along(coordinate))
            .add(&enclose(&world.clearance).symmetric()),
    )
}

fn bounded_hull(spans: impl Iterator<Item = Interval>) -> Option<Interval> {
    spans.filter(Interval::is_bounded).reduce(|a, b| a.hull(&b))
}

/// The interval grown by about a positive margin, to simple ends.
fn padded(span: Interval, margin: f64) -> Interval {
    rounded_out(span.add(&Interval::new(-margin, margin)), margin)
}
