//! The links of a robot gathered into bodies, and the joints between those.

use std::borrow::Cow;

use nalgebra::{Isometry3, Matrix3, Rotation3, UnitQuaternion, Vector3};

use super::frames::LaneFrame;
use crate::geometry::Placement;
use crate::number::{Lanes, Rational};
use crate::scene::{Mechanism, MovingJoint, Robot, Scene, Shape};

/// Body 0 is the workspace, and holds the links that do not move. Joint `k` carries body `k + 1`, and comes after
/// the joint that carries its parent. A member with no URDF has three slides, and then a quaternion if it turns.
#[derive(Clone)]
pub(crate) struct Linkage {
    /// The point of the workspace from which floats are measured: the first URDF's root.
    pub center: Vec<Rational>,
    pub joints: Vec<BodyJoint>,
    /// One for each coordinate.
    pub travels: Vec<Travel>,
    links: Vec<Link>,
    members: Vec<Robot>,
}

/// The values that a coordinate may take.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Travel {
    /// Inclusive.
    Limited([Rational; 2]),
    /// An angle in radians, for which a whole turn changes nothing.
    Endless,
    /// A position along this axis of the workspace.
    Position(usize),
    /// This one of `qx, qy, qz, qw`.
    Quaternion(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Movement {
    Turn,
    Slide,
    /// A turn by the quaternion in four coordinates.
    Quaternion,
}

/// A joint whose value is `multiplier * coordinate + offset`.
#[derive(Clone)]
pub(crate) struct BodyJoint {
    pub parent: usize,
    pub movement: Movement,
    pub coordinate: usize,
    pub multiplier: f64,
    pub offset: f64,
    /// At the value zero, where the body's frame is in its parent's.
    pub origin: Vector3<f64>,
    pub rotation: Matrix3<f64>,
    pub(super) is_unturned: bool,
    /// Of unit length, in the body's frame.
    pub axis: Vector3<f64>,
    /// The same placement exactly, and the joint as the URDF has it: a member and its link.
    exact: (Placement, Option<[usize; 2]>),
}

/// A link of a URDF, or a member that has none.
#[derive(Clone)]
pub(crate) struct Link {
    pub body: usize,
    /// In the body's frame.
    pub placement: Placement,
    member: usize,
    /// Among its member's links.
    number: usize,
}

impl Linkage {
    /// The scene must be in space, and have a URDF.
    pub fn new(scene: &Scene) -> Self {
        let members = scene.robot().members().to_vec();
        let root = members.iter().find_map(mechanism).map(|first| first.links()[0].origin.at().to_vec());
        let center = root.unwrap_or_else(|| vec![Rational::zero(); 3]);
        let (joints, travels, links) = Default::default();
        let mut linkage = Self { center, joints, travels, links, members };
        for (member, robot) in scene.robot().members().iter().enumerate() {
            match mechanism(robot) {
                Some(mechanism) => linkage.add_mechanism(member, mechanism),
                None => linkage.add_free_body(member, robot.turns_in_space(3)),
            }
        }
        linkage
    }

    fn add_mechanism(&mut self, member: usize, mechanism: &Mechanism) {
        let (first_link, first_coordinate) = (self.links.len(), self.travels.len());
        for (number, link) in mechanism.links().iter().enumerate() {
            let (mut body, mut placement) = match link.parent.map(|parent| &self.links[first_link + parent]) {
                Some(parent) if parent.placement.is_identity() => (parent.body, link.origin.clone()),
                Some(parent) => (parent.body, parent.placement.after(&link.origin)),
                None => (0, link.origin.clone()),
            };
            if let Some(joint) = &link.joint {
                let movement = if joint.slides { Movement::Slide } else { Movement::Turn };
                let exact = (std::mem::take(&mut placement), Some([member, number]));
                self.joints.push(BodyJoint {
                    multiplier: joint.multiplier.to_f64(),
                    offset: joint.offset.to_f64(),
                    axis: unit(&joint.axis),
                    ..self.joint(body, movement, first_coordinate + joint.coordinate, exact)
                });
                body = self.joints.len();
            }
            self.links.push(Link { body, placement, member, number });
        }
        let limits = mechanism.coordinates().iter().map(|coordinate| coordinate.limits.clone());
        self.travels
            .extend(limits.map(|limits| limits.map_or(Travel::Endless, |ends| Travel::Limited(ends.into()))));
    }

    fn add_free_body(&mut self, member: usize, turns: bool) {
        let mut body = 0;
        for k in 0..3 {
            let slide = self.joint(body, Movement::Slide, self.travels.len(), Default::default());
            self.joints.push(BodyJoint { axis: Vector3::ith(k, 1.0), ..slide });
            self.travels.push(Travel::Position(k));
            body = self.joints.len();
        }
        if turns {
            self.joints.push(self.joint(body, Movement::Quaternion, self.travels.len(), Default::default()));
            self.travels.extend((0..4).map(Travel::Quaternion));
        }
        self.links.push(Link { body: self.joints.len(), placement: Placement::default(), member, number: 0 });
    }

    fn joint(
        &self,
        parent: usize,
        movement: Movement,
        coordinate: usize,
        exact: (Placement, Option<[usize; 2]>),
    ) -> BodyJoint {
        let (origin, rotation) = self.rounded(parent, &exact.0);
        let (axis, is_unturned) = (Vector3::zeros(), !exact.0.turns());
        BodyJoint {
            parent,
            movement,
            coordinate,
            multiplier: 1.0,
            offset: 0.0,
            origin,
            rotation,
            is_unturned,
            axis,
            exact,
        }
    }

    /// The point of a body's frame from which its floats are measured.
    pub fn origin_of(&self, body: usize) -> Vec<Rational> {
        if body == 0 { self.center.clone() } else { vec![Rational::zero(); 3] }
    }

    fn rounded(&self, body: usize, placement: &Placement) -> (Vector3<f64>, Matrix3<f64>) {
        let (origin, rows) = (self.origin_of(body), placement.rounded_matrix());
        (Vector3::from_fn(|k, _| (&placement.at()[k] - &origin[k]).to_f64()), Matrix3::from(rows).transpose())
    }

    /// A team lists its members' links in turn.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// A link's shapes, in its own frame.
    pub fn shapes(&self, link: usize) -> Cow<'_, [Shape]> {
        let Link { member, number, .. } = self.links[link];
        match (mechanism(&self.members[member]), self.members[member].shape()) {
            (Some(mechanism), _) => Cow::Borrowed(&mechanism.links()[number].shapes),
            (None, Some(shape)) => Cow::Borrowed(std::slice::from_ref(shape)),
            (None, None) => {
                vec![Shape::Convex { points: vec![vec![Rational::zero(); 3]], radius: Rational::zero() }]
                    .into()
            }
        }
    }

    /// What messages call a link.
    pub fn name(&self, link: usize) -> String {
        let Link { member, .. } = self.links[link];
        match self.own_name(link).map(crate::input::quoted) {
            Some(name) if self.members.len() == 1 => format!("link {name}"),
            Some(name) => format!("link {name} of robot {}", member + 1),
            None => format!("robot {}", member + 1),
        }
    }

    fn own_name(&self, link: usize) -> Option<&str> {
        let Link { member, number, .. } = self.links[link];
        Some(&mechanism(&self.members[member])?.links()[number].name)
    }

    /// The names of two links, if they are in one URDF.
    pub fn names_in_one_file(&self, [a, b]: [usize; 2]) -> Option<[&str; 2]> {
        (self.links[a].member == self.links[b].member).then_some([self.own_name(a)?, self.own_name(b)?])
    }

    /// Whether two links may not touch.
    pub fn must_avoid(&self, a: usize, b: usize) -> bool {
        let (a, b) = (&self.links[a], &self.links[b]);
        let own = mechanism(&self.members[a.member]).filter(|_| a.member == b.member);
        a.body != b.body && own.is_none_or(|own| own.must_avoid(a.number, b.number))
    }

    /// The joints that carry a body, from its own inward.
    pub fn joints_above(&self, body: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(body.checked_sub(1), |&joint| self.joints[joint].parent.checked_sub(1))
    }

    /// The joints from one body up to the nearest that carries both, and then those down to the other.
    pub fn joints_between(&self, from: usize, to: usize) -> [Vec<usize>; 2] {
        let [mut up, mut down] = [from, to].map(|body| self.joints_above(body).collect::<Vec<usize>>());
        while !up.is_empty() && up.last() == down.last() {
            up.pop();
            down.pop();
        }
        down.reverse();
        [up, down]
    }

    /// Exactly where a joint puts its body in its parent's frame, if that is rational. A turn is so only at zero.
    pub fn exact_placement(&self, joint: usize, configuration: &[Rational]) -> Option<Placement> {
        let BodyJoint { movement, coordinate, axis, exact: (origin, written), .. } = &self.joints[joint];
        let (own, unturned) = (&configuration[*coordinate..], [0, 0, 0, 1].map(Rational::from));
        let written: Option<&MovingJoint> =
            written.and_then(|[member, link]| mechanism(&self.members[member])?.links()[link].joint.as_ref());
        let value =
            written.map_or_else(|| own[0].clone(), |joint| &joint.multiplier * &own[0] + &joint.offset);
        let is_along_an_axis =
            written.is_none_or(|joint| joint.axis.iter().filter(|part| !part.is_zero()).count() == 1);
        Some(origin.after(&match movement {
            Movement::Quaternion => Placement::new(&[], &own[..4]),
            _ if value.is_zero() => Placement::default(),
            Movement::Slide if is_along_an_axis => {
                Placement::new(&[0, 1, 2].map(|k| Rational::from_finite(axis[k]) * &value), &unturned)
            }
            Movement::Slide | Movement::Turn => return None,
        }))
    }

    /// Where each link is in a configuration.
    pub fn link_poses(&self, configuration: &[f64]) -> Vec<Isometry3<f64>> {
        let mut frames = vec![LaneFrame::still(); self.joints.len() + 1];
        self.place(|coordinate| [Lanes::splat(configuration[coordinate]), Lanes::ZERO], &mut frames);
        let center = Vector3::from_fn(|k, _| self.center[k].to_f64());
        let pose = |link: &Link| {
            let ((origin, rotation), frame) = (self.rounded(link.body, &link.placement), &frames[link.body]);
            let outer = frame.rotation(0);
            let rotation = UnitQuaternion::from(Rotation3::from_matrix_unchecked(outer * rotation));
            Isometry3::from_parts((center + frame.origin.lane(0) + outer * origin).into(), rotation)
        };
        self.links.iter().map(pose).collect()
    }
}

fn mechanism(robot: &Robot) -> Option<&Mechanism> {
    if let Robot::Urdf(mechanism) = robot { Some(mechanism) } else { None }
}

/// The direction of a vector that is not zero.
fn unit(vector: &[Rational; 3]) -> Vector3<f64> {
    let largest = vector.iter().map(Rational::abs).fold(Rational::zero(), Ord::max);
    Vector3::from_fn(|k, _| (&vector[k] / &largest).to_f64()).normalize()
}
