//! The box test: the signs a polynomial can take on a box, from its Bernstein coefficients.
//!
//! The values on the box lie between the least and the greatest coefficient. These are computed in
//! plain `f64`, with one bound on the rounding error of them all.

use smallvec::SmallVec;

use super::affine::Affine;
use crate::number::{Enclosure, Interval, Sign};
use crate::poly::Poly;

/// Larger arrays of coefficients are left to interval arithmetic.
const MAX_ENTRIES: usize = 1 << 13;

/// Added to the size of every coefficient, so that the error bound covers underflow too.
const FLOOR: f64 = f64::from_bits((1023 - 400) << 52);

/// How a polynomial changes along one axis of a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trend {
    /// The derivative's sign, if it is one throughout.
    pub slope: Option<Sign>,
    /// Roughly the share of the polynomial's range that is due to this axis. A guide only.
    pub share: f64,
}

/// Where on a box a polynomial has each sign.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread {
    /// Bit `2 * variable + end` is set if that whole closed face is shown to have the sign.
    pub positive_faces: u64,
    pub negative_faces: u64,
    /// Roughly the share of the box on which it is positive. A guide only.
    pub positive_share: f32,
}

/// A polynomial as a dense array of floats, with the first variable varying fastest.
#[derive(Clone, Debug)]
pub(crate) struct Tensor {
    /// Each variable that occurs, and its degree.
    shape: SmallVec<[(u16, u16); 4]>,
    /// The coefficients, then as many sizes. A coefficient is within `roundings` units of roundoff,
    /// relative to its size, of the true one.
    entries: Vec<f64>,
    roundings: usize,
}

impl Tensor {
    /// The zero polynomial with room for these variables and degrees, unless that is too large.
    pub fn with_degrees(degrees: impl Iterator<Item = (usize, usize)>) -> Option<Self> {
        let (mut shape, mut length) = (SmallVec::new(), 1_usize);
        for (variable, degree) in degrees.filter(|&(_, degree)| degree > 0) {
            length =
                length.checked_mul(degree + 1).filter(|&length| length <= MAX_ENTRIES && degree <= 200)?;
            shape.push((variable as u16, degree as u16));
        }
        let mut entries = vec![0.0; 2 * length];
        entries[length..].fill(FLOOR);
        Some(Self { shape, entries, roundings: 8 })
    }

    /// The number of coefficients.
    pub fn size(&self) -> usize {
        self.entries.len() / 2
    }

    /// For each variable that occurs, how far apart the coefficients of its powers lie.
    pub fn strides(&self) -> SmallVec<[usize; 4]> {
        self.degrees()
            .scan(1, |stride, (_, degree)| Some(std::mem::replace(stride, *stride * (degree + 1))))
            .collect()
    }

    /// Adds a term whose coefficient is within sixteen units of roundoff of `value`.
    pub fn add_term(&mut self, index: usize, value: f64) {
        let size = self.size();
        self.roundings += usize::from(self.entries[index] != 0.0);
        self.entries[index] += value;
        // Only an entry with no term keeps the size `FLOOR`, and counts as exactly zero.
        self.entries[size + index] += value.abs().max(FLOOR);
    }

    pub fn new(poly: &Poly) -> Option<Self> {
        let variables = poly.main_variable().map_or(0, |main| main + 1);
        let mut tensor =
            Self::with_degrees((0..variables).map(|variable| (variable, poly.degree(variable))))?;
        let strides = tensor.strides();
        poly.for_each_float_term(|exponents, value| {
            let index = tensor
                .degrees()
                .zip(&strides)
                .map(|((variable, _), stride)| exponents[variable] * stride)
                .sum();
            tensor.add_term(index, value);
        });
        Some(tensor)
    }

    /// The variables that occur, with their degrees.
    pub fn degrees(&self) -> impl Iterator<Item = (usize, usize)> {
        self.shape.iter().map(|&(variable, degree)| (variable.into(), degree.into()))
    }

    /// Fills the first half of `work` with the Bernstein coefficients, and bounds their error.
    #[inline]
    fn expand(&self, region: &[Interval], work: &mut [f64]) -> Option<f64> {
        work.copy_from_slice(&self.entries);
        let (values, sizes) = work.split_at_mut(self.entries.len() / 2);
        let (mut stride, mut live, mut roundings) = (1, sizes.len(), self.roundings);
        for (variable, degree) in self.degrees() {
            let Interval { low, high } = region[variable];
            let mut reach = low.abs().max(high.abs());
            match degree {
                1 => to_bernstein_linear(values, stride, low, high),
                2 => to_bernstein_quadratic(values, stride, low, high),
                _ => reach = to_bernstein(values, stride, degree, low, high),
            }
            live /= degree + 1;
            for index in 0..live {
                let line = &sizes[index * (degree + 1)..][..=degree];
                sizes[index] = line[..degree].iter().rev().fold(line[degree], |sum, size| sum * reach + size);
            }
            stride *= degree + 1;
            roundings += 7 * degree;
        }
        // A size this small also rules out overflow on the way. An unbounded box fails here.
        (sizes[0] < 1.0 / FLOOR).then(|| sizes[0] * roundings as f64 * f64::EPSILON)
    }

