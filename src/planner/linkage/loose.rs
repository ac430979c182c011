//! A part of the robot on its own, as a free body: a load, a hand, or the thickest piece of any link. Wherever the
//! robot goes its part goes, so if the part has no path then neither has the robot.

use std::sync::{Arc, OnceLock};

use nalgebra::{Rotation3, UnitQuaternion};

use crate::budget::{Budget, Limit};
use crate::contact::linkage::LinkageWorld;
use crate::contact::solid::SolidWorld;
use crate::cspace::Configuration;
use crate::cspace::linkage::Joints;
use crate::cspace::solid::Frame;
use crate::number::Rational;
use crate::planner::solid::{Found, Hints, SolidEngine};
use crate::planner::turns::{Entry, Progress, Strategy};
use crate::scene::{Robot, Shape};

/// The work of preparing a part, in about microseconds, and more for each of its pieces.
const WORK_PER_PART: u64 = 2000;
const WORK_PER_PIECE: u64 = 10;

pub(super) struct LoosePart {
    body: usize,
    /// In the body's frame.
    shape: Shape,
    pieces: usize,
    engine: OnceLock<SolidEngine>,
}

impl LoosePart {
    /// Those that are least likely to pass where the robot has to.
    pub fn all(world: &LinkageWorld) -> Vec<Self> {
        let moving = || world.groups.iter().filter(|group| group.body > 0);
        let part = |body, shape, pieces| Self { body, shape, pieces, engine: OnceLock::new() };
        let pieces = || {
            moving().enumerate().flat_map(|(number, group)| {
                (0..group.pieces.set.tree.pieces().len()).map(move |piece| (number, group, piece))
            })
        };
        // The thickest piece and the widest, which is the one whose middle width is greatest. Of equal ones the
        // outermost, since that goes furthest.
        let mut largest = Vec::from([0, 1].map(|rank| {
            let widths = pieces().map(|at @ (_, group, piece)| (group.pieces.widths(piece)[rank], at));
            widths.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|(width, _)| *width > 0.0).map(|(_, at)| at)
        }));
        largest.dedup_by_key(|at| at.map(|(number, _, piece)| (number, piece)));
        let largest = largest.into_iter().flatten();
        let mut parts: Vec<Self> =
            largest.map(|(_, group, piece)| part(group.body, group.pieces.set.shape(piece), 1)).collect();

        let mut bodies: Vec<usize> = moving().map(|group| group.body).collect();
        bodies.dedup();
        let groups = |body: usize| moving().filter(move |group| group.body == body);
        let carried = |body: usize| {
            let is_below =
                |other: &&usize| world.linkage.joints_above(**other).any(|joint| joint + 1 == body);
            bodies.iter().filter(is_below).count() - 1
        };
        // A hand is a body that carries no others, or only its fingers.
        let is_hand = |&body: &usize| {
            let children =
                bodies.iter().filter(|&&other| world.linkage.joints[other - 1].parent == body).count();
            carried(body) == 0 || children > 1 && carried(body) == children
        };
        for body in bodies.iter().copied().filter(is_hand) {
            let count = groups(body).map(|group| group.pieces.set.tree.pieces().len()).sum();
            if count > 1 || parts.iter().all(|part| part.body != body) {
                parts.push(part(
                    body,
                    Shape::Union(groups(body).flat_map(|group| group.shapes.clone()).collect()),
                    count,
                ));
            }
        }
        parts
    }

    /// Its share of the work. A single piece is decided soonest.
    pub fn quarters(&self) -> u64 {
        if self.pieces == 1 { 4 } else { 1 }
    }

    /// A pose that is within the world's margin of the part's, at some joint values.
    fn pose(&self, world: &LinkageWorld, joints: &Joints) -> Configuration {
        let frame = Frame::of_lane(&world.frames(&world.space.motion(joints, joints), 0.0)[self.body], 0);
        let quaternion = UnitQuaternion::from(Rotation3::from_matrix_unchecked(frame.rotation));
        let position = frame
            .origin
            .iter()
            .zip(&world.linkage.center)
            .map(|(&x, center)| Rational::from_finite(x) + center);
        position.chain(quaternion.coords.iter().map(|&part| Rational::from_finite(part))).collect()
    }
}

/// One query, put to one part.
pub(super) struct LooseStrategy<'a> {
    pub world: &'a LinkageWorld,
    pub part: &'a LoosePart,
    /// They have many margins to spare, so the part gets freely from its true poses to the rounded ones.
    pub ends: &'a [Joints; 2],
    pub may_sample: bool,
    pub hints: &'a Hints,
    pub budget: &'a Budget,
    pub begun: Option<Vec<Entry<'a, Found>>>,
}

impl<P> Strategy<P> for LooseStrategy<'_> {
    fn advance(&mut self, max_work: u64) -> Result<Progress<P>, Limit> {
        let (world, part) = (self.world, self.part);
        let pieces = part.pieces + world.groups[0].pieces.set.tree.pieces().len();
        let Some(max_work) = max_work.checked_sub(WORK_PER_PART + WORK_PER_PIECE * pieces as u64) else {
            return Ok(Progress::Working);
        };
        let strategies = self.begun.get_or_insert_with(|| {
            let engine = part.engine.get_or_init(|| {
                SolidEngine::new(Arc::new(SolidWorld::new(
                    &world.scene.with_robot(Robot::Rigid(part.shape.clone())),
                )))
            });
            let ends = self.ends.each_ref().map(|end| part.pose(world, end));
            engine.strategies(ends.each_ref(), self.may_sample, self.hints, self.budget)
        });
        Ok(match strategies.advance(max_work)? {
            Progress::Working => Progress::Working,
            Progress::NoPath => Progress::NoPath,
            Progress::Path(_) | Progress::GaveUp => Progress::GaveUp,
        })
    }
}
