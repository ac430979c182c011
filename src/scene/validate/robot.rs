//! Checking robots, and the limits on the size of their formulas, which are built without a budget.

use super::checker::{Checked, Checker};
use super::formula::{check_scope, normalized};
use super::mechanism::check_mechanism;
use super::shape::check_body;
use crate::formula::{Formula, check_variable};
use crate::input::limits::{CHAINED_ANGLES, MOVING_JOINTS, VARIABLES, VERTEX_PAIRS};
use crate::input::{Allowance, Span};
use crate::scene::error::Step::{Field, Index};
use crate::scene::error::{Part, SceneError};
use crate::scene::model::{Link, Robot};
use crate::scene::shape::Shape;
use crate::scene::spec::{LinkSpec, RobotForm, RobotSpec};

/// Validates a robot with no scene. Also gives its dimension, if it has one, and the part that
/// shows it. Parts are counted from the robot.
pub(crate) fn check_robot(robot: RobotSpec) -> Checked<(Robot, Option<(usize, Part)>)> {
    let mut allowance = Allowance::default();
    let mut checker = Checker::new(&mut allowance);
    Ok((robot_in(&mut checker, robot)?, checker.dimension))
}

pub(super) fn robot_in(checker: &mut Checker, robot: RobotSpec) -> Checked<Robot> {
    let robot = match robot.0 {
        RobotForm::Point => Robot::Point,
        RobotForm::Translating(shape) => Robot::Translating(check_body(checker, shape)?),
        RobotForm::Rigid(shape) => Robot::Rigid(check_body(checker, shape)?),
        RobotForm::Arm { base, links } => {
            checker.settle(2)?;
            let base = checker.point_field("base", base)?;
            let links =
                checker.within(Field("links"), |checker| checker.list(links, (1, "link"), check_link))?;
            Robot::Arm { base, links }
        }
        RobotForm::Team { members, .. } => {
            let members = checker
                .within(Field("members"), |checker| checker.list(members, (1, "robot"), check_member))?;
            Robot::Team(members.into_iter().flatten().collect())
        }
        RobotForm::Custom { variables, free } => check_custom(checker, variables, &free)?,
        RobotForm::Urdf(spec) => Robot::Urdf(check_mechanism(checker, *spec)?),
        RobotForm::TooDeep => return Err(checker.too_deep()),
    };
    check_moving_joints(checker, &robot)?;
    if robot.coordinate_count(checker.dimension_or_default()) > VARIABLES {
        return Err(checker.error(format!("this robot has more than the limit of {VARIABLES} coordinates")));
    }
    check_angles(checker, &robot)?;
    Ok(robot)
}

fn check_link(checker: &mut Checker, link: LinkSpec) -> Checked<Link> {
    let length = checker.size("length", link.length)?;
    let radius = checker.size("radius", link.radius)?;
    let Some((low, high)) = link.limits else { return Ok(Link { length, radius, limits: None }) };
    checker.within(Field("limits"), |checker| {
        let (low, high) = (checker.number(Index(0), low)?, checker.number(Index(1), high)?);
        if low >= high {
            return Err(checker.error("these limits leave the joint no range").with_help(
                "make `low` less than `high`; a range through 180° is written like `(170, 190)`",
            ));
        }
        Ok(Link { length, radius, limits: Some((low, high)) })
    })
}

/// The robots that a member adds to its team: several, if it is a team itself.
fn check_member(checker: &mut Checker, member: RobotSpec) -> Checked<Vec<Robot>> {
    if matches!(member.0, RobotForm::Custom { .. }) {
        return Err(checker
            .error("a `Custom` robot cannot be in a team")
            .with_help("it has no body for the others to avoid; describe the whole team in one `Custom`"));
    }
    Ok(match robot_in(checker, member)? {
        Robot::Team(members) => members,
        robot => vec![robot],
    })
}

