//! When two convex pieces are further apart than a clearance.

use super::locus::{Locus, ScaledPose};
use super::point_polyhedron;
use super::polygon_polygon::{self, CoreView};
use crate::formula::Formula;
use crate::geometry::{Piece, Polytope, Scale, Vector};
use crate::kinematics::Joint;
use crate::number::Rational;

/// A piece, and the joints that lead to its frame.
#[derive(Clone, Copy)]
pub(super) struct PlacedPiece<'a> {
    pub piece: &'a Piece,
    pub chain: &'a [Joint],
}

/// How the distance between two pieces is expressed.
#[derive(Clone, Copy)]
pub(super) enum Method {
    /// In the plane, by each core's corners as seen from the other.
    TurningPolygons,
    /// With no turn between them, the cores are as far apart as a point is from their Minkowski difference.
    SlidingPolygons,
    SlidingPolyhedra,
}

/// Both chains without the joints that move both pieces alike, which change no distance.
fn unshared([a, b]: [&[Joint]; 2]) -> [&[Joint]; 2] {
    let shared = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    [&a[shared..], &b[shared..]]
}

impl Method {
    /// For pieces at the ends of two chains; `None` if there is none.
    pub fn of(chains: [&[Joint]; 2], dimension: usize) -> Option<Self> {
        match (dimension, unshared(chains).into_iter().flatten().any(Joint::turns)) {
            (2, true) => Some(Self::TurningPolygons),
            (2, false) => Some(Self::SlidingPolygons),
            (3, false) => Some(Self::SlidingPolyhedra),
            _ => None,
        }
    }
}

pub(super) fn apart(method: Method, pieces: [PlacedPiece; 2], clearance: &Rational) -> Formula {
    let ([a_chain, b_chain], [a, b]) =
        (unshared(pieces.map(|placed| placed.chain)), pieces.map(|placed| placed.piece));
    let radii = [&a.radius, &b.radius, clearance];
    let vertices = a.vertices.iter().chain(&b.vertices).flatten();
    let constants = a_chain.iter().chain(b_chain).flat_map(Joint::constants);
    let scale = Scale::clearing(vertices.chain(radii).chain(constants));
    let radius = radii.iter().map(|radius| scale.integer(radius)).sum();
    let (a_corners, b_corners) = (scale.vectors(&a.vertices), scale.vectors(&b.vertices));
    let b_from_a = ScaledPose::relative(b_chain, a_chain, &scale);
    let zero = [Vector::default()];
    match method {
        Method::TurningPolygons => {
            let a_from_b = ScaledPose::relative(a_chain, b_chain, &scale);
            let seen = |corners: &[Vector], pose: &ScaledPose| -> Vec<Locus> {
                corners.iter().map(|corner| pose.locus(corner)).collect()
            };
            let first = CoreView { corners: &a_corners, others: &seen(&b_corners, &b_from_a) };
            let second = CoreView { corners: &b_corners, others: &seen(&a_corners, &a_from_b) };
            polygon_polygon::apart(&first, &second, &radius)
        }
        Method::SlidingPolygons => {
            let difference = polygon_polygon::difference(a_corners, &b_corners);
            let core = CoreView { corners: &difference, others: &[b_from_a.into_origin()] };
            polygon_polygon::apart(&core, &CoreView { corners: &zero, others: &[] }, &radius)
        }
        Method::SlidingPolyhedra => {
            let differences = a_corners.iter().flat_map(|a| b_corners.iter().map(move |b| a - b));
            point_polyhedron::apart(&Polytope::new(differences.collect()), &b_from_a.into_origin(), &radius)
        }
    }
}
