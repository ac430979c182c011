//! The geometry of a planar scene, with each coordinate rounded to a float.

use std::ops::{ControlFlow, Range};

use nalgebra::Vector2;

use super::edge_tree::{EdgeTree, Window};
use super::outline::{Solid, outlines};
use crate::contact::body::MovingBody;
use crate::contact::world::World;
use crate::geometry::Piece;
use crate::kinematics::Joint;
use crate::number::Rational;

pub(crate) type Vec2 = Vector2<f64>;

/// Outside these sizes, products of coordinates could overflow or underflow.
const MAGNITUDES: Range<f64> = 1e-30..1e30;

/// Sides only offer directions to separate along, so a piece with many keeps this many.
const MAX_SIDES: usize = 64;

/// All points within `radius` of a segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub ends: [Vec2; 2],
    pub radius: f64,
    pub solid: Option<Solid>,
}

/// A convex piece of a body, in the body's frame.
pub(crate) struct FloatPiece {
    /// Counter-clockwise.
    pub vertices: Vec<Vec2>,
    /// For some edges, the outward unit normal, and the greatest height of a vertex along that.
    pub sides: Vec<(Vec2, f64)>,
    pub radius: f64,
    /// The greatest distance of a vertex from the body's origin.
    pub reach: f64,
    /// The normal of the side across which it is narrowest; zero for a point.
    pub narrow_axis: Vec2,
}

pub(crate) struct FloatBody {
    pub chain: Vec<Joint>,
    /// How many of its first joints are the whole chain of the body before it; otherwise zero.
    pub inherited: usize,
    pub pieces: Vec<FloatPiece>,
    /// A disc about its origin that holds every piece.
    pub envelope: FloatPiece,
}

/// Coordinates are offsets from the world's centre, each within a few units in the last place.
pub(crate) struct FloatScene {
    /// The edges of [`outlines`], in the same order.
    pub edges: Vec<Edge>,
    /// The edges of each outline, and whether it is closed.
    pub outlines: Vec<(Range<usize>, bool)>,
    pub bodies: Vec<FloatBody>,
    /// The bodies that must keep apart.
    pub pairs: Vec<(usize, usize)>,
    pub bounds: Option<[Vec2; 2]>,
    pub clearance: f64,
    /// At least the size of every coordinate and radius of an edge, and of the clearance.
    pub magnitude: f64,
    /// At least the sum of the lengths along any chain, with its body's own size.
    pub robot_size: f64,
    tree: EdgeTree,
}

fn vector(point: &[Rational]) -> Vec2 {
    Vec2::new(point[0].to_f64(), point[1].to_f64())
}

impl FloatPiece {
    fn new(piece: &Piece) -> Self {
        let vertices: Vec<Vec2> = piece.vertices.iter().map(|vertex| vector(vertex)).collect();
        let height = |normal: Vec2| vertices.iter().map(|vertex| normal.dot(vertex)).fold(f64::MIN, f64::max);
        let edges = vertices.iter().zip(vertices.iter().cycle().skip(1)).map(|(from, to)| to - from);
        let edges = edges.step_by(vertices.len().div_ceil(MAX_SIDES));
        let normals = edges.filter_map(|edge| Vec2::new(edge.y, -edge.x).try_normalize(1e-100));
        let sides: Vec<(Vec2, f64)> = normals.map(|normal| (normal, height(normal))).collect();
        let widths = sides.iter().map(|&(normal, top)| (top + height(-normal), normal));
        Self {
            radius: piece.radius.to_f64(),
            reach: vertices.iter().map(Vec2::norm).fold(0.0, f64::max),
            narrow_axis: widths
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map_or(Vec2::zeros(), |(_, normal)| normal),
            vertices,
            sides,
        }
    }
}

impl FloatBody {
    fn new(body: &MovingBody, before: Option<&MovingBody>) -> Self {
        let inherited =
            before.filter(|before| body.chain.starts_with(&before.chain)).map_or(0, |b| b.chain.len());
        let pieces: Vec<FloatPiece> = body.pieces.iter().map(FloatPiece::new).collect();
        let radius = pieces.iter().map(|piece| piece.reach + piece.radius).fold(0.0, f64::max);
        let envelope = FloatPiece {
            vertices: vec![Vec2::zeros()],
            sides: Vec::new(),
            radius,
            reach: 0.0,
            narrow_axis: Vec2::zeros(),
        };
        Self { chain: body.chain.clone(), inherited, pieces, envelope }
    }

    fn size(&self) -> f64 {
        let own =
            self.pieces.iter().flat_map(|piece| piece.vertices.iter().map(|v| v.abs().sum() + piece.radius));
        let lengths = self.chain.iter().flat_map(Joint::constants).map(|length| length.to_f64().abs());
        own.fold(0.0, f64::max) + lengths.sum::<f64>()
    }
}

impl FloatScene {
    /// `None` unless the world is planar, is made of shapes alone, and is of a size that floats handle.
    pub(in crate::contact) fn new(world: &World) -> Option<Self> {
        if world.dimension != 2 || world.has_formulas {
            return None;
        }
        let is_centered = world.center.iter().all(Rational::is_zero);
        let offset = |point: &Vec<Rational>| {
            if is_centered { vector(point) } else { vector(&[0, 1].map(|k| &point[k] - &world.center[k])) }
        };
        let exact = outlines(&world.scene);
        let mut edges = Vec::with_capacity(exact.iter().map(|outline| outline.points().len()).sum());
        let (mut ranges, mut points) = (Vec::new(), Vec::new());
        for outline in &exact {
            points.clear();
            points.extend(outline.points().iter().map(offset));
            let (first, radius, solid) = (edges.len(), outline.radius().to_f64(), outline.solid);
            edges.extend(outline.edge_ends().map(|ends| Edge {
                ends: ends.map(|end| points[end]),
                radius,
                solid,
            }));
            ranges.push((first..edges.len(), outline.is_closed()));
        }
        let body = |number: usize| FloatBody::new(&world.bodies[number], world.bodies[..number].last());
        let bodies: Vec<FloatBody> = (0..world.bodies.len()).map(body).collect();
        let clearance = world.clearance.to_f64();
        let sizes = edges.iter().map(|edge| edge.ends[0].amax().max(edge.ends[1].amax()) + edge.radius);
        let magnitude = sizes.fold(clearance, f64::max);
        let robot_size = bodies.iter().map(FloatBody::size).fold(0.0, f64::max);
        if !MAGNITUDES.contains(&(magnitude + robot_size)) {
            return None;
        }
        let corners = |&Edge { ends: [a, b], radius, .. }: &Edge| {
            [a.inf(&b).add_scalar(-radius).into(), a.sup(&b).add_scalar(radius).into()]
        };
        Some(Self {
            tree: EdgeTree::new(&edges.iter().map(corners).collect::<Vec<_>>()),
            edges,
            outlines: ranges,
            bodies,
            pairs: world.body_pairs.clone(),
            bounds: world.scene.bounds().map(|bounds| [offset(&bounds.min), offset(&bounds.max)]),
            clearance,
            magnitude,
            robot_size,
        })
    }

    /// Visits the number of each edge that may meet a window, until `visit` breaks. Adds to `work`.
    #[inline]
    pub fn edges_in(
        &self,
        window: &Window,
        work: &mut u64,
        visit: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.tree.visit(window, work, visit)
    }
}
