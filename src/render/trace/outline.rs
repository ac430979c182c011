//! The outline of a plane set, followed along a lattice.

use rustc_hash::FxHashSet;

use super::sampling::edge_between;
use crate::render::frame::Block;
use crate::render::point::{Chain, Point};

/// The lattice's spacing, in a picture that is 2 wide.
const SPACING: f64 = 1.0 / 256.0;

/// How far a simplified chain may stray.
const TOLERANCE: f64 = 0.0005;

type Site = [i32; 2];

struct Lattice<'a, F> {
    block: &'a Block,
    last: Site,
    known: Vec<Option<bool>>,
    holds: F,
}

impl<F: FnMut(&Point) -> bool> Lattice<'_, F> {
    fn position(&self, site: Site) -> Point {
        let share = |k: usize| f64::from(site[k].clamp(0, self.last[k])) / f64::from(self.last[k]);
        self.block.min + self.block.size().component_mul(&Point::new(share(0), share(1), 0.0))
    }

    /// Sites beyond the block are outside the set, so that every outline closes.
    fn is_in(&mut self, site: Site) -> bool {
        if (0..2).any(|k| site[k] < 0 || site[k] > self.last[k]) {
            return false;
        }
        let (position, index) = (self.position(site), site[1] * (self.last[0] + 1) + site[0]);
        *self.known[index as usize].get_or_insert_with(|| (self.holds)(&position))
    }

    /// Walks round the set from a pair of neighbours, the first in it and the second not.
    fn follow(&mut self, [mut inner, mut outer]: [Site; 2], seen: &mut FxHashSet<[Site; 2]>) -> Chain {
        let mut ring = Vec::new();
        while seen.insert([inner, outer]) {
            ring.push(edge_between(self.position(inner), self.position(outer), &mut self.holds));
            let step = |site: Site| [site[0] + inner[1] - outer[1], site[1] + outer[0] - inner[0]];
            (inner, outer) = match (step(inner), step(outer)) {
                (ahead, _) if !self.is_in(ahead) => (inner, ahead),
                (_, beside) if self.is_in(beside) => (beside, outer),
                straight_on => straight_on,
            };
        }
        ring
    }
}

/// The rings around the part of a flat block where a test holds. Only every `stride`th row and
/// column is searched for them, so a smaller island may be missed.
pub fn outline(block: &Block, stride: usize, holds: impl FnMut(&Point) -> bool) -> Vec<Chain> {
    let last = [0, 1].map(|k| ((block.size()[k] / SPACING).ceil() as i32).clamp(2, 1024));
    let known = vec![None; ((last[0] + 1) * (last[1] + 1)) as usize];
    let (mut lattice, mut seen) = (Lattice { block, last, known, holds }, FxHashSet::default());
    let (stride, mut rings) = (stride.min(last[0].min(last[1]) as usize / 2), Vec::new());
    for row in (0..=last[1]).step_by(stride) {
        for left in (-1..=last[0]).step_by(stride) {
            let right = left + stride as i32;
            if lattice.is_in([left, row]) == lattice.is_in([right, row]) {
                continue;
            }
            for column in left..right {
                let [here, next] = [[column, row], [column + 1, row]];
                match (lattice.is_in(here), lattice.is_in(next)) {
                    (true, false) => rings.push(lattice.follow([here, next], &mut seen)),
                    (false, true) => rings.push(lattice.follow([next, here], &mut seen)),
                    _ => {}
                }
            }
        }
    }
    rings.retain(|ring| !ring.is_empty());
    rings
}

/// A chain with fewer points that looks the same (Douglas and Peucker).
pub fn simplified(chain: &[Point]) -> Chain {
    let mut kept: Chain = chain.first().copied().into_iter().collect();
    let mut pending = if chain.len() > 1 { vec![(0, chain.len() - 1)] } else { Vec::new() };
    while let Some((first, last)) = pending.pop() {
        let chord = chain[last] - chain[first];
        let distance = |k: usize| {
            let arm = chain[k] - chain[first];
            let along = arm.dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
            (arm - along.clamp(0.0, 1.0) * chord).norm()
        };
        match (first + 1..last).map(|k| (distance(k), k)).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, k)) if distance > TOLERANCE => pending.extend([(k, last), (first, k)]),
            _ => kept.push(chain[last]),
        }
    }
    kept
}
