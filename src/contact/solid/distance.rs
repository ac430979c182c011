//! The distance between two convex pieces, by the method of Gilbert, Johnson and Keerthi.
//!
//! The pieces touch when the origin is near enough to their *difference*, the set of all `a - b` with `a` in
//! one core and `b` in the other. The search only proposes a direction. The bound that comes with it is the
//! gap between two supporting planes, which is true however badly the search went.

use super::convex::Convex;
use crate::cspace::solid::{Frame, Vec3};

const MAX_STEPS: u32 = 48;

/// The search ends when its bounds on the gap agree to this share.
const PRECISION: f64 = 1.0 / 256.0;

/// Two pieces, in the frame of the second.
#[derive(Clone, Copy)]
pub(crate) struct PiecePair<'a> {
    pub moving: &'a Convex,
    pub frame: &'a Frame,
    pub fixed: &'a Convex,
    /// They touch when their cores are no further apart than this: both radii and the clearance.
    pub radius: f64,
}

/// A point of the difference, and the point of the moving core that it comes from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Corner {
    pub point: Vec3,
    pub moving: Vec3,
}

#[derive(Clone, Debug)]
pub(crate) struct Nearest {
    /// Apart from rounding, the pieces are at least this far from touching, along `normal`.
    pub gap: f64,
    /// A unit vector from the fixed piece towards the moving one.
    pub normal: Vec3,
    /// The point of the difference nearest the origin, as far as the search went. Zero if the cores overlap.
    pub closest: Corner,
    corners: [Corner; 4],
    /// One bit for each corner that is in use.
    used: u8,
}

impl Nearest {
    /// Corners whose hull holds `closest`.
    pub fn simplex(&self) -> impl Iterator<Item = Corner> {
        (0..4).filter(|k| self.used >> k & 1 == 1).map(|k| self.corners[k])
    }
}

impl<'a> PiecePair<'a> {
    pub fn new(moving: &'a Convex, frame: &'a Frame, fixed: &'a Convex, clearance: f64) -> Self {
        Self { moving, frame, fixed, radius: moving.radius + fixed.radius + clearance }
    }

    /// The corner of the difference that is furthest in a direction.
    #[inline(always)]
    pub fn support(&self, direction: &Vec3) -> Corner {
        let moving = self.frame.place(&self.moving.support(&self.frame.unturned(direction)));
        Corner { point: moving - self.fixed.support(&-direction), moving }
    }

    /// About where they touch or come nearest, in the frame of the second.
    pub fn meeting_point(&self) -> Vec3 {
        let Corner { point, moving } = self.nearest(&self.frame.origin, f64::INFINITY, &mut 0).closest;
        let own = 0.5 * (self.radius + self.moving.radius - self.fixed.radius);
        moving - point * if self.radius > 0.0 { own / self.radius } else { 0.5 }
    }

    /// Searches from a `guess` at the normal, and stops early once the gap is shown to be over `enough`.
    pub fn nearest(&self, guess: &Vec3, enough: f64, ticks: &mut u64) -> Nearest {
        let normal = guess.try_normalize(0.0).unwrap_or_else(Vec3::x);
        let first = self.support(&-normal);
        let gap = first.point.dot(&normal) - self.radius;
        let mut best = Nearest { gap, normal, closest: first, corners: [first; 4], used: 1 };
        for _ in 0..MAX_STEPS {
            *ticks += 1 + self.moving.cost() + self.fixed.cost();
            let distance = best.closest.point.norm();
            if best.gap > enough || distance == 0.0 {
                break;
            }
            let normal = best.closest.point / distance;
            let corner = self.support(&-normal);
            let gap = corner.point.dot(&normal) - self.radius;
            if gap > best.gap {
                best.gap = gap;
                best.normal = normal;
            }
            let most = distance - self.radius;
            if most - best.gap <= PRECISION * most.abs().min(distance) || best.gap > enough {
                break;
            }
            let newest = best.used.trailing_ones() as usize;
            best.corners[newest] = corner;
            let Weighted { point, weights } = reduce(&best.corners, best.used, newest);
            let is_nearer = point.norm() < distance;
            if !is_nearer {
                break;
            }
            best.closest =
                Corner { point, moving: (0..4).map(|k| best.corners[k].moving * weights[k]).sum() };
            best.used = (0..4).map(|k| u8::from(weights[k] > 0.0) << k).sum();
        }
        best
    }
}

