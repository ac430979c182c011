//! Proposing a cut, testing its faces, and splitting tiles where they are not blocked.

use super::tile::{FaceState, Tile};
use crate::budget::{Budget, Limit};
use crate::contact::linkage::{JointBoxTester, JointBoxVerdict, LinkageWorld};
use crate::contact::solid::{MARGIN_BITS, TICKS_PER_UNIT};
use crate::cspace::linkage::{JointBox, Joints};
use crate::parallel;
use crate::roadmap::cut::{CutTile, Tiles, Watershed};
use crate::verify::linkage::LinkageVerifier;

/// What a tile and a face count as in the cap on cells.
const CELLS_PER_TILE: u64 = 6;
const CELLS_PER_FACE: u64 = 1;

pub(crate) enum JointCutOutcome {
    Working,
    NoPath,
    /// From the start to the goal, joined by verified motions that keep this room to spare.
    Path(Vec<Joints>, f64),
}

/// One query, for some of a world's pairs.
pub(crate) struct JointCutSearch<'a> {
    tester: JointBoxTester<'a>,
    verifier: LinkageVerifier<'a>,
    pairs: Vec<usize>,
    ends: [Joints; 2],
    /// The most that a path need keep to spare.
    room: f64,
    tiles: Tiles<Tile>,
    /// The cells that the budget has been told of.
    counted: u64,
}

impl<'a> JointCutSearch<'a> {
    /// The ends are free, and have twice `room` to spare.
    pub fn new(
        world: &'a LinkageWorld,
        pairs: Vec<usize>,
        ends: &[Joints; 2],
        room: f64,
        budget: &'a Budget,
    ) -> Result<Self, Limit> {
        let beyond_floats = Limit::Precision(MARGIN_BITS);
        let tester = JointBoxTester::new(world, pairs.clone()).ok_or(beyond_floats)?;
        let root = Tile::new(&tester, JointBox::whole(&world.space), ends, &mut 0).ok_or(beyond_floats)?;
        let (verifier, tiles) =
            (LinkageVerifier::of_pairs(world, pairs.clone(), budget), Tiles::new(vec![root], true));
        Ok(Self { tester, verifier, pairs, ends: ends.clone(), room, tiles, counted: 0 })
    }

    /// The work so far, in about microseconds.
    pub fn work(&self) -> u64 {
        self.verifier.work()
    }

    pub fn advance(&mut self, max_work: u64) -> Result<JointCutOutcome, Limit> {
        while self.work() < max_work {
            let (tiles, faces) = (self.tiles.tiles().len() as u64, self.tiles.faces().len() as u64);
            let cells = CELLS_PER_TILE * tiles + CELLS_PER_FACE * faces;
            self.verifier
                .budget
                .grow(cells.saturating_sub(std::mem::replace(&mut self.counted, cells)), cells)?;
            self.verifier.spend(5 * (tiles + faces));
            self.measure_new_faces()?;
            let Some(watershed) = Watershed::new(&self.tiles) else { return self.no_path() };
            if let Some((path, room)) = self.follow(&watershed)? {
                return Ok(JointCutOutcome::Path(path, room));
            }
            self.test_faces(&watershed.cut)?;
            if watershed.cut.is_empty()
                || watershed.cut.iter().any(|&face| !self.tiles.faces()[face].is_closed())
            {
                self.refine(&watershed)?;
            }
        }
        Ok(JointCutOutcome::Working)
    }

    /// The ends are free, so only floats beyond their range could leave one with no tile.
    fn no_path(&self) -> Result<JointCutOutcome, Limit> {
        let has_tile = |end: usize| self.tiles.tiles().iter().any(|tile| tile.holds()[end]);
        (has_tile(0) && has_tile(1)).then_some(JointCutOutcome::NoPath).ok_or(Limit::Precision(MARGIN_BITS))
    }

    /// Does a task for each item on all threads, and counts their work.
    fn each<T: Send>(
        &self,
        items: &[usize],
        task: impl Fn(&JointBoxTester, &Tiles<Tile>, usize, &mut u64) -> Result<T, Limit> + Sync,
    ) -> Result<Vec<T>, Limit> {
        let (tester, tiles, budget) = (&self.tester, &self.tiles, self.verifier.budget);
        let done = parallel::map(items, 8 * items.len() as u64, |&item| {
            budget.check()?;
            let mut ticks = 0;
            Ok((task(tester, tiles, item, &mut ticks)?, ticks))
        })?;
        self.verifier.spend(done.iter().map(|(_, ticks)| ticks).sum());
        Ok(done.into_iter().map(|(result, _)| result).collect())
    }

