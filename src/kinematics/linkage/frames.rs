//! Vectors and moving frames, at several times at once.

use std::ops::{Add, Mul, Sub};

use nalgebra::{Matrix3, Vector3};

use crate::number::Lanes;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LaneVector(pub [Lanes; 3]);

/// Where a frame is in an outer one, and how it moves there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LaneFrame {
    pub axes: [LaneVector; 3],
    pub origin: LaneVector,
    /// The angular velocity, and the velocity of the origin.
    pub spin: LaneVector,
    pub velocity: LaneVector,
}

impl LaneVector {
    #[inline(always)]
    pub fn splat(vector: &Vector3<f64>) -> Self {
        Self([Lanes::splat(vector.x), Lanes::splat(vector.y), Lanes::splat(vector.z)])
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Vector3<f64> {
        let [x, y, z] = &self.0;
        Vector3::new(x.as_array()[lane], y.as_array()[lane], z.as_array()[lane])
    }

    #[inline(always)]
    pub fn dot(self, Self([x, y, z]): Self) -> Lanes {
        self.0[0] * x + self.0[1] * y + self.0[2] * z
    }

    #[inline(always)]
    pub fn cross(self, Self([x, y, z]): Self) -> Self {
        let [a, b, c] = self.0;
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    /// Its parts along three axes.
    #[inline(always)]
    pub fn along(self, [x, y, z]: &[Self; 3]) -> Self {
        Self([self.dot(*x), self.dot(*y), self.dot(*z)])
    }
}

impl Add for LaneVector {
    type Output = Self;

    #[inline(always)]
    fn add(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] + x, self.0[1] + y, self.0[2] + z])
    }
}

impl Sub for LaneVector {
    type Output = Self;

    #[inline(always)]
    fn sub(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] - x, self.0[1] - y, self.0[2] - z])
    }
}

impl Mul<Lanes> for LaneVector {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Lanes) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}

impl LaneFrame {
    /// The outer frame itself.
    pub fn still() -> Self {
        let (axes, zero) =
            ([0, 1, 2].map(|k| LaneVector::splat(&Vector3::ith(k, 1.0))), LaneVector::default());
        Self { axes, origin: zero, spin: zero, velocity: zero }
    }

    /// A vector of this frame, in the outer one.
    #[inline(always)]
    pub fn turned(&self, LaneVector([x, y, z]): LaneVector) -> LaneVector {
        self.axes[0] * x + self.axes[1] * y + self.axes[2] * z
    }

    /// The velocity of the point that is this far from the origin, in the outer frame.
    #[inline(always)]
    pub fn velocity_at(&self, lever: LaneVector) -> LaneVector {
        self.velocity + self.spin.cross(lever)
    }

    /// This frame and its motion, as seen from another.
    #[inline(always)]
    pub fn seen_from(&self, other: &Self) -> Self {
        let (lever, [x, y, z]) = (self.origin - other.origin, self.axes);
        Self {
            axes: [x.along(&other.axes), y.along(&other.axes), z.along(&other.axes)],
            origin: lever.along(&other.axes),
            spin: (self.spin - other.spin).along(&other.axes),
            velocity: (self.velocity - other.velocity_at(lever)).along(&other.axes),
        }
    }

    #[inline]
    pub fn rotation(&self, lane: usize) -> Matrix3<f64> {
        let [x, y, z] = &self.axes;
        Matrix3::from_columns(&[x.lane(lane), y.lane(lane), z.lane(lane)])
    }
}