/// A point of a simplex, and the weight of each corner in it.
#[derive(Clone, Copy)]
struct Weighted {
    point: Vec3,
    weights: [f64; 4],
}

impl Weighted {
    #[inline(always)]
    fn new<const N: usize>(point: Vec3, newest: usize, others: [(usize, f64); N]) -> Self {
        let mut weights = [0.0; 4];
        weights[newest] = 1.0;
        for (corner, weight) in others {
            weights[corner] = weight;
            weights[newest] -= weight;
        }
        Self { point, weights }
    }

    #[inline(always)]
    fn or_nearer(self, other: Self) -> Self {
        if other.point.norm_squared() < self.point.norm_squared() { other } else { self }
    }
}

/// The point nearest the origin of the simplex of some older corners and the newest, which it needs.
#[inline]
fn reduce(corners: &[Corner; 4], older: u8, newest: usize) -> Weighted {
    let mut older = (0..4).filter(|k| older >> k & 1 == 1);
    match (older.next(), older.next(), older.next()) {
        (Some(a), None, _) => on_segment(corners, a, newest),
        (Some(a), Some(b), None) => on_triangle(corners, [a, b], newest),
        (Some(a), Some(b), Some(c)) => on_tetrahedron(corners, [a, b, c], newest),
        (None, ..) => Weighted::new(corners[newest].point, newest, []),
    }
}

#[inline(always)]
fn on_segment(corners: &[Corner; 4], a: usize, newest: usize) -> Weighted {
    let (from, edge) = (corners[newest].point, corners[a].point - corners[newest].point);
    let (along, square) = (-from.dot(&edge), edge.norm_squared());
    if along <= 0.0 {
        Weighted::new(from, newest, [])
    } else if along >= square {
        Weighted::new(corners[a].point, a, [])
    } else {
        // By cross products, so that it is perpendicular to the edge even when it is very short.
        Weighted::new(edge.cross(&from.cross(&edge)) / square, newest, [(a, along / square)])
    }
}

#[inline]
fn on_triangle(corners: &[Corner; 4], [a, b]: [usize; 2], newest: usize) -> Weighted {
    let from = corners[newest].point;
    let (to_a, to_b) = (corners[a].point - from, corners[b].point - from);
    let normal = to_a.cross(&to_b);
    let (of_a, of_b, square) =
        (to_b.cross(&from).dot(&normal), from.cross(&to_a).dot(&normal), normal.norm_squared());
    if of_a > 0.0 && of_b > 0.0 && of_a + of_b <= square {
        Weighted::new(normal * (normal.dot(&from) / square), newest, [(a, of_a / square), (b, of_b / square)])
    } else {
        on_segment(corners, a, newest).or_nearer(on_segment(corners, b, newest))
    }
}

fn on_tetrahedron(corners: &[Corner; 4], older: [usize; 3], newest: usize) -> Weighted {
    let from = corners[newest].point;
    let edges = older.map(|corner| corners[corner].point - from);
    let areas = [0, 1, 2].map(|k| edges[(k + 1) % 3].cross(&edges[(k + 2) % 3]));
    let weights = areas.map(|area| -area.dot(&from) / areas[0].dot(&edges[0]));
    if weights.iter().all(|&weight| weight >= 0.0) && weights.iter().sum::<f64>() <= 1.0 {
        return Weighted::new(Vec3::zeros(), newest, [0, 1, 2].map(|k| (older[k], weights[k])));
    }
    // The nearest point is on a face that the origin is beyond.
    let mut best = Weighted::new(from, newest, []);
    for k in (0..3).filter(|&k| !(weights[k] > 0.0 && weights[k].is_finite())) {
        best = best.or_nearer(on_triangle(corners, [older[(k + 1) % 3], older[(k + 2) % 3]], newest));
    }
    best
}
