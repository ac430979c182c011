//! Evaluation and interpolation: a problem in many variables as many problems in one.

use num_bigint::BigInt;

use super::ring::Ring;
use crate::budget::{Budget, Limit};
use crate::poly::polynomial::{Poly, Repr};

/// The most residues that one dense array may hold.
const MAX_RESIDUES: usize = 1 << 24;

/// Enough points in the lower variables to determine a polynomial of known degrees.
///
/// Along each variable the points are consecutive integers from a generic start. In a dense array
/// the power of the main variable runs fastest, then those of variables 0, 1, ...
pub(crate) struct Grid {
    /// The number of points along each variable below the main one.
    counts: Vec<usize>,
    /// The number of coefficients in the main variable.
    width: usize,
}

/// A polynomial modulo a prime, with its last variables set to numbers one by one.
struct Stages {
    /// `arrays[k]` is dense in the main variable and the variables below `k`.
    arrays: Vec<Vec<u64>>,
    /// The full length of each array.
    lengths: Vec<usize>,
}

impl Stages {
    fn new(field: Ring, p: &Poly, variable: usize) -> Self {
        fn scatter(field: Ring, p: &Poly, strides: &[usize], array: &mut [u64]) {
            match &p.0 {
                Repr::Constant(value) => array[0] = field.of_integer(value),
                Repr::Dense(variable, terms) => {
                    for (power, term) in terms.iter().enumerate() {
                        scatter(field, term, strides, &mut array[power * strides[*variable]..]);
                    }
                }
            }
        }
        let mut lengths = vec![p.degree(variable) + 1];
        (0..variable).for_each(|lower| lengths.push(lengths[lower] * (p.degree(lower) + 1)));
        let mut arrays = vec![Vec::new(); variable];
        arrays.push(vec![0; lengths[variable]]);
        for (power, term) in p.coefficients(variable).iter().enumerate() {
            scatter(field, term, &lengths, &mut arrays[variable][power..]);
        }
        Self { arrays, lengths }
    }

    fn substitute(&mut self, field: Ring, variable: usize, x: u64) {
        let (lower, higher) = self.arrays.split_at_mut(variable + 1);
        let sums = &mut lower[variable];
        let mut rows = higher[0].rchunks_exact(self.lengths[variable]);
        sums.clear();
        sums.extend_from_slice(rows.next().unwrap_or_default());
        for row in rows {
            sums.iter_mut().zip(row).for_each(|(sum, &c)| *sum = field.add(field.mul(*sum, x), c));
        }
    }
}

impl Grid {
    /// The grid for a result with these degrees in the lower variables and the main one, unless it
    /// or an input would be too large as a dense array.
    pub fn new(
        lower_degrees: impl Iterator<Item = usize>,
        main_degree: usize,
        inputs: [&Poly; 2],
    ) -> Option<Self> {
        let grid = Self { counts: lower_degrees.map(|degree| degree + 1).collect(), width: main_degree + 1 };
        let dense_size =
            |p: &Poly| (0..=grid.variable()).map(|v| p.degree(v) + 1).fold(1, usize::saturating_mul);
        let sizes = [grid.points().saturating_mul(grid.width), dense_size(inputs[0]), dense_size(inputs[1])];
        sizes.iter().all(|&size| size <= MAX_RESIDUES).then_some(grid)
    }

    /// The main variable.
    pub fn variable(&self) -> usize {
        self.counts.len()
    }

    pub fn points(&self) -> usize {
        self.counts.iter().copied().fold(1, usize::saturating_mul)
    }

