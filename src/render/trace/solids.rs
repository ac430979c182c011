//! Contact in floats for a scene of solids, which has no formula.

use std::cell::OnceCell;
use std::f64::consts::PI;

use crate::budget::Budget;
use crate::contact::linkage::LinkageWorld;
use crate::contact::solid::SolidWorld;
use crate::cspace::solid::{BodySpace, Pose};
use crate::cspace::{Axis, AxisKind, Configuration};
use crate::kinematics::{Linkage, Travel};
use crate::number::{Interval, Rational};
use crate::render::frame::Block;
use crate::render::point::{Point, point};
use crate::scene::Scene;

/// A joint's range is shown no further than this. URDFs write a joint with no limits as one with huge ones.
const VAST: f64 = 100.0;

pub struct Solids {
    scene: Scene,
    /// The parts of a quaternion count as lengths from -1 to 1, and so do angles in radians, over their ranges.
    pub axes: Vec<Axis>,
    /// Built when first needed, since a large mesh takes a while.
    world: OnceCell<SolidWorld>,
    linkage_world: OnceCell<LinkageWorld>,
}

/// The numbers of the coordinates that are parts of quaternions.
pub fn quaternion_coordinates(scene: &Scene) -> Vec<usize> {
    let starts = scene.robot().quaternion_starts(scene.dimension());
    starts.into_iter().flat_map(|start| start..start + 4).collect()
}

fn rounded(exact: &[Rational]) -> Point {
    point(exact.iter().map(Rational::to_f64))
}

/// The bounds, or else a box round the obstacles and the queries.
fn positions(scene: &Scene) -> Block {
    if let Some(bounds) = scene.bounds() {
        return Block::EMPTY.with([rounded(&bounds.min), rounded(&bounds.max)]).padded(0.0, 3);
    }
    let ends = scene.queries().iter().flat_map(|query| [rounded(&query.start), rounded(&query.goal)]);
    let mut block = Block::EMPTY.with(ends);
    for shape in scene.obstacles() {
        shape.for_each_point(&mut |centre, radius| {
            let arm = Point::repeat(radius.map_or(0.0, Rational::to_f64));
            block = block.with([rounded(centre) - arm, rounded(centre) + arm]);
        });
    }
    block.padded(0.2, 3)
}

impl Solids {
    pub fn new(scene: &Scene) -> Self {
        let axis = |low, high| {
            let range = Interval { low, high };
            Axis { kind: AxisKind::Length { origin: Rational::zero(), range, occupied: range }, weight: 1.0 }
        };
        let (Block { min, max }, mut axes) = (positions(scene), Vec::new());
        for body in scene.free_bodies() {
            axes.extend((0..3).map(|k| axis(min[k], max[k])));
            axes.extend((0..4).filter(|_| body.turns).map(|_| axis(-1.0, 1.0)));
        }
        if scene.has_urdf() {
            axes.extend(Linkage::new(scene).travels.iter().map(|travel| match travel {
                Travel::Limited(ends) => match ends.each_ref().map(|end| end.to_f64().clamp(-VAST, VAST)) {
                    [low, high] if low < high => axis(low, high),
                    [only, _] => axis(only - 0.5, only + 0.5),
                },
                Travel::Endless => axis(-PI, PI),
                Travel::Position(k) => axis(min[*k], max[*k]),
                Travel::Quaternion(_) => axis(-1.0, 1.0),
            }));
        }
        Self { scene: scene.clone(), axes, world: OnceCell::new(), linkage_world: OnceCell::new() }
    }

    pub fn is_free(&self, configuration: &[f64]) -> bool {
        if self.scene.has_urdf() {
            self.are_links_free(configuration)
        } else {
            self.are_bodies_free(configuration)
        }
    }

    fn are_links_free(&self, configuration: &[f64]) -> bool {
        let world = self.linkage_world.get_or_init(|| LinkageWorld::new(&self.scene));
        let exact: Option<Vec<Rational>> =
            configuration.iter().map(|&value| Rational::from_f64(value)).collect();
        let is_zero = |start: usize| configuration[start..start + 4] == [0.0; 4];
        !self.scene.robot().quaternion_starts(3).into_iter().any(is_zero)
            && exact
                .is_some_and(|at| matches!(world.contact(&Configuration(at), &Budget::default()), Ok(None)))
    }

    /// Of a mesh that is not convex only the surface counts, so a body wholly inside one looks free.
    fn are_bodies_free(&self, configuration: &[f64]) -> bool {
        let world = self.world.get_or_init(|| SolidWorld::new(&self.scene));
        let pose = |(place, body): (nalgebra::Isometry3<f64>, &BodySpace)| Pose {
            position: place.translation.vector - rounded(&world.space.center)
                + place.rotation * rounded(&body.pivot),
            rotation: place.rotation,
        };
        let poses: Vec<Pose> =
            self.scene.poses(configuration).into_iter().zip(&world.space.bodies).map(pose).collect();
        let is_finite = poses.iter().all(|pose| pose.position.sum().is_finite());
        is_finite && world.stance(poses.into(), 1e-3 * world.space.size(), &mut 0).room > 0.0
    }
}
