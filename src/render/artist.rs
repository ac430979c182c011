//! From a query and its outcome to a [`Drawing`]: what both views share.

use std::sync::Arc;

use super::colour::Colour;
use super::drawing::{Drawing, Figure, Layer, Mark};
use super::frame::Block;
use super::point::Point;
use super::stage::{Motion, Stage, floats};
use super::survey::Survey;
use super::trace::{Collider, Implicit};
use crate::budget::Budget;
use crate::formula::Formula;
use crate::kinematics::Linkage;
use crate::path::Path;
use crate::planner::{Contact, Outcome, Planner};
use crate::scene::{Query, Scene};

/// A standing robot's name and colour, and whether its label goes down the page.
pub(super) type Caption = (&'static str, Colour, f64);

/// The start and the goal.
pub(super) const ENDS: [Caption; 2] = [("start", Colour::START, -1.0), ("goal", Colour::GOAL, 1.0)];

/// Which space a picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// The robot among its obstacles.
    #[default]
    Workspace,
    /// The robot as one point, with the free cells and the roadmap.
    Configuration,
}

/// Draws one scene. To show cells and components, it builds more of the planner's roadmap.
pub(super) struct Artist<'a> {
    pub planner: &'a mut Planner,
    pub scene: Arc<Scene>,
    /// For a scene with a URDF.
    pub linkage: Option<Arc<Linkage>>,
    pub collider: Collider,
    /// The coordinates that the configuration view shows. If none, it chooses.
    pub axes: &'a [usize],
    /// The faces along the longest side of a curved surface.
    pub resolution: usize,
    /// The direction that a scene of solids is seen from. If none, it chooses.
    pub angles: Option<[f64; 2]>,
    pub budget: &'a Budget,
}

/// What a drawing is about. A scene may have no query, and a query no outcome yet.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub query: Option<&'a Query>,
    pub outcome: Option<&'a Outcome>,
}

impl<'a> Subject<'a> {
    /// The start and the goal, or nothing.
    pub fn ends(&self) -> Vec<Vec<f64>> {
        self.query.iter().flat_map(|query| [floats(&query.start), floats(&query.goal)]).collect()
    }

    pub fn path(&self) -> Option<&'a Path> {
        if let Some(Outcome::Path(path)) = self.outcome { Some(path) } else { None }
    }

    pub fn has_no_path(&self) -> bool {
        self.outcome == Some(&Outcome::NoPath)
    }

    /// Which end is blocked, and by what.
    pub fn contact(&self) -> Option<(usize, &'a Contact)> {
        match self.outcome? {
            Outcome::StartBlocked(contact) => Some((0, contact)),
            Outcome::GoalBlocked(contact) => Some((1, contact)),
            _ => None,
        }
    }

    pub fn end_colour(&self, end: usize) -> Colour {
        if self.contact().is_some_and(|(blocked, _)| blocked == end) { Colour::CONTACT } else { ENDS[end].1 }
    }

    /// Where the robot is shown standing: the ends, and any bottleneck.
    pub fn stills(&self) -> Vec<(Caption, Vec<f64>)> {
        let end = |(end, at): (usize, _)| ((ENDS[end].0, self.end_colour(end), ENDS[end].2), at);
        let mut stills: Vec<_> = self.ends().into_iter().enumerate().map(end).collect();
        if let Some(at) = self.path().and_then(Path::bottleneck).map(floats) {
            // At the start, its label goes on the other side from the start's.
            let down = if stills.first().is_some_and(|(_, start)| *start == at) { 1.0 } else { -1.0 };
            stills.push((("bottleneck", Colour::CONTACT, down), at));
        }
        stills
    }

    /// Configurations that the picture must have room for.
    pub fn landmarks(&self) -> Vec<Vec<f64>> {
        self.path().iter().flat_map(|path| path.samples(64)).chain(self.ends()).collect()
    }

    pub fn status(&self) -> String {
        let Some(query) = self.query else { return "no queries".into() };
        let outcome = match self.outcome {
            None => "planning...".into(),
            Some(Outcome::Path(path)) => {
                format!("a path of {} waypoints, length {}", path.waypoints().len(), brief(path.length(), 3))
            }
            Some(Outcome::NoPath) => "no path exists".into(),
            Some(Outcome::StartBlocked(contact)) => format!("the start is blocked: {contact}"),
            Some(Outcome::GoalBlocked(contact)) => format!("the goal is blocked: {contact}"),
            Some(Outcome::Undecided(limit)) => format!("undecided: {limit}"),
        };
        format!("{}: {outcome}", query.name)
    }
}

