//! Polynomials in pose variables, rewritten in a chart's coordinates.

use num_integer::Integer;
use smallvec::SmallVec;

use super::chart::Parity;
use crate::formula::Tensor;
use crate::poly::Poly;

/// How a pose polynomial depends on one axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dependence {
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
pub(crate) fn chart_poly(poly: &Poly, dependences: &[Dependence], parity: Parity) -> Poly {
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
pub(crate) fn chart_tensor(poly: &Poly, dependences: &[Dependence], parity: Parity) -> Option<Tensor> {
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
