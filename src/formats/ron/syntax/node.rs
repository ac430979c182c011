//! Values, and the checks that they have the expected form.

use std::cell::OnceCell;

use super::token::name_length;
use super::{number, numeric, string};
use crate::input::{Allowance, Fault, Parsed, Span, quoted, suggestion};
use crate::number::{Rational, decimal_comma};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats::ron) enum Kind {
    Number,
    String,
    /// Items in round or square brackets.
    Group,
    /// A name, perhaps with items in round brackets.
    Named,
}

pub(in crate::formats::ron) struct Node<'a> {
    pub kind: Kind,
    /// The value as written, and where that starts.
    source: &'a str,
    start: usize,
    /// The name, as written, of the field that this is the value of, or nothing.
    key: &'a str,
    /// A [numeric group](numeric) is split into items only if they are asked for.
    items: OnceCell<Box<[Node<'a>]>>,
}

/// A name without the mark of a raw identifier.
fn plain_name(written: &str) -> &str {
    written.strip_prefix("r#").unwrap_or(written)
}

impl<'a> Node<'a> {
    /// The value written at `start`. `items` is `None` for a numeric group.
    pub(super) fn new(kind: Kind, source: &'a str, start: usize, items: Option<Box<[Self]>>) -> Self {
        Self { kind, source, start, key: "", items: items.map_or_else(OnceCell::new, OnceCell::from) }
    }

    pub(super) fn with_key(self, key: &Self) -> Self {
        Self { key: key.source, ..self }
    }

    pub fn span(&self) -> Span {
        Span::new(self.start, self.start + self.source.len())
    }

