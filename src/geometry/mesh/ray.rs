//! Counting the triangles that a ray crosses, exactly.
//!
//! The ray runs up the z axis from a point that is on no triangle. Its start is moved by (ε, ε², 0)
//! for an infinitely small ε, so that it meets no edge, no vertex and no triangle without area.

use super::vertices::{Triangle, Vertices, around, height};
use crate::geometry::vector::Scale;
use crate::number::{Enclosure, Interval, Rational, Sign};

/// Some triangles, and the box round their rounded corners.
#[derive(Debug)]
pub(super) struct Sheet {
    pub triangles: Vec<Triangle>,
    bounds: [[f64; 3]; 2],
}

impl Sheet {
    pub fn new(vertices: &Vertices, triangles: Vec<Triangle>) -> Self {
        Self { bounds: vertices.near_bounds(triangles.iter().flatten().copied()), triangles }
    }
}

pub(super) struct Ray<'a> {
    vertices: &'a Vertices,
    start: &'a [Rational],
    near: [Interval; 3],
}

impl<'a> Ray<'a> {
    pub fn new(vertices: &'a Vertices, start: &'a [Rational]) -> Self {
        Self { vertices, start, near: [0, 1, 2].map(|axis| around(start[axis].to_f64())) }
    }

    /// Whether it crosses an odd number of the sheet's triangles.
    pub fn crosses_oddly(&self, sheet: &Sheet) -> bool {
        self.crossings(sheet) % 2 == 1
    }

    pub fn crossings(&self, sheet: &Sheet) -> usize {
        let triangles = if self.may_meet(sheet.bounds) { &sheet.triangles[..] } else { &[] };
        triangles.iter().filter(|&&triangle| !self.crossing(triangle).is_zero()).count()
    }

    /// Whether it crosses as many of the triangles one way as the other.
    pub fn is_balanced(&self, triangles: &[Triangle]) -> bool {
        let step = |&triangle: &Triangle| match self.crossing(triangle) {
            Sign::Negative => -1,
            Sign::Zero => 0,
            Sign::Positive => 1,
        };
        triangles.iter().map(step).sum::<i32>() == 0
    }

    fn may_meet(&self, [low, high]: [[f64; 3]; 2]) -> bool {
        (0..3).all(|axis| high[axis] >= self.near[axis].low)
            && (0..2).all(|axis| low[axis] <= self.near[axis].high)
    }

    /// Zero for a miss, and positive for a triangle that runs counter-clockwise from above.
    fn crossing(&self, triangle: Triangle) -> Sign {
        let [a, b, c] = triangle.map(|vertex| self.vertices.near(vertex));
        let is_clear = |axis: usize| {
            let Interval { low, high } = self.near[axis];
            (a[axis] < low && b[axis] < low && c[axis] < low)
                || (a[axis] > high && b[axis] > high && c[axis] > high)
        };
        if is_clear(0) || is_clear(1) {
            return Sign::Zero;
        }
        self.crossing_by_floats(triangle).unwrap_or_else(|| self.exact_crossing(triangle))
    }

    fn crossing_by_floats(&self, triangle: Triangle) -> Option<Sign> {
        let corners = triangle.map(|vertex| self.vertices.enclosure(vertex));
        let flat = corners.map(|corner| [0, 1].map(|axis| corner[axis].sub(&self.near[axis])));
        let turns = [(0, 1), (1, 2), (2, 0)]
            .map(|(i, j)| flat[i][0].mul(&flat[j][1]).sub(&flat[i][1].mul(&flat[j][0])).strict_sign());
        if turns.contains(&Some(Sign::Positive)) && turns.contains(&Some(Sign::Negative)) {
            return Some(Sign::Zero);
        }
        let turn = turns[0].and(turns[1]).and(turns[2])?;
        Some(if height(corners, self.near).strict_sign()? == turn { Sign::Zero } else { turn })
    }

    fn exact_crossing(&self, triangle: Triangle) -> Sign {
        let corners = triangle.map(|vertex| self.vertices.exact(vertex));
        let scale = Scale::clearing(corners.iter().flatten().chain(self.start));
        let start = scale.vector(self.start);
        let [a, b, c] = corners.map(|corner| &scale.vector(&corner) - &start);
        let turns = [(&a.0, &b.0), (&b.0, &c.0), (&c.0, &a.0)].map(|(from, to)| {
            // The terms in 1, ε and ε².
            let terms = [&from[0] * &to[1] - &from[1] * &to[0], &from[1] - &to[1], &to[0] - &from[0]];
            terms.iter().map(Sign::of).find(|sign| !sign.is_zero())
        });
        let volume = Sign::of(&a.cross(&b).dot(&c));
        if turns == [Some(volume); 3] { volume } else { Sign::Zero }
    }
}
