//! Choosing coordinates in which a problem is cheap, or well-based.

use super::{Decomposition, Problem, Stop};
use crate::budget::{Budget, Limit};
use crate::number::Rational;
use crate::poly::Poly;

/// How many other orders of the variables are tried before a shear.
const MAX_ORDERS: usize = 24;

/// A change of the free variables by a unimodular integer matrix: the user's coordinate `i` is the
/// sum over `j` of `matrix[i][j]` times the decomposition's coordinate `j`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Change {
    pub matrix: Vec<Vec<i64>>,
    inverse: Vec<Vec<i64>>,
}

impl Change {
    /// The decomposition's variable `j` is the user's `order[j]`.
    pub fn of_order(order: &[usize]) -> Self {
        let row = |i: usize| order.iter().map(|&chosen| i64::from(chosen == i)).collect();
        let inverse_row = |&chosen: &usize| (0..order.len()).map(|i| i64::from(chosen == i)).collect();
        Self { matrix: (0..order.len()).map(row).collect(), inverse: order.iter().map(inverse_row).collect() }
    }

    pub fn identity(variables: usize) -> Self {
        Self::of_order(&(0..variables).collect::<Vec<_>>())
    }

    /// The order of the variables, if that is all that changes.
    pub fn order(&self) -> Option<Vec<usize>> {
        let order: Vec<usize> =
            self.inverse.iter().filter_map(|row| row.iter().position(|&entry| entry != 0)).collect();
        (*self == Self::of_order(&order)).then_some(order)
    }

    /// This change, then `x_i -> x_i + slopes[i] * x_k` for each `i` below `k = slopes.len()`.
    fn sheared(mut self, slopes: &[i64]) -> Self {
        let k = slopes.len();
        for row in &mut self.matrix {
            row[k] += row.iter().zip(slopes).map(|(entry, slope)| entry * slope).sum::<i64>();
        }
        let last = self.inverse[k].clone();
        for (row, slope) in self.inverse.iter_mut().zip(slopes) {
            row.iter_mut().zip(&last).for_each(|(entry, other)| *entry -= slope * other);
        }
        self
    }

    /// A polynomial in the user's variables, rewritten in the decomposition's.
    pub fn to_own(&self, poly: &Poly) -> Poly {
        substitute(poly, &self.matrix)
    }

    /// A polynomial in the decomposition's variables, rewritten in the user's.
    pub fn to_users(&self, poly: &Poly) -> Poly {
        substitute(poly, &self.inverse)
    }

    /// The decomposition's coordinates of one of the user's points.
    pub fn own_point(&self, point: &[Rational]) -> Vec<Rational> {
        let combine = |row: &Vec<i64>| {
            row.iter().zip(point).fold(Rational::zero(), |sum, (&entry, x)| sum + Rational::from(entry) * x)
        };
        self.inverse.iter().map(combine).collect()
    }

    /// Bounds on the user's coordinates of a point, from bounds on the decomposition's.
    pub fn users_bounds(&self, bounds: &[(Rational, Rational)]) -> Vec<(Rational, Rational)> {
        let combine = |row: &Vec<i64>| {
            row.iter().zip(bounds).fold(
                (Rational::zero(), Rational::zero()),
                |(least, most), (&entry, (low, high))| {
                    let (a, b) = (Rational::from(entry) * low, Rational::from(entry) * high);
                    if entry < 0 { (least + b, most + a) } else { (least + a, most + b) }
                },
            )
        };
        self.matrix.iter().map(combine).collect()
    }

    fn decompose(&self, problem: &Problem, max_work: u64, budget: &Budget) -> Result<Decomposition, Stop> {
        let polys = problem.polys.iter().map(|poly| self.to_own(poly)).collect();
        Decomposition::new(Problem { polys, max_work, ..problem.clone() }, budget)
    }
}

/// Replaces each free variable by its row's linear form. Bound variables stay as they are, so the
/// set is only moved.
fn substitute(poly: &Poly, rows: &[Vec<i64>]) -> Poly {
    let form = |row: &Vec<i64>| {
        row.iter()
            .enumerate()
            .fold(Poly::ZERO, |sum, (j, &entry)| sum + Poly::variable(j).times(&entry.into()))
    };
    let bound = (rows.len()..=poly.main_variable().unwrap_or(0)).map(Poly::variable);
    poly.compose(&rows.iter().map(form).chain(bound).collect::<Vec<_>>())
}

