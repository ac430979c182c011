//! Robots that only slide, whose roadmap decides a query exactly, even at a critical size: the ball inside each
//! body, and the robot itself if it has a formula.
//!
//! Their obstacles have a prism inside each cylinder, and nothing within a mesh's triangles. Both only add room.

use std::sync::Arc;

use super::found::Found;
use crate::budget::{Budget, Limit};
use crate::contact::solid::SolidWorld;
use crate::contact::{FreeSpace, subsystems};
use crate::cspace::{Configuration, Offsets};
use crate::number::Rational;
use crate::path;
use crate::planner::turns::{Progress, Strategy};
use crate::roadmap::{Clauses, Connection, RouteSearch, TileRoadmap};
use crate::scene::{Robot, Shape};
use crate::verify::Verifier;

/// The work of preparing one piece for formulas, in about microseconds.
const WORK_PER_PIECE: u64 = 40;

/// A radius with a longer denominator is rounded down, since it is not likely to be critical.
const RADIUS_BITS: u64 = 48;

/// One query, put to a robot that slides.
pub(super) struct SlidingStrategy<'a> {
    free: Arc<FreeSpace>,
    /// Whether it is the real robot, whose route is a path.
    is_real: bool,
    ends: [Offsets; 2],
    /// The sets of constraints still to try, the next one last; `None` until the work has begun.
    left: Option<Vec<Clauses>>,
    search: Option<(TileRoadmap, RouteSearch)>,
    finished_work: u64,
    budget: &'a Budget,
}

impl<'a> SlidingStrategy<'a> {
    pub fn of_robot(
        world: &SolidWorld,
        free: Arc<FreeSpace>,
        ends: [&Configuration; 2],
        budget: &'a Budget,
    ) -> Self {
        let pieces = world.obstacles.tree.pieces().len() as u64;
        let own = free.scene().robot() == world.scene.robot();
        let factor = if own {
            world.bodies.iter().map(|body| body.set.tree.pieces().len()).sum()
        } else {
            world.bodies.len()
        };
        let ends = ends.map(|end| free.space().offsets(end));
        Self {
            free,
            is_real: false,
            ends,
            left: None,
            search: None,
            finished_work: WORK_PER_PIECE * pieces * factor as u64,
            budget,
        }
    }

    /// The same, for a free space that is exactly the robot's.
    pub fn with_paths(self) -> Self {
        Self { is_real: true, ..self }
    }

    pub fn of_balls(world: &SolidWorld, ends: [&Configuration; 2], budget: &'a Budget) -> Self {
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
        Self::of_robot(
            world,
            Arc::new(FreeSpace::new(&world.scene.with_robot(balls))),
            centers.each_ref(),
            budget,
        )
    }
}

impl Strategy<Found> for SlidingStrategy<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress<Found>, Limit> {
        let (ends, budget) = (self.ends.each_ref(), self.budget);
        while self.finished_work < max_work {
            let left = self.left.get_or_insert_with(|| {
                [Clauses::Constraints]
                    .into_iter()
                    .chain(subsystems(&self.free).into_iter().rev().map(Clauses::Subset))
                    .collect()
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
                Connection::Found(steps) if self.is_real && left.is_empty() => {
                    let (verifier, route) =
                        (Verifier::new(&self.free, budget), roadmap.route_along(search, &steps, budget)?);
                    let Some(waypoints) = path::trace(&verifier, &route, ends)? else {
                        return Ok(Progress::GaveUp);
                    };
                    let (waypoints, turns) =
                        (path::improved(&verifier, waypoints, None), self.free.space().turns_in(ends[0]));
                    return Ok(Progress::Path(Found::Finished(path::finish(&verifier, waypoints, &turns)?)));
                }
                Connection::Found(_) => {
                    self.finished_work += self.search.take().map_or(0, |(_, search)| search.work())
                }
            }
        }
        Ok(Progress::Working)
    }
}
