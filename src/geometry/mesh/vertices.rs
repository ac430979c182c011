//! The positions of a mesh's vertices, exact and rounded.

use std::cell::LazyCell;
use std::cmp::Ordering;
use std::collections::hash_map::Entry;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::coordinate::Coordinate;
use crate::geometry::vector::{Scale, Vector};
use crate::number::{Enclosure, Interval, Rational, lcm};

/// Three indices of vertices.
pub(super) type Triangle = [u32; 3];

#[derive(Debug, PartialEq)]
pub(super) struct Vertices {
    pub coordinates: Vec<[Coordinate; 3]>,
    /// As [`Coordinate::near`].
    near: Vec<[f64; 3]>,
}

/// An interval round every number that [`Coordinate::near`] rounds to this float, with room to spare:
/// a number whose own float lies outside it is on that side of them all.
pub(super) fn around(near: f64) -> Interval {
    Interval::around(near, near.abs() * (8.0 * f64::EPSILON))
}

impl Vertices {
    pub fn new(coordinates: Vec<[Coordinate; 3]>) -> Self {
        let near = coordinates.iter().map(|point| point.each_ref().map(Coordinate::near)).collect();
        Self { coordinates, near }
    }

    pub fn near(&self, vertex: u32) -> [f64; 3] {
        self.near[vertex as usize]
    }

    pub fn enclosure(&self, vertex: u32) -> [Interval; 3] {
        self.near(vertex).map(around)
    }

    pub fn exact(&self, vertex: u32) -> [Rational; 3] {
        self.coordinates[vertex as usize].each_ref().map(Coordinate::exact)
    }

    /// These vertices, all times one positive factor.
    pub fn integers(&self, vertices: &[u32]) -> Vec<Vector> {
        let exact: Vec<_> = vertices.iter().map(|&vertex| self.exact(vertex)).collect();
        let scale = Scale::clearing(exact.iter().flatten());
        exact.iter().map(|point| scale.vector(point)).collect()
    }

    /// Whether [`Self::integers`] would give numbers of at most about twice so many bits.
    pub fn are_short(&self, vertices: &[u32], bits: u64) -> bool {
        let mut long = vertices
            .iter()
            .flat_map(|&vertex| &self.coordinates[vertex as usize])
            .filter_map(Coordinate::long);
        let widen = |common: BigInt, next: &Rational| {
            Some(lcm(&common, next.denominator())).filter(|common| common.bits().max(next.bits()) <= bits)
        };
        long.try_fold(1.into(), widen).is_some()
    }

    /// The order of two vertices along an axis.
    pub fn compare(&self, a: u32, b: u32, axis: usize) -> Ordering {
        let (near, room) = (self.near(a)[axis], around(self.near(b)[axis]));
        let [a, b] = [a, b].map(|vertex| &self.coordinates[vertex as usize][axis]);
        if near < room.low {
            Ordering::Less
        } else if near > room.high {
            Ordering::Greater
        } else if a == b {
            Ordering::Equal
        } else {
            a.exact().cmp(&b.exact())
        }
    }

    /// Whether the vertices have one of their coordinates in common.
    pub fn are_level(&self, vertices: &[u32]) -> bool {
        let of = |vertex: u32, axis: usize| &self.coordinates[vertex as usize][axis];
        (0..3).any(|axis| vertices[1..].iter().all(|&other| of(other, axis) == of(vertices[0], axis)))
    }

    pub fn are_collinear(&self, triangle: Triangle) -> bool {
        normal(triangle.map(|vertex| self.enclosure(vertex))).iter().all(|part| part.strict_sign().is_none())
            && self.exact_normal(triangle).is_zero()
    }

    fn exact_normal(&self, triangle: Triangle) -> Vector {
        let points = self.integers(&triangle);
        (&points[1] - &points[0]).cross(&(&points[2] - &points[0]))
    }

    /// Four corners of the triangles that are not in one plane, unless all that have an area are.
    pub fn tetrahedron(&self, triangles: &[Triangle]) -> Option<[u32; 4]> {
        let &[a, b, c] = triangles.iter().find(|&&triangle| !self.are_collinear(triangle))?;
        let base = [a, b, c].map(|vertex| self.enclosure(vertex));
        let is_clearly_off = |&d: &u32| height(base, self.enclosure(d)).strict_sign().is_some();
        let (corner, normal) =
            (LazyCell::new(|| self.exact(a)), LazyCell::new(|| self.exact_normal([a, b, c])));
        let is_off = |&d: &u32| {
            ![a, b, c].contains(&d) && !self.are_level(&[a, b, c, d]) && {
                let point = self.exact(d);
                let scale = Scale::clearing(point.iter().chain(&*corner));
                normal.dot(&scale.vector(&point)) != normal.dot(&scale.vector(&*corner))
            }
        };
        let mut corners = triangles.iter().flatten().copied();
        corners.clone().find(is_clearly_off).or_else(|| corners.find(is_off)).map(|d| [a, b, c, d])
    }

    /// For each vertex, the first that has its position.
    pub fn welded(&self) -> Vec<u32> {
        let mut first = FxHashMap::with_capacity_and_hasher(self.coordinates.len(), Default::default());
        let weld = |(point, index)| match first.entry(point) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => *entry.insert(index),
        };
        self.coordinates.iter().zip(0..).map(weld).collect()
    }

    /// The least and the greatest of the rounded coordinates of some vertices.
    pub fn near_bounds(&self, vertices: impl IntoIterator<Item = u32>) -> [[f64; 3]; 2] {
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for point in vertices.into_iter().map(|vertex| self.near(vertex)) {
            for axis in 0..3 {
                low[axis] = low[axis].min(point[axis]);
                high[axis] = high[axis].max(point[axis]);
            }
        }
        [low, high]
    }
}

fn difference(a: [Interval; 3], b: [Interval; 3]) -> [Interval; 3] {
    [0, 1, 2].map(|axis| a[axis].sub(&b[axis]))
}

fn normal([a, b, c]: [[Interval; 3]; 3]) -> [Interval; 3] {
    let (u, v) = (difference(b, a), difference(c, a));
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i].mul(&v[j]).sub(&u[j].mul(&v[i])))
}

/// Positive for a point from which the triangle runs counter-clockwise.
pub(super) fn height(triangle: [[Interval; 3]; 3], point: [Interval; 3]) -> Interval {
    let (normal, offset) = (normal(triangle), difference(point, triangle[0]));
    (0..3).fold(Interval::ZERO, |sum, axis| sum.add(&normal[axis].mul(&offset[axis])))
}
