//! A scene in space as convex pieces in floats, and a bound on their rounding.

use std::sync::Arc;

use super::body::{PivotChoice, SolidBody};
use super::rigid_set::{LARGEST, RigidSet};
use super::seams::bridges;
use super::tree::Tree;
use crate::contact::constraint::Touched;
use crate::cspace::solid::{Frame, Pose, SolidSpace, Vec3, rounded};
use crate::number::Rational;
use crate::scene::{Bounds, Scene, Shape, box_corners};

/// Rounding changes a length by less than this many bits of the largest magnitude involved. A test takes
/// well under a thousand operations, each of which is right to 53 bits, and a mesh's vertices are right to 48.
pub(crate) const MARGIN_BITS: u32 = 40;

/// Clones share their geometry.
#[derive(Clone)]
pub(crate) struct SolidWorld {
    pub scene: Scene,
    pub space: SolidSpace,
    pub bodies: Vec<Arc<SolidBody>>,
    /// Each side of the bounds is one of these too, as a thick plate.
    pub obstacles: Arc<RigidSet>,
    pub clearance: f64,
    /// The lowest and highest corners of the bounds.
    pub bounds: Option<[Vec3; 2]>,
    /// At least the size of any coordinate of the obstacles, plus that of the bodies.
    magnitude: f64,
}

/// Two things that may not touch: a body, and an earlier body or else the obstacles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Parties {
    pub body: usize,
    pub other: Option<usize>,
}

impl Parties {
    /// The body's frame, as seen from that of what it must avoid.
    pub fn frame(self, poses: &[Pose]) -> Frame {
        let frame = poses[self.body].frame();
        self.other.map_or(frame, |other| frame.seen_from(&poses[other].frame()))
    }
}

impl SolidWorld {
    pub fn new(scene: &Scene) -> Self {
        let center = middle_of(scene);
        let obstacles = obstacle_set(scene, &center);
        Self::among(scene, Arc::new(obstacles), center, PivotChoice::Central)
    }

    /// The world of a scene with the same obstacles and bounds, and another robot.
    pub fn with_robot_of(&self, scene: &Scene) -> Self {
        Self::among(scene, self.obstacles.clone(), self.space.center.clone(), PivotChoice::Central)
    }

    /// The same world, with each pivot at the centre of its body's inner ball.
    pub fn with_pivots_in_balls(&self) -> Self {
        Self::among(&self.scene, self.obstacles.clone(), self.space.center.clone(), PivotChoice::InBall)
    }

    fn among(scene: &Scene, obstacles: Arc<RigidSet>, center: Vec<Rational>, pivot: PivotChoice) -> Self {
        let extent = obstacles.tree.root().map_or(0.0, |root| root.center.norm() + root.radius);
        let least_size = if extent > 0.0 { extent / 256.0 } else { 1.0 };
        let prepared = scene.free_bodies().into_iter().enumerate().map(|(number, body)| {
            let (body, space) = SolidBody::new(&body, number, least_size, pivot);
            (Arc::new(body), space)
        });
        let (bodies, spaces): (Vec<_>, Vec<_>) = prepared.unzip();
        let bounds =
            scene.bounds().map(|bounds| [&bounds.min, &bounds.max].map(|corner| rounded(corner, &center)));
        let (space, clearance) = (SolidSpace { center, bodies: spaces }, scene.clearance().to_f64());
        let magnitude = if obstacles.is_moderate() && bodies.iter().all(|body| body.set.is_moderate()) {
            extent + 2.0 * space.size() + clearance
        } else {
            f64::INFINITY
        };
        Self { scene: scene.clone(), space, bodies, obstacles, clearance, bounds, magnitude }
    }

    /// The same world, in which more boxes can be shown to block a thin body.
    pub fn with_seams_bridged(&self) -> Self {
        let bridges = bridges(&self.obstacles, self.margin(0.0));
        Self {
            obstacles: Arc::new(self.obstacles.with_inner_pieces(bridges, &self.space.center)),
            ..self.clone()
        }
    }

    /// A world in which floats see each body scaled about its pivot. It serves only to propose routes.
    pub fn with_bodies_scaled(&self, factor: f64) -> Self {
        let scaled = |body: &Arc<SolidBody>| {
            let mut body = SolidBody::clone(body);
            body.set.tree =
                Tree::new(body.set.tree.pieces().iter().map(|piece| piece.scaled(factor)).collect());
            Arc::new(body)
        };
        Self {
            bodies: self.bodies.iter().map(scaled).collect(),
            clearance: factor * self.clearance,
            ..self.clone()
        }
    }

