//! The cut with the least room.
//!
//! Faces join tiles in the order of falling room, as in Kruskal's algorithm, except where that would join the
//! start to the goal. Those left out are the cut whose roomiest face is least roomy, and the forest holds the
//! route whose tightest face is least tight. Rooms only guide: the cut is empty exactly if there is no route.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::tiles::{CutTile, Face, Tiles};

pub(crate) struct Watershed {
    /// The numbers of its faces, the roomiest first.
    pub cut: Vec<usize>,
    /// The tiles of a route from the start to the goal, and the faces between them.
    pub route: Vec<usize>,
    pub crossings: Vec<usize>,
}

impl Watershed {
    /// `None` if there is no route.
    pub fn new(tiles: &Tiles<impl CutTile>) -> Option<Self> {
        let count = tiles.tiles().len();
        let (start, goal, mut sets) = (count as u32, count as u32 + 1, UnionFind::<u32>::new(count + 2));
        for (number, tile) in tiles.tiles().iter().enumerate() {
            match tile.holds() {
                [true, true] => {
                    return Some(Self { cut: Vec::new(), route: vec![number], crossings: Vec::new() });
                }
                [true, false] => drop(sets.union(start, number as u32)),
                [false, true] => drop(sets.union(goal, number as u32)),
                [false, false] => {}
            }
        }
        // A float's bits, changed so that they fall as it rises, and then the face's number.
        let key = |(number, room): (usize, f32)| {
            let bits = room.to_bits();
            u64::from(if room.is_sign_negative() { bits } else { !bits & 0x7fff_ffff }) << 32 | number as u64
        };
        let open = tiles.faces().iter().enumerate().filter(|(_, face)| !face.is_closed());
        let mut order: Vec<u64> = open.map(|(number, face)| key((number, face.room))).collect();
        order.par_sort_unstable();
        let (mut cut, mut forest, mut ends) =
            (Vec::new(), Vec::new(), [start, goal].map(|end| sets.find_mut(end)));
        for face in order.into_iter().map(|key| key as u32 as usize) {
            let [a, b] = tiles.faces()[face].tiles().map(|tile| sets.find_mut(tile as u32));
            if [a, b] == ends || [b, a] == ends {
                cut.push(face);
            } else if sets.union(a, b) {
                ends = ends.map(|end| sets.find_mut(end));
                if cut.is_empty() {
                    forest.push(face);
                }
            }
        }
        forest.push(*cut.first()?);
        let (route, crossings) = route_in(tiles, &forest);
        Some(Self { cut, route, crossings })
    }

    /// The larger tile at each face of the cut or the route that is `in_doubt`, and the largest tiles of the route. A
    /// route that is no path must have a tile that is not free, so the second makes every cut with a margin appear in
    /// the end. `size` is zero for a tile that is not to be split.
    pub fn tiles_to_split<T: CutTile>(
        &self,
        tiles: &Tiles<T>,
        size: impl Fn(usize) -> f32,
        in_doubt: impl Fn(&Face<T>) -> bool,
    ) -> Vec<usize> {
        let largest = |group: &[usize]| {
            let least = 0.7 * group.iter().map(|&tile| size(tile)).fold(f32::MIN_POSITIVE, f32::max);
            group.iter().copied().filter(|&tile| size(tile) >= least).collect::<Vec<usize>>()
        };
        let faces = self.cut.iter().chain(&self.crossings).map(|&face| &tiles.faces()[face]);
        let at_faces = faces.filter(|face| in_doubt(face)).flat_map(|face| largest(&face.tiles()));
        let mut chosen: Vec<usize> = at_faces.chain(largest(&self.route)).collect();
        chosen.sort_unstable();
        chosen.dedup();
        chosen
    }
}

/// The way from a tile of the start to one of the goal, through faces that join them.
fn route_in(tiles: &Tiles<impl CutTile>, forest: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let edges = forest.iter().map(|&face| {
        let [a, b] = tiles.faces()[face].tiles();
        (a as u32, b as u32, face)
    });
    let graph = petgraph::graph::UnGraph::<(), usize>::from_edges(edges);
    let holds = |tile: usize, end: usize| tiles.tiles()[tile].holds()[end];
    let mut starts = graph.node_indices().filter(|node| holds(node.index(), 0));
    let found = starts
        .find_map(|start| petgraph::algo::astar(&graph, start, |node| holds(node.index(), 1), |_| 1, |_| 0));
    let nodes = found.map(|(_, nodes)| nodes).unwrap_or_default();
    let crossings =
        nodes.windows(2).filter_map(|pair| Some(graph[graph.find_edge(pair[0], pair[1])?])).collect();
    (nodes.into_iter().map(|node| node.index()).collect(), crossings)
}
