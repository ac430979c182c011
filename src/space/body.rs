//! A robot as rigid bodies, each placed by a chain of steps.

use std::borrow::Cow;

use nalgebra::{Isometry3, Vector3};

use crate::number::Rational;
use crate::scene::{Robot, Scene, Shape};

/// A rigid part of the robot.
pub(crate) struct Body<'a> {
    /// In the body's own frame. For `Custom`, a point with one coordinate for each variable.
    pub shape: Cow<'a, Shape>,
    /// Which member of a team it belongs to, from 0.
    pub member: usize,
    /// Which link of an arm it is, from 0.
    pub link: Option<usize>,
    /// From the workspace's frame to the body's.
    pub(super) steps: Vec<Step>,
}

/// A change of frame. A chain has at most one `Slide`, which comes first.
#[derive(Clone, PartialEq)]
pub(super) enum Step {
    /// By a fixed vector.
    Shift(Vec<Rational>),
    /// By `count` consecutive coordinates of the configuration.
    Slide { first: usize, count: usize },
    /// By the angle on this axis of the configuration.
    Turn(usize),
}

/// The inclusive limits of a joint, if it has any.
pub(super) type Limits = Option<(Rational, Rational)>;

/// What one coordinate of a configuration means.
pub(super) enum Freedom<'a> {
    Length { body: usize, coordinate: usize },
    Angle(&'a Limits),
}

/// The bodies of a robot, and the coordinates that place them.
#[derive(Default)]
pub(super) struct Linkage<'a> {
    pub bodies: Vec<Body<'a>>,
    pub freedoms: Vec<Freedom<'a>>,
    pub members: usize,
}

impl<'a> Linkage<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let mut linkage = Self::default();
        linkage.add(scene.robot(), scene.dimension());
        linkage
    }

    fn add(&mut self, robot: &'a Robot, dimension: usize) {
        let member = self.members;
        match robot {
            Robot::Team(members) => return members.iter().for_each(|member| self.add(member, dimension)),
            Robot::Point | Robot::Custom { .. } => {
                let point =
                    Shape::Convex { points: vec![vec![Rational::zero(); dimension]], radius: 0.into() };
                let steps = vec![self.slide(dimension)];
                self.bodies.push(Body { shape: Cow::Owned(point), member, link: None, steps });
            }
            Robot::Translating(shape) | Robot::Rigid(shape) => {
                let mut steps = vec![self.slide(dimension)];
                if matches!(robot, Robot::Rigid(_)) {
                    steps.push(self.turn(&None));
                }
                self.bodies.push(Body { shape: Cow::Borrowed(shape), member, link: None, steps });
            }
            Robot::Arm { base, links } => {
                let mut steps = vec![Step::Shift(base.clone())];
                for (number, link) in links.iter().enumerate() {
                    let tip = vec![link.length.clone(), Rational::zero()];
                    let points = vec![vec![Rational::zero(); 2], tip.clone()];
                    let shape = Cow::Owned(Shape::Convex { points, radius: link.radius.clone() });
                    steps.push(self.turn(&link.limits));
                    self.bodies.push(Body { shape, member, link: Some(number), steps: steps.clone() });
                    steps.push(Step::Shift(tip));
                }
            }
        }
        self.members += 1;
    }

    fn slide(&mut self, count: usize) -> Step {
        let (first, body) = (self.freedoms.len(), self.bodies.len());
        self.freedoms.extend((0..count).map(|coordinate| Freedom::Length { body, coordinate }));
        Step::Slide { first, count }
    }

    fn turn(&mut self, limits: &'a Limits) -> Step {
        self.freedoms.push(Freedom::Angle(limits));
        Step::Turn(self.freedoms.len() - 1)
    }
}

impl Scene {
    /// The robot's bodies, in the order of [`Self::poses`].
    pub(crate) fn bodies(&self) -> Vec<Body<'_>> {
        Linkage::new(self).bodies
    }

    /// Where each rigid body of the robot is in a configuration, whose angles are degrees.
    ///
    /// A team lists its members' bodies in turn. An arm has one body for each link, with its
    /// origin at the joint and the link along +x. Planar bodies lie in z = 0. A `Custom` robot is
    /// one point, placed by its first three variables.
    ///
    /// # Panics
    /// If the configuration has too few coordinates.
    pub fn poses(&self, configuration: &[f64]) -> Vec<Isometry3<f64>> {
        let moved = |by: &[f64]| Isometry3::from(Vector3::from_fn(|k, _| by.get(k).copied().unwrap_or(0.0)));
        let isometry = |step: &Step| match *step {
            Step::Shift(ref by) => moved(&[by[0].to_f64(), by[1].to_f64()]),
            Step::Slide { first, count } => moved(&configuration[first..first + count]),
            Step::Turn(axis) => {
                Isometry3::rotation(Vector3::z() * (configuration[axis] % 360.0).to_radians())
            }
        };
        let pose =
            |body: &Body| body.steps.iter().fold(Isometry3::identity(), |pose, step| pose * isometry(step));
        self.bodies().iter().map(pose).collect()
    }
}
