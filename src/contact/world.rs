//! A scene's geometry as convex pieces, moved so that the workspace lies near zero.

use super::body::{MovingBody, Side, recenter};
use super::extent::BoundingBox;
use crate::geometry::Piece;
use crate::kinematics::{Joint, JointTree};
use crate::number::Rational;
use crate::scene::{Bounds, Scene};

pub(super) struct World {
    pub dimension: usize,
    pub bodies: Vec<MovingBody>,
    /// The pieces of each of the scene's obstacles.
    pub obstacles: Vec<Vec<Piece>>,
    pub clearance: Rational,
    /// The longest side of the box in which things happen.
    pub size: Rational,
    bounds: Option<Bounds>,
}

impl World {
    /// With `origins`, one for each axis, lengths are measured from those, provided that bodies
    /// which turn share theirs.
    pub fn new(scene: &Scene, tree: &JointTree, origins: Option<&[Rational]>) -> Self {
        let mut obstacles: Vec<Vec<Piece>> = scene.obstacles().iter().map(|shape| shape.pieces()).collect();
        let chains: Vec<Vec<Joint>> = (0..tree.bodies().len()).map(|body| tree.chain(body)).collect();
        let workspace = workspace(scene, &chains, &obstacles);
        let size = workspace.size().unwrap_or_else(|| 1.into());
        let given_center = chains.iter().find_map(|chain| match &chain[..] {
            [Joint::Slide(axes), _, ..] => Some(origins?[axes.clone()].to_vec()),
            _ => None,
        });
        let center = given_center.unwrap_or_else(|| workspace.origin(scene.dimension(), &size));
        let mut bounds = scene.bounds().cloned();
        let corners = bounds.iter_mut().flat_map(|bounds| [&mut bounds.min, &mut bounds.max]);
        let vertices = obstacles.iter_mut().flatten().flat_map(|piece| &mut piece.vertices);
        corners.chain(vertices).for_each(|point| recenter(point, &center));
        Self {
            dimension: scene.dimension(),
            bodies: (0..chains.len())
                .map(|body| MovingBody::new(tree, body, &center, origins, &size))
                .collect(),
            obstacles,
            clearance: scene.clearance().clone(),
            size,
            bounds,
        }
    }

    /// Where a side of the bounds lies, moved inward by the clearance.
    pub fn level(&self, side: Side) -> Option<Rational> {
        let bounds = self.bounds.as_ref()?;
        Some(if side.is_upper {
            &bounds.max[side.coordinate] - &self.clearance
        } else {
            &bounds.min[side.coordinate] + &self.clearance
        })
    }

    /// An offset at and beyond which a sliding body is not within a side: the first, unless it turns.
    pub fn slide_limit(&self, body: &MovingBody, side: Side) -> Option<Rational> {
        let (level, support) = (self.level(side)?, body.support(side)?);
        Some(if side.is_upper { level - support } else { level + support })
    }
}

/// The box in which things happen.
fn workspace<'a>(scene: &'a Scene, chains: &'a [Vec<Joint>], obstacles: &'a [Vec<Piece>]) -> BoundingBox<'a> {
    let mut around = BoundingBox::default();
    if let Some(bounds) = scene.bounds() {
        around.extend([&bounds.min[..], &bounds.max[..]]);
        return around;
    }
    around.extend(obstacles.iter().flatten().flat_map(|piece| &piece.vertices).map(Vec::as_slice));
    for chain in chains {
        let ends = scene.queries().iter().flat_map(|query| [&query.start, &query.goal]);
        match &chain[0] {
            Joint::Slide(axes) => around.extend(ends.map(|end| &end[axes.clone()])),
            Joint::Fixed(base) => around.extend([base.exact()]),
            Joint::Turn(_) => {}
        }
    }
    around
}
