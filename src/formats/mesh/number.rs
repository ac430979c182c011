//! The exact value of a number in a mesh file.

use crate::geometry::Coordinate;
use crate::input::limits::MESH_DIGITS;
use crate::input::{Allowance, Fault, Parsed, Span};
use crate::number::Rational;

/// Reads a word that is at `span`.
pub(super) fn read_number(word: &str, span: Span, allowance: &mut Allowance) -> Parsed<Coordinate> {
    if let Some(number) = short_number(word) {
        return Ok(number);
    }
    let number = Rational::read(word, Span::new(0, word.len()), allowance)
        .map_err(|fault| fault.moved(|offset| if offset == 0 { span.start } else { span.end }))?;
    if number.bits() as f64 > MESH_DIGITS as f64 * std::f64::consts::LOG2_10 {
        let message =
            format!("written out in full, this number passes a mesh's limit of {MESH_DIGITS} digits");
        return Err(Fault::new(message, span));
    }
    Ok(number.into())
}

/// The usual case: a decimal, perhaps with an exponent, whose digits fit a machine word.
fn short_number(word: &str) -> Option<Coordinate> {
    let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
    let (mut digits, mut count, mut point, mut exponent) = (0_i64, 0_i64, None, 0);
    for (place, byte) in unsigned.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => {
                digits = digits.checked_mul(10)?.checked_add((byte - b'0').into())?;
                count += 1;
            }
            b'.' if point.is_none() => point = Some(count),
            b'e' | b'E' => {
                exponent = unsigned[place + 1..].parse::<i16>().ok()?.into();
                break;
            }
            _ => return None,
        }
    }
    let places = count - point.unwrap_or(count) - exponent;
    let digits = digits.checked_mul(10_i64.checked_pow((-places).max(0) as u32)?).filter(|_| count > 0)?;
    Coordinate::of_decimal(if word.starts_with('-') { -digits } else { digits }, places.max(0) as u32)
}
