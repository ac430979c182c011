//! A robot as a tree of joints that carry rigid bodies.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::joint::{Joint, Translation};
use super::pose::{JointValues, Pose};
use crate::number::Rational;
use crate::scene::{Link, Robot, Scene, Shape};

/// The joints of a robot, the bodies that they carry, and the coordinates that drive them.
///
/// The workspace is the root. A parent comes before its children.
#[derive(Default)]
pub(crate) struct JointTree<'a> {
    nodes: Vec<Node>,
    bodies: Vec<Body<'a>>,
    freedoms: Vec<Freedom<'a>>,
    members: usize,
}

struct Node {
    parent: Option<usize>,
    joint: Joint,
}

/// A rigid part of the robot.
pub(crate) struct Body<'a> {
    /// In the body's own frame. For `Custom`, a point with one coordinate for each variable.
    pub shape: Cow<'a, Shape>,
    /// Which member of a team it belongs to, from 0.
    pub member: usize,
    /// For a link of an arm: which one, from 0, and its description.
    pub link: Option<(usize, &'a Link)>,
    /// The node whose frame is its own.
    node: usize,
}

/// What one coordinate of a configuration means.
pub(crate) enum Freedom<'a> {
    /// How far a body has slid along one coordinate of the workspace.
    Length { body: usize, coordinate: usize },
    /// The angle of a joint, with its inclusive limits if it has any.
    Angle(Option<&'a (Rational, Rational)>),
}

impl<'a> JointTree<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        Self::of_robot(scene.robot(), scene.dimension())
    }

    pub fn of_robot(robot: &'a Robot, dimension: usize) -> Self {
        let mut tree = Self::default();
        tree.add_robot(robot, dimension);
        tree
    }

    fn add_robot(&mut self, robot: &'a Robot, dimension: usize) {
        match robot {
            Robot::Team(members) => {
                return members.iter().for_each(|member| self.add_robot(member, dimension));
            }
            Robot::Urdf(_) => unreachable!("a scene with a URDF is solid, and has a linkage instead"),
            Robot::Point | Robot::Custom { .. } => {
                let points = vec![vec![Rational::zero(); dimension]];
                let node = self.add_slide(dimension);
                self.add_body(node, Cow::Owned(Shape::Convex { points, radius: Rational::zero() }), None);
            }
            Robot::Translating(shape) => {
                let node = self.add_slide(dimension);
                self.add_body(node, Cow::Borrowed(shape), None);
            }
            Robot::Rigid(shape) => {
                let slide = self.add_slide(dimension);
                let node = self.add_turn(slide, None);
                self.add_body(node, Cow::Borrowed(shape), None);
            }
            Robot::Arm { base, links } => {
                let (mut parent, mut pivot) = (None, base.clone());
                for (number, link) in links.iter().enumerate() {
                    let mount = self.add_node(parent, Joint::Fixed(Translation::new(pivot)));
                    let node = self.add_turn(mount, link.limits.as_ref());
                    pivot = vec![link.length.clone(), Rational::zero()];
                    parent = Some(node);
                    let points = vec![vec![Rational::zero(); 2], pivot.clone()];
                    let shape = Shape::Convex { points, radius: link.radius.clone() };
                    self.add_body(node, Cow::Owned(shape), Some((number, link)));
                }
            }
        }
        self.members += 1;
    }

    fn add_node(&mut self, parent: Option<usize>, joint: Joint) -> usize {
        self.nodes.push(Node { parent, joint });
        self.nodes.len() - 1
    }

    fn add_slide(&mut self, count: usize) -> usize {
        let (first, body) = (self.freedoms.len(), self.bodies.len());
        self.freedoms.extend((0..count).map(|coordinate| Freedom::Length { body, coordinate }));
        self.add_node(None, Joint::Slide(first..first + count))
    }

    fn add_turn(&mut self, parent: usize, limits: Option<&'a (Rational, Rational)>) -> usize {
        self.freedoms.push(Freedom::Angle(limits));
        self.add_node(Some(parent), Joint::Turn(self.freedoms.len() - 1))
    }

    fn add_body(&mut self, node: usize, shape: Cow<'a, Shape>, link: Option<(usize, &'a Link)>) {
        self.bodies.push(Body { shape, member: self.members, link, node });
    }

    /// A team lists its members' bodies in turn, and an arm its links from the base outward.
    pub fn bodies(&self) -> &[Body<'a>] {
        &self.bodies
    }

    /// One for each axis.
    pub fn freedoms(&self) -> &[Freedom<'a>] {
        &self.freedoms
    }

    /// The joints from the workspace's frame to a body's.
    pub fn chain(&self, body: usize) -> Vec<Joint> {
        let nodes = std::iter::successors(Some(self.bodies[body].node), |&node| self.nodes[node].parent);
        let mut chain: Vec<Joint> = nodes.map(|node| self.nodes[node].joint.clone()).collect();
        chain.reverse();
        chain
    }

    /// The pose of each body.
    pub fn poses<V: JointValues>(&self, values: &V) -> impl Iterator<Item = Pose<V::Scalar>> {
        let mut frames = SmallVec::<[Pose<V::Scalar>; 8]>::new();
        for node in &self.nodes {
            let parent = node.parent.map_or_else(Pose::identity, |parent| frames[parent].clone());
            frames.push(parent.then(&node.joint, values));
        }
        self.bodies.iter().map(move |body| frames[body.node].clone())
    }

    /// What messages call a body.
    pub fn name(&self, body: usize) -> String {
        let member = self.bodies[body].member + 1;
        match (self.bodies[body].link, self.members > 1) {
            (None, false) => "the robot".into(),
            (None, true) => format!("robot {member}"),
            (Some((link, _)), false) => format!("link {}", link + 1),
            (Some((link, _)), true) => format!("link {} of robot {member}", link + 1),
        }
    }

    /// The pairs of bodies, later and earlier, that must stay more than `clearance` apart and might
    /// fail to.
    pub fn pairs_to_separate(&self, clearance: &Rational) -> Vec<(usize, usize)> {
        let pairs = (0..self.bodies.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier)));
        let matters = |&(later, earlier): &(usize, usize)| {
            if self.bodies[later].member != self.bodies[earlier].member {
                return true;
            }
            let links = self.bodies[earlier..=later].iter().map(|body| body.link.map(|(_, link)| link));
            links.collect::<Option<Vec<&Link>>>().is_none_or(|links| ends_can_meet(&links, clearance))
        };
        pairs.filter(matters).collect()
    }
}

/// Whether the first and last of consecutive links are no neighbours, which may always touch, and
/// can come within `clearance`. They would then close a polygon, in which no side is longer than all
/// the others together.
fn ends_can_meet(links: &[&Link], clearance: &Rational) -> bool {
    let [first, between @ .., last] = links else { return false };
    let gap = &first.radius + &last.radius + clearance;
    let perimeter = links.iter().fold(gap, |sum, link| sum + &link.length);
    between.iter().map(|link| &link.length).max().is_some_and(|longest| longest + longest <= perimeter)
}
