//! The edges of a surface that deserve a line.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::drawing::Mesh;
use super::frame::Block;
use super::point::{Chain, Point};

/// Faces meet smoothly if the cosine of the bend between them is above this, which is about 40 degrees.
const SMOOTH: f64 = 0.77;

/// A group of creases with a loose end is a scratch if it is shorter than this share of the surface's diagonal.
const SCRATCH: f64 = 0.4;

/// An edge by the positions of its ends, in either order.
pub(super) type EdgeKey = [[u64; 3]; 2];

pub(super) fn edge_key(from: &Point, to: &Point) -> EdgeKey {
    let [a, b] = [from, to].map(|end| [end.x, end.y, end.z].map(|x| (x + 0.0).to_bits()));
    [a.min(b), a.max(b)]
}

/// The edges across which no face carries on from another. Winding plays no part, and pieces that
/// share an edge in one plane show no seam.
pub(super) fn creases(mesh: &Mesh) -> Vec<Chain> {
    // For each edge, the way into each of its faces. A face with no area has none.
    let (mut edges, mut numbers) = (Vec::<(Chain, Vec<Point>)>::new(), FxHashMap::default());
    for face in &mesh.faces {
        let ring: Chain = face.iter().map(|&corner| mesh.vertices[corner]).collect();
        for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let Some(along) = (to - from).try_normalize(0.0) else { continue };
            let arm: Point = ring.iter().map(|corner| corner - from).sum();
            let number = *numbers.entry(edge_key(from, to)).or_insert_with(|| {
                edges.push((vec![*from, *to], Vec::new()));
                edges.len() - 1
            });
            edges[number].1.extend((arm - along * arm.dot(&along)).try_normalize(1e-9 * arm.norm()));
        }
    }
    let is_sharp = |ways: &[Point]| {
        !ways.is_empty() && ways.iter().take(8).all(|a| ways.iter().all(|b| -a.dot(b) < SMOOTH))
    };
    let sharp = edges.into_iter().filter(|(_, ways)| is_sharp(ways)).map(|(ends, _)| ends).collect();
    without_scratches(sharp, SCRATCH * Block::EMPTY.with(mesh.vertices.iter().copied()).size().norm())
}

/// The edges, less the short groups with a loose end that a rough or simplified mesh has all over it.
fn without_scratches(edges: Vec<Chain>, least_length: f64) -> Vec<Chain> {
    let (mut groups, mut meetings) = (UnionFind::new(edges.len()), FxHashMap::default());
    for (number, ends) in edges.iter().enumerate() {
        for end in edge_key(&ends[0], &ends[1]) {
            let (first, count) = meetings.entry(end).or_insert((number, 0));
            groups.union(*first, number);
            *count += 1;
        }
    }
    let (group_of, mut lengths) = (groups.into_labeling(), vec![0.0; edges.len()]);
    edges.iter().zip(&group_of).for_each(|(ends, &group)| lengths[group] += (ends[1] - ends[0]).norm());
    let loose = meetings.values().filter(|(_, count)| *count == 1).map(|(edge, _)| group_of[*edge]);
    let scratches: FxHashSet<usize> = loose.filter(|&group| lengths[group] < least_length).collect();
    edges
        .into_iter()
        .zip(group_of)
        .filter(|(_, group)| !scratches.contains(group))
        .map(|(ends, _)| ends)
        .collect()
}
