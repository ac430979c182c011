//! What to draw, whatever it is drawn on.
//!
//! Points are in the picture's own coordinates, about -1 to 1 (see [`Frame`](super::frame::Frame)).
//! Widths are in pixels. Nothing here is exact, and nothing here decides anything.

use std::ops::Range;

use super::colour::Colour;
use super::point::{Chain, Point};
use super::stage::{Motion, Pose, Stage};

/// One view of one query.
pub(super) struct Drawing {
    pub stage: Stage,
    /// The direction that it is first seen from, if it is in space; see [`HOME`](super::camera::HOME).
    pub angles: [f64; 2],
    pub has_axes: bool,
    /// What stands still, from the bottom up.
    pub marks: Vec<Mark>,
    /// The marks of each thing that moves, about its own anchor.
    pub movers: Vec<Vec<Mark>>,
    pub motion: Option<Motion>,
    /// The query and its outcome.
    pub status: String,
    /// How to read the picture, where that is not plain.
    pub note: String,
}

/// Marks that are shown or hidden together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layer {
    /// The floor, the axes, the start, the goal and the robot.
    Fixed,
    Obstacles,
    Cells,
    Roadmap,
    Ghosts,
    Trail,
}

#[derive(Clone, Debug)]
pub(super) struct Mark {
    #[cfg_attr(not(feature = "viewer"), allow(dead_code))]
    pub layer: Layer,
    pub figure: Figure,
    /// Where copies of the figure stand, if it is not drawn where it is.
    pub poses: Option<Vec<Pose>>,
    /// Whether it is in front of the movers, in each of some equal stretches of their motion.
    pub veils: Vec<bool>,
}

#[derive(Clone, Debug)]
pub(super) enum Figure {
    /// Each area is the points inside an odd number of its rings.
    Areas {
        areas: Vec<Vec<Chain>>,
        fill: Colour,
        edge: Pen,
    },
    Lines(Vec<Chain>, Pen),
    /// Discs as wide as the pen.
    Dots(Vec<Point>, Pen),
    Surface(Mesh, Colour),
    /// A surface that hides its own far side. Each crease is an edge of its faces.
    Solid {
        mesh: Mesh,
        creases: Vec<Chain>,
        fill: Colour,
        edge: Pen,
    },
    /// Text centred `offset` pixels right of and below a point.
    Label {
        text: String,
        at: Point,
        offset: [f64; 2],
        colour: Colour,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pen {
    pub colour: Colour,
    pub width: f64,
}

/// Convex faces, seen from both sides. Faces that share a vertex meet smoothly there.
#[derive(Clone, Debug, Default)]
pub(super) struct Mesh {
    pub vertices: Vec<Point>,
    pub faces: Vec<Vec<usize>>,
    /// Runs of faces that each make a ball, in order. A picture from one side may draw discs for them.
    pub globes: Vec<Range<usize>>,
}

impl Colour {
    pub fn pen(self, width: f64) -> Pen {
        Pen { colour: self, width }
    }
}

impl Figure {
    pub fn on(self, layer: Layer) -> Mark {
        Mark { layer, figure: self, poses: None, veils: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Areas { areas, .. } => areas.iter().all(Vec::is_empty),
            Self::Lines(chains, _) => chains.is_empty(),
            Self::Dots(points, _) => points.is_empty(),
            Self::Surface(mesh, _) | Self::Solid { mesh, .. } => mesh.faces.is_empty(),
            Self::Label { .. } => false,
        }
    }
}

impl Mesh {
    /// Adds a face that is flat up to its edges.
    pub fn add_face(&mut self, corners: impl IntoIterator<Item = Point>) {
        let first = self.vertices.len();
        self.vertices.extend(corners);
        if self.vertices.len() >= first + 3 {
            self.faces.push((first..self.vertices.len()).collect());
        }
    }

    /// Each face as a fan.
    #[cfg(any(test, feature = "viewer"))]
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> {
        self.faces.iter().flat_map(|face| face[1..].windows(2).map(|edge| [face[0], edge[0], edge[1]]))
    }

    pub fn append(&mut self, other: Self) {
        let first = self.vertices.len();
        self.vertices.extend(other.vertices);
        let before = self.faces.len();
        self.globes.extend(other.globes.iter().map(|globe| before + globe.start..before + globe.end));
        self.faces.extend(other.faces.iter().map(|face| face.iter().map(|corner| first + corner).collect()));
    }
}

/// The ring as a chain that returns to its first point.
pub(super) fn closed(ring: &[Point]) -> Chain {
    ring.iter().chain(ring.first()).copied().collect()
}
