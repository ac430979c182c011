//! Outlines and meshes for what is round.

use std::f64::consts::{PI, TAU};

use super::drawing::Mesh;
use super::point::{Chain, Point};

const SIDES_OF_A_CIRCLE: f64 = 48.0;

/// A cylinder with flat ends. A slender one needs fewer sides to look round.
pub(super) fn cylinder([from, to]: [Point; 2], radius: f64, most_sides: usize) -> Mesh {
    let axis = (to - from).normalize();
    let sides = if 8.0 * radius < (to - from).norm() { most_sides.min(16) } else { most_sides };
    let first = axis.cross(&Point::ith(axis.iamin(), 1.0)).normalize() * radius;
    let rim = (0..sides).map(|side| libm::sincos(TAU * side as f64 / sides as f64));
    let rim: Chain = rim.map(|(sin, cos)| cos * first + sin * axis.cross(&first)).collect();
    let vertices = [from, to].iter().flat_map(|end| rim.iter().map(move |arm| end + arm)).collect();
    let side = |k: usize| vec![k, (k + 1) % sides, sides + (k + 1) % sides, sides + k];
    let mut mesh = Mesh { vertices, faces: (0..sides).map(side).collect(), globes: Vec::new() };
    [from, to].iter().for_each(|end| mesh.add_face(rim.iter().map(|arm| end + arm)));
    mesh
}

/// The outline of a thickened convex ring, which runs counter-clockwise.
pub(super) fn rounded_ring(core: &[Point], radius: f64) -> Chain {
    let outward = |from: Point, to: Point| libm::atan2(from.x - to.x, to.y - from.y);
    let mut ring = Vec::new();
    for (k, &corner) in core.iter().enumerate() {
        let first = outward(core[(k + core.len() - 1) % core.len()], corner);
        let sweep = match core.len() {
            1 => TAU,
            // Rounding may make a nearly straight corner seem to turn right.
            _ => (outward(corner, core[(k + 1) % core.len()]) - first + 1.0).rem_euclid(TAU) - 1.0,
        };
        let steps = ((sweep / TAU * SIDES_OF_A_CIRCLE).ceil() as u32).max(1);
        ring.extend((0..=steps).map(|step| {
            let (sin, cos) = libm::sincos(first + sweep * f64::from(step) / f64::from(steps));
            corner + radius * Point::new(cos, sin, 0.0)
        }));
    }
    ring
}

/// A globe whose every vertex is carried by the corner of the core that lies furthest its way.
pub(super) fn rounded_solid(core: &[Point], radius: f64, meridians: usize) -> Mesh {
    let (mut mesh, bands) = (Mesh::default(), meridians / 2);
    for parallel in 0..=bands {
        // Keeping off the poles and the axes spreads a box's flat sides between its corners.
        let (across, up) = libm::sincos(PI * (parallel as f64 + 0.01) / (bands as f64 + 0.03));
        for meridian in 0..meridians {
            let (sin, cos) = libm::sincos(TAU * (meridian as f64 + 0.5) / meridians as f64);
            let way = Point::new(across * cos, across * sin, up);
            let furthest = core.iter().max_by(|a, b| a.dot(&way).total_cmp(&b.dot(&way)));
            mesh.vertices.push(furthest.unwrap_or(&core[0]) + radius * way);
        }
    }
    let at = |parallel: usize, meridian: usize| parallel * meridians + meridian % meridians;
    let quads = (0..bands).flat_map(|p| (0..meridians).map(move |m| (p, m)));
    mesh.faces = quads.map(|(p, m)| vec![at(p, m), at(p + 1, m), at(p + 1, m + 1), at(p, m + 1)]).collect();
    mesh.faces.push((0..meridians).collect());
    mesh.faces.push((0..meridians).rev().map(|m| at(bands, m)).collect());
    mesh
}
