//! Proving that a shell is the surface of a convex solid.

use std::array;
use std::cell::LazyCell;

use super::ray::{Ray, Sheet};
use super::vertices::Vertices;
use crate::number::{Rational, Sign};

/// Each triangle is tested against each vertex, so larger shells are not tried.
const MOST_VERTICES: usize = 320;
/// Nor are those whose coordinates are longer than this over a common denominator.
const MOST_BITS: u64 = 2048;

/// Whether the shell, with what it encloses, is proved to be the convex hull of its vertices.
///
/// If every triangle lies on the hull's surface, the parity of crossings is the same throughout the
/// hull. If that is odd, no ray escapes, so the triangles cover the surface.
pub(super) fn is_convex_solid(vertices: &Vertices, shell: &Sheet) -> bool {
    if shell.triangles.len() > 4 * MOST_VERTICES {
        return false;
    }
    let mut corners = shell.triangles.concat();
    corners.sort_unstable();
    corners.dedup();
    corners.len() <= MOST_VERTICES
        && vertices.are_short(&corners, MOST_BITS)
        && lies_on_hull(vertices, shell, &corners)
        && vertices.tetrahedron(&shell.triangles).is_some_and(|tetrahedron| {
            let [a, b, c, d] = tetrahedron.map(|vertex| vertices.exact(vertex));
            let inside: [Rational; 3] =
                array::from_fn(|k| (&a[k] + &b[k] + &c[k] + &d[k]) / Rational::from(4));
            // A triangle with no area may pass through the point, but no ray crosses one.
            Ray::new(vertices, &inside).crosses_oddly(shell)
        })
}

/// Whether no triangle has corners on both sides of its plane.
fn lies_on_hull(vertices: &Vertices, shell: &Sheet, corners: &[u32]) -> bool {
    let (error, exact) = (height_error(vertices, corners), LazyCell::new(|| vertices.integers(corners)));
    let near: Vec<[f64; 3]> = corners.iter().map(|&corner| vertices.near(corner)).collect();
    shell.triangles.iter().all(|&[p, q, r]| {
        let [a, b, c] = [p, q, r].map(|vertex| corners.partition_point(|&corner| corner < vertex));
        let offset = |to: &[f64; 3]| [to[0] - near[a][0], to[1] - near[a][1], to[2] - near[a][2]];
        let (u, v) = (offset(&near[b]), offset(&near[c]));
        let normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
        let exact_normal = LazyCell::new(|| (&exact[b] - &exact[a]).cross(&(&exact[c] - &exact[a])));
        let (mut is_above, mut is_below) = (false, false);
        for (d, point) in near.iter().enumerate() {
            let w = offset(point);
            let height = normal[0] * w[0] + normal[1] * w[1] + normal[2] * w[2];
            if height.abs() > error {
                is_above |= height > 0.0;
                is_below |= height < 0.0;
            } else if ![a, b, c].contains(&d) && !vertices.are_level(&[p, q, r, corners[d]]) {
                let side = Sign::of(&exact_normal.dot(&(&exact[d] - &exact[a])));
                is_above |= side == Sign::Positive;
                is_below |= side == Sign::Negative;
            }
        }
        !(is_above && is_below)
    })
}

/// A bound on the error of a determinant of three differences of rounded corners.
///
/// With coordinates up to `size`, each entry errs by under 2^-49 `size` and is at most `width`. So six
/// products of three err by under 18 * 2^-49 `size * width^2`, and rounding them adds less than as much.
fn height_error(vertices: &Vertices, corners: &[u32]) -> f64 {
    let [low, high] = vertices.near_bounds(corners.iter().copied());
    let size = low.iter().chain(&high).fold(0.0, |size, bound| bound.abs().max(size));
    let width = (0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max) + 16.0 * f64::EPSILON * size;
    if (1e-60..1e60).contains(&size) { 512.0 * f64::EPSILON * size * width * width } else { f64::INFINITY }
}
