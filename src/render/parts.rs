//! The robot's rigid bodies, as forms.

use std::ops::Range;

use super::form::Form;
use super::frame::Block;
use super::point::{Point, point};
use super::stage::{Pose, floats};
use crate::kinematics::{Body, JointTree};
use crate::scene::{Scene, Shape};

/// One rigid body, about its anchor: the far end of a link, or else its middle.
pub(super) struct Part {
    pub form: Form,
    pub anchor: Point,
    /// Which of [`Scene::poses`] places it.
    pub body: usize,
    pub member: usize,
    /// Whether it is a link of an arm in the plane.
    pub is_link: bool,
    /// Whether it is its member's last body, which carries the trail and the labels.
    pub is_last: bool,
    /// Whether it is drawn lighter, to tell it from its neighbours.
    pub is_pale: bool,
}

impl Part {
    fn about(anchor: Point, form: Form, body: usize, member: usize) -> Self {
        let form = form.mapped(|p| p - anchor);
        Self { form, anchor, body, member, is_link: false, is_last: true, is_pale: false }
    }

    pub fn about_middle(form: Form, body: usize, member: usize) -> Self {
        Self::about(Block::EMPTY.with(form.points()).centre(), form, body, member)
    }
}

/// For a scene with no URDF.
pub(super) fn parts(scene: &Scene, form_of: impl Fn(&Shape) -> Form) -> Vec<Part> {
    let tree = JointTree::new(scene);
    let bodies = tree.bodies();
    let part = |(number, body): (usize, &Body)| {
        let form = form_of(&body.shape);
        let part = match (&*body.shape, body.link) {
            (Shape::Convex { points, .. }, Some(_)) => {
                Part::about(point(floats(&points[1])), form, number, body.member)
            }
            _ => Part::about_middle(form, number, body.member),
        };
        let is_last = bodies.get(number + 1).is_none_or(|next| next.member != body.member);
        Part { is_link: body.link.is_some(), is_last, ..part }
    };
    bodies.iter().enumerate().map(part).collect()
}

/// The numbers of each member's parts.
pub(super) fn members(parts: &[Part]) -> impl Iterator<Item = Range<usize>> {
    let runs = parts.chunk_by(|a, b| a.member == b.member);
    runs.scan(0, |end, run| Some(std::mem::replace(end, *end + run.len())..*end))
}

/// The parts as one form, where the poses put them.
pub(super) fn assembled(parts: &[Part], poses: &[Pose]) -> Form {
    let mut whole = Form::default();
    parts
        .iter()
        .zip(poses)
        .for_each(|(part, pose)| whole.append(part.form.clone().mapped(|p| pose.apply(p))));
    whole
}
