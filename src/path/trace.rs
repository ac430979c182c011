//! From a route through cells to waypoints whose straight motions are verified.

use num_bigint::BigInt;

use super::verify::MAX_BITS;
use super::{Verifier, Waypoint};
use crate::budget::Limit;
use crate::number::Rational;
use crate::roadmap::{Leg, Stage, Tiling};
use crate::space::{Axis, AxisKind, precise_degrees, rough_degrees};

/// Angles are first taken to the precision of a float.
const FIRST_BITS: u32 = 53;

struct Tracer<'a> {
    verifier: &'a Verifier<'a>,
    tiling: &'a Tiling,
    /// What to add to each angle so that the route begins at the start's own number of turns.
    turns: Vec<Rational>,
    bits: u32,
    path: Vec<Waypoint>,
}

/// Why tracing stopped at a point.
enum Snag {
    Limit(Limit),
    NeedsPrecision,
    /// The route runs past a joint limit, and cannot simply be held back.
    PastLimit,
}

impl From<Limit> for Snag {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// For each endless angle, the whole turns that bring it nearest to its target; otherwise zero.
fn unwinding(verifier: &Verifier, angles: &[Rational], targets: &[Rational]) -> Vec<Rational> {
    let turn = Rational::from(360);
    let turns = |(axis, (angle, target)): (&Axis, (&Rational, &Rational))| match axis.kind {
        AxisKind::Angle { limits: None } => ((target - angle) / &turn).round_to(&BigInt::from(1)) * &turn,
        _ => Rational::zero(),
    };
    verifier.free.axes().iter().zip(angles.iter().zip(targets)).map(turns).collect()
}

/// A configuration's whole turns, on each endless angle. Floats lose an angle among too many of them.
pub(crate) fn whole_turns(verifier: &Verifier, configuration: &[Rational]) -> Vec<Rational> {
    unwinding(verifier, &vec![Rational::zero(); configuration.len()], configuration)
}

/// The goal, with each endless angle within half a turn of `near`.
fn unwound(verifier: &Verifier, goal: &[Rational], near: &[Rational]) -> Vec<Rational> {
    goal.iter().zip(unwinding(verifier, goal, near)).map(|(value, turns)| value + turns).collect()
}

/// The straight motion between two offsets, if floats show it to be free.
pub(crate) fn direct(
    verifier: &Verifier,
    start: &[Rational],
    goal: &[Rational],
) -> Result<Option<Vec<Waypoint>>, Limit> {
    let ends = vec![Waypoint::new(start.to_vec()), Waypoint::new(unwound(verifier, goal, start))];
    Ok(verifier.passes(&ends[0], &ends[1], FIRST_BITS)?.then_some(ends))
}

/// Waypoints from `start` to `goal`, both offsets, along a route between their anchors. `None` if
/// the route needs the hair by which charts reach past joint limits.
pub(crate) fn trace(
    verifier: &Verifier,
    tiling: &Tiling,
    stages: &[Stage],
    ends: [&[Rational]; 2],
) -> Result<Option<Vec<Waypoint>>, Limit> {
    let turns = vec![Rational::zero(); ends[0].len()];
    let mut tracer = Tracer { verifier, tiling, turns, bits: FIRST_BITS, path: Vec::new() };
    let first = tracer.configuration(&stages[0], &stages[0].from).0;
    tracer.turns = unwinding(verifier, &first, ends[0]);
    loop {
        tracer.path = vec![Waypoint::new(ends[0].to_vec())];
        match tracer.follow(stages, ends[1]) {
            Ok(()) => return Ok(Some(tracer.path)),
            Err(Snag::Limit(limit)) => return Err(limit),
            Err(Snag::PastLimit) => return Ok(None),
            Err(Snag::NeedsPrecision) if tracer.bits >= MAX_BITS => return Err(Limit::Precision(MAX_BITS)),
            Err(Snag::NeedsPrecision) => tracer.bits = (2 * tracer.bits).next_power_of_two(),
        }
    }
}

impl Tracer<'_> {
    /// About the configuration at a chart point, and whether a joint had to be held at its limit.
    fn configuration(&self, stage: &Stage, point: &[Rational]) -> (Vec<Rational>, bool) {
        let (mut configuration, mut is_held) = (point.to_vec(), false);
        for (axis, value) in configuration.iter_mut().enumerate() {
            if let AxisKind::Angle { limits } = &self.verifier.free.axes()[axis].kind {
                let middle = 180 * stage.windows[axis];
                *value = &self.turns[axis]
                    + match self.bits {
                        FIRST_BITS => Rational::from_finite(middle as f64 + rough_degrees(value.to_f64())),
                        bits => Rational::from(middle) + precise_degrees(value, bits),
                    };
                if let Some((low, high)) =
                    limits.as_ref().filter(|(low, high)| !(low..=high).contains(&&*value))
                {
                    (*value, is_held) = (value.clone().clamp(low.clone(), high.clone()), true);
                }
            }
        }
        (configuration, is_held)
    }

    /// Adds a waypoint if the motion to it is verified.
    fn advance(&mut self, to: Vec<Rational>, max_bits: u32) -> Result<bool, Limit> {
        let to = Waypoint::new(to);
        let passes = self.verifier.passes(&self.path[self.path.len() - 1], &to, max_bits)?;
        self.path.extend(passes.then_some(to));
        Ok(passes)
    }

    fn follow(&mut self, stages: &[Stage], goal: &[Rational]) -> Result<(), Snag> {
        let (first, last) = (&stages[0], &stages[stages.len() - 1]);
        if !self.advance(self.configuration(first, &first.from).0, 4 * self.bits)? {
            return Err(Snag::NeedsPrecision);
        }
        let mut next = 0;
        while next < stages.len() {
            // Leap over as many stages as a straight motion can.
            let mut leap = 8.min(stages.len() - next);
            while leap > 0
                && !self.advance(
                    self.configuration(&stages[next + leap - 1], &stages[next + leap - 1].to).0,
                    53,
                )?
            {
                leap /= 2;
            }
            if leap == 0 {
                let legs = self.tiling.legs(&stages[next], self.verifier.budget)?;
                self.follow_legs(&stages[next], legs)?;
            }
            next += leap.max(1);
        }
        let goal = unwound(self.verifier, goal, &self.configuration(last, &last.to).0);
        if self.advance(goal, 4 * self.bits)? { Ok(()) } else { Err(Snag::NeedsPrecision) }
    }

    /// Each leg is a compact curve in an open set, so its chords are free once they are short enough.
    fn follow_legs(&mut self, stage: &Stage, legs: Vec<Leg>) -> Result<(), Snag> {
        let mut pending: Vec<(Leg, u32)> = legs.into_iter().rev().map(|leg| (leg, 0)).collect();
        while let Some((leg, depth)) = pending.pop() {
            let (to, is_held) = self.configuration(stage, &leg.to);
            if self.advance(to.clone(), 4 * self.bits)? {
                continue;
            }
            let end = Waypoint::new(to);
            if depth > 2 * self.bits || !self.verifier.passes(&end, &end, 4 * self.bits)? {
                let is_held = is_held || self.configuration(stage, &leg.from).1;
                return Err(if is_held && !self.tiling.has_end_stops() {
                    Snag::PastLimit
                } else {
                    Snag::NeedsPrecision
                });
            }
            let [first, second] = self.tiling.halve(leg, 12 + depth, self.verifier.budget)?;
            pending.extend([(second, depth + 1), (first, depth + 1)]);
        }
        Ok(())
    }
}
