//! A mesh in its own frame: its triangles, its parts and what they enclose.

use std::sync::OnceLock;

use petgraph::unionfind::UnionFind;

use super::convex::is_convex_solid;
use super::coordinate::Coordinate;
use super::cycles::{Cycles, TooTangled};
use super::edges::grouped;
use super::ray::{Ray, Sheet};
use super::shells::shells;
use super::vertices::{Triangle, Vertices};
use super::winding::wound_alike;
use crate::number::Rational;

/// Triangles of a mesh whose union is connected.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub(crate) struct MeshPart {
    /// Indices into the mesh's triangles.
    pub triangles: Vec<u32>,
    /// Whether the part, with what it encloses, is proved to be the convex hull of its vertices, and
    /// to have a volume. It is false for a part of more than 320 vertices, or with very long numbers.
    pub is_convex_solid: bool,
}

#[derive(Debug)]
pub(super) struct Surface {
    /// Each is a corner of a triangle.
    pub vertices: Vertices,
    pub triangles: Vec<Triangle>,
    /// The triangles of each part. The first parts are the shells.
    members: Vec<Vec<u32>>,
    shells: Vec<Shell>,
    cycles: Cycles,
    parts: OnceLock<Vec<MeshPart>>,
}

#[derive(Debug)]
struct Shell {
    sheet: Sheet,
    wound: OnceLock<Option<Vec<Triangle>>>,
}

impl Shell {
    fn encloses(&self, ray: &Ray) -> bool {
        let crossings = ray.crossings(&self.sheet);
        let wound = || self.wound.get_or_init(|| wound_alike(&self.sheet.triangles)).as_ref();
        crossings % 2 == 1 || (crossings > 0 && wound().is_some_and(|wound| !ray.is_balanced(wound)))
    }
}

impl PartialEq for Surface {
    fn eq(&self, other: &Self) -> bool {
        self.triangles == other.triangles && self.vertices == other.vertices
    }
}

impl Surface {
    pub fn new(mut points: Vec<[Coordinate; 3]>, mut triangles: Vec<Triangle>) -> Result<Self, TooTangled> {
        drop_unused(&mut points, &mut triangles);
        let vertices = Vertices::new(points);
        let first = vertices.welded();
        let welded: Vec<Triangle> =
            triangles.iter().map(|corners| corners.map(|v| first[v as usize])).collect();

        let mut members = shells(&vertices, &triangles, &welded);
        let mut is_loose = vec![true; triangles.len()];
        members.iter().flatten().for_each(|&index| is_loose[index as usize] = false);
        let loose: Vec<u32> = (0..triangles.len() as u32).filter(|&index| is_loose[index as usize]).collect();
        let cycles = Cycles::new(&vertices, &welded, &members, &loose)?;

        let sheet =
            |shell: &Vec<u32>| Sheet::new(&vertices, shell.iter().map(|&k| welded[k as usize]).collect());
        let shells =
            members.iter().map(|shell| Shell { sheet: sheet(shell), wound: OnceLock::new() }).collect();
        members.extend(connected(first.len(), &welded, &loose));
        Ok(Self { vertices, triangles, members, shells, cycles, parts: OnceLock::new() })
    }

    pub fn parts(&self) -> &[MeshPart] {
        let part = |(index, triangles): (usize, &Vec<u32>)| MeshPart {
            triangles: triangles.clone(),
            is_convex_solid: self
                .shells
                .get(index)
                .is_some_and(|shell| is_convex_solid(&self.vertices, &shell.sheet)),
        };
        self.parts.get_or_init(|| self.members.iter().enumerate().map(part).collect())
    }

    pub fn encloses(&self, point: &[Rational]) -> bool {
        let ray = Ray::new(&self.vertices, point);
        self.shells.iter().any(|shell| shell.encloses(&ray)) || self.cycles.enclose(&ray)
    }
}

fn drop_unused(points: &mut Vec<[Coordinate; 3]>, triangles: &mut [Triangle]) {
    let mut is_used = vec![false; points.len()];
    triangles.iter().flatten().for_each(|&vertex| is_used[vertex as usize] = true);
    let count_before =
        |count: &mut u32, &is_used: &bool| Some(std::mem::replace(count, *count + u32::from(is_used)));
    let numbers: Vec<u32> = is_used.iter().scan(0, count_before).collect();
    triangles.iter_mut().flatten().for_each(|vertex| *vertex = numbers[*vertex as usize]);
    let mut verdicts = is_used.into_iter();
    points.retain(|_| verdicts.next() == Some(true));
}

/// The `chosen` triangles, in sets that are joined by vertices.
fn connected(vertex_count: usize, triangles: &[Triangle], chosen: &[u32]) -> Vec<Vec<u32>> {
    let mut sets = UnionFind::<u32>::new(vertex_count);
    for [a, b, c] in chosen.iter().map(|&index| triangles[index as usize]) {
        sets.union(a, b);
        sets.union(a, c);
    }
    grouped(vertex_count, chosen.iter().map(|&index| (sets.find_mut(triangles[index as usize][0]), index)))
}
