//! Keeping a linkage's pieces apart throughout a motion.
//!
//! A span of time is cut into one part for each lane, and each pair is looked at in the middle of each part, from
//! the frame of its second set. There a point of the first set is at `p`, with the velocity `v`. Within the half span
//! `τ` it stays within `a τ² / 2` of `p + t v`, for the [bound on its acceleration](crate::contact::linkage) `a`.
//! So a plane that parts the two sets by more than that at `t = ±τ` parts them throughout.
//!
//! Balls round the first set are tried against outlines of the second in all lanes at once. Hulls are tried next,
//! one lane at a time. What is left is opened, or passed on to a shorter span.

use std::borrow::Cow;

use crate::budget::{Budget, Limit};
use crate::contact::linkage::{Envelope, LinkageWorld, PairPieces, WrappedSet};
use crate::contact::solid::{Convex, MARGIN_BITS, PiecePair, TICKS_PER_UNIT};
use crate::cspace::linkage::JointMotion;
use crate::cspace::solid::{Frame, Vec3};
use crate::kinematics::{LaneFrame, LaneVector};
use crate::number::{ALL_LANES, LANES, LaneSet, Lanes, each_lane};
use crate::verify::earliest::Encounter;

/// A span is no shorter than this.
const SHORTEST_SPAN: f64 = 1.0 / (1_u64 << 44) as f64;

/// Sets that are apart in the middle of a span wait for a shorter one if their radii are under this many times what
/// they move. Hulls are close to their pieces, so they wait sooner than balls.
const BALL_PATIENCE: f64 = 1.0;
const HULL_PATIENCE: f64 = 32.0;

/// The budget is consulted after about this many ticks.
const TICKS_PER_CHECK: u64 = 1000 * TICKS_PER_UNIT;

/// What is asked of a motion.
#[derive(Clone, Copy)]
pub(super) struct Demand<'a> {
    pub span: [f64; 2],
    /// The distance to keep, beyond the clearance and the margin.
    pub room: f64,
    pub ignored: &'a [PairPieces],
    pub max_ticks: u64,
}

/// Memory that sweeps share, and the count of their work.
pub(super) struct Scratch {
    frames: Vec<LaneFrame>,
    /// What is left open on each span being cut, the innermost last.
    open: Vec<Open>,
    /// The nodes of a second set that are left open for each node of a first set being opened, the innermost last.
    near: Vec<(u32, LaneSet)>,
    pub ticks: u64,
    next_check: u64,
}

/// A node of each of a pair's sets, which are not yet shown to stay apart in some lanes.
#[derive(Clone, Copy)]
struct Open {
    pair: usize,
    nodes: [u32; 2],
    lanes: LaneSet,
}

enum Stop {
    Encounter(Encounter<PairPieces>),
    Limit(Limit),
}

pub(super) struct Sweep<'a> {
    world: &'a LinkageWorld,
    motion: &'a JointMotion,
    ignored: &'a [PairPieces],
    budget: &'a Budget,
    scratch: &'a mut Scratch,
    /// The room and the margin.
    least_gap: f64,
    last_tick: u64,
}

/// One pair during the parts of one span.
struct Passage<'a> {
    pair: usize,
    sets: [&'a WrappedSet; 2],
    /// The first set's, as seen from the second's.
    frame: LaneFrame,
    times: Lanes,
    half_span: f64,
    /// How far a point can stray from its tangent.
    bend: f64,
    is_last_try: bool,
}

/// The ball round a node of a first set, in the frame of the second.
struct MovingBall<'a> {
    node: u32,
    envelope: &'a Envelope,
    center: LaneVector,
    velocity: LaneVector,
    /// How far its centre can move.
    travel: Lanes,
}

/// The lanes in which two sets are not shown to stay apart, and those of them in which they seem to touch.
#[derive(Clone, Copy)]
struct Doubt {
    unsettled: LaneSet,
    touching: LaneSet,
}

impl Scratch {
    pub fn new(world: &LinkageWorld) -> Self {
        let frames = vec![LaneFrame::still(); world.linkage.joints.len() + 1];
        Self { frames, open: Vec::new(), near: Vec::new(), ticks: 0, next_check: 0 }
    }
}

impl<'a> Sweep<'a> {
    /// `None` if no pieces of these pairs touch during the span.
    pub fn run(
        world: &'a LinkageWorld,
        pairs: &[usize],
        motion: &'a JointMotion,
        demand: Demand<'a>,
        budget: &'a Budget,
        scratch: &'a mut Scratch,
    ) -> Result<Option<Encounter<PairPieces>>, Limit> {
        let least_gap = demand.room + world.margin(motion);
        if !least_gap.is_finite() {
            return Err(Limit::Precision(MARGIN_BITS));
        }
        scratch.near.clear();
        scratch.open.clear();
        scratch.open.extend(pairs.iter().map(|&pair| Open { pair, nodes: [0, 0], lanes: ALL_LANES }));
        let last_tick = scratch.ticks.saturating_add(demand.max_ticks);
        let mut sweep =
            Self { world, motion, ignored: demand.ignored, budget, scratch, least_gap, last_tick };
        match sweep.settle(0, 0, demand.span) {
            Ok(()) => Ok(None),
            Err(Stop::Encounter(encounter)) => Ok(Some(encounter)),
            Err(Stop::Limit(limit)) => Err(limit),
        }
    }

