//! A copy of a text, of the same length, that the `ron` crate can parse safely and without loss.
//!
//! | In the text | In the copy | Because `ron` |
//! | --- | --- | --- |
//! | a number | zeros | would round it, and lacks `1/3` and `−1` |
//! | a string | a string of spaces | lacks some escapes, such as a lone `\xe9` |
//! | a [numeric group](super::numeric) | a string of spaces | is slow on long lists |
//! | attributes, comments, any Unicode blank | spaces | lacks some of them |
//! | a colon in square brackets, or among values with no name | a comma | has fields only in a struct |
//!
//! The copy ends early at what can be no part of a scene, and at the limits on values and nesting.

use ron::extensions::Extensions;

use super::numeric;
use super::token::{blank_length, name_length, number_length, string_length};
use crate::input::limits::{DEPTH, VALUES, too_deep, too_many_values};
use crate::input::{Fault, Parsed, Span};

pub(super) struct Masked {
    pub text: String,
    /// What is wrong at the place where the copy ends early, if more is known than that it is unexpected.
    pub fault: Option<Fault>,
    /// The extensions that the text's attributes enable.
    pub extensions: Extensions,
}

pub(super) fn mask(source: &str) -> Masked {
    let (start, extensions) = attributes(source);
    let mut masker = Masker {
        source,
        copy: Vec::with_capacity(source.len()),
        previous: Token::Other,
        open: Vec::new(),
        values: 0,
    };
    masker.fill(b' ', start);
    let fault = masker.run().err();
    while let Some(group) = masker.open.pop() {
        masker.hide_colons(&group);
    }
    let text = String::from_utf8(masker.copy).expect("whole characters are copied, and the rest is ASCII");
    Masked { text, fault, extensions }
}

