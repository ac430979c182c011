//! From triangles to few, fat convex faces.
//!
//! Floats choose which edges to flip and remove; exact turns decide whether that is allowed.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::triangulation::Triangulation;
use crate::number::Sign;

/// Flips only improve shapes, so they may stop early. This keeps their number linear.
const FLIP_TESTS_PER_EDGE: usize = 64;

/// The index of a site or of a half-edge. It is small, because the mesh should stay in the cache.
type Index = u32;

/// The twin of an edge on the boundary.
const NONE: Index = Index::MAX;

/// One side of an edge, with its face on the left.
#[derive(Clone, Copy)]
struct HalfEdge {
    from: Index,
    next: Index,
    previous: Index,
    twin: Index,
}

struct Mesh<'a> {
    polygon: &'a Triangulation<'a>,
    /// Each site in floats.
    near: Vec<[f64; 2]>,
    edges: Vec<HalfEdge>,
    is_gone: Vec<bool>,
}

/// Visits convex faces with the same union as the triangles, as counter-clockwise corners.
pub(in crate::geometry) fn for_each_convex_face(polygon: &Triangulation, visit: impl FnMut(&[usize])) {
    let mut mesh = Mesh::new(polygon);
    mesh.flip_towards_delaunay();
    mesh.merge();
    mesh.for_each_face(visit);
}

impl<'a> Mesh<'a> {
    fn new(polygon: &'a Triangulation<'a>) -> Self {
        let mut edges: Vec<HalfEdge> = Vec::with_capacity(3 * polygon.triangles.len());
        let mut unpaired = FxHashMap::with_capacity_and_hasher(polygon.sites.numbers.len(), FxBuildHasher);
        for triangle in &polygon.triangles {
            let first = edges.len() as Index;
            for (corner, next, previous) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
                let (from, to) = (triangle[corner as usize] as Index, triangle[next as usize] as Index);
                let twin = unpaired.remove(&(to, from)).unwrap_or(NONE);
                if twin == NONE {
                    unpaired.insert((from, to), first + corner);
                } else {
                    edges[twin as usize].twin = first + corner;
                }
                edges.push(HalfEdge { from, next: first + next, previous: first + previous, twin });
            }
        }
        let near = |site| [0, 1].map(|axis| polygon.sites.exact(site)[axis].to_f64());
        let near = (0..polygon.sites.count()).map(near).collect();
        Self { polygon, near, is_gone: vec![false; edges.len()], edges }
    }

    fn edge(&self, edge: Index) -> HalfEdge {
        self.edges[edge as usize]
    }

    /// One side of each edge between two faces.
    fn diagonals(&self) -> impl Iterator<Item = Index> {
        (0..)
            .zip(&self.edges)
            .filter(|(edge, half)| half.twin != NONE && *edge < half.twin)
            .map(|(edge, _)| edge)
    }

    fn link(&mut self, edge: Index, next: Index) {
        self.edges[edge as usize].next = next;
        self.edges[next as usize].previous = edge;
    }

    fn offset(&self, from: Index, to: Index) -> [f64; 2] {
        let (from, to) = (self.near[from as usize], self.near[to as usize]);
        [to[0] - from[0], to[1] - from[1]]
    }

    fn turn(&self, [a, b, c]: [Index; 3]) -> Sign {
        self.polygon.turn(a as usize, b as usize, c as usize)
    }

    /// Whether `d` seems well inside the circle through the left turn `a`, `b`, `c`.
    fn seems_in_circle(&self, [a, b, c]: [Index; 3], d: Index) -> bool {
        let (a, b, c) = (self.offset(d, a), self.offset(d, b), self.offset(d, c));
        let term =
            |p: [f64; 2], q: [f64; 2], r: [f64; 2]| (p[0] * p[0] + p[1] * p[1]) * (q[0] * r[1] - q[1] * r[0]);
        let (first, second, third) = (term(a, b, c), term(b, c, a), term(c, a, b));
        first + second + third > 1e-6 * (first.abs() + second.abs() + third.abs())
    }

    /// Lawson's flips.
    fn flip_towards_delaunay(&mut self) {
        let mut suspects: Vec<Index> = self.diagonals().collect();
        for _ in 0..FLIP_TESTS_PER_EDGE * suspects.len() {
            let Some(edge) = suspects.pop() else { break };
            let HalfEdge { from: a, next: bc, previous: ca, twin } = self.edge(edge);
            let HalfEdge { from: b, next: ad, previous: db, .. } = self.edge(twin);
            let (c, d) = (self.edge(ca).from, self.edge(db).from);
            if self.seems_in_circle([a, b, c], d)
                && self.turn([a, d, c]) == Sign::Positive
                && self.turn([d, b, c]) == Sign::Positive
            {
                self.edges[edge as usize].from = d;
                self.edges[twin as usize].from = c;
                for (first, second) in [(edge, ca), (ca, ad), (ad, edge), (twin, db), (db, bc), (bc, twin)] {
                    self.link(first, second);
                }
                suspects.extend([bc, ca, ad, db].iter().filter(|&&side| self.edge(side).twin != NONE));
            }
        }
    }

    /// The corner that arriving by one edge and leaving by another would make.
    fn corner(&self, arriving: Index, leaving: Index) -> [Index; 3] {
        let leaving = self.edge(leaving);
        [self.edge(arriving).from, leaving.from, self.edge(leaving.next).from]
    }

    fn is_convex(&self, arriving: Index, leaving: Index) -> bool {
        let [a, b, c] = self.corner(arriving, leaving);
        match self.turn([a, b, c]) {
            // Vertices are numbered in order along any line: this tells straight on from back.
            Sign::Zero => (a < b) == (b < c),
            turn => turn == Sign::Positive,
        }
    }

    /// Removes every diagonal that leaves a convex face (Hertel and Mehlhorn), longest first.
    fn merge(&mut self) {
        let with_length = |edge: Index| {
            let [x, y] = self.offset(self.edge(edge).from, self.edge(self.edge(edge).twin).from);
            (x * x + y * y, edge)
        };
        let mut diagonals: Vec<_> = self.diagonals().map(with_length).collect();
        diagonals.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, edge) in diagonals {
            let left = self.edge(edge);
            let right = self.edge(left.twin);
            if self.is_convex(left.previous, right.next) && self.is_convex(right.previous, left.next) {
                self.link(left.previous, right.next);
                self.link(right.previous, left.next);
                self.is_gone[edge as usize] = true;
                self.is_gone[left.twin as usize] = true;
            }
        }
    }

    fn for_each_face(mut self, mut visit: impl FnMut(&[usize])) {
        let mut face = Vec::new();
        for mut edge in 0..self.edges.len() as Index {
            face.clear();
            while !std::mem::replace(&mut self.is_gone[edge as usize], true) {
                let corner = self.corner(self.edge(edge).previous, edge);
                if self.turn(corner) != Sign::Zero {
                    face.push(corner[1] as usize);
                }
                edge = self.edge(edge).next;
            }
            if !face.is_empty() {
                visit(&face);
            }
        }
    }
}
