//! Fewer triangles for a picture, by merging the vertices in each cube of a grid (Rossignac and Borrel).
//!
//! It needs no orientation and no closed surface, so it takes meshes as they come.

use nalgebra::Matrix3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::Block;
use super::point::Point;

/// The cubes along the longest side of the finest grid that is tried.
const FINEST: u32 = 512;

/// How strongly a merged vertex is held to the mean of its cube, beside being held to the planes there.
const PULL: f64 = 0.01;

/// The mesh's own triangles, or if there are more than `most`, about that many that look the same.
pub(super) fn coarsened(vertices: &[Point], triangles: &[[u32; 3]], most: usize) -> Vec<[Point; 3]> {
    let block = Block::EMPTY.with(vertices.iter().copied());
    let (origin, side) = (block.min, block.size().max());
    if triangles.len() <= most || !side.is_normal() {
        return triangles.iter().take(most).map(|corners| corners.map(|k| vertices[k as usize])).collect();
    }
    let unit: Vec<Point> = vertices.iter().map(|vertex| (vertex - origin) / side).collect();
    let (mut fits, mut is_too_fine) = (2, FINEST + 1);
    while fits + 1 < is_too_fine {
        let middle = u32::midpoint(fits, is_too_fine);
        let is_few = surviving(triangles, &clusters(&unit, middle)).take(most + 1).count() <= most;
        *(if is_few { &mut fits } else { &mut is_too_fine }) = middle;
    }
    let cluster_of = clusters(&unit, fits);
    let places = places(&unit, triangles, &cluster_of, 1.0 / f64::from(fits));
    surviving(triangles, &cluster_of).map(|corners| corners.map(|k| origin + side * places[k])).collect()
}

/// The number of each vertex's cube, counting only those that are occupied.
fn clusters(vertices: &[Point], cubes: u32) -> Vec<usize> {
    let mut numbers = FxHashMap::default();
    let number = |vertex: &Point| {
        let next = numbers.len();
        *numbers.entry(vertex.map(|x| ((x * f64::from(cubes)) as u32).min(cubes - 1))).or_insert(next)
    };
    vertices.iter().map(number).collect()
}

/// Each triangle of three different clusters, once.
fn surviving(triangles: &[[u32; 3]], cluster_of: &[usize]) -> impl Iterator<Item = [usize; 3]> {
    let mut seen = FxHashSet::default();
    triangles.iter().filter_map(move |corners| {
        let mut merged = corners.map(|corner| cluster_of[corner as usize]);
        merged.sort_unstable();
        (merged[0] < merged[1] && merged[1] < merged[2] && seen.insert(merged)).then_some(merged)
    })
}

/// For each cluster, the point nearest the planes of its triangles (Lindstrom), which keeps corners sharp.
fn places(vertices: &[Point], triangles: &[[u32; 3]], cluster_of: &[usize], cube: f64) -> Vec<Point> {
    let count = cluster_of.iter().max().map_or(0, |last| last + 1);
    let (mut sums, mut planes) =
        (vec![(Point::zeros(), 0.0); count], vec![(Matrix3::zeros(), Point::zeros()); count]);
    for (vertex, &cluster) in vertices.iter().zip(cluster_of) {
        sums[cluster] = (sums[cluster].0 + vertex, sums[cluster].1 + 1.0);
    }
    for corners in triangles {
        let [a, b, c] = corners.map(|corner| vertices[corner as usize]);
        let normal = (b - a).cross(&(c - a));
        let weighted = normal * normal.transpose() / normal.norm().max(f64::MIN_POSITIVE);
        for corner in corners {
            let (matrix, vector) = &mut planes[cluster_of[*corner as usize]];
            (*matrix, *vector) = (*matrix + weighted, *vector + weighted * a);
        }
    }
    let place = |((sum, count), (matrix, vector)): ((Point, f64), (Matrix3<f64>, Point))| {
        let (mean, weight) = (sum / count, matrix.trace().max(f64::MIN_POSITIVE));
        let inverse = (matrix / weight + Matrix3::identity() * PULL).try_inverse();
        let step = inverse.map(|inverse| inverse * (vector - matrix * mean) / weight);
        mean + step.unwrap_or_default().cap_magnitude(cube)
    };
    sums.into_iter().zip(planes).map(place).collect()
}
