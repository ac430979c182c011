//! From a route through cells to waypoints whose straight motions are verified.

use crate::budget::Limit;
use crate::cspace::{ChartPoint, Offsets, WholeTurns};
use crate::roadmap::{Leg, Route, Stage};
use crate::verify::{MAX_BITS, Verifier, Waypoint};

/// Angles are first taken to the precision of a float.
const FLOAT_BITS: u32 = f64::MANTISSA_DIGITS;

/// The most stages that one straight motion is tried across.
const MAX_LEAP: usize = 8;

struct Tracer<'a> {
    verifier: &'a Verifier<'a>,
    route: &'a Route<'a>,
    /// What makes the route begin at the start's own number of turns.
    turns: &'a WholeTurns,
    bits: u32,
    path: Vec<Waypoint>,
}

/// Why tracing stopped at a point.
enum TraceError {
    Limit(Limit),
    NeedsPrecision,
    /// The route runs past a joint limit, and cannot simply be held back.
    PastLimit,
}

impl From<Limit> for TraceError {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// The straight motion between two configurations, the short way round, if floats show it to be free.
/// It must keep clear of contact, unless its ends do not. Both ends must be free.
pub(crate) fn direct(
    verifier: &Verifier,
    [start, goal]: [&Offsets; 2],
) -> Result<Option<Vec<Waypoint>>, Limit> {
    let ends = vec![Waypoint::new(start.clone()), Waypoint::new(verifier.space().turned_toward(goal, start))];
    let has_room = |end: &Waypoint| verifier.has_room_at(&end.floats());
    let is_free = verifier.is_clear(&ends[0], &ends[1])?
        || (verifier.free.floats().is_some()
            && !ends.iter().all(has_room)
            && verifier.passes(&ends[0], &ends[1], FLOAT_BITS)?);
    Ok(is_free.then_some(ends))
}

/// Waypoints from the start to the goal, along a route between their anchors. `None` if the route
/// needs the overshoot of a chart past a joint limit.
pub(crate) fn trace(
    verifier: &Verifier,
    route: &Route,
    [start, goal]: [&Offsets; 2],
) -> Result<Option<Vec<Waypoint>>, Limit> {
    let (space, first) = (verifier.space(), &route.stages()[0]);
    let turns = space.turns_toward(&space.offsets_near(&first.windows, &first.from, FLOAT_BITS), start);
    let mut bits = FLOAT_BITS;
    loop {
        let mut tracer =
            Tracer { verifier, route, turns: &turns, bits, path: vec![Waypoint::new(start.clone())] };
        match tracer.follow(goal) {
            Ok(()) => return Ok(Some(tracer.path)),
            Err(TraceError::Limit(limit)) => return Err(limit),
            Err(TraceError::PastLimit) => return Ok(None),
            Err(TraceError::NeedsPrecision) if bits >= MAX_BITS => return Err(Limit::Precision(MAX_BITS)),
            Err(TraceError::NeedsPrecision) => bits = (2 * bits).next_power_of_two(),
        }
    }
}

impl Tracer<'_> {
    /// About where a point of a stage is, whatever the joint limits are.
    fn unlimited(&self, stage: &Stage, point: &ChartPoint) -> Offsets {
        self.turns.added_to(&self.verifier.space().offsets_near(&stage.windows, point, self.bits))
    }

    /// About where a point of a stage is, with each joint held within its limits.
    fn offsets(&self, stage: &Stage, point: &ChartPoint) -> Offsets {
        self.verifier.space().within_limits(self.unlimited(stage, point))
    }

    /// Adds a waypoint if the motion to it is verified.
    fn advance(&mut self, to: Offsets, max_bits: u32) -> Result<bool, Limit> {
        let to = Waypoint::new(to);
        let passes = self.verifier.passes(&self.path[self.path.len() - 1], &to, max_bits)?;
        if passes {
            self.path.push(to);
        }
        Ok(passes)
    }

    fn follow(&mut self, goal: &Offsets) -> Result<(), TraceError> {
        let mut stages = self.route.stages();
        let (first, last) = (&stages[0], &stages[stages.len() - 1]);
        if !self.advance(self.offsets(first, &first.from), 4 * self.bits)? {
            return Err(TraceError::NeedsPrecision);
        }
        while !stages.is_empty() {
            // Cross as many stages as one straight motion can.
            let mut leap = MAX_LEAP.min(stages.len());
            while leap > 0
                && !self.advance(self.offsets(&stages[leap - 1], &stages[leap - 1].to), FLOAT_BITS)?
            {
                leap /= 2;
            }
            if leap == 0 {
                self.follow_legs(&stages[0])?;
            }
            stages = &stages[leap.max(1)..];
        }
        let goal = self.verifier.space().turned_toward(goal, &self.offsets(last, &last.to));
        if self.advance(goal, 4 * self.bits)? { Ok(()) } else { Err(TraceError::NeedsPrecision) }
    }

    /// Each leg is a compact curve in an open set, so its chords are free once they are short enough.
    fn follow_legs(&mut self, stage: &Stage) -> Result<(), TraceError> {
        let legs = self.route.legs(stage, self.verifier.budget)?;
        let mut pending: Vec<(Leg, u32)> = legs.into_iter().rev().map(|leg| (leg, 0)).collect();
        while let Some((leg, depth)) = pending.pop() {
            let to = self.offsets(stage, &leg.to);
            if self.advance(to.clone(), 4 * self.bits)? {
                continue;
            }
            let end = Waypoint::new(to);
            if depth > 2 * self.bits || !self.verifier.passes(&end, &end, 4 * self.bits)? {
                let is_held = |point| self.offsets(stage, point) != self.unlimited(stage, point);
                let is_past_limit = self.route.may_overshoot() && (is_held(&leg.from) || is_held(&leg.to));
                return Err(if is_past_limit { TraceError::PastLimit } else { TraceError::NeedsPrecision });
            }
            let [first, second] = self.route.halve(leg, 12 + depth, self.verifier.budget)?;
            pending.extend([(second, depth + 1), (first, depth + 1)]);
        }
        Ok(())
    }
}
