//! The formula of each constraint, in pose variables. Each pair of shapes has a file.

mod body_bounds;
mod locus;
mod piece_piece;
mod point_formula;
mod point_polyhedron;
mod polygon_polygon;

use super::constraint::{BodyPiece, Constraint};
use super::world::World;
use crate::formula::Formula;
use piece_piece::{Method, PlacedPiece};

/// Two things that must not touch, and for which no formula is known.
#[derive(Debug, thiserror::Error)]
#[error("contact between {0} is not supported")]
pub(crate) struct UnsupportedPair(&'static str);

const TURNING_IN_SPACE: UnsupportedPair = UnsupportedPair("shapes that turn in space");

/// Whether every constraint that a world can have has a formula.
pub(super) fn check_supported(world: &World) -> Result<(), UnsupportedPair> {
    for body in &world.bodies {
        if world.has_formulas && !(body.is_sliding_point() && world.clearance.is_zero()) {
            return Err(UnsupportedPair("a region and anything but a point with no clearance"));
        } else if world.scene.robot().formula().is_none() {
            // Obstacles and the bounds stand in the workspace's own frame.
            Method::of([&[], &body.chain], world.dimension).ok_or(TURNING_IN_SPACE)?;
        }
    }
    world.body_pairs.iter().try_for_each(|&(later, earlier)| {
        let chains = [earlier, later].map(|body| &world.bodies[body].chain[..]);
        Method::of(chains, world.dimension).map(drop).ok_or(TURNING_IN_SPACE)
    })
}

/// Exactly where a constraint holds, for a robot with `axis_count` axes. The world must have passed
/// [`check_supported`].
pub(super) fn formula(world: &World, constraint: &Constraint, axis_count: usize) -> Formula {
    let placed = |BodyPiece { body, piece }| {
        let body = &world.bodies[body];
        PlacedPiece { piece: &body.pieces[piece], chain: &body.chain }
    };
    let pieces = match *constraint {
        Constraint::Obstacle { moving, obstacle, target } => {
            [PlacedPiece { piece: &world.obstacles()[obstacle][target], chain: &[] }, placed(moving)]
        }
        Constraint::Pair { later, earlier } => [placed(earlier), placed(later)],
        Constraint::Bounds { body, side } => return body_bounds::within(world, &world.bodies[body], side),
        Constraint::Formula { body, ref free, .. } => {
            return point_formula::satisfies(&world.bodies[body], free, axis_count);
        }
    };
    let method =
        Method::of(pieces.map(|placed| placed.chain), world.dimension).expect("the pair is supported");
    piece_piece::apart(method, pieces, &world.clearance)
}

#[test]
fn a_body_that_turns_in_space_is_refused() {
    use crate::kinematics::{Joint, JointTree};

    let scene = "Scene(robot: Translating(Sphere(center: (1, 0, 0), radius: 1)))".parse().unwrap();
    let mut world = World::new(&scene, &JointTree::new(&scene), None);
    assert!(check_supported(&world).is_ok());
    world.bodies[0].chain.push(Joint::Turn(3));
    let refusal = check_supported(&world).unwrap_err().to_string();
    assert_eq!(refusal, "contact between shapes that turn in space is not supported");
}
