//! A box or a cylinder round some pieces, whose distance from a point has a closed form.

use nalgebra::Matrix3;

use crate::contact::solid::{Convex, Core, own_axes};
use crate::cspace::solid::Vec3;
use crate::kinematics::LaneVector;
use crate::number::Lanes;

/// All points within `radius` of a core.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    center: Vec3,
    /// Its own axes, unless they are its frame's.
    axes: Option<[Vec3; 3]>,
    /// The core's half widths. For a cylinder the first two are its radius.
    half: Vec3,
    is_round: bool,
    pub radius: f64,
    /// Whether it is the piece itself, apart from rounding.
    pub is_exact: bool,
}

impl Outline {
    pub(super) fn of_box(center: Vec3, half: Vec3) -> Self {
        Self { center, axes: None, half, is_round: false, radius: 0.0, is_exact: false }
    }

    pub(super) fn of_piece(piece: &Convex) -> Self {
        let round = |center: Vec3, along: Vec3, across: f64| {
            let axis = (along / along.amax()).normalize();
            let first = axis.cross(&Vec3::ith(axis.iamin(), 1.0)).normalize();
            let (axes, half) =
                (Some([first, axis.cross(&first), axis]), Vec3::new(across, across, along.norm()));
            Self { center, axes, half, is_round: true, radius: piece.radius, is_exact: true }
        };
        match &piece.core {
            Core::Hull(points) => match points[..] {
                [center] => {
                    Self { radius: piece.radius, is_exact: true, ..Self::of_box(center, Vec3::zeros()) }
                }
                [from, to] if (to - from).amax() > f64::MIN_POSITIVE.sqrt() => {
                    round(0.5 * (from + to), 0.5 * (to - from), 0.0)
                }
                _ => Self::along_own_axes(piece),
            },
            Core::Cylinder(vectors) => round(vectors[0], vectors[1], vectors[2].norm()),
            Core::Box { edges, .. } => {
                let outline = Self::along_own_axes(piece);
                let excess = outline.half.sum() - edges.iter().map(Vec3::norm).sum::<f64>();
                let rounding = 64.0 * f64::EPSILON * (outline.center.amax() + outline.half.amax());
                let is_square =
                    (0..3).all(|k| edges[k].dot(&edges[(k + 1) % 3]).abs() <= rounding * outline.half.amax());
                Self { is_exact: is_square && excess <= 4.0 * rounding, ..outline }
            }
        }
    }

    fn along_own_axes(piece: &Convex) -> Self {
        let axes = own_axes(piece).unwrap_or_else(Matrix3::identity);
        let [low, high] = [-1.0, 1.0]
            .map(|sign| Vec3::from_fn(|k, _| piece.support(&(axes.column(k) * sign)).dot(&axes.column(k))));
        Self {
            axes: Some([0, 1, 2].map(|k| axes.column(k).into())),
            radius: piece.radius,
            ..Self::of_box(axes * (0.5 * (low + high)), 0.5 * (high - low))
        }
    }

    /// The least first.
    pub(super) fn widths(&self) -> [f64; 3] {
        let mut widths = self.half.data.0[0].map(|half| 2.0 * (half + self.radius));
        widths.sort_by(f64::total_cmp);
        widths
    }

    /// Perpendicular unit vectors along its sides.
    pub(super) fn axes(&self) -> [Vec3; 3] {
        self.axes.unwrap_or([Vec3::x(), Vec3::y(), Vec3::z()])
    }

    /// A vector of its frame, along its own axes.
    #[inline(always)]
    pub fn own(&self, vector: LaneVector) -> LaneVector {
        match &self.axes {
            Some([x, y, z]) => {
                vector.along(&[LaneVector::splat(x), LaneVector::splat(y), LaneVector::splat(z)])
            }
            None => vector,
        }
    }

    /// The vector to a point from the nearest point of the core, along its own axes.
    #[inline(always)]
    pub fn offset(&self, point: LaneVector) -> LaneVector {
        let LaneVector([x, y, z]) = self.own(point - LaneVector::splat(&self.center));
        let beyond =
            |part: Lanes, half: f64| part - part.fast_min(Lanes::splat(half)).fast_max(Lanes::splat(-half));
        if !self.is_round {
            return LaneVector([beyond(x, self.half.x), beyond(y, self.half.y), beyond(z, self.half.z)]);
        }
        let from_axis = (x * x + y * y).sqrt().fast_max(Lanes::splat(f64::MIN_POSITIVE));
        let share = (from_axis - self.half.x).fast_max(Lanes::ZERO) / from_axis;
        LaneVector([x * share, y * share, beyond(z, self.half.z)])
    }
}
