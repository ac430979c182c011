//! Checks that a polygon's rings bound a region in only one way.
//!
//! Two edges cross when each has its ends strictly either side of the other. A crossing at a vertex
//! or along shared edges shows in winding numbers instead: a ring that only touches itself has two
//! at most, one of them zero, and holes that keep their place never wind more than the outer ring.

use super::sites::{Ring, Sites, Vertex};
use super::winding_sweep::{Edge, Event, Stop, Sweeper, Winding};
use crate::input::Allowance;
use crate::number::Sign;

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
    if rings.len() > 1 && is_plainly_valid(&mut sweeper, &sites, rings.len()) {
        return Ok(());
    }
    check_each_ring(&mut sweeper, &sites, rings)
}

/// The complete test: a sweep for each ring, and one for all together.
pub(super) fn check_each_ring(
    sweeper: &mut Sweeper,
    sites: &Sites,
    rings: &[Ring],
) -> Result<(), RingDefect> {
    let mut places: Vec<Vec<u32>> = rings.iter().map(|ring| Vec::with_capacity(ring.len())).collect();
    sites.order.iter().for_each(|&place| places[sweeper.ring_at(place)].push(place));
    let orientations = places.iter().enumerate().map(|(ring, places)| orientation(sweeper, ring, places));
    let orientations = orientations.collect::<Result<Vec<_>, _>>()?;
    if rings.len() > 1 { check_holes(sweeper, &sites.order, &orientations) } else { Ok(()) }
}

/// A sufficient test in one sweep, which the outlines of a map pass.
///
/// It asks that no edges cross, overlap or pass through a vertex, that each ring passes a site once
/// or is alone there, and that each point is outside, in the polygon, or in one hole. Then a ring's
/// edges alternate in and out round each site. As the ring is connected, all of its edges have the
/// same two winding numbers beside them, and the turn at its first site tells which.
pub(super) fn is_plainly_valid(sweeper: &mut Sweeper, sites: &Sites, rings: usize) -> bool {
    let (mut first_sites, mut orientations) = (vec![None; rings], vec![0; rings]);
    for &place in &sites.order {
        let (ring, site) = (sweeper.ring_at(place), sites.numbers[place as usize]);
        match first_sites[ring] {
            Some(first) if first == site => return false,
            Some(_) => continue,
            None => first_sites[ring] = Some(site),
        }
        orientations[ring] = match sweeper.turn_at(place) {
            Sign::Positive => 1,
            Sign::Negative => -1,
            Sign::Zero => return false,
        };
    }
    let inspect = |event: &Event| {
        let ring = |edge: &Edge| edge.vertex().ring;
        let is_simple = event.edges.len() == 2
            || event.edges.iter().all(|edge| ring(edge) == event.vertex.ring)
            || matches!(event.edges, [a, _, _, _] if event.edges.iter().filter(|b| ring(a) == ring(b)).count() == 2);
        let is_nested = |winding: &Winding| matches!((winding.outer, winding.holes), (0, 0) | (1, 0 | 1));
        let is_plain = !event.is_degenerate && is_simple && event.windings.iter().all(is_nested);
        (!is_plain).then_some([event.vertex; 2])
    };
    sweeper.sweep(&sites.order, |ring| weight(ring, &orientations), inspect).is_ok()
}

/// What a ring adds to the winding on its left.
fn weight(ring: usize, orientations: &[i32]) -> Winding {
    match ring {
        0 => Winding { outer: orientations[0], holes: 0 },
        _ => Winding { outer: 0, holes: orientations[ring] },
    }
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
    sweeper.sweep(places, |ring| weight(ring, orientations), inspect).map_err(|stop| defect(stop, 0))?;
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
