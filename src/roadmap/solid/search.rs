//! Proposing a cut, covering it, and splitting tiles where that fails.

use super::cover::Cover;
use super::new_tile::TileMaker;
use super::tiles::{Face, FaceState, PoseTiles, Split, Tile};
use super::watershed::Watershed;
use crate::budget::{Budget, Limit};
use crate::contact::solid::{BoxTester, MARGIN_BITS, SolidWorld};
use crate::cspace::solid::{Pose, PoseDomain, Symmetry};
use crate::parallel;
use crate::verify::solid::SolidVerifier;

/// The boxes that a face gets in a round, while other faces of the cut are open.
const SLICE: u64 = 48;

/// Otherwise that doubles with each round, up to this.
const LONGEST_SLICE: u64 = 4096;

/// While no face of the cut is open, work counts for this many times less, so that it has more of the turns.
const PROMISING: u64 = 5;

/// A cut of few faces is parted into about this many jobs, whatever the number of threads.
const JOBS: usize = 16;

/// A face with every rotation is given up on after this many boxes, or a quarter of all so far.
const PATIENCE: u64 = 8192;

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
        search.measure_new_faces();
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
            let watershed = match self.watershed.take() {
                Some(kept) => kept,
                None => {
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
                self.refine(&watershed)?;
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

    /// The pose that stands for a tile.
    fn pose_of(&self, tile: &Tile) -> Pose {
        match tile.holds {
            [true, _] => self.ends[0],
            [_, true] => self.ends[1],
            _ => tile.best.as_deref().copied().unwrap_or_else(|| self.domain().middle_pose(&tile.poses)),
        }
    }

    /// Takes hints from the route, and verifies it if it seems free. Faces where that fails are left open.
    fn follow(&mut self, watershed: &Watershed) -> Result<Option<Vec<Pose>>, Limit> {
        let room = |face: &usize| self.tiles.faces()[*face].room;
        let mut tight: Vec<&Tile> = watershed.route.iter().map(|&tile| &self.tiles.tiles()[tile]).collect();
        let size = self.tester.world.space.size() as f32;
        tight.retain(|tile| tile.room.abs() < size / 4.0);
        tight.sort_by(|a, b| a.room.total_cmp(&b.room));
        let hints: Vec<Pose> = tight.iter().take(3).map(|tile| self.pose_of(tile)).collect();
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
            let to = from.moved(&body.least_twist(&from, &self.pose_of(&self.tiles.tiles()[tile])));
            if !self.verifier.is_clear(&[from], &[to], room)? {
                let face = &mut self.tiles.parts_mut().1[face];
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
        let mut jobs: Vec<(usize, Option<Cover>)> = Vec::new();
        let is_covering = |face: &Face| matches!(face.state, FaceState::Covering(_)) && !face.is_closed();
        let parts = if self.slice > SLICE {
            JOBS / cut.iter().filter(|&&face| is_covering(&self.tiles.faces()[face])).count().max(1)
        } else {
            1
        };
        for &number in cut {
            let face = &mut self.tiles.parts_mut().1[number];
            match std::mem::replace(&mut face.state, FaceState::Open) {
                FaceState::Untried if face.room <= 0.0 => jobs.push((number, None)),
                FaceState::Covering(cover) if cover.is_complete() => face.state = FaceState::Covering(cover),
                FaceState::Covering(cover) => {
                    jobs.extend(cover.divided(parts).into_iter().map(|part| (number, Some(part))))
                }
                FaceState::Untried | FaceState::Open => {}
            }
        }
        let slice = if self.tiling == Tiling::Poses { 0 } else { self.slice };
        let (tester, tiles, budget) = (&self.tester, &self.tiles, self.verifier.budget);
        let done = parallel::map(&jobs, jobs.len() as u64 * slice, |(face, cover)| {
            budget.check()?;
            let (before, mut ticks) = (cover.as_ref().map_or(0, |cover| cover.boxes), 0);
            let mut cover = cover
                .clone()
                .unwrap_or_else(|| Cover::new(tester, &tiles.poses_of(&tiles.faces()[*face]), &mut ticks));
            cover.advance(tester, slice, &mut ticks);
            Ok::<_, Limit>((*face, cover.boxes - before, ticks, cover))
        })?;
        let mut covers: Vec<(usize, Cover)> = Vec::new();
        for (face, boxes, ticks, part) in done {
            self.boxes += boxes;
            self.spend(if self.slice > SLICE { ticks / PROMISING } else { ticks });
            match covers.last_mut().filter(|(last, _)| *last == face) {
                Some((_, cover)) => cover.absorb(part),
                None => covers.push((face, part)),
            }
        }
        let patience = if self.tiling == Tiling::Positions { PATIENCE.max(self.boxes / 3) } else { 0 };
        let hardest = covers
            .iter()
            .filter_map(|(_, cover)| Some((cover.boxes, cover.witness?)))
            .max_by_key(|found| found.0);
        let covering = covers
            .iter()
            .filter(|(_, cover)| cover.boxes > 4 * SLICE)
            .filter_map(|(_, cover)| cover.next_pose(tester));
        self.hints.extend(covering.take(4).chain(hardest.map(|(_, witness)| witness)));
        for (face, cover) in covers {
            if cover.is_complete() || cover.witness.is_none() && cover.boxes < patience {
                self.tiles.parts_mut().1[face].state = FaceState::Covering(Box::new(cover));
            }
        }
        Ok(())
    }

    /// Splits the larger tile at each open face of the cut, and the largest tiles of the route. A route that is
    /// no path must have a tile that is not free, so the second makes every cut with a margin appear in the end.
    fn refine(&mut self, watershed: &Watershed) -> Result<(), Limit> {
        let (tiles, faces) = (self.tiles.tiles(), self.tiles.faces());
        let size = |&tile: &usize| if tiles[tile].axis.is_some() { tiles[tile].size } else { 0.0 };
        let largest = |group: &[usize]| {
            let least = 0.7 * group.iter().map(size).fold(f32::MIN_POSITIVE, f32::max);
            group.iter().copied().filter(|tile| size(tile) >= least).collect::<Vec<usize>>()
        };
        let open = watershed.cut.iter().chain(&watershed.crossings).map(|&face| &faces[face]);
        let open = open.filter(|face| {
            matches!(face.state, FaceState::Open) && (face.room <= 0.0 || self.tiling == Tiling::Positions)
        });
        let mut chosen: Vec<usize> =
            open.flat_map(|face| largest(&face.tiles())).chain(largest(&watershed.route)).collect();
        chosen.sort_unstable();
        chosen.dedup();
        if chosen.is_empty() && watershed.cut.iter().all(|&face| matches!(faces[face].state, FaceState::Open))
        {
            return Err(Limit::Precision(MARGIN_BITS));
        }
        let (maker, budget) = (self.maker(), self.verifier.budget);
        let made = parallel::map(&chosen, 20 * chosen.len() as u64, |&number| {
            budget.check()?;
            let (tile, mut ticks) = (&tiles[number], 0);
            let halves = tile
                .axis
                .and_then(|axis| tile.poses.halves(axis.into()))
                .expect("a tile with an axis has halves");
            Ok::<(Split, u64), Limit>((
                (number, halves.map(|half| maker.tile(half, tile.best.as_deref(), &mut ticks))),
                ticks,
            ))
        })?;
        self.spend(made.iter().map(|(_, ticks)| ticks).sum::<u64>() + (tiles.len() + faces.len()) as u64);
        self.tiles.refine(made.into_iter().map(|(split, _)| split).collect());
        self.measure_new_faces();
        Ok(())
    }

    /// A face has the room of the tighter of its tiles. Between positions, it has none if a wall is in the way.
    fn measure_new_faces(&mut self) {
        let ((tiles, faces), tester, mut ticks) = (self.tiles.parts_mut(), &self.tester, 0);
        for face in faces.iter_mut().filter(|face| face.room.is_nan()) {
            let [a, b] = face.tiles().map(|tile| &tiles[tile]);
            face.room = a.room.min(b.room);
            let walled = -tester.world.space.size() as f32;
            if let (Some(a), Some(b)) = (&a.best, &b.best)
                && face.room > walled
                && tester.stops_ball([a.position, b.position], &mut ticks)
            {
                face.room = walled;
            }
        }
        self.spend(ticks);
    }
}
