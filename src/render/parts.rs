//! The robot's rigid bodies, as forms.

use super::form::Form;
use super::frame::Block;
use super::point::{Point, point};
use super::stage::floats;
use crate::kinematics::{Body, JointTree};
use crate::scene::{Scene, Shape};

/// One rigid body, about its anchor: the far end of a link, or else its middle.
pub(super) struct Part {
    pub form: Form,
    pub anchor: Point,
    pub member: usize,
    pub is_link: bool,
    /// Whether it is its member's last body, which carries the trail and the labels.
    pub is_last: bool,
}

pub(super) fn parts(scene: &Scene, form_of: impl Fn(&Shape) -> Form) -> Vec<Part> {
    let tree = JointTree::new(scene);
    let bodies = tree.bodies();
    let part = |(number, body): (usize, &Body)| {
        let form = form_of(&body.shape);
        let anchor = match (&*body.shape, body.link) {
            (Shape::Convex { points, .. }, Some(_)) => point(floats(&points[1])),
            _ => Block::EMPTY.with(form.points()).centre(),
        };
        let is_last = bodies.get(number + 1).is_none_or(|next| next.member != body.member);
        Part {
            form: form.mapped(|p| p - anchor),
            anchor,
            member: body.member,
            is_link: body.link.is_some(),
            is_last,
        }
    };
    bodies.iter().enumerate().map(part).collect()
}
