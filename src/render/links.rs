//! The links of a robot from a URDF, as forms.

use super::form::{Detail, Form, kept_share};
use super::parts::Part;
use super::point::Point;
use crate::kinematics::Linkage;
use crate::scene::{Robot, Scene, Shape};

/// How a robot's links are drawn.
#[derive(Clone, Copy)]
pub(super) struct LinkStyle {
    /// Whether `visual` shapes stand in for the collision shapes, where they can be read.
    pub shows_visuals: bool,
    /// About how many triangles all the meshes keep.
    pub most_triangles: usize,
}

/// A link with the shapes to draw for it, in its own frame.
struct Drawn {
    member: usize,
    shapes: Vec<Shape>,
    has_load: bool,
}

/// The links that move and show, and a form in the workspace for each member's links that stand still.
pub(super) fn link_parts(scene: &Scene, linkage: &Linkage, style: LinkStyle) -> (Vec<Part>, Vec<Form>) {
    let links = drawn_links(scene, linkage, style);
    let share = kept_share(links.iter().flat_map(|link| &link.shapes), style.most_triangles);
    let detail =
        Detail { share, sides: if style.most_triangles < 5000 { 12 } else { 32 }, marks_globes: true };
    // Every coordinate at 1 is no zero quaternion.
    let poses = linkage.link_poses(&vec![1.0; linkage.travels.len()]);
    let (mut parts, mut bases) = (Vec::new(), vec![Form::default(); scene.robot().members().len()]);
    for (member, base) in bases.iter_mut().enumerate() {
        let own = (0..links.len()).filter(|&link| links[link].member == member);
        let (still, mut moving): (Vec<usize>, Vec<usize>) =
            own.partition(|&link| linkage.links()[link].body == 0);
        for link in still {
            let form = Form::detailed(&links[link].shapes, Detail { marks_globes: false, ..detail });
            base.append(form.mapped(|p| poses[link].rotation * p + poses[link].translation.vector));
        }
        let has_shapes = |link: &usize| !links[*link].shapes.is_empty();
        if moving.iter().any(has_shapes) {
            moving.retain(has_shapes);
        }
        // The trail follows the load, or else the link that most joints move.
        let depth = |link: usize| linkage.joints_above(linkage.links()[link].body).count();
        moving.sort_by_key(|&link| (links[link].has_load, depth(link)));
        parts.extend(moving.iter().map(|&link| {
            let mut form = Form::detailed(&links[link].shapes, detail);
            if !has_shapes(&link) {
                form.dots.push(Point::zeros());
            }
            let part = Part::about_middle(form, link, member);
            Part {
                is_last: moving.last() == Some(&link),
                is_pale: moving.len() > 1 && depth(link) % 2 == 0,
                ..part
            }
        }));
    }
    bases.retain(|base| base.points().next().is_some());
    (parts, bases)
}

/// In the order of [`Linkage::links`].
fn drawn_links(scene: &Scene, linkage: &Linkage, style: LinkStyle) -> Vec<Drawn> {
    let mut links = Vec::new();
    for (member, robot) in scene.robot().members().iter().enumerate() {
        let Robot::Urdf(mechanism) = robot else {
            links.push(Drawn { member, shapes: linkage.shapes(links.len()).into(), has_load: false });
            continue;
        };
        let urdf = &mechanism.source().urdf;
        for (number, link) in mechanism.links().iter().enumerate() {
            let (collision, load) = link.shapes.split_at(urdf.0.links[number].shapes.len());
            let visual = if style.shows_visuals { &urdf.visuals()[number][..] } else { &[] };
            let shapes = [if visual.is_empty() { collision } else { visual }, load].concat();
            links.push(Drawn { member, shapes, has_load: !load.is_empty() });
        }
    }
    links
}
