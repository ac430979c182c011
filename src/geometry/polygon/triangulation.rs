//! Triangulation of a polygon by one sweep in lexicographic order.
//!
//! Rings may touch and overlap each other and themselves. A point off the rings is inside when the
//! outer ring, and no hole, surrounds it an odd number of times.

use std::mem::take;

use smallvec::{SmallVec, smallvec};

use super::sites::{Ring, Sites};
use crate::number::Sign;

/// A closed polygon as the union of triangles, segments and points.
pub(in crate::geometry) struct Triangulation<'a> {
    pub sites: Sites<'a>,
    /// Counter-clockwise, each of positive area.
    pub triangles: Vec<[usize; 3]>,
    /// The parts of rings that border no triangle. A point has equal ends.
    pub loose: Vec<[usize; 2]>,
}

#[derive(Clone, Copy)]
struct Edge {
    to: u32,
    ring: u32,
}

/// Coinciding edges that the sweep line crosses, and the gap above them.
#[derive(Default)]
struct Bundle {
    from: usize,
    edges: SmallVec<[Edge; 2]>,
    /// The rings that surround the gap.
    rings: SmallVec<[u32; 4]>,
    /// The front of the gap's triangles: two chains, from the starts of the bundles below and
    /// above it to the last vertex that it met.
    lower: Chain,
    upper: Chain,
}

type Chain = SmallVec<[usize; 4]>;

impl Bundle {
    fn is_filled(&self) -> bool {
        self.rings[..] == [0]
    }
}

impl<'a> Triangulation<'a> {
    pub fn new(rings: &'a [Ring]) -> Self {
        let sites = Sites::new(rings);
        // The edges, by the site of their first end and then as written.
        let mut edges = Vec::with_capacity(sites.numbers.len());
        let mut rest = &sites.numbers[..];
        for (points, ring) in rings.iter().zip(0..) {
            let vertices;
            (vertices, rest) = rest.split_at(points.len());
            for (&a, &b) in vertices.iter().zip(vertices.iter().cycle().skip(1)).filter(|(a, b)| a != b) {
                edges.push((a.min(b), Edge { to: a.max(b), ring }));
            }
        }
        edges.sort_by_key(|&(from, _)| from);
        let mut triangulation =
            Self { sites, triangles: Vec::with_capacity(edges.len() + 2 * rings.len()), loose: Vec::new() };
        triangulation.sweep(&edges);
        triangulation
    }

    #[inline]
    pub fn turn(&self, a: usize, b: usize, c: usize) -> Sign {
        self.sites.turn(a, b, c)
    }

    fn sweep(&mut self, mut unseen: &[(u32, Edge)]) {
        // `crossed` lists bundles from the bottom up. The first has no edges and lies below all.
        let mut bundles = vec![Bundle::default()];
        let (mut crossed, mut unused) = (vec![0], Vec::new());
        let (mut edges, mut starting) = (Vec::new(), Vec::new());
        for vertex in 0..self.sites.count() {
            edges.clear();
            while let [(from, edge), later @ ..] = unseen
                && *from as usize == vertex
            {
                edges.push(*edge);
                unseen = later;
            }
            let side = |&bundle: &usize| {
                self.turn(bundles[bundle].from, bundles[bundle].edges[0].to as usize, vertex)
            };
            let first = 1 + crossed[1..].partition_point(|bundle| side(bundle) == Sign::Positive);
            let end = first + crossed[first..].iter().take_while(|bundle| side(bundle) == Sign::Zero).count();
            let (bottom, top) = (crossed[first - 1], crossed[end - 1]);

            for &bundle in &crossed[first - 1..end] {
                self.advance(&mut bundles[bundle], vertex);
            }
            for pair in crossed[first - 1..end].windows(2) {
                let (below, ending) = (&bundles[pair[0]], &bundles[pair[1]]);
                if !below.is_filled() && !ending.is_filled() {
                    self.loose.push([ending.from, vertex]);
                }
                edges.extend(ending.edges.iter().copied().filter(|edge| edge.to as usize != vertex));
            }
            if first == end && edges.is_empty() && !bundles[bottom].is_filled() {
                self.loose.push([vertex, vertex]);
            }

            let upper = take(&mut bundles[top].upper);
            let mut below = bottom;
            unused.extend_from_slice(&crossed[first..end]);
            let turn = |a: &Edge, b: &Edge| self.turn(vertex, a.to as usize, b.to as usize);
            edges.sort_by(|a, b| turn(b, a).cmp(&Sign::Zero));
            for edges in edges.chunk_by(|a, b| turn(a, b) == Sign::Zero) {
                let mut rings = SmallVec::from_slice(&bundles[below].rings);
                for edge in edges {
                    match rings.binary_search(&edge.ring) {
                        Ok(place) => drop(rings.remove(place)),
                        Err(place) => rings.insert(place, edge.ring),
                    }
                }
                bundles[below].upper = smallvec![vertex];
                below = unused.pop().unwrap_or_else(|| {
                    bundles.push(Bundle::default());
                    bundles.len() - 1
                });
                let (edges, lower) = (SmallVec::from_slice(edges), smallvec![vertex]);
                bundles[below] = Bundle { from: vertex, edges, rings, lower, upper: Chain::new() };
                starting.push(below);
            }
            bundles[below].upper = upper;
            crossed.splice(first..end, starting.drain(..));
        }
    }

    /// Joins a vertex to all that it sees of the front of a filled gap.
    fn advance(&mut self, gap: &mut Bundle, vertex: usize) {
        if !gap.is_filled() {
            return;
        }
        for (chain, visible) in [(&mut gap.lower, Sign::Negative), (&mut gap.upper, Sign::Positive)] {
            while let [.., a, b] = chain[..]
                && self.turn(a, b, vertex) == visible
            {
                self.triangles.push(if visible == Sign::Positive { [a, b, vertex] } else { [b, a, vertex] });
                chain.pop();
            }
            chain.push(vertex);
        }
    }
}
