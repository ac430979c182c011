//! From a sweep that only shows pieces to stay apart, to the first place at which some are proved to touch.

use crate::budget::Limit;
use crate::contact::solid::MARGIN_BITS;

/// The share of the way at which contact is first made is found to this many bits.
const PLACE_BITS: u32 = 24;

/// The work after which a graze is given up on: about a minute's.
pub(super) const MAX_TICKS: u64 = 1 << 31;

/// At most this many pairs of pieces are set aside as too near to tell.
const MOST_UNCLEAR: usize = 64;

/// Two pieces that could not be kept apart at about this time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encounter<Pair> {
    pub pair: Pair,
    pub time: f64,
}

/// One motion, which starts free. Time runs from 0 to 1.
pub(super) trait MotionCheck {
    type Pair: Copy;

    /// `None` if no pieces touch during a span, apart from the ignored ones.
    fn encounter(
        &self,
        span: [f64; 2],
        ignored: &[Self::Pair],
    ) -> Result<Option<Encounter<Self::Pair>>, Limit>;

    /// Whether floats prove that two pieces touch at a time.
    fn surely_touch(&self, pair: Self::Pair, time: f64) -> bool;

    /// Whether they touch at any time, given times at which they seem to; `None` if that is not shown.
    fn touch_exactly(&self, pair: Self::Pair, times: [f64; 2]) -> Option<bool>;

    /// `None` if the motion is free.
    fn first_contact(&self) -> Result<Option<Encounter<Self::Pair>>, Limit> {
        let (mut ignored, mut unclear) = (Vec::new(), 0);
        while let Some(any) = self.encounter([0.0, 1.0], &ignored)? {
            let (mut first, mut free_until) = (any, 0.0);
            for _ in 0..PLACE_BITS {
                let span = [free_until, 0.5 * (free_until + first.time)];
                match self.encounter(span, &ignored)? {
                    Some(earlier) => first = earlier,
                    None => free_until = span[1],
                }
            }
            let later =
                (0..MARGIN_BITS).map(|halvings| first.time + (1.0 - first.time) / (1_u64 << halvings) as f64);
            let times = [first.time, any.time];
            let overlap = times.into_iter().chain(later).any(|time| self.surely_touch(first.pair, time));
            match overlap.then_some(true).or_else(|| self.touch_exactly(first.pair, times)) {
                Some(true) => return Ok(Some(first)),
                Some(false) => {}
                None if unclear == MOST_UNCLEAR => break,
                None => unclear += 1,
            }
            ignored.push(first.pair);
        }
        if unclear == 0 { Ok(None) } else { Err(Limit::Precision(MARGIN_BITS)) }
    }
}
