//! A script, and the responses to it.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::commands::{Constant, Question, questions};
use super::term::Sort;
use crate::algebraic::AlgebraicNumber;
use crate::budget::{Budget, Limit};
use crate::cad::Decision;
use crate::formula::Formula;
use crate::input::{InputError, decode, printable, read_file};
use crate::number::Sign;

/// An SMT-LIB script in the logic `QF_NRA` or `NRA`. It is read whole before any of it is answered.
///
/// ```
/// use pianomover::{Budget, SmtScript};
///
/// let script: SmtScript = "(declare-const x Real) (assert (= (* 3 x) 2)) (check-sat) (get-value (x))".parse()?;
/// let responses: Vec<String> = script.responses(&Budget::default()).map(|r| r.to_string()).collect();
/// assert_eq!(responses, ["sat", "((x (/ 2.0 3.0)))"]);
/// # Ok::<(), pianomover::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct SmtScript {
    questions: Vec<Question>,
}

/// The response to one command. It displays as SMT-LIB has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SmtResponse {
    /// Some values of the constants satisfy the assertions.
    Sat,
    /// None do.
    Unsat,
    /// A limit ended the work. With `None`, the answer may depend on the value of a division by zero
    /// under a quantifier.
    Unknown(Option<Limit>),
    /// A model, some values, an `echo`, or the error that there is no model.
    Text(String),
}

impl fmt::Display for SmtResponse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Unknown(_) => "unknown",
            Self::Text(text) => text,
        })
    }
}

impl FromStr for SmtScript {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        Self::read("script", text.as_bytes())
    }
}

impl SmtScript {
    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be read, has a mistake, passes a limit on input, or uses what is not supported.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::read(&path.as_ref().to_string_lossy(), &read_file(path.as_ref())?)
    }

    fn read(name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        let text = decode(name, bytes)?;
        Ok(Self { questions: questions(&text).map_err(|fault| fault.in_source(name, &text))? })
    }

    /// The responses in order. Each is worked out when the iterator comes to it.
    pub fn responses(&self, budget: &Budget) -> impl Iterator<Item = SmtResponse> {
        let mut model = Model::None;
        self.questions.iter().map(move |question| {
            let response = match question {
                Question::Check { sufficient, necessary } => {
                    check(sufficient, necessary.as_ref(), &mut model, budget)
                }
                Question::Echo(text) => Ok(SmtResponse::Text(printable(text))),
                Question::Model(constants) => model.text(budget, |values| {
                    let define = |own: &Constant| {
                        format!(
                            "  (define-fun {} () {:?} {})\n",
                            symbol(&own.name),
                            own.sort,
                            value(own, values)
                        )
                    };
                    format!("(\n{})", constants.iter().map(define).collect::<String>())
                }),
                Question::Values(constants) => model.text(budget, |values| {
                    let pairs =
                        constants.iter().map(|own| format!("({} {})", symbol(&own.name), value(own, values)));
                    format!("({})", pairs.collect::<Vec<_>>().join("\n "))
                }),
            };
            response.unwrap_or_else(|limit| SmtResponse::Unknown(Some(limit)))
        })
    }
}

/// What the last check has left.
enum Model {
    None,
    Decided(Decision),
    Found(Vec<AlgebraicNumber>),
}

impl Model {
    fn text(
        &mut self,
        budget: &Budget,
        write: impl Fn(&[AlgebraicNumber]) -> String,
    ) -> Result<SmtResponse, Limit> {
        if let Self::Decided(decision) = self {
            *self = Self::Found(decision.witness(budget)?.unwrap_or_default());
        }
        Ok(SmtResponse::Text(match self {
            Self::Found(values) => write(values),
            _ => "(error \"there is no model, since the last answer was not sat\")".into(),
        }))
    }
}

fn check(
    sufficient: &Formula,
    necessary: Option<&Formula>,
    model: &mut Model,
    budget: &Budget,
) -> Result<SmtResponse, Limit> {
    *model = Model::None;
    let decision = Decision::of_sentence(sufficient, budget)?;
    if decision.truth() {
        *model = Model::Decided(decision);
        return Ok(SmtResponse::Sat);
    }
    Ok(match necessary {
        Some(necessary) if Decision::of_sentence(necessary, budget)?.truth() => SmtResponse::Unknown(None),
        _ => SmtResponse::Unsat,
    })
}

/// A name, between bars if it needs them.
fn symbol(name: &str) -> String {
    let is_simple = name.chars().all(|c| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c));
    let is_reserved = matches!(name, "!" | "_" | "as" | "let" | "exists" | "forall" | "match" | "par");
    let is_number = name.strip_prefix('-').unwrap_or(name).starts_with(|c: char| c.is_ascii_digit());
    if is_simple && !is_reserved && !is_number && !name.is_empty() {
        name.into()
    } else {
        format!("|{}|", printable(name))
    }
}

/// An irrational number is written as z3 writes it: its minimal polynomial, and which root it is.
fn value(constant: &Constant, values: &[AlgebraicNumber]) -> String {
    let number = &values[constant.variable];
    let signed =
        |integer: &BigInt, text: String| if integer.is_negative() { format!("(- {text})") } else { text };
    match (constant.sort, number.as_rational()) {
        (Sort::Bool, _) => (number.sign() == Sign::Positive).to_string(),
        (Sort::Real, Some(value)) => {
            let (above, below) = (value.numerator(), value.denominator());
            let size = above.magnitude();
            signed(
                above,
                if below.is_one() { format!("{size}.0") } else { format!("(/ {size}.0 {below}.0)") },
            )
        }
        (Sort::Real, None) => {
            let mut terms = Vec::new();
            number.polynomial().for_each_term(|exponents, coefficient| {
                let factor = signed(coefficient, coefficient.magnitude().to_string());
                let power = if exponents[0] == 1 { "x".into() } else { format!("(^ x {})", exponents[0]) };
                terms.push(match exponents[0] {
                    0 => factor,
                    _ if coefficient.is_one() => power,
                    _ => format!("(* {factor} {power})"),
                });
            });
            format!("(root-obj (+ {}) {})", terms.join(" "), number.root_number())
        }
    }
}
