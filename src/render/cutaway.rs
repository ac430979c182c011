//! The workspace view of a scene of solids. Obstacles are opaque, but for those that would hide the robot.

use std::collections::BTreeMap;

use nalgebra::Vector2;
use rustc_hash::FxHashSet;

use super::artist::{Artist, Subject};
use super::camera::rotation;
use super::colour::Colour;
use super::drawing::{Drawing, Figure, Layer, Mark, Mesh};
use super::form::{Form, kept_share};
use super::frame::Block;
use super::links::{LinkStyle, link_parts};
use super::parts::{Part, assembled, members, parts};
use super::point::Point;
use super::sight::{Hidden, Sight, Spots, best_angles, spots};
use super::stage::{Motion, Pose, floats};
use super::trace::simplified;
use crate::number::Rational;
use crate::scene::Shape;

/// At how many moments of a motion the obstacles are held against the robot.
const MOMENTS: usize = 48;

/// An obstacle stays opaque if it never hides more than this share of a body.
const GLIMPSE: f64 = 0.1;

/// About the width and height of a label, in the picture's units.
const LABEL_SIZE: Vector2<f64> = Vector2::new(0.2, 0.1);

/// The robot standing somewhere, with a label.
struct Still {
    name: &'static str,
    colour: Colour,
    poses: Vec<Pose>,
}

/// What the obstacles that are drawn together have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Look {
    is_glass: bool,
    /// Whether it is in front of the robot where that stands still, and at each moment of its motion.
    veils_stills: bool,
    veils: Vec<bool>,
    is_touched: bool,
}

impl Artist<'_> {
    pub fn cutaway(&self, subject: Subject) -> Drawing {
        let most = self.most_triangles() / 4;
        // An answer that rests on contact is shown with the shapes that touch.
        let shows_visuals = subject.contact().is_none() && !subject.has_no_path();
        let (mut parts, bases) = match &self.linkage {
            Some(linkage) => {
                link_parts(&self.scene, linkage, LinkStyle { shows_visuals, most_triangles: most })
            }
            None => (parts(&self.scene, |shape| Form::solid([shape], kept_share([shape], most))), Vec::new()),
        };
        let share = kept_share(self.scene.obstacles(), self.most_triangles());
        let obstacles = self.scene.obstacles().iter().map(|shape| Form::solid([shape], share));
        let forms: Vec<Form> = obstacles.chain(bases).collect();
        let content = Block::EMPTY.with(forms.iter().flat_map(Form::points));
        let (stage, room, [floor, rim]) = self.set(subject, &mut parts, content);
        let forms: Vec<Form> = forms.into_iter().map(|form| form.mapped(|p| stage.frame.place(p))).collect();
        // What the room cuts open would look hollow if it were opaque.
        let are_cut: Vec<bool> = forms.iter().map(|form| form.points().any(|p| !room.contains(&p))).collect();
        let forms: Vec<Form> = forms.into_iter().map(|form| form.clipped(&room)).collect();

        let still = |((name, colour, _), at): (_, Vec<f64>)| Still { name, colour, poses: stage.poses(&at) };
        let mut stills: Vec<Still> = subject.stills().into_iter().map(still).collect();
        let (jam, note) = self.jam(subject);
        stills.extend(jam.map(|(name, at)| Still {
            name,
            colour: Colour::CONTACT,
            poses: stage.poses(&floats(&at)),
        }));

        let motion = subject.path().map(|path| stage.motion_in_space(path));
        let moments = motion
            .iter()
            .flat_map(|motion| (0..MOMENTS).map(|moment| motion.at((moment as f64 + 0.5) / MOMENTS as f64)));
        let own: Vec<Spots> = parts.iter().map(|part| spots(&part.form)).collect();
        let poses = stills.iter().map(|still| still.poses.clone()).chain(moments).flatten();
        let bodies: Vec<Spots> =
            poses.zip(own.iter().cycle()).map(|(pose, spots)| spots.map(|spot| pose.apply(&spot))).collect();
        let angles =
            self.angles.unwrap_or_else(|| best_angles(&bodies, parts.len(), self.linkage.is_some(), &forms));
        let sight = Sight::new(angles, &bodies);
        let touched = subject.contact().and_then(|(_, contact)| contact.obstacle());
        let look = |(number, (form, is_cut)): (usize, (&Form, bool))| {
            let hidden = sight.hidden_by([&form.mesh]);
            let hides = |bodies: &[Hidden]| bodies.iter().any(|hidden| hidden.share() > GLIMPSE);
            let (standing, moving) = hidden.split_at(stills.len() * parts.len());
            Look {
                is_glass: is_cut || hidden.is_empty() || hides(&hidden),
                veils_stills: hides(standing),
                veils: moving.chunks(parts.len()).map(hides).collect(),
                is_touched: touched == Some(number),
            }
        };
        let looks = forms.iter().zip(are_cut).enumerate().map(look).collect();
        let hidden = sight.hidden_by(forms.iter().map(|form| &form.mesh));
        let [opaque, behind, in_front] = obstacle_marks(forms, looks);

        let eye = rotation(angles).row(2).transpose();
        let mut marks = vec![floor];
        marks.extend(backdrop(&room, rim, &eye, subject.contact().is_some_and(|(_, c)| c.is_with_bounds())));
        marks.extend(opaque);
        let chart = |p: &Point| stage.frame.locate(p).as_slice().to_vec();
        for formula in self.scene.obstacles().iter().flat_map(Shape::regions) {
            marks.extend(self.formula_marks(formula, &room, &chart, Colour::OBSTACLE));
        }
        marks.extend(behind);
        marks.extend(motion.iter().flat_map(|motion| traces(motion, &parts)));
        let [veiled, clear] = still_marks(&stills, &parts, &hidden, &eye);
        marks.extend([veiled, in_front, clear, labels(&stills, &parts, angles)].into_iter().flatten());
        let mover = |part: &Part| {
            let colour = Colour::series(part.member);
            let fill = colour.tint(if part.is_pale { 0.55 } else { 0.85 });
            part.form.solid_marks(Layer::Fixed, fill, colour.over(Colour::INK, 0.35), None)
        };
        let (movers, status) = (parts.iter().map(mover).collect(), subject.status());
        Drawing { stage, angles, has_axes: false, marks, movers, motion, status, note: note.into() }
    }

    /// For a query with no path: a configuration in which the robot is stuck, with its label; and a note.
    fn jam(&self, subject: Subject) -> (Option<(&'static str, Vec<Rational>)>, &'static str) {
        // An arm has no smaller copy that goes the same way.
        let is_wanted = subject.has_no_path() && self.linkage.is_none();
        let Some(query) = subject.query.filter(|_| is_wanted) else { return (None, "") };
        match self.planner.jam(query, self.budget) {
            Some(at) => (
                Some(("jams here", at)),
                "Vermilion shows about where it jams, on the way that a smaller copy takes.",
            ),
            None => (None, "No jam is shown, since no way was found even for a much smaller copy."),
        }
    }
}