/// Brown's heuristic: the variable that occurs to the lowest degree, in the lowest terms and in the
/// fewest, is projected first, and so comes last.
pub(super) fn cheap_order(polys: &[Poly], variables: usize) -> Vec<usize> {
    let mut weights = vec![(0, 0, 0); variables];
    for poly in polys {
        poly.for_each_term(|exponents, _| {
            for (weight, &power) in weights.iter_mut().zip(exponents).filter(|(_, power)| **power > 0) {
                *weight = (power.max(weight.0), exponents.iter().sum::<usize>().max(weight.1), weight.2 + 1);
            }
        });
    }
    let mut order: Vec<usize> = (0..variables).collect();
    order.sort_by_key(|&variable| std::cmp::Reverse(weights[variable]));
    order
}

/// Decomposes in the given order if that is well-based, then in another, and last after shears.
pub(super) fn decompose(
    problem: &Problem,
    order: &[usize],
    budget: &Budget,
) -> Result<(Decomposition, Change), Limit> {
    let mut change = Change::of_order(order);
    let mut sheared = Vec::new();
    loop {
        let (nullified, factors, work) = match change.decompose(problem, u64::MAX, budget) {
            Ok(decomposition) => return Ok((decomposition, change)),
            Err(Stop::Limit(limit)) => return Err(limit),
            Err(Stop::TooDear(_)) => return Err(Limit::Cells(budget.max_cells())),
            Err(Stop::NotWellBased { nullified, factors, work }) => (nullified, factors, work),
        };
        if sheared.is_empty() {
            for other in nearby_orders(order).iter().map(|order| Change::of_order(order)) {
                match other.decompose(problem, work.saturating_mul(30).saturating_add(100_000), budget) {
                    Ok(decomposition) => return Ok((decomposition, other)),
                    Err(Stop::Limit(limit @ (Limit::Time | Limit::Cancelled))) => return Err(limit),
                    Err(_) => {}
                }
            }
        }
        // A variable that fails twice has all its factors mended. It fails no more until a later
        // variable is sheared, so the process ends.
        let variable = nullified[0].main_variable().unwrap_or(0);
        let to_mend = if sheared.contains(&variable) { factors } else { nullified };
        change = change.sheared(&mending_slopes(&to_mend, variable, budget)?);
        sheared.push(variable);
    }
}

/// Other orders, those that take the fewest swaps first.
fn nearby_orders(order: &[usize]) -> Vec<Vec<usize>> {
    let (mut orders, mut next) = (vec![order.to_vec()], 0);
    while next < orders.len() && orders.len() <= MAX_ORDERS {
        for (i, j) in (0..order.len()).rev().flat_map(|j| (0..j).rev().map(move |i| (i, j))) {
            let mut swapped = orders[next].clone();
            swapped.swap(i, j);
            if orders.len() <= MAX_ORDERS && !orders.contains(&swapped) {
                orders.push(swapped);
            }
        }
        next += 1;
    }
    orders.split_off(1)
}

/// The smallest shear along `variable` after which each polynomial has a constant leading
/// coefficient in it, or lacks it. Slopes off the zeros of the highest forms will do, so one exists.
fn mending_slopes(polys: &[Poly], variable: usize, budget: &Budget) -> Result<Vec<i64>, Limit> {
    let mut candidates = vec![vec![0; variable]];
    loop {
        let mut larger = Vec::new();
        for slopes in &candidates {
            for (index, step) in (0..variable).rev().flat_map(|index| [(index, 1), (index, -1)]) {
                let mut slopes = slopes.clone();
                slopes[index] += step;
                if slopes[index] * step <= 0 || larger.contains(&slopes) {
                    continue;
                }
                budget.check()?;
                let shear = Change::identity(variable + 1).sheared(&slopes);
                let is_mended = |poly: Poly| {
                    poly.degree(variable) == 0 || poly.leading_coefficient().as_constant().is_some()
                };
                if polys.iter().all(|poly| is_mended(shear.to_own(poly))) {
                    return Ok(slopes);
                }
                larger.push(slopes);
            }
        }
        candidates = larger;
    }
}
