//! Robots inside the real one, which are cheaper to plan for.
//!
//! Each has the real robot's coordinates, and is free wherever the real one is. So a path of the real
//! robot is a path of each, and if one has no route there is no path. A route shows nothing.

use std::sync::Arc;

use super::turns::{Progress, Strategy};
use super::windings::{unlimited_axes, widely_limited};
use crate::budget::{Budget, Limit};
use crate::contact::{FreeSpace, subsystems};
use crate::cspace::{Axis, Offsets};
use crate::geometry::{Piece, inscribed_ball, long_chord};
use crate::roadmap::{Clauses, Connection, RouteSearch, TileRoadmap};
use crate::scene::Shape;

/// What an inner robot leaves out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reduction {
    /// All of each body but a ball.
    Ball,
    /// All of each body but a chord.
    Chord,
    /// Some bodies, or some joint limits.
    Constraints,
}

pub(super) struct InnerRobot {
    reduction: Reduction,
    free: Arc<FreeSpace>,
    axes: Vec<Axis>,
    clauses: Clauses,
    roadmap: Option<TileRoadmap>,
}

impl InnerRobot {
    /// Those worth asking, cheapest first.
    pub fn all(free: &Arc<FreeSpace>) -> Vec<Self> {
        let new = |reduction, free: &Arc<FreeSpace>, kept: Option<usize>, clauses| Self {
            reduction,
            free: free.clone(),
            axes: unlimited_axes(free.space().axes(), kept),
            clauses,
            roadmap: None,
        };
        let subsets = subsystems(free).into_iter().map(Clauses::Subset);
        let mut all: Vec<Self> =
            subsets.map(|subset| new(Reduction::Constraints, free, None, subset)).collect();
        for (reduction, shrink) in [(Reduction::Ball, ball as Shrink), (Reduction::Chord, chord)] {
            if let Some(smaller) = with_smaller_bodies(free, shrink) {
                all.push(new(reduction, &smaller, None, Clauses::Constraints));
            }
        }
        let wide: Vec<usize> = widely_limited(free.space().axes()).collect();
        if !wide.is_empty() {
            let kept =
                [None].into_iter().chain(wide.iter().map(|&axis| Some(axis)).filter(|_| wide.len() > 1));
            all.extend(kept.map(|kept| new(Reduction::Constraints, free, kept, Clauses::Constraints)));
        }
        all
    }

    pub fn reduction(&self) -> Reduction {
        self.reduction
    }

    pub fn roadmap(&self) -> Option<&TileRoadmap> {
        self.roadmap.as_ref()
    }
}

/// A part of the body that these pieces make, if that is simpler than the body. The flag says
/// whether the body turns.
type Shrink = fn(&[Piece], bool) -> Option<Shape>;

fn ball(pieces: &[Piece], _: bool) -> Option<Shape> {
    let ball = inscribed_ball(pieces).filter(|_| !matches!(pieces, [only] if only.vertices.len() == 1))?;
    Some(Shape::Convex { points: vec![ball.center], radius: ball.radius })
}

fn chord(pieces: &[Piece], turns: bool) -> Option<Shape> {
    let chord =
        long_chord(pieces).filter(|_| turns && !matches!(pieces, [only] if only.vertices.len() <= 2))?;
    Some(Shape::Convex { points: chord.vertices, radius: chord.radius })
}

/// `None` if no body shrinks.
fn with_smaller_bodies(free: &FreeSpace, shrink: Shrink) -> Option<Arc<FreeSpace>> {
    let scene = free.scene();
    let robot = scene.robot().with_shapes(&|shape, turns| shrink(&shape.pieces(), turns));
    if robot == *scene.robot() {
        return None;
    }
    // A number with too many digits for a scene only costs this shortcut.
    let smaller = scene.to_builder().robot(robot).build().ok()?;
    Some(Arc::new(FreeSpace::new(&smaller)))
}

/// One query, put to each inner robot in turn until one has no route.
pub(super) struct InnerSearch<'a> {
    real: &'a FreeSpace,
    ends: [&'a Offsets; 2],
    /// Those still to ask, the next one last.
    robots: Vec<&'a mut InnerRobot>,
    search: Option<RouteSearch>,
    finished_work: u64,
    budget: &'a Budget,
}

impl<'a> InnerSearch<'a> {
    pub fn new(
        real: &'a FreeSpace,
        ends: [&'a Offsets; 2],
        robots: impl DoubleEndedIterator<Item = &'a mut InnerRobot>,
        budget: &'a Budget,
    ) -> Self {
        Self { real, ends, robots: robots.rev().collect(), search: None, finished_work: 0, budget }
    }

    fn ask_next(&mut self, max_work: u64) -> Result<Connection, Limit> {
        let Some(robot) = self.robots.last_mut() else { return Ok(Connection::Unknown) };
        let roadmap = match &mut robot.roadmap {
            Some(roadmap) => roadmap,
            empty => empty.insert(TileRoadmap::new(
                robot.free.clone(),
                &robot.axes,
                robot.clauses.clone(),
                self.budget,
            )?),
        };
        let search = match &mut self.search {
            Some(search) => search,
            empty => {
                let [start, goal] =
                    self.ends.map(|end| robot.free.space().offsets(&self.real.space().configuration(end)));
                empty.insert(roadmap.start_search([&start, &goal], self.budget)?)
            }
        };
        roadmap.advance(search, max_work.saturating_sub(self.finished_work), self.budget)
    }
}

impl Strategy for InnerSearch<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress, Limit> {
        while !self.robots.is_empty() {
            match self.ask_next(max_work) {
                Ok(Connection::Unknown) => return Ok(Progress::Working),
                Ok(Connection::None) => return Ok(Progress::NoPath),
                Err(limit @ (Limit::Time | Limit::Cancelled)) => return Err(limit),
                Ok(Connection::Found(_)) | Err(_) => {
                    self.finished_work += self.search.take().map_or(0, |search| search.work());
                    self.robots.pop();
                }
            }
        }
        Ok(Progress::GaveUp)
    }
}
