//! A scene's geometry, moved so that the workspace lies near zero.

use std::sync::OnceLock;

use super::body::{MovingBody, Side, recenter};
use super::extent::BoundingBox;
use crate::geometry::Piece;
use crate::kinematics::{Joint, JointTree};
use crate::number::Rational;
use crate::scene::Scene;

pub(super) struct World {
    /// In the user's coordinates.
    pub scene: Scene,
    /// The user's point that is zero here.
    pub center: Vec<Rational>,
    pub dimension: usize,
    pub bodies: Vec<MovingBody>,
    /// The bodies, later and earlier, that must keep apart.
    pub body_pairs: Vec<(usize, usize)>,
    pub clearance: Rational,
    /// The longest side of the box in which things happen.
    pub size: Rational,
    /// Whether a formula describes the robot or an obstacle.
    pub has_formulas: bool,
    obstacles: OnceLock<Vec<Vec<Piece>>>,
}

impl World {
    /// With `origins`, one for each axis, lengths are measured from those, provided that bodies
    /// which turn share theirs.
    pub fn new(scene: &Scene, tree: &JointTree, origins: Option<&[Rational]>) -> Self {
        let chains: Vec<Vec<Joint>> = (0..tree.bodies().len()).map(|body| tree.chain(body)).collect();
        let workspace = workspace(scene, &chains);
        let size = workspace.size().unwrap_or_else(|| 1.into());
        let given_center = chains.iter().find_map(|chain| match &chain[..] {
            [Joint::Slide(axes), _, ..] => Some(origins?[axes.clone()].to_vec()),
            _ => None,
        });
        let center = given_center.unwrap_or_else(|| workspace.origin(scene.dimension(), &size));
        let has_regions = scene.obstacles().iter().any(|shape| !shape.regions().is_empty());
        Self {
            scene: scene.clone(),
            dimension: scene.dimension(),
            bodies: (0..chains.len())
                .map(|body| MovingBody::new(tree, body, &center, origins, &size))
                .collect(),
            body_pairs: tree.pairs_to_separate(scene.clearance()),
            center,
            clearance: scene.clearance().clone(),
            size,
            has_formulas: has_regions || scene.robot().formula().is_some(),
            obstacles: OnceLock::new(),
        }
    }

    /// The convex pieces of each of the scene's obstacles. They are cut when first needed.
    pub fn obstacles(&self) -> &[Vec<Piece>] {
        self.obstacles.get_or_init(|| {
            let mut obstacles: Vec<Vec<Piece>> =
                self.scene.obstacles().iter().map(|shape| shape.pieces()).collect();
            let vertices = obstacles.iter_mut().flatten().flat_map(|piece| &mut piece.vertices);
            vertices.for_each(|vertex| recenter(vertex, &self.center));
            obstacles
        })
    }

    /// Where a side of the bounds lies, moved inward by the clearance.
    pub fn level(&self, side: Side) -> Option<Rational> {
        let (bounds, center) = (self.scene.bounds()?, &self.center[side.coordinate]);
        Some(if side.is_upper {
            &bounds.max[side.coordinate] - center - &self.clearance
        } else {
            &bounds.min[side.coordinate] - center + &self.clearance
        })
    }

    /// An offset at and beyond which a sliding body is not within a side: the first, unless it turns.
    pub fn slide_limit(&self, body: &MovingBody, side: Side) -> Option<Rational> {
        let (level, support) = (self.level(side)?, body.support(side)?);
        Some(if side.is_upper { level - support } else { level + support })
    }
}

/// The box in which things happen. The scene's queries count only where nothing else has a size, so
/// that a query is answered alike whether or not the scene lists it.
fn workspace<'a>(scene: &'a Scene, chains: &'a [Vec<Joint>]) -> BoundingBox<'a> {
    let mut around = BoundingBox::default();
    if let Some(bounds) = scene.bounds() {
        around.extend([&bounds.min[..], &bounds.max[..]]);
        return around;
    }
    for shape in scene.obstacles() {
        shape.for_each_point(&mut |point, _| around.extend([point]));
    }
    let is_sized = around.size().is_some();
    for chain in chains {
        let ends = scene.queries().iter().flat_map(|query| [&query.start, &query.goal]);
        match &chain[0] {
            Joint::Slide(axes) if !is_sized => around.extend(ends.map(|end| &end[axes.clone()])),
            Joint::Fixed(base) => around.extend([base.exact()]),
            Joint::Slide(_) | Joint::Turn(_) => {}
        }
    }
    around
}
