//! Where a planar robot is near its surroundings or itself, in floats. This only guides.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::edge_tree::Window;
use super::float_scene::{FloatPiece, FloatScene, Vec2};
use crate::contact::near_place::NearPlace;
use crate::cspace::solid::{Frame, Vec3};

/// A convex piece in the workspace: the points within `radius` of a ring of corners.
struct Placed {
    corners: SmallVec<[Vec2; 8]>,
    radius: f64,
}

impl Placed {
    fn new(piece: &FloatPiece, frame: &Frame) -> Self {
        let place = |vertex: &Vec2| frame.place(&vertex.push(0.0)).xy();
        Self { corners: piece.vertices.iter().map(place).collect(), radius: piece.radius }
    }

    /// The vector to a point from the nearest point of the ring.
    fn offset_to(&self, point: Vec2) -> Vec2 {
        let count = self.corners.len();
        let from_side = |side: usize| {
            let (from, to) = (self.corners[side], self.corners[(side + 1) % count]);
            let share = (point - from).dot(&(to - from)) / (to - from).norm_squared().max(f64::MIN_POSITIVE);
            point - from.lerp(&to, share.clamp(0.0, 1.0))
        };
        let sides = (1..if count > 2 { count } else { 1 }).map(from_side);
        sides.fold(from_side(0), |a, b| if b.norm_squared() < a.norm_squared() { b } else { a })
    }

    /// Each corner of either that is within a distance of the other: the distance, the corner, and the way
    /// for this piece to leave.
    fn approaches(&self, other: &Self, within: f64, mut visit: impl FnMut(f64, Vec3, Vec3)) {
        for (cornered, sided, sign) in [(self, other, 1.0), (other, self, -1.0)] {
            for &corner in &cornered.corners {
                let offset = sided.offset_to(corner);
                let distance = offset.norm() - self.radius - other.radius;
                if distance < within {
                    let normal = offset.try_normalize(0.0).unwrap_or_default() * sign;
                    visit(distance, corner.push(0.0), normal.push(0.0));
                }
            }
        }
    }
}

impl FloatScene {
    /// The places where bodies in these frames are within a distance of something. They must be free.
    pub fn near_places(&self, frames: &[Frame], within: f64) -> Vec<NearPlace> {
        let pieces =
            |body: usize| self.bodies[body].pieces.iter().map(move |p| Placed::new(p, &frames[body]));
        let mut found = Vec::new();
        let mut add = |body: usize, piece: &Placed, other: Option<usize>, target: &Placed| {
            piece.approaches(target, within, |distance, point, normal| {
                found.push(NearPlace { body, other, distance, point, normal })
            })
        };
        for body in 0..self.bodies.len() {
            for piece in pieces(body) {
                let (first, reach) = (piece.corners[0], piece.radius + within);
                let low = piece.corners.iter().fold(first, |low, v| low.inf(v)).add_scalar(-reach);
                let high = piece.corners.iter().fold(first, |high, v| high.sup(v)).add_scalar(reach);
                let _ = self.edges_in(&Window::of_box(low.into(), high.into()), &mut 0, |edge| {
                    let edge = &self.edges[edge];
                    add(body, &piece, None, &Placed { corners: edge.ends[..].into(), radius: edge.radius });
                    ControlFlow::Continue(())
                });
            }
        }
        for &(body, other) in &self.pairs {
            for piece in pieces(body) {
                pieces(other).for_each(|target| add(body, &piece, Some(other), &target));
            }
        }
        found
    }
}
