//! A body of the robot, as convex pieces.

use std::collections::BTreeMap;
use std::ops::Range;

use super::extent::{BoundingBox, Extent, least_support};
use crate::cspace::Inertia;
use crate::geometry::Piece;
use crate::kinematics::{Joint, JointTree, Translation};
use crate::number::{Enclosure, Interval, Rational};

/// One direction along one coordinate of the workspace.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub coordinate: usize,
    pub is_upper: bool,
}

pub(super) struct MovingBody {
    /// What messages call it.
    pub name: String,
    /// From the workspace's frame to its own.
    pub chain: Vec<Joint>,
    pub pieces: Vec<Piece>,
    /// One for each piece.
    pub extents: Vec<Extent>,
    /// The position at which the slide's offsets are zero.
    pub origin: Vec<Rational>,
}

/// Makes `origin` the new zero of a point.
pub(super) fn recenter(point: &mut [Rational], origin: &[Rational]) {
    for (x, origin) in point.iter_mut().zip(origin).filter(|(_, origin)| !origin.is_zero()) {
        *x = &*x - origin;
    }
}

impl MovingBody {
    /// Prepares a body for a workspace of about this `size`, whose new zero is `center`. One that
    /// only slides takes its origin from `origins`, which has one for each axis, if that is given.
    pub fn new(
        tree: &JointTree,
        body: usize,
        center: &[Rational],
        origins: Option<&[Rational]>,
        size: &Rational,
    ) -> Self {
        let (mut chain, mut pieces) = (tree.chain(body), tree.bodies()[body].shape.pieces());
        let mut origin = center.to_vec();
        match &mut chain[..] {
            [Joint::Fixed(base), ..] => {
                let mut moved = base.exact().to_vec();
                recenter(&mut moved, center);
                *base = Translation::new(moved);
            }
            // A shape that only slides may be drawn far from its own origin.
            [Joint::Slide(axes)] => {
                let own_center: Vec<Rational> = match origins {
                    Some(origins) => center.iter().zip(&origins[axes.clone()]).map(|(a, b)| a - b).collect(),
                    None => {
                        let mut around = BoundingBox::default();
                        around.extend(pieces.iter().flat_map(|piece| &piece.vertices).map(Vec::as_slice));
                        around.origin(center.len(), size)
                    }
                };
                pieces
                    .iter_mut()
                    .flat_map(|piece| &mut piece.vertices)
                    .for_each(|v| recenter(v, &own_center));
                recenter(&mut origin, &own_center);
            }
            _ => {}
        }
        let extents = pieces.iter().map(|piece| Extent::new(piece, &chain)).collect();
        Self { name: tree.name(body), chain, pieces, extents, origin }
    }

    /// The axes of its slide, if it has one.
    pub fn slide(&self) -> Option<Range<usize>> {
        match &self.chain[0] {
            Joint::Slide(axes) => Some(axes.clone()),
            Joint::Fixed(_) | Joint::Turn(_) => None,
        }
    }

    pub fn turns(&self) -> bool {
        self.chain.iter().any(Joint::turns)
    }

    /// Whether it is a single point that only slides.
    pub fn is_sliding_point(&self) -> bool {
        let is_point = |piece: &Piece| piece.radius.is_zero() && piece.vertices.len() == 1;
        matches!((&self.chain[..], &self.pieces[..]), ([Joint::Slide(_)], [piece]) if is_point(piece))
    }

    /// Contains one coordinate of all its points, with its slide at zero.
    pub fn along(&self, coordinate: usize) -> Interval {
        let spans = self.extents.iter().map(|extent| extent.along(coordinate));
        spans.reduce(|a, b| a.hull(&b)).unwrap_or(Interval::ZERO)
    }

    /// Pieces with the same convex hull as the body: one for each radius.
    pub fn outline(&self) -> Vec<Piece> {
        let mut points: BTreeMap<&Rational, Vec<Vec<Rational>>> = BTreeMap::new();
        for piece in &self.pieces {
            points.entry(&piece.radius).or_default().extend_from_slice(&piece.vertices);
        }
        points.into_iter().map(|(radius, points)| Piece::hull(&points, radius.clone())).collect()
    }

    /// How far a sliding body sticks out towards a side, at least: exactly, unless it turns.
    /// `None` if nothing is known.
    pub fn support(&self, side: Side) -> Option<Rational> {
        if self.turns() {
            return self.outline().iter().filter_map(|piece| Rational::from_f64(least_support(piece))).max();
        }
        let of_piece = |piece: &Piece| {
            let along = piece.vertices.iter().map(|vertex| &vertex[side.coordinate]);
            Some(if side.is_upper { &piece.radius + along.max()? } else { &piece.radius - along.min()? })
        };
        self.pieces.iter().filter_map(of_piece).max()
    }

    pub fn inertia(&self, scene_size: f64) -> Inertia {
        let planar = self.pieces.iter().filter(|piece| piece.vertices[0].len() == 2);
        let boxes = planar.map(|piece| Extent::new(piece, &[])).map(|e| [e.along(0), e.along(1)]);
        let rectangle = boxes.reduce(|a, b| [a[0].hull(&b[0]), a[1].hull(&b[1])]);
        Inertia::of_rectangle(rectangle.unwrap_or([Interval::ZERO; 2]), scene_size)
    }
}
