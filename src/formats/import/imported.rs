//! What a file gives to a scene.

use rustc_hash::FxHashMap;

use crate::input::{Allowance, Fault, Span};
use crate::scene::Step::{Field, Index};
use crate::scene::builder::{Point, ShapeSpec};
use crate::scene::{Part, SceneError};

#[derive(Default)]
pub(super) struct Imported {
    pub bounds: Option<(Point, Point)>,
    pub obstacles: Vec<ShapeSpec>,
    /// Lines of comment on how the file was understood.
    pub notes: Vec<String>,
    pub places: VertexPlaces,
    /// What reading has left for validation.
    pub allowance: Allowance,
}

/// Where each vertex of each ring is written, by the index of the obstacle, if that is a polygon.
#[derive(Default)]
pub(super) struct VertexPlaces(pub FxHashMap<usize, Vec<Vec<Span>>>);

impl VertexPlaces {
    /// The fault in the file for an error of validation, if that is about a vertex.
    pub fn fault(&self, error: &SceneError) -> Option<Fault> {
        let first = self.place(error.culprit())?;
        Some(error.placed(|part| self.place(part).unwrap_or(first)))
    }

    fn place(&self, part: &Part) -> Option<Span> {
        let [Field("obstacles"), Index(obstacle), ref within @ ..] = part.0[..] else { return None };
        let (ring, vertex) = match *within {
            [Field("outer"), Index(vertex)] => (0, vertex),
            [Field("holes"), Index(hole), Index(vertex)] => (hole + 1, vertex),
            _ => return None,
        };
        Some(self.0.get(&obstacle)?[ring][vertex])
    }
}
