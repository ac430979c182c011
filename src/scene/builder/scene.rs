//! Describing a whole scene.

use std::sync::Arc;

use crate::input::Allowance;
use crate::scene::error::SceneError;
use crate::scene::model::Scene;
use crate::scene::spec::{Number, Point, QuerySpec, RobotSpec, SceneSpec, ShapeSpec};
use crate::scene::validate::{check_fits_a_file, check_scene};

/// A scene under construction. See the [module](super) for examples.
#[derive(Clone, Debug)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct SceneBuilder(SceneSpec);

impl Scene {
    /// Starts a scene with this robot, in an empty and unbounded workspace.
    pub fn builder(robot: impl Into<RobotSpec>) -> SceneBuilder {
        SceneBuilder(SceneSpec {
            name: None,
            robot: robot.into(),
            bounds: None,
            clearance: 0.into(),
            shared: Arc::default(),
            obstacles: Vec::new(),
            queries: Vec::new(),
        })
    }

    /// Starts a scene like this one. The obstacles are shared, not copied or validated again.
    ///
    /// ```
    /// use pianomover::Scene;
    /// use pianomover::builder::{circle, translating};
    ///
    /// let ladder = Scene::load("scenes/ladder.ron")?;
    /// let careful = ladder.to_builder().clearance(0.05).build()?;
    /// let disc = ladder.to_builder().robot(translating(circle([0, 0], 0.4))).clear_queries().build()?;
    /// assert_eq!(careful.obstacles(), disc.obstacles());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_builder(&self) -> SceneBuilder {
        let queries = self.queries.iter().map(|query| QuerySpec {
            name: query.name.clone(),
            start: (&query.start).into(),
            goal: (&query.goal).into(),
        });
        SceneBuilder(SceneSpec {
            name: self.name.clone(),
            robot: (&self.robot).into(),
            bounds: self.bounds.as_ref().map(|bounds| ((&bounds.min).into(), (&bounds.max).into())),
            clearance: (&self.clearance).into(),
            shared: Arc::clone(&self.obstacles),
            obstacles: Vec::new(),
            queries: queries.collect(),
        })
    }
}

impl SceneBuilder {
    /// Sets the title.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.0.name = Some(name.into());
        self
    }

    /// Replaces the robot. If its coordinates differ, [`clear_queries`](Self::clear_queries) too.
    pub fn robot(mut self, robot: impl Into<RobotSpec>) -> Self {
        self.0.robot = robot.into();
        self
    }

    /// Sets the box that the whole robot stays strictly inside.
    pub fn bounds(mut self, min: impl Into<Point>, max: impl Into<Point>) -> Self {
        self.0.bounds = Some((min.into(), max.into()));
        self
    }

    /// Removes the bounds.
    pub fn unbounded(mut self) -> Self {
        self.0.bounds = None;
        self
    }

    /// Sets the distance by which things that may not touch stay apart.
    pub fn clearance(mut self, clearance: impl Into<Number>) -> Self {
        self.0.clearance = clearance.into();
        self
    }

    /// Adds an obstacle.
    pub fn obstacle(self, shape: impl Into<ShapeSpec>) -> Self {
        self.obstacles([shape])
    }

    /// Adds each shape as an obstacle.
    pub fn obstacles(mut self, shapes: impl IntoIterator<Item: Into<ShapeSpec>>) -> Self {
        self.0.obstacles.extend(shapes.into_iter().map(Into::into));
        self
    }

    /// Keeps only the obstacles whose index, counted from 0, passes the test.
    pub fn retain_obstacles(mut self, keep: impl FnMut(usize) -> bool) -> Self {
        let mut verdicts = (0..).map(keep);
        let mut is_kept = || verdicts.next() == Some(true);
        self.0.shared = Arc::new(self.0.shared.iter().filter(|_| is_kept()).cloned().collect());
        self.0.obstacles.retain(|_| is_kept());
        self
    }

    /// Adds a query, with angles in degrees. Each needs a name of its own.
    pub fn query(mut self, name: impl Into<String>, start: impl Into<Point>, goal: impl Into<Point>) -> Self {
        self.0.queries.push(QuerySpec { name: name.into(), start: start.into(), goal: goal.into() });
        self
    }

    /// Removes all queries.
    pub fn clear_queries(mut self) -> Self {
        self.0.queries.clear();
        self
    }

    /// Validates the scene by the rules and the limits of a scene file, so that
    /// [`Scene::to_ron`] reads back. Teams are flattened, and formulas simplified as the parser would.
    ///
    /// # Errors
    /// At the first part that is not valid, in the order robot, bounds, clearance, obstacles, queries.
    pub fn build(self) -> Result<Scene, SceneError> {
        let mut allowance = Allowance::default();
        let scene = check_scene(self.0, &mut allowance)?;
        check_fits_a_file(&scene, &allowance)?;
        Ok(scene)
    }

    /// As [`Self::build`], for a reader, which has applied the limits on size to its own text and
    /// has this much of its allowance left.
    pub(crate) fn build_from_text(self, allowance: &mut Allowance) -> Result<Scene, SceneError> {
        // Placed points, quaternions and mesh files are longer written out than the text that gave them.
        let may_grow = self.0.may_grow();
        let scene = check_scene(self.0, allowance)?;
        if may_grow || scene.robot.turns_in_space(scene.dimension) {
            check_fits_a_file(&scene, &Allowance::default())?;
        }
        Ok(scene)
    }
}
