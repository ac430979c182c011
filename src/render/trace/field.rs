//! Polynomials in floats.

use smallvec::SmallVec;

use crate::number::Sign;
use crate::poly::Poly;

/// A term's variables, each with its exponent.
type Powers = SmallVec<[(usize, i32); 3]>;

/// A positive multiple of a polynomial, rounded.
pub(super) struct Field {
    terms: Vec<(f64, Powers)>,
}

impl Field {
    pub fn new(poly: &Poly) -> Self {
        let mut terms = Vec::new();
        poly.for_each_float_term(|exponents, coefficient| {
            let powers = exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
            terms.push((
                coefficient,
                powers.map(|(variable, &exponent)| (variable, exponent as i32)).collect(),
            ));
        });
        Self { terms }
    }

    /// Not a number if it depends on a variable that the point lacks.
    pub fn at(&self, point: &[f64]) -> f64 {
        let power = |&(variable, exponent): &(usize, i32)| match point.get(variable) {
            Some(&value) if exponent == 1 => value,
            Some(value) => value.powi(exponent),
            None => f64::NAN,
        };
        self.terms.iter().map(|(factor, powers)| factor * powers.iter().map(power).product::<f64>()).sum()
    }

    pub fn sign_at(&self, point: &[f64]) -> Option<Sign> {
        self.at(point).partial_cmp(&0.0).map(|order| match order {
            std::cmp::Ordering::Less => Sign::Negative,
            std::cmp::Ordering::Equal => Sign::Zero,
            std::cmp::Ordering::Greater => Sign::Positive,
        })
    }

    /// Moves a point one step of Newton's method towards the zero set, and returns the step's length.
    /// `size` is that of the space searched.
    pub fn approach(&self, point: &mut [f64], size: f64) -> f64 {
        let (value, nudge, count) = (self.at(point), 1e-7 * size, point.len());
        let slope = |variable: usize| {
            let kept = point[variable];
            point[variable] += nudge;
            let slope = (self.at(point) - value) / nudge;
            point[variable] = kept;
            slope
        };
        let gradient: SmallVec<[f64; 8]> = (0..count).map(slope).collect();
        let steepness = gradient.iter().fold(0.0_f64, |norm, slope| libm::hypot(norm, *slope));
        let length = value / steepness;
        point.iter_mut().zip(&gradient).for_each(|(x, slope)| *x -= length * slope / steepness);
        length.abs()
    }
}