    #[inline]
    fn with_coefficients<T>(&self, region: &[Interval], then: impl FnOnce(&[f64], f64) -> T) -> Option<T> {
        let (mut small, mut large) = ([0.0; 56], Vec::new());
        let work = small.get_mut(..self.entries.len()).unwrap_or_else(|| {
            large.resize(self.entries.len(), 0.0);
            &mut large
        });
        let error = self.expand(region, work)?;
        Some(then(&work[..work.len() / 2], error))
    }

    /// The sign, if it is shown to be one, and not zero, on the whole closed box.
    pub fn sign_on(&self, region: &[Interval]) -> Option<Sign> {
        self.with_coefficients(region, |values, error| common_sign(values.iter().copied(), error))
            .unwrap_or_else(|| self.enclose(region).strict_sign())
    }

    /// The signs on the faces of a bounded box, whose coefficients are among the box's own.
    pub fn spread_on(&self, region: &[Interval]) -> Option<Spread> {
        self.with_coefficients(region, |values, error| {
            let (above, all) = values
                .iter()
                .fold((error, 2.0 * error), |(above, all), v| (above + v.max(0.0), all + v.abs()));
            let mut spread =
                Spread { positive_faces: 0, negative_faces: 0, positive_share: (above / all) as f32 };
            let mut stride = 1;
            for (variable, degree) in self.degrees().take_while(|&(variable, _)| variable < 32) {
                // Above degree 2 the last coefficients belong to a face slightly further out.
                for end in 0..if degree <= 2 { 2 } else { 1 } {
                    let face = values
                        .chunks_exact(stride * (degree + 1))
                        .flat_map(|block| &block[end * degree * stride..][..stride]);
                    match common_sign(face.copied(), error) {
                        Some(Sign::Positive) => spread.positive_faces |= 1 << (2 * variable + end),
                        Some(_) => spread.negative_faces |= 1 << (2 * variable + end),
                        None => {}
                    }
                }
                stride *= degree + 1;
            }
            spread
        })
    }

    /// A linear enclosure on a bounded box. A linear function's coefficients are its values on an
    /// even grid, so the difference is bounded by the differences there.
    pub fn affine_on(&self, region: &[Interval]) -> Option<Affine> {
        self.with_coefficients(region, |values, error| {
            let (mut rest, mut slopes) =
                (SmallVec::<[f64; 28]>::from_slice(values), SmallVec::from_elem(0.0, region.len()));
            let mut stride = 1;
            for (variable, degree) in self.degrees() {
                let blocks = values.chunks_exact(stride * (degree + 1));
                let rises =
                    blocks.flat_map(|block| block.iter().zip(&block[degree * stride..]).map(|(a, b)| b - a));
                let slope = rises.sum::<f64>() * (degree + 1) as f64 / (2 * values.len()) as f64;
                for (row, step) in rest.chunks_exact_mut(stride).zip((0..=degree).cycle()) {
                    let linear = slope * ((2 * step) as f64 / degree as f64 - 1.0);
                    row.iter_mut().for_each(|value| *value -= linear);
                }
                slopes[variable] = slope;
                stride *= degree + 1;
            }
            let range =
                rest.iter().fold(Interval::point(rest[0]), |range, &v| range.hull(&Interval::point(v)));
            // No value or slope exceeds the size behind `error`, which is 15 or more epsilons of it.
            // So this covers the roundings here, and the hair by which a box may have been widened.
            let rounding = error * (2 + 2 * self.shape.len()) as f64;
            Affine { constant: range.center(), slopes, error: range.radius() + rounding }
        })
    }

    /// Horner's rule on intervals, which also serves unbounded boxes.
    fn enclose(&self, region: &[Interval]) -> Interval {
        let (values, sizes) = self.entries.split_at(self.entries.len() / 2);
        let enclose = |(&value, &size): (&f64, &f64)| match size {
            FLOOR if value == 0.0 => Interval::ZERO,
            _ => Interval::around(value, size * self.roundings as f64 * f64::EPSILON),
        };
        let mut terms: Vec<Interval> = values.iter().zip(sizes).map(enclose).collect();
        for (variable, degree) in self.degrees() {
            let line_value = |line: &[Interval]| crate::number::horner(line, &region[variable]);
            terms = terms.chunks(degree + 1).map(line_value).collect();
        }
        terms[0]
    }

