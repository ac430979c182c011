//! Moving poses away from contact, so that they slide along walls and settle in narrow places. This only proposes.
//!
//! Each near place gives its gap as a linear function of the twist. The twist chosen is the one of least squares
//! that brings each gap up to an aim, so that opposite walls share what is lacking.

use nalgebra::{Matrix6, Vector6};
use smallvec::SmallVec;

use super::proximity::Proximities;
use super::world::SolidWorld;
use crate::cspace::solid::{Pose, Poses, Twist, Twists, moved};

/// What it costs to depart from the wanted twist, beside falling as far short in a gap.
const DAMPING: f64 = 1.0 / 512.0;

const NEWTON_STEPS: u32 = 6;
const TICKS_PER_NEWTON_STEP: u64 = 8;

/// A slide is corrected at most this many times, and a fit improved at most this many.
const CORRECTIONS: u32 = 4;
const FIT_STEPS: u32 = 14;

/// Poses, with about the room that they have. It is zero or less if they are blocked.
#[derive(Clone, Debug)]
pub(crate) struct Stance {
    pub poses: Poses,
    pub room: f64,
}

/// One gap, as a function of the twists.
#[derive(Clone)]
struct Row {
    gap: f64,
    slopes: SmallVec<[(usize, Vector6<f64>); 2]>,
}

fn vector(twist: &Twist) -> Vector6<f64> {
    Vector6::from_iterator(twist.shift.iter().chain(&twist.turn).copied())
}

impl Row {
    fn at(&self, twists: &[Twist]) -> f64 {
        self.gap + self.slopes.iter().map(|(body, slope)| slope.dot(&vector(&twists[*body]))).sum::<f64>()
    }
}

/// The rows of the places found at `poses`, which `twists` lead to.
fn rows<'a>(
    places: &'a Proximities,
    poses: &'a [Pose],
    twists: &'a [Twist],
) -> impl Iterator<Item = Row> + 'a {
    places.iter().map(|place| {
        let slope = |body: usize, sign: f64| {
            let turn = (place.point - poses[body].position).cross(&place.normal);
            (body, vector(&Twist { shift: place.normal, turn }) * sign)
        };
        let slopes = [slope(place.parties.body, 1.0)]
            .into_iter()
            .chain(place.parties.other.map(|other| slope(other, -1.0)));
        let row = Row { gap: 0.0, slopes: slopes.collect() };
        Row { gap: place.gap - row.at(twists), ..row }
    })
}

fn least_gap(places: &Proximities, most: f64) -> f64 {
    places.iter().map(|place| place.gap).fold(most, f64::min)
}

impl SolidWorld {
    /// Measures the room of some poses, from zero up to `enough`.
    pub fn stance(&self, poses: Poses, enough: f64, ticks: &mut u64) -> Stance {
        Stance { room: self.room(&poses, enough, ticks), poses }
    }

    /// Poses near where some twists of this `length` lead from free ones, which keep about `aim` from contact.
    /// `None` if less than a tenth of the way can be made.
    pub fn slid(
        &self,
        from: &[Pose],
        wanted: &[Twist],
        length: f64,
        aim: f64,
        ticks: &mut u64,
    ) -> Option<Stance> {
        let still: Twists = wanted.iter().map(|_| Twist::default()).collect();
        let mut all: SmallVec<[Row; 16]> =
            rows(&self.proximities(from, 1.5 * length + aim, ticks), from, &still).collect();
        let mut best: Option<Stance> = None;
        for _ in 0..CORRECTIONS {
            let twists = self.solve(from, &all, wanted, aim, false, ticks);
            let left: Twists = twists
                .iter()
                .zip(wanted)
                .map(|(a, b)| Twist { shift: b.shift - a.shift, turn: b.turn - a.turn })
                .collect();
            if self.space.norm(from, &left) > 0.99 * length {
                break;
            }
            let poses = moved(from, &twists, 1.0);
            let places = self.proximities(&poses, aim, ticks);
            let (room, expected) =
                (least_gap(&places, aim), all.iter().map(|row| row.at(&twists)).fold(aim, f64::min));
            all.extend(rows(&places, &poses, &twists));
            if room > best.as_ref().map_or(0.0, |best| best.room) {
                best = Some(Stance { poses, room });
            }
            if room > 0.5 * expected && expected > 0.0 {
                break;
            }
        }
        best
    }

