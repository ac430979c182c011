//! Proposing a cut, covering it, and splitting tiles where that fails.

use super::new_tile::TileMaker;
use super::round::Round;
use super::tiles::{FaceState, PoseTiles, Tile};
use crate::budget::{Budget, Limit};
use crate::contact::solid::{BoxTester, MARGIN_BITS, SolidWorld, TICKS_PER_UNIT};
use crate::cspace::solid::{Pose, PoseDomain, Symmetry};
use crate::parallel;
use crate::roadmap::cut::{Face, Split, Watershed};
use crate::verify::solid::SolidVerifier;

/// The boxes that a face gets in a round, while other faces of the cut are open.
const SLICE: u64 = 48;

/// Otherwise that doubles with each round, up to this.
const LONGEST_SLICE: u64 = 4096;

/// While no face of the cut is open, work counts for this many times less, so that it has more of the turns.
const PROMISING: u64 = 5;

/// A face with every rotation is given up on after this many boxes, or a third of all so far.
const PATIENCE: u64 = 8192;

/// Once the body seems to fit through tiles of positions that are this share of its size, work counts for so many
/// times more.
const FINEST_POSITIONS: f64 = 1.0 / 32.0;
const UNPROMISING: u64 = 7;

/// What a tile and a face count as in the cap on cells, and how many boxes of a cover count as one.
const CELLS_PER_TILE: u64 = 4;
const CELLS_PER_FACE: u64 = 2;
const BOXES_PER_CELL: u64 = 4;

/// Which coordinates tiles are split along.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tiling {
    /// Only the pivot's position, so that a cut is a surface of the workspace that the pivot cannot cross.
    Positions,
    /// All that matter. This finds any cut that has a margin, in the end.
    Poses,
}

pub(crate) enum CutOutcome {
    Working,
    NoPath,
    /// Poses from the start to the goal, joined by verified motions.
    Path(Vec<Pose>),
}

/// One query for a world's only body.
pub(crate) struct CutSearch<'a> {
    tester: BoxTester<'a>,
    verifier: SolidVerifier<'a>,
    tiling: Tiling,
    ends: [Pose; 2],
    end_coordinates: [[[f64; 7]; 2]; 2],
    tiles: PoseTiles,
    /// Kept for as long as its faces are being covered and none is open.
    watershed: Option<Watershed>,
    slice: u64,
    boxes: u64,
    /// The cells that the budget has been told of.
    counted: u64,
    /// Poses in or near narrow places, found since they were last taken.
    hints: Vec<Pose>,
}

impl<'a> CutSearch<'a> {
    pub fn new(world: &'a SolidWorld, tiling: Tiling, ends: [Pose; 2], budget: &'a Budget) -> Self {
        let domain = world.domain([&ends[0].position, &ends[1].position]);
        let mut search = Self {
            end_coordinates: ends.map(|end| domain.coordinates(&end)),
            tester: BoxTester::new(world, domain),
            verifier: SolidVerifier::new(world, budget),
            tiling,
            ends,
            tiles: PoseTiles::new(Vec::new(), false),
            watershed: None,
            slice: SLICE,
            boxes: 0,
            counted: 0,
            hints: Vec::new(),
        };
        let (domain, first) = (search.domain(), (tiling == Tiling::Positions).then_some(&ends[0]));
        let roots = if tiling == Tiling::Poses {
            domain.charts(&domain.whole()).to_vec()
        } else {
            vec![domain.whole()]
        };
        let roots = roots.into_iter().filter_map(|poses| search.maker().tile(poses, first, &mut 0)).collect();
        search.tiles = PoseTiles::new(roots, domain.symmetry == Symmetry::None);
        search
    }

    fn domain(&self) -> &PoseDomain {
        &self.tester.domain
    }

    /// The work so far, in about microseconds.
    pub fn work(&self) -> u64 {
        self.verifier.work()
    }

    pub fn take_hints(&mut self) -> Vec<Pose> {
        std::mem::take(&mut self.hints)
    }

    fn spend(&self, more: u64) {
        self.verifier.counting(|ticks| *ticks += more);
    }

