//! Exact numbers from text.

use std::str::FromStr;

use num_bigint::BigInt;

use super::rational::Rational;
use crate::input::limits::{BITS, DIGITS};
use crate::input::{Allowance, Fault, InputError, Parsed, Span, quoted};

impl FromStr for Rational {
    type Err = InputError;

    /// Reads a decimal such as `-1.5`, `.5`, `1e-30` or `1_000`, or a fraction such as `1/3`.
    fn from_str(text: &str) -> Result<Self, InputError> {
        Self::read(text, Span::new(0, text.len()), &mut Allowance::default())
            .map_err(|fault| fault.in_source("number", text))
    }
}

impl Rational {
    /// The number that fills `span` of `text`, apart from white space.
    pub(crate) fn read(text: &str, span: Span, allowance: &mut Allowance) -> Parsed<Self> {
        let literal = span.text(text).trim();
        let span = Span::of(literal, text);
        if let Some((value, length)) = short_decimal(literal.as_bytes())
            && length == literal.len()
        {
            return Ok(value);
        }
        let part = |part: &str| decimal(part.trim()).map_err(|mistake| mistake.fault(literal, span));
        let value = match literal.split_once('/') {
            None => part(literal)?,
            Some((above, below)) => {
                let (above, below) = (part(above)?, part(below)?);
                if below.is_zero() {
                    return Err(Fault::new("division by zero", span));
                }
                Some(above / below).filter(|value| value.bits() <= BITS).ok_or_else(|| too_long(span))?
            }
        };
        allowance.spend((value.bits() / 64).saturating_sub(literal.len() as u64), span)?;
        Ok(value)
    }

    /// The size of the numerator or the denominator, whichever is larger.
    pub(crate) fn bits(&self) -> u64 {
        self.numerator().bits().max(self.denominator().bits())
    }
}

/// The length of the unsigned decimal that `text` begins with; 0 if there is none.
pub(crate) fn decimal_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits_from = |start: usize| match bytes.get(start) {
        Some(b'0'..=b'9') => {
            start + bytes[start..].iter().take_while(|b| matches!(b, b'0'..=b'9' | b'_')).count()
        }
        _ => start,
    };
    let whole = digits_from(0);
    let end = if bytes.get(whole) == Some(&b'.') { digits_from(whole + 1) } else { whole };
    if whole == 0 && end <= 1 {
        return 0;
    }
    let Some(exponent) = text[end..].strip_prefix(['e', 'E']) else { return end };
    let start = text.len() - signed(exponent).1.len();
    Some(digits_from(start)).filter(|&last| last > start).unwrap_or(end)
}

