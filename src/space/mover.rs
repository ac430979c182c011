//! A body, prepared for building constraints.

use std::collections::BTreeMap;

use super::body::{Body, Step};
use super::extent::{Extent, Span, least_support};
use super::model::Face;
use super::travel::Inertia;
use crate::geometry::Piece;
use crate::number::{Enclosure, Interval, Rational};

pub(super) struct Mover {
    /// What messages call it.
    pub name: String,
    pub steps: Vec<Step>,
    pub pieces: Vec<Piece>,
    /// One for each piece.
    pub extents: Vec<Extent>,
    /// The position at which the slide's offsets are zero.
    pub origin: Vec<Rational>,
    pub inertia: Inertia,
}

/// Makes `origin` the new zero of a point.
pub(super) fn recenter(point: &mut [Rational], origin: &[Rational]) {
    for (x, origin) in point.iter_mut().zip(origin).filter(|(_, origin)| !origin.is_zero()) {
        *x = &*x - origin;
    }
}

impl Mover {
    /// Prepares a body for a workspace of about this `size`, whose new zero is `center`. One that
    /// only slides takes the `wanted` origin, if there is one.
    pub fn new(
        body: &Body,
        in_team: bool,
        center: &[Rational],
        wanted: Option<&[Rational]>,
        size: &Rational,
    ) -> Self {
        let name = match (body.link, in_team) {
            (None, false) => "the robot".into(),
            (None, true) => format!("robot {}", body.member + 1),
            (Some(link), false) => format!("link {}", link + 1),
            (Some(link), true) => format!("link {} of robot {}", link + 1, body.member + 1),
        };
        let (mut steps, mut pieces, mut origin) = (body.steps.clone(), body.shape.pieces(), center.to_vec());
        match &mut steps[..] {
            [Step::Shift(base), ..] => recenter(base, center),
            // A shape that only slides may be drawn far from its own origin.
            [Step::Slide { .. }] => {
                let mut span = Span::default();
                span.extend(pieces.iter().flat_map(|piece| &piece.vertices).map(Vec::as_slice));
                let anchor = match wanted {
                    Some(wanted) => {
                        center.iter().zip(wanted).map(|(center, wanted)| center - wanted).collect()
                    }
                    None => span.origin(center.len(), size),
                };
                pieces.iter_mut().flat_map(|piece| &mut piece.vertices).for_each(|v| recenter(v, &anchor));
                recenter(&mut origin, &anchor);
            }
            _ => {}
        }
        let extents = pieces.iter().map(|piece| Extent::new(piece, &steps)).collect();
        let inertia = Inertia::new(&pieces, size.to_f64());
        Self { name, steps, pieces, extents, origin, inertia }
    }

    /// The first axis of its slide, if it has one.
    pub fn slide(&self) -> Option<usize> {
        match self.steps[0] {
            Step::Slide { first, .. } => Some(first),
            _ => None,
        }
    }

    pub fn turns(&self) -> bool {
        self.steps.len() > 1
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

    /// How far a sliding body sticks out towards a face, at least: exactly, unless it turns.
    /// `None` if nothing is known.
    pub fn support(&self, face: Face) -> Option<Rational> {
        if self.turns() {
            return self.outline().iter().filter_map(|piece| Rational::from_f64(least_support(piece))).max();
        }
        let of_piece = |piece: &Piece| {
            let along = piece.vertices.iter().map(|vertex| &vertex[face.coordinate]);
            Some(if face.is_upper { &piece.radius + along.max()? } else { &piece.radius - along.min()? })
        };
        self.pieces.iter().filter_map(of_piece).max()
    }
}
