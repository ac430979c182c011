//! Exact numbers that are quick to make from a mesh file, to compare and to round.

use num_bigint::BigInt;
use num_traits::{Float, ToPrimitive};

use crate::number::{Rational, times_power_of_two};

/// The powers of five that fit in 127 bits.
const FIVES: [i128; 55] = {
    let (mut powers, mut k) = ([1; 55], 1);
    while k < powers.len() {
        powers[k] = 5 * powers[k - 1];
        k += 1;
    }
    powers
};
/// Keeps every short number, and its rounding error, far from the ends of the range of `f64`.
const MOST_TWOS: i64 = 300;

/// A rational number. Each has one form, so equal numbers compare and hash as equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Coordinate(Form);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    /// `odd * 2^twos / 5^fives` in lowest terms, or all zero.
    Short {
        odd: i64,
        twos: i16,
        fives: u8,
    },
    Long(Box<Rational>),
}

impl Coordinate {
    /// The exact value of a float, if it is finite.
    pub fn of_f32(value: f32) -> Option<Self> {
        let (mantissa, twos, sign) = value.integer_decode();
        Self::short(mantissa as i64 * i64::from(sign), twos.into(), 0).filter(|_| value.is_finite())
    }

    /// `digits / 10^places`, if that needs no long arithmetic.
    pub fn of_decimal(digits: i64, places: u32) -> Option<Self> {
        Self::short(digits, -i64::from(places), places)
    }

    fn short(whole: i64, twos: i64, mut fives: u32) -> Option<Self> {
        if whole == 0 {
            return Some(Self(Form::Short { odd: 0, twos: 0, fives: 0 }));
        }
        let (mut odd, twos) = (whole >> whole.trailing_zeros(), twos + i64::from(whole.trailing_zeros()));
        while fives > 0 && odd % 5 == 0 {
            odd /= 5;
            fives -= 1;
        }
        let fits = twos.abs() <= MOST_TWOS && (fives as usize) < FIVES.len();
        fits.then_some(Self(Form::Short { odd, twos: twos as i16, fives: fives as u8 }))
    }

    pub fn exact(&self) -> Rational {
        match self.0 {
            Form::Short { odd, twos, fives } => Rational::new(
                BigInt::from(odd) << twos.max(0),
                BigInt::from(FIVES[usize::from(fives)]) << (-twos).max(0),
            ),
            Form::Long(ref value) => (**value).clone(),
        }
    }

    /// The value, unless it is a float or a decimal of ordinary length.
    pub fn long(&self) -> Option<&Rational> {
        if let Form::Long(value) = &self.0 { Some(value) } else { None }
    }

    /// A float with a relative error of at most 2^-51, unless it is outside the normal range.
    pub fn near(&self) -> f64 {
        match self.0 {
            Form::Short { odd, twos, fives: 0 } => times_power_of_two(odd as f64, twos.into()),
            Form::Short { odd, twos, fives } => {
                times_power_of_two(odd as f64 / FIVES[usize::from(fives)] as f64, twos.into())
            }
            Form::Long(ref value) => value.to_f64(),
        }
    }

    /// Two floats whose sum has a relative error of at most 2^-100, likewise. The second is the lesser
    /// by a factor of 2^51 or more.
    pub fn split(&self) -> (f64, f64) {
        let halves = |whole: i128| (whole as f64, (whole - whole as f64 as i128) as f64);
        match self.0 {
            Form::Short { odd, twos, fives } => {
                let (above, above_rest) = halves(odd.into());
                let (below, below_rest) = halves(FIVES[usize::from(fives)]);
                let high = above / below;
                // The remainder of a rounded quotient is a float, so the fused operation is exact.
                let low = ((-high).mul_add(below, above) + above_rest - high * below_rest) / below;
                (times_power_of_two(high, twos.into()), times_power_of_two(low, twos.into()))
            }
            Form::Long(ref value) => {
                let high = value.to_f64();
                (high, Rational::from_f64(high).map_or(0.0, |high| (&**value - high).to_f64()))
            }
        }
    }

    /// A close bound on the length of its decimal, where that needs no long arithmetic.
    pub fn decimal_length(&self) -> Option<usize> {
        let Form::Short { odd, twos, fives } = self.0 else { return None };
        let whole_bits = 64 - odd.unsigned_abs().leading_zeros() as i16 + twos - 2 * i16::from(fives);
        Some((whole_bits.max(0) / 3 + (-twos).max(fives.into())) as usize + "-0.".len())
    }
}

impl From<Rational> for Coordinate {
    fn from(value: Rational) -> Self {
        let short = || {
            let [above, below] =
                [value.numerator(), value.denominator()].map(|whole| whole.trailing_zeros().unwrap_or(0));
            let fives = FIVES.binary_search(&(value.denominator() >> below).to_i128()?).ok()?;
            Self::short((value.numerator() >> above).to_i64()?, above as i64 - below as i64, fives as u32)
        };
        short().unwrap_or_else(|| Self(Form::Long(Box::new(value))))
    }
}
