//! Rows of cells, as in CSV or a printed matrix. Every cell is a slice of the whole text.

use crate::input::limits::VARIABLES;
use crate::input::{Fault, Parsed, Span, counted};
use crate::number::decimal_comma;

/// More cells than any configuration and its name can fill.
pub(super) const MAX_CELLS: usize = 4 * VARIABLES;

/// The characters outside double quotes, with their offsets.
pub(super) fn outside_quotes(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut quoted = false;
    text.char_indices().filter(move |&(_, c)| {
        quoted ^= c == '"';
        !quoted && c != '"'
    })
}

/// What separates the cells of a row: a semicolon, a comma, or else a space, for any blanks.
///
/// In this order a decimal comma ends up inside a cell, or leaves a blank inside one.
pub(super) fn separator(row: &str) -> char {
    let row = row.trim_end().trim_end_matches(';');
    [';', ','].into_iter().find(|&separator| outside_quotes(row).any(|(_, c)| c == separator)).unwrap_or(' ')
}

/// The cells of a row of `text`, trimmed.
pub(super) fn cells<'a>(text: &str, row: &'a str, separator: char) -> Parsed<Vec<&'a str>> {
    let row = row.trim_end().trim_end_matches([';', separator]);
    let separates = |c: char| c == separator || (separator == ' ' && c == '\t');
    let ends = outside_quotes(row).filter(|&(_, c)| separates(c)).map(|(end, _)| end).chain([row.len()]);
    let (mut cells, mut start) = (Vec::new(), 0);
    for end in ends {
        let cell = row[start..end].trim();
        start = end + 1;
        if !cell.is_empty() || separator != ' ' {
            cells.push(cell);
        }
        if cells.len() > MAX_CELLS {
            return Err(Fault::new("this row has too many values", Span::of(row, text))
                .help("put each waypoint on its own line"));
        }
    }
    Ok(cells)
}

/// A cell without the double quotes round it, if it has them.
pub(super) fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// For a row that cannot be read: the fault for a decimal comma, if the row has no decimal point and
/// a comma between digits, and either blanks too or twice the cells `wanted`.
pub(super) fn split_decimal(text: &str, row: Span, cells: usize, wanted: usize) -> Option<Fault> {
    let written = row.text(text).trim();
    let suspect = cells == 2 * wanted || (written.contains(char::is_whitespace) && !written.contains(", "));
    let index = written.as_bytes().windows(3).position(|w| matches!(w, [b'0'..=b'9', b',', b'0'..=b'9']))?;
    (suspect && !written.contains('.')).then(|| {
        decimal_comma(Span::of(&written[index..index + 3], text))
            .help(format!("give {}, each with a decimal point: 1.5, not 1,5", counted(wanted, "coordinate")))
    })
}

/// Whether a cell cannot be meant as a number.
pub(super) fn is_word(cell: &str) -> bool {
    let cell = unquoted(cell);
    cell.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !["nan", "inf", "infinity"].iter().any(|number| cell.eq_ignore_ascii_case(number))
}
