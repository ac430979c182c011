//! [Tiles](crate::roadmap::cut) of one body's poses. Their seams are where opposite quaternions meet.

use super::cover::Cover;
use crate::cspace::solid::{Pose, PoseBox};
use crate::roadmap::cut::{CutTile, Face, Tiles};

#[derive(Clone, Debug)]
pub(super) struct Tile {
    pub poses: PoseBox,
    /// About the room at its best pose, or else in its middle. Negative if that is blocked.
    pub room: f32,
    /// The roomiest pose found in it. It is sought only in tiles of positions.
    pub best: Option<Box<Pose>>,
    /// About how far the body moves within it.
    pub size: f32,
    /// The axis to halve it on; `None` if it seems free, or is too small.
    pub axis: Option<u8>,
    /// Whether it may hold the start, and the goal.
    pub holds: [bool; 2],
}

#[derive(Clone, Default)]
pub(super) enum FaceState {
    #[default]
    Untried,
    Covering(Box<Cover>),
    /// It seems to hold a free pose, or is too costly to cover.
    Open,
}

pub(super) type PoseTiles = Tiles<Tile>;

impl Tile {
    /// In this tile's chart.
    fn shared_face(&self, other: &Self, is_across: bool) -> Option<PoseBox> {
        self.poses.shared_face(&if is_across { other.poses.negated() } else { other.poses })
    }
}

impl CutTile for Tile {
    type FaceState = FaceState;

    const WRAPS: bool = false;

    fn holds(&self) -> [bool; 2] {
        self.holds
    }

    fn meets(&self, other: &Self, is_across: bool) -> bool {
        self.shared_face(other, is_across).is_some()
    }

    fn is_closed(state: &FaceState) -> bool {
        matches!(state, FaceState::Covering(cover) if cover.is_complete())
    }
}

impl PoseTiles {
    /// A face's poses, in the chart of its first tile.
    pub(super) fn poses_of(&self, face: &Face<Tile>) -> PoseBox {
        let [first, second] = self.beside(face);
        first.shared_face(second, face.is_across).expect("its tiles share a face")
    }
}
