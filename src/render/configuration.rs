//! The configuration view: the robot as one point, in up to three of its coordinates.

use super::artist::{Artist, ENDS, Subject, View, brief, floor_and_rim};
use super::axes::axes;
use super::camera::HOME;
use super::cells::by_component;
use super::colour::Colour;
use super::drawing::{Drawing, Figure, Layer, Mark};
use super::frame::Block;
use super::point::Point;
use super::survey::Survey;
use super::trace::{outline, simplified, surface};
use crate::budget::Limit;

/// A sample costs far more among solids than in a formula.
const MOST_STEPS_AMONG_SOLIDS: usize = 36;

impl Artist<'_> {
    /// For a `Custom` robot this serves as the workspace too, without the roadmap.
    pub fn configuration(&mut self, subject: Subject, survey: Option<&Survey>, view: View) -> Drawing {
        let names = self.scene.coordinates();
        let (shown, mut ranges) = (self.shown_axes(subject), self.ranges(subject));
        let has_bodies = !self.scene.robot().is_point();
        if let Some(survey) = survey.filter(|survey| survey.covers_ends && has_bodies && names.len() == 3) {
            self.crop(&mut ranges, subject, survey);
        }
        let rest = subject.ends().into_iter().next();
        let rest = rest.unwrap_or_else(|| {
            let mut middle: Vec<f64> = ranges.iter().map(|[low, high]| low.midpoint(*high)).collect();
            // The middle of a quaternion's ranges is no rotation.
            let starts = self.scene.robot().quaternion_starts(self.scene.dimension());
            starts.into_iter().for_each(|start| middle[start + 3] = 1.0);
            middle
        });
        let solutions = self.solutions(&mut ranges, shown.len());
        let stage = self.stage(&shown, &ranges);
        let (frame, block) = (&stage.frame, stage.frame.picture());
        let chart = |p: &Point| {
            let mut configuration = rest.clone();
            shown.iter().zip(frame.locate(p).iter()).for_each(|(&axis, &value)| configuration[axis] = value);
            configuration
        };

        let [floor, rim] = floor_and_rim(&block, Colour::OBSTACLE, 1.5);
        let mut marks = vec![floor];
        let (is_whole, is_in_order) = (shown.len() == names.len(), shown.iter().copied().eq(0..names.len()));
        match survey {
            Some(survey) if is_whole && frame.is_spatial() => marks.extend(self.solid_cells(survey, &stage)),
            Some(survey) if is_whole => marks.extend(self.flat_cells(survey, &stage, |_| true)),
            _ => {}
        }
        match (&solutions, self.scene.robot().formula()) {
            (Some(solutions), _) => {
                let dots = solutions.iter().map(|solution| stage.poses(solution)[0].shift);
                let dots = dots.filter(|dot| block.contains(dot)).collect();
                marks.push(Figure::Dots(dots, Colour::FAINT.pen(3.5)).on(Layer::Obstacles));
            }
            (_, Some(free)) => {
                marks.extend(self.formula_marks(&free.negated(), &block, &chart, Colour::OBSTACLE));
            }
            _ if !has_bodies && is_in_order && self.scene.clearance().is_zero() => {
                marks.extend(self.obstacles(subject, frame, &block));
            }
            _ => match (self.blocked(&block, &chart, Colour::OBSTACLE), survey) {
                (Figure::Surface(mesh, grey), Some(survey)) if is_whole => {
                    marks.extend(by_component(&mesh, grey, survey, &stage));
                }
                (figure, _) => marks.push(figure.on(Layer::Obstacles)),
            },
        }
        marks.push(rim);
        let is_thin = self.scene.robot().formula().is_some_and(|free| !free.is_plainly_open());
        let wants_roadmap = view == View::Configuration || frame.is_spatial() || !is_whole || is_thin;
        marks.extend(
            survey.filter(|_| wants_roadmap).into_iter().flat_map(|survey| self.roadmap(survey, &stage)),
        );
        let named = shown.iter().map(|&k| (&*names[k], self.collider.axes()[k].is_angle()));
        marks.extend(axes(frame, &named.collect::<Vec<_>>()));
        let motion = subject.path().map(|path| self.motion(&stage, path));
        for (colour, width) in [(Colour::PAPER, 6.0), (Colour::series(0).darker(), 3.5)] {
            let trail = motion.iter().flat_map(|motion| motion.trail(0)).map(|chain| simplified(&chain));
            marks.push(Figure::Lines(trail.collect(), colour.pen(width)).on(Layer::Trail));
        }
        for (end, configuration) in subject.ends().iter().enumerate() {
            let ((name, _, down), colour) = (ENDS[end], subject.end_colour(end));
            let at = stage.poses(configuration)[0].shift;
            let label =
                Figure::Label { text: name.into(), at, offset: [0.0, 19.0 * down], colour: colour.darker() };
            marks.extend(marker(at, colour).into_iter().chain([label.on(Layer::Fixed)]));
        }
        let hidden = (0..names.len()).filter(|axis| !shown.contains(axis));
        let fixed: Vec<String> =
            hidden.map(|axis| format!("{} = {}", names[axis], brief(rest[axis], 9))).collect();
        let note = match solutions {
            Some(_) if is_whole => "Grey dots are solutions of the equations.".into(),
            Some(_) => "Grey dots are solutions of the equations, projected.".into(),
            None if is_whole && frame.is_spatial() && has_bodies => {
                "The surface encloses the free space.".into()
            }
            None if is_whole => String::new(),
            None if self.scene.turns_in_space() => {
                "A slice through the start, with the path projected.".into()
            }
            None => format!("Obstacles where {}; the rest is projected.", fixed.join(", ")),
        };
        let lacks_roadmap = view == View::Configuration
            && self.scene.is_solid()
            && self.planner.roadmap(self.budget).is_err_and(|limit| limit == Limit::NoRoadmap);
        let note = match (lacks_roadmap, self.scene.turns_in_space()) {
            (true, _) if self.linkage.is_some() => note + " No cells: a robot from a URDF has no roadmap.",
            (true, true) => note + " No cells: a body that turns in space has no roadmap.",
            (true, false) => note + " No cells: cylinders and large meshes have no roadmap.",
            (false, _) => note,
        };
        let movers = vec![marker(Point::zeros(), Colour::series(0)).to_vec()];
        Drawing { stage, angles: HOME, has_axes: true, marks, movers, motion, status: subject.status(), note }
    }

    /// The configurations in a block of the picture at which the robot touches something.
    pub fn blocked(&self, block: &Block, chart: &dyn Fn(&Point) -> Vec<f64>, colour: Colour) -> Figure {
        let is_blocked = |point: &Point| self.budget.check().is_ok() && !self.collider.is_free(&chart(point));
        if block.size().z > 0.0 {
            let most = if self.scene.is_solid() { MOST_STEPS_AMONG_SOLIDS } else { usize::MAX };
            return Figure::Surface(
                surface(block, self.resolution.min(most), is_blocked),
                colour.tint(0.6).faded(0.25),
            );
        }
        let rings = outline(block, 3, is_blocked).iter().map(|ring| simplified(ring)).collect();
        Figure::Areas { areas: vec![rings], fill: colour, edge: colour.pen(0.8) }
    }
}

fn marker(at: Point, colour: Colour) -> [Mark; 2] {
    [Colour::PAPER.pen(18.0), colour.pen(14.0)].map(|pen| Figure::Dots(vec![at], pen).on(Layer::Fixed))
}
