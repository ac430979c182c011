//! The configuration view: the robot as one point, in up to three of its coordinates.

use super::artist::{Artist, ENDS, Subject, View, brief, floor_and_rim};
use super::axes::axes;
use super::colour::Colour;
use super::drawing::{Drawing, Figure, Layer, Mark, Point, point};
use super::frame::{Block, Frame};
use super::stage::{Cast, ShownAxis, Stage, floats};
use super::survey::Survey;
use super::trace::{Implicit, outline, simplified, surface};
use crate::scene::Robot;
use crate::space::AxisKind;

impl Artist<'_> {
    /// For a `Custom` robot this serves as the workspace too, without the roadmap.
    pub fn configuration(&mut self, subject: Subject, survey: Option<&Survey>, view: View) -> Drawing {
        let names = self.scene.coordinates();
        let shown: Vec<usize> =
            if self.axes.is_empty() { (0..names.len().min(3)).collect() } else { self.axes.to_vec() };
        let mut ranges = self.ranges(subject);
        let rest = subject.ends().into_iter().next();
        let rest = rest.unwrap_or_else(|| ranges.iter().map(|[low, high]| low.midpoint(*high)).collect());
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
        let is_point = *self.scene.robot() == Robot::Point;
        match (&solutions, self.scene.robot()) {
            (Some(solutions), _) => {
                let dots = solutions.iter().map(|solution| stage.poses(solution)[0].shift);
                let dots = dots.filter(|dot| block.contains(dot)).collect();
                marks.push(Figure::Dots(dots, Colour::FAINT.pen(3.5)).on(Layer::Obstacles));
            }
            (_, Robot::Custom { free, .. }) => {
                marks.extend(self.formula_marks(&free.negated(), &block, &chart, Colour::OBSTACLE));
            }
            _ if is_point && is_in_order && self.scene.clearance().is_zero() => {
                marks.extend(self.obstacles(subject, frame, &block));
            }
            _ => marks.push(self.blocked(&block, &chart, Colour::OBSTACLE).on(Layer::Obstacles)),
        }
        marks.push(rim);
        let wants_roadmap = view == View::Configuration || frame.is_spatial() || !is_whole;
        marks.extend(
            survey.filter(|_| wants_roadmap).into_iter().flat_map(|survey| self.roadmap(survey, &stage)),
        );
        let space = self.collider.space();
        let is_angle = |axis: usize| matches!(space.axes()[axis].kind, AxisKind::Angle { .. });
        marks.extend(axes(frame, &shown.iter().map(|&k| (&*names[k], is_angle(k))).collect::<Vec<_>>()));
        let motion = subject.path().map(|path| stage.motion(path, space));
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
            None if is_whole => String::new(),
            None => format!("Obstacles where {}; the rest is projected.", fixed.join(", ")),
        };
        let movers = vec![marker(Point::zeros(), Colour::series(0)).to_vec()];
        Drawing { stage, has_axes: true, marks, movers, motion, status: subject.status(), note }
    }

    /// The range of each coordinate that is worth showing.
    fn ranges(&self, subject: Subject) -> Vec<[f64; 2]> {
        let landmarks = subject.landmarks();
        let range = |(k, axis): (usize, &crate::space::Axis)| {
            let span = |values: &[Vec<f64>], [low, high]: [f64; 2]| {
                values.iter().fold([low, high], |[low, high], value| [low.min(value[k]), high.max(value[k])])
            };
            match &axis.kind {
                AxisKind::Angle { limits: Some((low, high)) } => {
                    span(&landmarks, [low.to_f64(), high.to_f64()])
                }
                AxisKind::Angle { limits: None } => {
                    // The turn that has the path in its middle. The goal may be whole turns from its end.
                    let on_path = &landmarks[..landmarks.len() - usize::from(subject.path().is_some())];
                    let [low, high] = span(on_path, [f64::INFINITY, f64::NEG_INFINITY]);
                    let middle = if low <= high { 90.0 * (low.midpoint(high) / 90.0).round() } else { 0.0 };
                    [middle - 180.0, middle + 180.0]
                }
                AxisKind::Length { origin, range, core } => match self.scene.bounds() {
                    Some(b) if matches!(self.scene.robot(), Robot::Point | Robot::Custom { .. }) => {
                        span(&landmarks, [floats(&b.min)[k], floats(&b.max)[k]])
                    }
                    _ => {
                        let offsets = if range.is_bounded() { range } else { core };
                        let [low, high] =
                            span(&landmarks, [offsets.low, offsets.high].map(|x| x + origin.to_f64()));
                        let margin = (high - low) * if range.is_bounded() { 0.03 } else { 0.25 };
                        [low - margin, high + margin]
                    }
                },
            }
        };
        self.collider.space().axes().iter().enumerate().map(range).collect()
    }

    /// Points of a free space that equations make too thin to see in a slice. Without bounds, the
    /// ranges grow to hold those that are not far off.
    fn solutions(&self, ranges: &mut [[f64; 2]], shown: usize) -> Option<Vec<Vec<f64>>> {
        let Robot::Custom { free, .. } = self.scene.robot() else { return None };
        let set = Implicit::new(free, &ranges.iter().map(|range| range[0]).collect::<Vec<_>>(), self.budget);
        if set.equation_count() < if shown == ranges.len() { 2 } else { 1 } {
            return None;
        }
        let widest = ranges.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
        let slack = if self.scene.bounds().is_some() { 0.0 } else { widest / 2.0 };
        let wider: Vec<[f64; 2]> = ranges.iter().map(|[low, high]| [low - slack, high + slack]).collect();
        let mut solutions = set.solutions(&wider);
        solutions
            .retain(|solution| solution.iter().zip(&wider).all(|(x, [low, high])| low <= x && x <= high));
        for solution in &solutions {
            for ([low, high], x) in ranges.iter_mut().zip(solution) {
                (*low, *high) = (low.min(x - slack / 20.0), high.max(x + slack / 20.0));
            }
        }
        Some(solutions)
    }

    /// Lengths keep their proportions where that leaves something to see; angles get a side of their own.
    fn stage(&self, shown: &[usize], ranges: &[[f64; 2]]) -> Stage {
        let kinds: Vec<&AxisKind> =
            shown.iter().map(|&axis| &self.collider.space().axes()[axis].kind).collect();
        let [min, max] = [0, 1].map(|end| point(shown.iter().map(|&axis| ranges[axis][end])));
        let mut world = Block { min, max };
        if shown.len() == 1 {
            (world.min.y, world.max.y) = (-world.size().x / 16.0, world.size().x / 16.0);
        }
        let is_angle = |k: usize| matches!(kinds.get(k).unwrap_or(&kinds[0]), AxisKind::Angle { .. });
        let longest =
            |k| (0..3).filter(|&j| is_angle(j) == is_angle(k)).map(|j| world.size()[j]).fold(0.0, f64::max);
        let is_mixed = (1..shown.len()).any(|k| is_angle(k) != is_angle(0));
        let stretch = Point::from_fn(|k, _| match kinds.get(k) {
            Some(_) if is_mixed && is_angle(k) => 0.6 / longest(k),
            Some(_) if !matches!(self.scene.robot(), Robot::Point) => {
                (1.0 / longest(k)).max(0.3 / world.size()[k])
            }
            _ => 1.0 / longest(k),
        });
        let wraps = |kind: &AxisKind| matches!(kind, AxisKind::Angle { limits: None });
        let axes =
            shown.iter().zip(&kinds).map(|(&coordinate, kind)| ShownAxis { coordinate, wraps: wraps(kind) });
        Stage {
            scene: self.scene.clone(),
            frame: Frame::new(world, stretch),
            cast: Cast::Marker(axes.collect()),
        }
    }

    /// The configurations in a block of the picture at which the robot touches something.
    pub fn blocked(&self, block: &Block, chart: &dyn Fn(&Point) -> Vec<f64>, colour: Colour) -> Figure {
        let is_blocked = |point: &Point| self.budget.check().is_ok() && !self.collider.is_free(&chart(point));
        if block.size().z > 0.0 {
            return Figure::Surface(
                surface(block, self.resolution, is_blocked),
                colour.tint(0.6).faded(0.22),
            );
        }
        let rings = outline(block, 3, is_blocked).iter().map(|ring| simplified(ring)).collect();
        Figure::Areas { areas: vec![rings], fill: colour, edge: colour.pen(0.8) }
    }
}

fn marker(at: Point, colour: Colour) -> [Mark; 2] {
    [Colour::PAPER.pen(18.0), colour.pen(14.0)].map(|pen| Figure::Dots(vec![at], pen).on(Layer::Fixed))
}
