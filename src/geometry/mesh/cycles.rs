//! The closed sets of triangles that are not shells: solids with flaps, seams or shared walls.
//!
//! They are the solutions of a linear system modulo 2, with an unknown for each patch and an
//! equation for each edge. A ray crosses some solution an odd number of times only if it so crosses
//! a member of a basis. The basis may be large, so the steps of the elimination are kept instead,
//! and repeated on the numbers of crossings.

use super::edges::{Edges, without_repeats};
use super::ray::{Ray, Sheet};
use super::seams::seams;
use super::vertices::{Triangle, Vertices};

/// The most edges that the elimination may handle, which takes about a second.
const MOST_WORK: usize = 200_000_000;
/// The most edges that it may add to those that it stores.
const MOST_GROWTH: usize = 20_000_000;

/// So many triangles meet along the same edges that what they enclose would take too long to find.
#[derive(Debug)]
pub(crate) struct TooTangled;

impl TooTangled {
    pub const MESSAGE: &str =
        "too many triangles of this mesh meet along the same edges to find what it encloses";
    pub const HELP: &str = "remove the faces inside it, or give each solid vertices of its own";
}

#[derive(Debug, Default)]
pub(super) struct Cycles {
    /// At first each stands for the set of its own triangles.
    patches: Vec<Sheet>,
    /// In turn, the second set of each pair is added to the first.
    additions: Vec<[u32; 2]>,
    /// The sets that end up closed, and hold a triangle of no shell.
    closed: Vec<u32>,
}

impl Cycles {
    /// `triangles` have one index for each position, and `loose` lists those that are in no shell.
    pub fn new(
        vertices: &Vertices,
        triangles: &[Triangle],
        shells: &[Vec<u32>],
        loose: &[u32],
    ) -> Result<Self, TooTangled> {
        let is_proper =
            |index: &u32| matches!(triangles[*index as usize], [a, b, c] if a != b && b != c && c != a);
        if !loose.iter().any(is_proper) {
            return Ok(Self::default());
        }
        // Shells come first, so that their own closed sets are found, and dropped, before any other.
        let distinct =
            without_repeats(triangles, shells.iter().flatten().chain(loose).copied().filter(is_proper));
        let in_shells = distinct.partition_point(|index| loose.binary_search(index).is_err());
        let mut all: Vec<Triangle> = distinct.iter().map(|&index| triangles[index as usize]).collect();
        let own = &all[in_shells..];
        all.extend(seams(vertices, own, &Edges::new(own.iter().copied())));

        let edges = Edges::new(all.iter().copied());
        let mut patches: Vec<Patch> = (edges.patches().into_iter())
            .map(|triangles| Patch { boundary: edges.boundary(&triangles), triangles })
            .collect();
        drop_flaps(&mut patches, edges.degrees.len());
        let first_loose = patches.partition_point(|patch| (patch.triangles[0] as usize) < in_shells);
        if first_loose == patches.len() {
            return Ok(Self::default());
        }
        let sheet =
            |patch: &Patch| Sheet::new(vertices, patch.triangles.iter().map(|&k| all[k as usize]).collect());
        let mut cycles = Self { patches: patches.iter().map(sheet).collect(), ..Self::default() };
        cycles.eliminate(patches.into_iter().map(|patch| patch.boundary).collect(), edges.degrees.len())?;
        cycles.closed.retain(|&set| set as usize >= first_loose);
        Ok(cycles)
    }

    /// Adds earlier sets to each until it is closed, or the last edge of its boundary is the last of no other.
    fn eliminate(&mut self, mut boundaries: Vec<Vec<u32>>, edge_count: usize) -> Result<(), TooTangled> {
        let mut owners: Vec<Option<u32>> = vec![None; edge_count];
        let (mut work, mut growth) = (0, 0);
        for set in 0..boundaries.len() {
            let mut boundary = std::mem::take(&mut boundaries[set]);
            let length = boundary.len();
            while let Some(owner) = boundary.last().and_then(|&edge| owners[edge as usize]) {
                // A step costs something, and is stored, however short the boundaries are.
                work += 20 + boundary.len() + boundaries[owner as usize].len();
                if work > MOST_WORK || growth > MOST_GROWTH {
                    return Err(TooTangled);
                }
                boundary = symmetric_difference(&boundary, &boundaries[owner as usize]);
                self.additions.push([set as u32, owner]);
            }
            match boundary.last() {
                Some(&edge) => owners[edge as usize] = Some(set as u32),
                None => self.closed.push(set as u32),
            }
            growth += boundary.len().saturating_sub(length);
            boundary.shrink_to_fit();
            boundaries[set] = boundary;
        }
        Ok(())
    }

    /// Whether one of the closed sets encloses the ray's start.
    pub fn enclose(&self, ray: &Ray) -> bool {
        let mut is_odd: Vec<bool> = self.patches.iter().map(|patch| ray.crosses_oddly(patch)).collect();
        for &[sum, term] in &self.additions {
            is_odd[sum as usize] ^= is_odd[term as usize];
        }
        self.closed.iter().any(|&set| is_odd[set as usize])
    }
}

struct Patch {
    triangles: Vec<u32>,
    boundary: Vec<u32>,
}

/// Removes patches that have an edge to themselves, and so are in no closed set, until none has.
fn drop_flaps(patches: &mut Vec<Patch>, edge_count: usize) {
    // For each edge, how many patches end at it, and the exclusive or of their indices.
    let mut users = vec![(0_u32, 0); edge_count];
    for (index, patch) in patches.iter().enumerate() {
        for &edge in &patch.boundary {
            users[edge as usize].0 += 1;
            users[edge as usize].1 ^= index;
        }
    }
    let mut waiting: Vec<usize> = (0..edge_count).collect();
    while let Some(edge) = waiting.pop() {
        let (1, flap) = users[edge] else { continue };
        patches[flap].triangles.clear();
        for &edge in &patches[flap].boundary {
            users[edge as usize].0 -= 1;
            users[edge as usize].1 ^= flap;
            waiting.push(edge as usize);
        }
    }
    patches.retain(|patch| !patch.triangles.is_empty());
}

/// The items that are in just one of two sorted lists, in order.
fn symmetric_difference(a: &[u32], b: &[u32]) -> Vec<u32> {
    let (mut merged, mut i, mut j) = (Vec::with_capacity(a.len() + b.len()), 0, 0);
    while let (Some(&left), Some(&right)) = (a.get(i), b.get(j)) {
        if left != right {
            merged.push(left.min(right));
        }
        i += usize::from(left <= right);
        j += usize::from(right <= left);
    }
    merged.extend(a[i..].iter().chain(&b[j..]));
    merged
}
