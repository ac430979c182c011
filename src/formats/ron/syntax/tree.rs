//! Building the tree from what the `ron` crate parses, and explaining the syntax that it refuses.
//!
//! `serde` tells a visitor no places. So a cursor follows `ron` through the masked text, in which
//! only spaces and one separator can lie between one token and the next.

use std::fmt;

use ron::extensions::Extensions;
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess,
    Visitor,
};

use super::mask::{Masked, mask};
use super::node::{Kind, Node};
use super::token::name_length;
use crate::input::{Fault, Parsed, Span};

/// The one value that the text holds.
pub(in crate::formats::ron) fn parse(source: &str) -> Parsed<Node<'_>> {
    let Masked { text: masked, fault, extensions } = mask(source);
    let unwraps_some = extensions.contains(Extensions::UNWRAP_VARIANT_NEWTYPES);
    let mut tree =
        Tree { source, masked: &masked, unwraps_some, cursor: 0, open: Vec::new(), nodes: Vec::new() };
    // The mask has limited the nesting.
    let options = ron::Options::default().without_recursion_limit();
    let is_parsed = options.from_str_seed(&masked, &mut tree).is_ok() && masked.len() == source.len();
    if is_parsed && let Some(root) = tree.nodes.pop() {
        return Ok(root);
    }
    let (offset, unexpected) = tree.explain();
    Err(fault.filter(|_| offset == masked.len()).unwrap_or(unexpected))
}

struct Tree<'a, 'm> {
    source: &'a str,
    masked: &'m str,
    /// Whether `Some(1, 2)` stands for `Some((1, 2))`.
    unwraps_some: bool,
    /// The end of the last token that `ron` has accepted.
    cursor: usize,
    /// The offset of each open bracket, and the index of its first item in `nodes`.
    open: Vec<(usize, usize)>,
    /// The items of all open brackets. A field's name is an item until its value is complete.
    nodes: Vec<Node<'a>>,
}

impl<'a> Tree<'a, '_> {
    /// The first offset from `offset` on whose byte is not one of `skipped`.
    fn after(&self, offset: usize, skipped: &[u8]) -> usize {
        offset + self.masked.as_bytes()[offset..].iter().take_while(|byte| skipped.contains(byte)).count()
    }

    /// Where the next value or closing bracket is.
    fn next(&self) -> usize {
        self.after(self.cursor, b" ,:")
    }

    /// Adds the value from `start` to the cursor.
    fn push(&mut self, kind: Kind, start: usize, items: Option<Box<[Node<'a>]>>) {
        self.nodes.push(Node::new(kind, &self.source[start..self.cursor], start, items));
    }

    /// Passes the name that `ron` has found.
    fn pass_name(&mut self, name: &str) {
        self.cursor = Span::of(name, self.masked).end;
    }

    /// Makes the last two items one field.
    fn join_field(&mut self) {
        if let Some((value, key)) = self.nodes.pop().zip(self.nodes.pop()) {
            self.nodes.push(value.with_key(&key));
        }
    }

    /// Follows `read` through the bracket at `offset`, and gives the items.
    fn items<E>(
        &mut self,
        offset: usize,
        read: impl FnOnce(Items) -> Result<(), E>,
    ) -> Result<Box<[Node<'a>]>, E> {
        let first = self.nodes.len();
        self.open.push((offset, first));
        self.cursor = offset + 1;
        read(Items(self))?;
        self.open.pop();
        self.cursor = self.next() + 1;
        Ok(self.nodes.drain(first..).collect())
    }

    /// The place of the mistake that stopped `ron`, and what was expected there.
    fn explain(&self) -> (usize, Fault) {
        let offset = self.after(self.cursor, b" ");
        let Some(&(open, first)) = self.open.last() else {
            let fault = match (self.nodes.is_empty(), self.source.as_bytes().get(offset)) {
                (true, None) => Fault::new("there is nothing to read", Span::default())
                    .help("the shortest scene is `Scene(robot: Point)`"),
                (true, _) => self.expected("a value", offset),
                (false, Some(b':')) => {
                    self.expected("the end", offset).help("put the fields inside `Scene( ... )`")
                }
                (false, _) => {
                    self.expected("the end", offset).help("a bracket before this may close too early")
                }
            };
            return (offset, fault);
        };
        let close = if self.source[open..].starts_with('(') { ')' } else { ']' };
        let last = self.nodes[first..].last();
        let is_separated = last.is_some() && self.masked[offset..].starts_with([',', ':']);
        let is_after_colon = is_separated && self.source[offset..].starts_with(':');
        let offset = if is_separated { self.after(offset + 1, b" ") } else { offset };
        let fault = match (last, self.source.as_bytes().get(offset)) {
            (_, None | Some(b')' | b']')) if !is_after_colon => self
                .expected(&format!("`{close}`"), offset)
                .also(Span::new(open, open + 1), "this bracket is still open"),
            (Some(item), _) if !is_separated => self.missing_comma(item, close, offset),
            _ => self.expected("a value", offset),
        };
        (offset, fault)
    }

    fn expected(&self, what: &str, offset: usize) -> Fault {
        let Some(found) = self.source[offset..].chars().next() else {
            let end = self.source.trim_end().len();
            return Fault::new(format!("expected {what}, but the text ends"), Span::new(end, end));
        };
        let shown = if found == '"' { found.to_string() } else { found.escape_debug().to_string() };
        let place = Span::new(offset, offset + found.len_utf8());
        let fault = Fault::new(format!("expected {what}, found `{shown}`"), place);
        let help = match found {
            '#' | '%' => "a comment starts with `//`",
            '{' | '}' => "scenes are RON, not JSON: fields go in round brackets, as in `Scene(robot: Point)`",
            '\'' | '“' | '”' | '‘' | '’' => "write strings in straight double quotes",
            '=' => "write a field as `name: value`",
            ';' => "separate items with commas",
            '°' => "angles are in degrees, with no unit",
            '*' | '+' | '/' | '^' => "a scene holds numbers, not arithmetic; a fraction is written \"1/3\"",
            _ => return fault,
        };
        fault.help(help)
    }

    fn missing_comma(&self, item: &Node, close: char, offset: usize) -> Fault {
        let fault = self.expected(&format!("`,` or `{close}`"), offset);
        match (item.kind, self.source.as_bytes()[offset]) {
            (Kind::String, b':') => fault.help("write a field's name without quotes"),
            (Kind::String, _) if item.span().text(self.source).contains('\n') => fault
                .also(item.span(), "this string runs over several lines")
                .help("a closing `\"` may be missing"),
            (Kind::Named, b'[') => fault.help("put the list in round brackets too, as in `Polygon([...])`"),
            (_, b'(' | b'[' | b'"' | b'-' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z') => {
                fault.help("put a comma between items, and a colon after a field's name")
            }
            _ => fault,
        }
    }
}

