//! Rounding waypoints to short decimals. What is verified is exactly what will be printed.

use std::iter::repeat;

use num_bigint::BigInt;

use super::shorten::{SLACK, Standard, are_clear, length};
use crate::budget::Limit;
use crate::cspace::{Configuration, ConfigurationSpace};
use crate::number::Rational;
use crate::verify::{MAX_BITS, Verifier, Waypoint};

/// An end with no finite decimal is printed with at least this many places.
pub(super) const END_PLACES: u32 = 13;

/// Quaternions have at least this many places, and so a length that other programs take for 1.
pub(super) const QUATERNION_PLACES: u32 = 9;

/// The fewest decimal places whose last is worth no more than this.
pub(super) fn places_for(unit: f64) -> u32 {
    (-libm::log10(unit.max(f64::MIN_POSITIVE))).ceil().clamp(0.0, 64.0) as u32
}

/// Beyond this many places, floats see no difference, and the exact test takes over.
const MAX_CLEAR_PLACES: u32 = 20;

/// More places than the precision of verification could tell apart.
const MAX_PLACES: u32 = MAX_BITS / 3;

/// The configurations of a verified path, each a decimal with the fewest places that keep the path
/// free and about as short.
pub(crate) fn round(verifier: &Verifier, mut path: Vec<Waypoint>) -> Result<Vec<Configuration>, Limit> {
    let last = path.len() - 1;
    path[0] = round_end(verifier, &path[0], &path[1])?;
    path[last] = round_end(verifier, &path[last], &path[last - 1])?;
    let spare = SLACK * length(verifier.space(), &path) / last as f64;
    for index in 1..last {
        path[index] = Rounding { verifier, neighbours: [&path[index - 1], &path[index + 1]], spare }
            .round(&path[index])?;
    }
    let mut configurations: Vec<_> =
        path.iter().map(|waypoint| verifier.space().configuration(&waypoint.exact())).collect();
    configurations.dedup();
    if configurations.len() == 1 {
        configurations.extend_from_within(..);
    }
    Ok(configurations)
}

/// The precision that verifying a decimal with this many places may need.
fn bits_for(places: u32) -> u32 {
    if places < 7 { f64::MANTISSA_DIGITS } else { (128 + 16 * places).min(MAX_BITS) }
}

/// Takes back by one place each joint that rounding has put past its limit.
pub(super) fn within_limits(
    space: &ConfigurationSpace,
    mut configuration: Configuration,
    places: impl Iterator<Item = u32>,
) -> Configuration {
    for ((value, axis), places) in configuration.iter_mut().zip(space.axes()).zip(places) {
        let unit = || Rational::new(1, BigInt::from(10).pow(places));
        if let Some(limit) = axis.limits().and_then(|limits| limits.exceeded_by(value)) {
            *value = if *value < *limit { &*value + unit() } else { &*value - unit() };
        }
    }
    configuration
}

fn round_end(verifier: &Verifier, end: &Waypoint, next: &Waypoint) -> Result<Waypoint, Limit> {
    let exact = verifier.space().configuration(&end.exact());
    if exact.iter().all(|value| value.decimal_places().is_some()) {
        return Ok(end.clone());
    }
    let inward = verifier.space().configuration(&next.exact());
    let more = |&places: &u32| Some(places + 1 + places / 32).filter(|&more| more <= MAX_PLACES);
    for places in std::iter::successors(Some(END_PLACES), more) {
        // Rounding towards the next waypoint keeps an end that is on the boundary of a closed set within it.
        let unit = Rational::new(1, BigInt::from(10).pow(places));
        for bias in [Rational::zero(), unit / Rational::from(2)] {
            let rounded = exact.iter().zip(inward.iter()).map(|(value, next)| match value.decimal_places() {
                Some(_) => value.clone(),
                None => (if next < value { value - &bias } else { value + &bias }).round_to_places(places),
            });
            let rounded = within_limits(verifier.space(), rounded.collect(), repeat(places));
            let rounded = Waypoint::new(verifier.space().offsets(&rounded));
            if verifier.passes(end, &rounded, bits_for(places))?
                && verifier.passes(&rounded, next, bits_for(places))?
            {
                return Ok(rounded);
            }
        }
    }
    Err(Limit::Precision(MAX_BITS))
}

