//! Whether a convex set of the plane is further than a gap from the origin (Gilbert, Johnson and Keerthi).

use crate::contact::plane::Vec2;

const MAX_STEPS: usize = 12;

/// `lowest` gives a point of the set that is least along a direction, and `guess` is the first
/// direction to try. Adds the number of directions tried to `steps`.
///
/// The iteration only proposes directions. The answer is true only when the whole set is more than
/// `gap` along one of them, so no rounding in the proposals can make it wrong.
#[inline]
pub(super) fn is_beyond(lowest: impl Fn(Vec2) -> Vec2, guess: Vec2, gap: f64, steps: &mut u64) -> bool {
    // The square of a very short direction would underflow.
    let mut direction = if guess.norm_squared() > 1e-150 { guess } else { Vec2::x() };
    let mut nearest_side = None;
    for _ in 0..MAX_STEPS {
        *steps += 1;
        let point = lowest(direction);
        let height = direction.dot(&point);
        if height > 0.0 && height * height > gap * gap * direction.norm_squared() {
            return true;
        }
        let [a, b] = nearest_side.unwrap_or([point; 2]);
        let turns = [a.perp(&b), b.perp(&point), point.perp(&a)];
        if turns.iter().all(|&turn| turn > 0.0) || turns.iter().all(|&turn| turn < 0.0) {
            return false;
        }
        let (via_a, via_b) = (nearest_point(a, point), nearest_point(b, point));
        let kept = if via_a.norm_squared() < via_b.norm_squared() { (a, via_a) } else { (b, via_b) };
        nearest_side = Some([kept.0, point]);
        direction = kept.1;
        if direction.norm_squared() <= gap * gap {
            return false;
        }
    }
    false
}

/// The point of a segment that is nearest to the origin.
#[inline]
fn nearest_point(a: Vec2, b: Vec2) -> Vec2 {
    let along = b - a;
    if a.dot(&along) >= 0.0 {
        a
    } else if b.dot(&along) <= 0.0 {
        b
    } else {
        // As a multiple of the normal, its direction stays accurate however long the segment is.
        let normal = Vec2::new(-along.y, along.x);
        normal * (normal.dot(&a) / along.norm_squared())
    }
}
