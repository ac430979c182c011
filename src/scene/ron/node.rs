//! Values, and the checks that they have the expected form.

use super::Text;
use crate::input::{Allowance, Fault, Parsed, Span, quoted, suggestion};
use crate::number::{Rational, decimal_comma};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::scene) enum Kind {
    Number,
    String,
    /// Items in round or square brackets.
    Group,
    /// A name, perhaps with items in round brackets.
    Named,
}

pub(in crate::scene) struct Node<'a> {
    pub kind: Kind,
    /// The value as written, and where that starts.
    pub(super) source: &'a str,
    pub(super) start: usize,
    /// The name of the field that this is the value of, or nothing.
    pub(super) key: &'a str,
    pub items: Box<[Node<'a>]>,
}

/// The name that the text begins with; empty if there is none.
pub(super) fn leading_name(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())]
}

impl<'a> Node<'a> {
    pub fn span(&self) -> Span {
        Span::new(self.start, self.start + self.source.len())
    }

    pub fn name(&self) -> Option<&'a str> {
        (self.kind == Kind::Named).then(|| leading_name(self.source))
    }

    /// The place of the name, or of the whole value if it has none.
    pub fn head(&self) -> Span {
        self.name().map_or(self.span(), |name| Span::new(self.start, self.start + name.len()))
    }

    fn key_span(&self) -> Span {
        let start = self.start - (self.source.as_ptr().addr() - self.key.as_ptr().addr());
        Span::new(start, start + self.key.len())
    }

    pub fn expected(&self, what: &str) -> Fault {
        let first_line = self.source.lines().next().unwrap_or_default();
        Fault::new(format!("expected {what}, found {}", quoted(first_line)), self.span())
    }

    /// The items of a list or tuple.
    pub fn list(&self, what: &str) -> Parsed<&[Self]> {
        if self.kind != Kind::Group || self.items.iter().any(|item| !item.key.is_empty()) {
            return Err(self.expected(what));
        }
        Ok(&self.items)
    }

    /// The `N` unnamed items of a value that is written as `usage`.
    pub fn arguments<const N: usize>(&self, usage: &str) -> Parsed<&[Self; N]> {
        let items = self.items.iter().all(|item| item.key.is_empty()).then_some(&*self.items);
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
        for (index, item) in self.items.iter().enumerate() {
            if item.key.is_empty() {
                let comma = index.checked_sub(1).and_then(|before| self.items[before].comma_before(item));
                let fault = || Fault::new("this value has no field name", item.span()).help(usage());
                return Err(comma.filter(|_| !self.items[0].key.is_empty()).unwrap_or_else(fault));
            }
            if !keys.contains(&item.key) {
                return Err(Fault::new(
                    format!("unknown field {} in `{name}`", quoted(item.key)),
                    item.key_span(),
                )
                .help(suggestion(item.key, "fields", keys)));
            }
            if let Some(first) = self.items[..index].iter().find(|earlier| earlier.key == item.key) {
                return Err(Fault::new(format!("the field `{}` is given twice", item.key), item.key_span())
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
        let spaced = self.items.windows(2).any(|pair| pair[0].span().end + 1 < pair[1].start);
        self.items.windows(2).find_map(|pair| pair[0].comma_before(&pair[1])).filter(|_| spaced)
    }

    pub fn number(&self, source: &str, allowance: &mut Allowance) -> Parsed<Rational> {
        match self.kind {
            Kind::Number => Rational::read(source, self.span(), allowance),
            Kind::String => {
                let text = self.string(source)?;
                Rational::read(&text.value, Span::new(0, text.value.len()), allowance)
                    .map_err(|fault| fault.moved(|offset| text.source_offset(offset)))
            }
            _ => Err(self
                .expected("a number")
                .help("write a finite number, such as 3, -0.25, 1e-6 or \"1/3\"")),
        }
    }

    pub fn string(&self, source: &str) -> Parsed<Text> {
        if self.kind != Kind::String {
            return Err(self.expected("a string").help("put the text in double quotes"));
        }
        Text::read(source, self.span())
    }
}

/// The fields of a structure: all known, and none given twice.
pub(in crate::scene) struct Fields<'n, 'a> {
    node: &'n Node<'a>,
    name: &'static str,
}

impl<'n, 'a> Fields<'n, 'a> {
    fn get(&self, key: &str) -> Option<&'n Node<'a>> {
        self.node.items.iter().find(|item| item.key == key)
    }

    pub fn required(&self, key: &str) -> Parsed<&'n Node<'a>> {
        self.get(key).ok_or_else(|| {
            Fault::new(format!("`{}` needs the field `{key}`", self.name), self.node.head())
                .help(format!("add `{key}: ...`"))
        })
    }

    /// A field that may be left out, be `None`, or be wrapped in `Some(..)`.
    pub fn optional(&self, key: &str) -> Option<&'n Node<'a>> {
        let node = self.get(key)?;
        match (node.name(), &*node.items) {
            (Some("None"), []) => None,
            (Some("Some"), [inner]) if inner.key.is_empty() => Some(inner),
            _ => Some(node),
        }
    }
}
