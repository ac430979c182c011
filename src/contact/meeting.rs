//! About where a constraint fails, in floats. This only informs.

use super::constraint::{BodyPiece, Constraint};
use super::solid::{Convex, PiecePair};
use super::world::World;
use crate::cspace::solid::{Frame, Vec3};
use crate::geometry::Piece;
use crate::kinematics::{Joint, Pose};

/// Where a configuration, as offsets, puts the end of a chain.
pub(crate) fn frame_of_chain(chain: &[Joint], at: &[f64]) -> Frame {
    let pose = Pose::of_chain(chain, &at);
    let [cos, sin] = pose.rotation.unwrap_or([1.0, 0.0]);
    let rotation = nalgebra::Matrix3::new(cos, -sin, 0.0, sin, cos, 0.0, 0.0, 0.0, 1.0);
    Frame { rotation, origin: Vec3::from(pose.translation) }
}

/// A piece in the plane lies in z = 0.
fn placed(piece: &Piece, frame: &Frame) -> Convex {
    let vertices = piece.vertices.iter().map(|v| Vec3::from_fn(|k, _| v.get(k).map_or(0.0, |x| x.to_f64())));
    Convex::hull(vertices.map(|vertex| frame.place(&vertex)), piece.radius.to_f64())
}

/// A point of the contact, measured from the world's centre. `None` for a `Custom` robot, which has no workspace.
pub(super) fn meeting_point(world: &World, constraint: &Constraint, at: &[f64]) -> Option<Vec3> {
    let (frame, still) = (|body: usize| frame_of_chain(&world.bodies[body].chain, at), Frame::identity());
    let own = |BodyPiece { body, piece }| placed(&world.bodies[body].pieces[piece], &frame(body));
    let [first, second] = match *constraint {
        Constraint::Obstacle { moving, obstacle, target } => {
            [own(moving), placed(&world.obstacles()[obstacle][target], &still)]
        }
        Constraint::Pair { later, earlier } => [own(later), own(earlier)],
        Constraint::Bounds { body, side } => {
            let outward = Vec3::ith(side.coordinate, if side.is_upper { 1.0 } else { -1.0 });
            let pieces = (0..world.bodies[body].pieces.len()).map(|piece| own(BodyPiece { body, piece }));
            let tips = pieces.map(|piece| piece.support(&outward) + outward * piece.radius);
            return tips.max_by(|a, b| a.dot(&outward).total_cmp(&b.dot(&outward)));
        }
        Constraint::Formula { body, obstacle, .. } => {
            return obstacle.map(|_| own(BodyPiece { body, piece: 0 }).support(&Vec3::x()));
        }
    };
    Some(PiecePair::new(&first, &still, &second, world.clearance.to_f64()).meeting_point())
}
