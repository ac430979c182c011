//! When a body is strictly within one side of the bounds.

use super::locus::{ScaledPose, plus_constant, positive};
use crate::contact::body::{MovingBody, Side};
use crate::contact::world::World;
use crate::formula::Formula;
use crate::geometry::{Scale, Vector};
use crate::kinematics::Joint;
use crate::number::Relation;
use crate::poly::Poly;

/// True if there are no bounds, or if the body is empty.
pub(super) fn within(world: &World, body: &MovingBody, side: Side) -> Formula {
    let formula = if body.turns() { turning(world, body, side) } else { sliding(world, body, side) };
    formula.unwrap_or_else(|| Formula::constant(true))
}

fn sliding(world: &World, body: &MovingBody, side: Side) -> Option<Formula> {
    let (limit, axis) = (world.slide_limit(body, side)?, body.slide()?.start + side.coordinate);
    let relation = if side.is_upper { Relation::Less } else { Relation::Greater };
    Some(Formula::atom(plus_constant(2 * axis, &-limit), relation))
}

/// A half-plane is convex, so it holds the body if it holds the disc about each corner of its hull.
fn turning(world: &World, body: &MovingBody, side: Side) -> Option<Formula> {
    let (level, outline) = (world.level(side)?, body.outline());
    let numbers = outline.iter().flat_map(|piece| piece.vertices.iter().flatten().chain([&piece.radius]));
    let scale = Scale::clearing(numbers.chain([&level]).chain(body.chain.iter().flat_map(Joint::constants)));
    let pose = ScaledPose::relative(&body.chain, &[], &scale);
    let mut base = Vector::default();
    base.0[side.coordinate] = scale.integer(&level);
    let unit = Vector::unit(side.coordinate);
    let inward = if side.is_upper { -&unit } else { unit };
    let discs = outline.iter().flat_map(|piece| piece.vertices.iter().map(|v| (v, &piece.radius)));
    Some(Formula::all(discs.map(|(center, radius)| {
        let depth = pose.locus(&scale.vector(center)).height(&base, &inward);
        positive(depth - Poly::constant(scale.integer(radius)))
    })))
}
