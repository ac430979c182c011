//! Checks that a polygon's rings bound a region in only one way.
//!
//! Two edges cross when each has its ends strictly either side of the other. A crossing at a vertex
//! or along shared edges shows in winding numbers instead: a ring that only touches itself has two
//! at most, one of them zero, and holes that keep their place never wind more than the outer ring.

mod column;
mod sweep;

use std::ops::Range;

use super::write::tuple;
use crate::input::{Allowance, Fault, Parsed, Span, quoted};
use crate::number::Rational;
use sweep::{Edge, Event, Stop, Winding, sweep};

type Ring = Vec<Vec<Rational>>;

/// Checks the outer ring and the holes after it. `place` tells where a ring's vertex is written.
pub(super) fn check_rings(
    rings: &[Ring],
    place: &dyn Fn(usize, usize) -> Span,
    allowance: &mut Allowance,
) -> Parsed<()> {
    let mut checker = Checker { rings, place, allowance };
    let orientations = (0..rings.len()).map(|ring| checker.orientation(ring)).collect::<Parsed<Vec<_>>>()?;
    if rings.len() > 1 { checker.check_holes(&orientations) } else { Ok(()) }
}

struct Checker<'a> {
    rings: &'a [Ring],
    place: &'a dyn Fn(usize, usize) -> Span,
    allowance: &'a mut Allowance,
}

impl Checker<'_> {
    /// Checks one ring alone, and gives the winding number inside it: 0 if it has no area.
    fn orientation(&mut self, ring: usize) -> Parsed<i32> {
        let (mut least, mut most, mut overlap) = (0, 0, None);
        let weight = |_| Winding { outer: 1, holes: 0 };
        self.sweep(ring..ring + 1, weight, |event| {
            let around = || event.windings.iter().map(|winding| winding.outer);
            if spread(around()) > 1 {
                return Some(strands(event));
            }
            (least, most) = (around().fold(least, i32::min), around().fold(most, i32::max));
            if most - least > 1 {
                // A crossing vertex further on would be the better place to show.
                overlap.get_or_insert_with(|| strands(event));
            }
            None
        })?;
        overlap.map_or(Ok(least + most), |edges| {
            Err(self.at_edges(
                "the ring overlaps itself, or crosses itself where it runs along its own edges",
                edges,
            ))
        })
    }

    fn check_holes(&mut self, orientations: &[i32]) -> Parsed<()> {
        let weight = |ring: usize| match ring {
            0 => Winding { outer: orientations[0], holes: 0 },
            _ => Winding { outer: 0, holes: orientations[ring] },
        };
        let mut misplaced = None;
        self.sweep(0..self.rings.len(), weight, |event| {
            let seen = |outer, holes| event.windings.contains(&Winding { outer, holes });
            let holes_cross = spread(event.windings.iter().map(|winding| winding.holes)) > 1;
            if holes_cross || (seen(0, 0) && seen(0, 1) && seen(1, 0) && seen(1, 1)) {
                return Some(strands(event));
            }
            let off_outer = event.edges.iter().all(|edge| edge.ring > 0) && event.vertex.0 > 0;
            let stray =
                |winding: &&Winding| winding.holes > winding.outer || (off_outer && winding.outer == 0);
            if let Some(winding) = event.windings.iter().find(stray) {
                let hole = event.edges.iter().rfind(|edge| edge.ring > 0);
                misplaced
                    .get_or_insert((hole.map_or(event.vertex, |edge| (edge.ring, edge.index)), *winding));
            }
            None
        })?;
        misplaced.map_or(Ok(()), |((ring, vertex), winding)| {
            let wrong = if winding.outer == 0 { "is not inside the outer ring" } else { "overlaps another hole" };
            Err(Fault::new(format!("hole {ring} {wrong}"), (self.place)(ring, vertex))
                .help("holes lie inside the outer ring and outside each other; an island in a hole is its own polygon"))
        })
    }

    /// Sweeps some of the rings. `inspect` may return two edges that cross at an event.
    fn sweep(
        &mut self,
        range: Range<usize>,
        weight: impl Fn(usize) -> Winding,
        inspect: impl FnMut(&Event) -> Option<[Edge; 2]>,
    ) -> Parsed<()> {
        let first = (self.place)(range.start, 0);
        match sweep(self.rings, range, weight, inspect, |steps| self.allowance.spend(steps, first).is_ok()) {
            Ok(()) => Ok(()),
            Err(Stop::Crossing([a, b])) if a.ring == b.ring => {
                Err(self.at_edges("the ring crosses itself", [a, b]))
            }
            Err(Stop::Crossing(edges)) => Err(self.at_edges("two rings of the polygon cross", edges)),
            Err(Stop::TooTangled) => {
                Err(Fault::new("too many edges of this polygon lie on top of each other", first)
                    .help("remove the places where it runs back and forth along one line"))
            }
        }
    }

    fn at_edges(&self, problem: &str, mut edges: [Edge; 2]) -> Fault {
        edges.sort_by_key(|edge| (edge.ring, edge.index));
        let [(first, first_place), (second, second_place)] = edges.map(|Edge { ring, index, .. }| {
            let next = (index + 1) % self.rings[ring].len();
            let [from, to] = [index, next].map(|vertex| quoted(&tuple(&self.rings[ring][vertex])));
            (format!("the edge from {from} to {to}"), (self.place)(ring, index))
        });
        Fault::new(format!("{problem}: {first} meets {second}"), first_place)
            .label("one edge starts here")
            .also(second_place, "the other here")
            .help("list each ring's vertices in order round its outline, or split the shape into a `Union`")
    }
}

fn spread(values: impl Iterator<Item = i32> + Clone) -> i32 {
    values.clone().max().unwrap_or(0) - values.min().unwrap_or(0)
}

/// Edges of two different passes through an event whose winding numbers differ, from two rings if possible.
fn strands(event: &Event) -> [Edge; 2] {
    let mut passes: Vec<Edge> = event.edges.to_vec();
    passes.sort_by_key(|edge| edge.from == event.site);
    let other_ring = passes.iter().find(|edge| edge.ring != passes[0].ring);
    [passes[0], *other_ring.unwrap_or(&passes[1.min(passes.len() - 1)])]
}

#[cfg(test)]
mod tests;
