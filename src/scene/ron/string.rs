//! String literals.

use std::fmt::Write;

use crate::input::{Fault, Parsed, Span};

/// The contents of a string literal, and the way back from them to the source.
pub(in crate::scene) struct Text {
    pub value: String,
    /// Pairs of offsets, in the value and in the source, from which the two run side by side.
    anchors: Vec<(usize, usize)>,
}

impl Text {
    /// Reads the literal at `span`, whose quotes are known to match.
    pub(super) fn read(source: &str, span: Span) -> Parsed<Self> {
        let literal = span.text(source);
        let quoted = literal.trim_start_matches('r').trim_matches('#');
        let mut rest = &quoted[1..quoted.len() - 1];
        let mut text = Self { value: String::new(), anchors: vec![(0, Span::of(rest, source).start)] };
        while let Some((plain, escape)) = rest.split_once('\\').filter(|_| !literal.starts_with('r')) {
            let start = Span::of(escape, source).start;
            let (character, after) = unescape(escape).ok_or_else(|| {
                Fault::new("unknown escape in a string", Span::new(start - 1, start + 1))
                    .help(r"write `\\` for a backslash")
            })?;
            text.value += plain;
            text.value.extend(character);
            text.anchors.push((text.value.len(), Span::of(after, source).start));
            rest = after;
        }
        text.value += rest;
        Ok(text)
    }

    /// Where an offset in the value lies in the source.
    pub fn source_offset(&self, offset: usize) -> usize {
        let (inner, outer) = self.anchors[self.anchors.partition_point(|&(inner, _)| inner <= offset) - 1];
        outer + (offset - inner)
    }
}

/// What the text after a backslash stands for, and the text after that.
fn unescape(escape: &str) -> Option<(Option<char>, &str)> {
    let (first, rest) = escape.split_at_checked(1)?;
    let coded = |(digits, rest)| Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest));
    let (character, rest) = match first {
        "\n" => return Some((None, rest.trim_start())),
        "n" => ('\n', rest),
        "r" => ('\r', rest),
        "t" => ('\t', rest),
        "0" => ('\0', rest),
        "\\" | "\"" | "'" => (first.chars().next()?, rest),
        "x" => coded(rest.split_at_checked(2)?)?,
        "u" => coded(rest.strip_prefix('{')?.split_once('}')?)?,
        _ => return None,
    };
    Some((Some(character), rest))
}

/// The literal that reads back as `value`.
pub(in crate::scene) fn to_literal(value: &str) -> String {
    let mut literal = String::from('"');
    for c in value.chars() {
        match c {
            '"' | '\\' => literal.extend(['\\', c]),
            _ if c.is_control() => _ = write!(literal, "{}", c.escape_default()),
            _ => literal.push(c),
        }
    }
    literal + "\""
}
