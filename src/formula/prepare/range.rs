//! Intervals with exact ends, each open or closed, for finding signs from bounds on variables.

use std::cmp::Ordering;

use num_bigint::BigInt;

use crate::formula::signs::{SIGNS, Signs};
use crate::number::{Rational, Sign};

/// The bits to which a root is rounded up.
const ROOT_BITS: u32 = 16;

/// One end of a range. `None` is infinite.
type End = Option<Bound>;

#[derive(Clone, Debug, PartialEq, Eq)]
struct Bound {
    value: Rational,
    is_open: bool,
}

/// An interval of the real line. Each operation gives one that holds every possible result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Range {
    low: End,
    high: End,
}

fn negated(end: &End) -> End {
    end.as_ref().map(|bound| Bound { value: -&bound.value, ..*bound })
}

/// The lesser of two upper ends.
fn lower(a: End, b: End) -> End {
    match (a, b) {
        (Some(a), Some(b)) => Some(match a.value.cmp(&b.value) {
            Ordering::Less => a,
            Ordering::Equal if a.is_open => a,
            _ => b,
        }),
        (a, b) => a.or(b),
    }
}

/// The greater of two upper ends.
fn higher(a: End, b: End) -> End {
    if lower(a.clone(), b.clone()) == a { b } else { a }
}

/// The product of two ends of ranges that hold no negative number. A zero that is attained makes
/// the product zero, whatever the other factor is.
fn product(a: &End, b: &End) -> End {
    let is_attained_zero = |end: &&End| end.as_ref().is_some_and(|end| end.value.is_zero() && !end.is_open);
    if let Some(zero) = [a, b].into_iter().find(is_attained_zero) {
        return zero.clone();
    }
    let (a, b) = a.as_ref().zip(b.as_ref())?;
    Some(Bound { value: &a.value * &b.value, is_open: a.is_open || b.is_open })
}

fn power(end: &End, exponent: usize) -> End {
    end.as_ref().map(|Bound { value, is_open }| Bound {
        value: Rational::new(
            value.numerator().pow(exponent as u32),
            value.denominator().pow(exponent as u32),
        ),
        is_open: *is_open,
    })
}

impl Range {
    pub const ALL: Self = Self { low: None, high: None };

    pub fn point(value: Rational) -> Self {
        let end = Some(Bound { value, is_open: false });
        Self { low: end.clone(), high: end }
    }

    /// The least range that holds every number with one of these signs.
    pub fn of_signs(signs: Signs) -> Self {
        let zero = Bound { value: Rational::zero(), is_open: !signs.contains(Sign::Zero) };
        let end = |beyond: Sign| (!signs.contains(beyond)).then(|| zero.clone());
        Self { low: end(Sign::Negative), high: end(Sign::Positive) }
    }

    /// The signs of its numbers.
    pub fn signs(&self) -> Signs {
        // The side of zero that an end is on, where an open end at zero counts as just inside.
        let side = |end: &End, inside: Sign| match end {
            None => -inside,
            Some(Bound { value, is_open: true }) if value.is_zero() => inside,
            Some(Bound { value, .. }) => value.sign(),
        };
        let sides = side(&self.low, Sign::Positive)..=side(&self.high, Sign::Negative);
        SIGNS.into_iter().filter(|sign| sides.contains(sign) && !self.is_empty()).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.low.as_ref().zip(self.high.as_ref()).is_some_and(|(low, high)| {
            match low.value.cmp(&high.value) {
                Ordering::Equal => low.is_open || high.is_open,
                order => order == Ordering::Greater,
            }
        })
    }

    /// Its one number, if it has only one.
    pub fn as_point(&self) -> Option<&Rational> {
        self.low.as_ref().filter(|low| !low.is_open && self.low == self.high).map(|low| &low.value)
    }

    /// The range without any end that has more bits than this.
    pub fn simplified(self, max_bits: u64) -> Self {
        let [low, high] = [self.low, self.high].map(|end| end.filter(|end| end.value.bits() <= max_bits));
        Self { low, high }
    }

    pub fn intersect(&self, other: &Self) -> Self {
        Self {
            low: negated(&lower(negated(&self.low), negated(&other.low))),
            high: lower(self.high.clone(), other.high.clone()),
        }
    }

    fn hull(&self, other: &Self) -> Self {
        Self {
            low: negated(&higher(negated(&self.low), negated(&other.low))),
            high: higher(self.high.clone(), other.high.clone()),
        }
    }

    pub fn negated(&self) -> Self {
        Self { low: negated(&self.high), high: negated(&self.low) }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let sum = |a: &End, b: &End| {
            let (a, b) = a.as_ref().zip(b.as_ref())?;
            Some(Bound { value: &a.value + &b.value, is_open: a.is_open || b.is_open })
        };
        Self { low: sum(&self.low, &other.low), high: sum(&self.high, &other.high) }
    }

