//! Checking a whole scene: that its parts suit each other.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::checker::{Checked, Checker};
use super::robot::{check_vertex_pairs, robot_in};
use super::shape::{check_shape, check_shared, normalize_regions};
use crate::input::{Allowance, Span, quoted};
use crate::number::Rational;
use crate::scene::error::Step::{Field, Index};
use crate::scene::error::{Part, SceneError};
use crate::scene::model::{Bounds, Query, Robot, Scene};
use crate::scene::shape::Shape;
use crate::scene::spec::{Point, QuerySpec, SceneSpec, ShapeSpec};

pub(in crate::scene) fn check_scene(spec: SceneSpec, allowance: &mut Allowance) -> Checked<Scene> {
    let checker = &mut Checker::new(allowance);
    let robot = checker.within(Field("robot"), |checker| robot_in(checker, spec.robot))?;
    let bounds = spec
        .bounds
        .map(|corners| checker.within(Field("bounds"), |checker| check_bounds(checker, corners, &robot)))
        .transpose()?;
    let clearance = checker.size("clearance", spec.clearance)?;

    let robot_part = || Part(vec![Field("robot")]);
    let custom = matches!(robot, Robot::Custom { .. }).then(robot_part);
    if custom.is_some() && spec.shared.len() + spec.obstacles.len() > 0 {
        let first = checker.part(&[Field("obstacles"), Index(0)]);
        return Err(SceneError::new("a `Custom` robot takes no obstacles", first)
            .also(robot_part(), "its formula is the whole free space")
            .with_help("exclude the obstacle in `free`, with `and not (...)`"));
    }
    let mut obstacles = checker
        .within(Field("obstacles"), |checker| check_obstacles(checker, spec.shared, spec.obstacles))?;
    if let Some(region) = checker.region.clone().filter(|_| robot != Robot::Point) {
        return Err(SceneError::new("a `Region` is an obstacle only for a `Point` robot", region)
            .also(robot_part(), "this robot is not `Point`")
            .with_help("describe the obstacle with shapes, or use `robot: Point`"));
    }
    if let Some((region, index)) =
        checker.region.clone().zip(obstacles.iter().position(Shape::has_mesh_or_cylinder))
    {
        return Err(SceneError::new("a `Region` cannot share a scene with a `Mesh` or a `Cylinder`", region)
            .also(checker.part(&[Field("obstacles"), Index(index)]), "this has one")
            .with_help("describe all the obstacles with shapes, or write a cylinder as a `Region` too"));
    }
    if let Some(formula) = custom.or(checker.region.clone()).filter(|_| !clearance.is_zero()) {
        let part = checker.part(&[Field("clearance")]);
        return Err(SceneError::new("`clearance` cannot be used with `Region` or `Custom`", part)
            .also(formula, "this set is given by a formula")
            .with_help("remove `clearance`, and build the margin into the formula"));
    }
    checker.within(Field("robot"), |checker| check_vertex_pairs(checker, &robot, &obstacles))?;

    let queries = checker.within(Field("queries"), |checker| check_queries(checker, spec.queries, &robot))?;
    let dimension = checker.dimension_or_default();
    if checker.region.is_some() {
        Arc::make_mut(&mut obstacles).iter_mut().for_each(|shape| normalize_regions(shape, dimension));
    }
    Ok(Scene { name: spec.name, robot, bounds, clearance, obstacles, queries, dimension })
}

fn check_bounds(checker: &mut Checker, (min, max): (Point, Point), robot: &Robot) -> Checked<Bounds> {
    let mut corner = |field, point| match robot {
        Robot::Custom { .. } => check_configuration(checker, field, point, robot),
        _ => checker.point_field(field, point),
    };
    let (min, max) = (corner("min", min)?, corner("max", max)?);
    checker.corners(&min, &max)?;
    if let Some(axis) = (0..min.len()).find(|&axis| min[axis] == max[axis]) {
        return Err(SceneError::new("the bounds leave no room", checker.part(&[Field("min")]))
            .label(format!("coordinate {} is the same here", axis + 1))
            .also(checker.part(&[Field("max")]), "and here")
            .with_help("make `min` less than `max` in every coordinate"));
    }
    Ok(Bounds { min, max })
}

fn check_obstacles(
    checker: &mut Checker,
    shared: Arc<Vec<Shape>>,
    added: Vec<ShapeSpec>,
) -> Checked<Arc<Vec<Shape>>> {
    for (index, shape) in shared.iter().enumerate() {
        checker.within(Index(index), |checker| check_shared(checker, shape))?;
    }
    if added.is_empty() {
        return Ok(shared);
    }
    let mut obstacles = Arc::unwrap_or_clone(shared);
    obstacles.reserve_exact(added.len());
    for shape in added {
        obstacles.push(checker.within(Index(obstacles.len()), |checker| check_shape(checker, shape))?);
    }
    Ok(Arc::new(obstacles))
}

fn check_queries(checker: &mut Checker, specs: Vec<QuerySpec>, robot: &Robot) -> Checked<Vec<Query>> {
    let mut indices = FxHashMap::default();
    let mut queries = Vec::with_capacity(specs.len());
    for (index, QuerySpec { name, start, goal }) in specs.into_iter().enumerate() {
        if let Some(first) = indices.insert(name.clone(), index) {
            let name_of = |index| checker.part(&[Index(index), Field("name")]);
            return Err(SceneError::new(format!("two queries are named {}", quoted(&name)), name_of(index))
                .also(name_of(first), "the first is here")
                .with_help("give each query its own name; one with no name is named by its number"));
        }
        queries.push(checker.within(Index(index), |checker| {
            let start = check_configuration(checker, "start", start, robot)?;
            let goal = check_configuration(checker, "goal", goal, robot)?;
            Ok(Query { name, start, goal })
        })?);
    }
    Ok(queries)
}

fn check_configuration(
    checker: &mut Checker,
    field: &'static str,
    point: Point,
    robot: &Robot,
) -> Checked<Vec<Rational>> {
    checker.within(Field(field), |checker| {
        let values = checker.coordinates(point)?;
        // Only point robots leave the dimension open, so the count of coordinates settles it.
        let fitting = [2, 3].into_iter().find(|&dimension| robot.coordinate_count(dimension) == values.len());
        if let (None, Some(dimension)) = (&checker.dimension, fitting) {
            checker.settle(dimension)?;
        }
        let dimension = checker.dimension_or_default();
        let fault = match robot.read_configuration(dimension, &values, Span::default()) {
            Ok(configuration) => return Ok(configuration),
            Err(fault) => fault,
        };
        let mut error = SceneError::of_fault(&fault, checker.part(&[]));
        if let (Robot::Point, Some((_, origin))) = (robot, &checker.dimension) {
            error = error.also(origin.clone(), format!("this makes the scene {dimension}D"));
        }
        Err(if values.len() > robot.coordinate_count(dimension) { error.miscounted() } else { error })
    })
}
