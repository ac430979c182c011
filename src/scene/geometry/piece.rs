//! The convex pieces of a shape.

use super::mesh::convex_faces;
use super::plane::{Site, convex_ring, turn};
use super::sweep::Triangulation;
use super::{Polytope, Scale, Vector};
use crate::formula::Formula;
use crate::number::{Rational, Sign};
use crate::scene::Shape;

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
}

impl Shape {
    /// Convex pieces whose union is exactly the shape, but for its [`Self::regions`].
    pub(crate) fn pieces(&self) -> Vec<Piece> {
        let thin = |points| Piece::hull(points, Rational::zero());
        match self {
            Self::Convex { points, radius } => vec![Piece::hull(points, radius.clone())],
            Self::Polyline(points) if points.iter().all(|point| *point == points[0]) => vec![thin(points)],
            Self::Polyline(points) => points.windows(2).filter(|ends| ends[0] != ends[1]).map(thin).collect(),
            Self::Polygon { rings } => polygon_pieces(rings),
            Self::Union(parts) => parts.iter().flat_map(Self::pieces).collect(),
            Self::Region(_) => Vec::new(),
        }
    }

    /// The parts that are given by formulas.
    pub(crate) fn regions(&self) -> Vec<&Formula> {
        match self {
            Self::Region(formula) => vec![formula],
            Self::Union(parts) => parts.iter().flat_map(Self::regions).collect(),
            _ => Vec::new(),
        }
    }
}

fn polygon_pieces(rings: &[Vec<Vec<Rational>>]) -> Vec<Piece> {
    let polygon = Triangulation::new(rings);
    let loose = polygon.loose.iter().map(|&[a, b]| if a == b { vec![a] } else { vec![a, b] });
    let piece = |corners: Vec<usize>| Piece {
        vertices: corners.iter().map(|&corner| polygon.sites[corner].exact.to_vec()).collect(),
        faces: Vec::new(),
        radius: Rational::zero(),
    };
    convex_faces(&polygon).into_iter().chain(loose).map(piece).collect()
}
