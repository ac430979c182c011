//! The outlines of the chosen faces.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::faces::{Faces, Windings, source};
use super::graph::{Graph, turn};
use crate::formats::import::vector::drawing::Chain;
use crate::input::Parsed;
use crate::number::Sign;

pub(in crate::formats::import::vector) struct Overlay {
    /// Each is an outer ring and then its holes.
    pub polygons: Vec<Vec<Chain>>,
    /// The parts of the rings' edges that no polygon covers, each with the ring of every pass along it.
    pub loose_edges: Vec<(Chain, Vec<usize>)>,
}

/// Where the rings' windings meet a rule, which must fail where there are none. It spends `steps`.
pub(in crate::formats::import::vector) fn overlay(
    rings: &[&Chain],
    rule: impl Fn(&Windings) -> bool,
    steps: &mut u64,
) -> Parsed<Overlay> {
    let graph = Graph::new(rings, steps)?;
    let faces = Faces::new(&graph, rule, steps)?;
    let is_chosen = |half: usize| faces.is_chosen[faces.face[half]];
    let (mut groups, mut loose_edges) = (UnionFind::<usize>::new(faces.is_chosen.len()), Vec::new());
    for (edge, half) in graph.edges.iter().zip((0..).step_by(2)) {
        match (is_chosen(half), is_chosen(half ^ 1)) {
            (true, true) => drop(groups.union(faces.face[half], faces.face[half ^ 1])),
            (false, false) if !edge.passes.is_empty() => {
                let ends = edge.ends.map(|site| graph.sites[site].exact.clone()).into();
                loose_edges.push((ends, edge.passes.iter().map(|&(ring, _)| ring).collect()));
            }
            _ => {}
        }
    }

    // A ring keeps to its own corner at each site, so those of a group of faces share no point.
    // Edges are ordered by their lower ends, so a group's outer ring is met before its holes.
    let (mut polygons, mut of_group) = (Vec::<Vec<Chain>>::new(), BTreeMap::new());
    let mut is_traced = vec![false; faces.next.len()];
    for start in (0..faces.next.len()).filter(|&half| is_chosen(half) && !is_chosen(half ^ 1)) {
        let (mut ring, mut half) = (Vec::new(), start);
        while !std::mem::replace(&mut is_traced[half], true) {
            ring.push(source(&graph, half));
            half = faces.next[half];
            while is_chosen(half ^ 1) {
                half = faces.next[half ^ 1];
            }
        }
        if !ring.is_empty() {
            let polygon = *of_group.entry(groups.find_mut(faces.face[start])).or_insert(polygons.len());
            polygons.resize_with(of_group.len(), Vec::new);
            polygons[polygon].push(corners(&graph, &ring));
        }
    }
    Ok(Overlay { polygons, loose_edges })
}

/// The points of a ring at which it turns.
fn corners(graph: &Graph, ring: &[usize]) -> Chain {
    let site = |index: usize| &graph.sites[ring[index % ring.len()]];
    let turns =
        |&index: &usize| turn(site(index + ring.len() - 1), site(index), site(index + 1)) != Sign::Zero;
    (0..ring.len()).filter(turns).map(|index| site(index).exact.clone()).collect()
}
