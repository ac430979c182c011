//! Where in a box of poses two convex pieces are sure to touch. Every blocked box rests on this.
//!
//! **A polytope.** Take a cycle of triangles whose corners lie in the pieces' difference, and which winds
//! round a point `o`. Let the pose go from the box's middle to `δ` while `o` goes to the origin. Each corner
//! moves with its point of the moving piece, and stays in the difference. If no triangle meets the moving
//! point, the cycle ends up winding round the origin, which is then in the difference: the pieces touch.
//!
//! A triangle has two sufficient conditions, each affine in `δ`. Along the way, each is at least the linear
//! blend of its values at the two ends, so it is enough that both are positive.
//!
//! 1. Its corners stay beyond the plane through the point that has the triangle's first normal.
//! 2. Its own moving plane stays clear of the point. This is accurate to second order in the box's size.
//!
//! **A pair of points.** Rounded pieces also touch where one point of each core is within the radius.

use super::distance::{Corner, Nearest, PiecePair};
use super::polytope::{Polytope, combined, foot};
use crate::cspace::solid::{Variation, Vec3};

/// The work of the conditions of one face.
const TICKS_PER_CONDITION: u64 = 4;

/// A function of a pose `δ` in `[-1, 1]⁶`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Affine {
    pub constant: f64,
    pub slopes: [f64; 6],
}

impl Affine {
    fn swing(&self) -> f64 {
        self.slopes.iter().map(|slope| slope.abs()).sum()
    }

    pub fn least(&self) -> f64 {
        self.constant - self.swing()
    }

    pub fn most(&self) -> f64 {
        self.constant + self.swing()
    }

    /// The greatest constant with which these slopes stay at or below the function.
    fn constant_below(&self, slopes: &[f64; 6]) -> f64 {
        self.constant - self.slopes.iter().zip(slopes).map(|(a, b)| (a - b).abs()).sum::<f64>()
    }
}

pub(crate) struct Overlap {
    /// The pieces touch wherever this is positive.
    pub sure_where: Option<Affine>,
    /// About how deeply they overlap in the middle of the box. Negative if they are apart.
    pub depth: f64,
}

/// A pair of pieces in the middle of a box, of which the second stands still.
pub(super) struct MovingPair<'a> {
    pub pair: PiecePair<'a>,
    pub variation: &'a Variation,
    /// Bounds the rounding of any point or length.
    pub margin: f64,
}

