//! From terms to their values.
//!
//! Constants are numbered as they are declared, and bound variables after them by depth. A Boolean
//! variable is a real one that stands for "true" where it is positive.

use std::rc::Rc;

use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashMap;

use super::division::Divisions;
use super::sexpr::{Kind, Sexpr};
use super::value::{Arithmetic, Real, Value};
use crate::formula::{Expansion, Formula, Quantifier};
use crate::input::limits::{DEPTH, VARIABLES, too_deep};
use crate::input::{Allowance, Fault, Parsed, Span, counted, printable, quoted};
use crate::number::{Rational, Relation};
use crate::poly::Poly;

const OPERATORS: &str = "the operators are `+ - * / ^ abs to_real`, `< <= = distinct >= >`, `not and or xor => ite`, `let`, `exists`, `forall` and `!`";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Bool,
    Real,
}

impl Sort {
    pub fn read(sort: &Sexpr, text: &str) -> Parsed<Self> {
        match sort.kind {
            Kind::Symbol("Bool") => Ok(Self::Bool),
            Kind::Symbol("Real") => Ok(Self::Real),
            _ => Err(Fault::new(
                format!("the sort {} is not supported", quoted(sort.span.text(text))),
                sort.span,
            )
            .help("the sorts are `Real` and `Bool`")),
        }
    }

    pub fn variable(self, variable: usize) -> Value {
        match self {
            Self::Bool => Value::Bool(Formula::atom(Poly::variable(variable), Relation::Greater)),
            Self::Real => Value::Real(Expansion::variable(variable).into()),
        }
    }
}

/// A function with parameters. Its body is read again at each use.
pub(super) struct Function<'a> {
    pub parameters: Vec<(&'a str, Sort)>,
    pub sort: Sort,
    pub body: Sexpr<'a>,
    /// What was declared and defined before it, which is all that its body can name.
    pub scope: Checkpoint,
}

pub(super) enum Definition<'a> {
    Value(Value),
    Function(Rc<Function<'a>>),
}

/// How much had been declared and defined at some time.
#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint {
    names: usize,
    constants: usize,
    divisions: usize,
}

/// The names in scope, and the reader of terms that use them.
pub(super) struct Terms<'a> {
    text: &'a str,
    /// Each with its place in `names`.
    globals: FxHashMap<&'a str, (usize, Definition<'a>)>,
    /// How many of `names` the term being read can see.
    visible: usize,
    /// The keys of `globals`, in the order of the text.
    names: Vec<&'a str>,
    constants: Vec<(&'a str, Sort)>,
    /// For each name that `let`, a quantifier or a call binds, its values from the outside in.
    locals: FxHashMap<&'a str, Vec<Value>>,
    /// How many bound variables are in scope, and how many terms and calls are being read.
    bound: usize,
    depth: usize,
    calls: usize,
    divisions: Divisions,
    allowance: Allowance,
}

