//! The faces of a plane graph, and how often each ring winds round them.
//!
//! The half-edge `2 e` runs along the edge `e` from its lower end, and `2 e + 1` runs back. Each
//! has its face on its left.

use std::collections::{BTreeMap, VecDeque};

use super::graph::{Graph, spend, turn};
use crate::input::Parsed;
use crate::number::Sign;

/// The winding number of each ring whose number is not zero.
pub(in crate::formats::import::vector) type Windings = BTreeMap<usize, i32>;

pub(super) struct Faces {
    /// For each half-edge, the next round its face, and that face.
    pub next: Vec<usize>,
    pub face: Vec<usize>,
    /// For each face, whether it meets the rule.
    pub is_chosen: Vec<bool>,
}

pub(super) fn source(graph: &Graph, half: usize) -> usize {
    graph.edges[half / 2].ends[half % 2]
}

impl Faces {
    pub fn new(graph: &Graph, rule: impl Fn(&Windings) -> bool, steps: &mut u64) -> Parsed<Self> {
        let halves = 2 * graph.edges.len();
        let mut leaving = vec![Vec::new(); graph.sites.len()];
        (0..halves).for_each(|half| leaving[source(graph, half)].push(half));
        let mut next = vec![0; halves];
        for (site, leaving) in graph.sites.iter().zip(&mut leaving) {
            // Counter-clockwise from just past straight down, so those to higher sites come first.
            let target = |half: usize| &graph.sites[source(graph, half ^ 1)];
            leaving.sort_by(|&a, &b| {
                (a % 2).cmp(&(b % 2)).then_with(|| Sign::Zero.cmp(&turn(site, target(a), target(b))))
            });
            for (&before, &half) in leaving.iter().zip(leaving.iter().cycle().skip(1)) {
                next[half ^ 1] = before;
            }
        }

        let mut faces = Self { next, face: vec![usize::MAX; halves], is_chosen: Vec::new() };
        // The last half-edge from the lowest site has the unbounded face on its left.
        let Some(&outside) = leaving[0].last() else { return Ok(faces) };
        let mut waiting = VecDeque::from([(faces.claim(outside), Windings::new())]);
        let mut is_chosen = Vec::new();
        while let Some((boundary, windings)) = waiting.pop_front() {
            is_chosen.push(rule(&windings));
            for across in boundary.into_iter().map(|half| half ^ 1) {
                if faces.face[across] == usize::MAX {
                    spend(steps, windings.len() as u64)?;
                    waiting.push_back((faces.claim(across), crossed(graph, across, windings.clone())));
                }
            }
        }
        Ok(Self { is_chosen, ..faces })
    }

    /// Gives the next number to the face of a half-edge, and returns its boundary.
    fn claim(&mut self, start: usize) -> Vec<usize> {
        let rest = |half: &usize| Some(self.next[*half]).filter(|&next| next != start);
        let boundary: Vec<usize> = std::iter::successors(Some(start), rest).collect();
        boundary.iter().for_each(|&half| self.face[half] = self.is_chosen.len());
        self.is_chosen.push(false);
        boundary
    }
}

/// The windings on the left of a half-edge, given those on its right.
fn crossed(graph: &Graph, half: usize, mut windings: Windings) -> Windings {
    for &(ring, direction) in &graph.edges[half / 2].passes {
        let winding = windings.entry(ring).or_default();
        *winding += if half.is_multiple_of(2) { direction } else { -direction };
        if *winding == 0 {
            windings.remove(&ring);
        }
    }
    windings
}
