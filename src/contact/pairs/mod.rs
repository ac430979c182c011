//! The formula of each constraint, in pose variables. Each pair of shapes has a file.

mod body_bounds;
mod locus;
mod piece_piece;
mod point_formula;
mod point_polyhedron;
mod polygon_polygon;

use super::body::{MovingBody, Side};
use super::constraint::{BodyPiece, Constraint};
use super::world::World;
use crate::formula::Formula;
use piece_piece::{Method, PlacedPiece};

/// Two things that must not touch, and for which no formula is known.
#[derive(Debug, thiserror::Error)]
#[error("contact between {0} is not supported")]
pub(crate) struct UnsupportedPair(&'static str);

/// Which formula a constraint takes, and of what.
enum Pair<'a> {
    Pieces(Method, [PlacedPiece<'a>; 2]),
    BodyBounds(&'a MovingBody, Side),
    PointFormula(&'a MovingBody, &'a Formula),
}

fn classify<'a>(world: &'a World, constraint: &'a Constraint) -> Result<Pair<'a>, UnsupportedPair> {
    let placed = |BodyPiece { body, piece }| {
        let body = &world.bodies[body];
        PlacedPiece { piece: &body.pieces[piece], chain: &body.chain }
    };
    let pieces = match *constraint {
        Constraint::Obstacle { moving, obstacle, target } => {
            [PlacedPiece { piece: &world.obstacles[obstacle][target], chain: &[] }, placed(moving)]
        }
        Constraint::Pair { later, earlier } => [placed(earlier), placed(later)],
        Constraint::Bounds { body, side } => {
            let body = &world.bodies[body];
            if body.turns() && world.dimension != 2 {
                return Err(UnsupportedPair("a body that turns in space and the bounds"));
            }
            return Ok(Pair::BodyBounds(body, side));
        }
        Constraint::Formula { body, ref free, .. } => {
            let body = &world.bodies[body];
            if !body.is_sliding_point() || !world.clearance.is_zero() {
                return Err(UnsupportedPair("a region and anything but a point with no clearance"));
            }
            return Ok(Pair::PointFormula(body, free));
        }
    };
    let method = Method::of(&pieces).ok_or(UnsupportedPair("shapes that turn in space"))?;
    Ok(Pair::Pieces(method, pieces))
}

/// Whether [`formula`] can be called on a constraint.
pub(super) fn check_supported(world: &World, constraint: &Constraint) -> Result<(), UnsupportedPair> {
    classify(world, constraint).map(drop)
}

/// Exactly where a supported constraint holds, for a robot with `axis_count` axes.
pub(super) fn formula(world: &World, constraint: &Constraint, axis_count: usize) -> Formula {
    match classify(world, constraint).expect("a free space holds only supported constraints") {
        Pair::Pieces(method, pieces) => piece_piece::apart(method, pieces, &world.clearance),
        Pair::BodyBounds(body, side) => body_bounds::within(world, body, side),
        Pair::PointFormula(body, free) => point_formula::satisfies(body, free, axis_count),
    }
}
