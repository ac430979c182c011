//! The workspace view: the robot among its obstacles.

use super::artist::{Artist, Subject, floor_and_rim};
use super::camera::HOME;
use super::colour::Colour;
use super::drawing::{Drawing, Figure, Layer, Mark};
use super::form::{Form, kept_share};
use super::frame::{Block, Frame};
use super::parts::{Part, parts};
use super::point::{Point, point};
use super::stage::{Cast, Motion, Pose, ShownAxis, Stage, floats};
use super::survey::Survey;
use super::trace::simplified;
use crate::scene::Shape;

/// Bounds this many times the size of everything in them are left outside the picture.
const VAST: f64 = 40.0;

/// Obstacles that reach further than this from what an arm sweeps, as a share of its size, are cropped to the next.
const FAR_FROM_AN_ARM: f64 = 1.5;
const ARM_MARGIN: f64 = 0.3;

/// How many poses fill in where the robot can get to, and how many of them are outlined.
const REACHED_POSES: usize = 500;
const OUTLINED_POSES: usize = 24;

impl Artist<'_> {
    pub fn workspace(&mut self, subject: Subject, survey: Option<&Survey>) -> Drawing {
        let mut parts = parts(&self.scene, |shape| Form::of([shape]));
        let content = Block::EMPTY.with(Form::of(self.scene.obstacles()).points());
        let (stage, room, [floor, rim]) = self.set(subject, &mut parts, content);
        let motion = subject.path().map(|path| self.motion(&stage, path));
        let mut marks = vec![floor];
        marks.extend(survey.into_iter().flat_map(|survey| self.reach(survey, &stage, &parts)));
        marks.extend(self.obstacles(subject, &stage.frame, &room));
        marks.push(rim);
        marks.extend(motion.iter().flat_map(|motion| traces(motion, &parts, stage.frame.is_spatial())));
        marks.extend(stills(subject, &stage, &parts));
        let movers = parts.iter().map(|part| solid(part, &stage.frame)).collect();
        Drawing {
            stage,
            angles: HOME,
            has_axes: false,
            marks,
            movers,
            motion,
            status: subject.status(),
            note: String::new(),
        }
    }

    /// The stage, the room on it, and that room's floor and rim, for obstacles that lie within `content`.
    /// The parts are scaled to match.
    pub fn set(&self, subject: Subject, parts: &mut [Part], content: Block) -> (Stage, Block, [Mark; 2]) {
        let bounds =
            (self.scene.bounds()).map(|b| Block { min: point(floats(&b.min)), max: point(floats(&b.max)) });
        let frame = Frame::new(self.room(subject, parts, content, bounds), Point::repeat(1.0));
        for part in &mut *parts {
            part.form = std::mem::take(&mut part.form).mapped(|p| frame.scaled(p));
        }
        let room = bounds.map_or(frame.picture(), |bounds| frame.place_block(&bounds.meet(&frame.world)));
        let is_walled = bounds.is_some_and(|b| frame.world.meet(&b) == b);
        let is_touched = subject.contact().is_some_and(|(_, contact)| contact.is_with_bounds());
        let ground = match (is_walled, is_touched) {
            (_, true) => floor_and_rim(&room, Colour::CONTACT, 4.0),
            (true, _) => floor_and_rim(&room, Colour::OBSTACLE, 3.0),
            _ => floor_and_rim(&room, Colour::NONE, 0.0),
        };
        let cast =
            Cast::Bodies(parts.iter().map(|part| (part.body, part.anchor)).collect(), self.linkage.clone());
        (Stage { scene: self.scene.clone(), frame, cast }, room, ground)
    }

    /// The box to show: the bounds, or else whatever is in the scene, and always the robot.
    fn room(&self, subject: Subject, parts: &[Part], content: Block, bounds: Option<Block>) -> Block {
        let scene = &self.scene;
        let with_robot = |block: Block, configuration: &Vec<f64>| {
            let poses = scene.poses(configuration);
            parts.iter().fold(block, |block, part| {
                let pose = poses[part.body];
                block.with(
                    part.form.points().map(|p| pose.translation.vector + pose.rotation * (p + part.anchor)),
                )
            })
        };
        let mut landmarks = subject.landmarks();
        if scene.robot().is_arm() && bounds.is_none() && subject.has_no_path() {
            let stretched = |heading| [vec![heading], vec![0.0; parts.len() - 1]].concat();
            landmarks.extend([0.0, 90.0, 180.0, 270.0].map(stretched));
        }
        let others: Vec<_> =
            scene.queries().iter().flat_map(|q| [floats(&q.start), floats(&q.goal)]).collect();
        let robot = landmarks.iter().chain(&others).fold(Block::EMPTY, with_robot);
        let is_vast = content.meet(&robot.padded(FAR_FROM_AN_ARM, 3)) != content;
        let is_cropped = is_vast && self.linkage.is_some() && !landmarks.is_empty();
        let content = if is_cropped { content.meet(&robot.padded(ARM_MARGIN, 3)) } else { content };
        let content = Block { min: content.min.inf(&robot.min), max: content.max.sup(&robot.max) };
        let has_formulas = scene.obstacles().iter().any(|shape| !shape.regions().is_empty());
        let content = content.padded(if has_formulas { 0.45 } else { 0.08 }, scene.dimension());
        match bounds {
            Some(bounds) if has_formulas || bounds.size().max() < VAST * content.size().max() => {
                landmarks.iter().fold(bounds, with_robot)
            }
            _ => content,
        }
    }

    /// The obstacles inside a block of the picture, with the one that is touched picked out.
    pub fn obstacles(&self, subject: Subject, frame: &Frame, block: &Block) -> Vec<Mark> {
        let touched = subject.contact().and_then(|(_, contact)| contact.obstacle());
        let chart = |p: &Point| frame.locate(p).as_slice()[..self.scene.dimension()].to_vec();
        let mut marks = Vec::new();
        for (is_touched, colour) in
            [(false, Colour::OBSTACLE), (true, Colour::CONTACT.over(Colour::INK, 0.75))]
        {
            let numbered = self.scene.obstacles().iter().enumerate();
            let shapes =
                numbered.filter(|&(k, _)| (Some(k) == touched) == is_touched).map(|(_, shape)| shape);
            let form = match self.scene.is_solid() {
                true => {
                    Form::solid(shapes.clone(), kept_share(self.scene.obstacles(), self.most_triangles()))
                }
                false => Form::of(shapes.clone()),
            };
            let form = form.mapped(|p| frame.place(p)).clipped(block);
            let fill = if frame.is_spatial() { colour.tint(0.7).faded(0.4) } else { colour };
            marks.extend(form.marks(Layer::Obstacles, fill, colour.pen(1.0), colour.pen(3.0), None));
            for formula in shapes.flat_map(Shape::regions) {
                marks.extend(self.formula_marks(formula, block, &chart, colour));
            }
        }
        marks
    }

    /// Where the robot can get to from each end.
    fn reach(&mut self, survey: &Survey, stage: &Stage, parts: &[Part]) -> Vec<Mark> {
        if self.scene.robot().only_slides() && !stage.frame.is_spatial() {
            // The configuration space is the workspace itself, shifted by the anchor.
            let Block { min, max } = stage.frame.world;
            let world = Block { min: min - parts[0].anchor, max: max - parts[0].anchor };
            let axes = [0, 1].map(|coordinate| ShownAxis { coordinate, wraps: false });
            let frame = Frame::new(world, Point::repeat(1.0));
            let plane = Stage { scene: stage.scene.clone(), frame, cast: Cast::Marker(axes.to_vec()) };
            let mut marks =
                self.flat_cells(survey, &plane, |component| survey.ends.contains(&Some(component)));
            let chart = |p: &Point| plane.frame.locate(p).as_slice()[..2].to_vec();
            marks.push(self.blocked(&plane.frame.picture(), &chart, Colour::FLOOR).on(Layer::Cells));
            return marks;
        }
        let (mut fills, mut outlines) = (Vec::new(), Vec::new());
        for component in survey.ends.into_iter().rev().flatten() {
            let (colour, shown) = (survey.colour(component), stage.frame.picture());
            let spread = survey.spread(component, self.planner, &self.collider, self.budget);
            let mut placed: Vec<Vec<Pose>> = spread.iter().map(|sample| stage.poses(sample)).collect();
            placed.retain(|poses| poses.iter().all(|pose| shown.contains(&pose.shift)));
            for (number, part) in parts.iter().enumerate() {
                let poses = most_varied(placed.iter().map(|poses| poses[number]).collect(), &part.form);
                if stage.frame.is_spatial() || part.form.areas.is_empty() && part.form.strokes.is_empty() {
                    let dots = poses.iter().map(|pose| pose.shift).collect();
                    outlines.push(Figure::Dots(dots, colour.tint(0.8).pen(4.0)).on(Layer::Cells));
                    continue;
                }
                let (tint, line) = (colour.tint(0.22), colour.faded(0.4).pen(0.8));
                let few = poses.iter().take(OUTLINED_POSES).copied().collect();
                outlines.extend(part.form.marks(Layer::Cells, Colour::NONE, line, line, Some(few)));
                let thin = colour.faded(0.25).pen(1.5);
                fills.extend(part.form.marks(Layer::Cells, tint, tint.pen(0.0), thin, Some(poses)));
            }
        }
        [fills, outlines].concat()
    }
}

