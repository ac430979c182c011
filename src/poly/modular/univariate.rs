//! Polynomials in one variable over a [`Ring`]: residues, lowest first, with no zero at the end.

use super::ring::{Ring, wide};
use crate::poly::polynomial::{Poly, Repr};

fn trim(a: &mut Vec<u64>) {
    while a.pop_if(|top| *top == 0).is_some() {}
}

impl Ring {
    /// The polynomial with these coefficients, of which the last may be zero.
    pub fn polynomial(self, residues: impl Iterator<Item = u64>) -> Vec<u64> {
        let mut a = residues.collect();
        trim(&mut a);
        a
    }

    /// The image of `p` when each variable below `variable` takes its generic value.
    pub fn image(self, p: &Poly, variable: usize) -> Vec<u64> {
        self.polynomial(p.coefficients(variable).iter().map(|c| self.generic_value(c)))
    }

    fn generic_value(self, p: &Poly) -> u64 {
        match &p.0 {
            Repr::Constant(value) => self.of_integer(value),
            Repr::Dense(variable, terms) => {
                let x = self.generic(*variable);
                terms.iter().rev().fold(0, |sum, term| self.add(self.mul(sum, x), self.generic_value(term)))
            }
        }
    }

    pub fn difference(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let at = |p: &[u64], i: usize| p.get(i).copied().unwrap_or(0);
        self.polynomial((0..a.len().max(b.len())).map(|i| self.sub(at(a, i), at(b, i))))
    }

    pub fn derivative(self, a: &[u64]) -> Vec<u64> {
        self.polynomial(a.iter().zip(0..).skip(1).map(|(&c, power)| self.mul(c, self.of_word(power))))
    }

    /// One coefficient of a product.
    #[inline]
    fn convolve(self, a: &[u64], b: &[u64], power: usize) -> u64 {
        let (low, high) = ((power + 1).saturating_sub(b.len()), a.len().min(power + 1));
        if low >= high {
            return 0;
        }
        self.dot(a[low..high].iter().zip(b[power + 1 - high..power + 1 - low].iter().rev()))
    }

    /// The product, for a modulus of at most 50 bits.
    pub fn product(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.polynomial((0..(a.len() + b.len()).saturating_sub(1)).map(|power| self.convolve(a, b, power)))
    }

    /// The quotient by a monic polynomial, for a modulus of at most 50 bits.
    pub fn quotient(self, a: &[u64], monic: &[u64]) -> Vec<u64> {
        let degree = monic.len() - 1;
        let mut quotient = vec![0; a.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            quotient[k] = self.sub(a[k + degree], self.convolve(&quotient, monic, k + degree));
        }
        quotient
    }

    /// The remainder by a monic polynomial, for a modulus of at most 50 bits.
    pub fn remainder(self, mut a: Vec<u64>, monic: &[u64]) -> Vec<u64> {
        let degree = monic.len() - 1;
        if a.len() > degree {
            // From the top down, each coefficient becomes one of the quotient or the remainder.
            for power in (0..a.len()).rev() {
                a[power] = self.sub(a[power], self.convolve(&a[degree..], &monic[..degree], power));
            }
            a.truncate(degree);
            trim(&mut a);
        }
        a
    }

    pub fn product_mod(self, a: &[u64], b: &[u64], monic: &[u64]) -> Vec<u64> {
        self.remainder(self.product(a, b), monic)
    }

    /// `base^exponent mod monic`, for a reduced base and a positive exponent.
    pub fn power_mod(self, base: &[u64], exponent: u64, monic: &[u64]) -> Vec<u64> {
        (0..exponent.ilog2()).rev().fold(base.to_vec(), |power, bit| {
            let square = self.product_mod(&power, &power, monic);
            if (exponent >> bit) & 1 == 1 { self.product_mod(&square, base, monic) } else { square }
        })
    }