/// The sides of the room that are behind everything, if it has any, and its rim. The edges at the nearest
/// corner would only cross the picture, so they are left out unless the robot touches the bounds.
fn backdrop(room: &Block, mut rim: Mark, eye: &Point, is_touched: bool) -> Vec<Mark> {
    let ([_, _, south, north, west, east], mut mesh) = (room.faces(), Mesh::default());
    let nearest = Point::from_fn(|k, _| if eye[k] > 0.0 { room.max[k] } else { room.min[k] });
    match &mut rim.figure {
        Figure::Lines(edges, pen) if pen.colour.alpha > 0.0 => {
            edges.retain(|ends| is_touched || !ends.contains(&nearest))
        }
        _ => return Vec::new(),
    }
    mesh.add_face(if eye.y < 0.0 { north } else { south });
    mesh.add_face(if eye.x < 0.0 { east } else { west });
    vec![Figure::Surface(mesh, Colour::FAINT.faded(0.06)).on(Layer::Fixed), rim]
}

/// The axis along which a form is thinnest, and its ends there. The pieces of one wall agree in these.
fn slab(form: &Form) -> (usize, [u64; 2]) {
    let block = Block::EMPTY.with(form.points());
    let axis = block.size().imin();
    (axis, [block.min[axis], block.max[axis]].map(f64::to_bits))
}

