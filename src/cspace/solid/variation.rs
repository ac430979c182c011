//! How a body moves within a box of poses, and lower bounds on what moves with it.
//!
//! A pose of the box is its middle pose, changed by some `δ` in `[-1, 1]⁶`. The pivot is shifted by `Σ δₖ Sₖ`, and
//! the body is turned about it by the quaternion `(1, v)`, where `v = Σ δₖ₊₃ vₖ`. With `Q` for that rotation and
//! `n = 1 + |v|²`,
//!
//! ```text
//! n (Q - I) y = 2 v × y + 2 v × (v × y).
//! ```
//!
//! Every bound here also holds on the way there, at `t δ`, with `t` times the loss that is taken off its constant.

use nalgebra::Matrix3;

use super::pose::Vec3;

/// A function of `δ`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Affine {
    pub constant: f64,
    pub slopes: [f64; 6],
}

impl Affine {
    pub fn swing(&self) -> f64 {
        self.slopes.iter().map(|slope| slope.abs()).sum()
    }

    pub fn least(&self) -> f64 {
        self.constant - self.swing()
    }

    pub fn most(&self) -> f64 {
        self.constant + self.swing()
    }

    /// The greatest constant with which these slopes stay at or below the function.
    pub fn constant_below(&self, slopes: &[f64; 6]) -> f64 {
        self.constant - self.slopes.iter().zip(slopes).map(|(a, b)| (a - b).abs()).sum::<f64>()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Variation {
    shifts: [Vec3; 3],
    vectors: [Vec3; 3],
    /// Bounds the distance that the pivot moves.
    pub shift: f64,
    /// Bounds `2 |v|`, and so the angular speed on the way, as in [`super::motion`].
    pub spin: f64,
}

/// A point that moves with the body, less one that stands still.
#[derive(Clone, Copy)]
pub(crate) struct Difference {
    /// Its value at the middle pose.
    pub point: Vec3,
    /// From the pivot to the moving point, at the middle pose.
    pub lever: Vec3,
}

impl Variation {
    /// The shifts are perpendicular.
    pub fn new(shifts: [Vec3; 3], vectors: [Vec3; 3]) -> Self {
        let [a, b, c] = vectors;
        let step = [a + b + c, a + b - c, a - b + c, a - b - c].map(|corner| corner.norm_squared());
        let step = step.into_iter().fold(0.0, f64::max).sqrt();
        Self {
            shift: shifts.iter().map(Vec3::norm_squared).sum::<f64>().sqrt(),
            shifts,
            vectors,
            spin: 2.0 * step,
        }
    }

    /// Bounds the speed of a point at this distance from the pivot, and so how far it moves.
    #[inline]
    pub fn displacement(&self, lever: f64) -> f64 {
        self.shift + self.spin * lever
    }

    /// At most a difference's part along a unit vector. Rounding moves a point by less than `margin`.
    #[inline]
    pub fn along(&self, Difference { point, lever }: &Difference, unit: &Vec3, margin: f64) -> Affine {
        let torque = 2.0 * lever.cross(unit);
        let ([x, y, z], [u, v, w]) = (&self.shifts, &self.vectors);
        let loss =
            0.5 * self.spin * self.spin * lever.norm() + margin * (1.0 + self.spin * (1.0 + self.spin));
        Affine {
            constant: point.dot(unit) - loss,
            slopes: [x.dot(unit), y.dot(unit), z.dot(unit), u.dot(&torque), v.dot(&torque), w.dot(&torque)],
        }
    }

    /// A function that is positive only if a triangle of differences, counter-clockwise, faces away from a point
    /// all the while that the pose goes to `δ` and the point goes straight from `start` to the origin. It is about
    /// the distance from the origin to the triangle's plane.
    ///
    /// With corner `w` and normal `N`, the product `w · N` is a constant plus terms `x · Q y`, plus the shift times
    /// `N`. So `n` times it is a polynomial in `δ`. Its terms of second order are bounded one by one, and those of
    /// third order by their lengths.
    pub fn faces_away(&self, [first, second, third]: &[Difference; 3], start: &Vec3, margin: f64) -> Affine {
        // The corner and the two edges are each `Q` times a turning part, plus a still part.
        let (l, p, q) = (first.lever, second.lever - first.lever, third.lever - first.lever);
        let edges = [second.point - first.point, third.point - first.point];
        let (c, f, g) = (first.point - l, edges[0] - p, edges[1] - q);
        let (normal, turning) = (edges[0].cross(&edges[1]), p.cross(&q));
        let terms = [
            (g, l.cross(&p)),
            (f, q.cross(&l)),
            (f.cross(&g), l),
            (c, turning),
            (g.cross(&c), p),
            (c.cross(&f), q),
        ];
        let (mut matrix, mut torque) = (Matrix3::zeros(), Vec3::zeros());
        for (x, y) in &terms {
            matrix += x * y.transpose();
            torque += y.cross(x);
        }
        let (volume, v, step) = (first.point.dot(&normal), &self.vectors, 0.5 * self.spin);
        let form =
            matrix + matrix.transpose() + Matrix3::from_diagonal_element(volume - 2.0 * matrix.trace());
        let formed = v.map(|v| form * v);
        let product = |j: usize, k: usize| v[j].dot(&formed[k]);
        let squares: f64 = (0..3).map(|k| 2.0 * product(k, (k + 1) % 3).abs() - product(k, k).min(0.0)).sum();

        // Bounds the change in `n N` along a vector.
        let rates = v.map(|v| 2.0 * (v.cross(&turning) + v.cross(&p).cross(&g) + f.cross(&v.cross(&q))));
        let ([p, q, f, g], area) = ([p, q, f, g].map(|part| part.norm()), normal.norm());
        let curving = step * step * (area + 2.0 * (turning.norm() + p * g + f * q));
        let first_order = |vector: &Vec3| rates.iter().map(|rate| rate.dot(vector).abs()).sum::<f64>();
        let shifting = self.shifts.iter().map(first_order).sum::<f64>() + curving * self.shift;

        let arm = l.norm() + c.norm() + self.shift + start.norm();
        let rounding = 4.0 * margin * ((p + f) * (q + g) + (arm + margin) * (p + f + q + g + margin));
        let rounding = rounding * (1.0 + step) * (1.0 + step);
        let at_first = volume - start.dot(&normal) - rounding;
        let entering = (first_order(start) + curving * start.norm() - at_first).max(0.0);
        let constant = if at_first > 0.0 {
            volume - squares - shifting - entering - rounding
        } else {
            f64::NEG_INFINITY
        };
        let slope = |k: usize| if k < 3 { self.shifts[k].dot(&normal) } else { 2.0 * v[k - 3].dot(&torque) };
        Affine { constant: constant / area, slopes: std::array::from_fn(|k| slope(k) / area) }
    }
}
