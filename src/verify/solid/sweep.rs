//! Keeping pieces apart throughout a motion.
//!
//! Time is halved until each pair of pieces is settled on each span, in one of two ways. Either they are
//! further apart in the middle of the span than they can move in half of it. Or a plane that does not turn
//! separates them at both ends, by more than their points can stray from their chords.

use std::cell::Cell;

use crate::budget::{Budget, Limit};
use crate::contact::solid::{
    NodePair, Parties, PieceNumbers, PiecePair, SolidWorld, Stance, TICKS_PER_UNIT, TreePair,
};
use crate::cspace::solid::{BodyMotion, Frame, Motion, Pose, Vec3};
use crate::verify::earliest::Encounter;

/// A span is halved at most this many times.
const MAX_DEPTH: u32 = 44;

/// The work of placing a body.
const TICKS_PER_FRAME: u64 = 3;

/// The budget is consulted after about this many ticks.
const TICKS_PER_CHECK: u64 = 1000 * TICKS_PER_UNIT;

/// A search gives up on a motion after this much work.
const QUICK_TICKS: u64 = 20_000 * TICKS_PER_UNIT;

pub(crate) struct SolidVerifier<'a> {
    pub world: &'a SolidWorld,
    pub budget: &'a Budget,
    ticks: Cell<u64>,
    next_check: Cell<u64>,
}

/// What is asked of a motion.
#[derive(Clone, Copy)]
pub(super) struct Demand<'a> {
    pub span: [f64; 2],
    /// The distance to keep, beyond the clearance and the margin.
    pub room: f64,
    pub ignored: &'a [PieceNumbers],
    pub max_ticks: u64,
}

enum Stop {
    Encounter(Encounter<PieceNumbers>),
    Limit(Limit),
}

