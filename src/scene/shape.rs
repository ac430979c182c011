//! The shapes of a scene.

use crate::formula::Formula;
use crate::geometry::{Mesh, Piece, Placement};
use crate::number::Rational;

/// A closed set of the workspace. Each point has as many coordinates as the workspace.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// The convex hull of one or more points, thickened by a radius. Circles, spheres, rectangles,
    /// cuboids, segments, capsules and convex hulls all take this form.
    Convex {
        /// The points, in any order; they may repeat or lie inside the hull.
        points: Vec<Vec<Rational>>,
        /// The thickening, zero or more.
        radius: Rational,
    },
    /// Segments from each point to the next.
    Polyline(Vec<Vec<Rational>>),
    /// A filled polygon in the plane.
    Polygon {
        /// The outer ring and then the holes, as written. No two edges cross.
        rings: Vec<Vec<Vec<Rational>>>,
    },
    /// A solid cylinder in space, with flat ends.
    #[non_exhaustive]
    Cylinder {
        /// The centre of one end.
        from: Vec<Rational>,
        /// The centre of the other end, which is another point.
        to: Vec<Rational>,
        /// Zero or more.
        radius: Rational,
    },
    /// Triangles in space, and whatever their closed parts enclose.
    Mesh(Mesh),
    /// All of these together.
    Union(Vec<Shape>),
    /// The points where a formula in the workspace's coordinates holds. It need not be closed.
    Region(Formula),
}

impl Shape {
    /// Convex pieces whose union is exactly the shape, with three exceptions, in each of which it is
    /// *less*: [`Self::regions`] give none, a cylinder gives a prism inscribed in it, and a mesh gives
    /// its convex solids and its other triangles, without what those enclose.
    pub(crate) fn pieces(&self) -> Vec<Piece> {
        match self {
            Self::Convex { points, radius } => vec![Piece::hull(points, radius.clone())],
            Self::Polyline(points) => Piece::of_polyline(points),
            Self::Polygon { rings } => Piece::of_polygon(rings),
            Self::Cylinder { from, to, radius } => vec![Piece::inside_cylinder(from, to, radius)],
            Self::Mesh(mesh) => mesh.pieces(),
            Self::Union(parts) => parts.iter().flat_map(Self::pieces).collect(),
            Self::Region(_) => Vec::new(),
        }
    }

    /// Visits each point that it is written with, and the radius around that point. For a mesh they
    /// are the corners of a box round it. The hull of those balls holds the shape, but for its regions.
    pub(crate) fn for_each_point<'a>(&'a self, visit: &mut impl FnMut(&'a [Rational], Option<&'a Rational>)) {
        match self {
            Self::Convex { points, radius } => points.iter().for_each(|point| visit(point, Some(radius))),
            Self::Polyline(points) => points.iter().for_each(|point| visit(point, None)),
            Self::Polygon { rings } => rings.iter().flatten().for_each(|point| visit(point, None)),
            Self::Cylinder { from, to, radius } => {
                [from, to].into_iter().for_each(|end| visit(end, Some(radius)))
            }
            Self::Mesh(mesh) => mesh.box_corners().iter().for_each(|point| visit(point, None)),
            Self::Union(parts) => parts.iter().for_each(|part| part.for_each_point(visit)),
            Self::Region(_) => {}
        }
    }

    /// The shape, exactly turned and moved.
    ///
    /// # Panics
    /// If it holds a region.
    pub(crate) fn placed(&self, placement: &Placement) -> Self {
        let moved = |points: &Vec<Vec<Rational>>| points.iter().map(|point| placement.apply(point)).collect();
        match self {
            Self::Convex { points, radius } => Self::Convex { points: moved(points), radius: radius.clone() },
            Self::Polyline(points) => Self::Polyline(moved(points)),
            Self::Polygon { rings } => Self::Polygon { rings: rings.iter().map(moved).collect() },
            Self::Cylinder { from, to, radius } => Self::Cylinder {
                from: placement.apply(from),
                to: placement.apply(to),
                radius: radius.clone(),
            },
            Self::Mesh(mesh) => Self::Mesh(mesh.placed(placement)),
            Self::Union(parts) => Self::Union(parts.iter().map(|part| part.placed(placement)).collect()),
            Self::Region(_) => panic!("a region cannot be placed"),
        }
    }

    pub(crate) fn has_mesh_or_cylinder(&self) -> bool {
        match self {
            Self::Cylinder { .. } | Self::Mesh(_) => true,
            Self::Union(parts) => parts.iter().any(Self::has_mesh_or_cylinder),
            _ => false,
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

/// The corners of a box: counter-clockwise from `min`, and in space the lower face before the upper.
pub(crate) fn box_corners(min: &[Rational], max: &[Rational]) -> Vec<Vec<Rational>> {
    let corner = |index: usize| {
        let high = [matches!(index % 4, 1 | 2), index % 4 >= 2, index >= 4];
        (0..min.len()).map(|axis| if high[axis] { &max[axis] } else { &min[axis] }.clone()).collect()
    };
    (0..1 << min.len()).map(corner).collect()
}
