//! Where in a box of poses two convex pieces are sure to touch. Every blocked box rests on this.
//!
//! **A polytope.** Take a cycle of triangles whose corners lie in the pieces' difference, and which winds
//! round a point `o`. Let the pose go from the box's middle to `δ` while `o` goes to the origin. Each corner
//! moves with its point of the moving piece, and stays in the difference. If no triangle meets the moving
//! point, the cycle ends up winding round the origin, which is then in the difference: the pieces touch.
//!
//! A triangle has two sufficient conditions, each affine in `δ`.
//!
//! 1. Its corners stay beyond the plane through the point that has the triangle's first normal.
//! 2. Its own moving plane stays clear of the point. This is accurate to second order in the box's size.
//!
//! **A pair of points.** Rounded pieces also touch where one point of each core is within the radius.

use super::distance::{Corner, Nearest, PiecePair};
use super::polytope::{Face, Polytope, foot};
use crate::cspace::solid::{Affine, Difference, Variation, Vec3};

/// The work of each of the two conditions.
const TICKS: [u64; 2] = [2, 6];

/// What two pieces can do towards blocking a box.
pub(crate) struct Prospect {
    pub bound: Affine,
    /// Whether the pieces are proved to touch wherever the bound is positive. If not, only their nearest
    /// features have been looked at, and what can be proved is about as much or less.
    pub is_sure: bool,
    /// About how deeply they overlap in the middle of the box. Negative if they are apart.
    pub depth: f64,
}

/// A pair of pieces in the middle of a box, of which the second stands still.
pub(crate) struct MovingPair<'a> {
    pub pair: PiecePair<'a>,
    pub nearest: Nearest,
    pub variation: &'a Variation,
    /// The point about which the variation turns.
    pub pivot: Vec3,
    /// Bounds the rounding of any point or length.
    pub margin: f64,
}

impl PiecePair<'_> {
    /// Whether floats prove that they touch.
    pub fn surely_touches(self, margin: f64) -> bool {
        let (pivot, ticks) = (self.frame.origin, &mut 0);
        let nearest = self.nearest(&pivot, margin, ticks);
        let still = MovingPair { pair: self, nearest, variation: &Variation::default(), pivot, margin };
        let prospect = still.prospect(ticks);
        prospect.is_sure && prospect.bound.least() > margin
    }
}

