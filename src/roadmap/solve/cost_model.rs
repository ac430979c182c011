//! What solving a box is likely to cost. Estimates only choose between splitting and solving.

/// A decomposition given up late has cost nearly all its work, so one that has begun may overrun
/// what was allowed for it by this factor.
pub(crate) const OVERRUN: u64 = 8;

/// The work for one unit of size, until a decomposition has been measured.
const FIRST_RATE: f64 = 20.0;

/// A polynomial in several variables counts as this many in one, which meet the others simply.
const MULTIVARIATE_WEIGHT: usize = 3;

/// What the cost of a decomposition depends on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ProblemSize {
    dimension: usize,
    /// The polynomials, each counted by its weight.
    weight: usize,
}

impl ProblemSize {
    /// From the numbers of polynomials in several variables and in one.
    pub fn new(dimension: usize, multivariate: usize, univariate: usize) -> Self {
        Self { dimension, weight: MULTIVARIATE_WEIGHT * multivariate + univariate }
    }

    /// A guess from the length of a formula, in tokens.
    pub fn of_length(dimension: usize, tokens: usize) -> Self {
        Self { dimension, weight: tokens / 2 }
    }

    /// The number of polynomials to the power of the dimension.
    fn units(self) -> f64 {
        let weight = self.weight.max(MULTIVARIATE_WEIGHT) as f64;
        (0..self.dimension).fold(1.0, |units, _| units * weight / MULTIVARIATE_WEIGHT as f64)
    }
}

/// For each dimension, the work for one unit of size that recent decompositions took.
#[derive(Debug, Default)]
pub(crate) struct CostModel {
    rates: Vec<f64>,
}

impl CostModel {
    pub fn estimate(&self, size: ProblemSize) -> u64 {
        let rate = self.rates.get(size.dimension).copied().unwrap_or(FIRST_RATE);
        ((rate * size.units()) as u64).min(u64::MAX / 4)
    }

    /// Moves a quarter of the way, on a logarithmic scale, to what a decomposition really took.
    pub fn learn(&mut self, size: ProblemSize, work: u64) {
        self.rates.resize(self.rates.len().max(size.dimension + 1), FIRST_RATE);
        let rate = &mut self.rates[size.dimension];
        *rate *= (work.max(1) as f64 / size.units() / *rate).sqrt().sqrt();
    }
}
