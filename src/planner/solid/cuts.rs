//! Searching for cuts, for the robot or for a part of it.

use super::found::Found;
use super::hints::Hints;
use crate::budget::{Budget, Limit};
use crate::contact::solid::SolidWorld;
use crate::cspace::Configuration;
use crate::cspace::solid::{Pose, Symmetry};
use crate::geometry::{Piece, long_chord};

use crate::path::solid::ample_room;
use crate::planner::turns::{Progress, Strategy};
use crate::roadmap::solid::{CutOutcome, CutSearch, Tiling};
use crate::scene::{Robot, Shape};

/// One body that is free wherever the robot is.
pub(super) struct Part {
    world: SolidWorld,
    /// The robot's body that it lies in.
    body: usize,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Robot,
    Member,
    Chord,
}

impl Part {
    fn new(world: SolidWorld, body: usize, kind: Kind) -> Self {
        let is_thin = world.bodies[0].ball.radius.to_f64() + world.clearance < world.space.size() / 16.0;
        Self { world: if is_thin { world.with_seams_bridged() } else { world }, body, kind }
    }

    /// The robot itself or each member of a team, and a long chord of each that has six coordinates.
    pub fn all(world: &SolidWorld) -> Vec<Self> {
        let with_robot = |robot: Robot| Some(world.with_robot_of(&world.scene.with_robot(robot)));
        let mut parts = Vec::new();
        for (body, member) in world.scene.free_bodies().into_iter().enumerate() {
            let shape = member.shape.into_owned();
            let alone = match world.bodies.len() {
                1 => Some((world.clone(), Kind::Robot)),
                _ if member.turns => with_robot(Robot::Rigid(shape)).zip(Some(Kind::Member)),
                _ => with_robot(Robot::Translating(shape)).zip(Some(Kind::Member)),
            };
            let chord = chord_of(world, body)
                .and_then(|chord| with_robot(Robot::Rigid(chord)))
                .zip(Some(Kind::Chord));
            parts.extend(alone.into_iter().chain(chord).map(|(world, kind)| Self::new(world, body, kind)));
        }
        parts
    }

    /// The ways to tile it that are worth trying, each with its share of the work in quarters.
    pub fn tilings(&self) -> Vec<(Tiling, u64)> {
        match (self.kind, self.world.space.bodies[0].symmetry) {
            (Kind::Chord, _) => vec![(Tiling::Poses, 1)],
            (_, Symmetry::Full) => vec![(Tiling::Poses, 4)],
            (_, Symmetry::Axial(_)) => vec![(Tiling::Positions, 2), (Tiling::Poses, 3)],
            (_, Symmetry::None) => vec![(Tiling::Positions, 3), (Tiling::Poses, 2)],
        }
    }

    pub fn is_robot(&self) -> bool {
        self.kind == Kind::Robot
    }
}

/// A segment in one piece of a body that is not symmetric, if that is at least half as long as the body.
fn chord_of(world: &SolidWorld, body: usize) -> Option<Shape> {
    let (set, space) = (&world.bodies[body].set, &world.space.bodies[body]);
    let length = |piece: &usize| {
        let [low, high] = set.tree.pieces()[*piece].corners();
        (high - low).norm()
    };
    let longest = (0..set.tree.pieces().len()).max_by(|a, b| length(a).total_cmp(&length(b)))?;
    let exact = set.exact(longest);
    let chord = long_chord(&[Piece::hull(exact.points(), exact.thickening())])?;
    let is_useful = space.symmetry == Symmetry::None && length(&longest) > space.reach;
    is_useful.then_some(Shape::Convex { points: chord.vertices, radius: chord.radius })
}

/// One query, put to one part in one tiling.
pub(super) struct CutStrategy<'a> {
    part: &'a Part,
    search: CutSearch<'a>,
    /// With its number among the strategies.
    hints: Option<(&'a Hints, usize)>,
    round: u64,
}

impl<'a> CutStrategy<'a> {
    pub fn new(
        real: &SolidWorld,
        part: &'a Part,
        tiling: Tiling,
        ends: [&Configuration; 2],
        hints: Option<(&'a Hints, usize)>,
        budget: &'a Budget,
    ) -> Self {
        let own = |end: &Configuration| -> Pose {
            let body = &real.space.bodies[part.body];
            let coordinates = end[body.first..][..if body.turns { 7 } else { 3 }].to_vec();
            part.world.space.poses(&Configuration(coordinates))[0]
        };
        let search = CutSearch::new(&part.world, tiling, ends.map(own), budget);
        Self { part, search, hints: hints.filter(|_| part.is_robot()), round: 0 }
    }
}

impl Strategy<Found> for CutStrategy<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress<Found>, Limit> {
        let (outcome, found) = (self.search.advance(max_work)?, self.search.take_hints());
        self.round += 1;
        if let Some((hints, sender)) = self.hints {
            hints.give(self.round, sender, found);
        }
        Ok(match outcome {
            CutOutcome::Working => Progress::Working,
            CutOutcome::NoPath => Progress::NoPath,
            CutOutcome::Path(poses) if self.part.is_robot() => {
                let (world, ample) = (&self.part.world, ample_room(&self.part.world.space));
                Progress::Path(Found::Poses(
                    poses.into_iter().map(|pose| world.stance([pose].into(), ample, &mut 0)).collect(),
                ))
            }
            CutOutcome::Path(_) => Progress::GaveUp,
        })
    }
}
