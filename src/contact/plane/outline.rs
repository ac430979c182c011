//! The edges of a planar scene's obstacles and bounds, exactly.
//!
//! The robot must keep off every edge, by more than the edge's radius. And an obstacle is nothing but
//! its thickened edges and what its rings enclose an odd number of times.

use std::borrow::Cow;

use crate::geometry::Piece;
use crate::number::Rational;
use crate::scene::{Scene, Shape, box_corners};

/// One or more points, each joined to the next.
pub(crate) struct Outline<'a> {
    points: Cow<'a, [Vec<Rational>]>,
    radius: Cow<'a, Rational>,
    is_closed: bool,
    /// For a ring of a filled shape.
    pub solid: Option<Solid>,
}

/// Which filled shape a ring bounds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Solid {
    /// The same for all rings of one shape, and for no others.
    pub number: u32,
    pub is_hole: bool,
}

/// All points within `radius` of a segment, whose ends may coincide.
#[derive(Clone, Copy)]
pub(crate) struct ExactEdge<'a> {
    pub ends: [&'a [Rational]; 2],
    pub radius: &'a Rational,
}

impl Outline<'_> {
    pub fn points(&self) -> &[Vec<Rational>] {
        &self.points
    }

    pub fn radius(&self) -> &Rational {
        &self.radius
    }

    /// Whether its last edge returns to its first point.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// For each edge, the places of its ends among the points. A single point is one edge.
    pub fn edge_ends(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let count = self.points.len();
        let edges = if self.is_closed || count == 1 { count } else { count - 1 };
        (0..edges).map(move |from| [from, if from + 1 == count { 0 } else { from + 1 }])
    }

    pub fn edges(&self) -> impl Iterator<Item = ExactEdge<'_>> {
        self.edge_ends()
            .map(|ends| ExactEdge { ends: ends.map(|end| &self.points[end][..]), radius: &self.radius })
    }
}

/// The outlines of the obstacles, and then of the bounds. Regions have none.
pub(crate) fn outlines(scene: &Scene) -> Vec<Outline<'_>> {
    let mut found = Vec::new();
    scene.obstacles().iter().for_each(|shape| add_shape(shape, &mut found));
    if let Some(bounds) = scene.bounds() {
        let points = Cow::Owned(box_corners(&bounds.min, &bounds.max));
        found.push(Outline { points, radius: Cow::Owned(Rational::zero()), is_closed: true, solid: None });
    }
    found
}

fn add_shape<'a>(shape: &'a Shape, found: &mut Vec<Outline<'a>>) {
    let number = found.len() as u32;
    let thin = |points: &'a [Vec<Rational>], solid: Option<Solid>| Outline {
        points: Cow::Borrowed(points),
        radius: Cow::Owned(Rational::zero()),
        is_closed: solid.is_some(),
        solid,
    };
    match shape {
        Shape::Convex { points, radius } => {
            let points = match points.len() {
                1 | 2 => Cow::Borrowed(&points[..]),
                _ => Cow::Owned(Piece::hull(points, Rational::zero()).vertices),
            };
            let solid = (points.len() > 2).then_some(Solid { number, is_hole: false });
            found.push(Outline { points, radius: Cow::Borrowed(radius), is_closed: solid.is_some(), solid });
        }
        Shape::Polyline(points) => found.push(thin(points, None)),
        Shape::Polygon { rings } => {
            let ring =
                |(index, ring): (usize, &'a Vec<_>)| thin(ring, Some(Solid { number, is_hole: index > 0 }));
            found.extend(rings.iter().enumerate().map(ring));
        }
        Shape::Union(parts) => parts.iter().for_each(|part| add_shape(part, found)),
        Shape::Region(_) | Shape::Cylinder { .. } | Shape::Mesh(_) => {}
    }
}
