//! A shorter path from further attempts.
//!
//! Sampling goes whichever way round it meets first, and shortening cannot take a path past an obstacle.
//! So where attempts are cheap, a few more are made.

use super::search::Sampler;
use crate::budget::Limit;
use crate::path;
use crate::verify::{Verifier, Waypoint};

const MORE_ATTEMPTS: u64 = 6;

/// They may take this much together, in about microseconds, and three times what the first took.
const WORK: u64 = 2000;

/// If the first took more than this, it is the only one.
const CHEAP: u64 = 4000;

/// A path within this factor of the least conceivable length is left alone.
const SHORT_ENOUGH: f64 = 1.1;

/// The shortest of a sampler's path and those of its further attempts, improved.
pub(crate) fn shortest_attempt(verifier: &Verifier, first: &Sampler, found: Vec<Waypoint>) -> Vec<Waypoint> {
    let mut best = path::improved(verifier, found, None);
    // A limit leaves the best so far.
    let _ = try_again(verifier, first, &mut best);
    best
}

fn try_again(verifier: &Verifier, first: &Sampler, best: &mut Vec<Waypoint>) -> Result<(), Limit> {
    let (space, verified_before, mut sampling) = (verifier.space(), verifier.work(), 0);
    for seed in 1..=MORE_ATTEMPTS {
        let left = (WORK + 3 * first.work()).saturating_sub(sampling + verifier.work() - verified_before);
        if first.work() > CHEAP
            || left < first.work() / 2
            || path::length(space, best) <= SHORT_ENOUGH * first.least_length()
        {
            break;
        }
        let Some(mut sampler) = first.with_seed(seed)? else { break };
        let found = sampler.advance(left)?.map(|found| path::improved(verifier, found, None));
        sampling += sampler.work();
        if let Some(shorter) = found.filter(|found| path::length(space, found) < path::length(space, best)) {
            *best = shorter;
        }
    }
    Ok(())
}