    /// Bounds the rounding of every length, while no position is further than `distance` from the centre.
    /// It is infinite, and floats prove nothing, if the scene is beyond their range.
    pub fn margin(&self, distance: f64) -> f64 {
        rounding_margin(self.magnitude + distance)
    }

    pub fn margin_at(&self, poses: &[Pose]) -> f64 {
        self.margin(poses.iter().map(|pose| pose.position.norm()).sum())
    }

    pub fn parties(&self) -> impl Iterator<Item = Parties> + use<> {
        let with = |body: usize| {
            [None].into_iter().chain((0..body).map(Some)).map(move |other| Parties { body, other })
        };
        (0..self.bodies.len()).flat_map(with)
    }

    pub fn body_pieces(&self) -> usize {
        self.bodies.iter().map(|body| body.set.tree.pieces().len()).sum()
    }

    /// The pairs of pieces that may not touch.
    pub fn piece_pairs(&self) -> usize {
        let pairs =
            |parties| self.sets(parties).map(|set| set.tree.pieces().len()).into_iter().product::<usize>();
        self.parties().map(pairs).sum()
    }

    /// The set that moves, and the set that it must avoid.
    pub fn sets(&self, Parties { body, other }: Parties) -> [&RigidSet; 2] {
        [&self.bodies[body].set, other.map_or(&*self.obstacles, |other| &self.bodies[other].set)]
    }

    /// A box outside which one body need never take its pivot to get between these positions. If there are no
    /// bounds, a position beyond it can be moved back to it, since the body is then past all obstacles.
    pub fn positions(&self, body: usize, ends: [&Vec3; 2]) -> [Vec3; 2] {
        let around =
            self.obstacles.tree.root().map(|root| [root.center - root.half, root.center + root.half]);
        let [low, high] = self.bounds.or(around).unwrap_or([*ends[0]; 2]);
        let (low, high) = (low.inf(ends[0]).inf(ends[1]), high.sup(ends[0]).sup(ends[1]));
        let space = &self.space.bodies[body];
        // The bounds hold the ball's centre, which is a point of the body.
        let beyond = match self.bounds {
            Some(_) => self.bodies[body].ball_tree.root().map_or(space.reach, |ball| ball.center.norm()),
            None => space.size() + self.clearance,
        };
        let beyond = Vec3::repeat(
            beyond + (beyond + (high - low).max()) / 1024.0 + self.margin(low.norm() + high.norm()),
        );
        [low - beyond, high + beyond]
    }
}

/// Bounds the rounding of lengths up to this magnitude; infinite if that is beyond the range of floats.
pub(crate) fn rounding_margin(magnitude: f64) -> f64 {
    let is_moderate = (1.0 / LARGEST..LARGEST).contains(&magnitude);
    if is_moderate { magnitude / (1_u64 << MARGIN_BITS) as f64 } else { f64::INFINITY }
}

/// The obstacles, and a thick plate for each side of the bounds, measured from `center`.
pub(crate) fn obstacle_set(scene: &Scene, center: &[Rational]) -> RigidSet {
    let plates = scene.bounds().map(plates).unwrap_or_default();
    let shapes =
        scene.obstacles().iter().enumerate().map(|(number, shape)| (shape, Touched::Obstacle(number)));
    RigidSet::new(shapes.chain(plates.iter().map(|plate| (plate, Touched::Bounds))), center)
}

/// A point near where things happen.
fn middle_of(scene: &Scene) -> Vec<Rational> {
    if let Some(Bounds { min, max }) = scene.bounds() {
        return min.iter().zip(max).map(|(low, high)| low.midpoint(high)).collect();
    }
    let zero = vec![Rational::zero(); 3];
    let Some(first) = scene.obstacles().first() else { return zero };
    RigidSet::new([(first, Touched::Bounds)], &zero).exact(0).points()[0].clone()
}

/// Six boxes round the bounds, which no body can get past.
fn plates(Bounds { min, max }: &Bounds) -> Vec<Shape> {
    let thickness = min.iter().zip(max).map(|(low, high)| high - low).max().unwrap_or_else(|| 1.into());
    let plate = |side: usize| {
        let mut low: Vec<Rational> = min.iter().map(|low| low - &thickness).collect();
        let mut high: Vec<Rational> = max.iter().map(|high| high + &thickness).collect();
        match side % 2 {
            0 => high[side / 2] = min[side / 2].clone(),
            _ => low[side / 2] = max[side / 2].clone(),
        }
        Shape::Convex { points: box_corners(&low, &high), radius: Rational::zero() }
    };
    (0..6).map(plate).collect()
}