/// The opaque obstacles, the glass behind the robot where it stands still, and the glass in front of it.
fn obstacle_marks(forms: Vec<Form>, looks: Vec<Look>) -> [Vec<Mark>; 3] {
    let glass = forms.iter().zip(&looks).filter(|(_, look)| look.is_glass);
    let glass_walls: FxHashSet<_> = glass.map(|(form, _)| slab(form)).collect();
    let mut groups = BTreeMap::<Look, Form>::new();
    for (form, look) in forms.into_iter().zip(looks) {
        let is_glass = glass_walls.contains(&slab(&form));
        groups.entry(Look { is_glass, ..look }).or_default().append(form);
    }
    let mut marks = [Vec::new(), Vec::new(), Vec::new()];
    for (Look { is_glass, veils_stills, veils, is_touched }, form) in groups {
        let colour = if is_touched { Colour::CONTACT.over(Colour::INK, 0.75) } else { Colour::OBSTACLE };
        if is_glass {
            let (fill, edge) = (colour.tint(0.6).faded(Colour::GLASS), colour.faded(0.6).pen(0.8));
            let veil = |mark| Mark { veils: veils.clone(), ..mark };
            let panes = form.marks(Layer::Obstacles, fill, edge, colour.pen(3.0), None);
            marks[1 + usize::from(veils_stills)].extend(panes.into_iter().map(veil));
        } else {
            marks[0].extend(form.solid_marks(Layer::Obstacles, colour.tint(0.24), colour, None));
        }
    }
    marks
}

/// The ghosts along the way, about a body's length apart, and the trails.
fn traces(motion: &Motion, parts: &[Part]) -> Vec<Mark> {
    let (mut ghosts, mut trails) = (Vec::new(), Vec::new());
    for own in members(parts) {
        let last = own.end - 1;
        let (colour, trail) = (Colour::series(parts[last].member), motion.trail(last).concat());
        let length: f64 = trail.windows(2).map(|ends| (ends[1] - ends[0]).norm()).sum();
        let girth: f64 =
            parts[own.clone()].iter().map(|part| Block::EMPTY.with(part.form.points()).size().max()).sum();
        let count = ((length / (1.3 * girth)) as u32).clamp(3, 8);
        let (fill, edge) = (colour.tint(0.45).faded(0.3), colour.faded(0.1));
        for poses in (1..count).map(|k| motion.at(f64::from(k) / f64::from(count))) {
            let form = assembled(&parts[own.clone()], &poses[own.clone()]);
            ghosts.extend(form.solid_marks(Layer::Ghosts, fill, edge, None));
        }
        let line = Figure::Lines(vec![simplified(&trail)], colour.darker().faded(0.8).pen(1.5));
        trails.push(line.on(Layer::Trail));
    }
    [ghosts, trails].concat()
}

/// The standing members from back to front: those that are `hidden` and so go under the glass, and the rest.
fn still_marks(stills: &[Still], parts: &[Part], hidden: &[Hidden], eye: &Point) -> [Vec<Mark>; 2] {
    let mut standing = Vec::new();
    for (still, hidden) in stills.iter().zip(hidden.chunks(parts.len())) {
        for own in members(parts) {
            let depth = still.poses[own.clone()].iter().map(|pose| pose.shift.dot(eye)).sum::<f64>()
                / own.len() as f64;
            let is_clear = hidden[own.clone()].iter().all(|hidden| hidden.share() <= GLIMPSE);
            standing.push((depth, assembled(&parts[own.clone()], &still.poses[own]), still.colour, is_clear));
        }
    }
    standing.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut marks = [Vec::new(), Vec::new()];
    for (_, form, colour, is_clear) in standing {
        let fill = colour.tint(if colour == Colour::CONTACT { 0.85 } else { 0.5 });
        marks[usize::from(is_clear)].extend(form.solid_marks(Layer::Fixed, fill, colour.darker(), None));
    }
    marks
}

/// A label over each standing member. Those that would overlap, as where a team changes places, are stacked.
fn labels(stills: &[Still], parts: &[Part], angles: [f64; 2]) -> Vec<Mark> {
    let (seen, mut labels, mut places) = (rotation(angles), Vec::new(), Vec::<Point>::new());
    let (up, is_team) = (seen.row(1).transpose(), members(parts).count() > 1);
    for &Still { name, colour, ref poses } in stills {
        for (part, pose) in parts.iter().zip(poses).filter(|(part, _)| part.is_last) {
            let height =
                part.form.points().map(|p| (pose.apply(&p) - pose.shift).dot(&up)).fold(0.0, f64::max);
            let top = pose.shift + height * up;
            let at = places
                .iter()
                .copied()
                .find(|other| (seen * (other - top)).abs().xy() < LABEL_SIZE)
                .unwrap_or(top);
            let offset = [0.0, -11.0 - 15.0 * places.iter().filter(|&&other| other == at).count() as f64];
            places.push(at);
            let text = if is_team { format!("{name} {}", part.member + 1) } else { name.into() };
            labels.push(Figure::Label { text, at, offset, colour: colour.darker() }.on(Layer::Fixed));
        }
    }
    labels
}
