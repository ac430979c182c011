//! Searching for cuts, for the robot or for a part of it.

use super::found::{Found, stances};
use super::hints::{Hint, Sender};
use crate::budget::{Budget, Limit};
use crate::contact::solid::SolidWorld;
use crate::cspace::Configuration;
use crate::cspace::solid::{Pose, Symmetry};
use crate::geometry::{Ball, Piece, long_chord};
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
    /// The whole body, whose usual pivot may be free to pass through walls, with one that is not.
    PivotInBall,
    Ball,
    Chord,
}

impl Part {
    fn new(world: SolidWorld, body: usize, kind: Kind) -> Self {
        let is_thin = world.bodies[0].ball.radius.to_f64() + world.clearance < world.space.size() / 16.0;
        Self { world: if is_thin { world.with_seams_bridged() } else { world }, body, kind }
    }

    /// The robot itself or each member of a team, the ball inside each, and a long chord of each.
    pub fn all(world: &SolidWorld) -> Vec<Self> {
        let mut parts = Vec::new();
        for (body, member) in world.scene.free_bodies().into_iter().enumerate() {
            let with_shape = |shape: Shape| {
                let robot = if member.turns { Robot::Rigid(shape) } else { Robot::Translating(shape) };
                world.with_robot_of(&world.scene.with_robot(robot))
            };
            let Ball { center, radius } = world.bodies[body].ball.clone();
            let ball = Shape::Convex { points: vec![center], radius };
            if world.space.bodies[body].symmetry != Symmetry::Full {
                parts.push(Self::new(with_shape(ball), body, Kind::Ball));
            }
            let whole = match world.bodies.len() {
                1 => Self::new(world.clone(), body, Kind::Robot),
                _ => Self::new(with_shape(member.shape.clone().into_owned()), body, Kind::Member),
            };
            let space = &whole.world.space.bodies[0];
            if space.symmetry != Symmetry::Full && space.pivot != whole.world.bodies[0].ball.center {
                parts.push(Self { world: whole.world.with_pivots_in_balls(), body, kind: Kind::PivotInBall });
            }
            parts.push(whole);
            parts.extend(chord_of(world, body).map(|chord| Self::new(with_shape(chord), body, Kind::Chord)));
        }
        parts
    }

    /// The ways to tile it that are worth trying, each with its share of the work in quarters. The last is the
    /// most thorough.
    pub fn tilings(&self) -> &'static [(Tiling, u64)] {
        match (self.kind, self.world.space.bodies[0].symmetry) {
            (Kind::Chord, _) => &[(Tiling::Poses, 1)],
            (Kind::Ball | Kind::PivotInBall, _) => &[(Tiling::Positions, 2)],
            (_, Symmetry::Full) => &[(Tiling::Positions, 4)],
            (_, Symmetry::Axial(_)) => &[(Tiling::Positions, 2), (Tiling::Poses, 2)],
            (_, Symmetry::None) => &[(Tiling::Positions, 3), (Tiling::Poses, 2)],
        }
    }

    /// Its world, if it is a body's inner ball.
    pub fn ball_world(&self) -> Option<&SolidWorld> {
        (self.kind == Kind::Ball).then_some(&self.world)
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
    sender: Option<Sender<'a>>,
    budget: &'a Budget,
}

impl<'a> CutStrategy<'a> {
    pub fn new(
        real: &SolidWorld,
        part: &'a Part,
        tiling: Tiling,
        ends: [&Configuration; 2],
        sender: Option<Sender<'a>>,
        budget: &'a Budget,
    ) -> Self {
        let own = |end: &Configuration| -> Pose {
            let body = &real.space.bodies[part.body];
            let coordinates = end[body.first..][..if body.turns { 7 } else { 3 }].to_vec();
            part.world.space.poses(&Configuration(coordinates))[0]
        };
        let search = CutSearch::new(&part.world, tiling, ends.map(own), budget);
        Self { part, search, sender, budget }
    }
}

impl Strategy<Found> for CutStrategy<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress<Found>, Limit> {
        let (outcome, world) = (self.search.advance(max_work)?, &self.part.world);
        let poses = self.search.take_hints().into_iter().filter(|_| self.part.is_robot());
        let mut found: Vec<Hint> = poses.map(Hint::Pose).collect();
        let progress = match outcome {
            CutOutcome::Working => Progress::Working,
            CutOutcome::NoPath => Progress::NoPath,
            CutOutcome::Path(poses) if self.part.is_robot() => {
                Progress::Path(Found::Poses(stances(world, poses)))
            }
            CutOutcome::Path(poses) if self.part.ball_world().is_some() && self.sender.is_some() => {
                found.push(Hint::route(world, poses, self.budget));
                Progress::GaveUp
            }
            CutOutcome::Path(_) => Progress::GaveUp,
        };
        if let Some(sender) = &mut self.sender {
            sender.end_round(found);
        }
        Ok(progress)
    }
}
