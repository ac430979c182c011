//! Which triangles share an edge.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::vertices::Triangle;

/// The edges of some triangles, each of which has three different vertices.
pub(super) struct Edges {
    /// The three edges of each triangle.
    pub of: Vec<[u32; 3]>,
    /// For each edge, the number of triangles on it.
    pub degrees: Vec<u32>,
}

/// The edges of a triangle, each with its lesser vertex first.
pub(super) fn sides([a, b, c]: Triangle) -> [[u32; 2]; 3] {
    [(a, b), (b, c), (c, a)].map(|(from, to)| [from.min(to), from.max(to)])
}

/// Those of the `chosen` triangles that do not repeat an earlier one, either way round.
pub(super) fn without_repeats(triangles: &[Triangle], chosen: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut seen = FxHashSet::default();
    let is_new = |&index: &u32| {
        let mut corners = triangles[index as usize];
        corners.sort_unstable();
        seen.insert(corners)
    };
    chosen.into_iter().filter(is_new).collect()
}

/// The items with each label, in the order of their first items. Labels are below `count`.
pub(super) fn grouped(count: usize, labelled: impl IntoIterator<Item = (u32, u32)>) -> Vec<Vec<u32>> {
    let (mut places, mut groups) = (vec![None; count], Vec::<Vec<u32>>::new());
    for (label, item) in labelled {
        let place = *places[label as usize].get_or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(item);
    }
    groups
}

impl Edges {
    pub fn new(triangles: impl ExactSizeIterator<Item = Triangle>) -> Self {
        let mut numbers = FxHashMap::with_capacity_and_hasher(triangles.len() * 3 / 2, Default::default());
        let mut degrees = Vec::new();
        let mut number = |[from, to]: [u32; 2]| {
            let edge = *numbers.entry((from, to)).or_insert(degrees.len() as u32);
            if edge as usize == degrees.len() {
                degrees.push(0);
            }
            degrees[edge as usize] += 1;
            edge
        };
        let of = triangles.map(|triangle| sides(triangle).map(&mut number)).collect();
        Self { of, degrees }
    }

    /// The *patches*: the sets of triangles that are joined by edges with just two triangles. A
    /// closed set holds all of a patch or none of it.
    pub fn patches(&self) -> Vec<Vec<u32>> {
        let mut sets = UnionFind::<u32>::new(self.of.len());
        let mut first = vec![None; self.degrees.len()];
        for (edges, triangle) in self.of.iter().zip(0..) {
            for &edge in edges.iter().filter(|&&edge| self.degrees[edge as usize] == 2) {
                sets.union(*first[edge as usize].get_or_insert(triangle), triangle);
            }
        }
        grouped(self.of.len(), sets.into_labeling().into_iter().zip(0..))
    }

    /// The edges that are on an odd number of a patch's triangles, in order.
    pub fn boundary(&self, patch: &[u32]) -> Vec<u32> {
        let all = patch.iter().flat_map(|&triangle| self.of[triangle as usize]);
        let mut edges: Vec<u32> = all.filter(|&edge| self.degrees[edge as usize] != 2).collect();
        edges.sort_unstable();
        edges.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect()
    }
}