/// Whether the text begins with a minus, and what follows its sign.
fn signed(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The usual case, in machine words: an optional minus, then digits with at most one point after
/// the first. Gives the value and the length of such a start of the text, if it fits.
#[inline]
pub(crate) fn short_decimal(text: &[u8]) -> Option<(Rational, usize)> {
    let is_negative = text.first() == Some(&b'-');
    let (mut value, mut length) = (0_u64, usize::from(is_negative));
    let mut read_digits = |length: &mut usize| {
        let start = *length;
        while let Some(digit @ b'0'..=b'9') = text.get(*length) {
            value = value.checked_mul(10)?.checked_add((digit - b'0').into())?;
            *length += 1;
        }
        u32::try_from(*length - start).ok()
    };
    read_digits(&mut length).filter(|&count| count > 0)?;
    let mut places = 0;
    if text.get(length) == Some(&b'.') {
        length += 1;
        places = read_digits(&mut length)?;
    }
    // Only twos and fives can cancel.
    let twos = value.trailing_zeros().min(places);
    let mut denominator = 10_u64.checked_pow(places)? >> twos;
    value >>= twos;
    while value.is_multiple_of(5) && denominator.is_multiple_of(5) {
        value /= 5;
        denominator /= 5;
    }
    Some((Rational::from_coprime(is_negative, value, denominator), length))
}

fn decimal(literal: &str) -> Result<Rational, Mistake> {
    let (negative, unsigned) = signed(literal);
    if unsigned.is_empty() || decimal_length(unsigned) < unsigned.len() {
        return Err(Mistake::Malformed);
    }
    let unsigned = unsigned.replace('_', "");
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((&unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (downward, exponent) = signed(exponent);
    let exponent = i64::from(exponent.parse::<u32>().map_err(|_| Mistake::TooLong)?);
    let shift = if downward { -exponent } else { exponent } - fraction.len() as i64;

    let digits = [whole, fraction].concat();
    let digits = digits.trim_start_matches('0');
    if (digits.len() as i64 + shift.max(0)).max(-shift) > DIGITS as i64 {
        return Err(Mistake::TooLong);
    }
    let magnitude = BigInt::parse_bytes(digits.as_bytes(), 10).unwrap_or_default();
    let value = if negative { -magnitude } else { magnitude };
    let power = BigInt::from(10).pow(shift.unsigned_abs() as u32);
    Ok(if shift < 0 { Rational::new(value, power) } else { Rational::from(value * power) })
}

enum Mistake {
    Malformed,
    TooLong,
}

impl Mistake {
    fn fault(self, literal: &str, span: Span) -> Fault {
        match self {
            Self::TooLong => too_long(span),
            Self::Malformed if literal.is_empty() => Fault::new("a number is missing", span),
            Self::Malformed if literal.contains(',') && decimal(&literal.replace(',', ".")).is_ok() => {
                decimal_comma(span)
            }
            Self::Malformed => Fault::new(format!("{} is not a number", quoted(literal)), span)
                .help("write a finite number with no unit, such as 3, -0.25, 1e-6 or 1/3"),
        }
    }
}

/// The fault for a comma that seems to stand for a decimal point.
pub(crate) fn decimal_comma(span: Span) -> Fault {
    Fault::new("this looks like a decimal comma", span).help("write decimals with a point: 1.5, not 1,5")
}

/// The fault for a number beyond the limit on digits.
pub(crate) fn too_long(span: Span) -> Fault {
    Fault::new(format!("written out in full, this number passes the limit of {DIGITS} digits"), span)
        .help("use fewer digits or a smaller exponent")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::tests::{assert_says, fuzz};

    #[test]
    fn every_form_is_exact() {
        let cases = [
            ("0.1", 1, 10_i64),
            ("+1", 1, 1),
            (".5", 1, 2),
            ("-5.", -5, 1),
            ("1E3", 1000, 1),
            ("5.e-1", 1, 2),
            ("1_000.000_5", 10_000_005, 10_000),
            ("−2.5e−2", -1, 40),
            (" -1 / 3 ", -1, 3),
            ("0.5/-1e1", -1, 20),
            ("-0", 0, 1),
            ("007", 7, 1),
            ("-0.000", 0, 1),
            ("12.500", 25, 2),
            ("0.0000000000000000025", 1, 400_000_000_000_000_000),
            ("18446744073709551616e-18", 70_368_744_177_664, 3_814_697_265_625),
            ("1.8446744073709551616", 35_184_372_088_832, 19_073_486_328_125),
            ("999999999999999999", 999_999_999_999_999_999_i64, 1),
        ];
        for (text, numerator, denominator) in cases {
            assert_eq!(text.parse::<Rational>().unwrap(), Rational::new(numerator, denominator), "{text}");
        }
        let tiny = Rational::new(1, BigInt::from(10).pow(400));
        assert_eq!(format!("1.{}1", "0".repeat(399)).parse::<Rational>().unwrap(), Rational::from(1) + &tiny);
        assert_eq!("1e-400".parse::<Rational>().unwrap(), tiny);
    }

    #[test]
    fn other_text_is_refused_with_its_cause() {
        for text in
            [".", "-", "e5", "1e", "inf", "NaN", "0x10", "1.2.3", "--1", "_1", "1/2/3", "1 2", "3m", "1/"]
        {
            assert_says(text.parse::<Rational>(), "is not a number");
        }
        for text in
            ["1e999999999", "1e-99999999999999999999", "1e10000", "1e9000/1e-9000", &"7".repeat(10_001)]
        {
            assert_says(text.parse::<Rational>(), "limit of 10000 digits");
        }
        assert_says("1,5".parse::<Rational>(), "decimal comma");
        assert_says("1/0.0".parse::<Rational>(), "division by zero");
        assert_says("".parse::<Rational>(), "missing");
    }

    #[test]
    fn corrupted_numbers_are_refused_or_print_back() {
        fuzz(&["-12.5e-3", "1_000/7", ".25"], 3000, |text| {
            let value: Rational = text.parse()?;
            assert!(value.bits() > 1000 || value.to_string().parse::<Rational>()? == value, "{text}");
            Ok(())
        });
    }
}