    /// Settles, during a span, those entries of `open` from `first` on that are open in its lane.
    fn settle(&mut self, first: usize, lane: usize, [early, late]: [f64; 2]) -> Result<(), Stop> {
        if self.scratch.ticks >= self.scratch.next_check {
            self.scratch.next_check = self.scratch.ticks + TICKS_PER_CHECK;
            self.budget.check().map_err(Stop::Limit)?;
        }
        let half_span = (late - early) / (2 * LANES) as f64;
        let times = Lanes::from(std::array::from_fn(|lane| (2 * lane + 1) as f64)) * half_span + early;
        let (motion, last, mut next) = (self.motion, self.scratch.open.len(), first);
        self.world.linkage.place(|coordinate| motion.coordinate(coordinate, times), &mut self.scratch.frames);
        self.scratch.ticks += self.scratch.frames.len() as u64;

        let is_due = |open: &Open| open.lanes >> lane & 1 == 1;
        while let Some(skipped) = self.scratch.open[next..last].iter().position(is_due) {
            next += skipped;
            let pair = self.scratch.open[next].pair;
            let passage = self.passage(pair, times, half_span);
            while next < last && self.scratch.open[next].pair == pair {
                let node = self.scratch.open[next].nodes[0];
                let is_alike = |open: &&Open| open.pair == pair && open.nodes[0] == node;
                for open in self.scratch.open[next..last].iter().take_while(is_alike) {
                    next += 1;
                    if is_due(open) {
                        self.scratch.near.push((open.nodes[1], ALL_LANES));
                    }
                }
                if !self.scratch.near.is_empty() {
                    self.descend(&passage, node, 0)?;
                    self.scratch.near.clear();
                }
            }
        }

        let left = self.scratch.open[last..].iter().fold(0, |lanes, open| lanes | open.lanes);
        for lane in each_lane(left) {
            let end = |lane: usize| if lane == LANES { late } else { early + (2 * lane) as f64 * half_span };
            self.settle(last, lane, [end(lane), end(lane + 1)])?;
        }
        self.scratch.open.truncate(last);
        Ok(())
    }

