//! The questions that a search asks about motions, and the count of their work.

use std::cell::RefCell;

use super::sweep::{Demand, Scratch, Sweep};
use crate::budget::{Budget, Limit};
use crate::contact::linkage::{LinkageWorld, PairPieces};
use crate::contact::solid::TICKS_PER_UNIT;
use crate::cspace::linkage::JointMotion;
use crate::verify::earliest::Encounter;

/// A search gives up on a motion after this much work.
const QUICK_TICKS: u64 = 20_000 * TICKS_PER_UNIT;

/// The room of a configuration is measured down to this many margins.
const LEAST_ROOM: f64 = 16.0;

pub(crate) struct LinkageVerifier<'a> {
    pub world: &'a LinkageWorld,
    pub budget: &'a Budget,
    /// The numbers of the pairs that it keeps apart.
    pairs: Vec<usize>,
    scratch: RefCell<Scratch>,
}

impl<'a> LinkageVerifier<'a> {
    pub fn new(world: &'a LinkageWorld, budget: &'a Budget) -> Self {
        Self::of_pairs(world, (0..world.pairs.len()).collect(), budget)
    }

    /// For a part of the robot.
    pub fn of_pairs(world: &'a LinkageWorld, pairs: Vec<usize>, budget: &'a Budget) -> Self {
        Self { world, budget, pairs, scratch: RefCell::new(Scratch::new(world)) }
    }

    /// The work of all its tests so far, in about microseconds.
    pub fn work(&self) -> u64 {
        self.scratch.borrow().ticks / TICKS_PER_UNIT
    }

    /// Adds some other work to its own.
    pub fn spend(&self, ticks: u64) {
        self.scratch.borrow_mut().ticks += ticks;
    }

    /// Whether the short way between two sets of joint values is quickly shown to keep `room` to spare. It is then free
    /// if it starts free. False is no proof of contact.
    pub fn is_clear(&self, from: &[f64], to: &[f64], room: f64) -> Result<bool, Limit> {
        let demand = Demand { span: [0.0, 1.0], room, ignored: &[], max_ticks: QUICK_TICKS };
        Ok(self.encounter(&self.world.space.motion(from, to), demand)?.is_none())
    }

    /// Whether a motion from a free configuration is shown to keep `room` to spare, with more patience.
    pub fn passes(&self, motion: &JointMotion, room: f64) -> Result<bool, Limit> {
        let demand = Demand { span: [0.0, 1.0], room, ignored: &[], max_ticks: 64 * QUICK_TICKS };
        Ok(self.encounter(motion, demand)?.is_none())
    }

    /// A room that some joint values are proved to have: `most`, or over a quarter of what they have. `None` if that
    /// is about as little as rounding.
    pub fn room_at(&self, joints: &[f64], most: f64) -> Result<Option<f64>, Limit> {
        let (least, mut room) =
            (LEAST_ROOM * self.world.margin(&self.world.space.motion(joints, joints)), most);
        while room > least {
            if self.is_clear(joints, joints, room)? {
                return Ok(Some(room));
            }
            room /= 4.0;
        }
        Ok(None)
    }

    /// `None` if no pieces touch during the span.
    pub(super) fn encounter(
        &self,
        motion: &JointMotion,
        demand: Demand,
    ) -> Result<Option<Encounter<PairPieces>>, Limit> {
        Sweep::run(self.world, &self.pairs, motion, demand, self.budget, &mut self.scratch.borrow_mut())
    }
}
