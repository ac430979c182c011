//! The public [`Planner`]. It checks its arguments, and hands each question to its engine.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use petgraph::graph::NodeIndex;

use super::check::Geometry;
use super::decide::decide;
use super::engine::{Engine, Settings};
use super::outcome::{Collision, Contact, Outcome, PlanError};
use super::room::{Clearance, Site, Style, largest_clearance};
use super::saved::SavedEngine;
use super::solid::jam;
use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::cspace::solid::Interpolation;
use crate::cspace::{Atlas, Configuration};
use crate::formula::Formula;
use crate::input::limits::{FILE_BYTES, ROADMAP_BYTES};
use crate::input::{InputError, check_size, read_file_within};
use crate::number::{Rational, Sign};
use crate::roadmap::{self, Roadmap};
use crate::scene::{Query, Scene};

/// Rational coordinates for part of the configuration space, with the free space's formula in them.
///
/// Variable `i` stands for coordinate `i`. A length is `origin[i] + x`, and an angle is
/// `origin[i] + 2 atan(x)` in degrees, for `x` from -1 to 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chart {
    /// The configuration at which every variable is zero.
    pub origin: Vec<Rational>,
    /// Holds exactly where nothing touches. Joint limits are not part of it.
    pub free: Formula,
}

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
    geometry: Geometry,
    engine: Engine,
    settings: Settings,
    style: Style,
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
        let geometry = Geometry::new(&scene, || Arc::new(FreeSpace::new(&scene)));
        Self::of_parts(Engine::new(&scene, &geometry), geometry, scene)
    }

    fn of_parts(engine: Engine, geometry: Geometry, scene: Scene) -> Self {
        Self {
            scene,
            geometry,
            engine,
            settings: Settings { tolerance: Rational::new(1, 10_000), may_sample: true },
            style: Style::default(),
        }
    }

    /// A planner for a scene file, or for a roadmap saved by [`Self::to_bytes`].
    ///
    /// # Errors
    /// If the file cannot be read, is no scene, or is a truncated, altered or newer roadmap.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let limit = |start: &[u8]| if roadmap::is_roadmap(start) { ROADMAP_BYTES } else { FILE_BYTES };
        let bytes = read_file_within(path.as_ref(), limit)?;
        if !roadmap::is_roadmap(&bytes) {
            return Ok(Self::owning(Scene::from_file(path.as_ref(), &bytes)?));
        }
        Self::from_bytes(&path.as_ref().to_string_lossy(), bytes)
    }

    /// As [`Self::load`], from a file's contents. Errors call them `source_name`.
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn from_bytes(source_name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self, InputError> {
        let bytes = bytes.into();
        if !roadmap::is_roadmap(&bytes) {
            return Ok(Self::owning(Scene::from_bytes(source_name, &bytes)?));
        }
        check_size(source_name, bytes.len() as u64, ROADMAP_BYTES)?;
        let (scene, saved) = roadmap::open(source_name, bytes)?;
        let geometry = Geometry::new(&scene, || saved.free().clone());
        Ok(Self::of_parts(Engine::Saved(Box::new(SavedEngine::new(saved))), geometry, scene))
    }

    /// The scene that it plans in.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Sets how closely later paths through thin cells follow their curves; see [`Path::tolerance`](crate::Path::tolerance).
    /// It is 1e-4 at first. A hundredth of the tolerance takes about ten times the waypoints.
    ///
    /// # Errors
    /// [`PlanError::Tolerance`] unless it is positive.
    pub fn set_tolerance(&mut self, tolerance: Rational) -> Result<(), PlanError> {
        if tolerance.sign() != Sign::Positive {
            return Err(PlanError::Tolerance);
        }
        self.settings.tolerance = tolerance;
        Ok(())
    }

    /// Sets whether a sampler may propose paths, as it may at first. Without it, paths come from the
    /// roadmap alone, which is slower in most scenes. Every path is verified either way, and no
    /// [`Outcome::NoPath`] rests on a sample.
    pub fn set_sampling(&mut self, may_sample: bool) {
        self.settings.may_sample = may_sample;
    }

    /// Makes later paths keep this far from everything wherever there is room, and take about the middle where there
    /// is not. Unlike the scene's clearance it is only a wish, and changes no outcome. It is zero at first.
    ///
    /// # Errors
    /// [`PlanError::Margin`] if it is negative, or [`PlanError::NoClearance`].
    pub fn set_margin(&mut self, margin: Rational) -> Result<(), PlanError> {
        self.style.set_margin(&self.scene, margin)
    }

    /// Sets whether each motion of later paths must turn on the spot, or drive straight along the body's x axis
    /// to within 0.01 degrees. It drives forwards where there is room to turn. Such a path exists whenever any does,
    /// but one through a very tight place may need more stops than the budget allows.
    ///
    /// # Errors
    /// [`PlanError::NoHeading`] unless the robot is one `Rigid` body in the plane.
    pub fn set_differential(&mut self, is_differential: bool) -> Result<(), PlanError> {
        self.style.set_differential(&self.scene, is_differential)
    }

    /// Finds a path, or proves that there is none. The work runs on the current `rayon` pool, and
    /// the result does not depend on the number of threads. Here and below, the rotation of a body in
    /// space is a quaternion `qx, qy, qz, qw`, or else roll, pitch and yaw in degrees.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`], [`PlanError::ZeroQuaternion`] or [`PlanError::Contradiction`].
    pub fn plan(
        &mut self,
        start: &[Rational],
        goal: &[Rational],
        budget: &Budget,
    ) -> Result<Outcome, PlanError> {
        let ends = [self.configuration(start)?, self.configuration(goal)?];
        match decide(&self.geometry, &mut self.engine, ends.each_ref(), &self.settings, budget) {
            Ok(Outcome::Path(path)) => {
                Ok(self.style.applied(self.site(budget), path).map_or_else(Outcome::Undecided, Outcome::Path))
            }
            Err(PlanError::Limit(limit)) => Ok(Outcome::Undecided(limit)),
            decided => decided,
        }
    }

    /// Bounds the largest clearance with which there is a path, to within `precision`. Both bounds are proved. If
    /// the budget ends first, they are further apart. The scene's own clearance plays no part, and nor do
    /// [`Self::set_margin`] and [`Self::set_differential`].
    ///
    /// ```
    /// use pianomover::{Budget, Planner, Rational, Scene};
    ///
    /// // A disc 1 wide passes a door 2 wide.
    /// let scene: Scene = "Scene(
    ///     robot: Translating(Circle(radius: 0.5)),
    ///     bounds: (min: (0, 0), max: (9, 6)),
    ///     obstacles: [Segment((4, 2), (4, 6))],
    ///     queries: [(start: (2, 4), goal: (7, 4))],
    /// )"
    /// .parse()?;
    /// let (query, precision) = (&scene.queries()[0], Rational::new(1, 1000));
    /// let room = Planner::new(&scene).clearance(&query.start, &query.goal, &precision, &Budget::default())?;
    /// let half = Some(Rational::new(1, 2));
    /// assert!(room.at_least < half && half <= room.below);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`PlanError::Precision`], [`PlanError::NoClearance`], [`PlanError::NothingToAvoid`],
    /// [`PlanError::Coordinates`] or [`PlanError::ZeroQuaternion`].
    pub fn clearance(
        &self,
        start: &[Rational],
        goal: &[Rational],
        precision: &Rational,
        budget: &Budget,
    ) -> Result<Clearance, PlanError> {
        let ends = [self.configuration(start)?, self.configuration(goal)?];
        largest_clearance(self.site(budget), ends.each_ref(), precision)
    }

    fn site<'a>(&'a self, budget: &'a Budget) -> Site<'a> {
        Site { scene: &self.scene, geometry: &self.geometry, settings: &self.settings, budget }
    }

    /// What a configuration touches; `None` if it is free.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Limit`].
    pub fn contact(&self, configuration: &[Rational], budget: &Budget) -> Result<Option<Contact>, PlanError> {
        Ok(self.geometry.contact(&self.configuration(configuration)?, budget)?)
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
        Ok(self.geometry.collision(&self.configurations(waypoints)?, Interpolation::Linear, budget)?)
    }

    /// As [`Self::check`], but each body in space turns at a steady rate between waypoints, the short way, as
    /// OMPL and ROS play a path. For other robots it is the same.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Limit`].
    pub fn check_slerp(
        &self,
        waypoints: &[Vec<Rational>],
        budget: &Budget,
    ) -> Result<Option<Collision>, PlanError> {
        Ok(self.geometry.collision(&self.configurations(waypoints)?, Interpolation::Slerp, budget)?)
    }

    /// Verifies that every point of a polyline is within `tolerance` of the free space, and
    /// otherwise finds the first motion that strays, with a place on it that is too far out.
    ///
    /// A plainly open free space has no thin cells, so there this is [`Self::check`].
    ///
    /// # Errors
    /// [`PlanError::Coordinates`], [`PlanError::Tolerance`] if it is negative, or [`PlanError::Limit`].
    pub fn check_within(
        &self,
        waypoints: &[Vec<Rational>],
        tolerance: &Rational,
        budget: &Budget,
    ) -> Result<Option<Collision>, PlanError> {
        if tolerance.sign() == Sign::Negative {
            return Err(PlanError::Tolerance);
        }
        let waypoints = self.configurations(waypoints)?;
        match (self.geometry.collision(&waypoints, Interpolation::Linear, budget)?, &self.engine) {
            (Some(first), Engine::Thin(thin)) if !tolerance.is_zero() => {
                Ok(thin.first_stray(&waypoints, first.waypoint, tolerance, budget)?)
            }
            (exact, _) => Ok(exact),
        }
    }

    /// Whether a path joins two configurations. On a built or loaded roadmap this takes two point
    /// locations and a comparison, unless a joint limit is not a multiple of 90 degrees: a "yes" is
    /// then confirmed by planning.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Limit`].
    pub fn are_connected(
        &mut self,
        start: &[Rational],
        goal: &[Rational],
        budget: &Budget,
    ) -> Result<bool, PlanError> {
        let Some(from) = self.if_free(start, budget)? else { return Ok(false) };
        let Some(to) = self.if_free(goal, budget)? else { return Ok(false) };
        match self.engine.are_connected([&from, &to], budget)? {
            Some(answer) => Ok(answer),
            None => Ok(self.engine.plan([&from, &to], &self.settings, budget)?.is_some()),
        }
    }

    /// Charts that cover the configuration space.
    ///
    /// # Errors
    /// If the budget runs out, or [`Limit::NoRoadmap`].
    pub fn charts(&self, budget: &Budget) -> Result<Vec<Chart>, Limit> {
        let free = self.engine.free()?;
        let (space, mut charts) = (free.space(), Vec::new());
        for chart in Atlas::new(space.axes(), budget)?.charts {
            budget.check()?;
            charts.push(Chart {
                origin: space.chart_origin(&chart.windows).0,
                free: free.formula_in(chart.parity),
            });
        }
        Ok(charts)
    }

    /// Builds the whole roadmap, where [`Self::plan`] builds only what a query needs.
    ///
    /// # Errors
    /// If the budget runs out, and what was built is then kept; or [`Limit::NoRoadmap`].
    pub fn build(&mut self, budget: &Budget) -> Result<(), Limit> {
        self.engine.build(budget)
    }

    /// Builds the roadmap outward from a configuration, until it has grown by about `max_tiles`
    /// tiles. True if it then holds all that the configuration can reach.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Limit`].
    pub fn explore(
        &mut self,
        from: &[Rational],
        max_tiles: usize,
        budget: &Budget,
    ) -> Result<bool, PlanError> {
        let Some(from) = self.if_free(from, budget)? else { return Ok(true) };
        Ok(self.engine.explore(&from, max_tiles, budget)?)
    }

    /// The free cells found so far, for petgraph's algorithms. Further work renumbers them.
    ///
    /// # Errors
    /// If the budget runs out, or [`Limit::NoRoadmap`].
    pub fn roadmap(&mut self, budget: &Budget) -> Result<&Roadmap, Limit> {
        self.engine.graph(budget)
    }

    /// The vertex of [`Self::roadmap`] whose cell holds a configuration; `None` if it is not free.
    /// Unless the roadmap is built, this may add to it.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Limit`].
    pub fn locate(
        &mut self,
        configuration: &[Rational],
        budget: &Budget,
    ) -> Result<Option<NodeIndex>, PlanError> {
        let Some(at) = self.if_free(configuration, budget)? else { return Ok(None) };
        self.engine.locate(&at, budget)
    }

    /// Builds the whole roadmap, and gives the contents of a file that holds it with its scene.
    /// Every later release will load that file.
    ///
    /// ```
    /// use pianomover::{Budget, Planner, Scene};
    ///
    /// let scene: Scene = "Scene(
    ///     robot: Point,
    ///     bounds: (min: (0, 0), max: (4, 4)),
    ///     obstacles: [Segment((0, 0), (4, 4))],
    /// )"
    /// .parse()?;
    /// let budget = Budget::default();
    /// let file = Planner::new(&scene).to_bytes(&budget)?;
    ///
    /// let mut planner = Planner::from_bytes("halves.roadmap", file)?;
    /// assert!(!planner.are_connected(&[1.into(), 3.into()], &[3.into(), 1.into()], &budget)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`PlanError::NotOpen`] or [`PlanError::Limit`].
    pub fn to_bytes(&mut self, budget: &Budget) -> Result<Vec<u8>, PlanError> {
        self.engine.save(&self.scene, budget)
    }

    pub(crate) fn check_invariants(&self) -> Result<(), String> {
        self.engine.check_invariants()
    }

    /// For a body in space with no path: about where it gets stuck.
    pub(crate) fn jam(&self, query: &Query, budget: &Budget) -> Option<Vec<Rational>> {
        let Geometry::Solids(world) = &self.geometry else { return None };
        let ends = [self.configuration(&query.start).ok()?, self.configuration(&query.goal).ok()?];
        Some(jam(world, ends.each_ref(), budget).ok()??.0)
    }

    fn configuration(&self, coordinates: &[Rational]) -> Result<Configuration, PlanError> {
        let (robot, dimension) = (self.scene.robot(), self.scene.dimension());
        let miscount =
            PlanError::Coordinates { expected: robot.coordinate_count(dimension), found: coordinates.len() };
        let values = self.scene.full_configuration(coordinates).ok_or(miscount)?;
        let is_zero = |start: usize| values[start..][..4].iter().all(Rational::is_zero);
        match robot.quaternion_starts(dimension).into_iter().any(is_zero) {
            true => Err(PlanError::ZeroQuaternion),
            false => Ok(Configuration(values)),
        }
    }

    fn configurations(&self, waypoints: &[Vec<Rational>]) -> Result<Vec<Configuration>, PlanError> {
        waypoints.iter().map(|waypoint| self.configuration(waypoint)).collect()
    }

    fn if_free(&self, coordinates: &[Rational], budget: &Budget) -> Result<Option<Configuration>, PlanError> {
        let at = self.configuration(coordinates)?;
        Ok(self.geometry.contact(&at, budget)?.is_none().then_some(at))
    }
}