struct Rounding<'a> {
    verifier: &'a Verifier<'a>,
    neighbours: [&'a Waypoint; 2],
    /// How much longer rounding one waypoint may make the path.
    spare: f64,
}

impl Rounding<'_> {
    fn length_through(&self, point: &[f64]) -> f64 {
        self.neighbours
            .iter()
            .map(|neighbour| self.verifier.space().distance(&neighbour.floats(), point))
            .sum()
    }

    /// The fewest places that could keep a waypoint near its neighbours. In a scene too small for
    /// floats, lengths would not show a rounding that takes it far away.
    fn coarsest(&self, waypoint: &Waypoint) -> u32 {
        let at = waypoint.exact();
        let smallness = |(a, b): (&Rational, &Rational)| {
            let step = a - b;
            (!step.is_zero()).then(|| step.denominator().bits().saturating_sub(step.numerator().bits() + 8))
        };
        let to = |neighbour: &Waypoint| neighbour.exact().iter().zip(at.iter()).filter_map(smallness).min();
        let bits = self.neighbours.into_iter().filter_map(to).min().unwrap_or(0);
        (bits * 3 / 10).min(MAX_PLACES.into()) as u32
    }

    fn round(&self, waypoint: &Waypoint) -> Result<Waypoint, Limit> {
        let space = self.verifier.space();
        let (exact, at) = (space.configuration(&waypoint.exact()), waypoint.floats());
        let coarsest = self.coarsest(waypoint);
        let longest = self.length_through(&at) + self.spare;
        let keeps_clear = are_clear(self.verifier, &[self.neighbours[0], waypoint, self.neighbours[1]])?;
        let accept = |configuration: &Configuration, places: u32| -> Result<Option<Waypoint>, Limit> {
            let rounded = Waypoint::new(space.offsets(configuration));
            let standard = if keeps_clear && places <= MAX_CLEAR_PLACES + coarsest {
                Standard::Clear
            } else {
                Standard::Free(bits_for(places))
            };
            // Written so that a length too large for a float is no obstacle.
            let is_longer = self.length_through(&rounded.floats()) > longest;
            let passes = !is_longer
                && standard.is_met(self.verifier, self.neighbours[0], &rounded)?
                && standard.is_met(self.verifier, &rounded, self.neighbours[1])?;
            Ok(passes.then_some(rounded))
        };
        // A taut path has its obstacle on the inside of each corner, so rounding outward often helps.
        let [before, after] = self.neighbours.map(Waypoint::floats);
        let (first, second) =
            (self.verifier.space().distance(&before, &at), self.verifier.space().distance(&at, &after));
        let is_high =
            |axis: usize| (at[axis] - before[axis]) * second + (at[axis] - after[axis]) * first > 0.0;
        for places in coarsest..=MAX_PLACES {
            let scale = BigInt::from(10).pow(places);
            let half = Rational::new(1, &scale * 2);
            let nearest: Configuration = exact.iter().map(|value| value.round_to(&scale)).collect();
            let biased = |(axis, value): (usize, &Rational)| {
                (if is_high(axis) { value + &half } else { value - &half }).round_to(&scale)
            };
            let outward: Configuration = exact.iter().enumerate().map(biased).collect();
            let candidates = if nearest == outward { vec![nearest] } else { vec![nearest, outward] };
            for candidate in candidates {
                let mut configuration = within_limits(space, candidate, repeat(places));
                let Some(mut rounded) = accept(&configuration, places)? else {
                    continue;
                };
                // Where one coordinate needs many places, the others may not.
                for axis in (0..exact.len()).filter(|_| places > 4) {
                    for fewer in [0, 1, 2, 3, places / 2] {
                        let mut shorter = configuration.clone();
                        shorter[axis] = exact[axis].round_to_places(fewer);
                        if let Some(waypoint) = accept(&shorter, places)? {
                            configuration = shorter;
                            rounded = waypoint;
                            break;
                        }
                    }
                }
                return Ok(rounded);
            }
        }
        Err(Limit::Precision(MAX_BITS))
    }
}
