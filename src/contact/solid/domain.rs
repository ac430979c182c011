//! The poses among which a cut is sought, with axes that suit the obstacles.

use nalgebra::{Matrix3, Rotation3, UnitQuaternion};

use super::convex::{Convex, Core};
use super::world::SolidWorld;
use crate::contact::constraint::Touched;
use crate::cspace::solid::{PoseDomain, Symmetry, Vec3, Wall};

/// The axes are chosen to suit this many of the largest pieces.
const LARGEST_PIECES: usize = 32;

/// A wall would take many halvings to find if it and the body's inner ball are together thinner than this share of
/// the body's size.
const THIN: f64 = 0.25;

impl SolidWorld {
    /// The poses among which the only body has a path between these positions, if it has any.
    pub fn domain(&self, ends: [&Vec3; 2]) -> PoseDomain {
        let largest = self.largest_obstacles();
        let ([low, high], axes) = (self.positions(0, ends), Self::natural_axes(&largest));
        let half = axes.abs().tr_mul(&(0.5 * (high - low)));
        let symmetry = self.space.bodies[0].symmetry;
        let cuboid = self.cuboid_axes().filter(|_| symmetry == Symmetry::None);
        let middle = 0.5 * (low + high);
        let thickness = 2.0 * (self.bodies[0].ball.radius.to_f64() + self.clearance);
        let wall = |piece: &&Convex| {
            let [low, high] =
                [-1.0, 1.0].map(|sign| Vec3::from_fn(|k, _| sign * piece.extent(&(axes.column(k) * sign))));
            let (widths, size) = (high - low, self.space.size());
            let axis = widths.imin();
            let is_thin = widths[axis] + thickness < THIN * size
                && (0..3).all(|k| k == axis || widths[k] > 4.0 * widths[axis]);
            let corners = [low.add_scalar(-size), high.add_scalar(size)];
            is_thin.then(|| Wall {
                axis,
                corners: corners.map(|corner| (corner - axes.tr_mul(&middle)).component_div(&half)),
            })
        };
        let walls = largest.iter().filter_map(wall).collect();
        PoseDomain { middle, axes: axes * Matrix3::from_diagonal(&half), symmetry, cuboid, walls }
    }

    fn largest_obstacles(&self) -> Vec<&Convex> {
        let pieces = self.obstacles.tree.pieces().iter().enumerate();
        let own = pieces.filter(|&(number, _)| self.obstacles.owner(number) != Touched::Bounds);
        let mut largest: Vec<(f64, &Convex)> =
            own.map(|(_, piece)| (piece.reach_from(&piece.support(&Vec3::x())), piece)).collect();
        largest.sort_by(|a, b| b.0.total_cmp(&a.0));
        largest.into_iter().take(LARGEST_PIECES).map(|(_, piece)| piece).collect()
    }

    /// The perpendicular axes along which some obstacles are thinnest, so that faces of tiles can lie in walls.
    fn natural_axes(largest: &[&Convex]) -> Matrix3<f64> {
        let volume = |axes: &Matrix3<f64>| -> f64 {
            let width = |piece: &Convex, axis: Vec3| piece.extent(&axis) + piece.extent(&-axis);
            largest
                .iter()
                .map(|piece| axes.column_iter().map(|axis| width(piece, axis.into())).product::<f64>())
                .sum()
        };
        let candidates = largest.iter().filter_map(|piece| own_axes(piece));
        candidates.fold(
            Matrix3::identity(),
            |best, axes| if volume(&axes) < 0.9 * volume(&best) { axes } else { best },
        )
    }

    /// The rotation from the coordinate axes to the edges of the only body, if it is a cuboid about its pivot, to
    /// within rounding.
    fn cuboid_axes(&self) -> Option<UnitQuaternion<f64>> {
        let [piece @ Convex { core: Core::Box { center, edges }, .. }] = self.bodies[0].set.tree.pieces()
        else {
            return None;
        };
        let axes = own_axes(piece)?;
        let rotation = UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(axes));
        let skew = |edge: &Vec3| {
            let along = rotation.inverse_transform_vector(edge).abs();
            along.sum() - along.max()
        };
        let error = center.norm() + edges.iter().map(skew).sum::<f64>();
        (error < self.margin(0.0) / 64.0).then_some(rotation)
    }
}

/// Perpendicular axes along a piece's two shortest edges at one corner, or about so.
pub(crate) fn own_axes(piece: &Convex) -> Option<Matrix3<f64>> {
    let mut edges: Vec<Vec3> = match &piece.core {
        Core::Hull(points) => points.iter().map(|point| point - points[0]).collect(),
        Core::Box { edges, .. } => edges.to_vec(),
        Core::Cylinder(vectors) => vectors[1..].to_vec(),
    };
    edges.sort_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()));
    let first = edges.iter().find_map(|edge| edge.try_normalize(0.0))?;
    let third = edges.iter().find_map(|edge| first.cross(edge).try_normalize(edge.norm() / 16.0))?;
    let axes = Matrix3::from_columns(&[first, third.cross(&first), third]);
    // An edge whose square underflows is not brought to unit length.
    ((axes.tr_mul(&axes) - Matrix3::identity()).amax() < 64.0 * f64::EPSILON).then_some(axes)
}
