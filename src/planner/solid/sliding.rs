//! Robots that only slide, whose roadmap decides a query exactly, even at a critical size: the ball inside each
//! body, and the robot itself if it has a formula.
//!
//! Their obstacles have a prism inside each cylinder, and nothing within a mesh's triangles. Both only add room.

use std::sync::Arc;

use super::found::Found;
use super::hints::{Hint, Sender};
use crate::budget::{Budget, Limit};
use crate::contact::solid::SolidWorld;
use crate::contact::{FreeSpace, subsystems};
use crate::cspace::solid::{Pose, rounded};
use crate::cspace::{Configuration, Offsets};
use crate::number::Rational;
use crate::path;
use crate::planner::turns::{Progress, Strategy};
use crate::roadmap::{Clauses, Connection, RouteSearch, TileRoadmap};
use crate::scene::{Robot, Shape};
use crate::verify::{Verifier, Waypoint};

/// The work of preparing the formula of one pair of pieces, in about microseconds.
const WORK_PER_PAIR: u64 = 40;

/// A radius with a longer denominator is rounded down, since it is not likely to be critical.
const RADIUS_BITS: u64 = 48;

/// What a route is good for.
pub(super) enum RouteUse<'a> {
    /// It is the real robot's.
    Path,
    /// It is that of the ball in this world, and leads the sampler.
    Hint(&'a SolidWorld, Sender<'a>),
    Nothing,
}

/// One query, put to a robot that slides.
pub(super) struct SlidingStrategy<'a> {
    free: Arc<FreeSpace>,
    route_use: RouteUse<'a>,
    ends: [Offsets; 2],
    /// The sets of constraints still to try, the next one last; `None` until the work has begun.
    left: Option<Vec<Clauses>>,
    search: Option<(TileRoadmap, RouteSearch)>,
    finished_work: u64,
    budget: &'a Budget,
}

impl<'a> SlidingStrategy<'a> {
    /// `pairs` counts the pairs of pieces, which it has to pay for before it begins.
    fn new(
        free: Arc<FreeSpace>,
        pairs: usize,
        ends: [&Configuration; 2],
        route_use: RouteUse<'a>,
        budget: &'a Budget,
    ) -> Self {
        let (ends, finished_work) = (ends.map(|end| free.space().offsets(end)), WORK_PER_PAIR * pairs as u64);
        Self { free, route_use, ends, left: None, search: None, finished_work, budget }
    }

    /// For a free space that is exactly that of the world's robot.
    pub fn of_robot(
        world: &SolidWorld,
        free: Arc<FreeSpace>,
        ends: [&Configuration; 2],
        budget: &'a Budget,
    ) -> Self {
        Self::new(free, world.piece_pairs(), ends, RouteUse::Path, budget)
    }

    pub fn of_balls(
        world: &SolidWorld,
        ends: [&Configuration; 2],
        route_use: RouteUse<'a>,
        budget: &'a Budget,
    ) -> Self {
        let ball = |radius: &Rational| {
            let is_short = radius.denominator().bits() <= RADIUS_BITS;
            let radius = if is_short {
                radius.clone()
            } else {
                Rational::simple_within(&(radius * Rational::new(1023, 1024)), radius)
            };
            Robot::Translating(Shape::Convex { points: vec![vec![Rational::zero(); 3]], radius })
        };
        let balls = Robot::Team(world.bodies.iter().map(|body| ball(&body.ball.radius)).collect());
        let centers = ends.map(|end| {
            let bodies = world.space.bodies.iter().zip(&world.bodies);
            bodies.flat_map(|(space, body)| space.placement(end).apply(&body.ball.center)).collect()
        });
        let free = Arc::new(FreeSpace::new(&world.scene.with_robot(balls)));
        Self::new(
            free,
            world.bodies.len() * world.obstacles.tree.pieces().len(),
            centers.each_ref(),
            route_use,
            budget,
        )
    }

    /// Its path is verified waypoints. It gives up on a route that has no use.
    fn search(&mut self, max_work: u64) -> Result<Progress, Limit> {
        let (ends, budget) = (self.ends.each_ref(), self.budget);
        while self.finished_work < max_work {
            let left = self.left.get_or_insert_with(|| {
                let members = subsystems(&self.free).into_iter().rev().map(Clauses::Subset);
                [Clauses::Constraints].into_iter().chain(members).collect()
            });
            let (roadmap, search) = match &mut self.search {
                Some(begun) => begun,
                empty => {
                    let Some(clauses) = left.pop() else { return Ok(Progress::GaveUp) };
                    let roadmap =
                        TileRoadmap::new(self.free.clone(), self.free.space().axes(), clauses, budget)?;
                    let search = roadmap.start_search(ends, budget)?;
                    empty.insert((roadmap, search))
                }
            };
            match roadmap.advance(search, max_work - self.finished_work, budget)? {
                Connection::Unknown => break,
                Connection::None => return Ok(Progress::NoPath),
                Connection::Found(steps)
                    if left.is_empty() && !matches!(self.route_use, RouteUse::Nothing) =>
                {
                    let route = roadmap.route_along(search, &steps, budget)?;
                    let traced = path::trace(&Verifier::new(&self.free, budget), &route, ends)?;
                    return Ok(traced.map_or(Progress::GaveUp, Progress::Path));
                }
                Connection::Found(_) => {
                    self.finished_work += self.search.take().map_or(0, |(_, search)| search.work())
                }
            }
        }
        Ok(Progress::Working)
    }
}

impl Strategy<Found> for SlidingStrategy<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress<Found>, Limit> {
        let (progress, space) = (self.search(max_work)?, self.free.space());
        Ok(match (progress, &mut self.route_use) {
            (Progress::Path(waypoints), RouteUse::Path) => {
                let verifier = Verifier::new(&self.free, self.budget);
                let waypoints = path::improved(&verifier, waypoints, None);
                Progress::Path(Found::Finished(path::finish(
                    &verifier,
                    waypoints,
                    &space.turns_in(&self.ends[0]),
                )?))
            }
            (Progress::Path(waypoints), RouteUse::Hint(ball, sender)) => {
                let pose = |waypoint: &Waypoint| Pose {
                    position: rounded(&space.configuration(&waypoint.exact()), &ball.space.center),
                    rotation: Default::default(),
                };
                sender.end_round(vec![Hint::route(ball, waypoints.iter().map(pose).collect(), self.budget)]);
                Progress::GaveUp
            }
            (Progress::Working, route_use) => {
                if let RouteUse::Hint(_, sender) = route_use {
                    sender.end_round(Vec::new());
                }
                Progress::Working
            }
            (Progress::NoPath, _) => Progress::NoPath,
            (Progress::GaveUp | Progress::Path(_), _) => Progress::GaveUp,
        })
    }
}