/// Where the attributes at the head of a text end, and the extensions that they enable.
fn attributes(source: &str) -> (usize, Extensions) {
    if let Ok(deserializer) = ron::Deserializer::from_str(source)
        && !deserializer.remainder().trim_start().starts_with(['#', '/'])
    {
        return (source.len() - deserializer.remainder().len(), deserializer.extensions());
    }
    // Scenes may also have attributes that `ron` does not know. Each ends at its first `]`.
    let mut end = 0;
    loop {
        let attribute = source[end..].strip_prefix("#![").and_then(|rest| rest.find(']'));
        match attribute.map(|length| length + "#![]".len()).or(blank_length(&source[end..])) {
            Some(length @ 1..) => end += length,
            _ => return (end, Extensions::empty()),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Name,
    /// The end of any other value.
    Value,
    Colon,
    /// A comma, an opening bracket, or the start of the text.
    Other,
}

/// An open bracket.
struct Group {
    /// Whether it is round, and each item that has ended is `name: value`.
    is_struct: bool,
    /// The offsets of its own colons.
    colons: Vec<usize>,
    /// Whether the current item has begun, and whether it has a colon.
    is_in_item: bool,
    item_is_named: bool,
}

impl Group {
    fn end_item(&mut self) {
        self.is_struct &= self.item_is_named || !self.is_in_item;
        self.is_in_item = false;
        self.item_is_named = false;
    }
}

struct Masker<'a> {
    source: &'a str,
    copy: Vec<u8>,
    /// The last token that was no blank.
    previous: Token,
    open: Vec<Group>,
    values: usize,
}

impl Masker<'_> {
    fn run(&mut self) -> Parsed<()> {
        loop {
            let rest = &self.source[self.copy.len()..];
            let never_ends =
                || Fault::new("this comment never ends", self.next(2)).help("close it with `*/`");
            match blank_length(rest).ok_or_else(never_ends)? {
                0 => match self.token(rest)? {
                    Some(token) => self.previous = token,
                    None => return Ok(()),
                },
                length => self.fill(b' ', length),
            }
        }
    }

    /// Masks the token that `rest` begins with, unless it cannot stand here.
    fn token(&mut self, rest: &str) -> Parsed<Option<Token>> {
        let is_after_name = self.previous == Token::Name;
        let is_after_value = is_after_name || self.previous == Token::Value;
        Ok(Some(match *rest.as_bytes() {
            [b'(', ..] if is_after_name => self.open(b'(')?,
            [bracket @ (b')' | b']'), ..] if self.previous != Token::Colon => self.close(bracket),
            [b',', ..] => self.comma(),
            [b':', ..] if is_after_name => return Ok(self.colon()),
            _ if is_after_value => return Ok(None),
            [bracket @ (b'(' | b'['), ..] => self.group(bracket, rest)?,
            [b'"', ..] | [b'r', b'"', ..] | [b'r', b'#', b'"' | b'#', ..] => self.string(rest)?,
            [b'0'..=b'9' | b'+' | b'-' | b'.', ..] | [b'b', b'\'', ..] => self.number(rest)?,
            _ if rest.starts_with('−') => self.number(rest)?,
            _ if name_length(rest) > 0 => {
                self.count_value()?;
                self.copy.extend_from_slice(&rest.as_bytes()[..name_length(rest)]);
                Token::Name
            }
            _ => return Ok(None),
        }))
    }

    /// The place of the next bytes.
    fn next(&self, length: usize) -> Span {
        Span::new(self.copy.len(), self.copy.len() + length)
    }

    fn fill(&mut self, byte: u8, length: usize) {
        self.copy.resize(self.copy.len() + length, byte);
    }

    fn fill_string(&mut self, length: usize) {
        self.copy.push(b'"');
        self.fill(b' ', length - 2);
        self.copy.push(b'"');
    }

    fn count_value(&mut self) -> Parsed<()> {
        self.values += 1;
        if let Some(group) = self.open.last_mut() {
            group.is_in_item = true;
        }
        if self.values > VALUES { Err(too_many_values(self.next(1))) } else { Ok(()) }
    }

    fn number(&mut self, rest: &str) -> Parsed<Token> {
        self.count_value()?;
        self.fill(b'0', number_length(rest));
        Ok(Token::Value)
    }

    fn string(&mut self, rest: &str) -> Parsed<Token> {
        self.count_value()?;
        let never_ends = || Fault::new("this string never ends", self.next(1)).help("close it with `\"`");
        self.fill_string(string_length(rest).ok_or_else(never_ends)?);
        Ok(Token::Value)
    }

    /// A bracket with no name before it.
    fn group(&mut self, bracket: u8, rest: &str) -> Parsed<Token> {
        self.count_value()?;
        // Near a limit, the values are taken one by one, to find the place where it is passed.
        let fits =
            |&(_, values): &(usize, usize)| self.values + values <= VALUES && self.open.len() + 2 <= DEPTH;
        let Some((length, values)) = numeric::measure(rest).filter(fits) else { return self.open(bracket) };
        self.values += values - 1;
        self.fill_string(length);
        Ok(Token::Value)
    }

    fn open(&mut self, bracket: u8) -> Parsed<Token> {
        if self.open.len() == DEPTH {
            return Err(too_deep(self.next(1)));
        }
        let is_struct = bracket == b'(';
        self.open.push(Group { is_struct, colons: Vec::new(), is_in_item: false, item_is_named: false });
        self.copy.push(bracket);
        Ok(Token::Other)
    }

    fn close(&mut self, bracket: u8) -> Token {
        if let Some(mut group) = self.open.pop() {
            group.end_item();
            if !group.is_struct {
                self.hide_colons(&group);
            }
        }
        self.copy.push(bracket);
        Token::Value
    }

    fn comma(&mut self) -> Token {
        if let Some(group) = self.open.last_mut() {
            group.end_item();
        }
        self.copy.push(b',');
        Token::Other
    }

    /// A colon stands only after a name that begins an item.
    fn colon(&mut self) -> Option<Token> {
        let group = self.open.last_mut().filter(|group| !group.item_is_named)?;
        group.item_is_named = true;
        group.colons.push(self.copy.len());
        self.copy.push(b':');
        Some(Token::Colon)
    }

    fn hide_colons(&mut self, group: &Group) {
        group.colons.iter().for_each(|&offset| self.copy[offset] = b',');
    }
}
