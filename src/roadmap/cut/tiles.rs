//! Tiles of a space of configurations, and the faces between them.
//!
//! Invariant: every free configuration lies in a tile, and two tiles that share a face with a free
//! configuration in it have a [`Face`]. The free space is open, so a path can be moved off the edges where more
//! tiles meet. If no faces lead from the start's tiles to the goal's, there is then no path.

/// A closed box of configurations.
pub(crate) trait CutTile: Clone {
    /// How far the work on a face has come.
    type FaceState: Clone + Default;

    /// Whether the two halves of a tile can also meet across a seam.
    const WRAPS: bool;

    /// Whether it may hold the start, and the goal.
    fn holds(&self) -> [bool; 2];

    /// Whether two tiles share a face, directly or else across a seam where coordinates repeat.
    fn meets(&self, other: &Self, is_across: bool) -> bool;

    /// Whether every configuration in a face is blocked.
    fn is_closed(state: &Self::FaceState) -> bool;
}

#[derive(Clone)]
pub(crate) struct Face<T: CutTile> {
    tiles: [u32; 2],
    /// Whether the second tile meets the first across a seam.
    pub is_across: bool,
    /// About the room for getting from one tile to the other. It only guides.
    pub room: f32,
    pub state: T::FaceState,
}

impl<T: CutTile> Face<T> {
    pub fn tiles(&self) -> [usize; 2] {
        self.tiles.map(|tile| tile as usize)
    }

    pub fn is_closed(&self) -> bool {
        T::is_closed(&self.state)
    }
}

/// A tile's number, and those of its halves that are not blocked.
pub(crate) type Split<T> = (usize, [Option<T>; 2]);

pub(crate) struct Tiles<T: CutTile> {
    tiles: Vec<T>,
    faces: Vec<Face<T>>,
}

/// A face between two tiles, if they share one. Its room is yet to be measured.
fn join<T: CutTile>(all: &[T], tiles: [u32; 2], is_across: bool) -> Option<Face<T>> {
    let meet = all[tiles[0] as usize].meets(&all[tiles[1] as usize], is_across);
    meet.then(|| Face { tiles, is_across, room: f32::NAN, state: Default::default() })
}

impl<T: CutTile> Tiles<T> {
    /// From tiles that hold all free configurations. With `has_seams` they may meet across those too.
    pub fn new(tiles: Vec<T>, has_seams: bool) -> Self {
        let pairs = (0..tiles.len() as u32).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
        let ways = [false, true].into_iter().filter(|&is_across| has_seams || !is_across);
        let faces = pairs.flat_map(|pair| ways.clone().map(move |is_across| (pair, is_across)));
        Self { faces: faces.filter_map(|(pair, is_across)| join(&tiles, pair, is_across)).collect(), tiles }
    }

    pub fn tiles(&self) -> &[T] {
        &self.tiles
    }

    pub fn faces(&self) -> &[Face<T>] {
        &self.faces
    }

    /// For changing its room and its state.
    pub fn face_mut(&mut self, face: usize) -> &mut Face<T> {
        &mut self.faces[face]
    }

    /// The two tiles of a face.
    pub fn beside(&self, face: &Face<T>) -> [&T; 2] {
        face.tiles().map(|tile| &self.tiles[tile])
    }

    /// Replaces tiles by their halves, and drops closed faces. `splits` is in the order of the tiles. All is
    /// numbered anew.
    pub fn refine(&mut self, splits: Vec<Split<T>>) {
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
                faces.extend(T::WRAPS.then(|| join(&tiles, [first, first + 1], true)).flatten());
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
            faces.extend(pairs.filter_map(|pair| join(&tiles, pair, face.is_across)));
        }
        *self = Self { tiles, faces };
    }
}
