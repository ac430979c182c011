//! Describing robots.

use super::nesting::{GROUPS, dismantle, shallow};
use crate::formula::Formula;
use crate::scene::model::{Link, Robot};
use crate::scene::spec::{LinkSpec, Number, Point, RobotForm, RobotSpec, ShapeSpec, UrdfSpec};

/// A shape that moves without turning. Its coordinates are those of its origin.
pub fn translating(shape: impl Into<ShapeSpec>) -> RobotSpec {
    RobotSpec(RobotForm::Translating(shape.into()))
}

/// A shape that is turned about its origin, then moved: `x, y, angle` in the plane, and
/// `x, y, z, qx, qy, qz, qw` in space, where a query may also give `x, y, z, roll, pitch, yaw`.
pub fn rigid(shape: impl Into<ShapeSpec>) -> RobotSpec {
    RobotSpec(RobotForm::Rigid(shape.into()))
}

/// A chain of links in the plane, with its first joint at `base`. Its coordinates are the joints' angles.
///
/// ```
/// use pianomover::Scene;
/// use pianomover::builder::{arm, link};
///
/// let scene = Scene::builder(arm([2, 1], [link(1).radius(0.05).limits(0, 180), link(0.6)])).build()?;
/// assert_eq!(scene.coordinates(), ["joint1", "joint2"]);
/// # Ok::<(), pianomover::SceneError>(())
/// ```
pub fn arm(base: impl Into<Point>, links: impl IntoIterator<Item: Into<LinkSpec>>) -> RobotSpec {
    RobotSpec(RobotForm::Arm { base: base.into(), links: links.into_iter().map(Into::into).collect() })
}

/// Several robots that also avoid each other. A team within a team adds its members.
pub fn team(members: impl IntoIterator<Item: Into<RobotSpec>>) -> RobotSpec {
    let members: Vec<RobotSpec> = members.into_iter().map(Into::into).collect();
    let depth_of = |member: &RobotSpec| match member.0 {
        RobotForm::Team { depth, .. } => depth,
        RobotForm::TooDeep => GROUPS,
        _ => 0,
    };
    let depth = 1 + members.iter().map(depth_of).max().unwrap_or(0);
    RobotSpec(if depth > GROUPS { RobotForm::TooDeep } else { RobotForm::Team { members, depth } })
}

/// A point that stays where the formula `free` holds. The formula's variables are numbered as in `variables`.
pub fn custom(variables: impl IntoIterator<Item: Into<String>>, free: Formula) -> RobotSpec {
    let variables = variables.into_iter().map(Into::into).collect();
    RobotSpec(shallow(free).map_or(RobotForm::TooDeep, |free| RobotForm::Custom { variables, free }))
}

/// A link of an [`arm`], with no thickness, on a joint that turns freely.
pub fn link(length: impl Into<Number>) -> LinkSpec {
    LinkSpec { length: length.into(), radius: 0.into(), limits: None }
}

impl LinkSpec {
    /// Sets half the link's thickness.
    #[must_use]
    pub fn radius(self, radius: impl Into<Number>) -> Self {
        Self { radius: radius.into(), ..self }
    }

    /// Keeps the joint's angle from `low` to `high` inclusive, in degrees from the link before.
    #[must_use]
    pub fn limits(self, low: impl Into<Number>, high: impl Into<Number>) -> Self {
        Self { limits: Some((low.into(), high.into())), ..self }
    }
}

impl From<Link> for LinkSpec {
    fn from(Link { length, radius, limits }: Link) -> Self {
        let limits = limits.map(|(low, high)| (low.into(), high.into()));
        Self { length: length.into(), radius: radius.into(), limits }
    }
}

impl<T: Clone + Into<Self>> From<&T> for LinkSpec {
    fn from(link: &T) -> Self {
        link.clone().into()
    }
}

impl From<Robot> for RobotSpec {
    fn from(robot: Robot) -> Self {
        describe(robot, 0)
    }
}

/// The description of a robot that lies inside `depth` teams.
fn describe(robot: Robot, depth: usize) -> RobotSpec {
    match robot {
        Robot::Point => RobotSpec(RobotForm::Point),
        Robot::Translating(shape) => translating(shape),
        Robot::Rigid(shape) => rigid(shape),
        Robot::Arm { base, links } => arm(base, links),
        Robot::Custom { variables, free } => custom(variables, free),
        Robot::Urdf(mechanism) => UrdfSpec::from(mechanism).into(),
        Robot::Team(members) if depth < GROUPS => {
            team(members.into_iter().map(|member| describe(member, depth + 1)))
        }
        Robot::Team(members) => {
            dismantle(members, |member| if let Robot::Team(members) = member { members } else { Vec::new() });
            RobotSpec(RobotForm::TooDeep)
        }
    }
}

impl<T: Clone + Into<Self>> From<&T> for RobotSpec {
    fn from(robot: &T) -> Self {
        robot.clone().into()
    }
}
