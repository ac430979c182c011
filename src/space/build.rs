//! From a scene to its axes and its list of constraints. No polynomial is built here.

use super::body::{Body, Freedom, Linkage, Step};
use super::extent::{Extent, Span, enclose, rounded_out};
use super::model::{Axis, AxisKind, Constraint, Face, Part, Space};
use super::mover::{Mover, recenter};
use crate::formula::Formula;
use crate::geometry::Piece;
use crate::number::{Enclosure, Interval, Rational};
use crate::scene::{Robot, Scene};

/// No core reaches further, so that its width is a finite float.
const FARTHEST: f64 = 1e300;

impl Space {
    pub fn new(scene: &Scene) -> Self {
        Self::about(scene, None)
    }

    /// The space with these origins for its lengths, provided that bodies which turn share theirs.
    pub fn about(scene: &Scene, origins: Option<&[Rational]>) -> Self {
        let linkage = Linkage::new(scene);
        let (mut owners, mut obstacles) = (Vec::new(), Vec::new());
        for (number, shape) in scene.obstacles().iter().enumerate() {
            obstacles.extend(shape.pieces());
            owners.resize(obstacles.len(), number);
        }

        let span = workspace(scene, &linkage, &obstacles);
        let size = span.size().unwrap_or_else(|| 1.into());
        let origin_of = |body: &Body| match body.steps[0] {
            Step::Slide { first, count } => Some(&origins?[first..first + count]),
            _ => None,
        };
        let center = linkage.bodies.iter().filter(|body| body.steps.len() > 1).find_map(origin_of);
        let center = center.map_or_else(|| span.origin(scene.dimension(), &size), <[_]>::to_vec);
        let mut bounds = scene.bounds().cloned();
        let corners = bounds.iter_mut().flat_map(|bounds| [&mut bounds.min, &mut bounds.max]);
        let vertices = obstacles.iter_mut().flat_map(|piece| &mut piece.vertices);
        corners.chain(vertices).for_each(|point| recenter(point, &center));

        let mover = |body| Mover::new(body, linkage.members > 1, &center, origin_of(body), &size);
        let mut space = Self {
            axes: Vec::new(),
            constraints: Vec::new(),
            reaches: Vec::new(),
            movers: linkage.bodies.iter().map(mover).collect(),
            obstacles,
            bounds,
            clearance: scene.clearance().clone(),
        };
        let mut list = List::new(&space, linkage.freedoms.len());
        list.add_obstacles(&owners);
        list.add_formulas(scene);
        list.add_bounds(scene.dimension());
        list.add_pairs(&linkage.bodies);
        (space.constraints, space.reaches) = (list.constraints, list.reaches);
        space.axes =
            (0..linkage.freedoms.len()).map(|axis| space.axis(scene, &linkage, axis, &size)).collect();
        space
    }

    fn axis(&self, scene: &Scene, linkage: &Linkage, axis: usize, size: &Rational) -> Axis {
        let count = linkage.freedoms.len();
        let (mover, coordinate) = match linkage.freedoms[axis] {
            Freedom::Length { body, coordinate } => (&self.movers[body], coordinate),
            Freedom::Angle(limits) => {
                let turned: Vec<f64> = (0..count).map(|other| f64::from(other == axis)).collect();
                let travel = self.travel(&vec![0.0; count], &turned);
                let weight = if travel.is_normal() { travel } else { 1.0 };
                return Axis { kind: AxisKind::Angle { limits: limits.clone() }, weight };
            }
        };
        let origin = mover.origin[coordinate].clone();
        let size = size.to_f64().clamp(1.0 / FARTHEST, FARTHEST);
        let limit = |is_upper| self.slide_limit(mover, Face { coordinate, is_upper }).map(|x| enclose(&x));
        let (range, core) = if let (Some(low), Some(high)) = (limit(false), limit(true)) {
            let range = if low.low < high.high {
                let range = Interval::new(low.low, high.high);
                rounded_out(range, range.width() / 1024.0)
            } else {
                // Nothing is free.
                padded(low.hull(&high), size / 1024.0)
            };
            (range, range)
        } else {
            let ends = scene.queries().iter().flat_map(|query| [&query.start, &query.goal]);
            let ends = ends.map(|end| enclose(&(&end[axis] - &origin)));
            let reaches = self.reaches.iter().skip(axis).step_by(count).copied();
            let busy = reaches.chain(ends).filter(Interval::is_bounded).reduce(|a, b| a.hull(&b));
            let margin = size / 16.0 + mover.along(coordinate).width();
            (Interval::ALL, padded(busy.unwrap_or(Interval::ZERO), margin))
        };
        let core = match core.intersect(&Interval::new(-FARTHEST, FARTHEST)) {
            near if near.low < near.high => near,
            _ => core.intersect(&Interval::new(f64::MIN, f64::MAX)),
        };
        Axis { kind: AxisKind::Length { origin, range, core }, weight: 1.0 }
    }

