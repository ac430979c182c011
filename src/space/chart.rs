//! Charts: rational coordinates for the configuration space.
//!
//! A length's chart coordinate is its offset. An angle is covered by *windows* of 180 degrees: in
//! window `w` it is `180 w + 2 atan t` degrees, with the chart coordinate `t` from -1 to 1. A chart
//! is a choice of one window for each angle.

use num_integer::Integer;
use smallvec::SmallVec;

use crate::formula::Tensor;
use crate::number::{BigInterval, Enclosure, Rational};
use crate::poly::Poly;

/// All that formulas need to know of a chart: bit `i` is set if axis `i` is in an odd window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Parity(pub u128);

impl Parity {
    pub fn of_windows(windows: &[i64]) -> Self {
        let odd = windows.iter().enumerate().filter(|(_, window)| window.is_odd());
        Self(odd.fold(0, |bits, (axis, _)| bits | 1 << axis))
    }

    pub fn is_odd(self, axis: usize) -> bool {
        self.0 >> axis & 1 == 1
    }
}

/// The window that holds an angle, and the angle's degrees from that window's middle.
pub(crate) fn window_of(degrees: &Rational) -> (num_bigint::BigInt, Rational) {
    let window = ((degrees + Rational::from(90)) / Rational::from(180)).floor();
    let rest = degrees - Rational::from(&window * 180);
    (window, rest)
}

/// Encloses `tan(degrees / 2)`, for an angle well within half a turn.
pub(crate) fn half_tangent<E: Enclosure>(degrees: &Rational, bits: u32) -> E {
    let (cos, sin) = E::of_rational(degrees, bits).cos_sin();
    let one = E::of_f64(1.0, bits);
    sin.div(&one.add(&cos)).unwrap_or_else(|| one.scaled(1).symmetric())
}

/// About `2 atan t` in degrees. A guide only, which saves a call to the platform's library.
pub(crate) fn rough_degrees(t: f64) -> f64 {
    // Halving the angle twice leaves a tangent below 0.2, where the series is quick.
    let halved = |t: f64| t / (1.0 + (1.0 + t * t).sqrt());
    let small = halved(halved(t));
    let series = (0..11).rev().fold(0.0, |sum, k| 1.0 / f64::from(2 * k + 1) - small * small * sum);
    if t.abs() == 1.0 { 90.0 * t } else { (8.0 * small * series).to_degrees() }
}

/// `2 atan t` in degrees, to about `bits` bits. Whatever is built on it is verified afterwards.
pub(crate) fn precise_degrees(t: &Rational, bits: u32) -> Rational {
    let mut degrees = BigInterval::of_f64(rough_degrees(t.to_f64()), bits + 16);
    let (t, degree) = (BigInterval::of_rational(t, bits + 16), BigInterval::degree(bits + 16));
    for _ in 0..(bits / 20).ilog2() {
        // Newton's method on sin(a/2) - t cos(a/2).
        let (cos, sin) = degrees.scaled(-1).cos_sin();
        let slope = cos.add(&t.mul(&sin)).mul(&degree).scaled(-1);
        degrees = sin.sub(&t.mul(&cos)).div(&slope).map_or(degrees.clone(), |step| degrees.sub(&step).low());
    }
    degrees.exact_ends().0.round_to(&(num_bigint::BigInt::from(1) << bits))
}

/// How a pose polynomial depends on one axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dependence {
    pub axis: usize,
    pub is_angle: bool,
    /// For an angle, the total degree in its cosine and sine.
    pub degree: usize,
}

/// The exponent of a variable in a term.
fn exponent(exponents: &[usize], variable: usize) -> usize {
    exponents.get(variable).copied().unwrap_or(0)
}

