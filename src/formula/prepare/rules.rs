//! Rules that remove a variable `x` from `exists x: matrix`, or lower its degree, with no decomposition.
//!
//! Each rule gives *cases*: `exists x: matrix` is equivalent to `exists x: case_1 or case_2 or ...`,
//! at every value of all other variables.

use num_integer::Integer;
use num_traits::Signed;

use super::blocks::{conjuncts, variables_of};
use crate::budget::{Budget, Limit};
use crate::formula::signs::Signs;
use crate::formula::tree::Formula;
use crate::number::{Relation, Sign};
use crate::poly::Poly;

/// A variable with more test points than this is left to the decomposition.
const MAX_TEST_POINTS: usize = 6;

/// The polynomial `slope * x + offset`, in which neither part holds `x`.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Linear {
    pub variable: usize,
    pub slope: Poly,
    offset: Poly,
}

impl Linear {
    /// A polynomial as a linear one, if its degree in the variable is 1.
    pub fn of(poly: &Poly, variable: usize) -> Option<Self> {
        if poly.degree(variable) != 1 {
            return None;
        }
        let [offset, slope] = poly.coefficients_in(variable).try_into().ok()?;
        Some(Self { variable, slope, offset })
    }

    /// A polynomial with the sign of `poly` at the root, wherever the slope is not zero: the value
    /// there times an even power of the slope. With `keeps_sign` off, only its zeros are right.
    fn at_root(&self, poly: &Poly, keeps_sign: bool) -> Poly {
        let coefficients = poly.coefficients_in(self.variable);
        let (root, mut scale) = (-self.offset.clone(), Poly::constant(1));
        let mut sum = coefficients[coefficients.len() - 1].clone();
        for coefficient in coefficients.iter().rev().skip(1) {
            scale = &scale * &self.slope;
            sum = &sum * &root;
            sum.add_product(coefficient, &scale);
        }
        if keeps_sign && coefficients.len().is_multiple_of(2) { &sum * &self.slope } else { sum }
    }

    /// The formula at the root, wherever the slope is not zero.
    fn substituted(&self, formula: &Formula) -> Formula {
        formula.map_atoms(&mut |poly, relation| {
            let keeps_sign = !matches!(relation, Relation::Equal | Relation::NotEqual);
            Formula::atom(self.at_root(poly, keeps_sign), relation)
        })
    }

    /// About how many terms [`Self::substituted`] makes in the atoms that hold the variable.
    pub fn growth(&self, formula: &Formula) -> u64 {
        let (base, mut total) = (self.slope.term_count().max(self.offset.term_count()) as u64, 0_u64);
        formula.for_each_atom(&mut |poly, _| {
            if let degree @ 1.. = poly.degree(self.variable) as u64 {
                // The terms of a power: a binomial coefficient.
                let power = (1..=degree).fold(1_u64, |terms, k| terms.saturating_mul(base + k - 1) / k);
                let weight = (self.slope.total_degree() + 1).max(self.offset.total_degree()) as u64;
                total =
                    total.saturating_add(power.saturating_mul(poly.term_count() as u64 * weight * degree));
            }
        });
        total
    }

    /// The cases for a matrix that has `self = 0` as a conjunct. Where the slope is not zero, `x` is
    /// the root. Elsewhere the equation says only that the offset is zero.
    pub fn cases(&self, matrix: &Formula) -> [Formula; 2] {
        let is_zero = |poly: &Poly| Formula::atom(poly.clone(), Relation::Equal);
        let own = is_zero(&(&self.slope * &Poly::variable(self.variable) + self.offset.clone()));
        let others = Formula::all(conjuncts(matrix).iter().filter(|part| **part != own).cloned());
        [
            Formula::all([is_zero(&self.slope).negated(), self.substituted(&others)]),
            Formula::all([is_zero(&self.slope), is_zero(&self.offset), others]),
        ]
    }
}