    /// A face gets the room of its tighter tile, unless something is in the way between their points.
    fn measure_new_faces(&mut self) -> Result<(), Limit> {
        let (faces, ends, pairs, budget) =
            (self.tiles.faces(), &self.ends, &self.pairs, self.verifier.budget);
        let new: Vec<usize> = (0..faces.len()).filter(|&face| faces[face].room.is_nan()).collect();
        let most = self.room;
        let rooms = self.each(&new, |tester, tiles, face, ticks| {
            let [a, b] = tiles.beside(&faces[face]);
            let room = a.room.min(b.room);
            if room <= 0.0 {
                return Ok(room);
            }
            let verifier = LinkageVerifier::of_pairs(tester.world, pairs.clone(), budget);
            let is_clear =
                verifier.is_clear(&a.point(tester, ends), &b.point(tester, ends), kept(room, most))?;
            *ticks += (1 + verifier.work()) * TICKS_PER_UNIT;
            Ok(if is_clear { room } else { -0.25 * a.size.min(b.size) })
        })?;
        new.into_iter().zip(rooms).for_each(|(face, room)| self.tiles.face_mut(face).room = room);
        Ok(())
    }

    /// The route and the room that it keeps, if all its motions are verified.
    fn follow(&self, watershed: &Watershed) -> Result<Option<(Vec<Joints>, f64)>, Limit> {
        let rooms = watershed.crossings.iter().map(|&face| self.tiles.faces()[face].room);
        let room = kept(rooms.fold(f32::INFINITY, f32::min), self.room);
        if room <= 0.0 {
            return Ok(None);
        }
        let points =
            watershed.route.iter().map(|&tile| self.tiles.tiles()[tile].point(&self.tester, &self.ends));
        let mut path: Vec<Joints> =
            [self.ends[0].clone()].into_iter().chain(points).chain([self.ends[1].clone()]).collect();
        path.dedup();
        for pair in path.windows(2) {
            if !self.verifier.is_clear(&pair[0], &pair[1], room)? {
                return Ok(None);
            }
        }
        Ok(Some((path, room)))
    }

    fn test_faces(&mut self, cut: &[usize]) -> Result<(), Limit> {
        let faces = self.tiles.faces();
        let untried: Vec<usize> =
            cut.iter().copied().filter(|&face| faces[face].state == FaceState::Untried).collect();
        let states = self.each(&untried, |tester, tiles, face, ticks| {
            let [first, second] = tiles.beside(&faces[face]);
            let joints = first
                .joints
                .shared_face(&second.joints, faces[face].is_across)
                .expect("its tiles share a face");
            let is_blocked =
                faces[face].room <= 0.0 && matches!(tester.test(&joints, ticks), JointBoxVerdict::Blocked);
            Ok(if is_blocked { FaceState::Closed } else { FaceState::Open })
        })?;
        untried.into_iter().zip(states).for_each(|(face, state)| self.tiles.face_mut(face).state = state);
        Ok(())
    }

    fn refine(&mut self, watershed: &Watershed) -> Result<(), Limit> {
        let (tiles, faces, ends) = (self.tiles.tiles(), self.tiles.faces(), &self.ends);
        let size = |tile: usize| if tiles[tile].axis.is_some() { tiles[tile].size } else { 0.0 };
        let chosen = watershed
            .tiles_to_split(&self.tiles, size, |face| face.state == FaceState::Open && face.room <= 0.0);
        if chosen.is_empty() && !watershed.cut.iter().any(|&face| faces[face].is_closed()) {
            return Err(Limit::Precision(MARGIN_BITS));
        }
        let splits = self.each(&chosen, |tester, _, number, ticks| {
            let tile = &tiles[number];
            let halves =
                tile.axis.and_then(|axis| tile.joints.halves(axis)).expect("a tile with an axis has halves");
            Ok((number, halves.map(|half| Tile::new(tester, half, ends, ticks))))
        })?;
        self.tiles.refine(splits);
        Ok(())
    }
}

/// What a motion keeps to spare between points that have about `room`.
fn kept(room: f32, most: f64) -> f64 {
    most.min(f64::from(room) / 8.0)
}