impl Dependence {
    pub fn all(poly: &Poly, is_angle: impl Fn(usize) -> bool) -> SmallVec<[Self; 3]> {
        let mut degrees =
            SmallVec::<[usize; 8]>::from_elem(0, poly.main_variable().map_or(0, |main| main / 2 + 1));
        poly.for_each_term(|exponents, _| {
            for (degree, pair) in degrees.iter_mut().zip(exponents.chunks(2)) {
                *degree = pair.iter().sum::<usize>().max(*degree);
            }
        });
        let used = degrees.into_iter().enumerate().filter(|&(_, degree)| degree > 0);
        used.map(|(axis, degree)| Self { axis, is_angle: is_angle(axis), degree }).collect()
    }

    /// What a term's part in this axis becomes: a sign or a small factor, the power of the chart
    /// coordinate, and the powers of `1 - t^2` and of `1 + t^2`. The whole polynomial is multiplied
    /// by `(1 + t^2)^degree`, which is positive.
    fn image(&self, exponents: &[usize], parity: Parity) -> (i64, usize, usize, usize) {
        let (first, sines) = (exponent(exponents, 2 * self.axis), exponent(exponents, 2 * self.axis + 1));
        if !self.is_angle {
            return (1, first, 0, 0);
        }
        let sign = if parity.is_odd(self.axis) && (first + sines).is_odd() { -1 } else { 1 };
        (sign << sines, sines, first, self.degree - first - sines)
    }
}

/// A pose polynomial in a chart's coordinates, with the same sign everywhere.
pub(super) fn chart_poly(poly: &Poly, dependences: &[Dependence], parity: Parity) -> Poly {
    let mut sum = Poly::ZERO;
    poly.for_each_term(|exponents, coefficient| {
        let mut term = Poly::constant(coefficient.clone());
        for dependence in dependences {
            let (factor, power, falling, rising) = dependence.image(exponents, parity);
            let mut coefficients = vec![Poly::ZERO; power];
            coefficients.push(term.times(&factor.into()));
            for round in 0..falling + rising {
                coefficients.extend([Poly::ZERO, Poly::ZERO]);
                for index in (2..coefficients.len()).rev() {
                    let (lower, upper) = coefficients.split_at_mut(index);
                    if round < falling {
                        upper[0] -= &lower[index - 2]
                    } else {
                        upper[0] += &lower[index - 2]
                    }
                }
            }
            term = Poly::from_coefficients(dependence.axis, coefficients);
        }
        sum += &term;
    });
    sum
}

/// As [`chart_poly`], in floats and much sooner; `None` if it is too large for the box test.
pub(super) fn chart_tensor(poly: &Poly, dependences: &[Dependence], parity: Parity) -> Option<Tensor> {
    // Up to this degree in an angle, the integers below are exact as floats.
    const MAX_DEGREE: usize = 24;
    if dependences.iter().any(|on| on.is_angle && on.degree > MAX_DEGREE) {
        return None;
    }
    let degrees = dependences.iter().map(|on| (on.axis, if on.is_angle { 2 * on.degree } else { on.degree }));
    let mut tensor = Tensor::with_degrees(degrees)?;
    poly.for_each_float_term(|exponents, value| {
        let mut terms = SmallVec::<[(usize, f64); 16]>::from_slice(&[(0, value)]);
        for (dependence, stride) in dependences.iter().zip(tensor.strides()) {
            let (factor, power, falling, rising) = dependence.image(exponents, parity);
            let mut even = SmallVec::<[f64; 4]>::from_slice(&[factor as f64]);
            for round in 0..falling + rising {
                even.push(0.0);
                for index in (1..even.len()).rev() {
                    even[index] += if round < falling { -even[index - 1] } else { even[index - 1] };
                }
            }
            let spread = |&(index, value): &(usize, f64)| {
                even.iter()
                    .enumerate()
                    .map(move |(k, weight)| (index + (power + 2 * k) * stride, value * weight))
            };
            terms = terms.iter().flat_map(spread).collect();
        }
        terms.into_iter().for_each(|(index, value)| tensor.add_term(index, value));
    });
    Some(tensor)
}
