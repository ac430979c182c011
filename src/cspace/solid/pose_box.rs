//! Boxes of one body's poses.
//!
//! A pose has seven coordinates from -1 to 1. Three give the pivot's place in a block of the
//! workspace. The others lie on the surface of a cube, whose facets are the *charts*:
//!
//! | Symmetry | They are | Charts |
//! | --- | --- | --- |
//! | none | a quaternion, scaled so that its largest coordinate is 1 | 4, since `q` and `-q` are one rotation |
//! | axial | the axis's direction, scaled so that its largest coordinate is ±1, and a zero | 6 |
//! | full | zero | 1 |
//!
//! Coordinates are multiples of 2⁻²⁸, so whether two boxes meet is decided exactly.

use nalgebra::{Matrix3, Quaternion, UnitQuaternion, Vector4};
use smallvec::SmallVec;

use super::body::Symmetry;
use super::pose::{Pose, Twist, Vec3, turn_between};
use super::variation::Variation;

const ONE: i32 = 1 << 28;
const WHOLE: [i32; 2] = [-ONE, ONE];

/// A closed box. One that is wide in all the coordinates of rotation stands for every chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PoseBox([[i32; 2]; 7]);

/// The poses that boxes are taken from.
#[derive(Clone, Debug)]
pub(crate) struct PoseDomain {
    /// The pivot is at `middle + axes * (x, y, z)`. The axes are perpendicular.
    pub middle: Vec3,
    pub axes: Matrix3<f64>,
    pub symmetry: Symmetry,
    /// For a cuboid about its pivot, the rotation from the coordinate axes to its edges. Quaternions are then those
    /// of its edges, so that half turns about them, which leave it as it is, take each chart to the others.
    pub cuboid: Option<UnitQuaternion<f64>>,
    pub walls: Vec<Wall>,
}

/// The middle plane of a thin obstacle, where the pivot is likeliest to be stopped. It only guides.
#[derive(Clone, Debug)]
pub(crate) struct Wall {
    /// The coordinate that is constant on it.
    pub axis: usize,
    /// The lowest and the highest coordinates near the obstacle, with the plane in their middle.
    pub corners: [Vec3; 2],
}

impl Wall {
    /// Its coordinate, if it passes through or by a box.
    fn level_by(&self, poses: &PoseBox) -> Option<i32> {
        let [low, high] = self.corners.map(|corner| corner * f64::from(ONE));
        let is_near =
            (0..3).all(|k| low[k] <= f64::from(poses.0[k][1]) && f64::from(poses.0[k][0]) <= high[k]);
        // The planes of several pieces of one wall are made the same.
        is_near
            .then(|| (low[self.axis].midpoint(high[self.axis]) / 256.0).round().clamp(-2e6, 2e6) as i32 * 256)
    }
}

impl PoseBox {
    pub const AXES: usize = 7;

    fn width(&self, axis: usize) -> i32 {
        self.0[axis][1] - self.0[axis][0]
    }

    fn middle(&self, axis: usize) -> f64 {
        f64::from(self.0[axis][0] + self.0[axis][1]) / f64::from(2 * ONE)
    }

    fn half_width(&self, axis: usize) -> f64 {
        f64::from(self.width(axis)) / f64::from(2 * ONE)
    }

    fn dimension(&self) -> usize {
        (0..Self::AXES).filter(|&axis| self.width(axis) > 0).count()
    }

    /// The coordinates of rotation that vary in it, in the order in which a [`Variation`] takes them.
    pub fn turning_axes(&self) -> impl Iterator<Item = usize> {
        (3..Self::AXES).filter(|&axis| self.width(axis) > 0)
    }

    /// Its two halves; `None` if it is too thin.
    pub fn halves(&self, axis: usize) -> Option<[Self; 2]> {
        self.parted(axis, self.0[axis][0] + self.width(axis) / 2)
    }

    /// Its two parts on either side of a level; `None` unless that is strictly inside it.
    fn parted(&self, axis: usize, level: i32) -> Option<[Self; 2]> {
        let (mut low, mut high) = (*self, *self);
        low.0[axis][1] = level;
        high.0[axis][0] = level;
        (self.0[axis][0] < level && level < self.0[axis][1]).then_some([low, high])
    }

