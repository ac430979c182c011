//! Polynomials while they are being read: sparse, with rational coefficients, and within limits.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use num_bigint::BigInt;
use num_traits::One;
use smallvec::SmallVec;

use crate::input::limits::{BITS, DEGREE, TERMS};
use crate::input::{Allowance, Fault, Parsed, Span};
use crate::number::{Rational, lcm, too_long};
use crate::poly::Poly;

/// The exponent of each variable, with no zero at the end.
type Monomial = SmallVec<[u16; 8]>;

/// A sum of terms, none of them zero.
///
/// Each operation is given the place that asks for it. Work on a single small term is free, since
/// the length of the text bounds it; the rest is paid from the allowance.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Expansion(BTreeMap<Monomial, Rational>);

impl Expansion {
    pub fn constant(value: Rational) -> Self {
        Self((!value.is_zero()).then(|| (Monomial::new(), value)).into_iter().collect())
    }

    pub fn variable(variable: usize) -> Self {
        let monomial = (0..=variable).map(|index| u16::from(index == variable)).collect();
        Self([(monomial, Rational::from(1))].into())
    }

    pub fn as_constant(&self) -> Option<Rational> {
        // The empty monomial sorts first, so it is last only when it is alone.
        match self.0.last_key_value() {
            None => Some(Rational::zero()),
            Some((monomial, value)) => monomial.is_empty().then(|| value.clone()),
        }
    }

    /// About how many words its terms take.
    pub fn size(&self) -> u64 {
        self.0.values().map(|value| 1 + value.bits() / 64).sum()
    }

    /// Whether one of these variables occurs.
    pub fn has_any(&self, variables: std::ops::Range<usize>) -> bool {
        self.0
            .keys()
            .any(|monomial| monomial.iter().take(variables.end).skip(variables.start).any(|&power| power > 0))
    }

    fn degree(&self) -> usize {
        self.0
            .keys()
            .map(|monomial| monomial.iter().map(|&power| usize::from(power)).sum())
            .max()
            .unwrap_or(0)
    }

    pub fn negated(mut self) -> Self {
        self.0.values_mut().for_each(|value| *value = -std::mem::replace(value, Rational::zero()));
        self
    }

    fn add_term(
        &mut self,
        monomial: Monomial,
        value: Rational,
        allowance: &mut Allowance,
        at: Span,
    ) -> Parsed<()> {
        let bits = match self.0.entry(monomial) {
            Entry::Vacant(entry) => entry.insert(value).bits(),
            Entry::Occupied(mut entry) => {
                allowance.spend(cost(entry.get(), &value), at)?;
                *entry.get_mut() = entry.get() + value;
                if entry.get().is_zero() { entry.remove().bits() } else { entry.get().bits() }
            }
        };
        if bits > BITS {
            return Err(too_long(at));
        }
        if self.0.len() > TERMS {
            return Err(Fault::new(format!("multiplied out, this passes the limit of {TERMS} terms"), at));
        }
        Ok(())
    }

    pub fn plus(self, other: Self, allowance: &mut Allowance, at: Span) -> Parsed<Self> {
        let (mut sum, fewer) = if self.0.len() >= other.0.len() { (self, other) } else { (other, self) };
        for (monomial, value) in fewer.0 {
            sum.add_term(monomial, value, allowance, at)?;
        }
        Ok(sum)
    }

