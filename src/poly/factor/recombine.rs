//! Finding the sets of modular factors whose products are factors over the integers.
//!
//! The *trace* of a divisor `g` of `f` is the sum of `lc(f) * a + f(2) / (2 - a)` over its roots
//! `a`. Traces add when divisors multiply, and a true factor's is an integer far smaller than the
//! modulus. As fractions of the modulus the traces of a true set therefore sum to nearly a whole
//! number: a knapsack problem on single words, which is searched from both ends. The second term
//! tells apart the factors of symmetric polynomials, whose roots sum to zero.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::hensel::Lifted;
use super::subsets::{Subsets, remove_all};
use crate::budget::{Budget, Limit};
use crate::poly::polynomial::Poly;

/// The modulus exceeds every true trace by this many bits.
const GUARD_BITS: u64 = 44;

/// The most modular factors whose subsets are kept in tables.
const MAX_TABULATED: usize = 22;

/// The bits of a modulus that determines every factor of `f`, with [`GUARD_BITS`] to spare.
///
/// Mahler's measure `M` is at most the Euclidean norm. A trace is at most `n M 3^n`, and a factor
/// scaled to the leading coefficient of `f` has integers of at most `M 2^n`.
pub(super) fn precision(f: &[BigInt]) -> u64 {
    let length = f.len() as u64;
    let height = f.iter().map(BigInt::bits).max().unwrap_or(0);
    height + 2 * (u64::from(length.ilog2()) + 1) + length * 8 / 5 + GUARD_BITS
}

/// A monic factor modulo the modulus.
struct Piece {
    coefficients: Vec<BigInt>,
    /// Its trace over the modulus, in units of `2^-64`, rounded down.
    trace: u64,
}

/// The irreducible factors of the normalized `p`, all of whose degrees are `possible`.
pub(super) fn true_factors(
    p: Poly,
    variable: usize,
    lifted: Lifted,
    possible: &[bool],
    budget: &Budget,
) -> Result<Vec<Poly>, Limit> {
    let pieces = with_traces(lifted.factors, p.leading_integer(), &lifted.modulus);
    let mut search = Search { rest: p, variable, pieces, modulus: lifted.modulus, possible, budget };
    let mut factors = Vec::new();
    let mut size = 1;
    // Smaller sets come first, so each factor found is irreducible, and so is what remains.
    while 2 * size <= search.pieces.len() {
        match search.split_off(size)? {
            Some(factor) => factors.push(factor),
            None => size += 1,
        }
    }
    factors.push(search.rest);
    Ok(factors)
}

fn with_traces(factors: Vec<Vec<BigInt>>, lead: &BigInt, modulus: &BigInt) -> Vec<Piece> {
    let value_and_slope = |g: &Vec<BigInt>| {
        let step = |(value, slope): (BigInt, BigInt), c| ((&value << 1) + c, (slope << 1) + value);
        g.iter().rev().fold((BigInt::ZERO, BigInt::ZERO), step)
    };
    let at_two: Vec<(BigInt, BigInt)> = factors.iter().map(value_and_slope).collect();
    // `f(2) / g(2)` is `lead` times the values of the factors before `g` and after it.
    let mut after = vec![BigInt::from(1); factors.len()];
    (1..factors.len()).rev().for_each(|i| after[i - 1] = &after[i] * &at_two[i].0 % modulus);
    let mut before = lead.clone();
    let pieces = factors.into_iter().zip(at_two).zip(after).map(|((coefficients, (value, slope)), after)| {
        let trace = &before * after % modulus * slope - lead * &coefficients[coefficients.len() - 2];
        before = &before * value % modulus;
        let fraction = (trace.mod_floor(modulus) << 64_u32) / modulus;
        Piece { coefficients, trace: fraction.iter_u64_digits().next().unwrap_or(0) }
    });
    pieces.collect()
}

struct Search<'a> {
    /// What is left to factor: its leading coefficient times the product of the pieces.
    rest: Poly,
    variable: usize,
    pieces: Vec<Piece>,
    modulus: BigInt,
    possible: &'a [bool],
    budget: &'a Budget,
}

impl Search<'_> {
    /// Removes and returns a factor made of `size` pieces, if there is one.
    fn split_off(&mut self, size: usize) -> Result<Option<Poly>, Limit> {
        let tabulated = (self.pieces.len() / 2).min(MAX_TABULATED);
        let (head, tail) = self.pieces.split_at(tabulated);
        let trace =
            |pieces: &[Piece], set: &[usize]| set.iter().fold(0, |sum, &i| pieces[i].trace.wrapping_add(sum));
        // Each piece's trace is rounded by less than one unit.
        let tolerance = (1 << (64 - GUARD_BITS)) + size as u64;
        for head_size in 0..=size.min(tabulated) {
            let mut table: Vec<(u64, u32)> = Vec::new();
            let mut sets = Subsets::new(tabulated, head_size);
            while let Some(set) = sets.advance() {
                table.push((trace(head, set), set.iter().map(|i| 1 << i).sum()));
            }
            table.sort_unstable();
            let (mut sets, mut visited) = (Subsets::new(tail.len(), size - head_size), 0_u64);
            while let Some(set) = sets.advance() {
                if visited.is_multiple_of(1024) {
                    self.budget.check()?;
                }
                visited += 1;
                let low = trace(tail, set).wrapping_neg().wrapping_sub(tolerance);
                let (below, above) = table.split_at(table.partition_point(|entry| entry.0 < low));
                let near =
                    above.iter().chain(below).take_while(|entry| entry.0.wrapping_sub(low) <= 2 * tolerance);
                for (_, mask) in near {
                    self.budget.check()?;
                    let from_head = (0..tabulated).filter(|i| (mask >> i) & 1 == 1);
                    let members: Vec<usize> = from_head.chain(set.iter().map(|i| i + tabulated)).collect();
                    if let Some((factor, rest)) = self.divide(&members) {
                        self.rest = rest;
                        remove_all(&mut self.pieces, &members);
                        return Ok(Some(factor));
                    }
                }
            }
        }
        Ok(None)
    }

    /// The factor that these pieces make, and its cofactor. The cheaper tests come first.
    fn divide(&self, members: &[usize]) -> Option<(Poly, Poly)> {
        let pieces = || members.iter().map(|&i| &self.pieces[i].coefficients);
        if !self.possible[pieces().map(|g| g.len() - 1).sum::<usize>()] {
            return None;
        }
        let lead = self.rest.leading_integer();
        let trailing = pieces().fold(lead.clone(), |product, g| self.balanced(product * &g[0]));
        let whole = lead * self.rest.coefficients(self.variable)[0].leading_integer();
        if !whole.is_zero() && (trailing.is_zero() || !whole.is_multiple_of(&trailing)) {
            return None;
        }
        let product = pieces().fold(vec![lead.clone()], |product, g| {
            let mut sums = vec![BigInt::ZERO; product.len() + g.len() - 1];
            for (power, a) in product.iter().enumerate() {
                sums[power..].iter_mut().zip(g).for_each(|(sum, b)| *sum += a * b);
            }
            sums.into_iter().map(|sum| self.balanced(sum)).collect()
        });
        let factor =
            Poly::from_coefficients(self.variable, product.into_iter().map(Poly::constant).collect());
        let factor = factor.primitive();
        self.rest.div_exact(&factor).map(|rest| (factor, rest))
    }

    /// The congruent integer of least size.
    fn balanced(&self, value: BigInt) -> BigInt {
        let value = value.mod_floor(&self.modulus);
        if &value + &value > self.modulus { value - &self.modulus } else { value }
    }
}