impl MovingPair<'_> {
    pub fn overlap(&self, nearest: &Nearest, ticks: &mut u64) -> Overlap {
        let distance = nearest.closest.point.norm();
        let depth = self.pair.radius - distance;
        let of_points = self.of_points(nearest);
        let is_rounded = self.pair.radius > self.margin;
        let is_small = self.displacement(&nearest.closest) < 0.5 * self.pair.radius;
        if of_points.least() > 0.0 || is_rounded && (depth <= 0.0 || is_small && distance > self.margin) {
            return Overlap { sure_where: Some(of_points), depth };
        }
        let of_polytope = self.of_polytope(nearest, ticks).unwrap_or(Overlap { sure_where: None, depth });
        let depth = depth.max(of_polytope.depth);
        match of_polytope.sure_where {
            Some(bound) if !is_rounded || bound.least() > of_points.least() => {
                Overlap { sure_where: Some(bound), depth }
            }
            _ => Overlap { sure_where: is_rounded.then_some(of_points), depth },
        }
    }

    fn lever(&self, corner: &Corner) -> Vec3 {
        corner.moving - self.pair.frame.origin
    }

    fn displacement(&self, corner: &Corner) -> f64 {
        self.variation.displacement(self.lever(corner).norm())
    }

    /// How far a corner lies along a unit vector, at least. Its rounding is `weight` times a point's.
    fn along(&self, corner: &Corner, unit: &Vec3, weight: f64) -> Affine {
        let lever = self.lever(corner);
        let spin = self.variation.spin;
        let rounding = weight * self.margin * (1.0 + spin * (1.0 + spin));
        Affine {
            constant: corner.point.dot(unit) - self.variation.remainder(lever.norm()) - rounding,
            slopes: self.variation.slopes(&lever, unit),
        }
    }

    /// At most the radius less the length of one point of the difference. For a unit vector `u` along `w`,
    /// `|w + d| ≤ u · (w + d) + |d|² / 2|w|`.
    fn of_points(&self, nearest: &Nearest) -> Affine {
        let corner = in_hull(nearest);
        let (length, moved) = (corner.point.norm(), self.displacement(&corner) + self.margin);
        let still = self.pair.radius - length - moved - self.margin * (1.0 + self.variation.spin);
        if moved >= length {
            return Affine { constant: still, slopes: [0.0; 6] };
        }
        let inward = self.along(&corner, &(corner.point / -length), 1.0);
        let sloped =
            Affine { constant: self.pair.radius + inward.constant - 0.5 * moved * moved / length, ..inward };
        if still > 0.0 { Affine { constant: still, slopes: [0.0; 6] } } else { sloped }
    }

    /// The second condition. The triangle's normal changes by at most its tilt, in proportion to the time, and
    /// multiplies the vector to a point of its plane from the point that moves from `start` to the origin.
    fn clear_of_plane(&self, corners: &[Corner; 3], normal: &Vec3, start: &Vec3) -> Affine {
        let weights = foot(corners);
        let (point, weight) = (combined(corners, weights), 1.0 + 2.0 * (weights[0].abs() + weights[1].abs()));
        let (along, spin) = (self.along(&point, normal, weight), self.variation.spin);
        let arm = point.point.norm()
            + start.norm()
            + self.displacement(&point)
            + weight * self.margin * (1.0 + spin);
        let holds_at_first =
            normal.dot(&(point.point - start)) > self.tilt(corners, 0.0) * arm + weight * self.margin;
        let constant =
            if holds_at_first { along.constant - self.tilt(corners, spin) * arm } else { f64::NEG_INFINITY };
        Affine { constant, ..along }
    }

    /// Bounds the change in the cross product of two edges, as a share of its length, by rounding and turning.
    fn tilt(&self, [a, b, c]: &[Corner; 3], spin: f64) -> f64 {
        let edge = |from: &Corner, to: &Corner| {
            (
                (to.point - from.point).norm(),
                spin * (to.moving - from.moving).norm() + self.margin * (1.0 + spin),
            )
        };
        let [first, second, third] = [edge(a, b), edge(b, c), edge(c, a)];
        let change = |(u, du): (f64, f64), (v, dv): (f64, f64)| du * v + dv * u + du * dv;
        let least = change(first, second).min(change(second, third)).min(change(third, first));
        least / (b.point - a.point).cross(&(c.point - a.point)).norm()
    }

    fn of_polytope(&self, nearest: &Nearest, ticks: &mut u64) -> Option<Overlap> {
        let moved = self.displacement(&nearest.closest);
        let (flat, tolerance) =
            (1024.0 * self.margin, 16.0 * self.margin + moved * self.variation.spin.min(1.0) / 64.0);
        let mut polytope = Polytope::new(self.pair, nearest, flat)?;
        // The cycle starts round a point just inside, near where the difference is nearest the origin.
        let entry = if self.pair.radius > self.margin { Vec3::zeros() } else { nearest.closest.point };
        let inward = polytope.inside - entry;
        let start = entry + inward * ((moved / 8.0 + flat) / inward.norm()).min(0.5);

        let mut deepest: Option<Affine> = None;
        while let Some(number) = polytope.lowest(|face| !face.is_safe && !face.is_final) {
            let face = polytope.faces[number];
            let corners = polytope.corners_of(&face);
            *ticks += TICKS_PER_CONDITION;
            let is_beyond = |corner: &Corner| self.along(corner, &face.normal, 1.0).least() > 0.0;
            if face.level > 0.0
                && (corners.iter().all(is_beyond)
                    || self.clear_of_plane(&corners, &face.normal, &start).least() > 0.0)
            {
                polytope.faces[number].is_safe = true;
                continue;
            }
            if !polytope.grow(number, tolerance, ticks)? && deepest.is_none() {
                let bound = self.clear_of_plane(&corners, &face.normal, &start);
                if bound.most() <= 0.0 {
                    return Some(Overlap { sure_where: None, depth: face.level });
                }
                deepest = Some(bound);
            }
        }

        let depth = polytope.faces.iter().map(|face| face.level).fold(f64::INFINITY, f64::min);
        let mut bound = deepest.unwrap_or(Affine { constant: self.margin, slopes: [0.0; 6] });
        for face in &polytope.faces {
            let corners = polytope.corners_of(face);
            // With every face seen from inside, the cycle winds round the start.
            let tilt = self.tilt(&corners, 0.0);
            let is_ahead = |ray: Vec3| face.normal.dot(&ray) > tilt * ray.norm() + 2.0 * self.margin;
            if !corners.iter().all(|corner| is_ahead(corner.point - start)) {
                return Some(Overlap { sure_where: None, depth });
            } else if !face.is_safe {
                let below = |condition: Affine| condition.constant_below(&bound.slopes);
                let beyond = corners.iter().map(|corner| below(self.along(corner, &face.normal, 1.0)));
                let constant = beyond.fold(f64::INFINITY, f64::min).max(below(self.clear_of_plane(
                    &corners,
                    &face.normal,
                    &start,
                )));
                bound.constant = bound.constant.min(constant);
            }
        }
        Some(Overlap { sure_where: bound.constant.is_finite().then_some(bound), depth })
    }
}

/// A point that is in the difference apart from rounding, and about as near the origin as the search's own.
/// That one's accuracy depends on the shape of its simplex, so it is made again from clamped weights.
fn in_hull(nearest: &Nearest) -> Corner {
    let simplex = &nearest.simplex;
    let edge = |k: usize| simplex.get(k).map_or(Vec3::zeros(), |corner| corner.point - simplex[0].point);
    let ([a, b, c], to_origin) = ([1, 2, 3].map(edge), -simplex[0].point);
    let weights = match simplex[..] {
        [_, _] => [to_origin.dot(&a) / a.norm_squared(), 0.0, 0.0],
        [first, second, third] => {
            let [of_second, of_third] = foot(&[first, second, third]);
            [of_second, of_third, 0.0]
        }
        [_, _, _, _] => {
            [b.cross(&c), c.cross(&a), a.cross(&b)].map(|area| area.dot(&to_origin) / a.cross(&b).dot(&c))
        }
        _ => [0.0; 3],
    };
    let (mut corner, mut left) = (simplex[0], 1.0_f64);
    for (other, weight) in simplex[1..].iter().zip(weights) {
        // `max` and `min` pass over a weight that is not a number.
        let weight = weight.max(0.0).min(left);
        left -= weight;
        corner.point += (other.point - simplex[0].point) * weight;
        corner.moving += (other.moving - simplex[0].moving) * weight;
    }
    corner
}