/// Reads one value, and adds it to the tree.
impl<'de> DeserializeSeed<'de> for &mut Tree<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        // `ron` has passed a separator only if there is an item before this one.
        let is_first = self.open.last().is_none_or(|&(_, first)| first == self.nodes.len());
        let start = self.after(self.after(self.cursor, b" ") + usize::from(!is_first), b" ");
        match self.masked.as_bytes().get(start) {
            Some(b'0') => {
                u8::deserialize(deserializer)?;
                self.cursor = self.after(start, b"0");
                self.push(Kind::Number, start, Some(Box::default()));
            }
            Some(b'"') => {
                self.cursor = start + <&str>::deserialize(deserializer)?.len() + 2;
                match self.source.as_bytes()[start] {
                    b'(' | b'[' => self.push(Kind::Group, start, None),
                    _ => self.push(Kind::String, start, Some(Box::default())),
                }
            }
            Some(b'(' | b'[') => {
                let items = self.items(start, |items| deserializer.deserialize_any(items))?;
                self.push(Kind::Group, start, Some(items));
            }
            _ => deserializer.deserialize_enum("", &[], self)?,
        }
        Ok(())
    }
}

/// Reads a name, with its items if it has any, and adds it to the tree.
impl<'de> Visitor<'de> for &mut Tree<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<(), A::Error> {
        let start = self.next();
        let (name, variant) = access.variant_seed(Name)?;
        self.pass_name(name);
        let bracket = self.after(self.cursor, b" ");
        if !self.masked[bracket..].starts_with('(') {
            self.push(Kind::Named, start, Some(Box::default()));
            return variant.unit_variant();
        }
        let first = self.after(bracket + 1, b" ");
        let colon = self.after(first + name_length(&self.masked[first..]), b" ");
        let items = if self.masked[colon..].starts_with(':') {
            self.items(bracket, |items| variant.struct_variant(&[], items))?
        } else {
            self.items(bracket, |items| variant.tuple_variant(0, items))?
        };
        let is_unwrapped =
            name == "Some" && (items.len() > 1 || items.iter().any(|item| item.key().is_some()));
        self.push(
            if is_unwrapped && self.unwraps_some { Kind::Group } else { Kind::Named },
            start,
            Some(items),
        );
        Ok(())
    }
}

/// Adds the items between two brackets to the tree.
struct Items<'t, 'a, 'm>(&'t mut Tree<'a, 'm>);

impl<'de> Visitor<'de> for Items<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("items in brackets")
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let tree = self.0;
        while access.next_element_seed(&mut *tree)?.is_some() {
            // The mask may have hidden a colon.
            if tree.source[tree.after(tree.cursor, b" ")..].starts_with(':') {
                access.next_element_seed(&mut *tree)?.ok_or_else(|| de::Error::custom("no value"))?;
                tree.join_field();
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let tree = self.0;
        while let Some(name) = access.next_key_seed(Name)? {
            let start = tree.next();
            tree.pass_name(name);
            tree.push(Kind::Named, start, Some(Box::default()));
            access.next_value_seed(&mut *tree)?;
            tree.join_field();
        }
        Ok(())
    }
}

/// Reads an identifier as a slice of the masked text.
struct Name;

impl<'de> DeserializeSeed<'de> for Name {
    type Value = &'de str;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<&'de str, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl<'de> Visitor<'de> for Name {
    type Value = &'de str;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a name")
    }

    fn visit_borrowed_str<E: de::Error>(self, name: &'de str) -> Result<&'de str, E> {
        Ok(name)
    }
}
