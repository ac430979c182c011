//! Arithmetic modulo one machine word, and the way back to the integers.

mod grid;
mod primes;
mod remainders;
mod ring;
mod univariate;

pub(super) use grid::Grid;
pub(super) use primes::{large_primes, medium_primes, small_primes};
pub(super) use remainders::Remainders;
pub(super) use ring::Ring;
pub(crate) use ring::scramble;