    pub fn advance(&mut self, max_work: u64) -> Result<CutOutcome, Limit> {
        // The ends are free, so only floats beyond their range could leave one with no tile.
        let has_tile = |end: usize| self.tiles.tiles().iter().any(|tile| tile.holds[end]);
        if !(self.tester.is_within_range() && has_tile(0) && has_tile(1)) {
            return Err(Limit::Precision(MARGIN_BITS));
        }
        while self.work() < max_work {
            let (tiles, faces) = (self.tiles.tiles().len() as u64, self.tiles.faces().len() as u64);
            let cells = CELLS_PER_TILE * tiles + CELLS_PER_FACE * faces + self.boxes / BOXES_PER_CELL;
            self.verifier
                .budget
                .grow(cells.saturating_sub(std::mem::replace(&mut self.counted, cells)), cells)?;
            let before = self.work();
            let watershed = match self.watershed.take() {
                Some(kept) => kept,
                None => {
                    self.measure_new_faces()?;
                    self.spend(4 * (tiles + faces));
                    let Some(watershed) = Watershed::new(&self.tiles) else { return Ok(CutOutcome::NoPath) };
                    if let Some(path) = self.follow(&watershed)? {
                        return Ok(CutOutcome::Path(path));
                    }
                    watershed
                }
            };
            self.cover(&watershed.cut)?;
            let faces = || watershed.cut.iter().map(|&face| &self.tiles.faces()[face]);
            if faces().any(|face| matches!(face.state, FaceState::Open)) || watershed.cut.is_empty() {
                self.slice = SLICE;
                let is_in_vain = self.is_in_vain(&watershed);
                self.refine(&watershed)?;
                if is_in_vain {
                    self.spend(UNPROMISING * TICKS_PER_UNIT * (self.work() - before));
                }
            } else if !faces().all(Face::is_closed) {
                self.slice = (2 * self.slice).min(LONGEST_SLICE);
                self.watershed = Some(watershed);
            }
        }
        Ok(CutOutcome::Working)
    }

