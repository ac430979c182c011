//! Resultants and discriminants.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::modular::{Grid, Remainders, large_primes};
use super::polynomial::Poly;
use super::subresultant::subresultants;
use crate::budget::{Budget, Limit};

/// The determinant of the Sylvester matrix in `variable`. No higher variable may occur.
pub(crate) fn resultant(a: &Poly, b: &Poly, variable: usize, budget: &Budget) -> Result<Poly, Limit> {
    match (a.coefficients(variable), b.coefficients(variable)) {
        ([_], other) => power(a, other.len() - 1, budget),
        (other, [_]) => power(b, other.len() - 1, budget),
        ([a0, a1], other) => homogeneous_value(other, &-a0.clone(), a1, budget),
        (other, [b0, b1]) => homogeneous_value(other, b0, &-b1.clone(), budget),
        ([a0, a1, a2], [b0, b1, b2]) => {
            budget.check()?;
            let outer = cross(a2, b0, a0, b2);
            Ok(cross(&outer, &outer, &cross(a2, b1, a1, b2), &cross(a1, b0, a0, b1)))
        }
        (first, second) => {
            let step = common_step(first).gcd(&common_step(second));
            if step > 1 {
                // Each root in `x^step` stands for `step` roots in `x`.
                let [a, b] = [first, second].map(|terms| deflated(terms, step, variable));
                return power(&resultant(&a, &b, variable, budget)?, step, budget);
            }
            match profitable_grid(a, b, variable) {
                Some(grid) => interpolated(a, b, &grid, budget),
                None => Ok(subresultants(a, b, variable, budget)?.swap_remove(0)),
            }
        }
    }
}

/// `lc^(2n-2)` times the product of the squared differences of the `n` roots; 1 if `n < 2`.
pub(crate) fn discriminant(a: &Poly, variable: usize, budget: &Budget) -> Result<Poly, Limit> {
    match a.coefficients(variable) {
        [_] | [_, _] => Ok(Poly::constant(1)),
        [a0, a1, a2] => Ok(cross(a1, a1, &a2.clone().times(&4.into()), a0)),
        terms if common_step(terms) > 1 => {
            // For `a = f(x^k)`, the chain rule splits the resultant of `a` and `a'` in three.
            let (n, k) = (terms.len() - 1, common_step(terms));
            let inner = power(&discriminant(&deflated(terms, k, variable), variable, budget)?, k, budget)?;
            let ends = power(&(&terms[0] * &terms[n]), k - 1, budget)?;
            let value = (inner * ends).times(&BigInt::from(k).pow(n as u32));
            Ok(if (n / 2 + k * (n / k / 2)).is_multiple_of(2) { value } else { -value })
        }
        terms => {
            // By Euler's identity `n a - x a'` has degree below `n`. Where that degree is `n - 1`,
            // its resultant with `a'` is `n^(n-2)` times the discriminant, up to sign.
            let n = terms.len() - 1;
            let derivative = a.derivative(variable);
            let polar = terms.iter().enumerate().map(|(i, c)| c.clone().times(&(n - i).into()));
            let polar = Poly::from_coefficients(variable, polar.collect());
            let missing = n - 1 - polar.degree(variable);
            let value = resultant(&derivative, &polar, variable, budget)?
                * power(derivative.leading_coefficient(), missing, budget)?;
            let value = value.over(&Poly::constant(BigInt::from(n).pow(n as u32 - 2)));
            Ok(if n % 4 >= 2 { -value } else { value })
        }
    }
}

/// The greatest common divisor of the powers that occur.
fn common_step(terms: &[Poly]) -> usize {
    terms.iter().enumerate().filter(|(_, term)| !term.is_zero()).fold(0, |step, (power, _)| step.gcd(&power))
}

/// Replaces `variable^step` by `variable`.
fn deflated(terms: &[Poly], step: usize, variable: usize) -> Poly {
    Poly::from_coefficients(variable, terms.iter().step_by(step).cloned().collect())
}

/// `a * b - c * d`.
fn cross(a: &Poly, b: &Poly, c: &Poly, d: &Poly) -> Poly {
    let mut difference = a * b;
    difference.sub_product(c, d);
    difference
}

fn power(base: &Poly, exponent: usize, budget: &Budget) -> Result<Poly, Limit> {
    (0..exponent).try_fold(Poly::constant(1), |power, _| budget.check().map(|()| &power * base))
}

