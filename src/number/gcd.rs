//! Lehmer's greatest common divisor, several times faster than the binary one in `num-bigint`.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// The non-negative greatest common divisor.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = (a.magnitude(), b.magnitude());
    let (large, small) = if a >= b { (a, b) } else { (b, a) };
    if small.bits() <= 64 {
        return gcd_with_word(large, small).into();
    }
    let (mut large, mut small) = (large.clone(), small.clone());
    while small.bits() > 64 {
        (large, small) = lehmer_step(large, small);
    }
    gcd_with_word(&large, &small).into()
}

/// The least common multiple of two positive integers.
pub(crate) fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if a == b { a.clone() } else { a / gcd(a, b) * b }
}

fn gcd_with_word(large: &BigUint, small: &BigUint) -> BigUint {
    match small.to_u64() {
        Some(1) => small.clone(),
        Some(word @ 2..) => {
            let fold = |rest: u64, limb: u64| {
                (((u128::from(rest) << 64) | u128::from(limb)) % u128::from(word)) as u64
            };
            let rest = match large.to_u64() {
                Some(large) => large % word,
                None => large.iter_u64_digits().rev().fold(0, fold),
            };
            word.gcd(&rest).into()
        }
        _ => large.clone(),
    }
}

/// Runs as many of Euclid's steps as the leading words determine (Knuth, Algorithm 4.5.2 L).
fn lehmer_step(large: BigUint, small: BigUint) -> (BigUint, BigUint) {
    let shift = large.bits() - 62;
    let lead = |n: &BigUint| (n >> shift).to_i64().unwrap_or(0);
    let (mut x, mut y) = (lead(&large), lead(&small));
    let (mut a, mut b, mut c, mut d) = (1_i64, 0_i64, 0_i64, 1_i64);
    while y + c != 0 && y + d != 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        (a, c) = (c, a - quotient * c);
        (b, d) = (d, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    if b.is_zero() {
        let rest = large % &small;
        return (small, rest);
    }
    // In each row one cofactor is at most zero and the other at least zero.
    let combine = |p: i64, q: i64| {
        let (first, second) = (&large * p.unsigned_abs(), &small * q.unsigned_abs());
        if q <= 0 { first - second } else { second - first }
    };
    (combine(a, b), combine(c, d))
}
