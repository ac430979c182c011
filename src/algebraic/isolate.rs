//! Real root isolation for a polynomial known only through enclosures of its coefficients.
//!
//! What is found holds for every polynomial within the enclosures. If the true one has no multiple
//! root in the range, isolation succeeds at every high enough precision.

use smallvec::{SmallVec, smallvec};

use super::narrow::{Coefficients, narrow};
use crate::budget::{Budget, Limit};
use crate::number::{Enclosure, Interval, Sign, times_power_of_two};

/// A closed interval that holds exactly one root, which is simple.
pub(super) struct Bracket<E> {
    pub interval: E,
    /// The polynomial's sign just above the root.
    pub sign_above: Sign,
}

pub(super) type Brackets<E> = SmallVec<[Bracket<E>; 4]>;

/// Brackets, in order, every root in the closed `range` and perhaps some beyond it.
/// `None` asks for more precision.
pub(super) fn isolate<E: Enclosure>(
    coefficients: &[E],
    range: Interval,
    budget: &Budget,
) -> Result<Option<Brackets<E>>, Limit> {
    let Some(sign) = coefficients[coefficients.len() - 1].strict_sign() else {
        return Ok(None);
    };
    let found = match coefficients {
        [constant, slope] => {
            constant.neg().div(slope).map(|interval| smallvec![Bracket { interval, sign_above: sign }])
        }
        [c, b, a] => match quadratic(a, b, c, sign) {
            None if range != Interval::ALL => descartes(coefficients, range, budget)?,
            closed_form => closed_form,
        },
        _ => descartes(coefficients, range, budget)?,
    };
    Ok(found.filter(|brackets| brackets.iter().all(|bracket| bracket.interval.log2_bound() < 1 << 39)))
}

fn quadratic<E: Enclosure>(a: &E, b: &E, c: &E, sign: Sign) -> Option<Brackets<E>> {
    let discriminant = b.mul(b).sub(&a.mul(c).scaled(2));
    if discriminant.sign() == Some(Sign::Negative) {
        return Some(SmallVec::new());
    }
    let root = discriminant.sqrt()?;
    // The form in which nothing cancels.
    let root = if b.sign() == Some(Sign::Negative) { root.neg() } else { root };
    let half_sum = b.add(&root).scaled(-1).neg();
    let (first, second) = (half_sum.div(a)?, c.div(&half_sum)?);
    let (lower, upper) = if first.precedes(&second) { (first, second) } else { (second, first) };
    lower.precedes(&upper).then(|| {
        smallvec![
            Bracket { interval: lower, sign_above: -sign },
            Bracket { interval: upper, sign_above: sign }
        ]
    })
}

/// Every root is less than `2^result` in size (Fujiwara's bound).
fn log2_root_bound<E: Enclosure>(coefficients: &[E]) -> Option<i64> {
    let degree = coefficients.len() - 1;
    let inverse = E::of_f64(1.0, coefficients[degree].bits()).div(&coefficients[degree])?.log2_bound();
    let terms = coefficients[..degree].iter().zip((1..=degree as i64).rev());
    let bound = terms.map(|(c, gap)| (c.log2_bound() + inverse).div_euclid(gap) + 2).max()?;
    (bound < 1 << 24).then_some(bound.max(-(1 << 10)))
}

/// A stretch of the line with the polynomial's Bernstein coefficients on it.
struct Span<E> {
    from: E,
    to: E,
    bernstein: Coefficients<E>,
}

impl<E: Enclosure> Span<E> {
    /// The stretch between two exact points. Rounding errors are least when `anchor` is zero.
    fn new(coefficients: &[E], anchor: &E, end: &E) -> Option<Self> {
        let (degree, bits) = (coefficients.len() - 1, anchor.bits());
        let mut terms: Coefficients<E> = coefficients.iter().cloned().collect();
        if anchor.sign() != Some(Sign::Zero) {
            for start in 0..degree {
                for power in (start..degree).rev() {
                    terms[power] = terms[power].add(&terms[power + 1].mul(anchor));
                }
            }
        }
        // Scale to [0, 1] and divide by the binomial coefficients; repeated sums do the rest.
        let (length, mut scale) = (end.sub(anchor), E::of_f64(1.0, bits));
        for (power, term) in terms.iter_mut().enumerate().skip(1) {
            let (above, below) =
                (E::of_f64(power as f64, bits), E::of_f64((degree + 1 - power) as f64, bits));
            scale = scale.mul(&length).mul(&above).div(&below)?;
            *term = term.mul(&scale);
        }
        for start in 1..=degree {
            for power in (start..=degree).rev() {
                terms[power] = terms[power].add(&terms[power - 1]);
            }
        }
        Some(if anchor.precedes(end) {
            Self { from: anchor.clone(), to: end.clone(), bernstein: terms }
        } else {
            terms.reverse();
            Self { from: end.clone(), to: anchor.clone(), bernstein: terms }
        })
    }