    /// The monic multiple of a non-zero polynomial over a field.
    pub fn monic(self, mut a: Vec<u64>) -> Vec<u64> {
        let inverse = self.inverse(a[a.len() - 1]);
        a.iter_mut().for_each(|c| *c = self.mul(*c, inverse));
        a
    }

    /// Replaces `a` by `lc(b)^k * a mod b`, which needs no inverse, and returns `lc(b)^k`.
    fn pseudo_reduce(self, a: &mut Vec<u64>, b: &[u64]) -> u64 {
        let n = b.len() - 1;
        let lead = b[n];
        if n > 0 && a.len() == n + 2 {
            // The usual case, a linear quotient, in one pass.
            let scale = self.mul(lead, lead);
            let high = self.sub(0, self.mul(lead, a[n + 1]));
            let low = self.sub(self.mul(a[n + 1], b[n - 1]), self.mul(lead, a[n]));
            a.truncate(n);
            let mut below = 0;
            for (a, &b) in a.iter_mut().zip(b) {
                *a = self.reduce(wide(*a, scale) + wide(b, low) + wide(below, high));
                below = b;
            }
            trim(a);
            return scale;
        }
        let mut scale = self.one;
        while a.len() > n {
            let top = self.sub(0, a.pop().unwrap_or(0));
            let shift = a.len() - n;
            a[..shift].iter_mut().for_each(|a| *a = self.mul(*a, lead));
            a[shift..].iter_mut().zip(b).for_each(|(a, &b)| *a = self.reduce(wide(*a, lead) + wide(b, top)));
            scale = self.mul(scale, lead);
            trim(a);
        }
        scale
    }

    /// Leaves in `a` a greatest common divisor over a field.
    pub fn euclid(self, a: &mut Vec<u64>, b: &mut Vec<u64>) {
        while b.len() > 1 {
            self.pseudo_reduce(a, b);
            std::mem::swap(a, b);
        }
        if !b.is_empty() {
            std::mem::swap(a, b);
        }
    }

    /// The monic greatest common divisor over a field.
    pub fn gcd(self, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
        self.euclid(&mut a, &mut b);
        self.monic(a)
    }

    /// The inverse of `a` modulo a coprime monic polynomial, over a field of at most 50 bits.
    pub fn inverse_mod(self, a: &[u64], monic: &[u64]) -> Vec<u64> {
        // In each pair, the first is the second times `a`, modulo `monic`.
        let mut old = (monic.to_vec(), Vec::new());
        let mut new = (self.remainder(a.to_vec(), monic), vec![self.one]);
        while let Some(&lead) = new.0.last() {
            let scale = [self.inverse(lead)];
            let (divisor, cofactor) = (self.product(&new.0, &scale), self.product(&new.1, &scale));
            let taken = self.product(&self.quotient(&old.0, &divisor), &cofactor);
            new = (self.remainder(old.0, &divisor), self.difference(&old.1, &taken));
            old = (divisor, cofactor);
        }
        old.1
    }

    /// The resultant of two non-zero polynomials over a field, as a numerator and a denominator.
    /// Both polynomials are overwritten.
    pub fn resultant(self, a: &mut Vec<u64>, b: &mut Vec<u64>) -> (u64, u64) {
        let (mut numerator, mut denominator, mut scale) = (self.one, self.one, self.one);
        while b.len() > 1 {
            let (m, n) = (a.len() as u64 - 1, b.len() as u64 - 1);
            scale = self.mul(scale, self.pseudo_reduce(a, b));
            let Some(rest) = (a.len() as u64).checked_sub(1) else { return (0, self.one) };
            // Each scale is owed `n` times in all, and is paid off as the degree falls to zero.
            denominator = self.mul(denominator, self.pow(scale, n - rest));
            numerator = self.mul(numerator, self.pow(b[b.len() - 1], m - rest));
            if m * n % 2 == 1 {
                numerator = self.sub(0, numerator);
            }
            std::mem::swap(a, b);
        }
        (self.mul(numerator, self.pow(b[0], a.len() as u64 - 1)), denominator)
    }
}