/// The cases for a variable whose exponents in each atom differ by multiples of some `k > 1`.
///
/// Such an atom is `x^j q(x^k)`. Let `u = x^k`. For odd `k`, `u` takes every value and has the sign of
/// `x`. For even `k` it takes those from zero up, and `x` has the sign of `u` or of `-u`. In the cases,
/// `u` has the number that `x` had.
pub(super) fn lowered_degree(variable: usize, matrix: &Formula) -> Option<Vec<Formula>> {
    let powers = |coefficients: &[Poly]| -> Vec<usize> {
        (0..coefficients.len()).filter(|&power| !coefficients[power].is_zero()).collect()
    };
    let mut step = 0;
    matrix.for_each_atom(&mut |poly, _| {
        if step != 1 && poly.degree(variable) > 0 {
            step = powers(&poly.coefficients_in(variable))
                .windows(2)
                .fold(step, |k, two| k.gcd(&(two[1] - two[0])));
        }
    });
    if step < 2 {
        return None;
    }
    let u = Poly::variable(variable);
    let with_sign_of = |x: Poly| {
        matrix.map_atoms(&mut |poly, relation| {
            let coefficients = poly.coefficients_in(variable);
            let lowest = powers(&coefficients).first().copied().unwrap_or(0);
            let q = coefficients[lowest..]
                .iter()
                .step_by(step)
                .rev()
                .fold(Poly::ZERO, |q, c| &q * &u + c.clone());
            Formula::atom(q * x.pow(lowest), relation)
        })
    };
    if step % 2 == 1 {
        return Some(vec![with_sign_of(u.clone())]);
    }
    let is_power = Formula::atom(u.clone(), Relation::GreaterOrEqual);
    Some([u.clone(), -u.clone()].map(|x| Formula::all([is_power.clone(), with_sign_of(x)])).into())
}

/// A place at which to try a variable that is linear in every atom (Loos and Weispfenning).
#[derive(Clone, PartialEq, Eq)]
pub(super) enum TestPoint {
    /// Beyond every root.
    Infinity,
    /// The root of a polynomial whose slope has one of some signs, or just inside it if `is_open`.
    Root { linear: Linear, slope_signs: Signs, is_open: bool },
}

/// The test points for approaching from one `side` of the line; `None` unless the variable has degree
/// at most 1 throughout, lies in the scope of no other quantifier, and has few of them.
///
/// The matrix is built from its atoms by `and` and `or` alone. So the values of `x` at which it holds
/// are a union of intervals, and the one nearest to that side reaches to infinity or begins where an
/// atom begins to hold.
pub(super) fn test_points(variable: usize, side: Sign, matrix: &Formula) -> Option<Vec<TestPoint>> {
    fn gather(variable: usize, side: Sign, formula: &Formula, points: &mut Vec<TestPoint>) -> Option<()> {
        let (poly, allowed) = match formula {
            Formula::And(parts) | Formula::Or(parts) => {
                return parts.iter().try_for_each(|part| gather(variable, side, part, points));
            }
            Formula::Quantified(..) => {
                let mut degree = 0;
                formula.for_each_atom(&mut |poly, _| degree = degree.max(poly.degree(variable)));
                return (degree == 0).then_some(());
            }
            Formula::Atom(poly, _) if poly.degree(variable) == 0 => return Some(()),
            Formula::Atom(poly, relation) => (poly, Signs::of(*relation)),
        };
        let (linear, is_open) = (Linear::of(poly, variable)?, !allowed.contains(Sign::Zero));
        // On the way in, the polynomial's sign goes from `slope * side` through zero to the opposite.
        let begins = |slope: &Sign| match is_open {
            true => allowed.contains(-(*slope * side)),
            false => !allowed.contains(*slope * side),
        };
        let slope_signs: Signs = [Sign::Negative, Sign::Positive].into_iter().filter(begins).collect();
        let is_possible = slope_signs.atom(&linear.slope).as_constant() != Some(false);
        let point = TestPoint::Root { linear, slope_signs, is_open };
        if is_possible && !points.contains(&point) {
            points.push(point);
        }
        (points.len() <= MAX_TEST_POINTS).then_some(())
    }
    let mut points = vec![TestPoint::Infinity];
    gather(variable, side, matrix, &mut points).map(|()| points)
}

