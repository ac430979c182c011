//! Second-order Taylor models: rigorous enclosures of a function along a stretch of a motion.

use crate::number::{Enclosure, Sign};

/// For each `u` from -1 to 1, the function's value is in `value + slope * u + bend * u^2`.
#[derive(Clone, Debug)]
pub(crate) struct TaylorModel<E> {
    pub value: E,
    pub slope: E,
    pub bend: E,
}

impl<E: Enclosure> TaylorModel<E> {
    pub fn linear(value: E, slope: E) -> Self {
        Self { bend: E::of_f64(0.0, value.bits()), value, slope }
    }

    pub fn constant(value: f64, bits: u32) -> Self {
        Self::linear(E::of_f64(value, bits), E::of_f64(0.0, bits))
    }

    /// The cosine and sine of `degrees + swing * u`, with Lagrange's remainder as the bend.
    pub fn cos_sin(degrees: &E, swing: &E, degree: &E) -> [Self; 2] {
        let (cos, sin) = degrees.cos_sin();
        let radians = swing.mul(degree);
        let half_square = radians.mul(&radians).scaled(-1).neg();
        // The remainder is a weighted mean over the way, in which each strays by at most a third of the swing.
        let stray = radians.scaled(-1).symmetric();
        let model = |value: &E, slope: E| Self {
            value: value.clone(),
            slope,
            bend: value.add(&stray).mul(&half_square),
        };
        [model(&cos, sin.mul(&radians).neg()), model(&sin, cos.mul(&radians))]
    }

    #[inline]
    pub fn mul(&self, other: &Self) -> Self {
        let second =
            self.value.mul(&other.bend).add(&self.slope.mul(&other.slope)).add(&self.bend.mul(&other.value));
        let third = self.slope.mul(&other.bend).add(&self.bend.mul(&other.slope));
        Self {
            value: self.value.mul(&other.value),
            slope: self.value.mul(&other.slope).add(&self.slope.mul(&other.value)),
            bend: second.add(&third.symmetric()).add(&self.bend.mul(&other.bend).symmetric()),
        }
    }

    /// Adds `factor * other`.
    #[inline]
    pub fn add_multiple(&mut self, factor: &E, other: &Self) {
        self.value = self.value.add(&factor.mul(&other.value));
        self.slope = self.slope.add(&factor.mul(&other.slope));
        self.bend = self.bend.add(&factor.mul(&other.bend));
    }

    /// All that the function may add to its middle value.
    #[inline]
    fn variation(&self) -> E {
        self.slope.symmetric().add(&self.bend.hull(&E::of_f64(0.0, self.bend.bits())))
    }

    /// The sign, if it is one and not zero along the whole stretch.
    #[inline]
    pub fn sign(&self) -> Option<Sign> {
        self.value.add(&self.variation()).strict_sign()
    }

    /// Whether the function surely has opposite signs at the two ends.
    pub fn crosses_zero(&self) -> bool {
        let even = self.value.add(&self.bend);
        let ends = even.sub(&self.slope).strict_sign().zip(even.add(&self.slope).strict_sign());
        ends.is_some_and(|(first, last)| first != last)
    }

    /// Whether rounding, and not the stretch's length, is what hides the sign.
    pub fn is_noise(&self) -> bool {
        self.variation().log2_bound() <= self.value.log2_width() + 2
    }
}