    /// Nearby poses with more room, up to `enough`. If they are `pinned`, bodies only turn.
    pub fn fitted(&self, poses: &[Pose], enough: f64, pinned: bool, ticks: &mut u64) -> Stance {
        let still: Twists = poses.iter().map(|_| Twist::default()).collect();
        let (mut poses, mut trust) = (Poses::from_slice(poses), self.space.size() / 4.0);
        let mut best = Stance { poses: poses.clone(), room: f64::NEG_INFINITY };
        let mut older = SmallVec::<[Row; 16]>::new();
        for _ in 0..FIT_STEPS {
            let places = self.proximities(&poses, enough.max(trust), ticks);
            let room = least_gap(&places, enough);
            if room < best.room + trust / 32.0 {
                trust /= 3.0;
            }
            if room > best.room {
                best = Stance { poses: poses.clone(), room };
            }
            if room >= enough || trust < room.abs() / 8.0 {
                break;
            }
            // Two flat faces meet at several places, of which each search finds one.
            let newer: SmallVec<[Row; 16]> = rows(&places, &poses, &still).collect();
            older.extend(newer.iter().cloned());
            let twists = self.solve(&poses, &older, &still, room.max(0.0) + trust / 8.0, pinned, ticks);
            let share = (trust / self.space.norm(&poses, &twists)).min(1.0);
            let twists: Twists = twists.iter().map(|twist| twist.scaled(share)).collect();
            older = newer.into_iter().map(|row| Row { gap: row.at(&twists), ..row }).collect();
            poses = moved(&poses, &twists, 1.0);
        }
        best
    }

    /// Newton's method on the gaps that fall short, for one body after another.
    fn solve(
        &self,
        from: &[Pose],
        rows: &[Row],
        wanted: &[Twist],
        aim: f64,
        pinned: bool,
        ticks: &mut u64,
    ) -> Twists {
        let mut twists = Twists::from_slice(wanted);
        let mut is_short: SmallVec<[bool; 32]> = rows.iter().map(|_| false).collect();
        for step in 0..NEWTON_STEPS {
            let mut has_changed = false;
            for (is_short, row) in is_short.iter_mut().zip(rows) {
                // Late steps only add rows, so that they cannot cycle.
                let now = row.at(&twists) < aim || *is_short && step >= NEWTON_STEPS / 2;
                has_changed |= std::mem::replace(is_short, now) != now;
            }
            if !has_changed && (step == 0 || from.len() == 1) {
                break;
            }
            for (body, space) in self.space.bodies.iter().enumerate() {
                *ticks += TICKS_PER_NEWTON_STEP;
                let moves = Vector6::from_fn(|k, _| f64::from(if k < 3 { !pinned } else { space.turns }));
                let mut matrix = Matrix6::identity();
                matrix.fixed_view_mut::<3, 3>(3, 3).copy_from(&space.inertia(&from[body]));
                matrix *= DAMPING;
                let mut force = matrix * (vector(&wanted[body]) - vector(&twists[body]));
                for (row, _) in rows.iter().zip(&is_short).filter(|(_, is_short)| **is_short) {
                    for (_, slope) in row.slopes.iter().filter(|(moved, _)| *moved == body) {
                        let slope = slope.component_mul(&moves);
                        matrix += slope * slope.transpose();
                        force += slope * (aim - row.at(&twists));
                    }
                }
                let Some(change) = matrix.cholesky().map(|factors| factors.solve(&force)) else { continue };
                twists[body].shift += change.fixed_rows::<3>(0);
                twists[body].turn += change.fixed_rows::<3>(3);
            }
        }
        twists
    }
}
