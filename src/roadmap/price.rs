//! What solving a box is likely to cost. Prices only choose between splitting and solving.

/// What a price depends on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bulk {
    pub dimension: usize,
    /// The number of polynomials, in thirds.
    pub thirds: usize,
}

/// For each dimension, the work per unit of bulk that recent decompositions took.
#[derive(Debug, Default)]
pub(super) struct Prices {
    rates: Vec<f64>,
}

/// A decomposition given up late has cost nearly all its work, so one that has begun may overrun
/// what was allowed for it by this factor.
pub(super) const OVERRUN: u64 = 8;

const FIRST_RATE: f64 = 20.0;

impl Bulk {
    fn units(self) -> f64 {
        (0..self.dimension).fold(1.0, |units, _| units * self.thirds.max(3) as f64 / 3.0)
    }
}

impl Prices {
    pub fn of(&self, bulk: Bulk) -> u64 {
        let rate = self.rates.get(bulk.dimension).copied().unwrap_or(FIRST_RATE);
        ((rate * bulk.units()) as u64).min(u64::MAX / 4)
    }

    /// Moves a quarter of the way, on a logarithmic scale, to what a decomposition really took.
    pub fn learn(&mut self, bulk: Bulk, work: u64) {
        self.rates.resize(self.rates.len().max(bulk.dimension + 1), FIRST_RATE);
        let rate = &mut self.rates[bulk.dimension];
        *rate *= (work.max(1) as f64 / bulk.units() / *rate).sqrt().sqrt();
    }
}