impl<'a> Artist<'a> {
    pub fn new(planner: &'a mut Planner, axes: &'a [usize], resolution: usize, budget: &'a Budget) -> Self {
        let scene = Arc::new(planner.scene().clone());
        let linkage = scene.has_urdf().then(|| Arc::new(Linkage::new(&scene)));
        Self {
            collider: Collider::new(&scene),
            planner,
            scene,
            linkage,
            axes,
            resolution,
            angles: None,
            budget,
        }
    }

    /// About how many triangles the obstacles' meshes keep: some thousands in an SVG.
    pub fn most_triangles(&self) -> usize {
        self.resolution.pow(3) / 6
    }

    pub fn motion(&self, stage: &Stage, path: &Path) -> Motion {
        match self.collider.space() {
            Some(space) => stage.motion(path, space),
            None => stage.motion_in_space(path),
        }
    }

    pub fn draw(&mut self, subject: Subject, view: View) -> Drawing {
        // A caller may have written rotations as roll, pitch and yaw.
        let full = |end: &Vec<_>| self.scene.full_configuration(end).unwrap_or_else(|| end.clone());
        let query = (subject.query).map(|query| Query {
            name: query.name.clone(),
            start: full(&query.start),
            goal: full(&query.goal),
        });
        let subject = Subject { query: query.as_ref(), ..subject };
        if self.scene.is_solid() && view == View::Workspace {
            return self.cutaway(subject);
        }
        let wants_survey = subject.has_no_path() || view == View::Configuration;
        let is_waiting = subject.query.is_some() && subject.outcome.is_none();
        let survey = (wants_survey && !is_waiting)
            .then(|| Survey::new(self.planner, subject.query, subject.path().is_some(), self.budget))
            .flatten();
        let mut drawing = match (view, self.scene.robot().formula()) {
            (View::Configuration, _) | (_, Some(_)) => self.configuration(subject, survey.as_ref(), view),
            _ => self.workspace(subject, survey.as_ref()),
        };
        drawing.marks.retain(|mark| !mark.figure.is_empty());
        if let Some(survey) = survey.filter(|_| subject.has_no_path()) {
            let amount = if survey.covers_ends { "" } else { " (as far as explored)" };
            let key = format!("Blue is reached from the start, orange from the goal{amount}.");
            drawing.note = [key, drawing.note].join(" ").trim_end().into();
        }
        drawing
    }

    /// An obstacle given by a formula, within a block of the picture. `chart` gives its variables.
    pub fn formula_marks(
        &self,
        formula: &Formula,
        block: &Block,
        chart: &dyn Fn(&Point) -> Vec<f64>,
        colour: Colour,
    ) -> Vec<Mark> {
        let set = Implicit::new(formula, &chart(&block.centre()), self.budget);
        let figures = if block.size().z > 0.0 {
            vec![Figure::Surface(set.boundary(block, self.resolution, chart), colour.tint(0.7).faded(0.4))]
        } else {
            let [slits, curves] = set.curves(block, chart);
            vec![
                Figure::Areas { areas: vec![set.area(block, chart)], fill: colour, edge: colour.pen(0.8) },
                Figure::Lines(curves, colour.pen(3.0)),
                Figure::Lines(slits, Colour::FLOOR.pen(5.0)),
            ]
        };
        figures.into_iter().map(|figure| figure.on(Layer::Obstacles)).collect()
    }
}

/// The ground under a picture, and the edges round it.
pub(super) fn floor_and_rim(block: &Block, colour: Colour, width: f64) -> [Mark; 2] {
    let floor =
        Figure::Areas { areas: vec![vec![block.floor()]], fill: Colour::FLOOR, edge: Colour::NONE.pen(0.0) };
    let pen = if block.size().z > 0.0 { colour.tint(0.6).pen(1.0) } else { colour.pen(width) };
    [floor.on(Layer::Fixed), Figure::Lines(block.edges(), pen).on(Layer::Fixed)]
}

/// A number to so many significant digits, with an exponent only if it is very large or small.
pub(super) fn brief(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value);
    let is_ordinary = rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs());
    if is_ordinary { format!("{}", rounded + 0.0) } else { format!("{rounded:e}") }
}
