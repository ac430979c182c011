//! Where a token ends. Each function is given the text from the token's start.

/// The length of a name, which may be raw, as in `r#name`; 0 if there is none.
pub(super) fn name_length(text: &str) -> usize {
    let (name, is_raw) = text.strip_prefix("r#").map_or((text, false), |name| (name, true));
    let is_part = |c: char| c.is_alphanumeric() || c == '_' || (is_raw && matches!(c, '.' | '+' | '-'));
    text.len() - name.trim_start_matches(is_part).len()
}

/// The length of all that may be meant as one number, so that a message can show it whole.
pub(super) fn number_length(text: &str) -> usize {
    let mut length = 0;
    loop {
        length += match text.as_bytes()[length..] {
            [b'b', b'\'', b'\\', b'x', _, _, b'\'', ..] if length == 0 => return r"b'\x00'".len(),
            [b'b', b'\'', b'\\', _, b'\'', ..] if length == 0 => return r"b'\n'".len(),
            [b'b', b'\'', _, b'\'', ..] if length == 0 => return "b'a'".len(),
            [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'.' | b'_' | b'+' | b'-', ..] => 1,
            [b'/', b'0'..=b'9', ..] => 1,
            [128..=255, ..] if text[length..].starts_with('−') => '−'.len_utf8(),
            _ => return length,
        };
    }
}

/// The length of a string, plain or raw, if it ends.
pub(super) fn string_length(text: &str) -> Option<usize> {
    if let Some(raw) = text.strip_prefix('r') {
        let body = raw.trim_start_matches('#');
        let close = format!("\"{}", &raw[..raw.len() - body.len()]);
        return Some(body.strip_prefix('"')?.find(&close)? + 2 * close.len() + 1);
    }
    let mut length = 1;
    loop {
        match text.as_bytes().get(length)? {
            b'"' => return Some(length + 1),
            b'\\' => length += 2,
            _ => length += 1,
        }
    }
}

/// The length of one blank or one comment, which is 0 if there is neither; `None` for a comment
/// that never ends.
pub(super) fn blank_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return text.find('\n').or(Some(text.len()));
    }
    if !text.starts_with("/*") {
        // RON counts the two marks of direction as blanks.
        let is_blank = |c: &char| c.is_whitespace() || matches!(c, '\u{200e}' | '\u{200f}');
        return Some(text.chars().next().filter(is_blank).map_or(0, char::len_utf8));
    }
    let (mut length, mut open) = (2, 1_usize);
    while open > 0 {
        match text.as_bytes()[length..] {
            [b'/', b'*', ..] => open += 1,
            [b'*', b'/', ..] => open -= 1,
            [_, ..] => {
                length += 1;
                continue;
            }
            [] => return None,
        }
        length += 2;
    }
    Some(length)
}
