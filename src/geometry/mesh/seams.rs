//! Closing seams where the triangles on the two sides divide one line differently.
//!
//! ```text
//!   a-----------b      The edge ab has no partner, and nor have ac and cb. A triangle acb with
//!   a-----c-----b      no area pairs them all, and adds no point to the mesh.
//! ```

use std::collections::{BTreeMap, BTreeSet};

use super::edges::{Edges, sides};
use super::vertices::{Triangle, Vertices};

/// The most unpaired edges at a vertex among which two in line are looked for.
const MOST_EDGES: usize = 32;

/// Triangles with no area, on edges of the given ones, that pair edges which have no partner.
pub(super) fn seams(vertices: &Vertices, triangles: &[Triangle], edges: &Edges) -> Vec<Triangle> {
    let mut unpaired = BTreeMap::<u32, BTreeSet<u32>>::new();
    for (&triangle, numbers) in triangles.iter().zip(&edges.of) {
        for (side, &edge) in sides(triangle).into_iter().zip(numbers) {
            if edges.degrees[edge as usize] % 2 == 1 {
                toggle(&mut unpaired, side);
            }
        }
    }
    let (mut seams, mut waiting): (_, Vec<u32>) = (Vec::new(), unpaired.keys().copied().collect());
    // Each seam takes two edges away and adds at most one.
    while let Some(a) = waiting.pop() {
        if let Some([b, c]) = in_line(vertices, a, &unpaired[&a]) {
            sides([a, b, c]).into_iter().for_each(|side| toggle(&mut unpaired, side));
            seams.push([a, b, c]);
            waiting.extend([a, b, c]);
        }
    }
    seams
}

fn toggle(unpaired: &mut BTreeMap<u32, BTreeSet<u32>>, [a, b]: [u32; 2]) {
    for (from, to) in [(a, b), (b, a)] {
        let ends = unpaired.entry(from).or_default();
        if !ends.remove(&to) {
            ends.insert(to);
        }
    }
}

/// Two of the ends that lie in the same direction from `start`.
fn in_line(vertices: &Vertices, start: u32, ends: &BTreeSet<u32>) -> Option<[u32; 2]> {
    if ends.len() > MOST_EDGES {
        return None;
    }
    let agree =
        |b, c| (0..3).all(|axis| vertices.compare(b, start, axis) == vertices.compare(c, start, axis));
    let mut pairs = ends.iter().flat_map(|&b| ends.range(..b).map(move |&c| [b, c]));
    pairs.find(|&[b, c]| agree(b, c) && vertices.are_collinear([start, b, c]))
}