/// Some of the poses, each as far as can be from those before it.
fn most_varied(poses: Vec<Pose>, form: &Form) -> Vec<Pose> {
    let arm = form.points().max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default();
    let mut left: Vec<_> = poses.into_iter().map(|pose| (f64::INFINITY, pose, pose.apply(&arm))).collect();
    let mut picked = Vec::new();
    while let Some(next) = (0..left.len()).max_by(|&a, &b| left[a].0.total_cmp(&left[b].0))
        && picked.len() < REACHED_POSES
    {
        let (_, pose, tip) = left.swap_remove(next);
        for (gap, other, other_tip) in &mut left {
            *gap = gap.min((other.shift - pose.shift).norm_squared() + (*other_tip - tip).norm_squared());
        }
        picked.push(pose);
    }
    picked
}

/// The robot itself.
fn solid(part: &Part, frame: &Frame) -> Vec<Mark> {
    let colour = Colour::series(part.member);
    let mut marks = part.form.marks(Layer::Fixed, colour, colour.darker().pen(1.5), colour.pen(5.0), None);
    if part.is_link {
        let joint = vec![-frame.scaled(&part.anchor)];
        marks.push(Figure::Dots(joint.clone(), Colour::INK.pen(9.0)).on(Layer::Fixed));
        marks.push(Figure::Dots(joint, Colour::PAPER.pen(5.0)).on(Layer::Fixed));
    }
    marks
}

