//! Convex pieces, into which every shape is cut.

use super::hull::Polytope;
use super::plane::{Site, convex_ring, turn};
use super::polygon::{Triangulation, for_each_convex_face};
use super::vector::{Scale, Vector};
use crate::number::{Rational, Sign};

/// All points within `radius` of a convex *core*: a point, a segment, a polygon or a polyhedron.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Piece {
    /// The core's extreme points, each once. In the plane they run counter-clockwise.
    pub vertices: Vec<Vec<Rational>>,
    /// In space, the core's facets, as in [`Polytope::faces`]. Empty in the plane.
    pub faces: Vec<Vec<usize>>,
    pub radius: Rational,
}

impl Piece {
    /// The thickened convex hull of one or more points.
    pub fn hull(points: &[Vec<Rational>], radius: Rational) -> Self {
        if points.len() == 1 {
            return Self { vertices: points.to_vec(), faces: Vec::new(), radius };
        }
        if points[0].len() == 2 {
            let mut sites: Vec<Site> = points.iter().map(|point| Site::new(point)).collect();
            sites.sort_unstable_by(Site::compare);
            sites.dedup_by(|a, b| a.exact == b.exact);
            let ring = convex_ring(&sites, |a, b, c| turn(a, b, c) == Sign::Positive);
            let vertices = ring.iter().map(|site| site.exact.to_vec()).collect();
            return Self { vertices, faces: Vec::new(), radius };
        }
        let scale = Scale::clearing(points.iter().flatten());
        let Polytope { corners, faces } = Polytope::new(scale.vectors(points));
        let unscaled = |corner: Vector| corner.0.map(|whole| Rational::new(whole, scale.0.clone())).to_vec();
        Self { vertices: corners.into_iter().map(unscaled).collect(), faces, radius }
    }

    /// The segments from each of one or more points to the next.
    pub fn of_polyline(points: &[Vec<Rational>]) -> Vec<Self> {
        let thin = |points| Self::hull(points, Rational::zero());
        if points.iter().all(|point| *point == points[0]) {
            return vec![thin(points)];
        }
        points.windows(2).filter(|ends| ends[0] != ends[1]).map(thin).collect()
    }

    /// Pieces whose union is exactly a polygon, given its outer ring and then its holes.
    pub fn of_polygon(rings: &[Vec<Vec<Rational>>]) -> Vec<Self> {
        let polygon = Triangulation::new(rings);
        let piece = |corners: &[usize]| Self {
            vertices: corners.iter().map(|&corner| polygon.sites.exact(corner).to_vec()).collect(),
            faces: Vec::new(),
            radius: Rational::zero(),
        };
        // A guess: most faces join two triangles or more.
        let mut pieces = Vec::with_capacity(polygon.triangles.len().div_ceil(2));
        for_each_convex_face(&polygon, |corners| pieces.push(piece(corners)));
        pieces.extend(
            polygon.loose.iter().map(|ends| piece(if ends[0] == ends[1] { &ends[..1] } else { ends })),
        );
        pieces
    }
}
