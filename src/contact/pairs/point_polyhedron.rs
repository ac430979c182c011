//! When a point in space is further than a radius from a convex core.
//!
//! As in the plane, each disjunct exhibits a separating direction. The direction from the nearest
//! point is normal to a facet, or strictly inside the normal cone of an edge or a corner.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Zero;

use super::locus::{Locus, Normal};
use crate::formula::Formula;
use crate::geometry::{Polytope, Vector};

pub(super) fn apart(core: &Polytope, point: &Locus, radius: &BigInt) -> Formula {
    let Polytope { corners, faces } = core;
    let normal = |face: &[usize]| Normal::new(core.normal(face), radius);
    let mut ways: Vec<Formula> = match &faces[..] {
        [flat, _] => vec![point.off(&corners[0], &normal(flat))],
        _ => faces.iter().map(|face| point.beyond(&corners[face[0]], &normal(face))).collect(),
    };
    if radius.is_zero() {
        match (&corners[..], faces.len()) {
            ([only], _) => ways.push(point.differs_from(only)),
            ([a, b], _) => ways.extend(off_segment(point, a, b)),
            (_, 2) => ways.extend(edge_cones(core, point).into_values().flatten()),
            _ => {}
        }
        return Formula::any(ways);
    }
    let mut corner_cones = vec![Vec::new(); corners.len()];
    for ((a, b), cone) in edge_cones(core, point) {
        let along = &corners[b] - &corners[a];
        ways.push(Formula::all(cone.into_iter().chain([point.outside_cylinder(
            &corners[a],
            &along,
            radius,
        )])));
        corner_cones[a].push(point.past(&corners[a], &-&along));
        corner_cones[b].push(point.past(&corners[b], &along));
    }
    for (corner, cone) in corners.iter().zip(corner_cones) {
        ways.push(Formula::all(cone.into_iter().chain([point.outside_ball(corner, radius)])));
    }
    Formula::any(ways)
}

/// For each edge, the atoms that put the point past it as seen from each face that it borders.
fn edge_cones(core: &Polytope, point: &Locus) -> BTreeMap<(usize, usize), Vec<Formula>> {
    let mut cones: BTreeMap<_, Vec<Formula>> = BTreeMap::new();
    if core.corners.len() == 2 {
        cones.insert((0, 1), Vec::new());
    }
    for face in &core.faces {
        let normal = core.normal(face);
        for (&a, &b) in face.iter().zip(face.iter().cycle().skip(1)) {
            let outward = (&core.corners[b] - &core.corners[a]).cross(&normal);
            let cone = cones.entry((a.min(b), a.max(b))).or_default();
            cone.push(point.past(&core.corners[a], &outward));
            // The two faces of a flat core agree.
            cone.dedup();
        }
    }
    cones
}

/// The point is off one of two planes that meet in the segment's line, or past an end.
fn off_segment(point: &Locus, a: &Vector, b: &Vector) -> [Formula; 4] {
    let along = b - a;
    let axis = along.main_axis();
    let (low, high) = if a.0[axis] < b.0[axis] { (a, b) } else { (b, a) };
    let off = |other: usize| point.off(a, &Normal::new(along.cross(&Vector::unit(other % 3)), &BigInt::ZERO));
    [
        off(axis + 1),
        off(axis + 2),
        point.past(low, &-&Vector::unit(axis)),
        point.past(high, &Vector::unit(axis)),
    ]
}
