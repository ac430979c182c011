//! Supplies of prime fields.

use std::sync::OnceLock;

use super::ring::Ring;

/// Miller and Rabin's test with these bases is a proof for every word.
const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// The fields of the primes below `2^62`, from the largest down.
pub(crate) fn large_primes() -> impl Iterator<Item = Ring> {
    static FOUND: [OnceLock<Ring>; 256] = [const { OnceLock::new() }; 256];
    (0..).scan((1 << 62) + 1, |previous, index| {
        let find = || field_below(*previous);
        let field = FOUND.get(index).map_or_else(find, |found| *found.get_or_init(find));
        *previous = field.modulus;
        Some(field)
    })
}

/// The fields of the primes below `2^50`, from the largest down.
pub(crate) fn medium_primes() -> impl Iterator<Item = Ring> {
    std::iter::successors(Some(field_below((1 << 50) + 1)), |previous| Some(field_below(previous.modulus)))
}

/// The fields of the primes from 11 up. Smaller ones divide too many discriminants.
pub(crate) fn small_primes() -> impl Iterator<Item = Ring> {
    let is_prime = |n: &u32| (3..=n.isqrt()).step_by(2).all(|divisor| !n.is_multiple_of(divisor));
    (11..).step_by(2).filter(is_prime).map(|prime| Ring::new(prime.into()))
}

fn field_below(mut odd: u64) -> Ring {
    loop {
        odd -= 2;
        if BASES.iter().all(|&base| !odd.is_multiple_of(base)) {
            let ring = Ring::new(odd);
            if BASES.iter().all(|&base| is_strong_probable_prime(ring, base)) {
                return ring;
            }
        }
    }
}

fn is_strong_probable_prime(ring: Ring, base: u64) -> bool {
    let twos = (ring.modulus - 1).trailing_zeros();
    let first = ring.pow(ring.of_word(base), ring.modulus >> twos);
    let squares = std::iter::successors(Some(first), |&x| Some(ring.mul(x, x)));
    first == ring.one || squares.take(twos as usize).any(|x| ring.add(x, ring.one) == 0)
}
