//! JSON. `serde_json` checks the syntax, but keeps no places, so the checked text is split here.

use std::borrow::Cow;

use serde::de::IgnoredAny;

use super::node::{Assembly, Node, Value};
use crate::input::{Fault, Parsed, Span};

/// What comes before each text of a sequence in RFC 7464.
const RECORD_SEPARATOR: char = '\u{1e}';

/// The values of a text that has any number of them, one after another.
pub(in crate::formats) fn parse_json(text: &str) -> Parsed<Vec<Node<'_>>> {
    check_syntax(text)?;
    let (mut assembly, mut start) = (Assembly::default(), 0);
    while let Some(&first) = text.as_bytes().get(start) {
        let rest = &text[start..];
        let length = match first {
            b'"' => string_length(rest),
            b'-' | b'0'..=b'9' | b'a'..=b'z' | b'N' => {
                rest.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c)).unwrap_or(rest.len())
            }
            _ => 1,
        };
        let (token, span) = (&rest[..length], Span::new(start, start + length));
        match first {
            b'[' | b'{' => assembly.open(span)?,
            b']' => assembly.close(Value::List, span.end)?,
            b'}' => assembly.close(Value::Map, span.end)?,
            b',' | b':' | ..=b' ' => {}
            b'"' if token.contains('\\') => {
                let string: String = serde_json::from_str(token)
                    .map_err(|error| syntax_fault(&error, token).moved(|offset| start + offset))?;
                assembly.add(Value::Scalar(string.into()), span)?;
            }
            b'"' => assembly.add(Value::Scalar(token.trim_matches('"').into()), span)?,
            b'n' => assembly.add(Value::Null, span)?,
            _ => assembly.add(Value::Scalar(token.into()), span)?,
        }
        start = span.end;
    }
    Ok(assembly.documents())
}

/// Allows `NaN`, which Python writes for a missing value, by masking it with a number as long.
fn check_syntax(text: &str) -> Parsed<()> {
    let mut masked = Cow::from(text);
    if text.contains("NaN") || text.contains(RECORD_SEPARATOR) {
        masked = text.replace("NaN", "0e0").replace(RECORD_SEPARATOR, " ").into();
    }
    let mut values = serde_json::Deserializer::from_str(&masked).into_iter::<IgnoredAny>();
    values.try_for_each(|value| value.map(drop)).map_err(|error| syntax_fault(&error, text))
}

/// The length of the string that the text begins with, quotes included.
fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let is_end = |byte: u8| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    };
    text.bytes().position(is_end).map_or(text.len(), |end| end + 1)
}

fn syntax_fault(error: &serde_json::Error, text: &str) -> Fault {
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(text);
    let start = Span::of(line, text).start + error.column().saturating_sub(1).min(line.len());
    let message = error.to_string();
    let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
    Fault::new(format!("this is not valid JSON: {reason}"), Span::new(start, start + 1))
}
