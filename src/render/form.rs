//! A scene's shapes, as outlines and meshes.

use super::coarse::coarsened;
use super::colour::Colour;
use super::creases::creases;
use super::drawing::{Figure, Layer, Mark, Mesh, Pen, closed};
use super::frame::Block;
use super::point::{Chain, Point, point};
use super::round::{cylinder, rounded_ring, rounded_solid};
use super::stage::{Pose, floats};
use crate::geometry::Piece;
use crate::number::Rational;
use crate::scene::Shape;

const MOST_MERIDIANS: usize = 24;

/// A mesh may keep this many triangles, however many others there are.
const FEW_TRIANGLES: usize = 48;

/// A shape without its colours. Formulas are not part of it.
#[derive(Clone, Default)]
pub(super) struct Form {
    pub areas: Vec<Vec<Chain>>,
    /// The parts with no thickness.
    pub strokes: Vec<Chain>,
    pub dots: Vec<Point>,
    pub mesh: Mesh,
    /// The sharp edges of the mesh.
    pub creases: Vec<Chain>,
}

/// How finely shapes in space are drawn.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    /// Of its triangles, the share that a mesh keeps.
    pub share: f64,
    /// The most sides of anything round.
    pub sides: usize,
    /// Whether to record which faces make [balls](Mesh::globes).
    pub marks_globes: bool,
}

const FULL: Detail = Detail { share: 1.0, sides: 32, marks_globes: false };

fn points(exact: &[Vec<Rational>]) -> Chain {
    exact.iter().map(|coordinates| point(floats(coordinates))).collect()
}

fn triangle_count(shape: &Shape) -> usize {
    match shape {
        Shape::Mesh(mesh) => mesh.triangles().len(),
        Shape::Union(parts) => parts.iter().map(triangle_count).sum(),
        _ => 0,
    }
}

/// The share of its triangles that each mesh may keep, for these shapes to have about `most` in all.
pub(super) fn kept_share<'a>(shapes: impl IntoIterator<Item = &'a Shape>, most: usize) -> f64 {
    (most as f64 / shapes.into_iter().map(triangle_count).sum::<usize>() as f64).min(1.0)
}

impl Form {
    pub fn of<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> Self {
        let mut form = Self::default();
        shapes.into_iter().for_each(|shape| form.add(shape, FULL));
        form
    }

