//! Winding a shell's triangles alike, so that it also encloses the places where it overlaps itself.

use petgraph::unionfind::UnionFind;

use super::edges::Edges;
use super::vertices::Triangle;

/// The triangles, some reversed, such that each edge is run as often one way as the other. There is
/// no answer if the surface is one-sided.
pub(super) fn wound_alike(triangles: &[Triangle]) -> Option<Vec<Triangle>> {
    let edges = Edges::new(triangles.iter().copied());
    let runs = |index: usize| {
        let [a, b, c] = triangles[index];
        edges.of[index].map(|edge| edge as usize).into_iter().zip([a < b, b < c, c < a])
    };
    // Triangle `k` is item `2k` as written, and `2k + 1` reversed. Neighbours run their edge opposite ways.
    let mut agreeing = UnionFind::new(2 * triangles.len());
    let mut first_rising = vec![None; edges.degrees.len()];
    for index in 0..triangles.len() {
        for (edge, rises) in runs(index).filter(|&(edge, _)| edges.degrees[edge] == 2) {
            let rising = 2 * index + usize::from(!rises);
            if let Some(other) = first_rising[edge].replace(rising) {
                agreeing.union(rising, other ^ 1);
                agreeing.union(rising ^ 1, other);
            }
        }
    }
    let (mut wound, mut surplus) = (triangles.to_vec(), vec![0; edges.degrees.len()]);
    for (index, triangle) in wound.iter_mut().enumerate() {
        let is_reversed = agreeing.find_mut(2 * index) > agreeing.find_mut(2 * index + 1);
        runs(index).for_each(|(edge, rises)| surplus[edge] += if rises == is_reversed { -1 } else { 1 });
        if is_reversed {
            triangle.reverse();
        }
    }
    surplus.iter().all(|&surplus| surplus == 0).then_some(wound)
}