    /// Reports the trend along each variable that occurs.
    pub fn trends_on(&self, region: &[Interval], mut report: impl FnMut(usize, Trend)) {
        let done = self.with_coefficients(region, |values, error| {
            let range =
                values.iter().fold(Interval::point(values[0]), |range, &v| range.hull(&Interval::point(v)));
            let mut stride = 1;
            for (variable, degree) in self.degrees() {
                let blocks = values.chunks(stride * (degree + 1));
                let steps = blocks.flat_map(|block| block.iter().zip(&block[stride..]).map(|(a, b)| b - a));
                let steepest = steps.clone().fold(0.0, |most: f64, step| most.max(step.abs()));
                let share = (steepest * degree as f64 / (range.width() + error)).min(1.0);
                report(variable, Trend { slope: common_sign(steps, 2.0 * error), share });
                stride *= degree + 1;
            }
        });
        if done.is_none() {
            self.degrees().for_each(|(variable, _)| report(variable, Trend { slope: None, share: 1.0 }));
        }
    }
}

#[inline]
fn common_sign(values: impl Iterator<Item = f64>, error: f64) -> Option<Sign> {
    let (above, below) =
        values.fold((true, true), |(above, below), v| (above & (v > error), below & (v < -error)));
    above.then_some(Sign::Positive).or(below.then_some(Sign::Negative))
}

#[inline]
fn to_bernstein_linear(values: &mut [f64], stride: usize, low: f64, high: f64) {
    for block in values.chunks_exact_mut(2 * stride) {
        let (constants, slopes) = block.split_at_mut(stride);
        for (c, s) in constants.iter_mut().zip(slopes) {
            (*c, *s) = (*c + *s * low, *c + *s * high);
        }
    }
}

#[inline]
fn to_bernstein_quadratic(values: &mut [f64], stride: usize, low: f64, high: f64) {
    let (middle, product) = (0.5 * (low + high), low * high);
    for block in values.chunks_exact_mut(3 * stride) {
        let (constants, rest) = block.split_at_mut(stride);
        let (slopes, squares) = rest.split_at_mut(stride);
        for ((c, b), a) in constants.iter_mut().zip(slopes).zip(squares) {
            (*c, *b, *a) =
                (*c + (*b + *a * low) * low, *c + *b * middle + *a * product, *c + (*b + *a * high) * high);
        }
    }
}

/// Any degree, on an interval that is slightly wider. Returns the size by which errors grow with each power.
fn to_bernstein(values: &mut [f64], stride: usize, degree: usize, low: f64, high: f64) -> f64 {
    let width = (high - low) * (1.0 + 2.0 * f64::EPSILON);
    for block in values.chunks_exact_mut(stride * (degree + 1)) {
        for start in 0..degree {
            for index in (start * stride..degree * stride).rev() {
                block[index] += low * block[index + stride];
            }
        }
        let mut scale = 1.0;
        for (power, row) in block.chunks_exact_mut(stride).enumerate().skip(1) {
            scale *= width * power as f64 / (degree + 1 - power) as f64;
            row.iter_mut().for_each(|value| *value *= scale);
        }
        for start in 1..=degree {
            for index in (start * stride..(degree + 1) * stride).rev() {
                block[index] += block[index - stride];
            }
        }
    }
    low.abs() + width
}

/// The sign of a polynomial, if it is shown to be one, and not zero, on the whole closed box.
pub(crate) fn sign_on(poly: &Poly, region: &[Interval]) -> Option<Sign> {
    match Tensor::new(poly) {
        Some(tensor) if tensor.degrees().all(|(variable, _)| region[variable].is_bounded()) => {
            tensor.sign_on(region)
        }
        _ => poly.enclose(region, 0).strict_sign(),
    }
}

/// Whether a few subdivisions show that two polynomials have no common zero in the closed box.
pub(crate) fn are_apart(a: &Tensor, b: &Tensor, region: &[Interval]) -> bool {
    const MAX_BOXES: usize = 24;
    let mut pending: SmallVec<[(SmallVec<[Interval; 4]>, usize); 8]> = SmallVec::new();
    pending.push((region.into(), 0));
    for _ in 0..MAX_BOXES {
        let Some((mut part, depth)) = pending.pop() else {
            return true;
        };
        if a.sign_on(&part).is_none() && b.sign_on(&part).is_none() {
            if depth >= 3 * region.len() {
                return false;
            }
            let mut shares = SmallVec::<[f64; 8]>::from_elem(0.0, region.len());
            [a, b]
                .iter()
                .for_each(|tensor| tensor.trends_on(&part, |axis, trend| shares[axis] += trend.share));
            let axis = (0..shares.len()).max_by(|&i, &j| shares[i].total_cmp(&shares[j])).unwrap_or(0);
            let (mut upper, middle) = (part.clone(), part[axis].center());
            (part[axis].high, upper[axis].low) = (middle, middle);
            pending.extend([(upper, depth + 1), (part, depth + 1)]);
        }
    }
    pending.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_too_small_for_floats_do_not_cancel_to_an_exact_zero() {
        let mut tensor = Tensor::with_degrees([(0, 1)].into_iter()).unwrap();
        tensor.add_term(0, 1.0);
        // Each stands for any smaller number, so the slope is unknown.
        tensor.add_term(1, f64::MIN_POSITIVE);
        tensor.add_term(1, -f64::MIN_POSITIVE);
        assert_eq!(tensor.sign_on(&[Interval::ALL]), None);
    }
}
