//! Where to lay lanes.

use std::iter::repeat_n;

use fastrand::Rng;

use super::course::Course;
use super::lane::{Lane, Seed};
use super::route::{Pose, bearing, driven};
use crate::contact::plane::Vec2;

/// The headings that are tried at each end, evenly spaced.
const FAN: u32 = 24;

/// The random lanes for a route in each round, and the least and most for one leg. A search costs their square.
const LANES_PER_ROUTE: usize = 144;
const LANES_PER_LEG: [usize; 2] = [3, 10];

fn reversed(seed: Seed) -> Seed {
    Seed { pose: seed.pose.facing(seed.pose.heading + 180.0), ..seed }
}

/// The lane from one position to another, laid out from a share of the way.
fn chord(from: Vec2, to: Vec2, share: f64) -> Seed {
    let pose = Pose { position: from + (to - from) * share, heading: bearing(to - from) };
    Seed { pose, reach: share.max(1.0 - share) * (to - from).norm() }
}

/// Lanes with the guide's own headings, along its chords, and fanning out from its ends.
pub(super) fn along_guide(course: &Course, guide: &[Pose]) -> Vec<Seed> {
    let (last, mut seeds) = (guide.len() - 1, Vec::new());
    let [start, goal] = [guide[0], guide[last]];
    for (number, &pose) in guide.iter().enumerate() {
        let own = Seed { pose, reach: course.unit };
        seeds.extend([own, reversed(own)]);
        for stride in
            std::iter::successors(Some(1), |stride| Some(3 * stride)).take_while(|k| number + k <= last)
        {
            let (from, to) = (pose.position, guide[number + stride].position);
            let seed = chord(from, to, 0.5);
            if stride == 1 {
                seeds.extend([seed, reversed(seed)]);
            } else if course.allows(&seed.pose.at(from), &seed.pose.at(to)) {
                seeds.push(seed);
            } else {
                break;
            }
        }
    }
    for stride in std::iter::successors(Some(1), |stride| Some(2 * stride)).take_while(|&k| k < 2 * last) {
        let [near_start, near_goal] = [stride.min(last), last - stride.min(last)].map(|k| guide[k].position);
        let chords = [chord(start.position, near_start, 0.0), chord(near_goal, goal.position, 1.0)];
        seeds.extend(chords.into_iter().flat_map(|seed| [seed, reversed(seed)]));
    }
    for (end, step) in [start, goal].into_iter().flat_map(|end| (1..FAN).map(move |step| (end, step))) {
        let pose = end.facing(end.heading + 360.0 * f64::from(step) / f64::from(FAN));
        seeds.push(Seed { pose, reach: course.unit });
    }
    seeds
}

/// The lane of each leg of a route, in both gears, and those of its ends.
pub(super) fn of_route(course: &Course, route: &[Pose]) -> Vec<Seed> {
    let own = route.windows(2).map(|leg| {
        let pose = leg[1].at(leg[0].toward(&leg[1], 0.5).position);
        Seed { pose, reach: driven(leg).abs() / 2.0 }
    });
    let ends = [route[0], route[route.len() - 1]].map(|pose| Seed { pose, reach: course.unit });
    own.filter(|seed| seed.reach > 0.0).chain(ends).flat_map(|seed| [seed, reversed(seed)]).collect()
}

/// Lanes that might take the place of some legs of a route, whose own lanes are given.
pub(super) fn near_route(course: &Course, route: &[Pose], own: &[Lane], rng: &mut Rng) -> Vec<Seed> {
    let (legs, mut seeds) = (route.len() - 1, Vec::new());
    let reverses = route.windows(2).any(|leg| driven(leg) < 0.0);
    let mut dice = Dice { rng, unit: course.unit };
    let per_leg = (LANES_PER_ROUTE / legs).clamp(LANES_PER_LEG[0], LANES_PER_LEG[1]);
    for leg in (0..legs).flat_map(|leg| repeat_n(leg, per_leg)) {
        let span = 2 << dice.rng.u32(0..4);
        let later = (leg + dice.rng.usize(0..span)).min(legs - 1);
        let (from, to) = (dice.near(&route[leg..]), dice.near(&route[later..]));
        seeds.push(chord(from, to, 0.5));
        if leg < 4 {
            seeds.push(chord(route[0].position, from, 0.0));
        }
        if leg + 4 >= legs {
            seeds.push(chord(from, route[legs].position, 1.0));
        }
    }
    if reverses {
        // In tight places the heading matters more than the direction, and a lane may lead on to room to turn.
        for lane in own.iter().flat_map(|lane| repeat_n(lane, per_leg / 2)) {
            let [low, high] = lane.span();
            let position = lane.position(low + (high - low) * dice.rng.f64());
            let pose = Pose { position, heading: lane.origin.heading + 90.0 * dice.small() };
            seeds.push(Seed { pose, reach: (high - low) / 4.0 });
        }
        seeds.extend(seeds.clone().into_iter().map(reversed));
    }
    seeds
}

struct Dice<'a> {
    rng: &'a mut Rng,
    unit: f64,
}

impl Dice<'_> {
    /// From -1 to 1, and as likely to be of any size down to about a hundredth.
    fn small(&mut self) -> f64 {
        (2.0 * self.rng.f64() - 1.0) / f64::from(1 << self.rng.u32(0..7))
    }

    /// A position near the first leg of a route, and often near one of its ends.
    fn near(&mut self, route: &[Pose]) -> Vec2 {
        let on_leg = route[0].toward(&route[1], (1.5 * self.rng.f64() - 0.25).clamp(0.0, 1.0)).position;
        let scale = (2.0 * self.unit).min(4.0 * driven(route).abs());
        on_leg + Vec2::new(self.small(), self.small()) * scale
    }
}
