//! A disc inside a planar body, and one around it.

use crate::contact::FreeSpace;
use crate::contact::plane::{FloatScene, Vec2};
use crate::geometry::inscribed_ball;
use crate::kinematics::Pose;
use crate::number::Rational;

/// Both discs have the same centre, and both include the clearance.
pub(crate) struct InnerDisc {
    pub body: usize,
    /// In the body's frame, rounded.
    pub center: Vec2,
    /// The body is blocked wherever an edge comes this near to the exact centre.
    pub exact_radius: Rational,
    pub radius: f64,
    /// Where nothing is this near to the centre, the body is free at every angle. A guide only.
    pub outer_radius: f64,
}

impl InnerDisc {
    /// `None` if the body is empty.
    pub fn new(free: &FreeSpace, scene: &FloatScene, body: usize) -> Option<Self> {
        let ball = inscribed_ball(free.pieces(body))?;
        let center = Vec2::new(ball.center[0].to_f64(), ball.center[1].to_f64());
        let pieces = scene.bodies[body].pieces.iter();
        let reaches =
            pieces.flat_map(|piece| piece.vertices.iter().map(|v| (v - center).norm() + piece.radius));
        let exact_radius = ball.radius + free.scene().clearance();
        let outer_radius = reaches.fold(0.0, f64::max) + scene.clearance;
        Some(Self { body, center, radius: exact_radius.to_f64(), exact_radius, outer_radius })
    }

    /// Whether the body is this disc and no more.
    pub fn is_whole_body(&self) -> bool {
        self.outer_radius <= 1.001 * self.radius
    }

    /// Where a configuration puts the centre, to within the rounding that the verifier's margin covers.
    pub fn center_at(&self, scene: &FloatScene, configuration: &[f64]) -> Vec2 {
        let pose = Pose::of_chain(&scene.bodies[self.body].chain, &configuration);
        let [x, y, _] = pose.apply(&[self.center.x, self.center.y, 0.0]);
        Vec2::new(x, y)
    }
}