    /// The same rotations, by the opposite quaternions.
    pub fn negated(&self) -> Self {
        Self(std::array::from_fn(
            |axis| if axis < 3 { self.0[axis] } else { [-self.0[axis][1], -self.0[axis][0]] },
        ))
    }

    /// The common part of two boxes, if it has just one dimension fewer than they have.
    pub fn shared_face(&self, other: &Self) -> Option<Self> {
        let (a, b) = (&self.0, &other.0);
        let common =
            Self(std::array::from_fn(|axis| [a[axis][0].max(b[axis][0]), a[axis][1].min(b[axis][1])]));
        let meet = (0..Self::AXES).all(|axis| common.width(axis) >= 0);
        (meet && common.dimension() + 1 == self.dimension()).then_some(common)
    }

    /// Whether it holds these coordinates, or misses them by less than far more than their rounding.
    pub fn nearly_holds(&self, coordinates: &[f64; 7]) -> bool {
        let holds = |(&[low, high], x): (&[i32; 2], &f64)| {
            (f64::from(low) - 1.0..=f64::from(high) + 1.0).contains(&(x * f64::from(ONE)))
        };
        self.0.iter().zip(coordinates).all(holds)
    }
}

impl PoseDomain {
    fn rotation_axes(&self) -> std::ops::Range<usize> {
        match self.symmetry {
            Symmetry::Full => 3..3,
            Symmetry::Axial(_) => 3..6,
            Symmetry::None => 3..7,
        }
    }

    /// Every pose.
    pub fn whole(&self) -> PoseBox {
        PoseBox(std::array::from_fn(|axis| if axis < self.rotation_axes().end { WHOLE } else { [0, 0] }))
    }

    /// The two parts of a box on either side of a wall across an axis, or else its halves.
    pub fn parted_at_wall(&self, poses: &PoseBox, axis: usize) -> Option<[PoseBox; 2]> {
        let mut walls = self.walls.iter().filter(|wall| wall.axis == axis);
        walls.find_map(|wall| poses.parted(axis, wall.level_by(poses)?)).or_else(|| poses.halves(axis))
    }

    /// Whether a face lies in the plane of a wall.
    pub fn is_in_wall(&self, face: &PoseBox) -> bool {
        self.walls.iter().any(|wall| wall.level_by(face).is_some_and(|level| face.0[wall.axis] == [level; 2]))
    }

    /// Whether a box stands for every chart.
    pub fn spans_charts(&self, poses: &PoseBox) -> bool {
        self.symmetry != Symmetry::Full && self.rotation_axes().all(|axis| poses.width(axis) > 0)
    }

    /// The parts of a box in each of its charts.
    pub fn charts(&self, poses: &PoseBox) -> SmallVec<[PoseBox; 6]> {
        if !self.spans_charts(poses) {
            return [*poses].into_iter().collect();
        }
        let sides: &[i32] = if self.symmetry == Symmetry::None { &[ONE] } else { &WHOLE };
        let facet = |axis: usize, side: i32| {
            let mut facet = *poses;
            facet.0[axis] = [side, side];
            facet
        };
        self.rotation_axes().flat_map(|axis| sides.iter().map(move |&side| facet(axis, side))).collect()
    }

    /// Enough of those parts that the body fills in them every space that it fills in the box.
    pub fn distinct_charts(&self, poses: &PoseBox) -> SmallVec<[PoseBox; 6]> {
        let mut charts = self.charts(poses);
        charts.truncate(if self.cuboid.is_some() { 1 } else { charts.len() });
        charts
    }

    /// The coordinates of a pose: twice, with opposite signs, if they include a quaternion.
    pub fn coordinates(&self, pose: &Pose) -> [[f64; 7]; 2] {
        let along = |k: usize| {
            self.axes.column(k).dot(&(pose.position - self.middle)) / self.axes.column(k).norm_squared()
        };
        let (rotation, other_sign) = match &self.symmetry {
            Symmetry::Full => (Vector4::zeros(), 1.0),
            Symmetry::Axial(axis) => ((pose.rotation * axis).push(0.0), 1.0),
            Symmetry::None => ((pose.rotation * self.cuboid.unwrap_or_default()).coords, -1.0),
        };
        let rotation = rotation / rotation.amax().max(f64::MIN_POSITIVE);
        [1.0, other_sign]
            .map(|sign| std::array::from_fn(|k| if k < 3 { along(k) } else { sign * rotation[k - 3] }))
    }

