//! Pulling a path taut. Floats propose each change, and the verifier accepts it.

use crate::budget::Limit;
use crate::cspace::ConfigurationSpace;
use crate::verify::{Floats, Verifier, Waypoint};

/// Shortening stops when about this share of the length is all that a pass could gain.
pub(super) const SLACK: f64 = 0.002;

const MAX_PASSES: usize = 12;

/// The precision allowed when skipping waypoints, which a narrow passage may have many of.
const SKIP_BITS: u32 = 256;

/// About how far bodies travel along a path.
pub(crate) fn length(space: &ConfigurationSpace, path: &[Waypoint]) -> f64 {
    path.windows(2).map(|pair| space.distance(&pair[0].floats(), &pair[1].floats())).sum()
}

/// What a new motion must meet. One that replaces motions which keep clear of contact must do so too.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standard {
    Clear,
    /// Free, as shown with at most this many bits.
    Free(u32),
}

/// Whether each motion between these waypoints keeps clear of contact.
pub(super) fn are_clear(verifier: &Verifier, waypoints: &[&Waypoint]) -> Result<bool, Limit> {
    for pair in waypoints.windows(2) {
        if !verifier.is_clear(pair[0], pair[1])? {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Standard {
    /// `Clear` if each motion between these waypoints is.
    fn of(verifier: &Verifier, waypoints: &[&Waypoint], bits: u32) -> Result<Self, Limit> {
        Ok(if are_clear(verifier, waypoints)? { Self::Clear } else { Self::Free(bits) })
    }

    /// The motion must be part of a path whose other motions are verified.
    pub fn is_met(self, verifier: &Verifier, from: &Waypoint, to: &Waypoint) -> Result<bool, Limit> {
        match self {
            Self::Clear => verifier.is_clear(from, to),
            Self::Free(bits) => verifier.passes(from, to, bits),
        }
    }
}

fn between(from: &[f64], to: &[f64], share: f64) -> Floats {
    from.iter().zip(to).map(|(a, b)| a + share * (b - a)).collect()
}

/// A shorter path with the same ends, every motion of it verified.
pub(crate) fn shorten(verifier: &Verifier, path: Vec<Waypoint>) -> Result<Vec<Waypoint>, Limit> {
    let standards = path.windows(2).map(|pair| Standard::of(verifier, &[&pair[0], &pair[1]], SKIP_BITS));
    let standards = standards.collect::<Result<Vec<Standard>, Limit>>()?;
    let is_all_clear = standards.iter().all(|&standard| standard == Standard::Clear);
    let mut path = skip_waypoints(verifier, path, &standards)?;
    let mut total = length(verifier.space(), &path);
    let corners = path.len() as f64;
    // Whether each waypoint's last change gained much. A corner is left alone if none near it did.
    let mut has_moved = vec![true; path.len()];
    for _ in 0..MAX_PASSES {
        verifier.budget.check()?;
        // A traced path may be far longer than a taut one, so this follows the length down.
        let least_gain = SLACK * total / corners;
        let (mut taut, mut moved_now) = (vec![path[0].clone()], vec![false]);
        for (index, pair) in path[1..].windows(2).enumerate() {
            let may_gain = moved_now[moved_now.len() - 1] || has_moved[index + 1] || has_moved[index + 2];
            let (before, after) = (&taut[taut.len() - 1], &pair[1]);
            let standard = if is_all_clear || !may_gain {
                Standard::Clear
            } else {
                Standard::of(verifier, &[before, &pair[0], after], f64::MANTISSA_DIGITS)?
            };
            let corner = Corner { verifier, before, after, standard, least_gain };
            let replacement = if may_gain { corner.tighten(&pair[0])? } else { vec![pair[0].clone()] };
            let through: Vec<Floats> = replacement.iter().map(Waypoint::floats).collect();
            let has_gained =
                corner.length_through(&[pair[0].floats()]) - corner.length_through(&through) > least_gain;
            if replacement.is_empty() {
                moved_now.pop();
                moved_now.push(true);
            }
            taut.extend(replacement);
            moved_now.resize(taut.len(), has_gained);
        }
        taut.extend(path.pop());
        moved_now.push(false);
        path = taut;
        has_moved = moved_now;
        let before = std::mem::replace(&mut total, length(verifier.space(), &path));
        if before - total < SLACK * total {
            break;
        }
    }
    Ok(path)
}

/// Goes straight from each waypoint kept to about the furthest that it can. `standards` are those
/// that the path's motions meet.
fn skip_waypoints(
    verifier: &Verifier,
    path: Vec<Waypoint>,
    standards: &[Standard],
) -> Result<Vec<Waypoint>, Limit> {
    let can_skip = |from: usize, to: usize| {
        let weakest = standards[from..to].iter().find(|&&standard| standard != Standard::Clear);
        weakest.unwrap_or(&Standard::Clear).is_met(verifier, &path[from], &path[to])
    };
    let (mut kept, mut at) = (vec![path[0].clone()], 0);
    while at + 1 < path.len() {
        // Doubling leaps go on past the first failure, since a detour may end further on.
        let (mut reached, mut leap, mut failures) = (at + 1, 2, 0);
        let mut missed = path.len();
        while failures < 3 && reached + 1 < path.len() {
            let target = (at + leap).min(path.len() - 1);
            if can_skip(at, target)? {
                (reached, missed) = (target, path.len());
            } else {
                (missed, failures) =
                    (missed.min(target), if target + 1 == path.len() { 3 } else { failures + 1 });
            }
            leap *= 2;
        }
        while reached + 1 < missed {
            let target = (reached + missed) / 2;
            if can_skip(at, target)? { reached = target } else { missed = target }
        }
        kept.push(path[reached].clone());
        at = reached;
    }
    Ok(kept)
}

/// A waypoint's two neighbours.
struct Corner<'a> {
    verifier: &'a Verifier<'a>,
    before: &'a Waypoint,
    after: &'a Waypoint,
    standard: Standard,
    least_gain: f64,
}

impl Corner<'_> {
    fn length_through(&self, points: &[Floats]) -> f64 {
        let (space, first) = (self.verifier.space(), self.before.floats());
        let (mut length, mut from) = (0.0, &first);
        for point in points {
            length += space.distance(from, point);
            from = point;
        }
        length + space.distance(from, &self.after.floats())
    }

    /// None, one or two waypoints to take the place of `corner`.
    fn tighten(&self, corner: &Waypoint) -> Result<Vec<Waypoint>, Limit> {
        if self.standard.is_met(self.verifier, self.before, self.after)? {
            return Ok(Vec::new());
        }
        let (before, after, mut corner) = (self.before.floats(), self.after.floats(), corner.clone());
        // Along one motion until the other grazes something, then the same the other way.
        for (toward, new_motion) in [(&before, 1), (&after, 0)] {
            let at = corner.floats();
            let moved = self.furthest(|share| vec![between(&at, toward, share)], new_motion)?;
            corner = moved.into_iter().next().unwrap_or(corner);
        }
        // One coordinate at a time, which takes out a needless turn that shares a motion with a needed slide.
        for axis in (0..before.len()).filter(|_| before.len() > 2) {
            let at = corner.floats();
            let (first, second) =
                (self.verifier.space().distance(&before, &at), self.verifier.space().distance(&at, &after));
            let mut even = at.clone();
            even[axis] = between(&before, &after, first / (first + second))[axis];
            let moved = match self.attempt(&[even.clone()], 0)? {
                Some(moved) => moved,
                None => self.furthest(|share| vec![between(&at, &even, share)], 0)?,
            };
            corner = moved.into_iter().next().unwrap_or(corner);
        }
        let at = corner.floats();
        let cut =
            self.furthest(|share| vec![between(&at, &before, share), between(&at, &after, share)], 1)?;
        Ok(if cut.is_empty() { vec![corner] } else { cut })
    }

    /// The points as waypoints, if all motions through them are clear. Motion `first` is tried first.
    fn attempt(&self, points: &[Floats], first: usize) -> Result<Option<Vec<Waypoint>>, Limit> {
        let Some(waypoints) =
            points.iter().map(|point| Waypoint::of_floats(point.iter().copied())).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let stop = |index: usize| {
            index.checked_sub(1).map_or(self.before, |index| waypoints.get(index).unwrap_or(self.after))
        };
        for motion in (0..=points.len()).map(|offset| (first + offset) % (points.len() + 1)) {
            if !self.standard.is_met(self.verifier, stop(motion), stop(motion + 1))? {
                return Ok(None);
            }
        }
        Ok(Some(waypoints))
    }

    /// Bisects for the largest share from 0 to 1 whose `points` are clear, while that is worth it.
    /// Empty if nothing is gained.
    fn furthest(
        &self,
        points: impl Fn(f64) -> Vec<Floats>,
        new_motion: usize,
    ) -> Result<Vec<Waypoint>, Limit> {
        let length = |share: f64| self.length_through(&points(share));
        let (mut clear, mut blocked, mut best) = (0.0, 1.0, Vec::new());
        while length(clear) - length(blocked) > self.least_gain && blocked - clear > 1.0 / 4096.0 {
            // Most corners are nearly taut already, so shrink fast until something is clear.
            let share = if clear == 0.0 && blocked < 1.0 { 0.25 * blocked } else { 0.5 * (clear + blocked) };
            match self.attempt(&points(share), new_motion)? {
                Some(waypoints) => (clear, best) = (share, waypoints),
                None => blocked = share,
            }
        }
        let is_worth_it = best.len() == 1 || length(0.0) - length(clear) > 2.0 * self.least_gain;
        Ok(if is_worth_it { best } else { Vec::new() })
    }
}