impl MovingPair<'_> {
    /// It is sure if it is positive throughout.
    pub fn prospect(&self, ticks: &mut u64) -> Prospect {
        let (closest, is_rounded) = (&self.nearest.closest, self.pair.radius > self.margin);
        let (distance, normal) = (closest.point.norm(), -self.nearest.normal);
        let depth = self.pair.radius - distance;
        let plane = self.along(closest, &normal);
        let of_plane = Prospect {
            bound: Affine { constant: plane.constant + self.pair.radius, ..plane },
            is_sure: false,
            depth,
        };
        if is_rounded {
            let (bound, is_small) = (self.of_points(), self.displacement() < 0.5 * self.pair.radius);
            if bound.least() > self.margin || depth <= 0.0 || is_small && distance > self.margin {
                return Prospect { bound, is_sure: true, depth };
            }
        } else if self.nearest.gap > 0.0 {
            return of_plane;
        }
        let mut polytope = Polytope::new(self.pair);
        let mut prospect = of_plane;
        let useless =
            Prospect { bound: Affine { constant: f64::NEG_INFINITY, ..plane }, is_sure: false, depth };
        if polytope.begin(&self.nearest, self.margin).is_none() {
            return useless;
        } else if distance <= self.margin {
            let Some(face) = polytope.shallowest(self.tolerance(), ticks) else { return useless };
            *ticks += TICKS[1];
            let inside = face.normal * (face.level.min(0.0) - self.tolerance());
            prospect.bound = self.variation.faces_away(&self.corners(&polytope, &face), &inside, self.margin);
            prospect.depth = face.level;
        }
        if prospect.bound.least() > 0.0 {
            let bound = self.of_polytope(&mut polytope, ticks);
            prospect.bound = bound.unwrap_or(Affine { constant: f64::NEG_INFINITY, ..prospect.bound });
            prospect.is_sure = true;
        }
        prospect
    }

    /// A function such that the pieces touch wherever it is positive.
    pub fn sure_bound(&self, ticks: &mut u64) -> Option<Affine> {
        let mut polytope = Polytope::new(self.pair);
        polytope.begin(&self.nearest, self.margin)?;
        self.of_polytope(&mut polytope, ticks)
    }

    fn difference(&self, corner: &Corner) -> Difference {
        Difference { point: corner.point, lever: corner.moving - self.pivot }
    }

    fn corners(&self, polytope: &Polytope, face: &Face) -> [Difference; 3] {
        polytope.corners_of(face).map(|corner| self.difference(&corner))
    }

    fn along(&self, corner: &Corner, unit: &Vec3) -> Affine {
        self.variation.along(&self.difference(corner), unit, self.margin)
    }

    /// About how far the pieces' nearest features move.
    pub fn displacement(&self) -> f64 {
        self.variation.displacement(self.difference(&self.nearest.closest).lever.norm())
    }

    /// How closely the polytope follows a curved surface.
    fn tolerance(&self) -> f64 {
        let moved = self.displacement();
        16.0 * self.margin
            + moved * self.variation.spin.clamp(1.0 / 16.0, 1.0) / 32.0
            + moved.min(self.pair.radius) / 8.0
    }

    /// At most the radius less the length of one point of the difference. For a unit vector `u` along `w`,
    /// `|w + d| ≤ u · (w + d) + |d|² / 2|w|`.
    fn of_points(&self) -> Affine {
        let corner = in_hull(&self.nearest);
        let moved = self.variation.displacement(self.difference(&corner).lever.norm())
            + self.margin * (1.0 + self.variation.spin);
        let length = corner.point.norm();
        let still = self.pair.radius - length - moved - self.margin;
        if moved >= length || still > self.margin {
            return Affine { constant: still, slopes: [0.0; 6] };
        }
        let inward = self.along(&corner, &(corner.point / -length));
        Affine { constant: self.pair.radius + inward.constant - 0.5 * moved * moved / length, ..inward }
    }

    fn of_polytope(&self, polytope: &mut Polytope, ticks: &mut u64) -> Option<Affine> {
        // The cycle starts round a point just inside, near where the difference is nearest the origin.
        let entry = if self.pair.radius > self.margin { Vec3::zeros() } else { self.nearest.closest.point };
        let (inward, tolerance) = (polytope.inside - entry, self.tolerance());
        let start =
            entry + inward * ((self.displacement() / 16.0 + 1024.0 * self.margin) / inward.norm()).min(0.5);
        let stays_beyond = |corners: &[Difference; 3], normal: &Vec3, measure: &dyn Fn(Affine) -> f64| {
            let is_beyond =
                corners.iter().all(|corner| normal.dot(&(corner.point - start)) > 2.0 * self.margin);
            let [a, b, c] = corners.map(|corner| measure(self.variation.along(&corner, normal, self.margin)));
            if is_beyond { a.min(b).min(c) } else { f64::NEG_INFINITY }
        };

        let mut slopes = None;
        while let Some(number) = polytope.lowest(|face| !face.is_safe && !face.is_final) {
            let face = polytope.faces[number];
            let corners = self.corners(polytope, &face);
            *ticks += TICKS[0];
            let mut stays_clear = || {
                *ticks += TICKS[1];
                self.variation.faces_away(&corners, &start, self.margin).least() > 0.0
            };
            if face.level > 0.0
                && (stays_beyond(&corners, &face.normal, &|bound| bound.least()) > 0.0 || stays_clear())
            {
                polytope.faces[number].is_safe = true;
            } else {
                polytope.grow(number, tolerance, ticks)?;
            }
        }

        // With every face seen from inside, the cycle winds round the start.
        polytope.surrounds(&start, self.margin).then_some(())?;
        let mut constant = f64::INFINITY;
        while let Some(number) = polytope.lowest(|face| !face.is_safe) {
            let face = polytope.faces.swap_remove(number);
            let corners = self.corners(polytope, &face);
            let clear = self.variation.faces_away(&corners, &start, self.margin);
            *ticks += TICKS[0] + TICKS[1];
            if clear.least() <= 0.0 {
                let slopes = slopes.get_or_insert(clear.slopes);
                let beyond = stays_beyond(&corners, &face.normal, &|bound| bound.constant_below(slopes));
                constant = constant.min(beyond.max(clear.constant_below(slopes)));
            } else if clear.least().is_nan() {
                return None;
            }
        }
        let bound = slopes.map_or(Affine { constant: 2.0 * self.margin, slopes: [0.0; 6] }, |slopes| {
            Affine { constant, slopes }
        });
        bound.least().is_finite().then_some(bound)
    }
}

/// A point that is in the difference apart from rounding, and about as near the origin as the search's own.
/// That one's accuracy depends on the shape of its simplex, so it is made again from clamped weights.
fn in_hull(nearest: &Nearest) -> Corner {
    let simplex: smallvec::SmallVec<[Corner; 4]> = nearest.simplex().collect();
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
