//! String literals. The `ron` crate decodes them, once the escapes that it lacks are respelled.

use std::borrow::Cow;

use crate::input::{Fault, Parsed, Span};

/// The value of a literal whose quotes match. Places are counted from its start.
pub(super) fn read(literal: &str) -> Parsed<String> {
    if literal.starts_with('r') {
        return Ok(body(literal).into());
    }
    let respelled: String = segments(literal).map(|segment| respelled(segment)).collect();
    decoded(&respelled).ok_or_else(|| {
        let wrong = segments(literal).find(|segment| value_length(segment).is_none());
        let start = wrong.map_or(0, |segment| Span::of(segment, literal).start);
        Fault::new("unknown escape in a string", Span::new(start, start + 2))
            .help(r"write `\\` for a backslash")
    })
}

/// Where an offset in a literal's value lies in the literal.
pub(super) fn literal_offset(literal: &str, mut offset: usize) -> usize {
    if literal.starts_with('r') {
        return Span::of(body(literal), literal).start + offset;
    }
    for segment in segments(literal) {
        let length = value_length(segment).unwrap_or(0);
        if offset < length {
            let within = if segment.starts_with('\\') { 0 } else { offset };
            return Span::of(segment, literal).start + within;
        }
        offset -= length;
    }
    literal.len() - 1
}

/// What lies between the quotes.
fn body(literal: &str) -> &str {
    let quoted = literal.trim_start_matches('r').trim_matches('#');
    &quoted[1..quoted.len() - 1]
}

fn decoded(body: &str) -> Option<String> {
    ron::from_str(&format!("\"{body}\"")).ok()
}

fn value_length(segment: &str) -> Option<usize> {
    decoded(&respelled(segment)).map(|value| value.len())
}

/// The body in pieces, each of which is plain text, one escape, or a whole run of `\x` escapes.
fn segments(literal: &str) -> impl Iterator<Item = &str> {
    let mut rest = body(literal);
    std::iter::from_fn(move || {
        let length = match rest.as_bytes() {
            [] => return None,
            [b'\\', b'\n', ..] => rest.len() - rest[2..].trim_start().len(),
            [b'\\', b'u', b'{', ..] => rest.find('}').map_or(rest.len(), |end| end + 1),
            [b'\\', ..] => rest.ceil_char_boundary(2).max(4 * bytes(rest).count()),
            _ => rest.find('\\').unwrap_or(rest.len()),
        };
        let segment;
        (segment, rest) = rest.split_at(length);
        Some(segment)
    })
}

/// The values of the `\x` escapes that the text begins with.
fn bytes(text: &str) -> impl Iterator<Item = u8> {
    let escapes = (0..).step_by(4).map_while(|start| text.get(start..start + 4)?.strip_prefix(r"\x"));
    escapes.map_while(|digits| u8::from_str_radix(digits, 16).ok())
}

/// A segment as RON spells it. Scenes also allow a sign or extra zeros in a code, any blank after a
/// line break, and a run of `\x` that is not UTF-8, in which each byte is a character of Latin-1.
fn respelled(segment: &str) -> Cow<'_, str> {
    let escaped = |text: String| text.escape_unicode().to_string().into();
    if segment.starts_with("\\\n") {
        return "".into();
    }
    if bytes(segment).next().is_some() {
        let latin_1 = |_| bytes(segment).map(char::from).collect();
        return escaped(String::from_utf8(bytes(segment).collect()).unwrap_or_else(latin_1));
    }
    let digits = segment.strip_prefix(r"\u{").and_then(|rest| rest.strip_suffix('}'));
    match digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()) {
        Some(code) => format!("\\u{{{code:x}}}").into(),
        None => segment.into(),
    }
}