    /// The sizes of its numbers that are at least zero and of those that are at most zero, each with
    /// whether they are the latter. A half that is empty is left out.
    fn halves(&self) -> impl Iterator<Item = (Self, bool)> {
        let not_negative = Self::of_signs(!Signs::from(Sign::Negative));
        [(self.intersect(&not_negative), false), (self.negated().intersect(&not_negative), true)]
            .into_iter()
            .filter(|(half, _)| !half.is_empty())
    }

    /// The hull of some ranges of sizes, each with whether it stands for negative numbers.
    fn joined(pieces: impl Iterator<Item = (Self, bool)>) -> Self {
        let signed = pieces.map(|(piece, is_negative)| if is_negative { piece.negated() } else { piece });
        signed.reduce(|a, b| a.hull(&b)).unwrap_or(Self::ALL)
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let [low, high] = [&self.low, &self.high]
            .map(|end| end.as_ref().map(|end| Bound { value: &end.value * factor, ..*end }));
        match factor.sign() {
            Sign::Negative => Self { low: high, high: low },
            Sign::Zero => Self::point(Rational::zero()),
            Sign::Positive => Self { low, high },
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        if let Some(factor) = self.as_point() {
            return other.scaled(factor);
        }
        Self::joined(self.halves().flat_map(|(a, a_is_negative)| {
            other.halves().map(move |(b, b_is_negative)| {
                let sizes = Self { low: product(&a.low, &b.low), high: product(&a.high, &b.high) };
                (sizes, a_is_negative != b_is_negative)
            })
        }))
    }

    /// For an exponent of at least 1.
    pub fn power(&self, exponent: usize) -> Self {
        if exponent == 1 {
            return self.clone();
        }
        Self::joined(self.halves().map(|(half, is_negative)| {
            let sizes = Self { low: power(&half.low, exponent), high: power(&half.high, exponent) };
            (sizes, is_negative && exponent % 2 == 1)
        }))
    }

    /// A range that holds every number whose power with this exponent lies here.
    pub fn root(&self, exponent: usize) -> Self {
        let high = self.high.as_ref().filter(|high| high.value.sign() != Sign::Negative);
        match high {
            _ if exponent == 1 => self.clone(),
            Some(Bound { value, is_open }) if exponent.is_multiple_of(2) => {
                // The root of n/d is that of n d^(k-1) 2^(k b), over d 2^b.
                let (k, scale) = (exponent as u32, value.denominator() << ROOT_BITS);
                let radicand: BigInt = value.numerator() * scale.pow(k) / value.denominator();
                let floor = radicand.nth_root(k);
                let ceiling = if floor.pow(k) == radicand { floor } else { floor + 1 };
                let high = Some(Bound { value: Rational::new(ceiling, scale), is_open: *is_open });
                Self { low: negated(&high), high }
            }
            _ => Self::ALL,
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    /// A range with ends at small halves, and its members among the small quarters.
    fn random_range(rng: &mut Rng) -> (Range, Vec<Rational>) {
        let mut end = || {
            let bound = Bound { value: Rational::new(rng.i32(-3..=3), 2), is_open: rng.bool() };
            (rng.u8(..4) > 0).then_some(bound)
        };
        let range = Range { low: end(), high: end() };
        let members = (-8..=8).map(|n| Rational::new(n, 4)).filter(|x| holds(&range, x)).collect();
        (range, members)
    }

    fn holds(range: &Range, x: &Rational) -> bool {
        range.low.as_ref().is_none_or(|low| low.value < *x || (low.value == *x && !low.is_open))
            && range.high.as_ref().is_none_or(|high| *x < high.value || (high.value == *x && !high.is_open))
    }

    #[test]
    fn every_operation_holds_every_result() {
        let rng = &mut Rng::with_seed(1);
        for _ in 0..1000 {
            let ((a, xs), (b, ys)) = (random_range(rng), random_range(rng));
            assert_eq!(a.is_empty(), xs.is_empty());
            assert_eq!(a.signs(), xs.iter().map(Rational::sign).collect());
            let (sum, product, common) = (a.plus(&b), a.times(&b), a.intersect(&b));
            for x in &xs {
                assert!(holds(&a.power(2), &(x * x)) && holds(&a.power(3), &(x * x * x)));
                assert!(!holds(&b, &(x * x)) || holds(&b.root(2), x));
                assert_eq!(holds(&common, x), ys.contains(x));
                assert!(
                    ys.iter().all(|y| holds(&sum, &(x + y)) && holds(&product, &(x * y))),
                    "{a:?}, {b:?}"
                );
            }
        }
    }
}
