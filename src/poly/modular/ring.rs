//! The integers modulo an odd word, in Montgomery's form.

use num_bigint::BigInt;
use num_traits::Signed;

/// The integers modulo an odd number below `2^62`: a field when that is prime.
///
/// The *residue* of `n` is the word `n * 2^64 mod modulus`, so that products need no division.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ring {
    pub modulus: u64,
    /// The residue of 1.
    pub one: u64,
    /// `1 / modulus mod 2^64`.
    reciprocal: u64,
    /// The residue of `2^64`.
    radix: u64,
}

/// A fixed pseudo-random function, for choices that need only be generic.
pub(crate) fn scramble(seed: u64) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    (0..3).fold(seed.wrapping_add(GOLDEN), |x, _| (x ^ (x >> 31)).wrapping_mul(GOLDEN)).rotate_left(32)
}

/// The full product of two words.
#[inline]
pub(super) fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl Ring {
    pub fn new(modulus: u64) -> Self {
        debug_assert!(modulus % 2 == 1 && modulus < 1 << 62);
        // Newton's iteration doubles the correct bits, of which an odd number starts with three.
        let reciprocal =
            (0..5).fold(modulus, |x, _| x.wrapping_mul(2_u64.wrapping_sub(modulus.wrapping_mul(x))));
        let one = modulus.wrapping_neg() % modulus;
        Self { modulus, one, reciprocal, radix: (wide(one, one) % u128::from(modulus)) as u64 }
    }

    /// `value / 2^64`, for a value below `modulus * 2^64`: the residue of a sum of wide products.
    #[inline]
    pub(super) fn reduce(self, value: u128) -> u64 {
        let multiple = wide((value as u64).wrapping_mul(self.reciprocal), self.modulus);
        self.sub((value >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.modulus))
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.modulus))
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(wide(a, b))
    }

    /// The sum of the products of pairs, of which there are fewer than `2^128 / modulus^2`.
    #[inline]
    pub fn dot<'a>(self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        let sum: u128 = pairs.fold(0, |sum, (&a, &b)| sum.wrapping_add(wide(a, b)));
        let limit = u128::from(self.modulus) << 64;
        self.reduce(if sum < limit { sum } else { sum % limit })
    }

    #[inline]
    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        let Some(top) = exponent.checked_ilog2() else { return self.one };
        (0..top).rev().fold(base, |power, bit| {
            let square = self.mul(power, power);
            if (exponent >> bit) & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The inverse of a non-zero residue, in a field.
    pub fn inverse(self, a: u64) -> u64 {
        self.pow(a, self.modulus - 2)
    }

    /// Inverts non-zero residues of a field, at the cost of one inverse and three products each.
    pub fn invert_all(self, values: &mut [u64]) {
        let mut product = self.one;
        let before: Vec<u64> = (values.iter())
            .map(|&value| {
                let before = product;
                product = self.mul(product, value);
                before
            })
            .collect();
        let mut inverse = self.inverse(product);
        for (value, before) in values.iter_mut().zip(before).rev() {
            (*value, inverse) = (self.mul(inverse, before), self.mul(inverse, *value));
        }
    }

    /// The residue of any word.
    #[inline]
    pub fn of_word(self, word: u64) -> u64 {
        self.mul(word, self.radix)
    }

    pub fn of_integer(self, value: &BigInt) -> u64 {
        let limbs = value.iter_u64_digits().rev();
        let size = limbs.fold(0, |high, limb| self.add(self.of_word(high), self.of_word(limb)));
        if value.is_negative() { self.sub(0, size) } else { size }
    }

    /// The least non-negative integer with this residue.
    #[inline]
    pub fn to_word(self, residue: u64) -> u64 {
        self.reduce(residue.into())
    }

    /// The fixed pseudo-random residue with this number.
    pub fn generic(self, number: usize) -> u64 {
        self.of_word(scramble(self.modulus.wrapping_add(scramble(number as u64))))
    }
}
