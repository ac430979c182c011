//! Checks that a polygon's rings bound a region in only one way.
//!
//! Two edges cross when each has its ends strictly either side of the other. A crossing at a vertex
//! or along shared edges shows in winding numbers instead: a ring that only touches itself has two
//! at most, one of them zero, and holes that keep their place never wind more than the outer ring.

use super::sites::{Ring, Sites, Vertex};
use super::winding_sweep::{Edge, Event, Stop, Sweeper, Winding};
use crate::input::Allowance;

/// Why rings are no polygon. An edge is named by the vertex at which it starts.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum RingDefect {
    /// Two edges, in the order written, that cross.
    Crossing([Vertex; 2]),
    /// Two edges of a ring that overlaps itself, or crosses itself along its own edges.
    Overlap([Vertex; 2]),
    HoleOutside(Vertex),
    HolesOverlap(Vertex),
    /// So many edges lie on top of each other that the allowance ran out.
    TooTangled(Vertex),
}

/// Checks the outer ring and the holes after it. None is empty.
pub(crate) fn check_rings(rings: &[Ring], allowance: &mut Allowance) -> Result<(), RingDefect> {
    let sites = Sites::new(rings);
    let mut sweeper = Sweeper::new(rings, &sites, allowance);
    let mut places: Vec<Vec<u32>> = rings.iter().map(|ring| Vec::with_capacity(ring.len())).collect();
    sites.order.iter().for_each(|&place| places[sweeper.ring_at(place)].push(place));
    let orientations =
        places.iter().enumerate().map(|(ring, places)| orientation(&mut sweeper, ring, places));
    let orientations = orientations.collect::<Result<Vec<_>, _>>()?;
    if rings.len() > 1 { check_holes(&mut sweeper, &sites.order, &orientations) } else { Ok(()) }
}

/// Checks one ring alone, and gives the winding number inside it: 0 if it has no area.
fn orientation(sweeper: &mut Sweeper, ring: usize, places: &[u32]) -> Result<i32, RingDefect> {
    let (mut least, mut most, mut overlap) = (0, 0, None);
    let inspect = |event: &Event| {
        let around = || event.windings.iter().map(|winding| winding.outer);
        if spread(around()) > 1 {
            return Some(strands(event));
        }
        least = around().fold(least, i32::min);
        most = around().fold(most, i32::max);
        if most - least > 1 {
            // A crossing vertex further on would be the better place to show.
            overlap.get_or_insert_with(|| strands(event));
        }
        None
    };
    sweeper.sweep(places, |_| Winding { outer: 1, holes: 0 }, inspect).map_err(|stop| defect(stop, ring))?;
    overlap.map_or(Ok(least + most), |edges| Err(RingDefect::Overlap(sorted(edges))))
}

fn check_holes(sweeper: &mut Sweeper, places: &[u32], orientations: &[i32]) -> Result<(), RingDefect> {
    let weight = |ring: usize| match ring {
        0 => Winding { outer: orientations[0], holes: 0 },
        _ => Winding { outer: 0, holes: orientations[ring] },
    };
    let mut misplaced = None;
    let inspect = |event: &Event| {
        let seen = |outer, holes| event.windings.contains(&Winding { outer, holes });
        let holes_cross = spread(event.windings.iter().map(|winding| winding.holes)) > 1;
        if holes_cross || (seen(0, 0) && seen(0, 1) && seen(1, 0) && seen(1, 1)) {
            return Some(strands(event));
        }
        let vertices = || event.edges.iter().map(Edge::vertex);
        let is_off_outer = || vertices().all(|edge| edge.ring > 0) && event.vertex.ring > 0;
        let stray =
            |winding: &&Winding| winding.holes > winding.outer || (winding.outer == 0 && is_off_outer());
        if let Some(winding) = event.windings.iter().find(stray) {
            let hole = vertices().rfind(|edge| edge.ring > 0).unwrap_or(event.vertex);
            let defect = if winding.outer == 0 { RingDefect::HoleOutside } else { RingDefect::HolesOverlap };
            misplaced.get_or_insert(defect(hole));
        }
        None
    };
    sweeper.sweep(places, weight, inspect).map_err(|stop| defect(stop, 0))?;
    misplaced.map_or(Ok(()), Err)
}

/// The defect that stopped a sweep whose first ring is this one.
fn defect(stop: Stop, ring: usize) -> RingDefect {
    match stop {
        Stop::Crossing(edges) => RingDefect::Crossing(sorted(edges)),
        Stop::TooTangled => RingDefect::TooTangled(Vertex { ring, index: 0 }),
    }
}

fn sorted([a, b]: [Vertex; 2]) -> [Vertex; 2] {
    [a.min(b), a.max(b)]
}

fn spread(values: impl Iterator<Item = i32> + Clone) -> i32 {
    values.clone().max().unwrap_or(0) - values.min().unwrap_or(0)
}

/// Edges of two different passes through an event whose winding numbers differ, from two rings if possible.
fn strands(event: &Event) -> [Vertex; 2] {
    let mut passes: Vec<Edge> = event.edges.to_vec();
    passes.sort_by_key(|edge| edge.from == event.site);
    let other_ring = passes.iter().find(|edge| edge.vertex().ring != passes[0].vertex().ring);
    [&passes[0], other_ring.unwrap_or(&passes[1.min(passes.len() - 1)])].map(Edge::vertex)
}