    /// Shapes in space as one surface, creased where it bends. Each mesh keeps a share of its triangles.
    pub fn solid<'a>(shapes: impl IntoIterator<Item = &'a Shape>, share: f64) -> Self {
        Self::detailed(shapes, Detail { share, ..FULL })
    }

    pub fn detailed<'a>(shapes: impl IntoIterator<Item = &'a Shape>, detail: Detail) -> Self {
        let mut form = Self::default();
        shapes.into_iter().for_each(|shape| form.add(shape, detail));
        Self { creases: creases(&form.mesh), ..form }
    }

    pub fn append(&mut self, other: Self) {
        self.areas.extend(other.areas);
        self.strokes.extend(other.strokes);
        self.dots.extend(other.dots);
        self.mesh.append(other.mesh);
        self.creases.extend(other.creases);
    }

    fn add(&mut self, shape: &Shape, detail: Detail) {
        match shape {
            Shape::Convex { .. } => shape.pieces().iter().for_each(|piece| self.add_piece(piece, detail)),
            Shape::Cylinder { from, to, radius } => match [from, to].map(|end| point(floats(end))) {
                ends if radius.is_zero() => self.strokes.push(ends.to_vec()),
                ends => self.mesh.append(cylinder(ends, radius.to_f64(), detail.sides)),
            },
            Shape::Mesh(mesh) => {
                let vertices = mesh.rounded_vertices(&[0, 0, 0].map(Rational::from));
                let vertices: Chain = vertices.into_iter().map(Point::from).collect();
                let most = FEW_TRIANGLES.max((detail.share * mesh.triangles().len() as f64) as usize);
                let triangles = coarsened(&vertices, mesh.triangles(), most);
                if triangles.iter().all(|[a, b, c]| (b - a).cross(&(c - a)) == Point::zeros()) {
                    self.strokes.extend(triangles.iter().map(|corners| closed(corners)));
                } else {
                    triangles.into_iter().for_each(|corners| self.mesh.add_face(corners));
                }
            }
            Shape::Polyline(corners) => self.strokes.push(points(corners)),
            Shape::Polygon { rings } => self.areas.push(rings.iter().map(|ring| points(ring)).collect()),
            Shape::Union(parts) => parts.iter().for_each(|part| self.add(part, detail)),
            Shape::Region(_) => {}
        }
    }

    fn add_piece(&mut self, piece: &Piece, detail: Detail) {
        let (core, radius) = (points(&piece.vertices), piece.radius.to_f64());
        match (piece.vertices[0].len(), core.len()) {
            (2, _) if radius > 0.0 => self.areas.push(vec![rounded_ring(&core, radius)]),
            (_, corners) if radius > 0.0 => {
                let mut mesh = rounded_solid(&core, radius, detail.sides.min(MOST_MERIDIANS));
                if corners == 1 && detail.marks_globes {
                    mesh.globes.push(0..mesh.faces.len());
                }
                self.mesh.append(mesh);
            }
            (_, 1) => self.dots.extend(core),
            (_, 2) => self.strokes.push(core),
            (2, _) => self.areas.push(vec![core]),
            _ => {
                for face in &piece.faces {
                    let ring: Chain = face.iter().map(|&corner| core[corner]).collect();
                    self.creases.push(closed(&ring));
                    self.mesh.add_face(ring);
                }
            }
        }
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        let chains = self.areas.iter().flatten().chain(&self.strokes);
        chains.chain([&self.dots, &self.mesh.vertices]).flatten().copied()
    }

    pub fn mapped(mut self, map: impl Fn(&Point) -> Point) -> Self {
        let chains = self.areas.iter_mut().flatten().chain(&mut self.strokes).chain(&mut self.creases);
        let points = chains.chain([&mut self.dots, &mut self.mesh.vertices]).flatten();
        points.for_each(|point| *point = map(point));
        self
    }

    pub fn clipped(self, block: &Block) -> Self {
        let rings = |area: Vec<Chain>| {
            area.into_iter().map(|ring| block.clip_ring(ring)).filter(|ring| !ring.is_empty()).collect()
        };
        let chains =
            |chains: Vec<Chain>| chains.into_iter().flat_map(|chain| block.clip_chain(chain)).collect();
        let mut mesh = Mesh { vertices: self.mesh.vertices, ..Mesh::default() };
        for face in self.mesh.faces {
            let ring: Chain = face.iter().map(|&corner| mesh.vertices[corner]).collect();
            if ring.iter().all(|corner| block.contains(corner)) {
                mesh.faces.push(face);
            } else {
                mesh.add_face(block.clip_ring(ring));
            }
        }
        Self {
            areas: self.areas.into_iter().map(rings).collect(),
            strokes: chains(self.strokes),
            dots: self.dots.into_iter().filter(|dot| block.contains(dot)).collect(),
            mesh,
            creases: chains(self.creases),
        }
    }

    /// Marks for the form as it stands, or for a copy at each pose. Parts with no thickness are
    /// drawn with the pen `thin`.
    pub fn marks(
        &self,
        layer: Layer,
        fill: Colour,
        edge: Pen,
        thin: Pen,
        poses: Option<Vec<Pose>>,
    ) -> Vec<Mark> {
        let figures = [
            Figure::Areas { areas: self.areas.clone(), fill, edge },
            Figure::Surface(self.mesh.clone(), fill),
            Figure::Lines(self.creases.clone(), edge),
            Figure::Lines(self.strokes.clone(), thin),
            Figure::Dots(self.dots.clone(), thin.colour.pen(2.5 * thin.width)),
        ];
        copies(figures, layer, poses)
    }

    /// As [`Self::marks`], for a form in space that hides its own far side.
    pub fn solid_marks(
        &self,
        layer: Layer,
        fill: Colour,
        edge: Colour,
        poses: Option<Vec<Pose>>,
    ) -> Vec<Mark> {
        let (mesh, creases, thin) = (self.mesh.clone(), self.creases.clone(), fill.over(edge, 0.6));
        let figures = [
            Figure::Solid { mesh, creases, fill, edge: edge.pen(0.8) },
            Figure::Lines(self.strokes.clone(), thin.pen(4.0)),
            Figure::Dots(self.dots.clone(), thin.pen(10.0)),
        ];
        copies(figures, layer, poses)
    }
}

fn copies(figures: impl IntoIterator<Item = Figure>, layer: Layer, poses: Option<Vec<Pose>>) -> Vec<Mark> {
    let drawn = figures.into_iter().filter(|figure| !figure.is_empty());
    drawn.map(|figure| Mark { poses: poses.clone(), ..figure.on(layer) }).collect()
}
