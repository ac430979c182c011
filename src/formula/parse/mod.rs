//! Formulas and polynomials from text.

mod expansion;
mod grammar;
mod token;
mod variables;

pub(crate) use expansion::Expansion;
pub(crate) use variables::check_variable;

use std::path::Path;

use super::tree::Formula;
use crate::input::{Allowance, InputError, Parsed, Span, decode, read_file};
use crate::poly::Poly;
use grammar::Parser;

impl Formula {
    /// Reads a formula whose free variables are numbered as in `variables`.
    ///
    /// ```
    /// use pianomover::Formula;
    ///
    /// let ring = Formula::parse("1 < x^2 + y^2 <= 4", &["x", "y"])?;
    /// assert_eq!(ring.holds_at(&[2.into(), 0.into()]), Some(true));
    /// # Ok::<(), pianomover::InputError>(())
    /// ```
    pub fn parse(text: &str, variables: &[impl AsRef<str>]) -> Result<Self, InputError> {
        Self::read(text, &checked(variables)?, &mut Allowance::default())
            .map_err(|fault| fault.in_source("formula", text))
    }

    /// As [`Formula::parse`], for variables that have passed [`check_variable`].
    pub(crate) fn read(text: &str, variables: &[&str], allowance: &mut Allowance) -> Parsed<Self> {
        Parser::new(text, variables, allowance)?.whole_formula().map(|(formula, _)| formula)
    }
}

/// A formula, with the names that its text gives to the variables of a witness.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedFormula {
    /// The formula.
    pub formula: Formula,
    /// The variables of the like quantifiers with which it begins, the outermost first.
    pub leading_names: Vec<String>,
}

impl NamedFormula {
    /// As [`Formula::parse`].
    ///
    /// # Errors
    /// If the text has a mistake, or passes a limit on input.
    pub fn parse(text: &str, variables: &[impl AsRef<str>]) -> Result<Self, InputError> {
        let allowance = &mut Allowance::default();
        let read = Parser::new(text, &checked(variables)?, allowance).and_then(Parser::whole_formula);
        let (formula, names) = read.map_err(|fault| fault.in_source("formula", text))?;
        Ok(Self { formula, leading_names: names.into_iter().map(String::from).collect() })
    }

    /// Reads a file that holds one formula, on any number of lines.
    ///
    /// # Errors
    /// As [`NamedFormula::parse`], or if the file cannot be read.
    pub fn load(path: impl AsRef<Path>, variables: &[impl AsRef<str>]) -> Result<Self, InputError> {
        checked(variables)?;
        let (name, bytes) = (path.as_ref().to_string_lossy(), read_file(path.as_ref())?);
        Self::parse(&decode(&name, &bytes)?, variables).map_err(|error| error.with_source_name(&name))
    }
}

impl Poly {
    /// Reads a polynomial, and multiplies it by the least common denominator of its coefficients.
    ///
    /// ```
    /// let poly = pianomover::Poly::parse("x/2 - 0.2", &["x"])?;
    /// assert_eq!(poly.to_text(&["x"]), "5*x - 2");
    /// # Ok::<(), pianomover::InputError>(())
    /// ```
    pub fn parse(text: &str, variables: &[impl AsRef<str>]) -> Result<Self, InputError> {
        Parser::new(text, &checked(variables)?, &mut Allowance::default())
            .and_then(Parser::whole_polynomial)
            .map_err(|fault| fault.in_source("polynomial", text))
    }
}

fn checked(variables: &[impl AsRef<str>]) -> Result<Vec<&str>, InputError> {
    let names: Vec<&str> = variables.iter().map(AsRef::as_ref).collect();
    let mut start = 0;
    for (index, name) in names.iter().enumerate() {
        check_variable(name, &names[..index], Span::new(start, start + name.len()))
            .map_err(|fault| fault.in_source("variables", &names.join(",")))?;
        start += name.len() + 1;
    }
    Ok(names)
}

#[cfg(test)]
mod tests;