fn check_custom(checker: &mut Checker, variables: Vec<String>, free: &Formula) -> Checked<Robot> {
    let names: Vec<&str> = variables.iter().map(String::as_str).collect();
    checker.within(Field("variables"), |checker| {
        checker.list((0..names.len()).collect(), (1, "variable"), |checker, index| {
            check_variable(names[index], &names[..index], Span::default())
                .map_err(|fault| SceneError::of_fault(&fault, checker.part(&[])))
        })
    })?;
    checker.within(Field("free"), |checker| check_scope(checker, free, variables.len()))?;
    checker.settle(variables.len())?;
    Ok(Robot::Custom { free: normalized(free, variables.len()), variables })
}

fn check_moving_joints(checker: &Checker, robot: &Robot) -> Checked<()> {
    let count = |member: &Robot| match member {
        Robot::Urdf(mechanism) => mechanism.links().iter().filter(|link| link.joint.is_some()).count(),
        _ => 0,
    };
    if robot.members().iter().map(count).sum::<usize>() > MOVING_JOINTS {
        return Err(checker
            .error(format!("this robot has more than the limit of {MOVING_JOINTS} joints that move"))
            .with_help("name those that need not move in `held`"));
    }
    Ok(())
}

/// A contact's polynomials grow severalfold with each angle that moves either of its bodies.
fn check_angles(checker: &Checker, robot: &Robot) -> Checked<()> {
    let angle_count = |member: &Robot| match member {
        Robot::Rigid(_) => 1,
        Robot::Arm { links, .. } => links.len(),
        Robot::Point | Robot::Translating(_) | Robot::Team(_) | Robot::Custom { .. } | Robot::Urdf(_) => 0,
    };
    let mut angles: Vec<usize> = robot.members().iter().map(angle_count).collect();
    angles.sort_unstable();
    let message = match angles.iter().rev().take(2).sum() {
        0..=CHAINED_ANGLES => return Ok(()),
        _ if angles.len() == 1 => format!("this arm has more than the limit of {CHAINED_ANGLES} links"),
        _ => format!("two members of this team have more than the limit of {CHAINED_ANGLES} angles together"),
    };
    Err(checker
        .error(message)
        .with_help("each joint multiplies the work; leave out those that need not move"))
}

/// Each vertex of the robot may meet each vertex of an obstacle or of another member. Scenes with a
/// mesh, a cylinder or a body that turns in space are planned with no formula for each pair.
pub(super) fn check_vertex_pairs(checker: &Checker, robot: &Robot, obstacles: &[Shape]) -> Checked<()> {
    let mut shapes = robot.members().iter().filter_map(Robot::shape).chain(obstacles);
    if robot.has_urdf()
        || robot.turns_in_space(checker.dimension_or_default())
        || shapes.any(Shape::has_mesh_or_cylinder)
    {
        return Ok(());
    }
    let mut others: u64 = obstacles.iter().map(vertex_count).sum();
    let mut pairs = 0;
    for member in robot.members() {
        let vertices = match member {
            Robot::Translating(shape) | Robot::Rigid(shape) => vertex_count(shape),
            Robot::Arm { links, .. } => 2 * links.len() as u64,
            Robot::Point | Robot::Team(_) | Robot::Custom { .. } | Robot::Urdf(_) => 1,
        };
        pairs += vertices * others;
        others += vertices;
    }
    if pairs <= VERTEX_PAIRS {
        return Ok(());
    }
    let message = format!(
        "the robot and what it must avoid make more than the limit of {VERTEX_PAIRS} pairs of vertices"
    );
    Err(checker
        .error(message)
        .with_help("simplify the outlines; a `Circle` or a `Capsule` is exact, and has one vertex or two"))
}

fn vertex_count(shape: &Shape) -> u64 {
    match shape {
        Shape::Convex { points, .. } | Shape::Polyline(points) => points.len() as u64,
        Shape::Polygon { rings } => rings.iter().map(|ring| ring.len() as u64).sum(),
        Shape::Union(parts) => parts.iter().map(vertex_count).sum(),
        Shape::Region(_) | Shape::Cylinder { .. } | Shape::Mesh(_) => 0,
    }
}
