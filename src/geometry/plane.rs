//! Exact predicates on points of the plane, behind a floating-point filter.

use std::cmp::Ordering;

use crate::number::{Rational, Sign};

/// A point, and floats within two units in the last place of its coordinates.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub exact: &'a [Rational],
    pub near: [f64; 2],
}

/// Bounds the error in a difference of two `near` coordinates of at most this size: two epsilon
/// from each, one from rounding, and a term for underflow whose square is still normal.
fn difference_error(size: f64) -> f64 {
    8.0 * f64::EPSILON * size + 1e-150
}

impl<'a> Site<'a> {
    pub fn new(exact: &'a [Rational]) -> Self {
        Self { exact, near: [exact[0].to_f64(), exact[1].to_f64()] }
    }

    /// The order by `x`, then `y`.
    pub fn compare(&self, other: &Self) -> Ordering {
        let along = |axis: usize| {
            let (a, b) = (self.near[axis], other.near[axis]);
            if (a - b).abs() > difference_error(a.abs().max(b.abs())) {
                a.total_cmp(&b)
            } else {
                self.exact[axis].cmp(&other.exact[axis])
            }
        };
        along(0).then_with(|| along(1))
    }
}

/// Positive if `a`, `b`, `c` turn left, and zero if they lie on a line.
pub(super) fn turn(a: &Site, b: &Site, c: &Site) -> Sign {
    let ([ax, ay], [bx, by], [cx, cy]) = (a.near, b.near, c.near);
    let (ux, uy, vx, vy) = (bx - ax, by - ay, cx - ax, cy - ay);
    let area = ux * vy - uy * vx;
    let error = difference_error([ax, ay, bx, by, cx, cy].iter().fold(0.0, |size, x| x.abs().max(size)));
    // Each factor is off by `error` at most; the doubling covers the last three roundings.
    if area.is_finite() && area.abs() > 2.0 * error * (ux.abs() + uy.abs() + vx.abs() + vy.abs() + error) {
        return if area > 0.0 { Sign::Positive } else { Sign::Negative };
    }
    let (a, b, c) = (a.exact, b.exact, c.exact);
    if (0..2).any(|axis| a[axis] == b[axis] && a[axis] == c[axis]) {
        return Sign::Zero;
    }
    ((&b[0] - &a[0]) * (&c[1] - &a[1])).cmp(&((&b[1] - &a[1]) * (&c[0] - &a[0]))).into()
}

/// The corners of the convex hull of distinct coplanar points in lexicographic order, from the
/// first and turning left (Andrew's monotone chain).
pub(super) fn convex_ring<T: Copy>(sorted: &[T], turns_left: impl Fn(&T, &T, &T) -> bool) -> Vec<T> {
    if sorted.len() < 3 {
        return sorted.to_vec();
    }
    let mut ring = Vec::with_capacity(sorted.len() + 1);
    let mut add_chain = |points: &mut dyn Iterator<Item = &T>| {
        let start = ring.len();
        for point in points {
            while matches!(&ring[start..], [.., a, b] if !turns_left(a, b, point)) {
                ring.pop();
            }
            ring.push(*point);
        }
        ring.pop();
    };
    add_chain(&mut sorted.iter());
    add_chain(&mut sorted.iter().rev());
    ring
}