    #[inline(always)]
    fn passage(&mut self, number: usize, times: Lanes, half_span: f64) -> Passage<'a> {
        let (world, frames) = (self.world, &self.scratch.frames);
        let pair = &world.pairs[number];
        let (moving, fixed) = (&world.groups[pair.groups[0]], &world.groups[pair.groups[1]]);
        self.scratch.ticks += 1;
        Passage {
            pair: number,
            sets: [&moving.pieces, &fixed.pieces],
            frame: if fixed.body == 0 {
                frames[moving.body]
            } else {
                frames[moving.body].seen_from(&frames[fixed.body])
            },
            times,
            half_span,
            bend: 0.5 * pair.chain.pace(&world.linkage, self.motion).acceleration * half_span * half_span,
            is_last_try: half_span < SHORTEST_SPAN || self.scratch.ticks > self.last_tick,
        }
    }

    /// Settles a node of the first set against the entries of `near` from `first` on, or leaves them in `open`.
    fn descend(&mut self, passage: &Passage<'a>, node: u32, first: usize) -> Result<(), Stop> {
        let (envelope, last) = (passage.sets[0].envelope(node), self.scratch.near.len());
        let lever = passage.frame.turned(LaneVector::splat(&envelope.center));
        let (center, velocity) = (passage.frame.origin + lever, passage.frame.velocity_at(lever));
        let travel = velocity.dot(velocity).sqrt() * passage.half_span + passage.bend;
        let ball = MovingBall { node, envelope, center, velocity, travel };
        self.scratch.ticks += 1;
        for entry in first..last {
            let (fixed, lanes) = self.scratch.near[entry];
            self.test(passage, &ball, fixed, lanes)?;
        }
        if let Some(child) = envelope.children.filter(|_| self.scratch.near.len() > last) {
            self.descend(passage, child, last)?;
            self.descend(passage, child + 1, last)?;
        }
        self.scratch.near.truncate(last);
        Ok(())
    }

    /// Settles a ball against a node of the second set, or leaves that in `open`, or in `near` for the ball's children.
    #[inline(always)]
    fn test(
        &mut self,
        passage: &Passage<'a>,
        ball: &MovingBall,
        node: u32,
        lanes: LaneSet,
    ) -> Result<(), Stop> {
        let fixed = passage.sets[1].envelope(node);
        let offset = fixed.outline.offset(ball.center);
        let needed = ball.envelope.radius + fixed.outline.radius + self.world.clearance + self.least_gap;
        let reach = ball.travel + needed;
        match lanes & !(offset.dot(offset).simd_gt(reach * reach).to_bitmask() as LaneSet) {
            0 => Ok(()),
            lanes => self.test_closely(passage, ball, (node, fixed), offset, needed, lanes),
        }
    }

    fn test_closely(
        &mut self,
        passage: &Passage<'a>,
        ball: &MovingBall,
        (node, fixed): (u32, &Envelope),
        offset: LaneVector,
        needed: f64,
        lanes: LaneSet,
    ) -> Result<(), Stop> {
        // The plane is the one through the outline's nearest point. Each side is multiplied by the distance.
        let (moving, square) = (ball.envelope, offset.dot(offset));
        let (distance, approach) = (square.sqrt(), offset.dot(fixed.outline.own(ball.velocity)).abs());
        let stays_apart = (square - approach * passage.half_span).simd_gt(distance * (needed + passage.bend));
        let unsettled = lanes & !(stays_apart.to_bitmask() as LaneSet);
        if unsettled == 0 {
            return Ok(());
        }
        let touching = unsettled & !(distance.simd_gt(Lanes::splat(needed)).to_bitmask() as LaneSet);
        let (mut doubt, mut patience) = (Doubt { unsettled, touching }, BALL_PATIENCE);

        let numbers = moving
            .piece
            .zip(fixed.piece)
            .map(|pieces| PairPieces { pair: passage.pair, pieces: pieces.into() });
        if numbers.is_some_and(|numbers| self.ignored.contains(&numbers)) {
            return Ok(());
        } else if let Some(hull) = moving.hull.as_ref().filter(|_| !moving.is_ball || !fixed.outline.is_exact)
        {
            // A large piece may fill little of its ball, and would be tried against every small one there.
            let tree = &passage.sets[1].set.tree;
            let dwarfs = !moving.is_ball && moving.children.is_none() && tree.is_large();
            if let Some(other) =
                fixed.hull.as_ref().map(Cow::Borrowed).or_else(|| dwarfs.then(|| tree.convex(node)))
            {
                doubt = self.test_hulls(passage, ball, [hull, &other], fixed.center, unsettled);
                patience = HULL_PATIENCE;
            }
        }

        let inner_radius =
            |envelope: &Envelope| if envelope.children.is_some() { envelope.radius } else { 0.0 };
        let (moving_radius, fixed_radius) = (inner_radius(moving), inner_radius(fixed));
        let is_small = (ball.travel * patience).simd_ge(Lanes::splat(moving_radius.max(fixed_radius)));
        let may_wait = if passage.is_last_try { 0 } else { is_small.to_bitmask() as LaneSet };
        let waiting = doubt.unsettled & !doubt.touching & may_wait;
        if waiting != 0 {
            self.scratch.open.push(Open { pair: passage.pair, nodes: [ball.node, node], lanes: waiting });
        }
        let lanes = doubt.unsettled & !waiting;
        match (each_lane(lanes).next(), numbers, fixed.children) {
            (None, ..) => {}
            (Some(lane), Some(pair), _) => {
                return Err(Stop::Encounter(Encounter { pair, time: passage.times.as_array()[lane] }));
            }
            (_, _, Some(child)) if fixed_radius >= moving_radius => {
                self.scratch.ticks += 1;
                self.test(passage, ball, child, lanes)?;
                self.test(passage, ball, child + 1, lanes)?;
            }
            _ => self.scratch.near.push((node, lanes)),
        }
        Ok(())
    }

    fn test_hulls(
        &mut self,
        passage: &Passage,
        ball: &MovingBall,
        [moving, fixed]: [&Convex; 2],
        fixed_center: Vec3,
        lanes: LaneSet,
    ) -> Doubt {
        let (mut doubt, mut guess, ticks) =
            (Doubt { unsettled: 0, touching: 0 }, None, &mut self.scratch.ticks);
        for lane in each_lane(lanes) {
            let (frame, spin) = (Frame::of_lane(&passage.frame, lane), passage.frame.spin.lane(lane));
            let pair = PiecePair::new(moving, &frame, fixed, self.world.clearance);
            let turning = spin.norm() * ball.envelope.radius * passage.half_span;
            let enough = self.least_gap + ball.travel.as_array()[lane] + turning;
            let nearest =
                pair.nearest(&guess.unwrap_or_else(|| ball.center.lane(lane) - fixed_center), enough, ticks);
            guess = Some(nearest.normal);
            if nearest.gap > enough {
                continue;
            } else if nearest.gap > self.least_gap {
                // Along the normal `n`, a point at `r` from the origin moves at `n · v + r · (n × ω)`.
                let (normal, velocity) = (nearest.normal, passage.frame.velocity.lane(lane));
                let level = fixed.support(&normal).dot(&normal) + pair.radius + passage.bend + self.least_gap;
                let stays_beyond = |time: f64| {
                    let tilted = frame.unturned(&(normal + normal.cross(&spin) * time));
                    moving.support(&-tilted).dot(&tilted) + (frame.origin + velocity * time).dot(&normal)
                        > level
                };
                *ticks += 2 * moving.cost() + fixed.cost();
                if stays_beyond(passage.half_span) && stays_beyond(-passage.half_span) {
                    continue;
                }
            } else {
                doubt.touching |= 1 << lane;
            }
            doubt.unsettled |= 1 << lane;
        }
        doubt
    }
}
