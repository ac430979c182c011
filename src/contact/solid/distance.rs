//! The distance between two convex pieces, by the method of Gilbert, Johnson and Keerthi.
//!
//! The pieces touch when the origin is near enough to their *difference*, the set of all `a - b` with `a` in
//! one core and `b` in the other. The search only proposes a direction. The bound that comes with it is the
//! gap between two supporting planes, which is true however badly the search went.

use smallvec::{SmallVec, smallvec};

use super::convex::Convex;
use crate::cspace::solid::{Frame, Vec3};

const MAX_STEPS: u32 = 48;

/// The search ends when its bounds on the gap agree to this share.
const PRECISION: f64 = 1.0 / 1024.0;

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
    /// Corners whose hull holds `closest`.
    pub simplex: SmallVec<[Corner; 4]>,
}

impl<'a> PiecePair<'a> {
    pub fn new(moving: &'a Convex, frame: &'a Frame, fixed: &'a Convex, clearance: f64) -> Self {
        Self { moving, frame, fixed, radius: moving.radius + fixed.radius + clearance }
    }

    /// The corner of the difference that is furthest in a direction.
    #[inline]
    pub fn support(&self, direction: &Vec3) -> Corner {
        let moving = self.frame.place(&self.moving.support(&self.frame.unturned(direction)));
        Corner { point: moving - self.fixed.support(&-direction), moving }
    }

    /// Searches from a `guess` at the normal, and stops early once the gap is shown to be over `enough`.
    pub fn nearest(&self, guess: &Vec3, enough: f64, ticks: &mut u64) -> Nearest {
        let normal = guess.try_normalize(0.0).unwrap_or_else(Vec3::x);
        let first = self.support(&-normal);
        let gap = first.point.dot(&normal) - self.radius;
        let mut best = Nearest { gap, normal, closest: first, simplex: smallvec![first] };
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
            let mut simplex = best.simplex.clone();
            simplex.push(corner);
            let closest = reduce(&mut simplex);
            if closest.point.norm() >= distance {
                break;
            }
            best.closest = closest;
            best.simplex = simplex;
        }
        best
    }
}

/// The point of a simplex nearest the origin. Corners that it does not need are dropped. The last corner is
/// the newest, and is needed.
fn reduce(simplex: &mut SmallVec<[Corner; 4]>) -> Corner {
    let (closest, kept) = match simplex[..] {
        [a, b] => on_segment(a, b),
        [a, b, c] => on_triangle(a, b, c),
        [a, b, c, d] => on_tetrahedron(a, b, c, d),
        _ => return simplex[0],
    };
    *simplex = kept;
    closest
}

type Reduced = (Corner, SmallVec<[Corner; 4]>);

fn nearer(a: Reduced, b: Reduced) -> Reduced {
    if b.0.point.norm_squared() < a.0.point.norm_squared() { b } else { a }
}

#[inline]
fn on_segment(a: Corner, newest: Corner) -> Reduced {
    let edge = a.point - newest.point;
    let (along, square) = (-newest.point.dot(&edge), edge.norm_squared());
    if along <= 0.0 {
        (newest, smallvec![newest])
    } else if along >= square {
        (a, smallvec![a])
    } else {
        // By cross products, so that it is perpendicular to the edge even when it is very short.
        let point = edge.cross(&newest.point.cross(&edge)) / square;
        (Corner { point, moving: newest.moving.lerp(&a.moving, along / square) }, smallvec![a, newest])
    }
}

#[inline]
fn on_triangle(a: Corner, b: Corner, newest: Corner) -> Reduced {
    let (to_a, to_b) = (a.point - newest.point, b.point - newest.point);
    let normal = to_a.cross(&to_b);
    let square = normal.norm_squared();
    let (of_a, of_b) = (to_b.cross(&newest.point).dot(&normal), newest.point.cross(&to_a).dot(&normal));
    if of_a > 0.0 && of_b > 0.0 && of_a + of_b <= square {
        let moving =
            newest.moving + ((a.moving - newest.moving) * of_a + (b.moving - newest.moving) * of_b) / square;
        (Corner { point: normal * (normal.dot(&newest.point) / square), moving }, smallvec![a, b, newest])
    } else {
        nearer(on_segment(a, newest), on_segment(b, newest))
    }
}

fn on_tetrahedron(a: Corner, b: Corner, c: Corner, newest: Corner) -> Reduced {
    let [to_a, to_b, to_c] = [a, b, c].map(|corner| corner.point - newest.point);
    let volume = to_a.cross(&to_b).dot(&to_c);
    let weights =
        [(to_b, to_c), (to_c, to_a), (to_a, to_b)].map(|(u, v)| -u.cross(&v).dot(&newest.point) / volume);
    if weights.iter().all(|&weight| weight >= 0.0) && weights.iter().sum::<f64>() <= 1.0 {
        let steps = [a, b, c]
            .into_iter()
            .zip(weights)
            .map(|(corner, weight)| (corner.moving - newest.moving) * weight);
        let moving = newest.moving + steps.sum::<Vec3>();
        return (Corner { point: Vec3::zeros(), moving }, smallvec![a, b, c, newest]);
    }
    nearer(nearer(on_triangle(a, b, newest), on_triangle(b, c, newest)), on_triangle(c, a, newest))
}