impl TestPoint {
    /// The case for this point, of those for one `side`.
    pub fn case(&self, variable: usize, side: Sign, matrix: &Formula) -> Formula {
        // The sign of `first`, or where that is zero the sign of `second`, is an allowed one.
        let in_turn = |first: &Poly, second: &Poly, allowed: Signs| {
            let zero = Signs::from(Sign::Zero);
            Formula::any([
                (allowed & !zero).atom(first),
                Formula::all([zero.atom(first), allowed.atom(second)]),
            ])
        };
        let toward =
            |slope: &Poly, side: Sign| if side == Sign::Negative { -slope.clone() } else { slope.clone() };
        let at_point = matrix.map_atoms(&mut |poly, relation| match (Linear::of(poly, variable), self) {
            (None, _) => Formula::Atom(poly.clone(), relation),
            (Some(own), Self::Infinity) => {
                in_turn(&toward(&own.slope, side), &own.offset, Signs::of(relation))
            }
            (Some(own), Self::Root { linear, is_open: true, .. }) => {
                in_turn(&linear.at_root(poly, true), &toward(&own.slope, -side), Signs::of(relation))
            }
            (Some(_), Self::Root { linear, .. }) => Formula::atom(linear.at_root(poly, true), relation),
        });
        match self {
            Self::Infinity => at_point,
            Self::Root { linear, slope_signs, .. } => {
                Formula::all([slope_signs.atom(&linear.slope), at_point])
            }
        }
    }
}

/// The matrix with some atoms made smaller by an equation that is one of its conjuncts, if any can be.
///
/// Where the equation holds, a polynomial has the sign of its remainder, provided that the equation's
/// leading coefficient in the variable of the division is a positive constant.
pub(super) fn reduced_by_equation(matrix: &Formula, budget: &Budget) -> Result<Option<Formula>, Limit> {
    let parts = conjuncts(matrix);
    for (place, part) in parts.iter().enumerate() {
        let Formula::Atom(equation, Relation::Equal) = part else { continue };
        for variable in variables_of(part) {
            budget.check()?;
            let divisor = equation.coefficients_in(variable);
            if divisor.len() < 3 || divisor[divisor.len() - 1].as_constant().is_none() {
                continue;
            }
            let mut is_changed = false;
            let others = parts.iter().enumerate().filter(|(other, _)| *other != place).map(|(_, other)| {
                other.map_atoms(&mut |poly, relation| match smaller_remainder(poly, &divisor, variable) {
                    Some(rest) => {
                        is_changed = true;
                        Formula::atom(rest, relation)
                    }
                    None => Formula::Atom(poly.clone(), relation),
                })
            });
            let reduced = Formula::all(others.chain([part.clone()]).collect::<Vec<_>>());
            if is_changed {
                return Ok(Some(reduced));
            }
        }
    }
    Ok(None)
}

/// A positive multiple of the remainder by a polynomial with these coefficients, of which the last is
/// constant, if the degrees of its terms have a smaller sum than those of `poly`.
fn smaller_remainder(poly: &Poly, divisor: &[Poly], variable: usize) -> Option<Poly> {
    let weight = |poly: &Poly| {
        let mut sum = 0;
        poly.for_each_term(|exponents, _| sum += 1 + exponents.iter().sum::<usize>());
        sum
    };
    let (leading, lower) = divisor.split_last()?;
    let (leading, mut rest) = (
        leading.leading_integer(),
        (poly.degree(variable) >= lower.len()).then(|| poly.coefficients_in(variable))?,
    );
    let most_terms = 4 * poly.term_count();
    while rest.len() > lower.len() {
        let (top, shift) = (rest.pop()?.times(&leading.signum()), rest.len() - lower.len());
        rest = rest.into_iter().map(|coefficient| coefficient.times(&leading.abs())).collect();
        rest[shift..].iter_mut().zip(lower).for_each(|(coefficient, own)| coefficient.sub_product(&top, own));
        if rest.iter().map(Poly::term_count).sum::<usize>() > most_terms {
            return None;
        }
    }
    let x = Poly::variable(variable);
    let rest = rest.into_iter().rev().fold(Poly::ZERO, |higher, coefficient| &higher * &x + coefficient);
    (weight(&rest) < weight(poly)).then_some(rest)
}
