//! The front door: a scene in, an outcome out.

mod file;
mod inspect;
mod outcome;
mod thin;

pub use inspect::Chart;
pub use outcome::{Collision, Contact, Outcome, PlanError};

use std::fmt;
use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::number::Rational;
use crate::path::{self, Path, Verifier, Waypoint};
use crate::roadmap::{Saved, Snapshot, Tiling};
use crate::scene::Scene;
use crate::space::{AxisKind, END_STOP_BITS, FreeSpace, Space};

/// Answers queries about one scene. What it builds for one query, it keeps for the next.
///
/// ```
/// use pianomover::{Budget, Outcome, Planner, Scene};
///
/// let scene: Scene = "Scene(
///     robot: Rigid(Segment((-1.4, 0), (1.4, 0))),
///     bounds: (min: (0, 0), max: (6, 6)),
///     obstacles: [Rect(min: (1, 1), max: (6, 6))],
///     queries: [(start: (4.2, 0.5, 0), goal: (0.5, 4.2, -90))],
/// )"
/// .parse()?;
/// let query = &scene.queries()[0];
/// let outcome = Planner::new(&scene).plan(&query.start, &query.goal, &Budget::default())?;
/// assert!(matches!(outcome, Outcome::Path(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Planner {
    scene: Scene,
    free: Arc<FreeSpace>,
    /// The tiling that reaches a hair past irrational joint limits, and the one with end stops.
    tilings: [Option<Tiling>; 2],
    /// Takes the first tiling's place in a planner that was loaded with its roadmap.
    saved: Option<Box<Saved>>,
    snapshot: Option<Snapshot>,
    /// Takes the tilings' place where the free space is not plainly open.
    thin: Option<Box<thin::Thin>>,
    tolerance: Rational,
    /// A tiling for each of the first few of the space's subsystems.
    subsystems: Vec<Tiling>,
}

impl fmt::Debug for Planner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Planner").field("scene", &self.scene.name()).finish_non_exhaustive()
    }
}

impl Planner {
    /// A planner with nothing built yet.
    pub fn new(scene: &Scene) -> Self {
        Self::owning(scene.clone())
    }

    fn owning(scene: Scene) -> Self {
        Self::of_space(Space::new(&scene), scene)
    }

    fn of_space(space: Space, scene: Scene) -> Self {
        Self::of_free_space(Arc::new(FreeSpace::new(space)), scene)
    }

    fn of_free_space(free: Arc<FreeSpace>, scene: Scene) -> Self {
        Self {
            thin: (!free.is_open()).then(|| Box::new(thin::Thin::new(&scene))),
            tolerance: Rational::new(1, 10_000),
            scene,
            free,
            tilings: [None, None],
            saved: None,
            snapshot: None,
            subsystems: Vec::new(),
        }
    }

    /// The scene that it plans in.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Finds a path, or proves that there is none. The work runs on the current `rayon` pool, and
    /// the result does not depend on the number of threads.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Contradiction`].
    pub fn plan(
        &mut self,
        start: &[Rational],
        goal: &[Rational],
        budget: &Budget,
    ) -> Result<Outcome, PlanError> {
        self.require_fit([start, goal])?;
        match self.decide(start, goal, budget) {
            Err(PlanError::Limit(limit)) => Ok(Outcome::Undecided(limit)),
            decided => decided,
        }
    }

    /// What a configuration touches; `None` if it is free.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Limit`].
    pub fn contact(&self, configuration: &[Rational], budget: &Budget) -> Result<Option<Contact>, PlanError> {
        self.require_fit([configuration])?;
        Ok(self.contact_at(configuration, budget)?)
    }

    /// Verifies the straight motions between any waypoints, along their whole length, and finds
    /// the first contact; `None` if the path is free.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Limit`].
    pub fn check(
        &self,
        waypoints: &[Vec<Rational>],
        budget: &Budget,
    ) -> Result<Option<Collision>, PlanError> {
        self.require_fit(waypoints.iter().map(Vec::as_slice))?;
        if let Some(first) = waypoints.first()
            && let Some(contact) = self.contact_at(first, budget)?
        {
            return Ok(Some(Collision { waypoint: 0, share: 0.0, contact }));
        }
        let verifier = Verifier { free: &self.free, budget };
        for (waypoint, pair) in waypoints.windows(2).enumerate() {
            let turns = path::whole_turns(&verifier, &pair[0]);
            let [from, to] = [&pair[0], &pair[1]].map(|end| Waypoint::new(self.unwound(end, &turns)));
            let touch = path::first_contact(&verifier, &from, &to)?
                .map(|(constraint, share)| (share, self.describe(constraint)));
            let faults = self.passed_limits(&pair[0], &pair[1]).chain(touch);
            if let Some((share, contact)) = faults.min_by(|a, b| a.0.total_cmp(&b.0)) {
                return Ok(Some(Collision { waypoint, share, contact }));
            }
        }
        Ok(None)
    }

