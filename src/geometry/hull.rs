//! Convex hulls in space, of any dimension from a point to a solid.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::plane::convex_ring;
use super::vector::Vector;
use crate::number::gcd;

/// The convex hull of finitely many points.
pub(crate) struct Polytope {
    /// The extreme points, in lexicographic order.
    pub corners: Vec<Vector>,
    /// The corners of each facet, counter-clockwise from outside. A flat polygon has two facets,
    /// back to back; a segment or a point has none.
    pub faces: Vec<Vec<usize>>,
}

impl Polytope {
    /// The hull of one or more points.
    pub fn new(mut points: Vec<Vector>) -> Self {
        points.sort_unstable();
        points.dedup();
        let (first, last) = (0, points.len() - 1);
        let normal_with = |third: usize| normal(&points, [first, last, third]);
        let Some(third) = (first..last).find(|&third| !normal_with(third).is_zero()) else {
            points.drain(last.min(1)..last);
            return Self { corners: points, faces: Vec::new() };
        };
        let base = Triangle::new(&points, [first, last, third]);
        let all: Vec<usize> = (first..=last).collect();
        let mut faces = match all.iter().find(|&&apex| !base.height(&points[apex]).is_zero()) {
            None => vec![ring(&points, &all, &base.normal), ring(&points, &all, &-&base.normal)],
            Some(&apex) if base.height(&points[apex]).is_negative() => {
                facets(&points, [first, last, third, apex])
            }
            Some(&apex) => facets(&points, [last, first, third, apex]),
        };
        let mut used = faces.concat();
        used.sort_unstable();
        used.dedup();
        faces.iter_mut().flatten().for_each(|corner| *corner = used.partition_point(|other| other < corner));
        Self { corners: used.iter().map(|&point| std::mem::take(&mut points[point])).collect(), faces }
    }

    /// A vector that points straight out of a face.
    pub fn normal(&self, face: &[usize]) -> Vector {
        normal(&self.corners, [face[0], face[1], face[2]])
    }
}

fn normal(points: &[Vector], [a, b, c]: [usize; 3]) -> Vector {
    (&points[b] - &points[a]).cross(&(&points[c] - &points[a]))
}

/// The hull of sorted points in one plane, counter-clockwise about its normal.
fn ring(points: &[Vector], sorted: &[usize], outward: &Vector) -> Vec<usize> {
    convex_ring(sorted, |&a, &b, &c| normal(points, [a, b, c]).dot(outward).is_positive())
}

struct Triangle {
    corners: [usize; 3],
    normal: Vector,
    level: BigInt,
    /// Points above it that no other triangle has claimed.
    outside: Vec<usize>,
    is_buried: bool,
}

impl Triangle {
    fn new(points: &[Vector], corners: [usize; 3]) -> Self {
        let normal = normal(points, corners);
        let level = normal.dot(&points[corners[0]]);
        Self { corners, normal, level, outside: Vec::new(), is_buried: false }
    }

    fn height(&self, point: &Vector) -> BigInt {
        self.normal.dot(point) - &self.level
    }

    fn edges(&self) -> [(usize, usize); 3] {
        let [a, b, c] = self.corners;
        [(a, b), (b, c), (c, a)]
    }
}

/// The facets of a solid hull: the triangles of its surface, joined where they share a plane.
fn facets(points: &[Vector], tetrahedron: [usize; 4]) -> Vec<Vec<usize>> {
    let mut planes: BTreeMap<Vector, Vec<usize>> = BTreeMap::new();
    for Triangle { corners, normal, .. } in quickhull(points, tetrahedron) {
        let common = normal.0.iter().fold(BigInt::ZERO, |common, next| gcd(&common, next));
        planes.entry(Vector(normal.0.map(|coordinate| coordinate / &common))).or_default().extend(corners);
    }
    let facet = |(outward, mut members): (Vector, Vec<usize>)| {
        members.sort_unstable();
        members.dedup();
        ring(points, &members, &outward)
    };
    planes.into_iter().map(facet).collect()
}

/// Grows a tetrahedron, with `d` below `a`, `b`, `c`, until no point is outside.
fn quickhull(points: &[Vector], [a, b, c, d]: [usize; 4]) -> Vec<Triangle> {
    let mut triangles: Vec<Triangle> = Vec::new();
    let mut left_of = FxHashMap::default();
    let mut fresh = vec![[a, b, c], [b, a, d], [c, b, d], [a, c, d]];
    let mut unclaimed: Vec<usize> = (0..points.len()).collect();
    let mut next = 0;
    loop {
        for corners in fresh.drain(..) {
            let mut triangle = Triangle::new(points, corners);
            let is_above = |point: &mut usize| triangle.height(&points[*point]).is_positive();
            triangle.outside = unclaimed.extract_if(.., is_above).collect();
            left_of.extend(triangle.edges().map(|edge| (edge, triangles.len())));
            triangles.push(triangle);
        }
        unclaimed.clear();
        let apex = loop {
            let Some(triangle) = triangles.get(next) else {
                triangles.retain(|triangle| !triangle.is_buried);
                return triangles;
            };
            match triangle.outside.iter().max_by_key(|&&point| triangle.height(&points[point])) {
                Some(&apex) => break apex,
                None => next += 1,
            }
        };
        // Bury all that the apex sees, and join it to the horizon.
        triangles[next].is_buried = true;
        let mut seen = vec![next];
        while let Some(buried) = seen.pop() {
            unclaimed.append(&mut triangles[buried].outside);
            for (from, to) in triangles[buried].edges() {
                let across = left_of[&(to, from)];
                if !triangles[across].height(&points[apex]).is_positive() {
                    fresh.push([from, to, apex]);
                } else if !std::mem::replace(&mut triangles[across].is_buried, true) {
                    seen.push(across);
                }
            }
        }
    }
}