    pub fn times(&self, other: &Self, allowance: &mut Allowance, at: Span) -> Parsed<Self> {
        allowance.spend(((self.0.len() * other.0.len()).max(self.0.len()) as u64).saturating_sub(1), at)?;
        if self.degree() + other.degree() > DEGREE {
            return Err(degree_too_high(at));
        }
        let mut product = Self::default();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                allowance.spend(cost(a, b), at)?;
                let (long, short) = if left.len() >= right.len() { (left, right) } else { (right, left) };
                let mut monomial = long.clone();
                monomial.iter_mut().zip(short).for_each(|(power, more)| *power += more);
                product.add_term(monomial, a * b, allowance, at)?;
            }
        }
        Ok(product)
    }

    pub fn power(&self, exponent: u32, allowance: &mut Allowance, at: Span) -> Parsed<Self> {
        if self.degree().saturating_mul(exponent as usize) > DEGREE {
            return Err(degree_too_high(at));
        }
        let one = Self::constant(Rational::from(1));
        let Some((monomial, value)) = self.0.first_key_value().filter(|_| exponent > 0) else {
            return Ok(if exponent == 0 { one } else { Self::default() });
        };
        if self.0.len() > 1 {
            return (1..=exponent).rev().try_fold(one, |power, products_left| {
                // Powers tend to grow, so a hopeless one shows long before the allowance runs out.
                allowance
                    .clone()
                    .spend(u64::from(products_left) * (power.0.len() * self.0.len()) as u64, at)?;
                power.times(self, allowance, at)
            });
        }
        if (value.bits() - 1) * u64::from(exponent) > BITS {
            return Err(too_long(at));
        }
        let value = Rational::new(value.numerator().pow(exponent), value.denominator().pow(exponent));
        allowance.spend(cost(&value, &value) / 4, at)?;
        let mut power = Self::default();
        // A variable's exponent is within the limit on degree, so it fits.
        power.add_term(
            monomial.iter().map(|power| power * exponent as u16).collect(),
            value,
            allowance,
            at,
        )?;
        Ok(power)
    }

    /// The polynomial times the least common denominator.
    pub fn into_poly(self, allowance: &mut Allowance, at: Span) -> Parsed<Poly> {
        let mut common = BigInt::one();
        for value in self.0.values() {
            allowance.spend(common.bits() / 256, at)?;
            common = lcm(&common, value.denominator());
            if common.bits() > BITS {
                return Err(too_long(at));
            }
        }
        let common = Rational::from(common);
        let mut terms = Vec::with_capacity(self.0.len());
        for (monomial, value) in self.0 {
            allowance.spend(cost(&value, &common), at)?;
            let integer = common.numerator() / value.denominator() * value.numerator();
            if integer.bits() > BITS {
                return Err(too_long(at));
            }
            terms.push((monomial, integer));
        }
        dense(&mut terms, allowance, at)
    }
}

/// The steps that a sum or product of two numbers takes beyond the first.
fn cost(a: &Rational, b: &Rational) -> u64 {
    let (a_words, b_words) = (a.bits() / 64, b.bits() / 64);
    let linear = (a_words + b_words) / 8;
    if a.denominator().is_one() && b.denominator().is_one() {
        linear + a_words * b_words / 64
    } else {
        // A fraction is reduced by a gcd, which is quadratic in the size of the result.
        3 + 2 * linear + (a_words + b_words).pow(2) / 16
    }
}

/// The sum of terms with distinct monomials, which it uses up.
fn dense(terms: &mut [(Monomial, BigInt)], allowance: &mut Allowance, at: Span) -> Parsed<Poly> {
    let count = terms.iter().map(|(monomial, _)| monomial.len()).max().unwrap_or(0);
    let Some(main) = count.checked_sub(1) else {
        return Ok(terms.first_mut().map_or(Poly::ZERO, |(_, value)| Poly::constant(std::mem::take(value))));
    };
    let power = |term: &(Monomial, BigInt)| usize::from(term.0.get(main).copied().unwrap_or(0));
    terms.sort_by_key(power);
    let mut coefficients = Vec::with_capacity(terms.last().map_or(0, power) + 1);
    for group in terms.chunk_by_mut(|a, b| power(a) == power(b)) {
        allowance.spend((power(&group[0]) - coefficients.len()) as u64 / 3, at)?;
        coefficients.resize(power(&group[0]), Poly::ZERO);
        for (monomial, _) in group.iter_mut() {
            let rest = monomial.iter().take(main).rposition(|&power| power > 0);
            monomial.truncate(rest.map_or(0, |last| last + 1));
        }
        coefficients.push(dense(group, allowance, at)?);
    }
    Ok(Poly::from_coefficients(main, coefficients))
}

fn degree_too_high(at: Span) -> Fault {
    Fault::new(format!("the degree passes the limit of {DEGREE}"), at).help("use a lower power")
}