    fn require_fit<'a>(
        &self,
        configurations: impl IntoIterator<Item = &'a [Rational]>,
    ) -> Result<(), PlanError> {
        let expected = self.free.axes().len();
        let misfit = configurations.into_iter().map(<[Rational]>::len).find(|&found| found != expected);
        misfit.map_or(Ok(()), |found| Err(PlanError::Coordinates { expected, found }))
    }

    /// A configuration's offsets, less some whole turns.
    fn unwound(&self, configuration: &[Rational], turns: &[Rational]) -> Vec<Rational> {
        self.free.offsets(configuration).into_iter().zip(turns).map(|(x, turns)| x - turns).collect()
    }

    fn describe(&self, constraint: usize) -> Contact {
        Contact {
            reason: self.free.space.describe(constraint),
            obstacle: self.free.space.obstacle(constraint),
        }
    }

    /// Each joint that ends a motion outside its limits, with the share of the way at which it left.
    fn passed_limits(&self, from: &[Rational], to: &[Rational]) -> impl Iterator<Item = (f64, Contact)> {
        self.free.axes().iter().enumerate().filter_map(move |(axis, kind)| {
            let AxisKind::Angle { limits: Some((low, high)) } = &kind.kind else {
                return None;
            };
            let limit = (to[axis] < *low).then_some(low).or((to[axis] > *high).then_some(high))?;
            let share = if from[axis] == to[axis] {
                0.0
            } else {
                ((limit - &from[axis]) / (&to[axis] - &from[axis])).to_f64()
            };
            let reason = format!("{} is outside its limits, {low} to {high}", self.scene.coordinates()[axis]);
            Some((share, Contact { reason, obstacle: None }))
        })
    }

    fn contact_at(&self, configuration: &[Rational], budget: &Budget) -> Result<Option<Contact>, Limit> {
        match self.passed_limits(configuration, configuration).next() {
            Some((_, contact)) => Ok(Some(contact)),
            None => Ok(self.free.contact(configuration, budget)?.map(|constraint| self.describe(constraint))),
        }
    }

    fn decide(
        &mut self,
        start: &[Rational],
        goal: &[Rational],
        budget: &Budget,
    ) -> Result<Outcome, PlanError> {
        budget.check()?;
        if let Some(contact) = self.contact_at(start, budget)? {
            return Ok(Outcome::StartBlocked(contact));
        } else if let Some(contact) = self.contact_at(goal, budget)? {
            return Ok(Outcome::GoalBlocked(contact));
        }
        let free = self.free.clone();
        if let Some(thin) = &mut self.thin {
            return thin.decide(&Verifier { free: &free, budget }, [start, goal], &self.tolerance);
        }
        let verifier = Verifier { free: &free, budget };
        let turns = path::whole_turns(&verifier, start);
        let (start, goal) = (self.unwound(start, &turns), free.offsets(goal));
        let mut waypoints = path::direct(&verifier, &start, &goal)?;
        if let (None, Some(saved)) = (&waypoints, &mut self.saved) {
            let Some((corridor, stages)) = saved.route([&start, &goal], budget)? else {
                return Ok(Outcome::NoPath);
            };
            waypoints = path::trace(&verifier, &corridor, &stages, [&start, &goal])?;
        } else if waypoints.is_none() && self.has_stuck_subsystem([&start, &goal], budget)? {
            return Ok(Outcome::NoPath);
        }
        for has_end_stops in [false, true] {
            if waypoints.is_some() {
                break;
            }
            let tiling = self.tiling(has_end_stops, budget)?;
            match tiling.route([&start, &goal], budget)? {
                Some(stages) => waypoints = path::trace(&verifier, tiling, &stages, [&start, &goal])?,
                None if has_end_stops && !free.end_stops.iter().all(|stop| stop.is_exact()) => break,
                None => return Ok(Outcome::NoPath),
            }
        }
        let mut waypoints = path::shorten(&verifier, waypoints.ok_or(Limit::Precision(END_STOP_BITS))?)?;
        if let Some(tiling) = &mut self.tilings[0] {
            waypoints = path::reroute(&verifier, tiling, waypoints)?;
        }
        let wound =
            |point: Vec<Rational>| point.into_iter().zip(&turns).map(|(x, turns)| x + turns).collect();
        let waypoints = path::round(&verifier, waypoints)?.into_iter().map(wound).collect();
        Ok(Outcome::Path(Path::new(&free.space, waypoints)))
    }

    /// Whether part of the robot has no route even with the rest taken away.
    fn has_stuck_subsystem(&mut self, ends: [&[Rational]; 2], budget: &Budget) -> Result<bool, Limit> {
        if self.tilings[0].as_ref().is_some_and(Tiling::is_complete) {
            return Ok(false);
        }
        for (index, constraints) in self.free.space.subsystems().iter().enumerate() {
            if index == self.subsystems.len() {
                self.subsystems.push(Tiling::of_subsystem(self.free.clone(), constraints, budget)?);
            }
            if !self.subsystems[index].has_route(ends, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn tiling(&mut self, has_end_stops: bool, budget: &Budget) -> Result<&mut Tiling, Limit> {
        assert!(self.thin.is_none(), "tiles decide open sets alone");
        Ok(match &mut self.tilings[usize::from(has_end_stops)] {
            Some(tiling) => tiling,
            empty => empty.insert(Tiling::new(self.free.clone(), has_end_stops, budget)?),
        })
    }
}
