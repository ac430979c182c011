//! Recursive descent, one method for each level of precedence, loosest first.
//!
//! A bracket may hold a polynomial or a statement, so every level returns a [`Value`] of either
//! kind and each operator checks its operands. Nothing is read twice.

use num_traits::{One, Signed, ToPrimitive};

use super::expansion::Expansion;
use super::token::{Token, name_length, next_token};
use super::variables::{check_room, unknown_name};
use crate::formula::tree::{Formula, Quantifier};
use crate::input::limits::{DEPTH, too_deep};
use crate::input::{Allowance, Fault, Parsed, Span, quoted};
use crate::number::Rational;
use crate::poly::Poly;

enum Value {
    Polynomial(Expansion),
    Statement(Formula),
}

pub(super) struct Parser<'a> {
    text: &'a str,
    /// The next token and its place.
    token: Token,
    span: Span,
    /// Where the token before it ended.
    consumed: usize,
    /// The free variables, then the bound ones from the outside in.
    scope: Vec<&'a str>,
    /// Inside an odd number of `not`s, each statement is built as its negation.
    negated: bool,
    depth: usize,
    allowance: &'a mut Allowance,
}

type Level<'a> = fn(&mut Parser<'a>) -> Parsed<Value>;

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, variables: &[&'a str], allowance: &'a mut Allowance) -> Parsed<Self> {
        let (token, span) = next_token(text, 0)?;
        Ok(Self {
            text,
            token,
            span,
            consumed: 0,
            scope: variables.to_vec(),
            negated: false,
            depth: 0,
            allowance,
        })
    }

    pub fn whole_formula(mut self) -> Parsed<Formula> {
        let value = self.whole()?;
        self.as_statement(value, 0)
    }

    pub fn whole_polynomial(mut self) -> Parsed<Poly> {
        let value = self.whole()?;
        self.as_polynomial(value, 0)?.into_poly(self.allowance, Span::new(0, self.consumed))
    }

    fn whole(&mut self) -> Parsed<Value> {
        let value = self.disjunction()?;
        match self.token {
            Token::End => Ok(value),
            Token::Close => Err(Fault::new("this bracket closes nothing", self.span)),
            Token::Comma => Err(self.expected("an operator").help("join statements with `and` or `or`")),
            _ => Err(self.expected("an operator")),
        }
    }

    fn disjunction(&mut self) -> Parsed<Value> {
        self.joined(Token::Or, Self::conjunction)
    }

    fn conjunction(&mut self) -> Parsed<Value> {
        self.joined(Token::And, Self::prefixed)
    }

    fn joined(&mut self, word: Token, level: Level<'a>) -> Parsed<Value> {
        let start = self.span.start;
        let first = level(self)?;
        if self.token != word {
            return Ok(first);
        }
        let mut parts = vec![self.as_statement(first, start)?];
        while self.take(word)? {
            parts.push(self.statement(level)?);
        }
        Ok(self.join(parts, word))
    }

    fn join(&self, parts: Vec<Formula>, word: Token) -> Value {
        Value::Statement(if (word == Token::And) != self.negated {
            Formula::all(parts)
        } else {
            Formula::any(parts)
        })
    }

    fn prefixed(&mut self) -> Parsed<Value> {
        match self.token {
            Token::Not => self.nested(|parser| {
                parser.negated ^= true;
                let negation = parser.statement(Self::prefixed)?;
                parser.negated ^= true;
                Ok(Value::Statement(negation))
            }),
            Token::Quantifier(quantifier) => self.nested(|parser| parser.quantified(quantifier)),
            _ => self.comparison(),
        }
    }

    fn quantified(&mut self, quantifier: Quantifier) -> Parsed<Value> {
        const USAGE: &str = "write `exists v: ...` or `forall u, v: ...`";
        let outer = self.scope.len();
        while self.scope.len() == outer || self.take(Token::Comma)? {
            if self.token != Token::Name {
                return Err(self.expected("a variable").help(USAGE));
            }
            check_room(&self.scope, self.span)?;
            self.scope.push(self.span.text(self.text));
            self.advance()?;
        }
        if !self.take(Token::Colon)? {
            return Err(self.expected("`:`").help(USAGE));
        }
        let mut formula = self.statement(Self::disjunction)?;
        let exists = (quantifier == Quantifier::Exists) != self.negated;
        let quantifier = if exists { Quantifier::Exists } else { Quantifier::ForAll };
        if formula.as_constant().is_none() {
            for variable in (outer..self.scope.len()).rev() {
                formula = Formula::Quantified(quantifier, variable, Box::new(formula));
            }
        }
        self.scope.truncate(outer);
        Ok(Value::Statement(formula))
    }

    fn comparison(&mut self) -> Parsed<Value> {
        let start = self.span.start;
        let first = self.sum()?;
        if !matches!(self.token, Token::Compare(_)) {
            return Ok(first);
        }
        let (mut left, mut atoms) = (self.as_polynomial(first, start)?, Vec::new());
        while let Token::Compare(relation) = self.token {
            self.advance()?;
            let right = self.polynomial(Self::sum)?;
            let at = self.since(start);
            let difference = left.plus(right.clone().negated(), self.allowance, at)?;
            let relation = if self.negated { relation.negated() } else { relation };
            atoms.push(Formula::atom(difference.into_poly(self.allowance, at)?, relation));
            left = right;
        }
        Ok(self.join(atoms, Token::And))
    }

    fn sum(&mut self) -> Parsed<Value> {
        let start = self.span.start;
        let mut value = self.product()?;
        while let sign @ (Token::Plus | Token::Minus) = self.token {
            let sum = self.as_polynomial(value, start)?;
            self.advance()?;
            let term = self.polynomial(Self::product)?;
            let term = if sign == Token::Minus { term.negated() } else { term };
            let at = self.since(start);
            value = Value::Polynomial(sum.plus(term, self.allowance, at)?);
        }
        Ok(value)
    }

    fn product(&mut self) -> Parsed<Value> {
        let start = self.span.start;
        let mut value = self.signed()?;
        while let operator @ (Token::Times | Token::Divide | Token::Name | Token::Open) = self.token {
            if matches!((operator, &value), (Token::Name | Token::Open, Value::Statement(_))) {
                return Err(self.expected("`and` or `or`"));
            }
            let product = self.as_polynomial(value, start)?;
            if matches!(operator, Token::Times | Token::Divide) {
                self.advance()?;
            }
            let factor =
                if operator == Token::Divide { self.divisor()? } else { self.polynomial(Self::signed)? };
            let at = self.since(start);
            value = Value::Polynomial(product.times(&factor, self.allowance, at)?);
        }
        Ok(value)
    }

    /// The reciprocal of what follows a `/`.
    fn divisor(&mut self) -> Parsed<Expansion> {
        let start = self.span.start;
        let divisor = self.polynomial(Self::signed)?;
        let reciprocal = reciprocal(&divisor, self.since(start))?;
        if self.token == Token::Open || (self.token == Token::Name && self.variable(self.span).is_some()) {
            return Err(Fault::new(
                "it is unclear how far this divisor reaches",
                self.since(start).to(self.span),
            )
            .help("write the `*`: `1/2*x` is half of `x`"));
        }
        Ok(reciprocal)
    }

    fn signed(&mut self) -> Parsed<Value> {
        match self.token {
            Token::Plus => self.nested(|parser| parser.polynomial(Self::signed)).map(Value::Polynomial),
            Token::Minus => {
                Ok(Value::Polynomial(self.nested(|parser| parser.polynomial(Self::signed))?.negated()))
            }
            _ => self.power(),
        }
    }

    fn power(&mut self) -> Parsed<Value> {
        let start = self.span.start;
        let base = self.primary()?;
        if self.token != Token::Power {
            return Ok(base);
        }
        let mut base = self.as_polynomial(base, start)?;
        let exponent = self.nested(|parser| parser.polynomial(Self::signed))?.as_constant();
        let at = self.since(start);
        let Some(exponent) = exponent.filter(|exponent| exponent.denominator().is_one()) else {
            return Err(Fault::new("an exponent must be a whole number", at)
                .help("remove a root by raising both sides to a power"));
        };
        if exponent.numerator().is_negative() {
            base = reciprocal(&base, at)?;
        }
        let exponent = exponent.numerator().magnitude().to_u32();
        let exponent = exponent.ok_or_else(|| Fault::new("this exponent is far beyond every limit", at))?;
        base.power(exponent, self.allowance, at).map(Value::Polynomial)
    }

    fn primary(&mut self) -> Parsed<Value> {
        let (token, span) = (self.token, self.span);
        let value = match token {
            Token::Number => Value::Polynomial(Expansion::constant(self.number()?)),
            Token::Truth(truth) => Value::Statement(Formula::constant(truth != self.negated)),
            Token::Name => Value::Polynomial(Expansion::variable(self.variable(span).ok_or_else(|| {
                let called = self.text[span.end..].trim_start().starts_with('(');
                unknown_name(span.text(self.text), called, &self.scope, span)
            })?)),
            Token::Open => self.nested(Self::disjunction)?,
            _ => return Err(self.expected("a number, a variable or `(`")),
        };
        if token == Token::Open && self.token != Token::Close {
            return Err(self.expected("`)`").also(span, "this bracket is still open"));
        }
        self.advance()?;
        Ok(value)
    }

    fn number(&mut self) -> Parsed<Rational> {
        if let Some(index) = self.span.text(self.text).find(['e', 'E']) {
            let start = self.span.start + index;
            if self.variable(Span::new(start, start + name_length(&self.text[start..]))).is_some() {
                return Err(Fault::new("this may be an exponent, or a product with a variable", self.span)
                    .help("write `2*e - 1` for the product, or `2*10^-1` for the exponent"));
            }
        }
        Rational::read(self.text, self.span, self.allowance)
    }

    /// The number of the innermost variable with the name at `span`.
    fn variable(&self, span: Span) -> Option<usize> {
        self.scope.iter().rposition(|&name| name == span.text(self.text))
    }
}

