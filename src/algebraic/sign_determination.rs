//! Ben-Or, Kozen and Reif's sign determination: sign assignments from Tarski queries and linear
//! algebra, with no root isolated.

use super::sturm::tarski_query;
use crate::budget::{Budget, Limit};
use crate::number::{Rational, Sign};
use crate::poly::{Poly, factor, full_pseudo_remainder};

/// Why [`consistent_signs`] gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SignDeterminationError {
    /// The polynomials are not all in one and the same variable.
    #[error(
        "sign determination needs a single variable, but the polynomial at index {index} brings in a second"
    )]
    SeveralVariables {
        /// The position of the first polynomial with a second variable.
        index: usize,
    },
    /// The budget ran out.
    #[error(transparent)]
    Limit(#[from] Limit),
}

/// Every assignment of signs that polynomials in one variable take together on the real line, sorted.
///
/// The algorithm is Ben-Or, Kozen and Reif's. It isolates no root, and takes polynomial time.
///
/// ```
/// use pianomover::Sign::{Negative, Positive, Zero};
/// use pianomover::{Budget, Poly, consistent_signs};
///
/// let x = Poly::variable(0);
/// let signs = consistent_signs(&[&x * &x, x], &Budget::default())?;
/// assert_eq!(signs, [[Zero, Zero], [Positive, Negative], [Positive, Positive]]);
/// # Ok::<(), pianomover::SignDeterminationError>(())
/// ```
///
/// # Errors
/// If more than one variable occurs, or the budget runs out.
pub fn consistent_signs(
    polynomials: &[Poly],
    budget: &Budget,
) -> Result<Vec<Vec<Sign>>, SignDeterminationError> {
    let variable = polynomials.iter().find_map(Poly::main_variable).unwrap_or(0);
    let is_foreign = |p: &Poly| !p.is_univariate() || p.main_variable().is_some_and(|main| main != variable);
    if let Some(index) = polynomials.iter().position(is_foreign) {
        return Err(SignDeterminationError::SeveralVariables { index });
    }
    // The roots cut the line into two rays and some bounded intervals. By Rolle's theorem each of
    // those holds a root of the derivative of the factors' product.
    let mut witnesses = Vec::new();
    for p in polynomials {
        witnesses.extend(factor(p, budget)?.factors.into_iter().map(|(factor, _)| factor));
    }
    witnesses.sort();
    witnesses.dedup();
    let product =
        witnesses.iter().try_fold(Poly::constant(1), |product, p| budget.check().map(|()| &product * p))?;
    if product.degree(variable) > 1 {
        witnesses.push(product.derivative(variable).primitive());
    }
    let at_infinity = |end: Sign| {
        polynomials.iter().map(|p| Sign::of(p.leading_integer()) * end.pow(p.degree(variable))).collect()
    };
    let mut assignments = vec![at_infinity(Sign::Negative), at_infinity(Sign::Positive)];
    for witness in &witnesses {
        assignments.extend(signs_at_roots(witness, polynomials, variable, budget)?);
    }
    assignments.sort();
    assignments.dedup();
    Ok(assignments)
}

/// A sign assignment, and the number of roots at which it holds.
struct Class {
    signs: Vec<Sign>,
    roots: Rational,
}

/// A product of the polynomials seen so far, and its sign on each class.
struct Probe {
    product: Poly,
    signs: Vec<Sign>,
}