    /// The dense array of the polynomial that `solve` gives at each point.
    ///
    /// `solve` gets the images of the inputs, appends the numerators of its result's coefficients
    /// and returns their denominator. The whole field is given up, with `None`, if `solve` declines
    /// a point or an input loses degree there; generic points make that very rare.
    pub fn interpolate<const N: usize>(
        &self,
        field: Ring,
        inputs: [&Poly; N],
        budget: &Budget,
        mut solve: impl FnMut([&mut Vec<u64>; N], &mut Vec<u64>) -> Option<u64>,
    ) -> Result<Option<Vec<u64>>, Limit> {
        let mut inputs = inputs.map(|p| Stages::new(field, p, self.variable()));
        let mut values = Vec::with_capacity(self.points() * self.width);
        let mut denominators = Vec::with_capacity(self.points());
        let strides: Vec<usize> = (0..self.variable()).map(|v| self.counts[..v].iter().product()).collect();
        for point in 0..self.points() {
            if point % 8 == 0 {
                budget.check()?;
            }
            for (variable, stride) in
                strides.iter().enumerate().rev().filter(|(_, stride)| point % **stride == 0)
            {
                let x = node(field, variable, point / stride % self.counts[variable]);
                inputs.iter_mut().for_each(|input| input.substitute(field, variable, x));
            }
            let images = inputs.each_mut().map(|input| &mut input.arrays[0]);
            if images.iter().any(|image| image.last() == Some(&0)) {
                return Ok(None);
            }
            let Some(denominator) = solve(images, &mut values) else { return Ok(None) };
            denominators.push(denominator);
        }
        field.invert_all(&mut denominators);
        for (row, inverse) in values.chunks_exact_mut(self.width).zip(denominators) {
            row.iter_mut().for_each(|value| *value = field.mul(*value, inverse));
        }
        for (variable, (&count, stride)) in self.counts.iter().zip(strides).enumerate() {
            if count > 1 {
                interpolate_along(field, variable, count, stride * self.width, &mut values, budget)?;
            }
        }
        Ok(Some(values))
    }

    /// The polynomial with this dense array of integers.
    pub fn assemble(&self, mut values: Vec<BigInt>) -> Poly {
        fn gather(values: &mut [BigInt], counts: &[usize], width: usize) -> Poly {
            let Some((_, lower)) = counts.split_last() else {
                return Poly::constant(std::mem::take(&mut values[0]));
            };
            let rows = values.chunks_mut(width * lower.iter().product::<usize>());
            Poly::from_coefficients(lower.len(), rows.map(|row| gather(row, lower, width)).collect())
        }
        let terms = (0..self.width).map(|power| gather(&mut values[power..], &self.counts, self.width));
        Poly::from_coefficients(self.variable(), terms.collect())
    }
}

/// The value of a variable at the point with this index along it.
fn node(field: Ring, variable: usize, index: usize) -> u64 {
    field.add(field.generic(variable), field.of_word(index as u64))
}

/// Turns values into coefficients along one variable, whose `count` entries lie `stride` apart.
/// With consecutive nodes, Newton's divided differences are plain differences over factorials.
fn interpolate_along(
    field: Ring,
    variable: usize,
    count: usize,
    stride: usize,
    values: &mut [u64],
    budget: &Budget,
) -> Result<(), Limit> {
    let mut weights = vec![field.one; count];
    (1..count).for_each(|k| weights[k] = field.mul(weights[k - 1], field.of_word(k as u64)));
    field.invert_all(&mut weights);
    let nodes: Vec<u64> = (0..count).map(|k| node(field, variable, k)).collect();
    for block in values.chunks_exact_mut(count * stride) {
        budget.check()?;
        for k in 1..count {
            (k * stride..block.len()).rev().for_each(|i| block[i] = field.sub(block[i], block[i - stride]));
        }
        for (row, &weight) in block.chunks_exact_mut(stride).zip(&weights) {
            row.iter_mut().for_each(|value| *value = field.mul(*value, weight));
        }
        for (k, &x) in nodes.iter().enumerate().rev() {
            if k % 64 == 63 {
                budget.check()?;
            }
            for i in k * stride..block.len() - stride {
                block[i] = field.sub(block[i], field.mul(block[i + stride], x));
            }
        }
    }
    Ok(())
}
