//! What is near a robot, and which way it lies. This only guides a search.

use smallvec::SmallVec;

use super::distance::PiecePair;
use super::polytope::Approach;
use super::tree::TreePair;
use super::world::{Parties, SolidWorld};
use crate::cspace::solid::{Frame, Pose, Vec3};

/// At most this many places are reported.
const MOST_PLACES: usize = 12;

/// After this many pairs of pieces, only clearly nearer ones are looked at; after three times as many, none.
const PATIENCE: u32 = 16;

/// A place where two things are close, or overlap.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Proximity {
    pub parties: Parties,
    /// About the distance beyond the clearance. Negative for an overlap.
    pub gap: f64,
    /// In the workspace: the way for the body to leave, and the point of it that is concerned.
    pub normal: Vec3,
    pub point: Vec3,
}

pub(crate) type Proximities = SmallVec<[Proximity; MOST_PLACES]>;

impl SolidWorld {
    /// About the least gap, from zero up to `enough`. Unlike the places, it needs no depths.
    pub(super) fn room(&self, poses: &[Pose], enough: f64, ticks: &mut u64) -> f64 {
        let mut room = enough;
        for parties in self.parties() {
            let (frame, [moving, fixed]) = (parties.frame(poses), self.sets(parties).map(|set| &set.tree));
            let trees = TreePair { moving, frame: &frame, fixed };
            trees.visit_near(room + self.clearance, ticks, |nodes, [a, b], ticks| {
                let pair = PiecePair::new(&moving.pieces()[a], &frame, &fixed.pieces()[b], self.clearance);
                room = room.min(pair.nearest(&trees.offset(nodes), room, ticks).gap.max(0.0));
                (room > 0.0).then_some(0.75 * room + self.clearance)
            });
            if room == 0.0 {
                break;
            }
        }
        room
    }

    /// The nearest places within a positive distance, with one for each group that is much alike.
    pub fn proximities(&self, poses: &[Pose], within: f64, ticks: &mut u64) -> Proximities {
        let (mut found, margin) = (Proximities::new(), self.margin_at(poses));
        for parties in self.parties() {
            let outer = parties.other.map_or_else(Frame::identity, |other| poses[other].frame());
            let frame = parties.frame(poses);
            let [moving, fixed] = self.sets(parties).map(|set| &set.tree);
            let trees = TreePair { moving, frame: &frame, fixed };
            let (alike, mut visits, mut least) = (self.space.bodies[parties.body].size() / 8.0, 0, within);
            trees.visit_near(within + self.clearance, ticks, |nodes, [a, b], ticks| {
                let pair = PiecePair::new(&moving.pieces()[a], &frame, &fixed.pieces()[b], self.clearance);
                let nearest = pair.nearest(&trees.offset(nodes), within, ticks);
                if nearest.gap <= within {
                    let Approach { gap, normal, moving } = Approach::new(pair, &nearest, margin, ticks);
                    let place = Proximity {
                        parties,
                        gap,
                        normal: outer.rotation * normal,
                        point: outer.place(&moving),
                    };
                    record(&mut found, place, alike);
                    least = least.min(gap);
                    visits += 1;
                }
                let matters = if visits < PATIENCE { within } else { 0.5 * least.max(0.0) };
                (visits < 3 * PATIENCE).then_some(matters + self.clearance)
            });
        }
        found
    }
}

/// Adds a place, instead of one that is like it or of the furthest, unless that one is nearer.
fn record(found: &mut Proximities, place: Proximity, alike: f64) {
    let is_alike = |other: &Proximity| {
        other.parties == place.parties
            && other.normal.dot(&place.normal) > 0.95
            && (other.point - place.point).norm() < alike
    };
    let furthest = || (0..found.len()).max_by(|&a, &b| found[a].gap.total_cmp(&found[b].gap));
    match found.iter().position(is_alike).or_else(|| furthest().filter(|_| found.len() == MOST_PLACES)) {
        Some(rival) if found[rival].gap > place.gap => found[rival] = place,
        Some(_) => {}
        None => found.push(place),
    }
}