/// The sign assignments at the real roots of `witness`, whose leading coefficient is positive.
///
/// The polynomials join one at a time. There are always as many probes as classes, with an
/// invertible matrix of signs. A Tarski query of `probe * q` is a row of that matrix times the sums
/// of the signs of `q` on the classes, so solving for `q` and `q^2` splits each class in three.
fn signs_at_roots(
    witness: &Poly,
    polynomials: &[Poly],
    variable: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Sign>>, Limit> {
    let roots = tarski_query(witness, &Poly::constant(1), variable, budget)?;
    if roots == 0 {
        return Ok(Vec::new());
    }
    let mut classes = vec![Class { signs: Vec::new(), roots: roots.into() }];
    let mut probes = vec![Probe { product: Poly::constant(1), signs: vec![Sign::Positive] }];
    for q in polynomials {
        let times_q =
            |p: &Poly| full_pseudo_remainder(&(p * q), witness, variable, budget).map(Poly::primitive);
        let (mut system, mut products) = (Echelon::new(classes.len()), Vec::new());
        for probe in &probes {
            let once = times_q(&probe.product)?;
            let twice = times_q(&once)?;
            let queries = [
                tarski_query(witness, &once, variable, budget)?,
                tarski_query(witness, &twice, variable, budget)?,
            ];
            system.insert(&probe.signs, &queries, budget)?;
            products.push([probe.product.clone(), once, twice]);
        }
        let (mut refined, mut origins) = (Vec::new(), Vec::new());
        for (parent, class) in classes.iter().enumerate() {
            let [sum, non_zero] = [0, 1].map(|side| system.solution(parent, side));
            let positive = sum.midpoint(non_zero);
            let counts = [
                (Sign::Negative, non_zero - &positive),
                (Sign::Zero, &class.roots - non_zero),
                (Sign::Positive, positive),
            ];
            for (sign, roots) in counts.into_iter().filter(|(_, roots)| !roots.is_zero()) {
                refined.push(Class { signs: [&class.signs[..], &[sign]].concat(), roots });
                origins.push((parent, sign));
            }
        }
        classes = refined;
        probes = independent_probes(&probes, products, &origins, budget)?;
    }
    Ok(classes.into_iter().map(|class| class.signs).collect())
}

/// Among the old probes times 1, `q` and `q^2`, the first that tell apart the new classes, each
/// given by its old class and the sign of `q`. The candidates' matrix is a Kronecker product of
/// invertible ones with some columns dropped, so enough of its rows are independent.
fn independent_probes(
    probes: &[Probe],
    mut products: Vec<[Poly; 3]>,
    origins: &[(usize, Sign)],
    budget: &Budget,
) -> Result<Vec<Probe>, Limit> {
    let (mut span, mut chosen) = (Echelon::new(origins.len()), Vec::new());
    for power in 0..3 {
        for (probe, products) in probes.iter().zip(&mut products) {
            let signs: Vec<Sign> =
                origins.iter().map(|&(old, sign)| probe.signs[old] * sign.pow(power)).collect();
            if chosen.len() < origins.len() && span.insert(&signs, &[], budget)? {
                chosen.push(Probe { product: std::mem::take(&mut products[power]), signs });
            }
        }
    }
    Ok(chosen)
}

/// Linear equations in reduced row echelon form, each followed by its right-hand sides.
struct Echelon {
    /// For each unknown, the row that has its pivot there.
    rows: Vec<Option<Vec<Rational>>>,
}

impl Echelon {
    fn new(unknowns: usize) -> Self {
        Self { rows: vec![None; unknowns] }
    }

    /// Adds an equation if its left side is independent of the others, and says whether it is.
    fn insert(&mut self, signs: &[Sign], sides: &[i64], budget: &Budget) -> Result<bool, Limit> {
        fn eliminate(row: &mut [Rational], pivot_row: &[Rational], column: usize) {
            let scale = row[column].clone();
            for (entry, other) in
                row.iter_mut().zip(pivot_row).filter(|(_, other)| !scale.is_zero() && !other.is_zero())
            {
                *entry = &*entry - &scale * other;
            }
        }
        budget.check()?;
        let left = signs.iter().map(|&sign| sign as i64 - Sign::Zero as i64);
        let mut row: Vec<Rational> = left.chain(sides.iter().copied()).map(Rational::from).collect();
        for (column, pivot_row) in self.rows.iter().enumerate() {
            if let Some(pivot_row) = pivot_row {
                eliminate(&mut row, pivot_row, column);
            }
        }
        let Some(column) = row[..signs.len()].iter().position(|entry| !entry.is_zero()) else {
            return Ok(false);
        };
        let row: Vec<Rational> = row.iter().map(|entry| entry / &row[column]).collect();
        self.rows.iter_mut().flatten().for_each(|other| eliminate(other, &row, column));
        self.rows[column] = Some(row);
        Ok(true)
    }

    /// The value of an unknown for one right-hand side, once every unknown has a pivot.
    fn solution(&self, unknown: usize, side: usize) -> &Rational {
        &self.rows[unknown].as_ref().expect("the matrix is invertible")[self.rows.len() + side]
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fastrand::Rng;

    use super::*;

    #[test]
    fn assignments_are_those_at_and_between_known_roots() {
        let mut rng = Rng::with_seed(1);
        let x = Poly::variable(1);
        for _ in 0..150 {
            let mut polynomials = Vec::new();
            for _ in 0..rng.usize(0..=5) {
                let rootless = x.pow(2 * rng.usize(0..=1)) + Poly::constant(rng.i32(1..=3));
                let start = Poly::constant(rng.i32(-3..=3)) * rootless;
                polynomials.push(
                    (0..rng.usize(0..=4)).fold(start, |p, _| p * (&x + &x - Poly::constant(rng.i32(-6..=6)))),
                );
            }
            // The roots are halves, so the quarters meet every cell.
            let at =
                |k: i32| polynomials.iter().map(|p| p.sign_at(&[0.into(), Rational::new(k, 4)])).collect();
            let expected: BTreeSet<Vec<Sign>> = (-13..=13).map(at).collect();
            assert_eq!(consistent_signs(&polynomials, &Budget::default()), Ok(Vec::from_iter(expected)));
        }
    }

    #[test]
    fn conjugate_irrational_roots_are_told_apart() {
        use Sign::{Negative as N, Positive as P, Zero as Z};
        let x = Poly::variable(0);
        let signs = consistent_signs(
            &[x.pow(2) - Poly::constant(2), x.pow(3) - Poly::constant(3)],
            &Budget::default(),
        );
        // -sqrt 2 < sqrt 2 < cbrt 3
        assert_eq!(signs.unwrap(), [[N, N], [Z, N], [P, N], [P, Z], [P, P]]);
    }

    #[test]
    fn a_second_variable_is_refused() {
        let (x, y) = (Poly::variable(0), Poly::variable(1));
        for (polynomials, index) in [(vec![&x * &y], 0), (vec![Poly::constant(1), x, y], 2)] {
            let refusal = SignDeterminationError::SeveralVariables { index };
            assert_eq!(consistent_signs(&polynomials, &Budget::default()), Err(refusal));
        }
    }
}