/// The sweep of one body past the obstacles or another body.
struct Sweep<'a> {
    verifier: &'a SolidVerifier<'a>,
    parties: Parties,
    /// With the reach of each from its pivot.
    motions: [Option<(&'a BodyMotion, f64)>; 2],
    demand: Demand<'a>,
    /// The room and the margin.
    least_gap: f64,
    last_tick: u64,
    /// The pairs of nodes that are left open on each span being halved, the innermost last.
    open: Vec<NodePair>,
}

impl<'a> SolidVerifier<'a> {
    pub fn new(world: &'a SolidWorld, budget: &'a Budget) -> Self {
        Self { world, budget, ticks: Cell::new(0), next_check: Cell::new(0) }
    }

    /// The work of all its tests so far, in about microseconds.
    pub fn work(&self) -> u64 {
        self.ticks.get() / TICKS_PER_UNIT
    }

    /// Adds some other work to its own.
    pub fn counting<T>(&self, task: impl FnOnce(&mut u64) -> T) -> T {
        let mut ticks = 0;
        let result = task(&mut ticks);
        self.ticks.set(self.ticks.get() + ticks);
        result
    }

    /// Consults the budget, if some work has been done since the last time.
    pub fn check_budget(&self) -> Result<(), Limit> {
        if self.ticks.get() < self.next_check.get() {
            return Ok(());
        }
        self.next_check.set(self.ticks.get() + TICKS_PER_CHECK);
        self.budget.check()
    }

    /// Whether the steady motion between two sets of poses is quickly shown to keep `room` to spare. It must
    /// start at free poses. False is no proof of contact.
    pub fn is_clear(&self, from: &[Pose], to: &[Pose], room: f64) -> Result<bool, Limit> {
        let motion: Motion = from.iter().zip(to).map(|(from, to)| BodyMotion::between(from, to)).collect();
        let demand = Demand { span: [0.0, 1.0], room, ignored: &[], max_ticks: QUICK_TICKS };
        Ok(self.encounter(&motion, demand)?.is_none())
    }

    /// As [`Self::is_clear`], keeping a quarter of the room of the tighter end.
    pub fn joins(&self, from: &Stance, to: &Stance) -> Result<bool, Limit> {
        let room = from.room.min(to.room).min(self.world.space.ample_room());
        self.is_clear(&from.poses, &to.poses, room.max(0.0) / 4.0)
    }

    /// Whether a motion from a free configuration is shown to keep `room` to spare.
    pub fn passes(&self, motion: &Motion, room: f64) -> Result<bool, Limit> {
        let demand = Demand { span: [0.0, 1.0], room, ignored: &[], max_ticks: 64 * QUICK_TICKS };
        Ok(self.encounter(motion, demand)?.is_none())
    }

    /// Bounds the rounding of every length during a motion.
    pub(super) fn margin(&self, motion: &Motion) -> f64 {
        let bodies = motion.iter().zip(&self.world.space.bodies);
        self.world.margin(bodies.map(|(motion, body)| motion.magnitude(body.reach)).sum())
    }

    /// `None` if no pieces touch during the span.
    pub(super) fn encounter(
        &self,
        motion: &Motion,
        demand: Demand,
    ) -> Result<Option<Encounter<PieceNumbers>>, Limit> {
        let least_gap = demand.room + self.margin(motion);
        let last_tick = self.ticks.get().saturating_add(demand.max_ticks);
        for parties in self.world.parties() {
            let motions = [Some(parties.body), parties.other]
                .map(|body| body.map(|body| (&motion[body], self.world.space.bodies[body].reach)));
            if self.world.sets(parties).iter().any(|set| set.tree.root().is_none()) {
                continue;
            }
            let mut sweep =
                Sweep { verifier: self, parties, motions, demand, least_gap, last_tick, open: vec![[0, 0]] };
            let ends = demand.span.map(|time| sweep.frames(time));
            match sweep.settle(0, demand.span, [&ends[0], &ends[1]], 0) {
                Ok(()) => {}
                Err(Stop::Encounter(encounter)) => return Ok(Some(encounter)),
                Err(Stop::Limit(limit)) => return Err(limit),
            }
        }
        Ok(None)
    }
}

/// How fast two things can move during a span.
struct Pace {
    half_span: f64,
    speeds: [f64; 2],
    spins: [f64; 2],
}

impl Sweep<'_> {
    fn frames(&self, time: f64) -> [Frame; 2] {
        self.motions.map(|motion| motion.map_or_else(Frame::identity, |(motion, _)| motion.at(time)))
    }

    /// Settles the pairs from `first` on in `open`, during a span.
    fn settle(
        &mut self,
        first: usize,
        span: [f64; 2],
        ends: [&[Frame; 2]; 2],
        depth: u32,
    ) -> Result<(), Stop> {
        self.verifier.check_budget().map_err(Stop::Limit)?;
        let (time, last) = (0.5 * (span[0] + span[1]), self.open.len());
        let middle = self.frames(time);
        self.verifier.counting(|ticks| {
            *ticks += TICKS_PER_FRAME;
            self.keep_open(first, span, [ends[0], &middle, ends[1]], depth, ticks)
        })?;
        if self.open.len() > last {
            self.settle(last, [span[0], time], [ends[0], &middle], depth + 1)?;
            self.settle(last, [time, span[1]], [&middle, ends[1]], depth + 1)?;
        }
        self.open.truncate(last);
        Ok(())
    }

    /// Adds to `open` whatever is left of the pairs from `first` on, given the frames at the start, the middle
    /// and the end of a span.
    fn keep_open(
        &mut self,
        first: usize,
        span: [f64; 2],
        frames: [&[Frame; 2]; 3],
        depth: u32,
        ticks: &mut u64,
    ) -> Result<(), Stop> {
        let (world, frame) = (self.verifier.world, frames[1][0].seen_from(&frames[1][1]));
        let [moving, fixed] = world.sets(self.parties).map(|set| &set.tree);
        let trees = TreePair { moving, frame: &frame, fixed };
        let pace = Pace {
            half_span: 0.5 * (span[1] - span[0]),
            speeds: self.motions.map(|motion| motion.map_or(0.0, |(motion, _)| motion.speed())),
            spins: self.motions.map(|motion| motion.map_or(0.0, |(motion, _)| motion.spin(span))),
        };
        let is_last_try = depth == MAX_DEPTH || self.verifier.ticks.get() > self.last_tick;
        let mut stack = smallvec::SmallVec::<[NodePair; 32]>::from_slice(&self.open[first..]);
        while let Some(nodes) = stack.pop() {
            let (a, b) = (moving.node(nodes[0]), fixed.node(nodes[1]));
            let levers = [(a, self.motions[0]), (b, self.motions[1])].map(|(node, motion)| {
                motion.map_or(0.0, |(motion, reach)| {
                    ((node.center - motion.anchor).norm() + node.radius).min(reach + motion.anchor.norm())
                })
            });
            let travel =
                pace.half_span * (0..2).map(|k| pace.speeds[k] + pace.spins[k] * levers[k]).sum::<f64>();
            let enough = self.least_gap + travel;
            if trees.rough_gap(nodes, enough + world.clearance, ticks) > enough + world.clearance {
                continue;
            }
            let numbers = trees.leaves(nodes).map(|pieces| PieceNumbers { parties: self.parties, pieces });
            if numbers.is_none() && !moving.is_large() && !fixed.is_large() {
                stack.extend(trees.opened(nodes));
                continue;
            }
            let [first, second] = trees.convex(nodes);
            let pair = PiecePair::new(&first, &frame, &second, world.clearance);
            let nearest = pair.nearest(&trees.offset(nodes), enough, ticks);
            if nearest.gap > enough || numbers.is_some_and(|numbers| self.demand.ignored.contains(&numbers)) {
                continue;
            }
            // The pieces, which the levers reach, stay in their boxes, so a box's gap is no more than theirs.
            let acceleration: f64 = (0..2).map(|k| pace.spins[k] * pace.spins[k] * levers[k]).sum();
            let needed = self.least_gap + 0.5 * acceleration * pace.half_span * pace.half_span;
            let normal = frames[1][1].rotation * nearest.normal;
            *ticks += 2 * (pair.moving.cost() + pair.fixed.cost());
            if [frames[0], frames[2]].iter().all(|frames| gap_along(&pair, frames, &normal) > needed) {
                continue;
            }
            // Boxes that are smaller than their travel wait for a shorter span, unless they meet now.
            let is_small = [a, b].iter().all(|node| node.piece().is_some() || node.radius < travel);
            if nearest.gap > self.least_gap && is_small && !is_last_try {
                self.open.push(nodes);
            } else if let Some(pair) = numbers {
                return Err(Stop::Encounter(Encounter { pair, time: span[0] + pace.half_span }));
            } else {
                stack.extend(trees.opened(nodes));
            }
        }
        Ok(())
    }
}

/// How far one piece is beyond another along a unit vector of the workspace, less the pair's radius.
fn gap_along(pair: &PiecePair, [moving, fixed]: &[Frame; 2], normal: &Vec3) -> f64 {
    let lowest = moving.place(&pair.moving.support(&moving.unturned(&-normal)));
    let highest = fixed.place(&pair.fixed.support(&fixed.unturned(normal)));
    (lowest - highest).dot(normal) - pair.radius
}