    pub fn name(&self) -> Option<&'a str> {
        (self.kind == Kind::Named).then(|| plain_name(&self.source[..name_length(self.source)]))
    }

    /// The place of the name, or of the whole value if it has none.
    pub fn head(&self) -> Span {
        self.name().map_or(self.span(), |_| Span::new(self.start, self.start + name_length(self.source)))
    }

    /// The name of the field that this is the value of.
    pub fn key(&self) -> Option<&'a str> {
        Some(plain_name(self.key)).filter(|key| !key.is_empty())
    }

    fn key_span(&self) -> Span {
        let start = self.start - (self.source.as_ptr().addr() - self.key.as_ptr().addr());
        Span::new(start, start + self.key.len())
    }

    pub fn items(&self) -> &[Self] {
        let node = |item: &'a str| {
            let start = self.start + Span::of(item, self.source).start;
            if item.starts_with(['(', '[']) {
                Self::new(Kind::Group, item, start, None)
            } else {
                Self::new(Kind::Number, item, start, Some(Box::default()))
            }
        };
        self.items.get_or_init(|| numeric::items(self.source).map(node).collect())
    }

    /// The text of a numeric group that has not been split.
    fn numeric_group(&self) -> Option<&'a str> {
        self.items.get().is_none().then_some(self.source)
    }

    /// Reads each item of a list or tuple in the same way.
    pub fn each<T>(&self, what: &str, read: impl FnMut(&Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.list(what)?.iter().map(read).collect()
    }

    /// The numbers in brackets.
    pub fn tuple(&self, what: &str, allowance: &mut Allowance) -> Parsed<Vec<Rational>> {
        match self.numeric_group().and_then(numeric::tuple) {
            Some(numbers) => Ok(numbers),
            None => self.each(what, |item| item.number(allowance)),
        }
    }

    /// The numbers of each tuple in a list.
    pub fn tuples(&self, [list, tuple]: [&str; 2], allowance: &mut Allowance) -> Parsed<Vec<Vec<Rational>>> {
        match self.numeric_group().and_then(numeric::tuples) {
            Some(tuples) => Ok(tuples),
            None => self.each(list, |item| item.tuple(tuple, allowance)),
        }
    }

    /// The value of a field, outside any `Some(..)`, unless it is left out or `None`.
    pub fn optional_field(&self, key: &str) -> Option<&Self> {
        let node = self.field(key)?;
        if node.kind != Kind::Named {
            return Some(node);
        }
        match (node.name(), node.items()) {
            (Some("None"), []) => None,
            (Some("Some"), [inner]) if inner.key.is_empty() => Some(inner),
            _ => Some(node),
        }
    }

    fn field(&self, key: &str) -> Option<&Self> {
        self.items().iter().find(|item| item.key() == Some(key))
    }

    pub fn expected(&self, what: &str) -> Fault {
        let first_line = self.source.lines().next().unwrap_or_default();
        Fault::new(format!("expected {what}, found {}", quoted(first_line)), self.span())
    }

    /// The items of a list or tuple.
    pub fn list(&self, what: &str) -> Parsed<&[Self]> {
        if self.kind != Kind::Group || self.items().iter().any(|item| !item.key.is_empty()) {
            return Err(self.expected(what));
        }
        Ok(self.items())
    }

    /// The `N` unnamed items of a value that is written as `usage`.
    pub fn arguments<const N: usize>(&self, usage: &str) -> Parsed<&[Self; N]> {
        let items = self.items().iter().all(|item| item.key.is_empty()).then_some(self.items());
        items.and_then(|items| items.try_into().ok()).ok_or_else(|| {
            let fault = Fault::new(format!("this is not in the form `{usage}`"), self.span());
            self.decimal_comma()
                .unwrap_or(fault.help("check the brackets, and leave out the names of fields"))
        })
    }

    /// The fields of a structure, whose name may be left out.
    pub fn structure(&self, name: &'static str, keys: &'static [&'static str]) -> Parsed<Fields<'_, 'a>> {
        let usage = || format!("write `{name}({}: ...)`", keys.join(": ..., "));
        if self.kind != Kind::Group && self.name() != Some(name) {
            return Err(self.expected(&format!("`{name}(...)`")).help(usage()));
        }
        for (index, item) in self.items().iter().enumerate() {
            let Some(key) = item.key() else {
                let comma = index.checked_sub(1).and_then(|before| self.items()[before].comma_before(item));
                let fault = || Fault::new("this value has no field name", item.span()).help(usage());
                return Err(comma.filter(|_| !self.items()[0].key.is_empty()).unwrap_or_else(fault));
            };
            if !keys.contains(&key) {
                return Err(Fault::new(
                    format!("unknown field {} in `{name}`", quoted(key)),
                    item.key_span(),
                )
                .help(suggestion(key, "fields", keys)));
            }
            if let Some(first) = self.items()[..index].iter().find(|earlier| earlier.key() == Some(key)) {
                return Err(Fault::new(format!("the field `{key}` is given twice"), item.key_span())
                    .also(first.key_span(), "first given here")
                    .help("keep one of them"));
            }
        }
        Ok(Fields { node: self, name })
    }

    /// The fault for this number and the next, if they read as one decimal with a comma.
    fn comma_before(&self, next: &Self) -> Option<Fault> {
        let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let whole = self.source.trim_start_matches(['-', '+', '−']);
        (self.span().end + 1 == next.start && digits(whole) && digits(next.source))
            .then(|| decimal_comma(self.span().to(next.span())))
    }

    /// For a tuple with too many items: the fault for a decimal comma, if the spacing shows one.
    pub fn decimal_comma(&self) -> Option<Fault> {
        let spaced = self.items().windows(2).any(|pair| pair[0].span().end + 1 < pair[1].start);
        self.items().windows(2).find_map(|pair| pair[0].comma_before(&pair[1])).filter(|_| spaced)
    }

    pub fn number(&self, allowance: &mut Allowance) -> Parsed<Rational> {
        match self.kind {
            Kind::Number => number::read(self.source, allowance).map_err(|fault| self.moved(fault)),
            Kind::String => {
                self.read_string(|text| Rational::read(text, Span::new(0, text.len()), allowance))
            }
            _ => Err(self
                .expected("a number")
                .help("write a finite number, such as 3, -0.25, 1e-6 or \"1/3\"")),
        }
    }

    pub fn string(&self) -> Parsed<String> {
        if self.kind != Kind::String {
            return Err(self.expected("a string").help("put the text in double quotes"));
        }
        string::read(self.source).map_err(|fault| self.moved(fault))
    }

    /// Reads what a string holds, and carries the places of a fault over to the whole text.
    pub fn read_string<T>(&self, read: impl FnOnce(&str) -> Parsed<T>) -> Parsed<T> {
        read(&self.string()?)
            .map_err(|fault| self.moved(fault.moved(|offset| string::literal_offset(self.source, offset))))
    }

    /// A fault whose places are counted from the start of this value, in the whole text.
    fn moved(&self, fault: Fault) -> Fault {
        fault.moved(|offset| self.start + offset)
    }
}

/// The fields of a structure: all known, and none given twice.
pub(in crate::formats::ron) struct Fields<'n, 'a> {
    node: &'n Node<'a>,
    name: &'static str,
}

impl<'n, 'a> Fields<'n, 'a> {
    pub fn required(&self, key: &str) -> Parsed<&'n Node<'a>> {
        self.node.field(key).ok_or_else(|| {
            Fault::new(format!("`{}` needs the field `{key}`", self.name), self.node.head())
                .help(format!("add `{key}: ...`"))
        })
    }

    /// A field that may be left out, be `None`, or be wrapped in `Some(..)`.
    pub fn optional(&self, key: &str) -> Option<&'n Node<'a>> {
        self.node.optional_field(key)
    }
}
