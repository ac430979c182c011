//! Shapes that stay rigid together, as convex pieces: a body of the robot, or all of the obstacles.
//!
//! A mesh's pieces are its convex parts and its other triangles. What those triangles enclose is in no piece.
//! It matters only at the start of a motion, since nothing gets inside without touching a triangle.

use super::convex::Convex;
use super::exact::ExactPiece;
use super::tree::Tree;
use crate::contact::constraint::Touched;
use crate::cspace::solid::{Vec3, rounded};
use crate::geometry::Mesh;
use crate::number::Rational;
use crate::scene::Shape;

/// Beyond this, or below its reciprocal, products of lengths could overflow or underflow.
pub(super) const LARGEST: f64 = 1e30;

/// Where a piece's exact form is found.
#[derive(Clone)]
enum Source {
    Given(Box<ExactPiece>),
    /// The hull of these vertices of one of the set's meshes.
    Vertices(u32, smallvec::SmallVec<[u32; 3]>),
}

#[derive(Clone, Default)]
pub(crate) struct RigidSet {
    pub tree: Tree,
    /// For each piece, with what it belongs to.
    sources: Vec<(Source, Touched)>,
    meshes: Vec<(Mesh, Touched)>,
    /// One piece of each connected part.
    part_pieces: Vec<usize>,
}

impl RigidSet {
    /// The floats are measured from `origin`.
    pub fn new<'a>(shapes: impl IntoIterator<Item = (&'a Shape, Touched)>, origin: &[Rational]) -> Self {
        let (mut set, mut pieces) = (Self::default(), Vec::new());
        for (shape, owner) in shapes {
            set.add(shape, owner, origin, &mut pieces);
        }
        Self { tree: Tree::new(pieces), ..set }
    }

    /// The set with more pieces that lie within it. They are said to belong to the bounds.
    pub fn with_inner_pieces(&self, inner: Vec<ExactPiece>, origin: &[Rational]) -> Self {
        let (mut set, mut pieces) = (self.clone(), self.tree.pieces().to_vec());
        inner.into_iter().for_each(|piece| set.add_exact(piece, Touched::Bounds, origin, &mut pieces));
        Self { tree: Tree::new(pieces), ..set }
    }

    fn add_exact(
        &mut self,
        exact: ExactPiece,
        owner: Touched,
        origin: &[Rational],
        pieces: &mut Vec<Convex>,
    ) {
        self.part_pieces.push(pieces.len());
        pieces.push(match &exact {
            ExactPiece::Hull { points, radius } => {
                Convex::hull(points.iter().map(|point| rounded(point, origin)), radius.to_f64())
            }
            ExactPiece::Cylinder { ends: [from, to], radius } => {
                let middle: Vec<Rational> = from.iter().zip(to).map(|(a, b)| a.midpoint(b)).collect();
                Convex::cylinder(rounded(&middle, origin), rounded(to, &middle), radius.to_f64())
            }
        });
        self.sources.push((Source::Given(Box::new(exact)), owner));
    }

    fn add(&mut self, shape: &Shape, owner: Touched, origin: &[Rational], pieces: &mut Vec<Convex>) {
        let mut add_given = |exact: ExactPiece| self.add_exact(exact, owner, origin, pieces);
        match shape {
            Shape::Convex { points, radius } => {
                add_given(ExactPiece::Hull { points: points.clone(), radius: radius.clone() })
            }
            Shape::Cylinder { from, to, radius } => {
                add_given(ExactPiece::Cylinder { ends: [from.clone(), to.clone()], radius: radius.clone() })
            }
            Shape::Polyline(points) => {
                for ends in points.windows(2) {
                    add_given(ExactPiece::Hull { points: ends.to_vec(), radius: Rational::zero() });
                }
            }
            Shape::Mesh(mesh) => self.add_mesh(mesh, owner, origin, pieces),
            Shape::Union(parts) => parts.iter().for_each(|part| self.add(part, owner, origin, pieces)),
            Shape::Polygon { .. } | Shape::Region(_) => {
                unreachable!("validation keeps these out of such a scene")
            }
        }
    }

    fn add_mesh(&mut self, mesh: &Mesh, owner: Touched, origin: &[Rational], pieces: &mut Vec<Convex>) {
        let (number, floats) = (self.meshes.len() as u32, mesh.rounded_vertices(origin));
        for part in mesh.parts() {
            self.part_pieces.push(pieces.len());
            let mut add = |vertices: &[u32]| {
                pieces.push(Convex::hull(
                    vertices.iter().map(|&vertex| Vec3::from(floats[vertex as usize])),
                    0.0,
                ));
                self.sources.push((Source::Vertices(number, vertices.into()), owner));
            };
            let triangles = part.triangles.iter().map(|&triangle| mesh.triangles()[triangle as usize]);
            if part.is_convex_solid {
                let mut vertices: Vec<u32> = triangles.flatten().collect();
                vertices.sort_unstable();
                vertices.dedup();
                add(&vertices);
            } else {
                triangles.for_each(|triangle| add(&triangle));
            }
        }
        self.meshes.push((mesh.clone(), owner));
    }

    /// Whether all of its pieces are within the range of floats.
    pub fn is_moderate(&self) -> bool {
        self.tree.pieces().iter().all(|piece| piece.is_moderate(LARGEST))
    }

    /// What a piece belongs to.
    pub fn owner(&self, piece: usize) -> Touched {
        self.sources[piece].1
    }

    /// A piece, in the frame in which the user drew it.
    pub fn exact(&self, piece: usize) -> ExactPiece {
        match &self.sources[piece].0 {
            Source::Given(exact) => (**exact).clone(),
            Source::Vertices(mesh, vertices) => {
                let points =
                    vertices.iter().map(|&vertex| self.meshes[*mesh as usize].0.vertex(vertex)).collect();
                ExactPiece::Hull { points, radius: Rational::zero() }
            }
        }
    }

    /// The same piece as a shape.
    pub fn shape(&self, piece: usize) -> Shape {
        match self.exact(piece) {
            ExactPiece::Hull { points, radius } => Shape::Convex { points, radius },
            ExactPiece::Cylinder { ends: [from, to], radius } => Shape::Cylinder { from, to, radius },
        }
    }

    /// One piece of each connected part.
    pub fn part_pieces(&self) -> &[usize] {
        &self.part_pieces
    }

    /// Whether some mesh may enclose more than its pieces.
    pub fn has_hollow_meshes(&self) -> bool {
        self.meshes.iter().any(|(mesh, _)| mesh.parts().iter().any(|part| !part.is_convex_solid))
    }

    /// What encloses a point that is in no piece, if any mesh does.
    pub fn enclosing(&self, point: &[Rational]) -> Option<Touched> {
        self.meshes.iter().find(|(mesh, _)| mesh.encloses(point)).map(|(_, owner)| *owner)
    }
}
