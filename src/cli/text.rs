//! Numbers and names, as the commands print them.

use std::borrow::Borrow;

use pianomover::{Rational, printable};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

/// In JSON, a number with all of its digits, or a string such as `"1/3"` if it has no finite decimal.
pub struct Exact<T>(pub T);

impl<T: Borrow<Rational>> Serialize for Exact<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.0.borrow().to_string();
        match serde_json::from_str::<&RawValue>(&text) {
            Ok(number) => number.serialize(serializer),
            Err(_) => text.serialize(serializer),
        }
    }
}

/// An estimate, cut to so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.0$e}", digits - 1).parse().unwrap_or(value)
}

/// "1 waypoint", "2 waypoints".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "x = 1, y = 2".
pub fn named_values<'a>(names: &[String], values: impl IntoIterator<Item = &'a Rational>) -> String {
    names.iter().zip(values).map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}

/// "  the contact is at (1, 2)", and the end of the line; nothing if there is no such place.
pub fn contact_line<'a>(at: Option<impl IntoIterator<Item = &'a Rational>>) -> String {
    let values = at.map(|at| at.into_iter().map(ToString::to_string).collect::<Vec<_>>().join(", "));
    values.map(|values| format!("  the contact is at ({values})\n")).unwrap_or_default()
}

/// A name on one line, with what a terminal would act on written as an escape.
pub fn escaped(name: &str) -> String {
    let escape =
        |(c, shown): (char, char)| if c == shown { c.to_string() } else { c.escape_default().to_string() };
    name.chars().zip(printable(name).chars()).map(escape).collect()
}

/// A name as a spreadsheet should hold it: an apostrophe keeps it from being run as a formula.
pub fn csv_text(name: &str) -> String {
    let guard = if name.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("{guard}{}", escaped(name))
}

/// [`csv_text`], in quotes unless it is a plain word.
pub fn csv_cell(name: &str) -> String {
    let text = csv_text(name);
    let is_word = !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    if is_word { text } else { format!("\"{}\"", text.replace('"', "\"\"")) }
}
