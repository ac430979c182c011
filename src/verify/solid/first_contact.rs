//! Where a motion in space first touches something.

use super::sweep::{Demand, Encounter, SolidVerifier};
use crate::budget::Limit;
use crate::contact::Touched;
use crate::contact::solid::{MARGIN_BITS, PieceNumbers};
use crate::cspace::Configuration;
use crate::cspace::solid::{Frame, Interpolation, Motion};
use crate::number::Rational;

/// The share of the way at which contact is first made is found to this many bits.
const PLACE_BITS: u32 = 24;

/// The work after which a graze is given up on: about a minute's.
const MAX_TICKS: u64 = 1 << 31;

/// At most this many pairs of pieces are set aside as too near to tell.
const MOST_UNCLEAR: usize = 64;

/// A body that touches something, what that is, and about how far along the motion contact begins.
type FirstContact = (usize, Touched, f64);

/// The first contact on the motion from a free configuration to another; `None` if there is none.
pub(crate) fn first_contact(
    verifier: &SolidVerifier,
    ends: [&Configuration; 2],
    interpolation: Interpolation,
) -> Result<Option<FirstContact>, Limit> {
    let check =
        Check { verifier, ends, interpolation, motion: verifier.world.space.motion(ends, interpolation) };
    let (mut ignored, mut unclear) = (Vec::new(), 0);
    loop {
        let demand = Demand { span: [0.0, 1.0], room: 0.0, ignored: &ignored, max_ticks: MAX_TICKS };
        let Some(encounter) = verifier.encounter(&check.motion, demand)? else {
            return if unclear == 0 { Ok(None) } else { Err(Limit::Precision(MARGIN_BITS)) };
        };
        let first = check.earliest(encounter, demand)?;
        match check.touches(first.pair, [first.time, encounter.time]) {
            Some(true) => {
                let (body, touched) = verifier.world.touched(first.pair);
                return Ok(Some((body, touched, first.time)));
            }
            Some(false) => {}
            None if unclear == MOST_UNCLEAR => return Err(Limit::Precision(MARGIN_BITS)),
            None => unclear += 1,
        }
        ignored.push(first.pair);
        verifier.budget.check()?;
    }
}

struct Check<'a> {
    verifier: &'a SolidVerifier<'a>,
    ends: [&'a Configuration; 2],
    interpolation: Interpolation,
    motion: Motion,
}

impl Check<'_> {
    /// The first encounter, given any one.
    fn earliest(&self, mut encounter: Encounter, demand: Demand) -> Result<Encounter, Limit> {
        let mut free_until = 0.0;
        for _ in 0..PLACE_BITS {
            let span = [free_until, 0.5 * (free_until + encounter.time)];
            match self.verifier.encounter(&self.motion, Demand { span, ..demand })? {
                Some(earlier) => encounter = earlier,
                None => free_until = span[1],
            }
        }
        Ok(encounter)
    }

    /// Whether two pieces touch at any time, given times at which they seem to; `None` if that is not shown.
    fn touches(&self, pair: PieceNumbers, times @ [first, _]: [f64; 2]) -> Option<bool> {
        let (world, margin) = (self.verifier.world, self.verifier.margin(&self.motion));
        let overlap_at = |time: f64| {
            let outer = pair.parties.other.map_or_else(Frame::identity, |other| self.motion[other].at(time));
            world.surely_touch(pair, &self.motion[pair.parties.body].at(time).seen_from(&outer), margin)
        };
        let later = (0..MARGIN_BITS).map(|halvings| first + (1.0 - first) / (1_u64 << halvings) as f64);
        if times.into_iter().chain(later).any(overlap_at) {
            return Some(true);
        }
        let bodies = [Some(pair.parties.body), pair.parties.other].into_iter().flatten();
        if bodies.into_iter().all(|body| world.space.bodies[body].alignment(self.ends).1) {
            return world.touch_exactly(pair, self.ends);
        }
        // A graze can be shown where the configuration is rational, and the share of the way is simple.
        let near = |bits: i64| {
            let (middle, step) = (Rational::from_finite(first), Rational::dyadic(1.into(), -bits));
            Rational::simplest_between(&(&middle - &step).max(0.into()), &(&middle + &step).min(1.into()))
        };
        let inner = [8, 14, 20].map(near).into_iter().chain(times.map(Rational::from_finite));
        let mut shares = inner.filter(|_| self.interpolation == Interpolation::Linear).chain([1.into()]);
        let touches_at = |share: Rational| {
            let at: Configuration =
                self.ends[0].iter().zip(self.ends[1].iter()).map(|(a, b)| a + (b - a) * &share).collect();
            world.touch_exactly(pair, [&at; 2]) == Some(true)
        };
        shares.any(touches_at).then_some(true)
    }
}
