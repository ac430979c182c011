//! Cutting a face of a mesh, which need be neither convex nor flat, into triangles on its corners.

use super::coordinate::Coordinate;
use super::vertices::{Triangle, around};
use crate::geometry::polygon::{Triangulation, check_rings};
use crate::input::Allowance;
use crate::number::{Enclosure, Rational, Sign};

/// The triangles of a face, given its outline of three corners or more and then its holes.
///
/// It is cut as it is seen along the axis that shows it largest. There is no answer if its edges
/// cross in that view, unless it has four corners: those always give two triangles.
pub(crate) fn triangulate(
    points: &[[Coordinate; 3]],
    rings: &[&[u32]],
    allowance: &mut Allowance,
) -> Option<Vec<Triangle>> {
    let view = View::new(points, rings[0]);
    match *rings {
        [&[a, b, c, d]] => {
            let folds =
                |[a, b, c, d]: [u32; 4]| view.turn([a, b, c]) * view.turn([a, c, d]) == Sign::Negative;
            Some(if folds([a, b, c, d]) && !folds([b, c, d, a]) { fan(&[b, c, d, a]) } else { fan(rings[0]) })
        }
        [ring] if view.is_fan(ring) => Some(fan(ring)),
        _ => view.swept(rings, allowance),
    }
}

fn fan(ring: &[u32]) -> Vec<Triangle> {
    ring[1..].windows(2).map(|pair| [ring[0], pair[0], pair[1]]).collect()
}

/// Points, seen in two of their coordinates.
struct View<'a> {
    points: &'a [[Coordinate; 3]],
    axes: [usize; 2],
}

impl<'a> View<'a> {
    fn new(points: &'a [[Coordinate; 3]], ring: &[u32]) -> Self {
        let near = |corner: u32| points[corner as usize].each_ref().map(Coordinate::near);
        let (first, mut last) = (near(ring[0]), [0.0; 3]);
        let views = [[0, 1], [1, 2], [2, 0]];
        // The spread chooses for a face with no area.
        let mut sizes = [(0.0_f64, 0.0); 3];
        for point in ring[1..].iter().map(|&corner| near(corner)) {
            let next = [0, 1, 2].map(|axis| point[axis] - first[axis]);
            for ((area, spread), [i, j]) in sizes.iter_mut().zip(views) {
                *area += last[i] * next[j] - last[j] * next[i];
                *spread += next[i].abs() + next[j].abs();
            }
            last = next;
        }
        let size = |view: usize| (sizes[view].0.abs(), sizes[view].1);
        let best = (1..3).fold(0, |best, view| if size(view) > size(best) { view } else { best });
        Self { points, axes: views[best] }
    }

    fn exact(&self, corner: u32) -> Vec<Rational> {
        self.axes.iter().map(|&axis| self.points[corner as usize][axis].exact()).collect()
    }

    fn turn(&self, triangle: Triangle) -> Sign {
        let [a, b, c] =
            triangle.map(|corner| self.axes.map(|axis| around(self.points[corner as usize][axis].near())));
        let area = b[0].sub(&a[0]).mul(&c[1].sub(&a[1])).sub(&b[1].sub(&a[1]).mul(&c[0].sub(&a[0])));
        area.strict_sign().unwrap_or_else(|| {
            let [a, b, c] = triangle.map(|corner| self.exact(corner));
            ((&b[0] - &a[0]) * (&c[1] - &a[1])).cmp(&((&b[1] - &a[1]) * (&c[0] - &a[0]))).into()
        })
    }

    /// Whether the other corners go one way round the first, through less than half a turn.
    fn is_fan(&self, ring: &[u32]) -> bool {
        let way = self.turn([ring[0], ring[1], ring[2]]);
        let goes_on =
            |pair: &[u32]| [ring[1], pair[0]].iter().all(|&from| self.turn([ring[0], from, pair[1]]) == way);
        ring.len() == 3 || (!way.is_zero() && ring[2..].windows(2).all(goes_on))
    }

    fn swept(&self, rings: &[&[u32]], allowance: &mut Allowance) -> Option<Vec<Triangle>> {
        let flat: Vec<Vec<_>> =
            rings.iter().map(|ring| ring.iter().map(|&corner| self.exact(corner)).collect()).collect();
        check_rings(&flat, allowance).ok()?;
        let cut = Triangulation::new(&flat);
        let mut corners = vec![None; cut.sites.count()];
        for (&site, corner) in cut.sites.numbers.iter().zip(rings.concat()) {
            // One corner may hide another.
            let first = *corners[site as usize].get_or_insert(corner);
            if self.points[first as usize] != self.points[corner as usize] {
                return None;
            }
        }
        let all = cut.triangles.iter().copied().chain(cut.loose.iter().map(|&[from, to]| [from, to, to]));
        all.map(|[a, b, c]| Some([corners[a]?, corners[b]?, corners[c]?])).collect()
    }
}
