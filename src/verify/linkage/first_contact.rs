//! Where a motion of a linkage first touches something.

use super::sweep::Demand;
use super::verifier::LinkageVerifier;
use crate::budget::Limit;
use crate::contact::linkage::{PairPieces, Touch};
use crate::cspace::Configuration;
use crate::cspace::linkage::JointMotion;
use crate::cspace::solid::Interpolation;
use crate::verify::earliest::{Encounter, MAX_TICKS, MotionCheck};

/// The first contact on the motion from a free configuration to another, and about how far along it begins.
pub(crate) fn first_contact(
    verifier: &LinkageVerifier,
    ends: [&Configuration; 2],
    interpolation: Interpolation,
) -> Result<Option<(Touch, f64)>, Limit> {
    let world = verifier.world;
    let check = Check { verifier, end: ends[1], motion: world.space.played(ends, interpolation) };
    let touch = |Encounter { pair, time }| (world.touch(pair, &world.frames(&check.motion, time)), time);
    Ok(check.first_contact()?.map(touch))
}

struct Check<'a> {
    verifier: &'a LinkageVerifier<'a>,
    end: &'a Configuration,
    motion: JointMotion,
}

impl MotionCheck for Check<'_> {
    type Pair = PairPieces;

    fn encounter(
        &self,
        span: [f64; 2],
        ignored: &[PairPieces],
    ) -> Result<Option<Encounter<PairPieces>>, Limit> {
        self.verifier.encounter(&self.motion, Demand { span, room: 0.0, ignored, max_ticks: MAX_TICKS })
    }

    fn surely_touch(&self, pair: PairPieces, time: f64) -> bool {
        let world = self.verifier.world;
        world.surely_touch(pair, &world.frames(&self.motion, time), world.margin(&self.motion))
    }

    fn touch_exactly(&self, pair: PairPieces, _: [f64; 2]) -> Option<bool> {
        self.verifier.world.touch_exactly(pair, self.end).filter(|&touches| touches)
    }
}