/// Moving through the tokens, and checking kinds.
impl<'a> Parser<'a> {
    fn advance(&mut self) -> Parsed<()> {
        self.consumed = self.span.end;
        (self.token, self.span) = next_token(self.text, self.consumed)?;
        Ok(())
    }

    fn take(&mut self, token: Token) -> Parsed<bool> {
        if self.token == token { self.advance().map(|()| true) } else { Ok(false) }
    }

    /// Passes the token that opens a level of nesting, and reads what is inside.
    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEPTH {
            return Err(too_deep(self.span));
        }
        self.advance()?;
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    fn since(&self, start: usize) -> Span {
        Span::new(start, self.consumed)
    }

    fn expected(&self, what: &str) -> Fault {
        let found =
            if self.token == Token::End { "the end".into() } else { quoted(self.span.text(self.text)) };
        Fault::new(format!("expected {what}, found {found}"), self.span)
    }

    fn statement(&mut self, level: Level<'a>) -> Parsed<Formula> {
        let start = self.span.start;
        let value = level(self)?;
        self.as_statement(value, start)
    }

    fn polynomial(&mut self, level: Level<'a>) -> Parsed<Expansion> {
        let start = self.span.start;
        let value = level(self)?;
        self.as_polynomial(value, start)
    }

    fn as_statement(&self, value: Value, start: usize) -> Parsed<Formula> {
        match value {
            Value::Statement(formula) => Ok(formula),
            Value::Polynomial(_) => {
                Err(Fault::new("expected a comparison, found a polynomial", self.since(start))
                    .help("compare it with something, as in `... <= 0`"))
            }
        }
    }

    fn as_polynomial(&self, value: Value, start: usize) -> Parsed<Expansion> {
        match value {
            Value::Polynomial(expansion) => Ok(expansion),
            Value::Statement(_) => {
                Err(Fault::new("expected a polynomial, found a comparison", self.since(start))
                    .help("a polynomial has only numbers, variables and `+ - * / ^`"))
            }
        }
    }
}

fn reciprocal(divisor: &Expansion, at: Span) -> Parsed<Expansion> {
    match divisor.as_constant() {
        Some(value) if value.is_zero() => Err(Fault::new("division by zero", at)),
        Some(value) => Ok(Expansion::constant(Rational::from(1) / value)),
        None => Err(Fault::new("only division by a constant is allowed", at)
            .help("multiply both sides by the divisor, minding its sign")),
    }
}
