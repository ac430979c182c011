//! Chinese remaindering.

use num_bigint::BigInt;

use super::ring::Ring;

/// The integers of least size that have given residues modulo the primes included so far.
#[derive(Clone)]
pub(crate) struct Remainders {
    values: Vec<BigInt>,
    modulus: BigInt,
}

impl Default for Remainders {
    fn default() -> Self {
        Self { values: Vec::new(), modulus: 1.into() }
    }
}

impl Remainders {
    /// Adds the residues modulo a new prime, by Garner's rule with balanced digits.
    pub fn include(&mut self, field: Ring, residues: &[u64]) {
        self.values.resize(residues.len(), BigInt::ZERO);
        let inverse = field.inverse(field.of_integer(&self.modulus));
        for (value, &residue) in self.values.iter_mut().zip(residues) {
            match field.to_word(field.mul(field.sub(residue, field.of_integer(value)), inverse)) {
                0 => {}
                digit if digit <= field.modulus / 2 => *value += &self.modulus * digit,
                digit => *value -= &self.modulus * (field.modulus - digit),
            }
        }
        self.modulus *= field.modulus;
    }

    pub fn modulus_bits(&self) -> u64 {
        self.modulus.bits()
    }

    /// Whether the values are too small for chance. This is a hint, not a proof.
    pub fn seem_complete(&self) -> bool {
        self.values.iter().all(|value| value.bits() + 10 < self.modulus.bits())
    }

    pub fn into_values(self) -> Vec<BigInt> {
        self.values
    }
}
