//! What the atoms round a part of a formula say about signs there.

use rustc_hash::FxHashMap;

use super::range::Range;
use crate::formula::signs::Signs;
use crate::number::{Rational, Sign};
use crate::poly::Poly;

/// A bound on a variable is forgotten beyond this length, so that chains of powers stay cheap.
const MAX_BOUND_BITS: u64 = 256;

/// Signs of polynomials and ranges of variables, all of which follow from the atoms assumed.
#[derive(Clone, Default)]
pub(super) struct Facts {
    /// The keys are normalized.
    signs: FxHashMap<Poly, Signs>,
    ranges: FxHashMap<usize, Range>,
}

/// One term of a polynomial: its coefficient, and each variable with its exponent.
type Term = (Rational, Vec<(usize, usize)>);

fn terms_of(poly: &Poly) -> Vec<Term> {
    let mut terms = Vec::new();
    poly.for_each_term(|exponents, coefficient| {
        let powers = exponents.iter().copied().enumerate().filter(|&(_, exponent)| exponent > 0);
        terms.push((coefficient.clone().into(), powers.collect()));
    });
    terms
}

impl Facts {
    /// How many polynomials it has signs for.
    pub fn len(&self) -> usize {
        self.signs.len()
    }

    /// The signs that a normalized polynomial can have.
    pub fn signs(&self, poly: &Poly) -> Signs {
        let mut sum = Range::point(Rational::zero());
        for term in terms_of(poly) {
            sum = sum.plus(&self.term_range(&term));
            if sum == Range::ALL {
                break;
            }
        }
        self.assumed_signs(poly) & sum.signs()
    }

    fn assumed_signs(&self, poly: &Poly) -> Signs {
        self.signs.get(poly).copied().unwrap_or(Signs::ANY)
    }

    /// The variables that can have only one value, in order, with those values.
    pub fn values(&self) -> Vec<(usize, &Rational)> {
        let known = self.ranges.iter().filter_map(|(&variable, range)| Some((variable, range.as_point()?)));
        let mut values: Vec<_> = known.collect();
        values.sort_unstable();
        values
    }

    fn term_range(&self, (coefficient, powers): &Term) -> Range {
        if powers.iter().any(|(variable, exponent)| exponent % 2 == 1 && !self.ranges.contains_key(variable))
        {
            return Range::ALL;
        }
        let (mut range, mut may_vanish) = (Range::point(coefficient.clone()), false);
        for &(variable, exponent) in powers {
            let own = self.ranges.get(&variable).unwrap_or(&Range::ALL).power(exponent);
            range = range.times(&own);
            may_vanish = may_vanish || self.assumed_signs(&Poly::variable(variable)).contains(Sign::Zero);
        }
        if may_vanish || range == Range::ALL {
            return range;
        }
        range.intersect(&Range::of_signs(range.signs() & !Signs::from(Sign::Zero)))
    }

    /// Adds that a normalized polynomial has one of some signs. False if that cannot be.
    ///
    /// A term that is a power of one variable lies in the polynomial's range less that of the other
    /// terms, and so bounds the variable.
    pub fn assume(&mut self, poly: &Poly, signs: Signs) -> bool {
        let signs = signs & self.signs(poly);
        if signs == Signs::NONE {
            return false;
        }
        self.signs.insert(poly.clone(), signs);
        let (terms, mut before) = (terms_of(poly), Range::of_signs(signs));
        let negated: Vec<Range> = terms.iter().map(|term| self.term_range(term).negated()).collect();
        let mut after = vec![Range::point(Rational::zero()); terms.len() + 1];
        for place in (0..terms.len()).rev() {
            after[place] = after[place + 1].plus(&negated[place]);
        }
        for (place, (coefficient, powers)) in terms.iter().enumerate() {
            let own = before.plus(&after[place + 1]);
            if let [(variable, exponent)] = powers[..]
                && own != Range::ALL
            {
                let bound = own.scaled(&(Rational::from(1) / coefficient)).root(exponent);
                let range = self.ranges.entry(variable).or_insert(Range::ALL);
                *range = range.intersect(&bound.simplified(MAX_BOUND_BITS));
                if range.is_empty() {
                    return false;
                }
            }
            before = before.plus(&negated[place]);
        }
        true
    }
}
