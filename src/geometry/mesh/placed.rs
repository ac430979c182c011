//! A mesh in a scene: a shared surface, with a scale and a placement that are applied on demand.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::coordinate::Coordinate;
use super::cycles::TooTangled;
use super::surface::{MeshPart, Surface};
use crate::geometry::piece::Piece;
use crate::geometry::placement::Placement;
use crate::number::Rational;

/// Triangles in space, and whatever their closed parts enclose. A clone shares its data.
///
/// It comes from a file, by [`Mesh::load`], or from [`builder::mesh`](crate::builder::mesh).
#[derive(Clone)]
pub struct Mesh(Arc<Instance>);

struct Instance {
    surface: Arc<Surface>,
    /// Positive. It is applied before the placement.
    scale: Rational,
    placement: Placement,
    inverse: Placement,
    box_corners: OnceLock<Vec<Vec<Rational>>>,
}

impl Mesh {
    /// One triangle or more, with indices into `vertices`. Vertices that none uses are dropped.
    pub(crate) fn new(vertices: Vec<[Coordinate; 3]>, triangles: Vec<[u32; 3]>) -> Result<Self, TooTangled> {
        Ok(Self::of(Arc::new(Surface::new(vertices, triangles)?), 1.into(), Placement::default()))
    }

    fn of(surface: Arc<Surface>, scale: Rational, placement: Placement) -> Self {
        let inverse = placement.inverse();
        Self(Arc::new(Instance { surface, scale, placement, inverse, box_corners: OnceLock::new() }))
    }

    /// The mesh enlarged about the origin by a positive factor.
    pub(crate) fn scaled(&self, factor: &Rational) -> Self {
        let at = self.placement().at().each_ref().map(|shift| shift * factor);
        Self::of(self.0.surface.clone(), self.scale() * factor, self.placement().moved_to(&at))
    }

    /// The mesh with each coordinate multiplied by its own factor, which is not zero.
    pub(crate) fn stretched(&self, factors: &[Rational; 3]) -> Result<Self, TooTangled> {
        let size = factors[0].abs();
        if factors.iter().all(|factor| *factor == size) {
            return Ok(self.scaled(&size));
        }
        // A mirror image in millimetres keeps the short numbers of its file.
        let ratios = factors.each_ref().map(|factor| factor / &size);
        let vertex = |index: u32| {
            let vertex = self.vertex(index);
            [0, 1, 2].map(|k| Coordinate::from(&vertex[k] * &ratios[k]))
        };
        let vertices = (0..self.vertex_count() as u32).map(vertex).collect();
        Ok(Self::new(vertices, self.triangles().to_vec())?.scaled(&size))
    }

    pub(crate) fn placed(&self, placement: &Placement) -> Self {
        Self::of(self.0.surface.clone(), self.scale().clone(), placement.after(self.placement()))
    }

    pub(crate) fn scale(&self) -> &Rational {
        &self.0.scale
    }

    pub(crate) fn placement(&self) -> &Placement {
        &self.0.placement
    }

    /// The vertices before they are scaled and placed.
    pub(crate) fn written_vertices(&self) -> &[[Coordinate; 3]] {
        &self.0.surface.vertices.coordinates
    }

    /// The indices of each triangle's vertices. A triangle may repeat, or be a segment or a point.
    pub(crate) fn triangles(&self) -> &[[u32; 3]] {
        &self.0.surface.triangles
    }

    /// Each vertex is a corner of a triangle. Several may have one position.
    pub(crate) fn vertex_count(&self) -> usize {
        self.written_vertices().len()
    }

    /// A vertex, scaled and placed.
    pub(crate) fn vertex(&self, index: u32) -> Vec<Rational> {
        self.to_scene(self.0.surface.vertices.exact(index))
    }

    fn to_scene(&self, point: [Rational; 3]) -> Vec<Rational> {
        let point = if *self.scale() == 1.into() { point } else { point.map(|part| part * self.scale()) };
        if self.placement().is_identity() { point.into() } else { self.placement().apply(&point) }
    }

    fn to_own_frame(&self, point: &[Rational]) -> Vec<Rational> {
        self.0.inverse.apply(point).into_iter().map(|part| part / self.scale()).collect()
    }

    /// Each vertex less `origin`. No coordinate errs by more than 2^-48 times the largest of them all,
    /// provided that this one is in the normal range of `f64`.
    pub(crate) fn rounded_vertices(&self, origin: &[Rational]) -> Vec<[f64; 3]> {
        let rounded = |vertex: Vec<Rational>| [0, 1, 2].map(|k| (&vertex[k] - &origin[k]).to_f64());
        self.rounded_by_floats(origin).unwrap_or_else(|| {
            (0..self.vertex_count() as u32).map(|index| rounded(self.vertex(index))).collect()
        })
    }