/// The ghosts along the way, and the trails.
fn traces(motion: &Motion, parts: &[Part], is_spatial: bool) -> Vec<Mark> {
    let (mut ghosts, mut trails) = (Vec::new(), Vec::new());
    let spans = parts.iter().enumerate().map(|(mover, part)| {
        let steps =
            motion.keys.windows(2).map(|keys| keys[1].poses[mover].shift - keys[0].poses[mover].shift);
        let girth = Block::EMPTY.with(part.form.points()).size().max();
        steps.map(|step| step.norm()).sum::<f64>() / (1.2 * girth).max(0.06)
    });
    let count = (spans.fold(0.0, f64::max) as u32).clamp(if is_spatial { 6 } else { 12 }, 60);
    let moments: Vec<Vec<Pose>> = (1..count).map(|k| motion.at(f64::from(k) / f64::from(count))).collect();
    for (number, part) in parts.iter().enumerate() {
        let (colour, poses) = (Colour::series(part.member), moments.iter().map(|poses| poses[number]));
        let (fill, edge, thin) = (colour.faded(0.09), colour.faded(0.5).pen(1.0), colour.faded(0.5).pen(2.0));
        ghosts.extend(part.form.marks(Layer::Ghosts, fill, edge, thin, Some(poses.collect())));
        if part.is_last {
            let trail = motion.trail(number).iter().map(|chain| simplified(chain)).collect();
            trails.push(Figure::Lines(trail, colour.darker().pen(2.0)).on(Layer::Trail));
        }
    }
    [ghosts, trails].concat()
}

/// The robot where it is shown standing, with labels.
fn stills(subject: Subject, stage: &Stage, parts: &[Part]) -> Vec<Mark> {
    let (mut marks, mut labels) = (Vec::new(), Vec::new());
    let is_team = parts.iter().any(|part| part.member > 0);
    for ((name, colour, down), configuration) in subject.stills() {
        for (part, pose) in parts.iter().zip(stage.poses(&configuration)) {
            let fill = colour.faded(if stage.frame.is_spatial() { 0.6 } else { 0.35 });
            marks.extend(part.form.marks(
                Layer::Fixed,
                fill,
                colour.pen(2.0),
                colour.pen(4.5),
                Some(vec![pose]),
            ));
            if part.is_last {
                let text = if is_team { format!("{name} {}", part.member + 1) } else { name.into() };
                let (at, up) = (pose.shift, if stage.frame.is_spatial() { Point::z() } else { Point::y() });
                let reach =
                    part.form.points().map(|p| -down * (pose.apply(&p) - at).dot(&up)).fold(0.0, f64::max);
                // A tall body has room for its label inside; on a link, the label goes by the tip.
                let (at, gap) = match reach {
                    _ if part.is_link => (at, 22.0),
                    tall if tall > 0.09 => (at, 10.0),
                    short => (at - down * short * up, 15.0),
                };
                let label = Figure::Label { text, at, offset: [0.0, gap * down], colour: colour.darker() };
                labels.push(label.on(Layer::Fixed));
            }
        }
    }
    [marks, labels].concat()
}