impl<'a> Terms<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            globals: FxHashMap::default(),
            visible: usize::MAX,
            names: Vec::new(),
            constants: Vec::new(),
            locals: FxHashMap::default(),
            bound: 0,
            depth: 0,
            calls: 0,
            divisions: Divisions::default(),
            allowance: Allowance::default(),
        }
    }

    pub fn constants(&self) -> &[(&'a str, Sort)] {
        &self.constants
    }

    pub fn divisions(&self) -> &Divisions {
        &self.divisions
    }

    pub fn arithmetic(&mut self, at: Span) -> Arithmetic<'_> {
        Arithmetic { allowance: &mut self.allowance, at }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            names: self.names.len(),
            constants: self.constants.len(),
            divisions: self.divisions.count(),
        }
    }

    /// Forgets what came after a checkpoint.
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        for name in self.names.drain(checkpoint.names..) {
            self.globals.remove(name);
        }
        self.constants.truncate(checkpoint.constants);
        self.divisions.truncate(checkpoint.divisions);
    }

    pub fn define(&mut self, name: &Sexpr<'a>, definition: Definition<'a>) -> Parsed<()> {
        let text = name.symbol("a name")?;
        if matches!(text, "true" | "false")
            || self.globals.insert(text, (self.names.len(), definition)).is_some()
        {
            return Err(Fault::new(format!("{} has a meaning already", quoted(text)), name.span)
                .help("choose another name"));
        }
        self.names.push(text);
        Ok(())
    }

    pub fn declare(&mut self, name: &Sexpr<'a>, sort: Sort) -> Parsed<()> {
        let text = name.symbol("a name")?;
        if printable(text) != text {
            return Err(Fault::new("a model could not print this name", name.span)
                .help("remove its control characters"));
        }
        self.define(name, Definition::Value(sort.variable(self.next_variable(name.span)?)))?;
        self.constants.push((text, sort));
        Ok(())
    }

    fn next_variable(&self, at: Span) -> Parsed<usize> {
        match self.constants.len() + self.bound {
            VARIABLES => {
                Err(Fault::new(format!("there are more than the limit of {VARIABLES} variables"), at))
            }
            next => Ok(next),
        }
    }

    pub fn formula(&mut self, term: &Sexpr<'a>) -> Parsed<Formula> {
        as_formula(self.value(term)?, term)
    }

    fn real(&mut self, term: &Sexpr<'a>) -> Parsed<Real> {
        as_real(self.value(term)?, term)
    }

    pub fn of_sort(&mut self, term: &Sexpr<'a>, sort: Sort) -> Parsed<Value> {
        match sort {
            Sort::Bool => self.formula(term).map(Value::Bool),
            Sort::Real => self.real(term).map(Value::Real),
        }
    }

    fn value(&mut self, term: &Sexpr<'a>) -> Parsed<Value> {
        // The length of the text does not account for a body that is read again.
        self.allowance.spend(u64::from(self.calls > 0), term.span)?;
        match &term.kind {
            Kind::Number => Ok(Value::Real(
                Expansion::constant(Rational::read(self.text, term.span, &mut self.allowance)?).into(),
            )),
            Kind::Symbol(name) => self.named(name, term.span),
            Kind::List(_) if self.depth == DEPTH => Err(too_deep(term.span)),
            Kind::List(items) if !items.is_empty() => {
                self.depth += 1;
                let value = self.application(&items[0], &items[1..], term.span)?;
                self.depth -= 1;
                Ok(value)
            }
            _ => Err(term.expected("a term")),
        }
    }

    fn named(&mut self, name: &str, at: Span) -> Parsed<Value> {
        let local = self.locals.get(name).and_then(|values| values.last());
        let global = self.globals.get(name).filter(|(place, _)| *place < self.visible);
        match (local, global.map(|(_, definition)| definition)) {
            (Some(value), _) | (None, Some(Definition::Value(value))) => {
                Arithmetic { allowance: &mut self.allowance, at }.copy(value)
            }
            (None, Some(Definition::Function(function))) => {
                Err(wrong_count(name, function.parameters.len(), at))
            }
            _ if matches!(name, "true" | "false") => Ok(Value::Bool(Formula::constant(name == "true"))),
            _ => Err(Fault::new(format!("unknown name {}", quoted(name)), at)
                .help("declare it first, as in `(declare-const x Real)`")),
        }
    }

    fn application(&mut self, head: &Sexpr<'a>, operands: &[Sexpr<'a>], at: Span) -> Parsed<Value> {
        let unsupported = |text: &str| {
            Fault::new(format!("{} is not supported", quoted(head.span.text(text))), head.span)
                .help(OPERATORS)
        };
        let Kind::Symbol(name) = head.kind else {
            return Err(unsupported(self.text));
        };
        let global = self.globals.get(name).filter(|(place, _)| *place < self.visible);
        let is_visible = global.is_some();
        if let Some((_, Definition::Function(function))) = global {
            return self.call(name, &function.clone(), operands, at);
        }
        Ok(match (name, operands) {
            ("let", [bindings, body]) => {
                let pairs = bindings.bindings("`(name term)`")?.into_iter();
                let values =
                    pairs.map(|(name, term)| Ok((name, self.value(term)?))).collect::<Parsed<_>>()?;
                self.with_locals(values, |terms| terms.value(body))?
            }
            ("exists", [variables, body]) => {
                Value::Bool(self.quantified(Quantifier::Exists, variables, body)?)
            }
            ("forall", [variables, body]) => {
                Value::Bool(self.quantified(Quantifier::ForAll, variables, body)?)
            }
            ("!", [term, attributes @ ..]) => self.annotated(term, attributes)?,
            ("ite", [condition, then, otherwise]) => self.choice(condition, then, otherwise, at)?,
            ("not", [operand]) => Value::Bool(self.formula(operand)?.negated()),
            ("and" | "or", _) | ("=>" | "xor", [_, _, ..]) => {
                Value::Bool(self.connective(name, operands, at)?)
            }
            ("<" | "<=" | "=" | "distinct" | ">=" | ">", [_, _, ..]) => {
                Value::Bool(self.comparison(name, operands, at)?)
            }
            ("-", [operand]) => Value::Real(self.real(operand)?.negated()),
            ("+" | "*" | "to_real", [_]) | ("+" | "-" | "*" | "/", [_, _, ..]) => {
                Value::Real(self.chain(name, operands, at)?)
            }
            ("^", [base, exponent]) => Value::Real(self.power(base, exponent, at)?),
            ("abs", [operand]) => Value::Real(self.absolute(operand, at)?),
            ("not" | "abs" | "to_real", _) => return Err(wrong_count(name, 1, at)),
            ("let" | "exists" | "forall" | "^", _) => return Err(wrong_count(name, 2, at)),
            ("ite", _) => return Err(wrong_count(name, 3, at)),
            ("!" | "=>" | "xor" | "<" | "<=" | "=" | "distinct" | ">=" | ">" | "+" | "-" | "*" | "/", _) => {
                return Err(Fault::new(format!("`{name}` needs more operands"), at));
            }
            _ if is_visible => return Err(wrong_count(name, 0, at)),
            _ if self.globals.contains_key(name) => {
                return Err(Fault::new(
                    format!("{} is not defined before the function that uses it", quoted(name)),
                    at,
                ));
            }
            _ => return Err(unsupported(self.text)),
        })
    }

    fn with_locals<T>(
        &mut self,
        values: Vec<(&'a str, Value)>,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let names: Vec<&str> = values.iter().map(|(name, _)| *name).collect();
        values.into_iter().for_each(|(name, value)| self.locals.entry(name).or_default().push(value));
        let result = read(self)?;
        for name in names {
            self.locals.entry(name).or_default().pop();
        }
        Ok(result)
    }

    /// The body sees its parameters, but no name that is bound round the call.
    fn call(
        &mut self,
        name: &str,
        function: &Function<'a>,
        operands: &[Sexpr<'a>],
        at: Span,
    ) -> Parsed<Value> {
        if operands.len() != function.parameters.len() {
            return Err(wrong_count(name, function.parameters.len(), at));
        }
        let pairs = function.parameters.iter().zip(operands);
        let values = pairs
            .map(|(&(name, sort), term)| Ok((name, self.of_sort(term, sort)?)))
            .collect::<Parsed<_>>()?;
        let outer = std::mem::take(&mut self.locals);
        let visible = std::mem::replace(&mut self.visible, function.scope.names);
        self.calls += 1;
        let value = self.with_locals(values, |terms| terms.of_sort(&function.body, function.sort))?;
        self.calls -= 1;
        self.visible = visible;
        self.locals = outer;
        Ok(value)
    }

    fn quantified(&mut self, quantifier: Quantifier, list: &Sexpr<'a>, body: &Sexpr<'a>) -> Parsed<Formula> {
        let (mut variables, mut values) = (Vec::new(), Vec::new());
        for (name, sort) in list.bindings("`(name sort)`")? {
            let variable = self.next_variable(sort.span)?;
            self.bound += 1;
            variables.push(variable);
            values.push((name, Sort::read(sort, self.text)?.variable(variable)));
        }
        let scope = self.with_locals(values, |terms| terms.formula(body))?;
        self.bound -= variables.len();
        Ok(Formula::bound(quantifier, &variables, scope))
    }

    /// Of all attributes, only `:named` has a meaning here.
    fn annotated(&mut self, term: &Sexpr<'a>, attributes: &[Sexpr<'a>]) -> Parsed<Value> {
        let value = self.value(term)?;
        for pair in attributes.windows(2).filter(|pair| matches!(pair[0].kind, Kind::Symbol(":named"))) {
            if self.bound > 0 || self.calls > 0 {
                return Err(Fault::new(
                    "a name for a term under a quantifier or in a function is not supported",
                    pair[1].span,
                ));
            }
            let copy = self.arithmetic(term.span).copy(&value)?;
            self.define(&pair[1], Definition::Value(copy))?;
        }
        Ok(value)
    }

    fn choice(
        &mut self,
        condition: &Sexpr<'a>,
        then: &Sexpr<'a>,
        otherwise: &Sexpr<'a>,
        at: Span,
    ) -> Parsed<Value> {
        let (condition, first, second) =
            (self.formula(condition)?, self.value(then)?, self.value(otherwise)?);
        let mut arithmetic = self.arithmetic(at);
        match first {
            Value::Bool(first) => {
                arithmetic.choose_formula(condition, first, as_formula(second, otherwise)?).map(Value::Bool)
            }
            Value::Real(first) => {
                arithmetic.choose(&condition, first, as_real(second, otherwise)?).map(Value::Real)
            }
        }
    }

    fn connective(&mut self, name: &str, operands: &[Sexpr<'a>], at: Span) -> Parsed<Formula> {
        let mut parts = operands.iter().map(|term| self.formula(term)).collect::<Parsed<Vec<_>>>()?;
        match name {
            "and" => Ok(Formula::all(parts)),
            "or" => Ok(Formula::any(parts)),
            "=>" => {
                parts[..operands.len() - 1].iter_mut().for_each(|premise| *premise = premise.negated());
                Ok(Formula::any(parts))
            }
            _ => parts.into_iter().try_fold(Formula::constant(false), |odd, part| {
                self.arithmetic(at).equivalent(part.negated(), odd)
            }),
        }
    }

    /// `distinct` compares every two operands, and the others each operand with the next.
    fn comparison(&mut self, name: &str, operands: &[Sexpr<'a>], at: Span) -> Parsed<Formula> {
        let relation = match name {
            "<" => Relation::Less,
            "<=" => Relation::LessOrEqual,
            "=" => Relation::Equal,
            ">=" => Relation::GreaterOrEqual,
            ">" => Relation::Greater,
            _ => Relation::NotEqual,
        };
        let values = operands.iter().map(|term| self.value(term)).collect::<Parsed<Vec<_>>>()?;
        let (mut arithmetic, mut parts) = (self.arithmetic(at), Vec::new());
        for second in 1..values.len() {
            for first in if relation == Relation::NotEqual { 0 } else { second - 1 }..second {
                arithmetic.allowance.spend(u64::from(first + 1 < second), at)?;
                let b = arithmetic.copy(&values[second])?;
                parts.push(match (arithmetic.copy(&values[first])?, relation) {
                    (Value::Bool(a), Relation::Equal) => {
                        arithmetic.equivalent(a, as_formula(b, &operands[second])?)?
                    }
                    (Value::Bool(a), Relation::NotEqual) => {
                        arithmetic.equivalent(a.negated(), as_formula(b, &operands[second])?)?
                    }
                    (a, _) => arithmetic.compare(
                        as_real(a, &operands[first])?,
                        relation,
                        as_real(b, &operands[second])?,
                    )?,
                });
            }
        }
        Ok(Formula::all(parts))
    }

    /// An operator applied from left to right.
    fn chain(&mut self, name: &str, operands: &[Sexpr<'a>], at: Span) -> Parsed<Real> {
        let mut result = self.real(&operands[0])?;
        for operand in &operands[1..] {
            let next = self.real(operand)?;
            let arithmetic = &mut Arithmetic { allowance: &mut self.allowance, at };
            result = match name {
                "+" => arithmetic.sum(result, next)?,
                "-" => arithmetic.sum(result, next.negated())?,
                "*" => arithmetic.product(result, next)?,
                _ => self.divisions.divide(result, next, self.constants.len(), arithmetic)?,
            };
        }
        Ok(result)
    }

    fn power(&mut self, base: &Sexpr<'a>, exponent: &Sexpr<'a>, at: Span) -> Parsed<Real> {
        let (base, value) = (self.real(base)?, self.real(exponent)?.as_constant());
        let whole =
            value.filter(|value| value.denominator().is_one()).and_then(|value| value.numerator().to_u32());
        let whole = whole
            .filter(|&whole| whole > 0)
            .ok_or_else(|| exponent.expected("a whole number of at least 1 as the exponent"))?;
        self.arithmetic(at).power(base, whole)
    }

    fn absolute(&mut self, operand: &Sexpr<'a>, at: Span) -> Parsed<Real> {
        let value = self.real(operand)?;
        let mut arithmetic = self.arithmetic(at);
        let (compared, negated) = (arithmetic.copy_real(&value)?, arithmetic.copy_real(&value)?.negated());
        let is_negative = arithmetic.compare(compared, Relation::Less, Expansion::default().into())?;
        arithmetic.choose(&is_negative, negated, value)
    }
}

fn as_formula(value: Value, term: &Sexpr) -> Parsed<Formula> {
    match value {
        Value::Bool(formula) => Ok(formula),
        Value::Real(_) => Err(term.expected("a term of sort `Bool`, found one of sort `Real`")),
    }
}

fn as_real(value: Value, term: &Sexpr) -> Parsed<Real> {
    match value {
        Value::Real(real) => Ok(real),
        Value::Bool(_) => Err(term.expected("a term of sort `Real`, found one of sort `Bool`")),
    }
}

fn wrong_count(name: &str, count: usize, at: Span) -> Fault {
    Fault::new(format!("{} takes {}", quoted(name), counted(count, "operand")), at)
}