    /// Subtracts in the mesh's own frame, with pairs of floats, and then scales and turns.
    ///
    /// In units of 2^-53, a difference errs by 2 of itself, an entry of the matrix by 4, and a row's
    /// products and sums by 3. A row is a unit vector, so that makes 9 of the result's length, and
    /// under 16 of its largest coordinate. The pairs' own errors add under 8, by the last test.
    fn rounded_by_floats(&self, origin: &[Rational]) -> Option<Vec<[f64; 3]>> {
        let origin: Vec<_> =
            self.to_own_frame(origin).into_iter().map(|x| Coordinate::from(x).split()).collect();
        let matrix = self.placement().matrix().map(|row| row.map(|entry| (entry * self.scale()).to_f64()));
        let rounded = |vertex: &[Coordinate; 3]| {
            let offset = [0, 1, 2].map(|k| {
                let (high, low) = vertex[k].split();
                (high - origin[k].0) + (low - origin[k].1)
            });
            matrix.map(|row| row[0] * offset[0] + row[1] * offset[1] + row[2] * offset[2])
        };
        let vertices: Vec<[f64; 3]> = self.written_vertices().iter().map(rounded).collect();
        let largest = vertices.iter().flatten().fold(0.0, |largest, part| part.abs().max(largest));
        let distance = origin.iter().fold(0.0, |largest, part| part.0.abs().max(largest));
        let scale = self.scale().to_f64();
        let is_sound = vertices.iter().flatten().all(|part| part.is_finite())
            && [scale, largest].iter().all(|size| (1e-100..1e100).contains(size))
            && scale * distance <= (1_u64 << 44) as f64 * largest;
        is_sound.then_some(vertices)
    }

    /// A partition of the triangles.
    pub(crate) fn parts(&self) -> &[MeshPart] {
        self.0.surface.parts()
    }

    /// Whether the mesh [encloses](super) a point that is on no triangle. The answer is exact, and so
    /// is the same along any curve that meets no triangle. It may take a pass over all triangles.
    pub(crate) fn encloses(&self, point: &[Rational]) -> bool {
        self.0.surface.encloses(&self.to_own_frame(point))
    }

    /// The corners of the least box round it that has the axes of its own frame.
    pub(crate) fn box_corners(&self) -> &[Vec<Rational>] {
        self.0.box_corners.get_or_init(|| {
            let vertices = &self.0.surface.vertices;
            let ends = [0, 1, 2].map(|axis| {
                let all = 0..self.vertex_count() as u32;
                let order = |a: &u32, b: &u32| vertices.compare(*a, *b, axis);
                [all.clone().min_by(order), all.max_by(order)]
                    .map(|end| vertices.coordinates[end.unwrap_or(0) as usize][axis].exact())
            });
            let corner = |bits: usize| [0, 1, 2].map(|axis| ends[axis][bits >> axis & 1].clone());
            (0..8).map(|bits| self.to_scene(corner(bits))).collect()
        })
    }

    /// Its convex solids and its other triangles. What those others enclose is left out.
    pub(crate) fn pieces(&self) -> Vec<Piece> {
        let vertices: Vec<_> = (0..self.vertex_count() as u32).map(|index| self.vertex(index)).collect();
        let hull = |triangles: &[u32]| {
            let mut corners: Vec<u32> =
                triangles.iter().flat_map(|&k| self.triangles()[k as usize]).collect();
            corners.sort_unstable();
            corners.dedup();
            let points: Vec<_> = corners.iter().map(|&corner| vertices[corner as usize].clone()).collect();
            Piece::hull(&points, Rational::zero())
        };
        let sets = self.parts().iter().flat_map(|part| {
            part.triangles.chunks(if part.is_convex_solid { part.triangles.len() } else { 1 })
        });
        sets.map(hull).collect()
    }
}

impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.0, &other.0);
        a.scale == b.scale
            && a.placement == b.placement
            && (Arc::ptr_eq(&a.surface, &b.surface) || a.surface == b.surface)
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mesh")
            .field("vertices", &self.vertex_count())
            .field("triangles", &self.triangles().len())
            .field("scale", self.scale())
            .field("at", self.placement().at())
            .field("rotation", &self.placement().quaternion())
            .finish()
    }
}
