//! A scene's shapes, as outlines and meshes.

use std::f64::consts::{PI, TAU};

use super::coarse::coarsened;
use super::colour::Colour;
use super::creases::creases;
use super::drawing::{Figure, Layer, Mark, Mesh, Pen, closed};
use super::frame::Block;
use super::point::{Chain, Point, point};
use super::stage::{Pose, floats};
use crate::geometry::Piece;
use crate::number::Rational;
use crate::scene::Shape;

const SIDES_OF_A_CIRCLE: f64 = 48.0;
const MERIDIANS: usize = 24;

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
        shapes.into_iter().for_each(|shape| form.add(shape, 1.0));
        form
    }

    /// Shapes in space as one surface, creased where it bends. Each mesh keeps a share of its triangles.
    pub fn solid<'a>(shapes: impl IntoIterator<Item = &'a Shape>, share: f64) -> Self {
        let mut form = Self::default();
        shapes.into_iter().for_each(|shape| form.add(shape, share));
        Self { creases: creases(&form.mesh), ..form }
    }

    pub fn append(&mut self, other: Self) {
        self.areas.extend(other.areas);
        self.strokes.extend(other.strokes);
        self.dots.extend(other.dots);
        self.mesh.append(other.mesh);
        self.creases.extend(other.creases);
    }

    fn add(&mut self, shape: &Shape, share: f64) {
        match shape {
            Shape::Convex { .. } => shape.pieces().iter().for_each(|piece| self.add_piece(piece)),
            Shape::Cylinder { from, to, radius } => match [from, to].map(|end| point(floats(end))) {
                ends if radius.is_zero() => self.strokes.push(ends.to_vec()),
                ends => self.mesh.append(cylinder(ends, radius.to_f64())),
            },
            Shape::Mesh(mesh) => {
                let vertices = mesh.rounded_vertices(&[0, 0, 0].map(Rational::from));
                let vertices: Chain = vertices.into_iter().map(Point::from).collect();
                let most = FEW_TRIANGLES.max((share * mesh.triangles().len() as f64) as usize);
                let triangles = coarsened(&vertices, mesh.triangles(), most);
                if triangles.iter().all(|[a, b, c]| (b - a).cross(&(c - a)) == Point::zeros()) {
                    self.strokes.extend(triangles.iter().map(|corners| closed(corners)));
                } else {
                    triangles.into_iter().for_each(|corners| self.mesh.add_face(corners));
                }
            }
            Shape::Polyline(corners) => self.strokes.push(points(corners)),
            Shape::Polygon { rings } => self.areas.push(rings.iter().map(|ring| points(ring)).collect()),
            Shape::Union(parts) => parts.iter().for_each(|part| self.add(part, share)),
            Shape::Region(_) => {}
        }
    }

    fn add_piece(&mut self, piece: &Piece) {
        let (core, radius) = (points(&piece.vertices), piece.radius.to_f64());
        match (piece.vertices[0].len(), core.len()) {
            (2, _) if radius > 0.0 => self.areas.push(vec![rounded_ring(&core, radius)]),
            _ if radius > 0.0 => self.mesh.append(rounded_solid(&core, radius)),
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
        let mut mesh = Mesh { vertices: self.mesh.vertices, faces: Vec::new() };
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

/// A cylinder with flat ends. A slender one needs fewer sides to look round.
fn cylinder([from, to]: [Point; 2], radius: f64) -> Mesh {
    let (axis, sides) = ((to - from).normalize(), if 8.0 * radius < (to - from).norm() { 16 } else { 32 });
    let first = axis.cross(&Point::ith(axis.iamin(), 1.0)).normalize() * radius;
    let rim = (0..sides).map(|side| libm::sincos(TAU * side as f64 / sides as f64));
    let rim: Chain = rim.map(|(sin, cos)| cos * first + sin * axis.cross(&first)).collect();
    let vertices = [from, to].iter().flat_map(|end| rim.iter().map(move |arm| end + arm)).collect();
    let side = |k: usize| vec![k, (k + 1) % sides, sides + (k + 1) % sides, sides + k];
    let mut mesh = Mesh { vertices, faces: (0..sides).map(side).collect() };
    [from, to].iter().for_each(|end| mesh.add_face(rim.iter().map(|arm| end + arm)));
    mesh
}

/// The outline of a thickened convex ring, which runs counter-clockwise.
fn rounded_ring(core: &[Point], radius: f64) -> Chain {
    let outward = |from: Point, to: Point| libm::atan2(from.x - to.x, to.y - from.y);
    let mut ring = Vec::new();
    for (k, &corner) in core.iter().enumerate() {
        let first = outward(core[(k + core.len() - 1) % core.len()], corner);
        let sweep = match core.len() {
            1 => TAU,
            // Rounding may make a nearly straight corner seem to turn right.
            _ => (outward(corner, core[(k + 1) % core.len()]) - first + 1.0).rem_euclid(TAU) - 1.0,
        };
        let steps = ((sweep / TAU * SIDES_OF_A_CIRCLE).ceil() as u32).max(1);
        ring.extend((0..=steps).map(|step| {
            let (sin, cos) = libm::sincos(first + sweep * f64::from(step) / f64::from(steps));
            corner + radius * Point::new(cos, sin, 0.0)
        }));
    }
    ring
}

/// A globe whose every vertex is carried by the corner of the core that lies furthest its way.
fn rounded_solid(core: &[Point], radius: f64) -> Mesh {
    let (mut mesh, bands) = (Mesh::default(), MERIDIANS / 2);
    for parallel in 0..=bands {
        // Keeping off the poles and the axes spreads a box's flat sides between its corners.
        let (across, up) = libm::sincos(PI * (parallel as f64 + 0.01) / (bands as f64 + 0.03));
        for meridian in 0..MERIDIANS {
            let (sin, cos) = libm::sincos(TAU * (meridian as f64 + 0.5) / MERIDIANS as f64);
            let way = Point::new(across * cos, across * sin, up);
            let furthest = core.iter().max_by(|a, b| a.dot(&way).total_cmp(&b.dot(&way)));
            mesh.vertices.push(furthest.unwrap_or(&core[0]) + radius * way);
        }
    }
    let at = |parallel: usize, meridian: usize| parallel * MERIDIANS + meridian % MERIDIANS;
    let quads = (0..bands).flat_map(|p| (0..MERIDIANS).map(move |m| (p, m)));
    mesh.faces = quads.map(|(p, m)| vec![at(p, m), at(p + 1, m), at(p + 1, m + 1), at(p, m + 1)]).collect();
    mesh.faces.push((0..MERIDIANS).collect());
    mesh.faces.push((0..MERIDIANS).rev().map(|m| at(bands, m)).collect());
    mesh
}
