//! Tiles of one body's poses, and the faces between them.
//!
//! Invariant: every free pose of the domain lies in a tile, and two tiles that share a face with a free pose in
//! it have a [`Face`]. The free poses are an open set, so a path can be moved off the edges where more tiles
//! meet. If no faces lead from the start's tiles to the goal's, there is then no path.

use super::cover::Cover;
use crate::cspace::solid::{Pose, PoseBox};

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

#[derive(Clone)]
pub(super) struct Face {
    tiles: [u32; 2],
    /// Whether the second tile meets the first by its opposite quaternions.
    is_negated: bool,
    /// About the room for getting from one tile to the other. It only guides.
    pub room: f32,
    pub state: FaceState,
}

impl Face {
    pub fn tiles(&self) -> [usize; 2] {
        self.tiles.map(|tile| tile as usize)
    }

    /// Whether every pose in it is blocked.
    pub fn is_closed(&self) -> bool {
        matches!(&self.state, FaceState::Covering(cover) if cover.is_complete())
    }
}

/// A tile's number, and those of its halves that are not blocked.
pub(super) type Split = (usize, [Option<Tile>; 2]);

pub(super) struct PoseTiles {
    tiles: Vec<Tile>,
    faces: Vec<Face>,
}

fn shared_face([first, second]: [&Tile; 2], is_negated: bool) -> Option<PoseBox> {
    first.poses.shared_face(&if is_negated { second.poses.negated() } else { second.poses })
}

/// A face between two tiles, if they share one. Its room is yet to be measured.
fn join(all: &[Tile], tiles: [u32; 2], is_negated: bool) -> Option<Face> {
    shared_face(tiles.map(|tile| &all[tile as usize]), is_negated)?;
    Some(Face { tiles, is_negated, room: f32::NAN, state: FaceState::Untried })
}

impl PoseTiles {
    /// From one tile for each chart that is not blocked, or one for all. With `has_quaternions`, charts also meet
    /// by opposite coordinates.
    pub fn new(tiles: Vec<Tile>, has_quaternions: bool) -> Self {
        let pairs = (0..tiles.len() as u32).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
        let signs = [false, true].into_iter().filter(|&is_negated| has_quaternions || !is_negated);
        let faces = pairs.flat_map(|pair| signs.clone().map(move |is_negated| (pair, is_negated)));
        Self { faces: faces.filter_map(|(pair, is_negated)| join(&tiles, pair, is_negated)).collect(), tiles }
    }

    pub fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    pub fn faces(&self) -> &[Face] {
        &self.faces
    }

    /// For changing its room and its state.
    pub fn face_mut(&mut self, face: usize) -> &mut Face {
        &mut self.faces[face]
    }

    /// A face's poses, in the chart of its first tile.
    pub fn poses_of(&self, face: &Face) -> PoseBox {
        shared_face(face.tiles().map(|tile| &self.tiles[tile]), face.is_negated)
            .expect("its tiles share a face")
    }

    /// Replaces tiles by their halves, and drops closed faces. `splits` is in the order of the tiles. All is
    /// numbered anew.
    pub fn refine(&mut self, splits: Vec<Split>) {
        let (mut tiles, mut faces) =
            (Vec::with_capacity(self.tiles.len() + splits.len()), Vec::with_capacity(self.faces.len()));
        // For each old tile, the new ones, and whether it was split.
        let (mut successors, mut splits) =
            (Vec::with_capacity(self.tiles.len()), splits.into_iter().peekable());
        for (number, tile) in self.tiles.iter().enumerate() {
            let (first, split) = (tiles.len() as u32, splits.next_if(|(split, _)| *split == number));
            let is_split = split.is_some();
            match split {
                Some((_, halves)) => tiles.extend(halves.into_iter().flatten()),
                None => tiles.push(tile.clone()),
            }
            if tiles.len() as u32 == first + 2 {
                faces.extend(join(&tiles, [first, first + 1], false));
            }
            successors.push((first..tiles.len() as u32, is_split));
        }
        for face in std::mem::take(&mut self.faces).into_iter().filter(|face| !face.is_closed()) {
            let [(firsts, is_first_split), (seconds, is_second_split)] =
                face.tiles().map(|tile| successors[tile].clone());
            if !is_first_split && !is_second_split {
                faces.push(Face { tiles: [firsts.start, seconds.start], ..face });
                continue;
            }
            let pairs = firsts.flat_map(|first| seconds.clone().map(move |second| [first, second]));
            faces.extend(pairs.filter_map(|pair| join(&tiles, pair, face.is_negated)));
        }
        *self = Self { tiles, faces };
    }
}
