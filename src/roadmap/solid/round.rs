//! One round of work on the covers of a cut's faces, on all threads.

use super::cover::Cover;
use super::tiles::{FaceState, PoseTiles};
use crate::budget::{Budget, Limit};
use crate::contact::solid::BoxTester;
use crate::cspace::solid::Pose;
use crate::parallel;

/// The covers of a cut with few faces are parted into about this many jobs, whatever the number of threads.
const JOBS: usize = 16;

/// A cover that has taken this many boxes is near a narrow place.
const HARD: u64 = 200;

pub(super) struct Round {
    /// The boxes that each job gets, beyond a test of the face as a whole.
    pub slice: u64,
    /// Whether covers are parted into jobs.
    pub is_long: bool,
    /// A face is given up on after this many boxes.
    pub patience: u64,
}

#[derive(Default)]
pub(super) struct RoundReport {
    pub boxes: u64,
    pub ticks: u64,
    /// Poses at which covers failed, or are hardest.
    pub hints: Vec<Pose>,
}

impl Round {
    /// A face that seems to have room, holds a free pose, or is given up on is left open.
    pub fn run(
        &self,
        tester: &BoxTester,
        tiles: &mut PoseTiles,
        cut: &[usize],
        budget: &Budget,
    ) -> Result<RoundReport, Limit> {
        let jobs = self.jobs(tiles, cut);
        let done = parallel::map(&jobs, jobs.len() as u64 * (8 + self.slice), |(face, cover)| {
            budget.check()?;
            let (before, mut ticks) = (cover.as_ref().map_or(0, |cover| cover.boxes), 0);
            let mut cover = match cover {
                Some(cover) => cover.clone(),
                None => Cover::new(tester, &tiles.poses_of(&tiles.faces()[*face]), &mut ticks),
            };
            cover.advance(tester, self.slice, &mut ticks);
            Ok::<_, Limit>((*face, cover.boxes - before, ticks, cover))
        })?;
        let (mut report, mut covers) = (RoundReport::default(), Vec::<(usize, Cover)>::new());
        for (face, boxes, ticks, part) in done {
            report.boxes += boxes;
            report.ticks += ticks;
            match covers.last_mut().filter(|(last, _)| *last == face) {
                Some((_, cover)) => cover.absorb(part),
                None => covers.push((face, part)),
            }
        }
        let hard = covers
            .iter()
            .filter(|(_, cover)| cover.boxes > HARD)
            .filter_map(|(_, cover)| cover.next_pose(tester));
        let failed =
            covers.iter().filter(|(_, cover)| cover.witness.is_some()).max_by_key(|(_, cover)| cover.boxes);
        report.hints = hard.take(4).chain(failed.and_then(|(_, cover)| cover.witness)).collect();
        for (face, cover) in covers {
            if cover.is_complete() || cover.witness.is_none() && cover.boxes < self.patience {
                tiles.face_mut(face).state = FaceState::Covering(Box::new(cover));
            }
        }
        Ok(report)
    }

    /// Takes the covers that are left to do out of their faces, which are then open. A face with none yet has `None`.
    fn jobs(&self, tiles: &mut PoseTiles, cut: &[usize]) -> Vec<(usize, Option<Cover>)> {
        let unclosed =
            cut.iter().copied().filter(|&face| !tiles.faces()[face].is_closed()).collect::<Vec<_>>();
        let (parts, mut jobs) = (if self.is_long { JOBS / unclosed.len().max(1) } else { 1 }, Vec::new());
        for number in unclosed {
            let face = tiles.face_mut(number);
            match std::mem::replace(&mut face.state, FaceState::Open) {
                FaceState::Untried if face.room <= 0.0 => jobs.push((number, None)),
                FaceState::Covering(cover) => {
                    jobs.extend(cover.divided(parts).into_iter().map(|part| (number, Some(part))))
                }
                FaceState::Untried | FaceState::Open => {}
            }
        }
        jobs
    }
}
