//! Which constraints a scene has, and where each can fail. No polynomial is built here.

use std::sync::OnceLock;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use smallvec::SmallVec;

use super::body::Side;
use super::constraint::{BodyPiece, Constraint};
use super::extent::{Extent, enclose};
use super::world::World;
use crate::formula::Formula;
use crate::number::{Enclosure, Interval};
use crate::scene::Scene;

/// With fewer constraints than this, looking at each one's reach is quicker than an index.
const WORTH_AN_INDEX: usize = 48;

/// The constraints of a scene. Each has a *reach*: a closed box of offsets, outside which it holds.
/// A reach leaves angles unbounded.
pub(super) struct Constraints {
    list: Vec<Constraint>,
    /// For each constraint in turn, one interval for each axis.
    reaches: Vec<Interval>,
    axis_count: usize,
    index: OnceLock<Index>,
}

/// The constraints, by their reach in the first two axes.
struct Index {
    bounded: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
    unbounded: Vec<u32>,
}

impl Constraints {
    pub fn new(world: &World, axis_count: usize) -> Self {
        let found = Self { list: Vec::new(), reaches: Vec::new(), axis_count, index: OnceLock::new() };
        let mut collector = Collector { world, clearance: enclose(&world.clearance), found };
        collector.add_obstacles();
        collector.add_formulas(&world.scene);
        collector.add_bounds();
        for &(later, earlier) in &world.body_pairs {
            collector.add_pairs(later, earlier);
        }
        collector.found
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn get(&self, constraint: usize) -> &Constraint {
        &self.list[constraint]
    }

    #[inline]
    pub fn reach(&self, constraint: usize) -> &[Interval] {
        &self.reaches[constraint * self.axis_count..][..self.axis_count]
    }

    /// Changes each formula that is not plainly open.
    pub fn change_thin_formulas(&mut self, change: impl Fn(&Formula) -> Formula) {
        for constraint in &mut self.list {
            if let Constraint::Formula { free, .. } = constraint
                && !free.is_plainly_open()
            {
                **free = change(free);
            }
        }
    }

    /// The constraints that may fail somewhere in a box of offsets, in order.
    pub fn near(&self, ranges: &[Interval]) -> SmallVec<[usize; 32]> {
        let may_fail =
            |&constraint: &usize| self.reach(constraint).iter().zip(ranges).all(|(a, b)| a.overlaps(b));
        if self.len() < WORTH_AN_INDEX || ranges.len() < 2 {
            return (0..self.len()).filter(may_fail).collect();
        }
        let index = self.index.get_or_init(|| self.build_index());
        let window = AABB::from_corners([ranges[0].low, ranges[1].low], [ranges[0].high, ranges[1].high]);
        let found = index.bounded.locate_in_envelope_intersecting(window).map(|entry| entry.data);
        let found = found.chain(index.unbounded.iter().copied()).map(|constraint| constraint as usize);
        let mut near: SmallVec<[usize; 32]> = found.filter(may_fail).collect();
        near.sort_unstable();
        near
    }

    fn build_index(&self) -> Index {
        let (mut bounded, mut unbounded) = (Vec::new(), Vec::new());
        for constraint in 0..self.len() {
            match self.reach(constraint) {
                [x, y, ..] if x.magnitude().max(y.magnitude()) < f64::from(f32::MAX) => {
                    let rectangle = Rectangle::from_corners([x.low, y.low], [x.high, y.high]);
                    bounded.push(GeomWithData::new(rectangle, constraint as u32));
                }
                _ => unbounded.push(constraint as u32),
            }
        }
        Index { bounded: RTree::bulk_load(bounded), unbounded }
    }
}

/// Lists the constraints that can fail at all.
struct Collector<'a> {
    world: &'a World,
    clearance: Interval,
    found: Constraints,
}

impl Collector<'_> {
    /// Adds a constraint, and returns its reach to be narrowed.
    fn add(&mut self, constraint: Constraint) -> &mut [Interval] {
        let Constraints { list, reaches, axis_count, .. } = &mut self.found;
        list.push(constraint);
        let start = reaches.len();
        reaches.resize(start + *axis_count, Interval::ALL);
        &mut reaches[start..]
    }

    /// Adds a constraint between a piece and something that stays within `target`, if they can meet.
    fn add_approach(&mut self, constraint: Constraint, moving: BodyPiece, target: &Extent) {
        let body = &self.world.bodies[moving.body];
        let moves = body.extents[moving.piece].moves_to(target, &self.clearance);
        if let Some(axes) = body.slide() {
            let reach = self.add(constraint);
            axes.enumerate().for_each(|(coordinate, axis)| reach[axis] = moves.along(coordinate));
        } else if moves.may_contain_zero() {
            self.add(constraint);
        }
    }

    fn pieces_of(&self, body: usize) -> impl Iterator<Item = BodyPiece> + use<> {
        (0..self.world.bodies[body].pieces.len()).map(move |piece| BodyPiece { body, piece })
    }

    fn add_obstacles(&mut self) {
        let all: Vec<BodyPiece> =
            (0..self.world.bodies.len()).flat_map(|body| self.pieces_of(body)).collect();
        for (obstacle, pieces) in self.world.obstacles().iter().enumerate() {
            for (target, piece) in pieces.iter().enumerate() {
                let extent = Extent::new(piece, &[]);
                for &moving in &all {
                    self.add_approach(Constraint::Obstacle { moving, obstacle, target }, moving, &extent);
                }
            }
        }
    }

    fn add_formulas(&mut self, scene: &Scene) {
        for (number, shape) in scene.obstacles().iter().enumerate() {
            for region in shape.regions() {
                for body in 0..self.world.bodies.len() {
                    self.add(Constraint::Formula {
                        body,
                        free: region.negated().into(),
                        obstacle: Some(number),
                    });
                }
            }
        }
        let conjuncts = match scene.robot().formula() {
            Some(Formula::And(parts)) => &parts[..],
            Some(free) => std::slice::from_ref(free),
            None => &[],
        };
        for free in conjuncts {
            self.add(Constraint::Formula { body: 0, free: free.clone().into(), obstacle: None });
        }
    }

    fn add_bounds(&mut self) {
        let world = self.world;
        for (number, body) in world.bodies.iter().enumerate() {
            for (coordinate, is_upper) in (0..world.dimension).flat_map(|k| [(k, false), (k, true)]) {
                let side = Side { coordinate, is_upper };
                let Some(level) = world.level(side) else { return };
                let mut moves = enclose(&level).sub(&body.along(coordinate));
                if is_upper {
                    moves.high = f64::INFINITY;
                } else {
                    moves.low = f64::NEG_INFINITY;
                }
                let constraint = Constraint::Bounds { body: number, side };
                if let Some(axes) = body.slide() {
                    self.add(constraint)[axes.start + coordinate] = moves;
                } else if moves.contains(&Interval::ZERO) {
                    self.add(constraint);
                }
            }
        }
    }

    fn add_pairs(&mut self, later_body: usize, earlier_body: usize) {
        let bodies = &self.world.bodies;
        for later in self.pieces_of(later_body) {
            for earlier in self.pieces_of(earlier_body) {
                let constraint = Constraint::Pair { later, earlier };
                if bodies[earlier_body].slide().is_none() {
                    self.add_approach(constraint, later, &bodies[earlier_body].extents[earlier.piece]);
                } else if bodies[later_body].slide().is_none() {
                    self.add_approach(constraint, earlier, &bodies[later_body].extents[later.piece]);
                } else {
                    self.add(constraint);
                }
            }
        }
    }
}
