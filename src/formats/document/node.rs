//! The tree, and its assembly within the limits on nesting and size.

use std::borrow::Cow;

use crate::input::limits::{DEPTH, VALUES, too_deep, too_many_values};
use crate::input::{Allowance, Fault, Parsed, Span, quoted};
use crate::number::Rational;

pub(in crate::formats) struct Node<'a> {
    pub span: Span,
    pub value: Value<'a>,
}

pub(in crate::formats) enum Value<'a> {
    /// `null` in JSON.
    Null,
    /// A string without its quotes and escapes, or a number or a word as written.
    Scalar(Cow<'a, str>),
    List(Vec<Node<'a>>),
    /// Keys and values in turn.
    Map(Vec<Node<'a>>),
}

impl<'a> Node<'a> {
    pub fn as_text(&self) -> Option<&str> {
        if let Value::Scalar(text) = &self.value { Some(text) } else { None }
    }

    pub fn text(&self) -> Parsed<&str> {
        self.as_text().ok_or_else(|| Fault::new("expected a single value", self.span))
    }

    pub fn number(&self, allowance: &mut Allowance) -> Parsed<Rational> {
        let text = self.as_text().ok_or_else(|| Fault::new("this is not a number", self.span))?;
        let place = |offset| if offset == 0 { self.span.start } else { self.span.end };
        Rational::read(text, Span::new(0, text.len()), allowance).map_err(|fault| fault.moved(place))
    }

    pub fn list(&self) -> Parsed<&[Self]> {
        match &self.value {
            Value::List(items) => Ok(items),
            _ => Err(Fault::new("expected a list, `[...]`", self.span)),
        }
    }

    /// The keys and the values of a map. Anything else has none.
    pub fn entries(&self) -> impl Iterator<Item = (&Self, &Self)> {
        let items = if let Value::Map(items) = &self.value { &items[..] } else { &[] };
        items.as_chunks().0.iter().map(|[key, value]| (key, value))
    }

    /// The value at a key, unless that is absent or null. The key may not be repeated.
    pub fn get(&self, key: &str) -> Parsed<Option<&Self>> {
        let mut found = self.entries().filter(|(written, _)| written.as_text() == Some(key));
        match (found.next(), found.next()) {
            (Some((first, _)), Some((second, _))) => {
                Err(Fault::new(format!("{} is given twice", quoted(key)), second.span)
                    .also(first.span, "first given here"))
            }
            (only, _) => Ok(only.map(|(_, value)| value).filter(|node| !matches!(node.value, Value::Null))),
        }
    }
}

/// Assembles trees from their values in the order written.
#[derive(Default)]
pub(super) struct Assembly<'a> {
    /// The finished documents, and then the items so far of each open list or map.
    items: Vec<Node<'a>>,
    /// For each open list or map, its first item, and its start in the text.
    open: Vec<(usize, usize)>,
    values: usize,
}

impl<'a> Assembly<'a> {
    pub fn add(&mut self, value: Value<'a>, span: Span) -> Parsed<()> {
        // An empty list or map counts too, so that the number of nodes is bounded.
        if !matches!(&value, Value::List(items) | Value::Map(items) if items.len() > 1) {
            self.values += 1;
        }
        if self.values > VALUES {
            return Err(too_many_values(span));
        }
        self.items.push(Node { span, value });
        Ok(())
    }

    pub fn open(&mut self, span: Span) -> Parsed<()> {
        if self.open.len() == DEPTH {
            return Err(too_deep(span));
        }
        self.open.push((self.items.len(), span.start));
        Ok(())
    }

    pub fn close(&mut self, value: fn(Vec<Node<'a>>) -> Value<'a>, end: usize) -> Parsed<()> {
        let Some((first, start)) = self.open.pop() else { return Ok(()) };
        let items = self.items.drain(first..).collect();
        self.add(value(items), Span::new(start, end.max(start)))
    }

    pub fn documents(self) -> Vec<Node<'a>> {
        self.items
    }
}
