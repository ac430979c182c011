//! Cuts for the first body of a chain, then for the first two, and so on up to the whole robot. Each has few joints,
//! and a path of the robot is a path of each.

use super::route::Route;
use crate::budget::{Budget, Limit};
use crate::contact::linkage::LinkageWorld;
use crate::cspace::linkage::Joints;
use crate::kinematics::Travel;
use crate::planner::turns::{Progress, Strategy};
use crate::roadmap::linkage::{JointCutOutcome, JointCutSearch};

/// This many stages are worked on at once, each with a third of the share of the one before.
const OPEN_STAGES: usize = 3;

/// The work of preparing a stage for each piece of the robot, in about microseconds.
const WORK_PER_PIECE: u64 = 4;

pub(super) struct FirstBodies<'a> {
    world: &'a LinkageWorld,
    ends: &'a [Joints; 2],
    room: f64,
    budget: &'a Budget,
    /// The numbers of the pairs in each stage that has yet to begin, the next one last.
    stages: Vec<Vec<usize>>,
    /// Each with the work that it has been given, and whether it is the whole robot.
    searches: Vec<(JointCutSearch<'a>, u64, bool)>,
    given: u64,
}

impl<'a> FirstBodies<'a> {
    /// The ends are free, and have twice `room` to spare.
    pub fn new(world: &'a LinkageWorld, ends: &'a [Joints; 2], room: f64, budget: &'a Budget) -> Self {
        let pieces: usize = world.groups[1..].iter().map(|group| group.pieces.set.tree.pieces().len()).sum();
        let given = WORK_PER_PIECE * pieces as u64;
        Self { world, ends, room, budget, stages: stages(world), searches: Vec::new(), given }
    }
}

/// For each body, the pairs that only the joints above it move; and all that only a URDF's joints move.
fn stages(world: &LinkageWorld) -> Vec<Vec<usize>> {
    let linkage = &world.linkage;
    let has_range = |k: &usize| matches!(linkage.travels[*k], Travel::Limited(_) | Travel::Endless);
    let above =
        |body: usize| linkage.joints_above(body).map(|joint| linkage.joints[joint].coordinate).collect();
    let mut sets: Vec<Vec<usize>> = world.groups.iter().map(|group| above(group.body)).collect();
    sets.retain(|set| set.iter().all(has_range));
    sets.sort_by_key(Vec::len);
    sets.push((0..linkage.travels.len()).filter(has_range).collect());
    let mut stages = Vec::new();
    for set in sets {
        let is_within = |pair: &usize| {
            world.pairs[*pair]
                .chain
                .joints()
                .all(|(joint, _)| set.contains(&linkage.joints[joint].coordinate))
        };
        let pairs: Vec<usize> = (0..world.pairs.len()).filter(is_within).collect();
        if !pairs.is_empty() && !stages.contains(&pairs) {
            stages.push(pairs);
        }
    }
    stages.reverse();
    stages
}

impl Strategy<Route> for FirstBodies<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress<Route>, Limit> {
        let (mut left, mut last_limit) = (max_work.saturating_sub(self.given), None);
        self.given += left;
        let mut place = 0;
        while left > 0 && place < OPEN_STAGES {
            if place == self.searches.len() {
                let Some(pairs) = self.stages.pop() else { break };
                let is_whole = pairs.len() == self.world.pairs.len();
                self.searches.push((
                    JointCutSearch::new(self.world, pairs, self.ends, self.room, self.budget)?,
                    0,
                    is_whole,
                ));
            }
            let is_last =
                place + 1 == OPEN_STAGES || place + 1 == self.searches.len() && self.stages.is_empty();
            let (search, given, is_whole) = &mut self.searches[place];
            let share = if is_last { left } else { left - left / 3 };
            *given += share;
            match search.advance(*given) {
                Ok(JointCutOutcome::NoPath) => return Ok(Progress::NoPath),
                Ok(JointCutOutcome::Path(joints, room)) if *is_whole => {
                    return Ok(Progress::Path(Route { joints, room, work: max_work }));
                }
                Ok(JointCutOutcome::Working) => {
                    left -= share;
                    place += 1;
                }
                ended => {
                    last_limit = ended.err().or(last_limit);
                    self.searches.remove(place);
                }
            }
        }
        match self.searches.is_empty() && self.stages.is_empty() {
            true => last_limit.map_or(Ok(Progress::GaveUp), Err),
            false => Ok(Progress::Working),
        }
    }
}
