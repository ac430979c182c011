//! From triangles to few, fat convex faces.
//!
//! Floats choose which edges to flip and remove; exact turns decide whether that is allowed.

use rustc_hash::FxHashMap;

use super::triangulation::Triangulation;
use crate::number::Sign;

/// Flips only improve shapes, so they may stop early. This keeps their number linear.
const FLIP_TESTS_PER_EDGE: usize = 64;

/// One side of an edge, with its face on the left.
#[derive(Clone, Copy)]
struct HalfEdge {
    from: usize,
    next: usize,
    previous: usize,
    twin: Option<usize>,
    is_gone: bool,
}

struct Mesh<'a> {
    polygon: &'a Triangulation<'a>,
    /// Each site in floats.
    near: Vec<[f64; 2]>,
    edges: Vec<HalfEdge>,
}

/// Convex faces with the same union as the triangles, as counter-clockwise corners.
pub(in crate::geometry) fn convex_faces(polygon: &Triangulation) -> Vec<Vec<usize>> {
    let mut mesh = Mesh::new(polygon);
    mesh.flip_towards_delaunay();
    mesh.merge();
    mesh.into_faces()
}

impl<'a> Mesh<'a> {
    fn new(polygon: &'a Triangulation<'a>) -> Self {
        let mut edges: Vec<HalfEdge> = Vec::with_capacity(3 * polygon.triangles.len());
        let mut unpaired = FxHashMap::default();
        for triangle in &polygon.triangles {
            let first = edges.len();
            for corner in 0..3 {
                let (from, to) = (triangle[corner], triangle[(corner + 1) % 3]);
                let twin: Option<usize> = unpaired.remove(&(to, from));
                match twin {
                    Some(twin) => edges[twin].twin = Some(first + corner),
                    None => drop(unpaired.insert((from, to), first + corner)),
                }
                let (next, previous) = (first + (corner + 1) % 3, first + (corner + 2) % 3);
                edges.push(HalfEdge { from, next, previous, twin, is_gone: false });
            }
        }
        let near = |site| [0, 1].map(|axis| polygon.sites.exact(site)[axis].to_f64());
        Self { polygon, near: (0..polygon.sites.count()).map(near).collect(), edges }
    }

    /// Each edge between two faces, once.
    fn diagonals(&self) -> impl Iterator<Item = (usize, usize)> {
        let pairs = self.edges.iter().enumerate().filter_map(|(edge, half)| Some((edge, half.twin?)));
        pairs.filter(|(edge, twin)| edge < twin)
    }

    fn link(&mut self, edge: usize, next: usize) {
        self.edges[edge].next = next;
        self.edges[next].previous = edge;
    }

    fn offset(&self, from: usize, to: usize) -> [f64; 2] {
        let (from, to) = (self.near[from], self.near[to]);
        [to[0] - from[0], to[1] - from[1]]
    }

    /// Whether `d` seems well inside the circle through the left turn `a`, `b`, `c`.
    fn seems_in_circle(&self, [a, b, c]: [usize; 3], d: usize) -> bool {
        let [a, b, c] = [a, b, c].map(|corner| self.offset(d, corner));
        let terms = [(a, b, c), (b, c, a), (c, a, b)]
            .map(|(p, q, r)| (p[0] * p[0] + p[1] * p[1]) * (q[0] * r[1] - q[1] * r[0]));
        terms.iter().sum::<f64>() > 1e-6 * terms.iter().map(|term| term.abs()).sum::<f64>()
    }

    /// Lawson's flips.
    fn flip_towards_delaunay(&mut self) {
        let mut suspects: Vec<usize> = self.diagonals().map(|(edge, _)| edge).collect();
        for _ in 0..FLIP_TESTS_PER_EDGE * suspects.len() {
            let Some(edge) = suspects.pop() else { break };
            let HalfEdge { from: a, next: bc, previous: ca, twin: Some(twin), .. } = self.edges[edge] else {
                continue;
            };
            let HalfEdge { from: b, next: ad, previous: db, .. } = self.edges[twin];
            let (c, d) = (self.edges[ca].from, self.edges[db].from);
            if self.seems_in_circle([a, b, c], d)
                && self.polygon.turn(a, d, c) == Sign::Positive
                && self.polygon.turn(d, b, c) == Sign::Positive
            {
                (self.edges[edge].from, self.edges[twin].from) = (d, c);
                for (first, second) in [(edge, ca), (ca, ad), (ad, edge), (twin, db), (db, bc), (bc, twin)] {
                    self.link(first, second);
                }
                suspects.extend([bc, ca, ad, db].iter().filter(|&&side| self.edges[side].twin.is_some()));
            }
        }
    }

    /// The corner that arriving by one edge and leaving by another would make.
    fn corner(&self, arriving: usize, leaving: usize) -> [usize; 3] {
        [arriving, leaving, self.edges[leaving].next].map(|edge| self.edges[edge].from)
    }

    fn is_convex(&self, arriving: usize, leaving: usize) -> bool {
        let [a, b, c] = self.corner(arriving, leaving);
        match self.polygon.turn(a, b, c) {
            // Vertices are numbered in order along any line: this tells straight on from back.
            Sign::Zero => (a < b) == (b < c),
            turn => turn == Sign::Positive,
        }
    }

    /// Removes every diagonal that leaves a convex face (Hertel and Mehlhorn), longest first.
    fn merge(&mut self) {
        let with_length = |(edge, twin): (usize, usize)| {
            let [x, y] = self.offset(self.edges[edge].from, self.edges[twin].from);
            (x * x + y * y, edge, twin)
        };
        let mut diagonals: Vec<_> = self.diagonals().map(with_length).collect();
        diagonals.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, edge, twin) in diagonals {
            let (left, right) = (self.edges[edge], self.edges[twin]);
            if self.is_convex(left.previous, right.next) && self.is_convex(right.previous, left.next) {
                self.link(left.previous, right.next);
                self.link(right.previous, left.next);
                (self.edges[edge].is_gone, self.edges[twin].is_gone) = (true, true);
            }
        }
    }

    fn into_faces(mut self) -> Vec<Vec<usize>> {
        let mut faces = Vec::new();
        for mut edge in 0..self.edges.len() {
            let mut face = Vec::new();
            while !std::mem::replace(&mut self.edges[edge].is_gone, true) {
                let [a, b, c] = self.corner(self.edges[edge].previous, edge);
                if self.polygon.turn(a, b, c) != Sign::Zero {
                    face.push(b);
                }
                edge = self.edges[edge].next;
            }
            if !face.is_empty() {
                faces.push(face);
            }
        }
        faces
    }
}
