//! Finding the closed surfaces that a mesh marks out as solids of their own.
//!
//! Where solids touch, positions alone do not say which triangle belongs to which. So a *shell* is
//! a closed [patch](Edges::patches), not flat, of one of these sets, which are tried in turn on the
//! triangles that are left:
//!
//! 1. all triangles, joined only where they share the indices of vertices;
//! 2. a run of consecutive triangles, which is all that an STL file has to show a solid by;
//! 3. all triangles, with repeats left out.

use rustc_hash::FxHashMap;

use super::edges::{Edges, sides, without_repeats};
use super::vertices::{Triangle, Vertices};

/// The triangles of each shell. `welded` is `written` with one index for each position.
pub(super) fn shells(vertices: &Vertices, written: &[Triangle], welded: &[Triangle]) -> Vec<Vec<u32>> {
    let is_left = welded.iter().map(|&[a, b, c]| a != b && b != c && c != a).collect();
    let mut search = Search { vertices, is_left, shells: Vec::new() };
    search.take_from(written, &search.left());
    let left = search.left();
    for run in closed_runs(welded, &left) {
        search.take_from(welded, run);
    }
    search.take_from(welded, &without_repeats(welded, search.left()));
    search.shells
}

struct Search<'a> {
    vertices: &'a Vertices,
    is_left: Vec<bool>,
    shells: Vec<Vec<u32>>,
}

impl Search<'_> {
    fn left(&self) -> Vec<u32> {
        (0..).zip(&self.is_left).filter(|(_, is_left)| **is_left).map(|(index, _)| index).collect()
    }

    fn take_from(&mut self, triangles: &[Triangle], chosen: &[u32]) {
        let edges = Edges::new(chosen.iter().map(|&index| triangles[index as usize]));
        for patch in edges.patches().into_iter().filter(|patch| edges.boundary(patch).is_empty()) {
            let shell: Vec<u32> = patch.iter().map(|&place| chosen[place as usize]).collect();
            let corners: Vec<Triangle> = shell.iter().map(|&index| triangles[index as usize]).collect();
            if self.vertices.tetrahedron(&corners).is_some() {
                shell.iter().for_each(|&index| self.is_left[index as usize] = false);
                self.shells.push(shell);
            }
        }
    }
}

/// Runs of the `chosen` triangles that seem closed, and do not overlap.
///
/// The exclusive or of the hashes of all edges so far is the same before and after a closed run.
fn closed_runs<'a>(triangles: &[Triangle], chosen: &'a [u32]) -> Vec<&'a [u32]> {
    let hash = |[from, to]: [u32; 2]| fastrand::Rng::with_seed(u64::from(from) << 32 | u64::from(to)).u64(..);
    let (mut runs, mut starts, mut sum) = (Vec::new(), FxHashMap::default(), 0);
    for (place, &index) in chosen.iter().enumerate() {
        starts.insert(sum, place);
        sum = sides(triangles[index as usize]).into_iter().fold(sum, |sum, side| sum ^ hash(side));
        if let Some(&start) = starts.get(&sum) {
            runs.push(&chosen[start..=place]);
            starts = FxHashMap::default();
        }
    }
    runs
}
