//! S-expressions, each with its place in the text.

use crate::input::limits::{DEPTH, VALUES, too_deep, too_many_values};
use crate::input::{Fault, Parsed, Span};

pub(super) struct Sexpr<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

pub(super) enum Kind<'a> {
    /// A symbol or a keyword. `|x|` is the same symbol as `x`.
    Symbol(&'a str),
    /// A word that begins with a digit, or with a minus and a digit. Its text is at the span.
    Number,
    /// A string. Its text, with the quotes, is at the span.
    Text,
    List(Vec<Sexpr<'a>>),
}

impl<'a> Sexpr<'a> {
    /// `what` says what was expected, for the error.
    pub fn symbol(&self, what: &str) -> Parsed<&'a str> {
        match self.kind {
            Kind::Symbol(name) => Ok(name),
            _ => Err(self.expected(what)),
        }
    }

    pub fn list(&self, what: &str) -> Parsed<&[Self]> {
        match &self.kind {
            Kind::List(items) => Ok(items),
            _ => Err(self.expected(what)),
        }
    }

    /// A list of pairs such as `((x Real) (y Real))`, each of which begins with another name.
    pub fn bindings(&self, what: &str) -> Parsed<Vec<(&'a str, &Self)>> {
        let (mut pairs, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for pair in self.list(&format!("a list of {what}"))? {
            let [name, second] = pair.list(what)? else {
                return Err(pair.expected(what));
            };
            pairs.push((name.symbol("a name")?, second));
            if !seen.insert(pairs[pairs.len() - 1].0) {
                return Err(Fault::new("this name is bound twice in one list", name.span));
            }
        }
        Ok(pairs)
    }

    pub fn expected(&self, what: &str) -> Fault {
        Fault::new(format!("expected {what}"), self.span)
    }
}

/// Reads the expressions of a text one at a time, so that nothing after `(exit)` is looked at.
pub(super) struct Reader<'a> {
    text: &'a str,
    offset: usize,
    count: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, count: 0 }
    }

    pub fn next_expression(&mut self) -> Parsed<Option<Sexpr<'a>>> {
        self.peek().map(|first| self.expression(first, 0)).transpose()
    }

    /// Passes white space and comments, and gives the next character.
    fn peek(&mut self) -> Option<char> {
        loop {
            let rest = self.text[self.offset..].trim_start();
            self.offset = self.text.len() - rest.len();
            if !rest.starts_with(';') {
                return rest.chars().next();
            }
            self.offset += rest.find('\n').unwrap_or(rest.len());
        }
    }

    fn expression(&mut self, first: char, depth: usize) -> Parsed<Sexpr<'a>> {
        let (start, rest) = (self.offset, &self.text[self.offset..]);
        let here = Span::new(start, start + first.len_utf8());
        self.count += 1;
        if self.count > VALUES {
            return Err(too_many_values(here));
        }
        let closing = |from: usize| {
            let length = rest[from..].find(first).map(|end| from + end + 1);
            length.ok_or_else(|| Fault::new(format!("this `{first}` is never closed"), here))
        };
        let (kind, length) = match first {
            '(' if depth == DEPTH => return Err(too_deep(here)),
            '(' => return self.list(here, depth),
            ')' => return Err(Fault::new("this bracket closes nothing", here)),
            '|' => closing(1).map(|length| (Kind::Symbol(&rest[1..length - 1]), length))?,
            '"' => {
                // Inside a string, two quotes stand for one.
                let mut length = closing(1)?;
                while rest[length..].starts_with('"') {
                    length = closing(length + 1)?;
                }
                (Kind::Text, length)
            }
            _ => {
                let length =
                    rest.find(|c: char| c.is_whitespace() || "()|\";".contains(c)).unwrap_or(rest.len());
                let is_number =
                    rest.strip_prefix('-').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit());
                (if is_number { Kind::Number } else { Kind::Symbol(&rest[..length]) }, length)
            }
        };
        self.offset += length;
        Ok(Sexpr { kind, span: Span::new(start, self.offset) })
    }

    fn list(&mut self, opening: Span, depth: usize) -> Parsed<Sexpr<'a>> {
        self.offset += 1;
        let mut items = Vec::new();
        loop {
            match self.peek() {
                None => return Err(Fault::new("this bracket is never closed", opening)),
                Some(')') => break,
                Some(first) => items.push(self.expression(first, depth + 1)?),
            }
        }
        self.offset += 1;
        Ok(Sexpr { kind: Kind::List(items), span: Span::new(opening.start, self.offset) })
    }
}
