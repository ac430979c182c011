//! Number literals.

use num_bigint::BigInt;
use ron::Value;
use ron::value::Number;

use crate::input::{Allowance, Parsed, Span};
use crate::number::Rational;

/// The exact value of a decimal, a fraction, or any other of RON's finite numbers. Places are
/// counted from the start of the literal.
pub(super) fn read(literal: &str, allowance: &mut Allowance) -> Parsed<Rational> {
    let whole = Span::new(0, literal.len());
    Rational::read(literal, whole, allowance).or_else(|fault| match ron::from_str(literal) {
        // A suffix does not round: `0.1f32` is one tenth.
        Ok(Value::Number(Number::F32(_) | Number::F64(_))) => {
            let digits = literal.trim_end_matches("f32").trim_end_matches("f64").replace('_', "");
            Rational::read(&digits, Span::new(0, digits.len()), allowance)
                .map_err(|fault| fault.moved(|offset| if offset == 0 { 0 } else { literal.len() }))
        }
        Ok(Value::Number(Number::U128(integer))) => Ok(BigInt::from(integer).into()),
        Ok(integer @ Value::Number(_)) => {
            integer.into_rust::<i128>().map(|integer| BigInt::from(integer).into()).map_err(|_| fault)
        }
        _ => Err(fault),
    })
}