    /// De Casteljau's subdivision.
    fn halves(self) -> Option<[Self; 2]> {
        let middle = self.from.halfway(&self.to)?;
        let (mut upper, degree) = (self.bernstein.clone(), self.bernstein.len() - 1);
        let mut lower = self.bernstein;
        for round in 1..=degree {
            for index in 0..=degree - round {
                upper[index] = upper[index].add(&upper[index + 1]);
            }
            lower[round] = upper[0].scaled(-(round as i64));
        }
        for (index, sum) in upper.iter_mut().enumerate() {
            *sum = sum.scaled(index as i64 - degree as i64);
        }
        Some([
            Self { from: self.from, to: middle.clone(), bernstein: lower },
            Self { from: middle, to: self.to, bernstein: upper },
        ])
    }
}

/// Descartes' rule of signs on ever smaller spans.
fn descartes<E: Enclosure>(
    coefficients: &[E],
    range: Interval,
    budget: &Budget,
) -> Result<Option<Brackets<E>>, Limit> {
    let bits = coefficients[0].bits();
    let Some(mut pending) = first_spans(coefficients, range) else {
        return Ok(None);
    };
    let (mut found, degree) = (Brackets::new(), coefficients.len() - 1);
    let beyond = |span: &Span<E>| {
        (range.low.is_finite() && span.to.precedes(&E::of_f64(range.low, bits)))
            || (range.high.is_finite() && E::of_f64(range.high, bits).precedes(&span.from))
    };
    while let Some(span) = pending.pop() {
        if degree > 8 || bits > 128 {
            budget.check()?;
        }
        if beyond(&span) {
            continue;
        }
        let signs = || span.bernstein.iter().map(E::strict_sign);
        let (Some(first), Some(last)) =
            (span.bernstein[0].strict_sign(), span.bernstein[degree].strict_sign())
        else {
            return Ok(None);
        };
        let leading = signs().take_while(|&sign| sign == Some(first)).count();
        let trailing = signs().rev().take_while(|&sign| sign == Some(last)).count();
        if first != last && leading + trailing >= degree {
            // One sign change, whatever the one coefficient between the runs may be.
            found.push(Bracket {
                interval: narrow(coefficients, span.from.hull(&span.to), last),
                sign_above: last,
            });
        } else if leading <= degree {
            let Some([lower, upper]) = span.halves() else {
                return Ok(None);
            };
            pending.extend([upper, lower]);
        }
    }
    Ok(Some(found))
}

/// Spans that cover the range, the lowest last. Their ends are irregular and change with the
/// precision, so that no root falls on a point of subdivision for ever.
fn first_spans<E: Enclosure>(coefficients: &[E], range: Interval) -> Option<Vec<Span<E>>> {
    let bits = coefficients[0].bits();
    let irregular = f64::from(37 + 6 * bits.ilog2());
    let unit = times_power_of_two(1.0, range.log2_width() - 12);
    let wider = Interval::new(range.low - irregular * unit, range.high + (irregular + 30.0) * unit);
    if wider.is_bounded() && wider.magnitude() * f64::EPSILON < unit {
        return Some(vec![Span::new(
            coefficients,
            &E::of_f64(wider.low, bits),
            &E::of_f64(wider.high, bits),
        )?]);
    }
    let bound = log2_root_bound(coefficients)?;
    let far = E::of_f64(1.0 + irregular / 1024.0, bits).scaled(bound).high();
    let anchor = if coefficients[0].strict_sign().is_some() { 0.0 } else { irregular / 4096.0 };
    let anchor = E::of_f64(anchor, bits).scaled(bound.min(0)).high();
    Some(vec![Span::new(coefficients, &anchor, &far)?, Span::new(coefficients, &anchor, &far.neg())?])
}
