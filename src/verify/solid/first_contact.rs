//! Where a motion in space first touches something.

use super::sweep::{Demand, SolidVerifier};
use crate::budget::Limit;
use crate::contact::solid::{BodyTouch, PieceNumbers};
use crate::cspace::Configuration;
use crate::cspace::solid::{Frame, Interpolation, Motion, Poses};
use crate::number::Rational;
use crate::verify::earliest::{Encounter, MAX_TICKS, MotionCheck};

/// What touches, and about how far along the motion contact begins.
type FirstContact = (BodyTouch, f64);

/// The first contact on the motion from a free configuration to another; `None` if there is none.
pub(crate) fn first_contact(
    verifier: &SolidVerifier,
    ends: [&Configuration; 2],
    interpolation: Interpolation,
) -> Result<Option<FirstContact>, Limit> {
    let check =
        Check { verifier, ends, interpolation, motion: verifier.world.space.motion(ends, interpolation) };
    let describe = |Encounter { pair, time }| {
        let poses: Poses = check.motion.iter().map(|motion| motion.pose_at(time)).collect();
        (verifier.world.touch(pair, &poses), time)
    };
    Ok(check.first_contact()?.map(describe))
}

struct Check<'a> {
    verifier: &'a SolidVerifier<'a>,
    ends: [&'a Configuration; 2],
    interpolation: Interpolation,
    motion: Motion,
}

impl MotionCheck for Check<'_> {
    type Pair = PieceNumbers;

    fn encounter(
        &self,
        span: [f64; 2],
        ignored: &[PieceNumbers],
    ) -> Result<Option<Encounter<PieceNumbers>>, Limit> {
        self.verifier.encounter(&self.motion, Demand { span, room: 0.0, ignored, max_ticks: MAX_TICKS })
    }

    fn surely_touch(&self, pair: PieceNumbers, time: f64) -> bool {
        let outer = pair.parties.other.map_or_else(Frame::identity, |other| self.motion[other].at(time));
        let frame = self.motion[pair.parties.body].at(time).seen_from(&outer);
        self.verifier.world.surely_touch(pair, &frame, self.verifier.margin(&self.motion))
    }

    fn touch_exactly(&self, pair: PieceNumbers, times @ [first, _]: [f64; 2]) -> Option<bool> {
        let world = self.verifier.world;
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
