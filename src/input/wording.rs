//! Pieces of messages.

/// The most characters of the user's text that a message repeats.
const QUOTED_LENGTH: usize = 40;

/// Replaces a character that would move the cursor or reorder the line.
pub(super) fn printable_char(c: char) -> char {
    match c {
        '\t' | '\n' | '\r' => ' ',
        '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ if c.is_control() => '\u{fffd}',
        _ => c,
    }
}

/// The text with each character replaced that would move a terminal's cursor or reorder the line.
pub fn printable(text: &str) -> String {
    text.chars().map(printable_char).collect()
}

/// The user's text in backticks, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(QUOTED_LENGTH) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// "1 coordinate", "2 coordinates".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The names, quoted and separated by commas.
pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    names.iter().map(|name| quoted(name.as_ref())).collect::<Vec<_>>().join(", ")
}

/// The name that `word` is probably a slip for: a wrong case, a typing error, or a short or long form.
pub(crate) fn closest<'a>(word: &str, names: &'a [impl AsRef<str>]) -> Option<&'a str> {
    if word.len() > 2 * QUOTED_LENGTH {
        return None;
    }
    let word = word.to_lowercase();
    let scored = names.iter().map(AsRef::as_ref).filter_map(|name| {
        let lower = name.to_lowercase();
        let distance = strsim::osa_distance(&word, &lower);
        let prefix =
            word.len().min(lower.len()) >= 3 && (word.starts_with(&lower) || lower.starts_with(&word));
        (prefix || distance * 3 <= word.len().max(lower.len())).then_some((distance, name))
    });
    scored.min_by_key(|&(distance, _)| distance).map(|(_, name)| name)
}

/// Help for a word that is none of `names`, which are together called `plural`.
pub(crate) fn suggestion(word: &str, plural: &str, names: &[impl AsRef<str>]) -> String {
    match closest(word, names) {
        Some(name) => format!("did you mean {}?", quoted(name)),
        None => format!("the {plural} are {}", listed(names)),
    }
}
