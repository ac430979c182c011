//! The values that show a sentence to be true or false.

use std::io::{self, Write};

use pianomover::{AlgebraicNumber, Budget, Decision};
use serde::Serialize;

#[derive(Serialize)]
pub struct Assignment {
    variable: String,
    /// A rational number or an indexed root, as a formula would have it.
    value: String,
    /// `null` beyond the range of floats.
    approximately: f64,
    #[serde(skip)]
    is_rational: bool,
}

/// The values of the named variables, if the decision has any. The truth is worth printing without
/// them, so a limit that is reached here is only a warning.
pub fn assignments(decision: &Decision, names: &[String], budget: &Budget) -> Vec<Assignment> {
    let values = decision.witness(budget).unwrap_or_else(|limit| {
        // With standard error closed there is nobody to warn.
        let _ = writeln!(io::stderr(), "warning: the exact values are left out, since {limit}");
        None
    });
    let assignment = |(name, value): (&String, AlgebraicNumber)| Assignment {
        variable: name.clone(),
        value: value.to_string(),
        approximately: value.to_f64(),
        is_rational: value.as_rational().is_some(),
    };
    names.iter().zip(values.unwrap_or_default()).map(assignment).collect()
}

impl Assignment {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { variable, value, approximately, is_rational } = self;
        match is_rational {
            true => writeln!(out, "{variable} = {value}"),
            false => writeln!(out, "{variable} = {value}, about {approximately:?}"),
        }
    }
}
