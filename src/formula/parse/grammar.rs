//! Recursive descent, one method for each level of precedence, loosest first.
//!
//! A bracket may hold a polynomial or a statement, so every level returns a [`Value`] of either
//! kind and each operator checks its operands. Nothing is read twice.

use num_traits::{One, Signed, ToPrimitive};

use super::expansion::Expansion;
use super::token::{Token, name_length, next_token};
use super::variables::{check_room, unknown_name};
use crate::formula::prepare::{dual_if, leading_block};
use crate::formula::roots::IndexedRoot;
use crate::formula::tree::{Formula, Quantifier};
use crate::input::limits::{DEPTH, VARIABLES, too_deep};
use crate::input::{Allowance, Fault, Parsed, Span, quoted};
use crate::number::{Rational, Relation};
use crate::poly::Poly;

#[derive(Clone)]
enum Value {
    Polynomial(Expansion),
    Statement(Formula),
    /// It can only be a whole side of a comparison.
    Root(IndexedRoot),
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
    /// The variables of the quantifiers that are in the formula so far, in the order of the text.
    bound: Vec<&'a str>,
    /// Inside an odd number of `not`s, each statement is built as its negation.
    negated: bool,
    depth: usize,
    allowance: &'a mut Allowance,
}

type Level<'a> = fn(&mut Parser<'a>) -> Parsed<Value>;

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, variables: &[&'a str], allowance: &'a mut Allowance) -> Parsed<Self> {
        let mut parser = Self {
            text,
            token: Token::End,
            span: Span::default(),
            bound: Vec::new(),
            consumed: 0,
            scope: variables.to_vec(),
            negated: false,
            depth: 0,
            allowance,
        };
        parser.advance().map(|()| parser)
    }

    /// The formula, and the names in the block of quantifiers with which it begins.
    pub fn whole_formula(mut self) -> Parsed<(Formula, Vec<&'a str>)> {
        let value = self.whole()?;
        let formula = self.as_statement(value, 0)?;
        let count = match formula {
            Formula::Quantified(kind, ..) => leading_block(&formula, kind).0.len(),
            _ => 0,
        };
        // Those that stand for an indexed root have no names.
        let named = self.bound.iter().take(count).take_while(|name| !name.is_empty()).count();
        self.bound.truncate(named);
        Ok((formula, self.bound))
    }

    pub fn whole_polynomial(mut self) -> Parsed<Poly> {
        let value = self.whole()?;
        self.as_polynomial(value, 0)?.into_poly(self.allowance, Span::new(0, self.consumed))
    }

    fn whole(&mut self) -> Parsed<Value> {
        let value = self.equivalence()?;
        match self.token {
            Token::End => Ok(value),
            Token::Close => Err(Fault::new("this bracket closes nothing", self.span)),
            Token::Comma => Err(self.expected("an operator").help("join statements with `and` or `or`")),
            _ => Err(self.expected("an operator")),
        }
    }

    fn equivalence(&mut self) -> Parsed<Value> {
        let (start, bound) = (self.span.start, self.bound.len());
        let mut value = self.implication()?;
        while self.token == Token::Equivalent {
            let left = self.as_statement(value, start)?;
            self.advance()?;
            let right = self.statement(Self::implication)?;
            // Each side is written out twice.
            self.allowance.spend((left.size() + right.size()) as u64, self.since(start))?;
            // Negating both sides changes nothing, so only the result minds `self.negated`.
            let neither = Formula::all([left.negated(), right.negated()]);
            let same = Formula::any([Formula::all([left, right]), neither]);
            if same.depth() > 2 * DEPTH {
                return Err(too_deep(self.since(start)));
            }
            value = self.with_names_from(bound, dual_if(self.negated, same));
        }
        Ok(value)
    }

    /// `a ==> b ==> c` is `a ==> (b ==> c)`, and so `not a or not b or c`.
    fn implication(&mut self) -> Parsed<Value> {
        let (mut start, bound, mut parts) = (self.span.start, self.bound.len(), Vec::new());
        let mut last = self.disjunction()?;
        while self.token == Token::Implies {
            parts.push(self.as_statement(last, start)?.negated());
            self.advance()?;
            start = self.span.start;
            last = self.disjunction()?;
        }
        if parts.is_empty() {
            return Ok(last);
        }
        parts.push(self.as_statement(last, start)?);
        Ok(self.join(parts, Token::Or, bound))
    }

    fn disjunction(&mut self) -> Parsed<Value> {
        self.joined(Token::Or, Self::conjunction)
    }

    fn conjunction(&mut self) -> Parsed<Value> {
        self.joined(Token::And, Self::prefixed)
    }

    fn joined(&mut self, word: Token, level: Level<'a>) -> Parsed<Value> {
        let (start, bound) = (self.span.start, self.bound.len());
        let first = level(self)?;
        if self.token != word {
            return Ok(first);
        }
        let mut parts = vec![self.as_statement(first, start)?];
        while self.take(word)? {
            parts.push(self.statement(level)?);
        }
        Ok(self.join(parts, word, bound))
    }

    fn join(&mut self, parts: Vec<Formula>, word: Token, bound: usize) -> Value {
        let is_conjunction = (word == Token::And) != self.negated;
        self.with_names_from(bound, if is_conjunction { Formula::all(parts) } else { Formula::any(parts) })
    }

    /// A statement whose quantifiers are those from this place in `self.bound` on. A constant has none.
    fn with_names_from(&mut self, bound: usize, formula: Formula) -> Value {
        if formula.as_constant().is_some() {
            self.bound.truncate(bound);
        }
        Value::Statement(formula)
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
        let (outer, bound) = (self.scope.len(), self.bound.len());
        while self.scope.len() == outer || self.take(Token::Comma)? {
            if !matches!(self.token, Token::Name | Token::Implies)
                || name_length(self.span.text(self.text)) == 0
            {
                return Err(self.expected("a variable").help(USAGE));
            }
            check_room(&self.scope, self.span)?;
            self.scope.push(self.span.text(self.text));
            self.advance()?;
        }
        if !self.take(Token::Colon)? {
            return Err(self.expected("`:`").help(USAGE));
        }
        self.bound.extend(&self.scope[outer..]);
        let mut formula = self.statement(Self::equivalence)?;
        let exists = (quantifier == Quantifier::Exists) != self.negated;
        let quantifier = if exists { Quantifier::Exists } else { Quantifier::ForAll };
        if formula.as_constant().is_none() {
            for variable in (outer..self.scope.len()).rev() {
                formula = Formula::Quantified(quantifier, variable, Box::new(formula));
            }
        }
        self.scope.truncate(outer);
        Ok(self.with_names_from(bound, formula))
    }

    fn comparison(&mut self) -> Parsed<Value> {
        let (start, bound) = (self.span.start, self.bound.len());
        let mut left = self.sum()?;
        if !matches!(self.token, Token::Compare(_)) {
            return Ok(left);
        } else if let Value::Statement(_) = left {
            return self.as_polynomial(left, start).map(Value::Polynomial);
        }
        let mut atoms = Vec::new();
        while let Token::Compare(relation) = self.token {
            self.advance()?;
            let right_start = self.span.start;
            let right = self.sum()?;
            let (relation, at) =
                (if self.negated { relation.negated() } else { relation }, self.since(start));
            atoms.push(match (left, right.clone()) {
                (Value::Root(root), other) => {
                    self.root_atom(&root, relation, self.as_polynomial(other, right_start)?, at)?
                }
                (other, Value::Root(root)) => {
                    self.root_atom(&root, relation.mirrored(), self.as_polynomial(other, start)?, at)?
                }
                (left, right) => {
                    let right = self.as_polynomial(right, right_start)?.negated();
                    let difference = self.as_polynomial(left, start)?.plus(right, self.allowance, at)?;
                    Formula::atom(difference.into_poly(self.allowance, at)?, relation)
                }
            });
            left = right;
        }
        Ok(self.join(atoms, Token::And, bound))
    }

    fn root_atom(
        &mut self,
        root: &IndexedRoot,
        relation: Relation,
        value: Expansion,
        at: Span,
    ) -> Parsed<Formula> {
        let gap = Expansion::variable(root.variable).plus(value.negated(), self.allowance, at)?;
        self.bound.push("");
        Ok(root.compared(&gap.into_poly(self.allowance, at)?, relation))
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
        if self.is_word("root") && self.text[span.end..].trim_start().starts_with('(') {
            return self.nested(Self::root);
        }
        let value = match token {
            Token::Number => Value::Polynomial(Expansion::constant(self.number()?)),
            Token::Truth(truth) => Value::Statement(Formula::constant(truth != self.negated)),
            Token::Name => Value::Polynomial(Expansion::variable(self.variable(span).ok_or_else(|| {
                let called = self.text[span.end..].trim_start().starts_with('(');
                unknown_name(span.text(self.text), called, &self.scope, span)
            })?)),
            Token::Open => self.nested(Self::equivalence)?,
            _ => return Err(self.expected("a number, a variable or `(`")),
        };
        if token == Token::Open && self.token != Token::Close {
            return Err(self.expected("`)`").also(span, "this bracket is still open"));
        }
        self.advance()?;
        Ok(value)
    }

    /// What follows the word in `root(2, t: t^3 - x)`.
    fn root(&mut self) -> Parsed<Value> {
        const USAGE: &str = "write `root(2, t: t^3 - x*t + 1)` for the second real root in `t`";
        let pass = |parser: &mut Self, token: Token, what: &str| match parser.token == token {
            true => parser.advance(),
            false => Err(parser.expected(what).help(USAGE)),
        };
        pass(self, Token::Open, "`(`")?;
        let (variable, at) = (self.scope.len(), self.span);
        // Each root up to this one takes a variable.
        let most = VARIABLES.saturating_sub(variable);
        let number = at.text(self.text).parse().ok().filter(|number| (1..=most).contains(number));
        let number =
            number.ok_or_else(|| self.expected(&format!("a whole number from 1 to {most}")).help(USAGE))?;
        self.advance()?;
        pass(self, Token::Comma, "`,`")?;
        self.scope.push(self.span.text(self.text));
        pass(self, Token::Name, "a variable")?;
        pass(self, Token::Colon, "`:`")?;
        let start = self.span.start;
        let poly = self.polynomial(Self::sum)?.into_poly(self.allowance, Span::new(start, self.consumed))?;
        if poly.degree(variable) == 0 {
            return Err(
                Fault::new("this polynomial lacks the variable to solve for", self.since(start)).help(USAGE)
            );
        }
        self.allowance.spend((4 * number * (poly.term_count() + 4)) as u64, at)?;
        self.scope.pop();
        pass(self, Token::Close, "`)`")?;
        Ok(Value::Root(IndexedRoot { variable, poly, number }))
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
        if self.is_word("implies") {
            self.token = Token::Implies;
        }
        Ok(())
    }

    /// Whether the next token is a word that has a meaning only where no variable is named so.
    fn is_word(&self, word: &str) -> bool {
        self.token == Token::Name && self.span.text(self.text) == word && self.variable(self.span).is_none()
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
            Value::Polynomial(_) | Value::Root(_) => {
                Err(Fault::new("expected a comparison, found a polynomial", self.since(start))
                    .help("compare it with something, as in `... <= 0`"))
            }
        }
    }

    fn as_polynomial(&self, value: Value, start: usize) -> Parsed<Expansion> {
        match value {
            Value::Polynomial(expansion) => Ok(expansion),
            Value::Root(_) => {
                Err(Fault::new("a root can only be compared with a polynomial", self.since(start))
                    .help("name it first: `exists r: r = root(...) and ...`"))
            }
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