/// The sum of `terms[i] * x^i * y^(n - i)`, for `n + 1 >= 2` terms.
fn homogeneous_value(terms: &[Poly], x: &Poly, y: &Poly, budget: &Budget) -> Result<Poly, Limit> {
    let n = terms.len() - 1;
    let mut sum = &terms[n] * x;
    sum.add_product(&terms[n - 1], y);
    let mut power = None;
    for term in terms[..n - 1].iter().rev() {
        budget.check()?;
        let next = power.as_ref().unwrap_or(y) * y;
        sum = &sum * x;
        sum.add_product(term, power.insert(next));
    }
    Ok(sum)
}

/// A grid that determines the resultant, unless the subresultant chain is likely to be cheaper.
fn profitable_grid(a: &Poly, b: &Poly, variable: usize) -> Option<Grid> {
    let grid = resultant_grid(a, b, variable)?;
    // Measured: the chain wins on sparse input, and on long integers while the degrees are low.
    let pairs = a.term_count() * b.term_count();
    let degrees = a.degree(variable) * b.degree(variable);
    let is_long = a.leading_integer().bits() + b.leading_integer().bits() > 80;
    let pays = match (grid.points(), is_long) {
        (1, true) => degrees >= 50,
        (1, false) => degrees >= 20,
        (points, true) if degrees < 16 => 12 * points <= pairs,
        (points, _) => points <= 2 * pairs,
    };
    pays.then_some(grid)
}

/// A grid with more points along each lower variable than the resultant's degree in it.
pub(super) fn resultant_grid(a: &Poly, b: &Poly, variable: usize) -> Option<Grid> {
    let (m, n) = (a.degree(variable), b.degree(variable));
    let degree_bound = |lower: usize| {
        let joint_degree = |p: &Poly| {
            let terms = p.coefficients(variable).iter().enumerate();
            terms.map(|(power, c)| power + c.degree(lower)).max().unwrap_or(0)
        };
        (n * a.degree(lower) + m * b.degree(lower)).min(n * joint_degree(a) + m * joint_degree(b) - m * n)
    };
    Grid::new((0..variable).map(degree_bound), 0, [a, b])
}

/// The bits of the squared length of a row of the Sylvester matrix, with each entry replaced by the
/// sum of its integers' sizes.
fn squared_row_bits(p: &Poly, variable: usize) -> u64 {
    let squared_size = |entry: &Poly| {
        let mut size = BigUint::ZERO;
        entry.for_each_term(|_, value| size += value.magnitude());
        &size * &size
    };
    p.coefficients(variable).iter().map(squared_size).sum::<BigUint>().bits()
}

/// Collins's modular resultant. Hadamard's inequality bounds the determinant wherever all variables
/// lie on the unit circle, and so bounds its coefficients (Goldstein and Graham).
pub(super) fn interpolated(a: &Poly, b: &Poly, grid: &Grid, budget: &Budget) -> Result<Poly, Limit> {
    let variable = grid.variable();
    let share = |p: &Poly, other: &Poly| squared_row_bits(p, variable) * other.degree(variable) as u64;
    let bits = (share(a, b) + share(b, a)).div_ceil(2);
    let mut remainders = Remainders::default();
    for field in large_primes() {
        let image = grid.interpolate(field, [a, b], budget, |[a, b], values| {
            let (numerator, denominator) = field.resultant(a, b);
            values.push(numerator);
            Some(denominator)
        })?;
        if let Some(image) = image {
            remainders.include(field, &image);
        }
        if remainders.modulus_bits() > bits + 1 {
            break;
        }
    }
    Ok(grid.assemble(remainders.into_values()))
}

/// Roughly the microseconds that a resultant and its factoring take, from the degrees alone.
pub(crate) fn resultant_work(a: &Poly, b: &Poly) -> u64 {
    let main = a.main_variable().unwrap_or(0);
    let (m, n) = (a.degree(main) as u64, b.degree(main) as u64);
    let degrees = (0..main).map(|v| m * b.degree(v) as u64 + n * a.degree(v) as u64).filter(|&d| d > 0);
    // Its terms are bounded by its degree in each variable, and by its total degree.
    let total = n * a.total_degree() as u64 + m * b.total_degree() as u64 - m * n;
    let (mut in_box, mut in_simplex, mut highest) = (1_u64, 1_u64, 0);
    for (degree, count) in degrees.zip(1..) {
        in_box = in_box.saturating_mul(degree + 1);
        in_simplex = in_simplex.saturating_mul(total + count) / count;
        highest = degree.max(highest);
    }
    3 + in_box.min(in_simplex).saturating_mul(m * n + highest) / 3
}
