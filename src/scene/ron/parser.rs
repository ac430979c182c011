//! The syntax of RON, as far as scenes use it.

use super::{Kind, Node};
use crate::input::limits::{DEPTH, VALUES, too_deep, too_many_values};
use crate::input::{Fault, Parsed, Span};

/// The one value that the text holds.
pub(in crate::scene) fn parse(text: &str) -> Parsed<Node<'_>> {
    let mut parser = Parser { text, offset: 0, values: 0, pending: Vec::new() };
    parser.skip_blanks()?;
    // Extensions only make optional what is optional here anyway.
    while let Some(length) = parser.rest().strip_prefix("#![").and_then(|rest| rest.find(']')) {
        parser.offset += length + "#![]".len();
        parser.skip_blanks()?;
    }
    if parser.peek().is_none() {
        return Err(Fault::new("there is nothing to read", Span::default())
            .help("the shortest scene is `Scene(robot: Point)`"));
    }
    let node = parser.value(0)?;
    parser.skip_blanks()?;
    match parser.peek() {
        None => Ok(node),
        Some(b':') => Err(parser.expected("the end").help("put the fields inside `Scene( ... )`")),
        Some(_) => Err(parser.expected("the end").help("a bracket before this may close too early")),
    }
}

struct Parser<'a> {
    text: &'a str,
    offset: usize,
    values: usize,
    /// The items of all open brackets, so that each list is allocated once, at its final size.
    pending: Vec<Node<'a>>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    /// The place of the next character.
    fn here(&self) -> Span {
        Span::new(self.offset, self.offset + self.rest().chars().next().map_or(0, char::len_utf8))
    }

    fn expected(&self, what: &str) -> Fault {
        let Some(found) = self.rest().chars().next() else {
            let end = self.text.trim_end().len();
            return Fault::new(format!("expected {what}, but the text ends"), Span::new(end, end));
        };
        let shown = if found == '"' { found.to_string() } else { found.escape_debug().to_string() };
        let fault = Fault::new(format!("expected {what}, found `{shown}`"), self.here());
        match found {
            '#' | '%' => fault.help("a comment starts with `//`"),
            '{' | '}' => fault
                .help("scenes are RON, not JSON: fields go in round brackets, as in `Scene(robot: Point)`"),
            '\'' | '“' | '”' | '‘' | '’' => fault.help("write strings in straight double quotes"),
            '=' => fault.help("write a field as `name: value`"),
            ';' => fault.help("separate items with commas"),
            '°' => fault.help("angles are in degrees, with no unit"),
            '*' | '+' | '/' | '^' => {
                fault.help("a scene holds numbers, not arithmetic; a fraction is written \"1/3\"")
            }
            _ => fault,
        }
    }

    fn skip_blanks(&mut self) -> Parsed<()> {
        loop {
            match self.text.as_bytes()[self.offset..] {
                [b' ' | b'\t'..=b'\r', ..] => self.offset += 1,
                [b'/', b'/', ..] => self.offset += self.rest().find('\n').unwrap_or(self.rest().len()),
                [b'/', b'*', ..] => self.skip_block_comment()?,
                [128..=255, ..] if self.rest().starts_with(char::is_whitespace) => {
                    self.offset = self.here().end
                }
                _ => return Ok(()),
            }
        }
    }

    fn skip_block_comment(&mut self) -> Parsed<()> {
        let (start, mut open) = (self.offset, 0_usize);
        loop {
            match self.text.as_bytes()[self.offset..] {
                [b'/', b'*', ..] => (open, self.offset) = (open + 1, self.offset + 2),
                [b'*', b'/', ..] => (open, self.offset) = (open - 1, self.offset + 2),
                [_, ..] => self.offset += 1,
                [] => {
                    let span = Span::new(start, start + 2);
                    return Err(Fault::new("this comment never ends", span).help("close it with `*/`"));
                }
            }
            if open == 0 {
                return Ok(());
            }
        }
    }

    fn value(&mut self, depth: usize) -> Parsed<Node<'a>> {
        let start = self.offset;
        self.values += 1;
        if self.values > VALUES {
            return Err(too_many_values(self.here()));
        }
        let (kind, items) = match self.text.as_bytes()[start..] {
            [b'(', ..] => (Kind::Group, self.items(b')', depth)?),
            [b'[', ..] => (Kind::Group, self.items(b']', depth)?),
            [b'"', ..] | [b'r', b'"' | b'#', ..] => (self.string()?, Box::default()),
            [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => (self.number(), Box::default()),
            _ if self.rest().starts_with('−') => (self.number(), Box::default()),
            _ => (Kind::Named, self.named(depth)?),
        };
        Ok(Node { kind, source: &self.text[start..self.offset], start, key: "", items })
    }

    /// Takes all that may be meant as part of the number, so that a message can show it whole.
    fn number(&mut self) -> Kind {
        loop {
            match self.text.as_bytes()[self.offset..] {
                [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'.' | b'_' | b'+' | b'-', ..]
                | [b'/', b'0'..=b'9', ..] => self.offset += 1,
                [128..=255, ..] if self.rest().starts_with('−') => self.offset += '−'.len_utf8(),
                _ => return Kind::Number,
            }
        }
    }

    fn string(&mut self) -> Parsed<Kind> {
        let rest = self.rest();
        let length = match rest.strip_prefix('r') {
            Some(raw) => {
                let hashes = raw.bytes().take_while(|&byte| byte == b'#').count();
                let close = format!("\"{}", &raw[..hashes]);
                raw[hashes..]
                    .strip_prefix('"')
                    .and_then(|body| body.find(&close))
                    .map(|n| n + 2 * close.len() + 1)
            }
            None => {
                let mut escaped = false;
                let is_close = |byte| {
                    let was_escaped = escaped;
                    escaped = byte == b'\\' && !escaped;
                    byte == b'"' && !was_escaped
                };
                rest.bytes().skip(1).position(is_close).map(|length| length + 2)
            }
        };
        self.offset += length
            .ok_or_else(|| Fault::new("this string never ends", self.here()).help("close it with `\"`"))?;
        Ok(Kind::String)
    }

    /// Passes a name, and reads the items in round brackets after it, if there are any.
    fn named(&mut self, depth: usize) -> Parsed<Box<[Node<'a>]>> {
        let end = self.offset + super::node::leading_name(self.rest()).len();
        if end == self.offset {
            return Err(self.expected("a value"));
        }
        self.offset = end;
        self.skip_blanks()?;
        if self.peek() == Some(b'(') {
            return self.items(b')', depth);
        }
        self.offset = end;
        Ok(Box::default())
    }

    fn items(&mut self, close: u8, depth: usize) -> Parsed<Box<[Node<'a>]>> {
        let (open, first) = (Span::new(self.offset, self.offset + 1), self.pending.len());
        if depth == DEPTH {
            return Err(too_deep(open));
        }
        self.offset += 1;
        self.skip_blanks()?;
        while self.peek() != Some(close) {
            if matches!(self.peek(), None | Some(b')' | b']')) {
                let fault = self.expected(&format!("`{}`", char::from(close)));
                return Err(fault.also(open, "this bracket is still open"));
            }
            let item = self.item(depth + 1)?;
            match self.peek() {
                Some(b',') => self.offset += 1,
                None | Some(b')' | b']') => {}
                Some(_) => return Err(self.missing_comma(&item, close)),
            }
            self.pending.push(item);
            self.skip_blanks()?;
        }
        self.offset += 1;
        Ok(self.pending.drain(first..).collect())
    }

    /// A value or `key: value`, and the blanks after it.
    fn item(&mut self, depth: usize) -> Parsed<Node<'a>> {
        let mut item = self.value(depth)?;
        self.skip_blanks()?;
        if self.peek() == Some(b':') && item.name() == Some(item.source) {
            self.offset += 1;
            self.skip_blanks()?;
            item = Node { key: item.source, ..self.value(depth)? };
            self.skip_blanks()?;
        }
        Ok(item)
    }

    fn missing_comma(&self, item: &Node, close: u8) -> Fault {
        let fault = self.expected(&format!("`,` or `{}`", char::from(close)));
        match (item.kind, self.peek()) {
            (Kind::String, Some(b':')) => fault.help("write a field's name without quotes"),
            (Kind::String, _) if item.source.contains('\n') => fault
                .also(item.span(), "this string runs over several lines")
                .help("a closing `\"` may be missing"),
            (Kind::Named, Some(b'[')) => {
                fault.help("put the list in round brackets too, as in `Polygon([...])`")
            }
            (_, Some(b'(' | b'[' | b'"' | b'-' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z')) => {
                fault.help("put a comma between items, and a colon after a field's name")
            }
            _ => fault,
        }
    }
}