    /// Where a face of the bounds lies, moved inward by the clearance.
    pub(super) fn level(&self, face: Face) -> Option<Rational> {
        let bounds = self.bounds.as_ref()?;
        Some(if face.is_upper {
            &bounds.max[face.coordinate] - &self.clearance
        } else {
            &bounds.min[face.coordinate] + &self.clearance
        })
    }

    /// An offset at and beyond which a sliding body is not inside a face: the first, unless it turns.
    pub(super) fn slide_limit(&self, mover: &Mover, face: Face) -> Option<Rational> {
        let (level, support) = (self.level(face)?, mover.support(face)?);
        Some(if face.is_upper { level - support } else { level + support })
    }
}

/// The interval grown by about a positive margin, to simple ends.
fn padded(span: Interval, margin: f64) -> Interval {
    rounded_out(span.add(&Interval::new(-margin, margin)), margin)
}

/// The box in which things happen.
fn workspace<'a>(scene: &'a Scene, linkage: &'a Linkage, obstacles: &'a [Piece]) -> Span<'a> {
    let mut span = Span::default();
    if let Some(bounds) = scene.bounds() {
        span.extend([&bounds.min[..], &bounds.max[..]]);
        return span;
    }
    span.extend(obstacles.iter().flat_map(|piece| &piece.vertices).map(Vec::as_slice));
    for body in &linkage.bodies {
        let ends = scene.queries().iter().flat_map(|query| [&query.start, &query.goal]);
        match body.steps[0] {
            Step::Slide { first, count } => span.extend(ends.map(|end| &end[first..first + count])),
            Step::Shift(ref base) => span.extend([&base[..]]),
            Step::Turn(_) => {}
        }
    }
    span
}

/// The constraints found so far, and their reaches.
struct List<'a> {
    space: &'a Space,
    axis_count: usize,
    clearance: Interval,
    constraints: Vec<Constraint>,
    reaches: Vec<Interval>,
}

impl<'a> List<'a> {
    fn new(space: &'a Space, axis_count: usize) -> Self {
        let clearance = enclose(&space.clearance);
        Self { space, axis_count, clearance, constraints: Vec::new(), reaches: Vec::new() }
    }

    /// Adds a constraint, and returns its reach to be narrowed.
    fn add(&mut self, constraint: Constraint) -> &mut [Interval] {
        self.constraints.push(constraint);
        let start = self.reaches.len();
        self.reaches.resize(start + self.axis_count, Interval::ALL);
        &mut self.reaches[start..]
    }

    /// Adds a constraint between a part and something that stays within `target`, if they can meet.
    fn add_approach(&mut self, constraint: Constraint, part: Part, target: &Extent) {
        let mover = &self.space.movers[part.body];
        let moves = mover.extents[part.piece].moves_to(target, &self.clearance);
        if let Step::Slide { first, count } = mover.steps[0] {
            let reach = self.add(constraint);
            (0..count).for_each(|coordinate| reach[first + coordinate] = moves.along(coordinate));
        } else if moves.may_contain_zero() {
            self.add(constraint);
        }
    }

