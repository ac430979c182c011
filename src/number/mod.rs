//! Exact numbers, and intervals that enclose them.

mod big_interval;
mod enclosure;
mod gcd;
mod interval;
mod lanes;
mod parse;
mod radians;
mod rational;
mod sign;
mod trig;

pub(crate) use enclosure::{BigInterval, Enclosure, Interval, horner};
pub(crate) use gcd::{gcd, lcm};
pub(crate) use lanes::{ALL_LANES, LANES, LaneSet, Lanes, MAX_RADIANS, cos_sin, each_lane};
pub(crate) use parse::{decimal_comma, decimal_length, short_decimal, too_long};
pub(crate) use radians::turn_in_radians;
pub use rational::Rational;
pub(crate) use rational::times_power_of_two;
pub use sign::{Relation, Sign};

#[cfg(test)]
mod tests;