    fn maker(&self) -> TileMaker<'_> {
        TileMaker { tester: &self.tester, ends: &self.ends, end_coordinates: &self.end_coordinates }
    }

    /// Takes hints from the route, and verifies it if it seems free. Faces where that fails are left open.
    fn follow(&mut self, watershed: &Watershed) -> Result<Option<Vec<Pose>>, Limit> {
        let room = |face: &usize| self.tiles.faces()[*face].room;
        let mut tight: Vec<&Tile> = watershed.route.iter().map(|&tile| &self.tiles.tiles()[tile]).collect();
        let size = self.tester.world.space.size() as f32;
        tight.retain(|tile| tile.room.abs() < size / 4.0);
        tight.sort_by(|a, b| a.room.total_cmp(&b.room));
        let hints: Vec<Pose> = tight.iter().take(3).map(|tile| self.maker().pose_of(tile)).collect();
        self.hints.extend(hints);
        if self.domain().spans_charts(&self.tiles.tiles()[0].poses)
            || watershed.crossings.is_empty()
            || !watershed.crossings.iter().all(|face| room(face) > 0.0)
        {
            return Ok(None);
        }
        let (body, mut path, mut is_free) = (&self.tester.world.space.bodies[0], vec![self.ends[0]], true);
        let room = f64::from(watershed.crossings.iter().map(room).fold(size / 128.0, f32::min)) / 8.0;
        for (&tile, &face) in watershed.route[1..].iter().zip(&watershed.crossings) {
            let from = path[path.len() - 1];
            let to = from.moved(&body.least_twist(&from, &self.maker().pose_of(&self.tiles.tiles()[tile])));
            if !self.verifier.is_clear(&[from], &[to], room)? {
                let face = self.tiles.face_mut(face);
                face.room = 0.0;
                face.state = FaceState::Open;
                is_free = false;
            }
            path.push(to);
        }
        // A symmetric body has yet to turn about its axis.
        is_free = is_free && self.verifier.is_clear(&path[path.len() - 1..], &self.ends[1..], 0.0)?;
        path.push(self.ends[1]);
        Ok(is_free.then_some(path))
    }

    /// Gives each face of a cut one more slice of work.
    fn cover(&mut self, cut: &[usize]) -> Result<(), Limit> {
        let round = match self.tiling {
            Tiling::Positions => Round {
                slice: self.slice,
                is_long: self.slice > SLICE,
                patience: PATIENCE.max(self.boxes / 3),
            },
            // Splitting such a tile costs no more than halving a box of its face, and serves its other faces too.
            Tiling::Poses => Round { slice: 0, is_long: false, patience: 0 },
        };
        let report = round.run(&self.tester, &mut self.tiles, cut, self.verifier.budget)?;
        self.boxes += report.boxes;
        self.spend(if round.is_long { report.ticks / PROMISING } else { report.ticks });
        self.hints.extend(report.hints);
        Ok(())
    }

    /// Whether the body seems to fit at the tightest place of a route of positions, where tiles are already small.
    /// A cut in positions is then unlikely.
    fn is_in_vain(&self, watershed: &Watershed) -> bool {
        let (tiles, least) = (self.tiles.tiles(), (self.tester.world.space.size() * FINEST_POSITIONS) as f32);
        let is_settled =
            |face: &Face<Tile>| face.room > 0.0 && face.tiles().iter().all(|&tile| tiles[tile].size < least);
        self.domain().spans_charts(&tiles[0].poses)
            && watershed.cut.first().is_some_and(|&face| is_settled(&self.tiles.faces()[face]))
    }

    fn refine(&mut self, watershed: &Watershed) -> Result<(), Limit> {
        let (tiles, faces) = (self.tiles.tiles(), self.tiles.faces());
        let size = |tile: usize| if tiles[tile].axis.is_some() { tiles[tile].size } else { 0.0 };
        let chosen = watershed.tiles_to_split(&self.tiles, size, |face| {
            matches!(face.state, FaceState::Open) && (face.room <= 0.0 || self.tiling == Tiling::Positions)
        });
        if chosen.is_empty() && watershed.cut.iter().all(|&face| matches!(faces[face].state, FaceState::Open))
        {
            return Err(Limit::Precision(MARGIN_BITS));
        }
        let (maker, budget, tiling) = (self.maker(), self.verifier.budget, self.tiling);
        let made = parallel::map(&chosen, 20 * chosen.len() as u64, |&number| {
            budget.check()?;
            let (tile, mut ticks) = (&tiles[number], 0);
            let halves = tile
                .axis
                .and_then(|axis| match tiling {
                    Tiling::Positions => maker.tester.domain.parted_at_wall(&tile.poses, axis.into()),
                    Tiling::Poses => tile.poses.halves(axis.into()),
                })
                .expect("a tile with an axis has halves");
            Ok::<(Split<Tile>, u64), Limit>((
                (number, halves.map(|half| maker.tile(half, tile.best.as_deref(), &mut ticks))),
                ticks,
            ))
        })?;
        self.spend(made.iter().map(|(_, ticks)| ticks).sum::<u64>() + (tiles.len() + faces.len()) as u64);
        self.tiles.refine(made.into_iter().map(|(split, _)| split).collect());
        Ok(())
    }

    fn measure_new_faces(&mut self) -> Result<(), Limit> {
        let (tiles, faces, maker, budget) =
            (self.tiles.tiles(), self.tiles.faces(), self.maker(), self.verifier.budget);
        let new: Vec<usize> = (0..faces.len()).filter(|&face| faces[face].room.is_nan()).collect();
        let rooms = parallel::map(&new, 2 * new.len() as u64, |&face| {
            let mut ticks = 0;
            let room =
                maker.room_between(faces[face].tiles().map(|tile| &tiles[tile]), budget, &mut ticks)?;
            Ok::<_, Limit>((room, ticks))
        })?;
        for (face, (room, ticks)) in new.into_iter().zip(rooms) {
            self.tiles.face_mut(face).room = room;
            self.spend(ticks);
        }
        Ok(())
    }
}