    fn parts(&self, body: usize) -> impl Iterator<Item = Part> + use<> {
        (0..self.space.movers[body].pieces.len()).map(move |piece| Part { body, piece })
    }

    fn add_obstacles(&mut self, owners: &[usize]) {
        let parts: Vec<Part> = (0..self.space.movers.len()).flat_map(|body| self.parts(body)).collect();
        for (piece, &obstacle) in owners.iter().enumerate() {
            let target = Extent::new(&self.space.obstacles[piece], &[]);
            for &part in &parts {
                self.add_approach(Constraint::Obstacle { part, piece, obstacle }, part, &target);
            }
        }
    }

    fn add_formulas(&mut self, scene: &Scene) {
        for (number, shape) in scene.obstacles().iter().enumerate() {
            for region in shape.regions() {
                for body in 0..self.space.movers.len() {
                    self.add(Constraint::Given {
                        body,
                        free: region.negated().into(),
                        obstacle: Some(number),
                    });
                }
            }
        }
        let conjuncts = match scene.robot() {
            Robot::Custom { free: Formula::And(parts), .. } => &parts[..],
            Robot::Custom { free, .. } => std::slice::from_ref(free),
            _ => &[],
        };
        for free in conjuncts {
            self.add(Constraint::Given { body: 0, free: free.clone().into(), obstacle: None });
        }
    }

    fn add_bounds(&mut self, dimension: usize) {
        for (body, mover) in self.space.movers.iter().enumerate() {
            for (coordinate, is_upper) in (0..dimension).flat_map(|k| [(k, false), (k, true)]) {
                let face = Face { coordinate, is_upper };
                let Some(level) = self.space.level(face) else { return };
                let mut moves = enclose(&level).sub(&mover.along(coordinate));
                if is_upper {
                    moves.high = f64::INFINITY;
                } else {
                    moves.low = f64::NEG_INFINITY;
                }
                if let Some(first) = mover.slide() {
                    self.add(Constraint::Inside { body, face })[first + coordinate] = moves;
                } else if moves.contains(&Interval::ZERO) {
                    self.add(Constraint::Inside { body, face });
                }
            }
        }
    }

    fn add_pairs(&mut self, bodies: &[Body]) {
        for (later, earlier) in (0..bodies.len()).flat_map(|b| (0..b).map(move |a| (b, a))) {
            if bodies[later].member != bodies[earlier].member || self.links_may_touch(earlier, later) {
                for a in self.parts(later) {
                    self.parts(earlier).for_each(|b| self.add_pair(a, b));
                }
            }
        }
    }

    fn add_pair(&mut self, a: Part, b: Part) {
        let (movers, constraint) = (&self.space.movers, Constraint::Pair(a, b));
        match (movers[a.body].slide(), movers[b.body].slide()) {
            (_, None) => self.add_approach(constraint, a, &movers[b.body].extents[b.piece]),
            (None, _) => self.add_approach(constraint, b, &movers[a.body].extents[a.piece]),
            _ => drop(self.add(constraint)),
        }
    }

    /// Whether two links of an arm are not neighbours, and no link between is too long to span.
    fn links_may_touch(&self, earlier: usize, later: usize) -> bool {
        let links: Vec<&Piece> = self.space.movers[earlier..=later].iter().map(|m| &m.pieces[0]).collect();
        let lengths = links.iter().map(|link| &link.vertices[link.vertices.len() - 1][0]);
        let gap = &links[0].radius + &links[later - earlier].radius + &self.space.clearance;
        let perimeter = lengths.clone().fold(gap, |sum, length| sum + length);
        let longest = lengths.take(later - earlier).skip(1).max();
        longest.is_some_and(|longest| longest + longest <= perimeter)
    }
}