    pub fn middle_position(&self, poses: &PoseBox) -> Vec3 {
        self.middle + self.axes * Vec3::from_fn(|k, _| poses.middle(k))
    }

    /// The position itself if a box has it, and otherwise the nearest that it has.
    pub fn nearest_position(&self, poses: &PoseBox, position: &Vec3) -> Vec3 {
        let offset = position - self.middle_position(poses);
        let excess = |k: usize| {
            let (axis, half) = (self.axes.column(k), poses.half_width(k));
            let along = offset.dot(&axis) / axis.norm_squared();
            axis * (along - along.clamp(-half, half))
        };
        position - (0..3).map(excess).sum::<Vec3>()
    }

    /// The pose in the middle of a box within one chart.
    pub fn middle_pose(&self, poses: &PoseBox) -> Pose {
        let middle = Vector4::from_fn(|k, _| poses.middle(3 + k));
        let unturned = Pose { position: self.middle_position(poses), rotation: UnitQuaternion::identity() };
        match &self.symmetry {
            Symmetry::Full => unturned,
            Symmetry::Axial(axis) => unturned
                .moved(&Twist { shift: Vec3::zeros(), turn: turn_between(axis, &middle.xyz().normalize()) }),
            Symmetry::None => Pose {
                rotation: UnitQuaternion::new_normalize(middle.into())
                    * self.cuboid.unwrap_or_default().inverse(),
                ..unturned
            },
        }
    }

    fn shift_vectors(&self, poses: &PoseBox) -> [Vec3; 3] {
        [0, 1, 2].map(|k| self.axes.column(k) * poses.half_width(k))
    }

    /// How a box's positions vary, with no turning.
    pub fn shifts(&self, poses: &PoseBox) -> Variation {
        Variation::new(self.shift_vectors(poses), Default::default())
    }

    /// A variation that reaches every pose of a box within one chart, or one that fills the same space.
    pub fn variation(&self, poses: &PoseBox) -> Variation {
        let middle = Vector4::from_fn(|k, _| poses.middle(3 + k));
        let half = Vector4::from_fn(|k, _| poses.half_width(3 + k));
        // The turn from a quaternion `q` to `q + e` is `(1, Im(e q*) / q · (q + e))`. The least turn from a direction
        // `d` to `d + e` is `(1, d × e / (|d| |d + e| + d · (d + e)))`. Smaller divisors only reach further.
        let (least_dot, mut turns) = (middle.norm_squared() - middle.abs().dot(&half), [Vec3::zeros(); 3]);
        for (turn, axis) in turns.iter_mut().zip(poses.turning_axes()) {
            let step = Vector4::ith(axis - 3, half[axis - 3] / least_dot);
            *turn = match self.symmetry {
                Symmetry::None => (Quaternion::from(step) * Quaternion::from(middle).conjugate()).imag(),
                Symmetry::Axial(_) | Symmetry::Full => 0.5 * middle.xyz().cross(&step.xyz()),
            };
        }
        Variation::new(self.shift_vectors(poses), turns)
    }

    /// About how far a point at `lever` from the pivot moves along each axis of a box.
    pub fn lengths(&self, poses: &PoseBox, lever: f64) -> [f64; 7] {
        let per_unit = if self.symmetry == Symmetry::None { 1.5 * lever } else { 0.8 * lever };
        std::array::from_fn(|axis| {
            poses.half_width(axis) * if axis < 3 { self.axes.column(axis).norm() } else { per_unit }
        })
    }

    /// The axis with the greatest of those lengths, and that length.
    pub fn longest_axis(&self, poses: &PoseBox, lever: f64) -> (usize, f64) {
        self.lengths(poses, lever)
            .into_iter()
            .enumerate()
            .fold((0, 0.0), |a, b| if b.1 > a.1 { b } else { a })
    }
}
