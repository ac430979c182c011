//! Linear changes of coordinates.

use crate::number::Rational;
use crate::poly::Poly;

/// A change of the free variables by a unimodular integer matrix: the user's coordinate `i` is the
/// sum over `j` of `matrix[i][j]` times the decomposition's coordinate `j`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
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
    pub fn sheared(mut self, slopes: &[i64]) -> Self {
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

    /// Whether the two have the same axes for `variable` and for every later one.
    pub fn agrees_from(&self, variable: usize, other: &Self) -> bool {
        self.matrix.iter().zip(&other.matrix).all(|(a, b)| a[variable..] == b[variable..])
    }

    /// This change, then an exchange of two of the decomposition's variables.
    pub fn swapped(mut self, a: usize, b: usize) -> Self {
        self.matrix.iter_mut().for_each(|row| row.swap(a, b));
        self.inverse.swap(a, b);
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
